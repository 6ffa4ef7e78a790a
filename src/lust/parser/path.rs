//! Ways into the environment.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::{preceded, terminated};

use super::token::{integer, literal, name};
use crate::Spanned;
use crate::lust::ast::{Index, Key, Path};
use crate::syntax::combinators::{attempt, nested, spanned, symbol};
use crate::syntax::{Input, Parsed};

type Rule<T> = for<'a> fn(Input<'a>) -> Parsed<'a, T>;

/// `Index ::= '#'? Path`
pub fn index(input: Input<'_>) -> Parsed<'_, Index> {
    index_of(path, input)
}

/// `QuotedIndex ::= '#'? QuotedPath`
pub fn quoted_index(input: Input<'_>) -> Parsed<'_, Index> {
    index_of(quoted_path, input)
}

/// `Path ::= '.' | Key ('.' Key)*`
pub fn path(input: Input<'_>) -> Parsed<'_, Path> {
    path_of(key, input)
}

/// `QuotedPath ::= '.' | QuotedKey ('.' QuotedKey)*`
fn quoted_path(input: Input<'_>) -> Parsed<'_, Path> {
    path_of(quoted_key, input)
}

/// `Key ::= Name | Integer | '(' Path ')'`
pub fn key(input: Input<'_>) -> Parsed<'_, Key> {
    alt((name.map(Key::Name), integer.map(Key::Integer), (|input| dynamic(path, input)).map(Key::Dynamic))).parse(input)
}

/// `QuotedKey ::= Name | Integer | Literal | '(' QuotedPath ')'`
fn quoted_key(input: Input<'_>) -> Parsed<'_, Key> {
    let dynamic = (|input| dynamic(quoted_path, input)).map(Key::Dynamic);
    alt((name.map(Key::Name), integer.map(Key::Integer), attempt(literal).map(Key::Literal), dynamic)).parse(input)
}

fn index_of(path: Rule<Path>, input: Input<'_>) -> Parsed<'_, Index> {
    (opt(symbol("#")), spanned(path)).map(|(mark, path)| Index { length: mark.is_some(), path }).parse(input)
}

fn path_of(key: Rule<Key>, input: Input<'_>) -> Parsed<'_, Path> {
    alt((symbol(".").map(|_| Vec::new()), |input| dotted(key, input))).map(|keys| Path { keys }).parse(input)
}

/// `item ('.' item)*`. Most have one item, so no room is kept for more.
pub(super) fn dotted<T>(item: Rule<T>, input: Input<'_>) -> Parsed<'_, Vec<Spanned<T>>> {
    let (mut rest, mut items) = spanned(item).map(|first| vec![first]).parse(input)?;
    while let (after, Some(next)) = opt(preceded(symbol("."), spanned(item))).parse(rest)? {
        items.push(next);
        rest = after;
    }
    Ok((rest, items))
}

/// `'(' Path ')'`. Without its `)` it is no key, and no error: `$(` is common in text.
pub(super) fn dynamic(path: Rule<Path>, input: Input<'_>) -> Parsed<'_, Spanned<Path>> {
    let (rest, opener) = symbol("(").parse(input)?;
    nested(opener, rest, |rest| terminated(spanned(path), symbol(")")).parse(rest))
}
