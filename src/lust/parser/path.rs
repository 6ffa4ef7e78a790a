//! Paths into the environment.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::one_of;
use nom::combinator::{not, opt, peek};
use nom::sequence::{preceded, terminated};

use super::token::{integer, literal, name};
use crate::Spanned;
use crate::lust::ast::{Index, Key, Path};
use crate::syntax::{Input, Parsed, Production, attempt, nested, spanned, symbol};

pub(super) type Rule<T> = for<'a> fn(Input<'a>) -> Parsed<'a, T>;

/// `Index ::= '#'? Path`
pub fn index(input: Input<'_>) -> Parsed<'_, Index> {
    index_of(path).parse(input)
}

/// `QuotedIndex ::= '#'? QuotedPath`
pub fn quoted_index(input: Input<'_>) -> Parsed<'_, Index> {
    index_of(quoted_path).parse(input)
}

/// `'#'? HeadPath`
pub(super) fn head_index(input: Input<'_>) -> Parsed<'_, Index> {
    index_of(head_path).parse(input)
}

/// `HeadPath ::= '.' | (BareKey | '.' Literal) ('.' (BareKey | Literal))*`
pub fn head_path(input: Input<'_>) -> Parsed<'_, Path> {
    // A literal on its own is a text, so a dot marks one that is the first key.
    let keys = alt((
        preceded((symbol("."), peek(one_of("\"'"))), dotted(head_key)),
        symbol(".").map(|_| Vec::new()),
        preceded(not(one_of("\"'")), dotted(head_key)),
    ));
    keys.map(|keys| Path { keys }).parse(input)
}

/// `BareKey | Literal`, where `BareKey ::= Name | Integer | '(' HeadPath ')'`
pub(super) fn head_key(input: Input<'_>) -> Parsed<'_, Key> {
    alt((
        name.map(Key::Name),
        integer.map(Key::Integer),
        literal.map(Key::Literal),
        dynamic(head_path).map(Key::Dynamic),
    ))
    .parse(input)
}

/// `Path ::= '.' | Key ('.' Key)*`
pub fn path(input: Input<'_>) -> Parsed<'_, Path> {
    path_of(key).parse(input)
}

/// `QuotedPath ::= '.' | QuotedKey ('.' QuotedKey)*`
fn quoted_path(input: Input<'_>) -> Parsed<'_, Path> {
    path_of(quoted_key).parse(input)
}

/// `Key ::= Name | Integer | '(' Path ')'`
pub fn key(input: Input<'_>) -> Parsed<'_, Key> {
    alt((
        name.map(Key::Name),
        integer.map(Key::Integer),
        dynamic(path).map(Key::Dynamic),
    ))
    .parse(input)
}

/// `QuotedKey ::= Name | Integer | Literal | '(' QuotedPath ')'`
fn quoted_key(input: Input<'_>) -> Parsed<'_, Key> {
    alt((
        name.map(Key::Name),
        integer.map(Key::Integer),
        attempt(literal).map(Key::Literal),
        dynamic(quoted_path).map(Key::Dynamic),
    ))
    .parse(input)
}

fn index_of<'a>(path: Rule<Path>) -> impl Production<'a, Index> {
    (opt(symbol("#")), spanned(path)).map(|(mark, path)| Index {
        length: mark.is_some(),
        path,
    })
}

fn path_of<'a>(key: Rule<Key>) -> impl Production<'a, Path> {
    alt((symbol(".").map(|_| Vec::new()), dotted(key))).map(|keys| Path { keys })
}

/// `item ('.' item)*`. A trailing dot is left as text. Most paths have one item, so the list is
/// allocated for just one.
pub(super) fn dotted<'a, T>(item: Rule<T>) -> impl Production<'a, Vec<Spanned<T>>> {
    move |input| {
        let (mut rest, mut items) = spanned(item).map(|first| vec![first]).parse(input)?;
        while let (after, Some(next)) = opt(preceded(symbol("."), spanned(item))).parse(rest)? {
            items.push(next);
            rest = after;
        }
        Ok((rest, items))
    }
}

/// `'(' Path ')'`. Without its `)` it is neither a key nor an error: `$(` is common in text.
pub(super) fn dynamic<'a>(path: Rule<Path>) -> impl Production<'a, Spanned<Path>> {
    nested(symbol("("), terminated(spanned(path), symbol(")"))).map(|(_, path)| path)
}
