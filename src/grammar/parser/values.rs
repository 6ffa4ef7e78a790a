//! What every notation has: numbers, ranges, counts, and the nodes that hold several parts.

use nom::Parser;
use nom::bytes::complete::{take_till, take_while1};

use crate::grammar::ast::{Class, Expression, Repeat, Text};
use crate::syntax::{Input, Parsed, Production, report};
use crate::{Diagnostic, Span, Spanned};

pub(super) type Part = Spanned<Expression>;

const LAST_CODE_POINT: u32 = 0x10_FFFF;

pub(super) fn is_break(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// Text that is copied from a web page often holds spaces without width.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}')
}

/// The rest of the line, without its break.
pub(super) fn rest_of_line(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    take_till(is_break).parse(input)
}

/// All up to `closer` or the end of the line.
pub(super) fn line_before<'a>(closer: char) -> impl Production<'a, Input<'a>> {
    take_till(move |c| c == closer || is_break(c))
}

/// Digits in that radix. A number that is too large saturates.
pub(super) fn number<'a>(radix: u32) -> impl Production<'a, u32> {
    take_while1(move |c: char| c.is_digit(radix))
        .map(move |digits: Input<'a>| u32::from_str_radix(&digits, radix).unwrap_or(u32::MAX))
}

/// What `parts` reads, as one expression. A single part stands for itself, and none is empty text at that place.
pub(super) fn joined<'a>(
    mut parts: impl Production<'a, Vec<Part>>,
    join: fn(Vec<Part>) -> Expression,
) -> impl Production<'a, Part> {
    move |input: Input<'a>| {
        let (rest, mut parts) = parts.parse(input)?;
        let span = match &parts[..] {
            [_] => return Ok((rest, parts.remove(0))),
            [first, .., last] => first.span.to(last.span),
            [] => Span::at(input.location_offset()),
        };
        Ok((rest, Spanned::new(join(parts), span)))
    }
}

/// A string whose letter case is left to the options.
pub(super) fn plain_text(value: String) -> Expression {
    Expression::Text(Text {
        value,
        ignores_case: None,
        words: false,
    })
}

/// `base`, without what is `excluded`, if anything is.
pub(super) fn excepting((base, excluded): (Part, Vec<Part>)) -> Part {
    match excluded.last().map(|last| base.span.to(last.span)) {
        Some(span) => Spanned::new(Expression::Difference(Box::new(base), excluded), span),
        None => base,
    }
}

/// How often an item is repeated.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    pub min: u32,
    pub max: Option<u32>,
}

impl Counts {
    pub const OPTIONAL: Self = Self {
        min: 0,
        max: Some(1),
    };

    pub const ANY: Self = Self { min: 0, max: None };
    pub const SOME: Self = Self { min: 1, max: None };

    pub fn exactly(count: u32) -> Self {
        Self {
            min: count,
            max: Some(count),
        }
    }

    pub fn of(self, item: Part) -> Expression {
        Expression::Repeat(Box::new(Repeat {
            item,
            min: self.min,
            max: self.max,
        }))
    }

    /// Reports counts, written at `span`, that run backwards.
    pub fn check(self, input: Input<'_>, span: Span) {
        if let Some(max) = self.max.filter(|&max| max < self.min) {
            let message = format!(
                "nothing repeats at least {} and at most {max} times",
                self.min
            );
            report(input, invalid(span, message, "backwards"));
        }
    }
}

pub(super) fn invalid(span: Span, message: impl Into<String>, label: &str) -> Diagnostic {
    Diagnostic::error("grammar::invalid_value", message).at(span, label)
}

/// Reports a range of code points, written at `span`, that holds no character.
pub(super) fn check_range(input: Input<'_>, span: Span, first: u32, last: u32) {
    if first > LAST_CODE_POINT {
        report(
            input,
            invalid(
                span,
                "this is past the last code point, U+10FFFF",
                "no such character",
            ),
        );
    } else if first > last {
        report(
            input,
            invalid(span, "this range ends before it starts", "backwards"),
        );
    }
}

/// Characters given by number. No text holds a surrogate, so one of those matches nothing.
pub(super) fn code_points(points: &[u32]) -> Expression {
    match points.iter().map(|&point| char::from_u32(point)).collect() {
        Some(value) => Expression::Text(Text {
            value,
            ignores_case: Some(false),
            words: false,
        }),
        None => Expression::Class(Class {
            negated: false,
            from_properties: 0,
            ranges: Vec::new(),
        }),
    }
}
