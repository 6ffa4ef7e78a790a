//! Values that go through functions and templates, one after the other.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, peek};
use nom::multi::many1;
use nom::sequence::{preceded, terminated};

use super::path::{head_index, head_path};
use super::template::{head_body, inline};
use super::token::{gap, literal, name, space, token};
use crate::Spanned;
use crate::lust::ast::{Apply, Body, Call, Index, Piece, Pipe, Stage, Value};
use crate::syntax::{
    Input, Parsed, Production, keyword, required, separated, spaced, spanned, symbol,
};

/// `Pipe ::= Inline Stage* (Space 'into' Space Argument)?`
pub fn pipe(input: Input<'_>) -> Parsed<'_, Piece> {
    let file = preceded(
        (gap, keyword("into")),
        preceded(
            required("a space", gap),
            required("the file's path", spanned(argument)),
        ),
    );
    (spanned(applied_inline), stages, opt(file))
        .map(|(source, stages, file)| match file {
            None if stages.is_empty() => Piece::Apply(source.node),
            file => Piece::Pipe(Box::new(Pipe {
                source: source.map(Value::Apply),
                stages,
                file,
            })),
        })
        .parse(input)
}

/// `Stage*`
pub(super) fn stages(input: Input<'_>) -> Parsed<'_, Vec<Spanned<Stage>>> {
    // Most values have none, and `many0` would allocate for each of them.
    opt(many1(stage))
        .map(Option::unwrap_or_default)
        .parse(input)
}

/// `Stage ::= ':' (Call | HeadBody)`
pub fn stage(input: Input<'_>) -> Parsed<'_, Spanned<Stage>> {
    let stage = alt((call.map(Stage::Call), head_body.map(Stage::Apply)));
    preceded(
        symbol(":"),
        required("a template's name or `{{`", spanned(stage)),
    )
    .parse(input)
}

/// `Call ::= Name '(' S (Argument S (',' S Argument S)* (',' S)?)? ')'`
pub fn call(input: Input<'_>) -> Parsed<'_, Call> {
    let arguments = separated("an argument", spaced(space, spanned(argument)), token(","))
        .between("(", token(")"))
        .or_give_up("`,` or `)`");
    (terminated(spanned(name), peek(symbol("("))), arguments)
        .map(|(name, arguments)| Call { name, arguments })
        .parse(input)
}

/// `Argument ::= (Inline | Literal | HeadPath) Stage* | '#' HeadPath`
pub fn argument(input: Input<'_>) -> Parsed<'_, Value> {
    let source = alt((
        applied_inline.map(Value::Apply),
        literal.map(Value::Literal),
        path_value,
    ));
    alt((through_stages(source), head_index.map(Value::Index))).parse(input)
}

/// `source Stage*`
pub(super) fn through_stages<'a>(source: impl Production<'a, Value>) -> impl Production<'a, Value> {
    (spanned(source), stages).map(|(source, stages)| match stages[..] {
        [] => source.node,
        _ => Value::Staged(Box::new(source), stages),
    })
}

/// `HeadPath`, as a value.
pub(super) fn path_value(input: Input<'_>) -> Parsed<'_, Value> {
    spanned(head_path)
        .map(|path| {
            Value::Index(Index {
                length: false,
                path,
            })
        })
        .parse(input)
}

/// `Inline`, applied to the current environment.
fn applied_inline(input: Input<'_>) -> Parsed<'_, Box<Apply>> {
    spanned(inline.map(Body::Inline))
        .map(|body| {
            Box::new(Apply {
                environment: None,
                body,
            })
        })
        .parse(input)
}
