//! Square brackets that were meant as the character class of a regular expression.

use super::escapes::escape_meant;
use crate::lex::ast::{Atom, Group};

const POSIX_CLASSES: [(&str, &str); 12] = [
    ("[:alnum:]", "a-zA-Z0-9"),
    ("[:alpha:]", "a-zA-Z"),
    ("[:blank:]", " @I"),
    ("[:cntrl:]", "@@-@_@?"),
    ("[:digit:]", "0-9"),
    ("[:graph:]", "!-~"),
    ("[:lower:]", "a-z"),
    ("[:print:]", " -~"),
    ("[:punct:]", r"!-/:-\@[-\`\{-~"),
    ("[:space:]", " @I-@M"),
    ("[:upper:]", "A-Z"),
    ("[:xdigit:]", "0-9a-fA-F"),
];

/// Pairs of punctuation that are usually alternatives, as in `[+-]`, and rarely a sequence.
const ALTERNATIVES: [&[u8; 2]; 8] = [b"+-", b"'\"", b",;", b".,", b"/\\", b"-_", b"-/", b"-."];

/// The members of a regex class as a set, where `@`, `?`, `#` and braces would mean something else.
pub(super) fn as_set(mut members: &str) -> String {
    let (mut set, mut is_escaped) = (String::from("{"), false);
    while let Some(c) = members.chars().next() {
        let posix = POSIX_CLASSES
            .iter()
            .find(|(name, _)| members.starts_with(name));
        if let Some((name, meant)) = posix.filter(|_| !is_escaped) {
            members = &members[name.len()..];
            set += meant;
            // After a class, a regex takes the dash as itself. Here it would start a range.
            if members.starts_with('-') {
                set.push('\\');
            }
            continue;
        }
        if !is_escaped && matches!(c, '@' | '?' | '#' | '{' | '}') {
            set.push('\\');
        }
        is_escaped = c == '\\' && !is_escaped;
        set.push(c);
        members = &members[c.len_utf8()..];
    }
    set + "}"
}

/// Whether a group reads as a class. `inner` is the text between its square brackets, and
/// `is_counted` says that a regex's `?`, `*` or count follows it.
pub(super) fn is_class(group: &Group, inner: &str, is_counted: bool) -> bool {
    let items = &group.body.items;
    let is_flat = items.iter().all(|item| {
        item.scan.is_none() && !matches!(item.atom.node, Atom::Group(_) | Atom::Set(_))
    });
    // An escape such as `\w` shows that the author has a regex in mind, and so means a class.
    let has_regex_escape = items.iter().any(
        |item| matches!(item.atom.node, Atom::Escape(c) if c == 'x' || escape_meant(c).is_some()),
    );
    // A group that is already optional has no use for `?` or `*`, so one after it suggests a class.
    let is_counted_list = is_counted
        && items.len() > 1
        && items
            .iter()
            .all(|item| item.is_plain() && !matches!(item.atom.node, Atom::Class('#' | '@')));
    !inner.is_empty()
        && (has_posix_class(group, inner)
            || has_whole_range(group)
            || is_signs(group, inner, is_flat)
            || (is_flat && (has_regex_escape || is_counted_list || is_spelt_as_class(inner))))
}

/// Whether `a-z` or another usual range stands in the group itself, whatever else it holds.
fn has_whole_range(group: &Group) -> bool {
    let body = &group.body;
    let literal = |index: usize| match body.items.get(index)?.atom.node {
        Atom::Literal(c) => Some(c),
        _ => None,
    };
    (0..body.items.len())
        .filter(|&at| literal(at + 1) == Some('-'))
        .any(|at| {
            match (literal(at), literal(at + 2)) {
                // In `data-zone`, the letters go on as a word.
                (Some('a'), Some('z')) | (Some('A'), Some('Z')) | (Some('0'), Some('9')) => {
                    !literal(at + 3).is_some_and(char::is_alphabetic)
                        || literal(at + 4) == Some('-')
                }
                (Some(' ' | '!'), None) => body.idle_scan.is_some() && at + 2 == body.items.len(),
                _ => false,
            }
        })
}

fn has_posix_class(group: &Group, inner: &str) -> bool {
    // Around a deeper group, the brackets are those of an optional part.
    let is_shallow = group.body.items.iter().all(|item| match &item.atom.node {
        Atom::Group(within) => {
            let mut items = within.body.items.iter();
            items.all(|item| !matches!(item.atom.node, Atom::Group(_)))
        }
        _ => true,
    });
    is_shallow && POSIX_CLASSES.iter().any(|(name, _)| inner.contains(name))
}

/// `[+-]`, `[.!?]` and `[()]`: different signs, which make no sense one after the other.
fn is_signs(group: &Group, inner: &str, is_flat: bool) -> bool {
    if inner.len() > 64
        || !inner
            .bytes()
            .all(|byte| byte == b' ' || byte.is_ascii_punctuation())
    {
        return false;
    }
    let (mut signs, mut bytes) = (Vec::new(), inner.bytes());
    while let Some(byte) = bytes.next() {
        let sign = if byte == b'\\' {
            bytes.next().unwrap_or(byte)
        } else {
            byte
        };
        if signs.contains(&sign) {
            return false;
        }
        signs.push(sign);
    }
    let items = &group.body.items;
    if !is_flat {
        let is_empty_pair = |atom: &Atom| match atom {
            Atom::Group(within) => !within.optional && within.body.items.is_empty(),
            Atom::Set(set) => !set.inverted && set.units.is_empty(),
            _ => false,
        };
        return items.iter().any(|item| is_empty_pair(&item.atom.node));
    }
    // `[.#+]`, `[-^+]` and `[\\?]` are this language's own idioms.
    let is_idiom = inner.contains(r"\\?")
        || items.iter().any(|item| match item.atom.node {
            Atom::Class(_) if item.repeat.is_some() => true,
            Atom::Class('#' | '@') => signs.len() < 5,
            _ => false,
        });
    let has_regex_operator = group.body.idle_repeat.is_some()
        || items
            .iter()
            .any(|item| matches!(item.atom.node, Atom::Class('?') | Atom::Literal('*' | '|')));
    let has_alternatives = ALTERNATIVES
        .iter()
        .any(|pair| pair.iter().all(|sign| signs.contains(sign)));
    signs.len() > 1 && !is_idiom && (has_regex_operator || has_alternatives)
}

/// `[a-z]`, `[^x]` and `[fFdD]`.
fn is_spelt_as_class(inner: &str) -> bool {
    let inner = inner.as_bytes();
    let kinds = [
        u8::is_ascii_digit,
        u8::is_ascii_lowercase,
        u8::is_ascii_uppercase,
    ];
    let is_range = |part: &[u8]| {
        part[1] == b'-' && part[0] < part[2] && kinds.iter().any(|is| is(&part[0]) && is(&part[2]))
    };
    let is_ranges = |part: &[u8]| {
        part.len() >= 3
            && is_range(part)
            && !part
                .get(3)
                .is_some_and(|next| next.is_ascii_alphabetic() && part.get(4) != Some(&b'-'))
    };
    let is_case_pairs = inner.len().is_multiple_of(2)
        && inner
            .chunks(2)
            .all(|pair| pair[0] != pair[1] && pair[0].eq_ignore_ascii_case(&pair[1]));
    let is_negated = matches!(inner, [b'^', second, ..] if *second != b'+');
    let after_punctuation = inner
        .iter()
        .position(u8::is_ascii_alphanumeric)
        .map_or(&[][..], |start| &inner[start..]);
    is_negated || is_case_pairs || is_ranges(after_punctuation)
}
