//! Backslash escapes, which other notations have and ours do not.

use std::ops::RangeInclusive;

use super::warning::slip;
use crate::grammar::Notation;
use crate::grammar::ast::Expression;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

type Ranges = Vec<RangeInclusive<u32>>;

/// What other notations mean by a backslash and what follows it.
enum Escape {
    /// `\n`, `\x41` or `\u0041`.
    Character(u32),
    /// `\d`, `\s` or `\w`.
    Set(&'static [RangeInclusive<char>]),
    /// `\p{L}` or `\S`: a set that a short class cannot spell.
    Unspellable,
    /// `\\`, `\.` and the like. A backslash beside punctuation is common in standards, so this is not a sign of a slip.
    Punctuation(char),
}

/// The escape at the start of `text`, and its length.
fn escape(text: &str) -> Option<(Escape, usize)> {
    let after = text.strip_prefix('\\')?;
    let hexadecimal = |digits: &str| {
        let point = u32::from_str_radix(digits, 16).ok()?;
        (!digits.starts_with('+') && point <= char::MAX.into()).then_some(Escape::Character(point))
    };
    let fixed = |count: usize| Some((hexadecimal(after.get(1..=count)?)?, 2 + count));
    let braced = || {
        let inside = after[1..].strip_prefix('{')?;
        let length = inside.bytes().take(60).position(|byte| byte == b'}')?;
        Some(&inside[..length])
    };
    let escape = match after.chars().next()? {
        'x' | 'u' if let Some(digits) = braced() => {
            return Some((hexadecimal(digits)?, digits.len() + 4));
        }
        'p' | 'P' => return Some((Escape::Unspellable, braced()?.len() + 4)),
        'x' => return fixed(2),
        'u' => return fixed(4),
        'U' => return fixed(8),
        '0' if !after[1..].starts_with(|c: char| c == '-' || c.is_ascii_digit()) => {
            Escape::Character(0)
        }
        't' => Escape::Character(0x9),
        'n' => Escape::Character(0xA),
        'v' => Escape::Character(0xB),
        'f' => Escape::Character(0xC),
        'r' => Escape::Character(0xD),
        'd' => Escape::Set(&['0'..='9']),
        's' => Escape::Set(&[' '..=' ', '\t'..='\t', '\n'..='\n', '\r'..='\r']),
        'w' => Escape::Set(&['_'..='_', 'a'..='z', 'A'..='Z', '0'..='9']),
        'D' | 'S' | 'W' => Escape::Unspellable,
        c if c.is_ascii_punctuation() => Escape::Punctuation(c),
        _ => return None,
    };
    Some((escape, 2))
}

/// A piece of a string as another notation would read it.
enum Fragment<'a> {
    Plain(&'a str),
    Character(u32),
}

/// Splits a string into plain text and escapes. Returns `None` if a backslash starts no escape for a control
/// character or a code point, or is followed by more letters, as in `\right` or `C:\new`. Such a backslash is
/// surely meant literally.
fn pieces(mut text: &str) -> Option<Vec<Fragment<'_>>> {
    let mut pieces = Vec::new();
    while let Some(backslash) = text.find('\\') {
        let (Escape::Character(point), length) = escape(&text[backslash..])? else {
            return None;
        };
        pieces.extend((backslash > 0).then(|| Fragment::Plain(&text[..backslash])));
        pieces.push(Fragment::Character(point));
        text = &text[backslash + length..];
        let is_common = matches!(point, 0x9 | 0xA | 0xD);
        if length == 2 && (!is_common || text.starts_with(char::is_alphanumeric)) {
            return None;
        }
    }
    pieces.extend((!text.is_empty()).then_some(Fragment::Plain(text)));
    Some(pieces)
}

pub(super) fn in_strings<'a, I: Iterator<Item = &'a Spanned<Expression>>>(
    expressions: impl Fn() -> I,
    notation: Notation,
) -> Vec<Diagnostic> {
    let with_backslash = || {
        expressions().filter_map(|part| match &part.node {
            Expression::Text(text) if text.value.contains('\\') => Some((part.span, &text.value)),
            _ => None,
        })
    };
    // A grammar with other strings that start with a backslash describes a language that has escapes, so its
    // `'\n'` is meant literally too.
    if with_backslash().any(|(_, text)| text.starts_with('\\') && pieces(text).is_none()) {
        return Vec::new();
    }
    let warning = |(span, text): (Span, &String)| {
        let written = spell_string(&pieces(text)?, notation);
        let fix = Fix::guess(format!("write {}", quoted(&written)), span, written);
        Some(
            slip(
                "strings have no escapes",
                span,
                "this matches a backslash and a letter",
            )
            .with_fix(fix),
        )
    };
    with_backslash().filter_map(warning).collect()
}

/// A warning at the first string or class that GBNF would read with a line break or a tab in it.
pub(super) fn of_gbnf<'a>(
    text: &str,
    expressions: impl Iterator<Item = &'a Spanned<Expression>>,
) -> Option<Diagnostic> {
    let has_escape = |span: &Span| {
        [r"\n", r"\r", r"\t"]
            .iter()
            .any(|escape| text[span.range()].contains(escape))
    };
    let span = expressions
        .filter(|part| matches!(part.node, Expression::Text(_) | Expression::Class(_)))
        .map(|part| part.span)
        .find(has_escape)?;
    let warning = slip(
        "this looks like GBNF, but is read as W3C EBNF",
        span,
        "EBNF has no escapes",
    );
    Some(warning.with_help("if it is GBNF, pass `--notation gbnf`"))
}

