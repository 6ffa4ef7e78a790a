//! The Unicode properties that ANTLR knows.

use crate::grammar::ast::Class;
use crate::grammar::parser::unicode::{class_named, class_of};

/// Keycaps, flags and a few signs, which are emoji only in a sequence.
macro_rules! emoji_parts {
    () => {
        r"[\p{Regional_Indicator}*#0-9\xA9\xAE\u2122\u3030\u303D]"
    };
}

/// The names of POSIX as Unicode's report on regular expressions defines them, and ANTLR's own for emoji.
const MORE_NAMES: [(&str, &str); 12] = [
    ("alnum", r"[\p{Alphabetic}\p{Nd}]"),
    ("blank", r"[\p{Zs}\t]"),
    ("graph", r"[^\p{White_Space}\p{Cc}\p{Cn}]"),
    ("print", r"[\p{Zs}[^\p{White_Space}\p{Cc}\p{Cn}]]"),
    ("xdigit", r"[\p{Nd}\p{Hex_Digit}]"),
    ("cs", r"[a&&b]"),
    ("surrogate", r"[a&&b]"),
    ("emojirk", emoji_parts!()),
    ("emojinrk", concat!(r"[\p{Emoji}--", emoji_parts!(), "]")),
    ("emojipresentation=emojidefault", r"\p{Emoji_Presentation}"),
    (
        "emojipresentation=textdefault",
        r"[\p{Emoji}--\p{Emoji_Presentation}]",
    ),
    ("emojipresentation=text", r"\P{Emoji}"),
];

pub(super) fn class_of_property(name: &str) -> Option<Class> {
    let known = MORE_NAMES
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name));
    known.map_or_else(|| class_named(name), |(_, pattern)| class_of(pattern))
}
