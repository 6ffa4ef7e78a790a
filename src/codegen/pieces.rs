//! The small parts that generated parsers are put together from.

use proc_macro2::{Ident, Literal as Token, TokenStream};
use quote::quote;

use crate::grammar::model::{Associativity, CharSet, Level};

/// The most parsers in one tuple. nom allows 21, and `runtime::choice` 16.
const LONGEST_TUPLE: usize = 16;

/// A parser, and the type of its output.
pub(super) struct Piece {
    pub parser: TokenStream,
    pub output: TokenStream,
}

pub(super) fn function(
    doc: &[String],
    visibility: TokenStream,
    name: &Ident,
    output: &TokenStream,
    parser: &TokenStream,
) -> TokenStream {
    // A chain of calls that spans lines is hard to read.
    let is_short = parser.to_string().len() < 70;
    let body = if is_short {
        quote!(#parser.parse(input))
    } else {
        quote!(let mut parser = #parser; parser.parse(input))
    };
    quote!(#(#[doc = #doc])* #visibility fn #name<'a, 's>(input: Input<'a, 's>) -> Parsed<'a, 's, #output> { #body })
}

pub(super) fn tuple(mut parts: Vec<TokenStream>) -> TokenStream {
    match parts.len() {
        1 => parts.remove(0),
        ..=LONGEST_TUPLE => quote!((#(#parts),*)),
        _ => tuple(
            parts
                .chunks(LONGEST_TUPLE)
                .map(|chunk| tuple(chunk.to_vec()))
                .collect(),
        ),
    }
}

/// The first of these parsers that matches.
pub(super) fn alt(mut parsers: Vec<TokenStream>) -> TokenStream {
    match parsers.len() {
        0 => quote!(nom::fail()),
        1 => parsers.remove(0),
        2..=LONGEST_TUPLE => quote!(nom::alt((#(#parsers),*))),
        _ => alt(parsers
            .chunks(LONGEST_TUPLE)
            .map(|chunk| alt(chunk.to_vec()))
            .collect()),
    }
}

/// Like `alt`, but it can replay the engine's choice of an alternative.
pub(super) fn choice(parsers: &[TokenStream]) -> TokenStream {
    let groups = parsers
        .chunks(LONGEST_TUPLE)
        .rev()
        .map(|group| quote!((#(#group,)*)));
    let all = groups.reduce(|later, group| quote!(rt::Wide(#group, #later)));
    quote!(rt::choice(#all))
}

pub(super) fn level(level: Level) -> TokenStream {
    let precedence = Token::u32_unsuffixed(level.precedence.try_into().unwrap_or(u32::MAX));
    match level.associativity {
        Associativity::Left => quote!(Level::left(#precedence)),
        Associativity::Right => quote!(Level::right(#precedence)),
        Associativity::None => quote!(Level::non_associative(#precedence)),
    }
}

pub(super) fn counts(min: u32, max: Option<u32>) -> TokenStream {
    let (min, max) = (Token::u32_unsuffixed(min), max.map(Token::u32_unsuffixed));
    max.map_or(quote!(#min, None), |max| quote!(#min, Some(#max)))
}

pub(super) fn class(set: &CharSet) -> Piece {
    let test = test(set);
    Piece {
        parser: quote!(rt::class(#test)),
        output: quote!(rt::Text<'a>),
    }
}

pub(super) fn test(set: &CharSet) -> TokenStream {
    let others = CharSet::any().without(set);
    if set.is_empty() || others.is_empty() {
        let verdict = others.is_empty();
        return quote!(|_| #verdict);
    }
    let (not, set) = if others.bounds().len() < set.bounds().len() {
        (quote!(!), &others)
    } else {
        (quote!(), set)
    };
    let written = |point: u32| {
        let c = char::from_u32(point).unwrap_or_default();
        if c.is_ascii() {
            quote!(#c)
        } else {
            format!("'\\u{{{point:X}}}'").parse().unwrap_or_default()
        }
    };
    let patterns =
        set.ranges().map(
            |range| match (written(*range.start()), written(*range.end())) {
                (first, _) if range.start() == range.end() => first,
                (first, last) => quote!(#first..=#last),
            },
        );
    quote!(|c| #not matches!(c, #(#patterns)|*))
}
