//! Conditions and loops.

use nom::branch::alt;
use nom::sequence::delimited;
use nom::{Input as _, Parser};

use super::condition::{enclosed, or};
use super::path::path;
use super::recovery::{close, demand, fail, joined, taken_as_text};
use super::table::{entry, table};
use super::template::{A_BODY, body};
use super::token::{integer, spaced, token};
use crate::lust::ast::{Body, Bound, Entry, If, Iter, Loop, Map};
use crate::syntax::combinators::{attempt, between, expected, mismatch, nested, spanned, symbol};
use crate::syntax::{Input, Parsed};
use crate::{Span, Spanned};

pub(in crate::lust) const LOOPS: [(&str, Loop); 5] = [
    ("@map{", Loop::Map),
    ("@rest{", Loop::Rest),
    ("@first{", Loop::First),
    ("@last{", Loop::Last),
    ("@each{", Loop::Each),
];

/// `If ::= '@if(' S Or S ')<' Body '>' ('else<' Body '>')?`
pub fn r#if(input: Input<'_>) -> Parsed<'_, If> {
    let (rest, opener) = symbol("@if(").parse(input)?;
    let (rest, condition) = enclosed(opener, ["@if(", ")", "an operator or `)`"], or, rest)?;
    let (rest, then) = branch(rest)?;
    let (rest, otherwise) = otherwise(rest)?;
    Ok((rest, If { condition: *condition, then, otherwise }))
}

/// `'<' Body '>'`
fn branch(input: Input<'_>) -> Parsed<'_, Spanned<Body>> {
    let (rest, opener) = joined("<", input)?;
    let (rest, body) = demand(A_BODY, spanned(body)).parse(rest)?;
    Ok((close(opener, "<", ">", "`>`", rest)?.0, body))
}

/// `('else<' Body '>')?`. The `@if` is whole without it, so a malformed one is text.
fn otherwise(input: Input<'_>) -> Parsed<'_, Option<Spanned<Body>>> {
    if input.starts_with("else<{{") {
        return branch.map(Some).parse(input.take_from(4));
    }
    if !input.starts_with("else<") {
        return Ok((input, None));
    }
    match attempt(branch).map(Some).parse(input.take_from(4)) {
        Err(nom::Err::Error(stop)) => {
            input.extra.report(taken_as_text("else<", input, input.take_from(stop.offset - input.location_offset())));
            Ok((input, None))
        }
        result => result,
    }
}

/// `Map ::= ('@map' | '@rest' | '@first' | '@last' | '@each') Table ':' Body`
pub fn map(input: Input<'_>) -> Parsed<'_, Map> {
    let Some(&(opener, kind)) = LOOPS.iter().find(|(opener, _)| input.starts_with(opener)) else {
        return mismatch(input);
    };
    let (rest, table) = spanned(table).parse(input.take_from(opener.len() - 1))?;
    let (rest, body) = loop_body(between(input, input.take_from(opener.len())), rest)?;
    Ok((rest, Map { kind, table, body }))
}

/// `Iter ::= '@iter{' S Range S (',' S ('_separator' | '_') S '=' S Value S)? '}:' Body`
pub fn iter(input: Input<'_>) -> Parsed<'_, Iter> {
    let (rest, opener) = symbol("@iter{").parse(input)?;
    let (rest, (first, last)) = range(spaced(rest))?;
    let (rest, separator) = nested(opener, spaced(rest), separator)?;
    let (rest, ()) =
        close(opener, "@iter{", "}", if separator.is_some() { "`}`" } else { "`,` or `}`" }, spaced(rest))?;
    let (rest, body) = loop_body(opener, rest)?;
    Ok((rest, Iter { first, last, separator, body }))
}

/// `Range ::= Bound | '[' S Bound S ',' S Bound S ']'`
fn range(input: Input<'_>) -> Parsed<'_, (Option<Spanned<Bound>>, Spanned<Bound>)> {
    let bound = |input| demand("a path or an integer in double quotes", spanned(bound)).parse(spaced(input));
    let Ok((rest, opener)) = token("[", input) else { return bound(input).map(|(rest, last)| (rest, (None, last))) };
    let (rest, first) = bound(rest)?;
    let (rest, last) = bound(joined(",", spaced(rest))?.0)?;
    Ok((close(opener, "[", "]", "`]`", spaced(rest))?.0, (Some(first), last)))
}

/// `Bound ::= '"' Integer '"' | Path`
pub fn bound(input: Input<'_>) -> Parsed<'_, Bound> {
    alt((delimited(symbol("\""), integer, symbol("\"")).map(Bound::Integer), path.map(Bound::Path))).parse(input)
}

/// `(',' S ('_separator' | '_') S '=' S Value)?`
fn separator(input: Input<'_>) -> Parsed<'_, Option<Spanned<Entry>>> {
    let Ok((rest, _)) = token(",", input) else { return Ok((input, None)) };
    let rest = spaced(rest);
    match token("_", rest).or_else(|_| token("_separator", rest)) {
        Ok((after, _)) => joined("=", spaced(after)).and_then(|_| spanned(entry).map(Some).parse(rest)),
        Err(_) => fail(rest, || expected("`_` or `_separator`", rest)),
    }
}

/// `':' Body`
fn loop_body(opener: Span, input: Input<'_>) -> Parsed<'_, Spanned<Body>> {
    if !spaced(input).starts_with(':') {
        let help = "a loop's body follows its braces: `@map{list}:name` or `@map{list}:{{text}}`";
        return fail(input, || expected("`:`", input).with_label(opener, "this loop has no body").with_help(help));
    }
    demand(A_BODY, spanned(body)).parse(joined(":", input)?.0)
}
