//! Constructed environments.

use nom::combinator::opt;
use nom::sequence::preceded;
use nom::{Input as _, Parser};

use super::path::index;
use super::recovery::{close, demand};
use super::template::{A_BODY, body};
use super::token::{literal, name, spaced};
use crate::Spanned;
use crate::lust::ast::{Apply, Entry, Environment, Index, Table, Value};
use crate::lust::with_stack;
use crate::syntax::combinators::{nested, spanned, symbol};
use crate::syntax::{Input, Parsed};

/// `Table ::= '{' S (Entry S (',' S Entry S)* (',' S)?)? '}'`
pub fn table(input: Input<'_>) -> Parsed<'_, Table> {
    separated(["{", "}", "`,` or `}`"], entry, input).map(|(rest, entries)| (rest, Table { entries }))
}

/// `List ::= '[' S (Value S (',' S Value S)* (',' S)?)? ']'`
pub fn list(input: Input<'_>) -> Parsed<'_, Vec<Spanned<Value>>> {
    separated(["[", "]", "`,` or `]`"], value, input)
}

/// `Entry ::= (Name S '=' S)? Value`
pub fn entry(input: Input<'_>) -> Parsed<'_, Entry> {
    let (rest, name) = match spanned(name).parse(input) {
        Ok((rest, name)) if spaced(rest).starts_with('=') => (spaced(spaced(rest).take_from(1)), Some(name)),
        _ => (input, None),
    };
    let (rest, value) =
        if name.is_some() { demand("a value", spanned(value)).parse(rest) } else { spanned(value).parse(rest) }?;
    Ok((rest, Entry { name, value }))
}

/// `Value ::= (Table | Path) ':' Body | Table | List | Literal | Index`
pub fn value(input: Input<'_>) -> Parsed<'_, Value> {
    let (rest, Spanned { node, span }) = match input.as_bytes().first() {
        Some(b'[') => return list.map(Value::List).parse(input),
        Some(b'"' | b'\'') => return literal.map(Value::Literal).parse(input),
        Some(b'{') => spanned(table.map(Value::Table)).parse(input)?,
        _ => spanned(index.map(Value::Index)).parse(input)?,
    };
    let environment = match node {
        Value::Table(table) if rest.starts_with(':') => Environment::Table(table),
        Value::Index(Index { length: false, path }) if rest.starts_with(':') => Environment::Path(path.node),
        plain => return Ok((rest, plain)),
    };
    let (rest, body) = preceded(symbol(":"), demand(A_BODY, spanned(body))).parse(rest)?;
    Ok((rest, Value::Apply(Box::new(Apply { environment: Some(Spanned::new(environment, span)), body }))))
}

/// Items between brackets, with commas between them and perhaps after the last.
fn separated<'a, T>(
    [open, closer, after_item]: [&'static str; 3],
    item: fn(Input<'a>) -> Parsed<'a, T>,
    input: Input<'a>,
) -> Parsed<'a, Vec<Spanned<T>>> {
    let (rest, opener) = symbol(open).parse(input)?;
    nested(opener, rest, |rest| {
        let (mut rest, mut items) = (spaced(rest), Vec::new());
        while !rest.is_empty() && !rest.starts_with(closer) {
            let (after, item) = with_stack(|| demand("a value", spanned(item)).parse(rest))?;
            let (after, comma) = opt(symbol(",")).parse(spaced(after))?;
            items.push(item);
            rest = spaced(after);
            if comma.is_none() {
                break;
            }
        }
        Ok((close(opener, open, closer, after_item, rest)?.0, items))
    })
}
