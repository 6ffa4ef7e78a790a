//! Conditions and loops.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, peek, success};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, separated_pair, terminated};

use super::condition::condition_in;
use super::path::head_path;
use super::recovery::{attached, in_angles, missing_body, or_text};
use super::table::{entry_of, head_table, head_value};
use super::template::{required_body, required_head_body};
use super::token::{gap, integer, space, token};
use crate::lust::ast::{Body, Bound, Branch, Condition, Entry, If, Iter, Loop, Map, Piece};
use crate::syntax::{
    Input, Parsed, bracketed, give_up, keyword, mismatch, required, spanned, symbol,
};
use crate::{Span, Spanned};

pub(in crate::lust) const LOOPS: [(&str, Loop); 5] = [
    ("@map{", Loop::Map),
    ("@rest{", Loop::Rest),
    ("@first{", Loop::First),
    ("@last{", Loop::Last),
    ("@each{", Loop::Each),
];

/// `If ::= '@if(' S Or S ')' Branches`
pub fn r#if(input: Input<'_>) -> Parsed<'_, If> {
    let (rest, condition) = condition_in("@if(").parse(input)?;
    branches(condition, rest)
}

/// `If | With`, where `With ::= '@if(' S Or S '):' HeadBody`. The condition that both start with is read once.
pub(super) fn with_or_if(input: Input<'_>) -> Parsed<'_, Piece> {
    let (rest, condition) = condition_in("@if(").parse(input)?;
    match opt(preceded(symbol(":"), required_head_body)).parse(rest)? {
        (rest, Some(body)) => Ok((rest, Piece::IfValue(Box::new(Branch { condition, body })))),
        _ => branches(condition, rest).map(|(rest, test)| (rest, Piece::If(Box::new(test)))),
    }
}

/// `Branches ::= '<' HeadBody (ElseIf+ S)? '>' ('else<' Body '>')? | '<' HeadBody ElseIf* Else S '>'`
fn branches(condition: Spanned<Condition>, input: Input<'_>) -> Parsed<'_, If> {
    let further = (
        many0(else_if),
        opt(preceded(
            (else_word, required("a space", gap)),
            required_head_body,
        )),
    );
    let further = preceded(peek(else_word), terminated(further, space));
    let in_brackets = in_angles(
        "<",
        (
            required_head_body,
            opt(further).map(Option::unwrap_or_default),
        ),
    );
    let (rest, (then, (else_ifs, last))) =
        preceded(peek(attached("<")), in_brackets).parse(input)?;
    let (rest, otherwise) = match last {
        Some(last) => (rest, Some(last)),
        None => opt(otherwise).parse(rest)?,
    };
    Ok((
        rest,
        If {
            condition,
            then,
            else_ifs,
            otherwise,
        },
    ))
}

/// `Space 'else'`
fn else_word(input: Input<'_>) -> Parsed<'_, ()> {
    (gap, keyword("else")).map(drop).parse(input)
}

/// `ElseIf ::= Space 'else' Space Filter S HeadBody`
fn else_if(input: Input<'_>) -> Parsed<'_, Branch> {
    (
        preceded((else_word, gap), filter),
        preceded(space, required_head_body),
    )
        .map(|(condition, body)| Branch { condition, body })
        .parse(input)
}

/// `Filter ::= 'if' S '(' S Or S ')'`
pub fn filter(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    preceded((keyword("if"), space), condition_in("(")).parse(input)
}

/// `'<' Body '>'`
fn branch(input: Input<'_>) -> Parsed<'_, Spanned<Body>> {
    preceded(peek(attached("<")), in_angles("<", required_body)).parse(input)
}

/// `'else<' Body '>'`. The `@if` is complete without it, so a malformed one is read as text, unless
/// it has opened an inline template.
fn otherwise(input: Input<'_>) -> Parsed<'_, Spanned<Body>> {
    or_text("else<", preceded(symbol("else"), branch)).parse(input)
}

/// `Map ::= Loop HeadTable (S Filter)? ':' Body`
pub fn map(input: Input<'_>) -> Parsed<'_, Map> {
    let (rest, kind) = spanned(loop_keyword).parse(input)?;
    let opener = Span::new(kind.span.start, kind.span.end + "{".len());
    (spanned(head_table), opt(preceded(space, filter)), |input| {
        loop_body(opener, input)
    })
        .map(|(table, filter, body)| Map {
            kind: kind.node,
            table,
            filter,
            body,
        })
        .parse(rest)
}

/// `Loop ::= '@map' | '@rest' | '@first' | '@last' | '@each'`, where its `{` follows.
fn loop_keyword(input: Input<'_>) -> Parsed<'_, Loop> {
    match LOOPS.iter().find(|(opener, _)| input.starts_with(opener)) {
        Some(&(opener, kind)) => symbol(opener.trim_end_matches('{'))
            .map(|_| kind)
            .parse(input),
        None => mismatch(input),
    }
}

/// `Iter ::= '@iter{' S Range S (',' S ('_separator' | '_') S '=' S HeadValue S)? '}' (S Filter)? ':' Body`
pub fn iter(input: Input<'_>) -> Parsed<'_, Iter> {
    let (_, opener) = symbol("@iter{").parse(input)?;
    let head = bracketed("@iter{", (range, opt(separator)), token("}")).or_give_up("`}`");
    (head, opt(preceded(space, filter)), |input| {
        loop_body(opener, input)
    })
        .map(|(((first, last), separator), filter, body)| Iter {
            first,
            last,
            separator,
            filter,
            body,
        })
        .parse(input)
}

/// `Range ::= Bound | '[' S Bound S ',' S Bound S ']'`
fn range(input: Input<'_>) -> Parsed<'_, (Option<Spanned<Bound>>, Spanned<Bound>)> {
    let bound = || {
        preceded(
            space,
            required("a path or an integer in double quotes", spanned(bound)),
        )
    };
    let both = separated_pair(bound().map(Some), (space, attached(",")), bound());
    alt((
        bracketed(token("["), both, token("]")).or_give_up("`]`"),
        (success(None), bound()),
    ))
    .parse(input)
}

/// `Bound ::= '"' Integer '"' | HeadPath`
pub fn bound(input: Input<'_>) -> Parsed<'_, Bound> {
    alt((
        delimited(symbol("\""), integer, symbol("\"")).map(Bound::Integer),
        head_path.map(Bound::Path),
    ))
    .parse(input)
}

/// `S ',' S ('_separator' | '_') S '=' S HeadValue`
fn separator(input: Input<'_>) -> Parsed<'_, Spanned<Entry>> {
    let name = required(
        "`_` or `_separator`",
        alt((keyword("_"), keyword("_separator"))),
    );
    preceded(
        (token(","), space, peek((name, space, attached("=")))),
        spanned(entry_of(head_value)),
    )
    .parse(input)
}

/// `':' Body`, for the loop that starts with `opener`.
fn loop_body(opener: Span, input: Input<'_>) -> Parsed<'_, Spanned<Body>> {
    match token(":").parse(input) {
        Ok(_) => preceded(attached(":"), required_body).parse(input),
        Err(_) => give_up(input, || missing_body(opener, input)),
    }
}
