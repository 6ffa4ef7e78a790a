//! Ranges, lists and character numbers as other notations write them, in a class or in quotes.

use std::ops::RangeInclusive;

use super::escapes::spell_class;
use super::warning::slip;
use crate::grammar::Notation;
use crate::grammar::ast::Expression;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

/// A character or a range, as its author meant it.
struct Member {
    range: RangeInclusive<u32>,
    /// What is wrong with its spelling, if W3C EBNF reads it otherwise.
    mistake: Option<&'static str>,
    /// Whether it starts with a character number.
    is_numbered: bool,
}

impl Member {
    fn is_range(&self) -> bool {
        self.range.start() != self.range.end()
    }

    fn is(&self, c: char) -> bool {
        self.range == (c.into()..=c.into())
    }

    fn has_ends(&self, test: fn(&u8) -> bool) -> bool {
        [self.range.start(), self.range.end()]
            .iter()
            .all(|&&end| u8::try_from(end).is_ok_and(|end| test(&end)))
    }
}

const FOREIGN_NUMBER: &str = "each character number starts with `#x`";

/// A hexadecimal number of at least `least` digits, and the text after it.
fn hexadecimal(text: &str, least: usize) -> Option<(u32, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_hexdigit());
    let mut length = text.len() - rest.len();
    // In `0x410x42`, the last zero starts the next number.
    if rest.starts_with('x') && text[..length].ends_with('0') {
        length -= 1;
    }
    let point = u32::from_str_radix(&text[..length], 16).ok()?;
    (length >= least && point <= char::MAX.into()).then_some((point, &text[length..]))
}

/// The character at the start of `text`, the prefix of its number if it has one, and the text after it.
fn character(text: &str) -> Option<(u32, &'static str, &str)> {
    for (prefix, least) in [("#x", 1), ("0x", 2), ("%x", 2), ("U+", 4)] {
        if let Some((point, rest)) = text
            .strip_prefix(prefix)
            .and_then(|digits| hexadecimal(digits, least))
        {
            return Some((point, prefix, rest));
        }
    }
    let first = text.chars().next()?;
    Some((first.into(), "", &text[first.len_utf8()..]))
}

fn member(text: &str) -> Option<(Member, &str)> {
    let (first, prefix, rest) = character(text)?;
    let foreign = |prefix: &str| (!matches!(prefix, "" | "#x")).then_some(FOREIGN_NUMBER);
    let is_numbered = !prefix.is_empty();
    let is_word = |point| char::from_u32(point).is_some_and(char::is_alphanumeric);
    let (last, mistake, rest) = if let Some(after) = rest.strip_prefix('-')
        && let Some((last, second, end)) = character(after)
    {
        // ABNF numbers a range with one prefix, as in `%x20-7E`.
        match hexadecimal(after, 2)
            .filter(|&(last, _)| is_numbered && second.is_empty() && last > first)
        {
            Some((last, end)) => (last, Some(FOREIGN_NUMBER), end),
            None => (last, foreign(second), end),
        }
    } else if let Some((last, _, end)) = rest.strip_prefix("..").and_then(character)
        && (is_numbered || (is_word(first) && is_word(last)))
    {
        (last, Some("a range is written with `-`"), end)
    } else {
        (first, None, rest)
    };
    let member = Member {
        range: first..=last,
        mistake: mistake.or(foreign(prefix)),
        is_numbered,
    };
    (first <= last).then_some((member, rest))
}

/// The members between the separators of `[a-z, A-Z]` or `[a|b|c]`.
fn listed(members: &[Member]) -> Option<Vec<RangeInclusive<u32>>> {
    ['|', ','].into_iter().find_map(|separator| {
        let parts = members.split(|member| member.is(separator)).map(|part| {
            let mut filled = part
                .iter()
                .filter(|member| part.len() == 1 || !member.is(' '));
            filled.next().filter(|_| filled.next().is_none())
        });
        let parts: Vec<&Member> = parts.collect::<Option<_>>()?;
        // Between two signs, as in `[.,;]`, a comma or a bar is just one more.
        let is_list = match parts[..] {
            [] | [_] => false,
            [first, second] if separator == ',' => first.is_range() && second.is_range(),
            [first, second] if first.is('+') && second.is('-') => true,
            [_, _] => parts
                .iter()
                .all(|part| part.is_range() || part.has_ends(u8::is_ascii_alphanumeric)),
            _ => true,
        };
        is_list.then(|| parts.iter().map(|part| part.range.clone()).collect())
    })
}