fn spell_string(pieces: &[Fragment<'_>], notation: Notation) -> String {
    let is_abnf = notation == Notation::Abnf;
    let mut parts: Vec<String> = Vec::new();
    for piece in pieces {
        match (piece, parts.last_mut()) {
            (Fragment::Character(point), Some(last)) if last.starts_with("%x") => {
                *last += &format!(".{point:02X}")
            }
            (Fragment::Character(point), _) if is_abnf => parts.push(format!("%x{point:02X}")),
            (Fragment::Character(point), _) => parts.push(format!("#x{point:X}")),
            (Fragment::Plain(text), _) if is_abnf || text.contains('\'') => {
                parts.push(format!("\"{text}\""))
            }
            (Fragment::Plain(text), _) => parts.push(format!("'{text}'")),
        }
    }
    match &parts[..] {
        [only] => only.clone(),
        _ => format!("({})", parts.join(" ")),
    }
}

/// `inside` is what stands between the brackets of the class at `span`.
pub(super) fn in_class(span: Span, inside: &str) -> Option<Diagnostic> {
    let (at, escape, length) = first_escape(inside)?;
    let start = span.start + 1 + at;
    let label = match escape {
        Escape::Punctuation(_) => "this backslash is a member, or starts a range".to_owned(),
        _ => format!(
            "this is a backslash, or the letter `{}`",
            &inside[at + 1..at + 2]
        ),
    };
    let warning = slip(
        "classes have no escapes",
        Span::new(start, start + length),
        label,
    );
    let (negated, members) = inside
        .strip_prefix('^')
        .map_or((false, inside), |rest| (true, rest));
    Some(match meant_ranges(members) {
        Some(ranges) => {
            let written = spell_class(negated, &ranges);
            warning.with_fix(Fix::guess(
                format!("write {}", quoted(&written)),
                span,
                written,
            ))
        }
        None if inside[at..].starts_with("\\p{") => {
            warning.with_help("write the property outside the brackets, as in `\\p{L} | [_]`")
        }
        None => {
            warning.with_help("list the characters by their numbers, as in `[a-zA-Z#xC0-#x24F]`")
        }
    })
}

/// The first escape that shows the class to be written for another notation, with its offset and length.
fn first_escape(inside: &str) -> Option<(usize, Escape, usize)> {
    let mut at = 0;
    loop {
        at += inside[at..].find('\\')?;
        match escape(&inside[at..]) {
            // In `[\tbnrf]`, the letters are those of a standard's own escapes.
            Some((Escape::Character(_), 2))
                if inside[at + 2..].starts_with(['b', 'n', 'r', 'f', 't']) =>
            {
                at += 2
            }
            Some((Escape::Punctuation(c), length)) if c != '-' => at += length,
            Some((escape, length)) => return Some((at, escape, length)),
            None => at += 1,
        }
    }
}

/// The members of a class as a regular expression would read them, if each has a short spelling.
fn meant_ranges(mut members: &str) -> Option<Ranges> {
    let mut ranges = Ranges::new();
    while !members.is_empty() {
        if let Some((Escape::Set(set), length)) = escape(members) {
            ranges.extend(
                set.iter()
                    .map(|range| u32::from(*range.start())..=u32::from(*range.end())),
            );
            members = &members[length..];
            continue;
        }
        let (first, rest) = meant_character(members)?;
        let (last, rest) = rest
            .strip_prefix('-')
            .and_then(meant_character)
            .unwrap_or((first, rest));
        if first > last {
            return None;
        }
        ranges.push(first..=last);
        members = rest;
    }
    Some(ranges)
}

fn meant_character(text: &str) -> Option<(u32, &str)> {
    if let Some(digits) = text.strip_prefix("#x") {
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit());
        if let Ok(point) = u32::from_str_radix(&digits[..digits.len() - rest.len()], 16) {
            return Some((point, rest));
        }
    }
    let first = text.chars().next()?;
    match escape(text) {
        Some((Escape::Character(point), length)) => Some((point, &text[length..])),
        Some((Escape::Punctuation(c), length)) => Some((c.into(), &text[length..])),
        Some(_) => None,
        // What an unknown escape means is anyone's guess.
        None if first == '\\' && text.len() > 1 => None,
        None => Some((first.into(), &text[first.len_utf8()..])),
    }
}

/// A class in EBNF. Numbers go last, so that no letter or digit is read as a part of one.
pub(super) fn spell_class(negated: bool, ranges: &[RangeInclusive<u32>]) -> String {
    let plain = |point: u32| {
        char::from_u32(point)
            .filter(|&c| c == ' ' || (c.is_ascii_graphic() && !"[]^-#\\'".contains(c)))
    };
    let (mut characters, mut numbers) = (String::new(), String::new());
    for range in ranges {
        let (first, last) = (*range.start(), *range.end());
        match (plain(first), plain(last)) {
            (Some(only), _) if first == last => characters.push(only),
            (Some(first), Some(last)) => characters.extend([first, '-', last]),
            _ if first == last => numbers += &format!("#x{first:X}"),
            _ => numbers += &format!("#x{first:X}-#x{last:X}"),
        }
    }
    format!("[{}{characters}{numbers}]", if negated { "^" } else { "" })
}
