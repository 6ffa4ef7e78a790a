//! Classes of characters that Unicode defines.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::value;
use regex_syntax::hir::{self, HirKind};

use super::values::{invalid, line_before};
use crate::grammar::ast::{Class, Expression};
use crate::syntax::{Input, Parsed, between, in_quotes, report, symbol};
use crate::text::wording::quoted;

/// `PROPERTY ::= '\' [pP] '{' [^}]* '}'`
pub(super) fn property(input: Input<'_>) -> Parsed<'_, Expression> {
    let is_negated = alt((value(false, symbol("\\p")), value(true, symbol("\\P"))));
    let (rest, (negated, name)) =
        (is_negated, in_quotes("{", line_before('}'), "}")).parse(input)?;
    let Some(class) = class_named(&name) else {
        let message = format!("Unicode has no property {}", quoted(&name));
        let error = invalid(between(input, rest), message, "unknown").with_help(
            "name a general category (`L`, `Nd`), a script (`Greek`) or a binary property (`XID_Start`)",
        );
        report(input, error);
        return Ok((rest, Expression::Invalid));
    };
    Ok((rest, Expression::Class(Class { negated, ..class })))
}

/// The characters with a general category, a script or a binary property.
pub(super) fn class_named(name: &str) -> Option<Class> {
    // The tables are reached through a pattern, so the name must not be able to end that pattern.
    if !name
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "_-= ".contains(c))
    {
        return None;
    }
    class_of(&format!("\\p{{{name}}}"))
}

/// The characters of a class in the notation of regular expressions.
pub(super) fn class_of(pattern: &str) -> Option<Class> {
    let ranges = match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(hir::Class::Unicode(class)) => class
            .iter()
            .map(|range| range.start().into()..=range.end().into())
            .collect(),
        // A property that only one character has, such as `Zl`.
        HirKind::Literal(hir::Literal(bytes)) => str::from_utf8(&bytes)
            .ok()?
            .chars()
            .map(|c| c.into()..=c.into())
            .collect(),
        _ => Vec::new(),
    };
    Some(Class {
        negated: false,
        from_properties: 0,
        ranges,
    })
}
