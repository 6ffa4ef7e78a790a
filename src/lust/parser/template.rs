//! Templates, their insertions and applications.

use nom::branch::alt;
use nom::combinator::opt;

use nom::sequence::preceded;
use nom::{Input as _, Parser};

use super::control::{LOOPS, r#if, iter, map};
use super::path::{dotted, dynamic, index, path, quoted_index};
use super::recovery::{broken, close, demand, joined, opens_inline, taken_as_text};
use super::table::table;
use super::token::{literal, name};
use crate::lust::ast::{Apply, Body, Environment, Part, Piece, Template, TemplateName};
use crate::lust::with_stack;
use crate::syntax::combinators::{attempt, between, bracketed, mismatch, spanned, symbol};
use crate::syntax::{Input, Parsed};
use crate::{Span, Spanned};

pub(super) const A_BODY: &str = "a template's name or `{{`";

/// `Template ::= (Insertion | Comment | Text)*`
pub fn template(input: Input<'_>) -> Parsed<'_, Template> {
    pieces(false, input)
}

/// `Inline ::= '{{' (Insertion | Comment | InlineText)* '}}'`
pub fn inline(input: Input<'_>) -> Parsed<'_, Template> {
    with_stack(|| bracketed("{{", |input| pieces(true, input), "}}").parse(input))
}

fn pieces(is_inline: bool, mut input: Input<'_>) -> Parsed<'_, Template> {
    let mut pieces: Vec<Spanned<Piece>> = Vec::new();
    while !(input.is_empty() || is_inline && input.starts_with("}}")) {
        let rest = match if input.starts_with("@--") { comment(input) } else { insertion(input) } {
            Ok((rest, piece)) => {
                pieces.push(Spanned::new(piece, between(input, rest)));
                rest
            }
            Err(nom::Err::Error(_)) => text(input, &mut pieces),
            Err(abort) => return Err(abort),
        };
        input = rest;
    }
    Ok((input, Template { pieces }))
}

/// Adds the text up to the next character that could mean something.
fn text<'a>(input: Input<'a>, pieces: &mut Vec<Spanned<Piece>>) -> Input<'a> {
    let length = memchr::memchr3(b'$', b'@', b'}', &input.as_bytes()[1..]).map_or(input.len(), |at| at + 1);
    let rest = input.take_from(length);
    match pieces.last_mut() {
        Some(Spanned { node: Piece::Text(text), span }) => {
            text.push_str(&input[..length]);
            span.end = rest.location_offset();
        }
        _ => pieces.push(Spanned::new(Piece::Text(input[..length].to_owned()), between(input, rest))),
    }
    rest
}

/// `Comment ::= '@--' [^#xA#xD]* Break?`
pub fn comment(input: Input<'_>) -> Parsed<'_, Piece> {
    let (rest, _) = symbol("@--").parse(input)?;
    let rest = rest.take_from(rest.find(['\n', '\r']).unwrap_or(rest.len()));
    opt(alt((symbol("\r\n"), symbol("\n"), symbol("\r")))).map(|_| Piece::Comment).parse(rest)
}

/// `Insertion ::= '$' Index | '$<' QuotedIndex '>' | '@' Apply | '@<' (Apply | Literal) '>' | If | Map | Iter`
pub fn insertion(input: Input<'_>) -> Parsed<'_, Piece> {
    let checkpoint = input.extra.checkpoint();
    let (is_keyword, production) = production_for(&input);
    let stop = match production(input) {
        Err(nom::Err::Error(stop)) => input.take_from(stop.offset - input.location_offset()),
        result => return result,
    };
    let read = &input[..input.len() - stop.len()];
    if is_keyword || read.starts_with("@<{{") || opens_inline(read) {
        return broken(stop);
    }
    input.extra.rewind(checkpoint);
    if let Some(opener) = ["$<", "@<", "@{"].into_iter().find(|opener| input.starts_with(opener)) {
        input.extra.report(taken_as_text(opener, input, stop));
    }
    mismatch(input)
}

/// The alternative of `Insertion` that `text` starts, and whether it starts with a keyword.
fn production_for(text: &str) -> (bool, for<'a> fn(Input<'a>) -> Parsed<'a, Piece>) {
    match text.as_bytes() {
        [b'$' | b'@', b'<', ..] => (false, angled),
        [b'$', ..] => (false, |input| preceded(symbol("$"), index).map(Piece::Index).parse(input)),
        _ if text.starts_with("@if(") => (true, |input| r#if.map(Box::new).map(Piece::If).parse(input)),
        _ if text.starts_with("@iter{") => (true, |input| iter.map(Box::new).map(Piece::Iter).parse(input)),
        _ if LOOPS.iter().any(|(opener, _)| text.starts_with(opener)) => {
            (true, |input| map.map(Box::new).map(Piece::Map).parse(input))
        }
        _ => (false, |input| preceded(symbol("@"), apply).map(Box::new).map(Piece::Apply).parse(input)),
    }
}

/// `'$<' QuotedIndex '>' | '@<' (Apply | Literal) '>'`
fn angled(input: Input<'_>) -> Parsed<'_, Piece> {
    let (rest, opener) = (input.take_from(2), Span::new(input.location_offset(), input.location_offset() + 2));
    let (rest, piece) = match input.as_bytes() {
        [b'$', ..] => quoted_index.map(Piece::Index).parse(rest),
        [_, _, b'"' | b'\'', ..] => spanned(literal).map(Piece::Literal).parse(rest),
        _ => apply.map(Box::new).map(Piece::Apply).parse(rest),
    }?;
    Ok((close(opener, &input[..2], ">", "`>`", rest)?.0, piece))
}

/// `Apply ::= ((Table | Path) ':')? Body`
pub fn apply(input: Input<'_>) -> Parsed<'_, Apply> {
    if input.starts_with('{') && !input.starts_with("{{") {
        return apply_to_table(input);
    }
    // A table may hold inline templates, so trying one twice at the same place would be exponential.
    let (offset, dead_ends) = (input.location_offset(), &input.extra.dead_ends);
    let with_environment = match input.starts_with("{{") {
        true if dead_ends.borrow().contains(&offset) => mismatch(input),
        true => attempt(apply_to_table).parse(input).inspect_err(|_| _ = dead_ends.borrow_mut().insert(offset)),
        false => apply_to_path(input),
    };
    match with_environment {
        Err(nom::Err::Error(_)) => spanned(body).map(|body| Apply { environment: None, body }).parse(input),
        result => result,
    }
}

fn apply_to_table(input: Input<'_>) -> Parsed<'_, Apply> {
    let (rest, environment) = spanned(table.map(Environment::Table)).parse(input)?;
    let (rest, body) = demand(A_BODY, spanned(body)).parse(joined(":", rest)?.0)?;
    Ok((rest, Apply { environment: Some(environment), body }))
}

fn apply_to_path(input: Input<'_>) -> Parsed<'_, Apply> {
    let (rest, environment) = spanned(path.map(Environment::Path)).parse(input)?;
    let (rest, body) = preceded(symbol(":"), spanned(body)).parse(rest)?;
    Ok((rest, Apply { environment: Some(environment), body }))
}

/// `Body ::= '#'? Part ('.' Part)* | Inline`
pub fn body(input: Input<'_>) -> Parsed<'_, Body> {
    if input.starts_with("{{") { inline.map(Body::Inline).parse(input) } else { template_name(input) }
}

fn template_name(input: Input<'_>) -> Parsed<'_, Body> {
    (opt(symbol("#")), |input| dotted(part, input))
        .map(|(mark, parts)| Body::Named(TemplateName { rooted: mark.is_some(), parts }))
        .parse(input)
}

/// `Part ::= Name | '(' Path ')'`
pub fn part(input: Input<'_>) -> Parsed<'_, Part> {
    alt((name.map(Part::Name), (|input| dynamic(path, input)).map(Part::Dynamic))).parse(input)
}
