//! The notation that patterns and templates share: text with holes and formulas.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::character::complete::{anychar, satisfy};
use nom::combinator::{consumed, not, opt, recognize, value};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};
use nom_locate::LocatedSpan;

use crate::text::words::is_word_part;
use crate::{Span, Spanned, lttl};

type Input<'a> = LocatedSpan<&'a str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part<'a> {
    Character(char),
    Hole(Hole<'a>),
    /// The text between `${` and `}`.
    Formula(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Hole<'a> {
    pub name: Option<&'a str>,
    /// Whether it has three dollars.
    pub is_many: bool,
}

/// `Pattern ::= (Hole | '\$' | .)*`
pub(super) fn pattern(text: &str) -> Vec<Spanned<Part<'_>>> {
    parts(text, alt((hole, character)))
}

/// `Template ::= (Formula | Hole | '\$' | .)*`
pub(super) fn template(text: &str) -> Vec<Spanned<Part<'_>>> {
    parts(text, alt((formula, hole, character)))
}

fn parts<'a>(
    text: &'a str,
    part: impl Parser<Input<'a>, Output = Part<'a>, Error = ()>,
) -> Vec<Spanned<Part<'a>>> {
    let spanned = consumed(part).map(|(written, part): (Input<'a>, _)| {
        let start = written.location_offset();
        Spanned::new(part, Span::new(start, start + written.len()))
    });
    many0(spanned)
        .parse(Input::new(text))
        .map(|(_, parts)| parts)
        .unwrap_or_default()
}

fn character(input: Input<'_>) -> IResult<Input<'_>, Part<'_>, ()> {
    alt((value('$', tag("\\$")), anychar))
        .map(Part::Character)
        .parse(input)
}

/// `Hole ::= '$$$' Name? | '$' Name`
fn hole(input: Input<'_>) -> IResult<Input<'_>, Part<'_>, ()> {
    let many = preceded(tag("$$$"), opt(name)).map(|name| (name, true));
    let one = preceded(tag("$"), name).map(|name| (Some(name), false));
    let hole = alt((many, one)).map(|(name, is_many): (Option<&str>, _)| Hole {
        name: name.filter(|&name| name != "_"),
        is_many,
    });
    hole.map(Part::Hole).parse(input)
}

/// `Name ::= [A-Z_] [A-Z0-9_]*`, as a whole word.
fn name(input: Input<'_>) -> IResult<Input<'_>, &str, ()> {
    let is_capital = |c: char| c.is_ascii_uppercase() || c == '_';
    let name = recognize((
        satisfy(is_capital),
        take_while(|c: char| is_capital(c) || c.is_ascii_digit()),
    ));
    terminated(name, not(satisfy(is_word_part)))
        .map(Input::into_fragment)
        .parse(input)
}

/// `Formula ::= '${' LTTL '}'`. A `}` within the formula's quotes does not end it.
fn formula(input: Input<'_>) -> IResult<Input<'_>, Part<'_>, ()> {
    const MAX_BRACES: usize = 16;
    let (rest, _) = tag("${").parse(input)?;
    let text = *rest.fragment();
    let candidates = || {
        text.match_indices('}')
            .take(MAX_BRACES)
            .map(|(end, _)| &text[..end])
    };
    let is_whole = |formula: &&str| {
        !lttl::parse(formula)
            .diagnostics
            .iter()
            .any(crate::Diagnostic::is_error)
    };
    let formula = candidates()
        .find(is_whole)
        .or(candidates().next())
        .ok_or(nom::Err::Error(()))?;
    value(Part::Formula(formula), (tag(formula), tag("}"))).parse(rest)
}
