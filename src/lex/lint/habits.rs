//! What means something else in a regular expression.

use super::Linter;
use crate::lex::ast::{Atom, Group, Item, Sequence, Unit};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

type Neighbour<'a> = Option<&'a Spanned<Item>>;

fn write(span: Span, text: impl Into<String>, purpose: &str) -> Fix {
    let text = text.into();
    Fix::guess(format!("{purpose}, write {}", quoted(&text)), span, text)
}

fn operator(message: &str, span: Span) -> Diagnostic {
    Diagnostic::warning("lex::regex_operator", message).at(span, "not as in a regex")
}

/// What a regex escape means, and how that is written outside a set and inside one.
fn escape_meant(letter: char) -> Option<(&'static str, &'static str, &'static str)> {
    Some(match letter {
        'd' => ("a digit", "#", "0-9"),
        's' => ("white space", "_", " @I@J@M"),
        'w' => ("a word character", "{a-zA-Z0-9_}", "a-zA-Z0-9_"),
        't' => ("a tab", "{@I}", "@I"),
        'n' => ("a line feed", "{@J}", "@J"),
        'r' => ("a carriage return", "{@M}", "@M"),
        'D' => ("anything but a digit", "{^0-9}", ""),
        'S' => ("anything but white space", "^", ""),
        'W' => ("anything but a word character", "{^a-zA-Z0-9_}", ""),
        _ => return None,
    })
}

pub(super) fn escape(letter: char, span: Span, in_set: bool) -> Diagnostic {
    let warning = Diagnostic::warning("lex::regex_escape", format!("`\\{letter}` is just `{letter}`"))
        .at(span, "not as in a regex");
    match escape_meant(letter).map(|(meant, outside, inside)| (meant, if in_set { inside } else { outside })) {
        Some((meant, text)) if !text.is_empty() => warning.with_fix(write(span, text, &format!("for {meant}"))),
        _ => warning.with_help("there are no anchors, word boundaries or back references").with_fix(write(
            span,
            letter,
            "for that character",
        )),
    }
}

