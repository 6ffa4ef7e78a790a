//! One nom parser for each production of `grammar/xml-name.ebnf`. Each takes the longest name
//! that the input starts with. Run any of them on your own input with [`embed`](crate::embed).
//!
//! ```
//! use nom::IResult;
//! use nom_locate::LocatedSpan;
//! use parsling::xml_name::{Edition, parser};
//!
//! let parsed: IResult<_, _> = parsling::embed(parser::q_name(Edition::Fourth))(LocatedSpan::new("svg:rect x='1'"));
//! let (rest, name) = parsed.unwrap();
//! assert_eq!((name.local.range(), *rest), (4..8, " x='1'"));
//! ```

use nom::Parser;
use nom::bytes::complete::{take_while, take_while1};
use nom::character::complete::satisfy;
use nom::combinator::{consumed, opt, recognize};
use nom::sequence::preceded;

use super::Edition;
use super::ast::{Name, QName};
use super::chars::{is_name_char, is_name_start_char};
use crate::Span;
use crate::syntax::{Input, Parsed, symbol};

/// `Name ::= NameStartChar NameChar*`
pub fn name(edition: Edition) -> impl for<'a> Fn(Input<'a>) -> Parsed<'a, Name> {
    move |input| {
        recognize((
            satisfy(|c| is_name_start_char(c, edition)),
            take_while(|c| is_name_char(c, edition)),
        ))
        .map(name_of)
        .parse(input)
    }
}

/// `NCName ::= Name - (NameChar* ':' NameChar*)`
pub fn nc_name(edition: Edition) -> impl for<'a> Fn(Input<'a>) -> Parsed<'a, Name> {
    move |input| {
        let first = satisfy(|c| c != ':' && is_name_start_char(c, edition));
        recognize((first, take_while(|c| c != ':' && is_name_char(c, edition))))
            .map(name_of)
            .parse(input)
    }
}

/// `QName ::= (NCName ':')? NCName`
pub fn q_name(edition: Edition) -> impl for<'a> Fn(Input<'a>) -> Parsed<'a, QName> {
    move |input| {
        let (rest, (whole, (first, second))) = consumed((
            nc_name(edition),
            opt(preceded(symbol(":"), nc_name(edition))),
        ))
        .parse(input)?;
        Ok((
            rest,
            QName {
                name: name_of(whole),
                prefix: second.map(|_| first.span),
                local: second.unwrap_or(first).span,
            },
        ))
    }
}

/// `Nmtoken ::= NameChar+`
pub fn nmtoken(edition: Edition) -> impl for<'a> Fn(Input<'a>) -> Parsed<'a, Name> {
    move |input| {
        take_while1(|c| is_name_char(c, edition))
            .map(name_of)
            .parse(input)
    }
}

fn name_of(text: Input<'_>) -> Name {
    Name::of(
        text.chars().map(u32::from),
        Span::new(text.location_offset(), text.location_offset() + text.len()),
    )
}