/// `inside` is what stands between the brackets of the class at `span`.
pub(super) fn in_class(span: Span, inside: &str) -> Option<Diagnostic> {
    let (negated, mut rest) = inside
        .strip_prefix('^')
        .map_or((false, inside), |rest| (true, rest));
    let mut members = Vec::new();
    while !rest.is_empty() {
        let (next, after) = member(rest)?;
        members.push(next);
        rest = after;
    }
    let listed = listed(&members);
    let mut message = members.iter().find_map(|member| member.mistake);
    let ranges = if let Some(ranges) = listed {
        message = message.or(Some("a class has no separators between its members"));
        ranges
    } else {
        let has_words = members
            .iter()
            .any(|member| member.is_range() && member.has_ends(u8::is_ascii_alphanumeric));
        let mut ranges = Vec::new();
        for member in &members {
            let (first, last) = (*member.range.start(), *member.range.end());
            // `!-~` is the usual way to say "any visible character".
            let spans_signs = member.has_ends(u8::is_ascii_punctuation)
                && member.range != ('!'.into()..='~'.into())
                && ['0', 'A', 'a']
                    .iter()
                    .any(|&c| member.range.contains(&c.into()));
            let meant = match member.range.clone() {
                range if member.is_numbered => vec![range],
                range if range == ('A'.into()..='z'.into()) => {
                    message = message.or(Some("`A-z` holds six signs as well as the letters"));
                    vec![first..='Z'.into(), 'a'.into()..=last]
                }
                // An author who also lists letters or digits does not expect `+-_` to be a range that
                // includes them.
                _ if spans_signs && has_words => {
                    message = message.or(Some("a `-` between two signs makes a range"));
                    vec![first..=first, '-'.into()..='-'.into(), last..=last]
                }
                range => vec![range],
            };
            ranges.extend(meant);
        }
        ranges
    };
    let warning = slip(
        message?,
        span,
        "this holds other characters than it seems to",
    );
    let written = spell_class(negated, &ranges);
    Some(warning.with_fix(Fix::guess(
        format!("write {}", quoted(&written)),
        span,
        written,
    )))
}

/// `'#x20'`, `"%x20"` and `'[a-z]+'`: notation that was put in quotes.
pub(super) fn in_string(part: &Spanned<Expression>, notation: Notation) -> Option<Diagnostic> {
    let Expression::Text(text) = &part.node else {
        return None;
    };
    let (text, is_abnf) = (text.value.as_str(), notation == Notation::Abnf);
    let is_number = text
        .strip_prefix(if is_abnf { "%x" } else { "#x" })
        .and_then(|digits| hexadecimal(digits, 1))
        .is_some_and(|(_, rest)| rest.is_empty());
    let is_class = text
        .strip_suffix(['+', '*', '?'])
        .unwrap_or(text)
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
        .is_some_and(|inside| {
            !inside.contains(['[', ']'])
                && ["a-z", "A-Z", "0-9"]
                    .iter()
                    .any(|range| inside.contains(range))
        });
    if !is_number && !is_class {
        return None;
    }
    let warning = slip(
        "a string holds no notation",
        part.span,
        "this matches these very characters",
    );
    if is_class && is_abnf {
        return Some(warning.with_help(
            "write a range by its numbers, as in `%x61-7A`, or use `ALPHA` or `DIGIT`",
        ));
    }
    // Parentheses keep it apart from a name or a suffix that touches the quotes.
    let fix = Fix::guess(
        format!("write {} without quotes", quoted(text)),
        part.span,
        format!("({text})"),
    );
    Some(warning.with_fix(fix))
}
