//! ANTLR's names, strings, sets and comments.

use std::ops::RangeInclusive;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_until, take_while, take_while_m_n, take_while1};
use nom::character::complete::{none_of, one_of, satisfy};
use nom::combinator::{not, opt, recognize, rest, value};
use nom::multi::{many0, many0_count};
use nom::sequence::{delimited, preceded};

use super::properties::class_of_property;
use crate::Spanned;
use crate::grammar::ast::Class;
use crate::grammar::model::CharSet;
use crate::grammar::parser::values::{
    check_range, invalid, is_space, line_before, number, rest_of_line,
};
use crate::syntax::{
    self, Input, Parsed, Production, Token, between, in_quotes, report, spanned, symbol,
};
use crate::text::wording::quoted;

pub(super) const fn token(text: &'static str) -> Token {
    symbol(text).after(layout)
}

pub(super) const fn keyword(word: &'static str) -> Token {
    syntax::keyword(word).after(layout)
}

/// `(WS | COMMENT)*`
pub(super) fn layout(input: Input<'_>) -> Parsed<'_, ()> {
    value(
        (),
        (
            take_while(is_space),
            many0_count((comment, take_while(is_space))),
        ),
    )
    .parse(input)
}

/// `COMMENT : '/*' .*? ('*/' | EOF) | '//' ~[\r\n]*`
pub(crate) fn comment(input: Input<'_>) -> Parsed<'_, ()> {
    let end = alt((value((), (take_until("*/"), symbol("*/"))), value((), rest)));
    alt((
        preceded(symbol("/*"), end),
        value((), (symbol("//"), rest_of_line)),
    ))
    .parse(input)
}

/// `NAME : LETTER (LETTER | [0-9_])*`
pub(super) fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(recognize(unkept_name).map(|name| name.to_string())).parse(input)
}

pub(crate) fn unkept_name(input: Input<'_>) -> Parsed<'_, ()> {
    value(
        (),
        (
            satisfy(char::is_alphabetic),
            take_while(|c: char| {
                c.is_alphanumeric() || matches!(c, '_' | '·' | '\u{300}'..='\u{36F}' | '‿' | '⁀')
            }),
        ),
    )
    .parse(input)
}

/// `STRING : '\'' (ESCAPE | ~['\r\n\\])* '\''`, as code points. A pair of surrogates is one.
pub(super) fn code_points(input: Input<'_>) -> Parsed<'_, Vec<u32>> {
    let (rest, units) = in_quotes("'", many0(character("'\r\n")), "'").parse(input)?;
    let mut points: Vec<u32> = Vec::new();
    for unit in units {
        match (points.last_mut(), unit) {
            (Some(high @ 0xD800..0xDC00), 0xDC00..0xE000) => {
                *high = 0x1_0000 + ((*high - 0xD800) << 10) + (unit - 0xDC00)
            }
            _ => points.push(unit),
        }
    }
    Ok((rest, points))
}

pub(super) fn string(input: Input<'_>) -> Parsed<'_, String> {
    code_points
        .map(|points| points.into_iter().filter_map(char::from_u32).collect())
        .parse(input)
}

/// An escape, or any character but those.
fn character<'a>(excluded: &'static str) -> impl Production<'a, u32> {
    alt((escape, none_of(excluded).map(u32::from)))
}

/// `ESCAPE : '\\' ('u' HEX HEX HEX HEX | 'u{' HEX+ '}' | .)`
fn escape(input: Input<'_>) -> Parsed<'_, u32> {
    let four = take_while_m_n(4, 4, |c: char| c.is_ascii_hexdigit()).and_then(number(16));
    let by_number = preceded(
        symbol("u"),
        alt((four, delimited(symbol("{"), number(16), symbol("}")))),
    );
    let by_letter = none_of("\r\n").map(|letter| match letter {
        'n' => 0xA,
        'r' => 0xD,
        't' => 0x9,
        'b' => 0x8,
        'f' => 0xC,
        other => other.into(),
    });
    let (rest, point) = preceded(symbol("\\"), alt((by_number, by_letter))).parse(input)?;
    let span = between(input, rest);
    check_range(input, span, point, point);
    if span.len() == 2 && char::from_u32(point).is_some_and(|c| c.is_ascii_alphanumeric()) {
        let error = invalid(
            span,
            format!("ANTLR has no escape {}", quoted(&input[..2])),
            "unknown",
        );
        report(
            input,
            error.with_help(
                "for a backslash, write `\\\\`; for a character by its number, `\\u00E9`",
            ),
        );
    }
    Ok((rest, point))
}

/// `SET : '[' (PROPERTY | CHARACTER ('-' CHARACTER)?)* ']'`
pub(super) fn set(input: Input<'_>) -> Parsed<'_, Class> {
    let member = || preceded(not((symbol("\\"), one_of("pP"))), character("]\r\n"));
    let range = spanned((member(), opt(preceded(symbol("-"), member())))).map(
        move |Spanned {
                  node: (first, last),
                  span,
              }| {
            check_range(input, span, first, last.unwrap_or(first));
            first..=last.unwrap_or(first)
        },
    );
    let item = alt((range.map(SetItem::Range), property.map(SetItem::Property)));
    let (rest, items) = in_quotes("[", many0(item), "]").parse(input)?;
    let mut written = Vec::new();
    let mut named = Vec::new();
    for item in items {
        match item {
            SetItem::Range(range) => written.push(range),
            SetItem::Property(ranges) => named.extend(ranges),
        }
    }
    let class = Class {
        negated: false,
        from_properties: named.len(),
        ranges: [written, named].concat(),
    };
    Ok((rest, class))
}

enum SetItem {
    Range(RangeInclusive<u32>),
    Property(Vec<RangeInclusive<u32>>),
}

/// `PROPERTY : '\\' [pP] '{' ~'}'* '}'`
fn property(input: Input<'_>) -> Parsed<'_, Vec<RangeInclusive<u32>>> {
    let (rest, (letter, name)) = (
        preceded(symbol("\\"), one_of("pP")),
        in_quotes("{", line_before('}'), "}"),
    )
        .parse(input)?;
    let set = class_of_property(&name).map(|class| CharSet::from_ranges(class.ranges));
    let set = set.unwrap_or_else(|| {
        let message = format!("Parsling does not know the property {}", quoted(&name));
        let help = "it knows general categories, scripts and binary properties; write a block as its range, such as `\\u0370-\\u03FF`";
        report(input, invalid(between(input, rest), message, "unknown").with_help(help));
        CharSet::default()
    });
    Ok((
        rest,
        if letter == 'P' {
            CharSet::any().without(&set)
        } else {
            set
        }
        .ranges()
        .collect(),
    ))
}

/// The argument of a lexer command: a name or a number.
pub(super) fn argument(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(
        take_while1(|c: char| c.is_alphanumeric() || c == '_')
            .map(|word: Input<'_>| word.to_string()),
    )
    .parse(input)
}
