//! Patterns and mismatches in words.

use super::ast::{Atom, Item, Pattern, Sequence, Set};
use super::set::Member;
use crate::text::wording::{found, listed, quoted};
use crate::{Diagnostic, Source, Span, Spanned};

/// Further parts of a sequence or set are left out.
const MAX_PARTS: usize = 12;

pub(crate) fn explain(pattern: &Pattern) -> String {
    format!("Matches {}.", sequence(&pattern.body))
}

fn sequence(sequence: &Sequence) -> String {
    let literal = |item: &Spanned<Item>| match item.atom.node {
        Atom::Literal(c) | Atom::Escape(c) if item.is_plain() => Some(c),
        _ => None,
    };
    let is_same_class = |left: &Item, right: &Item| {
        matches!(left.atom.node, Atom::Class(_)) && left.atom.node == right.atom.node
    };
    let belong_together = |left: &Spanned<Item>, right: &Spanned<Item>| {
        left.is_plain()
            && right.is_plain()
            && (literal(left).and(literal(right)).is_some() || is_same_class(left, right))
    };
    let parts =
        sequence
            .items
            .chunk_by(belong_together)
            .map(|run| match (run, &run[0].atom.node) {
                ([only], _) => item(only),
                (_, &Atom::Class(c)) => format!("{} {}", run.len(), class(c).1),
                _ => quoted(&run.iter().filter_map(literal).collect::<String>()),
            });
    if sequence.items.is_empty() {
        "the empty text".to_owned()
    } else {
        abridged(parts).join(", then ")
    }
}

fn abridged(mut parts: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown: Vec<String> = parts.by_ref().take(MAX_PARTS).collect();
    shown.extend(parts.next().map(|_| "more".to_owned()));
    shown
}

pub(super) fn item(item: &Item) -> String {
    let matched = match (&item.atom.node, item.repeat) {
        (Atom::Group(group), Some(_)) if group.optional => {
            format!("any number of times ({})", sequence(&group.body))
        }
        (&Atom::Class(c), Some(_)) => format!("one or more {}", class(c).1),
        (other, Some(_)) => format!("{}, once or more", atom(other)),
        (other, None) => atom(other),
    };
    if item.scan.is_some() {
        format!("anything up to and including {matched}")
    } else {
        matched
    }
}

fn atom(atom: &Atom) -> String {
    match atom {
        Atom::Group(group) => format!(
            "{}({})",
            if group.optional { "optionally " } else { "" },
            sequence(&group.body)
        ),
        Atom::Set(inner) => set(inner),
        &Atom::Class(c) => class(c).0.to_owned(),
        Atom::Literal(c) | Atom::Escape(c) => quoted(&c.to_string()),
        Atom::Nothing => "nothing at all".to_owned(),
    }
}

/// The description of a class, in the singular and in the plural.
pub(super) fn class(class: char) -> (&'static str, &'static str) {
    match class {
        '#' => ("a digit", "digits"),
        '@' => ("an ASCII letter", "ASCII letters"),
        '$' => ("a line break", "line breaks"),
        '_' => ("white space", "bytes of white space"),
        '^' => ("anything but white space", "bytes other than white space"),
        _ => ("any byte", "bytes"),
    }
}

pub(super) fn byte(byte: u8) -> String {
    match byte {
        b' ' | b'\t' => found(&char::from(byte).to_string()),
        b'\n' => "a line feed".to_owned(),
        b'\r' => "a carriage return".to_owned(),
        _ if byte.is_ascii_graphic() => quoted(&char::from(byte).to_string()),
        _ => format!("byte 0x{byte:02X}"),
    }
}

fn set(set: &Set) -> String {
    let members = set.members();
    let parts = members.iter().enumerate().filter_map(|(index, member)| {
        match (member.node, members.get(index + 1).map(|next| next.node)) {
            (Member::Byte(_), Some(Member::Range(low, high))) if low <= high => None,
            (Member::Byte(only), _) => Some(byte(only)),
            (Member::Range(low, high), _) if low <= high => {
                Some(format!("{} to {}", byte(low), byte(high)))
            }
            (Member::BeyondAscii, _) => Some("a byte beyond ASCII".to_owned()),
            _ => None,
        }
    });
    match (listed(abridged(parts), "or"), set.inverted) {
        (none, true) if none.is_empty() => "any byte".to_owned(),
        (none, false) if none.is_empty() => "nothing at all".to_owned(),
        (members, true) => format!("any byte but {members}"),
        (members, false) => members,
    }
}

/// The items around `offset`, from the outermost inwards.
pub(super) fn items_at(sequence: &Sequence, offset: usize) -> impl Iterator<Item = &Spanned<Item>> {
    fn within(sequence: &Sequence, offset: usize) -> Option<&Spanned<Item>> {
        sequence
            .items
            .iter()
            .find(|item| item.span.range().contains(&offset))
    }
    std::iter::successors(within(sequence, offset), move |item| {
        match &item.atom.node {
            Atom::Group(group) => within(&group.body, offset),
            _ => None,
        }
    })
}

pub(super) fn mismatch(
    pattern: &Source,
    pattern_at: usize,
    input: &Source,
    input_at: usize,
) -> Diagnostic {
    let ast = super::parse(pattern.text()).ast;
    let place = Span::new(input_at, input_at + 1).widened(input.text());
    let rest = &input.text()[place.start..];
    let next = found(&rest[..rest.ceil_char_boundary(1)]);
    // A failed scan points just after its first `~`, where a test of its target could point too.
    let failed = items_at(&ast.body, pattern_at)
        .find(|item| item.scan.is_some_and(|scan| scan.start + 1 == pattern_at));
    let (span, message, label) = match failed.or_else(|| items_at(&ast.body, pattern_at).last()) {
        Some(item) if failed.is_some() => (
            item.span,
            format!("{} comes nowhere after this", atom(&item.atom)),
            "searched from here".to_owned(),
        ),
        Some(item) => (
            item.atom.span,
            format!("expected {}, found {next}", atom(&item.atom)),
            format!("found {next}"),
        ),
        None => (
            Span::at(pattern_at),
            "the input does not match".to_owned(),
            String::new(),
        ),
    };
    Diagnostic::error("lex::mismatch", message)
        .at(place, label)
        .with_label_in(pattern, span, "this part of the pattern fails")
        .in_source(input)
}