impl Linter<'_> {
    pub(super) fn anchors(&self, pattern: &Sequence) {
        let [first, .., last] = &pattern.items[..] else { return };
        if first.is_plain() && first.atom.node == Atom::Class('^') {
            let warning = operator("`^` is any byte but white space, not an anchor", first.span);
            self.warn(warning.with_fix(Fix::guess(
                "remove it; to search only at the start of lines, pass `--anchored`",
                first.span,
                "",
            )));
        }
        if last.is_plain() && last.atom.node == Atom::Class('$') {
            let warning = operator("`$` is a line break, not an anchor", last.span);
            self.warn(warning.with_fix(Fix::guess(
                "remove it, or write `{@J@M}` if you mean a line break",
                last.span,
                "",
            )));
        }
    }

    /// Whether the item is one.
    pub(super) fn regex_habit(
        &self,
        before: Neighbour<'_>,
        item: &Spanned<Item>,
        rest: &[Spanned<Item>],
        in_group: bool,
    ) -> bool {
        let (span, after) = (item.atom.span, rest.first());
        // `~` goes by one atom, so a word to skip to needs a group.
        let word = |items: &[Spanned<Item>]| {
            let length = items
                .iter()
                .take_while(|item| item.is_plain() && matches!(item.atom.node, Atom::Literal(c) if c.is_alphanumeric()))
                .count();
            (length > 1).then(|| items[0].span.to(items[length - 1].span))
        };
        let skip = |span: Span, scan: &str, all: &str| match (word(rest), after) {
            (Some(word), _) => write(span.to(word), format!("{scan}({})", self.text(word)), "to skip to what follows"),
            (None, Some(_)) => write(span, scan, "to skip to what follows"),
            (None, None) => write(span, all, "for all the rest"),
        };
        let is_letter = |item: Neighbour<'_>| {
            item.is_some_and(|item| matches!(item.atom.node, Atom::Literal(c) if c.is_alphabetic()))
        };
        let warning = match (&item.atom.node, before) {
            (Atom::Literal('*'), Some(dot)) if dot.atom.node == Atom::Literal('.') => {
                let span = dot.atom.span.to(span);
                operator("`.*` is a dot and a star", span).with_fix(skip(span, "~", "[?]+"))
            }
            (Atom::Literal(c), _)
                if c.is_ascii_alphanumeric()
                    && item.scan.is_some()
                    && item.repeat.is_none()
                    && let Some(word) = word(rest) =>
            {
                let word = span.to(word);
                Diagnostic::warning("lex::scan_in_word", format!("`~` skips only to the first `{c}`"))
                    .at(word, "the rest must follow right there")
                    .with_fix(write(word, format!("({})", self.text(word)), "to skip to the word"))
            }
            (Atom::Literal('*'), Some(before)) => operator("`*` is just a star", span)
                .with_fix(write(
                    before.atom.span.to(span),
                    format!("[{}]+", self.text(before.atom.span)),
                    "for any number of times",
                ))
                .with_fix(write(span, r"\*", "for a star")),
            (Atom::Literal('.'), _) if let Some(repeat) = item.repeat => {
                operator("`.+` is a run of dots", item.span).with_fix(skip(span.to(repeat), "?~", "?+"))
            }
            (Atom::Literal('|'), _) => operator("`|` is just a bar: there is no alternation", span)
                .with_help(
                    r"use a set such as `{ab}`, optional groups, or one pattern for each case; for a bar, write `\|`",
                )
                .with_fix(write(span, r"\|", "for a bar")),
            (Atom::Class('?'), None)
                if in_group
                    && item.is_plain()
                    && after.is_some_and(|after| self.text(after.span).starts_with([':', '=', '!', '<', 'i', 'P'])) =>
            {
                let warning = operator("`?` is any byte: groups have no flags and no look-around", span);
                match after.filter(|after| after.atom.node == Atom::Literal(':')) {
                    Some(colon) => {
                        warning.with_fix(Fix::guess("remove `?:`, as no group captures", span.to(colon.atom.span), ""))
                    }
                    None => warning,
                }
            }
            (Atom::Class('?'), Some(before))
                if item.is_plain() && !matches!(before.atom.node, Atom::Class('?') | Atom::Escape('\\')) =>
            {
                operator("`?` is any byte, and makes nothing optional", span)
                    .with_fix(write(
                        before.span.to(span),
                        format!("[{}]", self.text(before.span)),
                        "for an optional part",
                    ))
                    .with_fix(write(span, "{^}", "for any byte"))
            }
            (Atom::Set(set), Some(before)) if !set.inverted && set.closed => match self.count(&set.units, before, span)
            {
                Some(warning) => warning,
                None => return false,
            },
            (&Atom::Escape(letter), _) if letter.is_ascii_alphanumeric() => escape(letter, span, false),
            (&Atom::Class(class @ ('_' | '@')), _) if item.is_plain() && is_letter(before) && is_letter(after) => {
                Diagnostic::warning(
                    "lex::class_in_word",
                    format!("`{class}` is {}", crate::lex::explain::class(class).0),
                )
                .at(span, "a class, in the middle of a word")
                .with_fix(write(span, format!("\\{class}"), "for the character"))
            }
            (Atom::Group(group), _) if self.is_character_class(group, span) => {
                let inner = self.text(Span::new(span.start + 1, span.end - 1));
                Diagnostic::warning("lex::optional_word", "square brackets hold an optional word, not a set")
                    .at(span, format!("matches {}, or nothing", quoted(inner)))
                    .with_fix(write(
                        span,
                        format!("{{{}}}", inner.replace('@', r"\@").replace('?', r"\?")),
                        "for one of these",
                    ))
            }
            _ => return false,
        };
        self.warn(warning);
        true
    }

    /// `{2}`, `{2,}` and `{1,3}`. Two digits alone, as in `{01}`, are more likely a set.
    fn count(&self, units: &[Spanned<Unit>], before: &Spanned<Item>, span: Span) -> Option<Diagnostic> {
        let written = self.text(units.first()?.span.to(units.last()?.span));
        let number = |text: &str| text.parse::<usize>().ok().filter(|&count| count.to_string() == text);
        let (least, most) = match written.split_once(',') {
            None => number(written)
                .filter(|&count| count < 10 || count % 10 == 0 || count == 16 || count == 32)
                .map(|count| (count, Some(count)))?,
            Some((least, "")) => (number(least)?, None),
            Some((least, most)) => (number(least)?, Some(number(most)?)),
        };
        let warning = operator("braces hold a set, not a count", span);
        let atom = self.text(before.atom.span);
        if most.unwrap_or(least).max(least).saturating_mul(atom.len()) > 200 {
            return Some(warning.with_help("write the part as often as it must match"));
        }
        let more = most.map_or(format!("[{atom}]+"), |most| format!("[{atom}]").repeat(most.saturating_sub(least)));
        Some(warning.with_fix(write(before.atom.span.to(span), atom.repeat(least) + &more, "for that many")))
    }

    /// `[a-z]`, `[^x]` and `[fFdD]`.
    fn is_character_class(&self, group: &Group, span: Span) -> bool {
        let is_flat = group
            .body
            .items
            .iter()
            .all(|item| item.scan.is_none() && !matches!(item.atom.node, Atom::Group(_) | Atom::Set(_)));
        if !group.optional || !is_flat || group.closer.is_none_or(|closer| closer.node != ']') {
            return false;
        }
        let inner = &self.text(span).as_bytes()[1..span.len() - 1];
        let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
        let is_range =
            |part: &[u8]| part[1] == b'-' && part[0] < part[2] && kinds.iter().any(|is| is(&part[0]) && is(&part[2]));
        let is_ranges = |part: &[u8]| {
            part.len() >= 3
                && is_range(part)
                && !part.get(3).is_some_and(|next| next.is_ascii_alphabetic() && part.get(4) != Some(&b'-'))
        };
        let is_case_pairs = inner.len().is_multiple_of(2)
            && inner.chunks(2).all(|pair| pair[0] != pair[1] && pair[0].eq_ignore_ascii_case(&pair[1]));
        let is_negated = matches!(inner, [b'^', second, ..] if *second != b'+');
        let after_punctuation =
            inner.iter().position(u8::is_ascii_alphanumeric).map_or(&[][..], |start| &inner[start..]);
        !inner.is_empty() && (is_negated || is_case_pairs || is_ranges(after_punctuation))
    }
}
