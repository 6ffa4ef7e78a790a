//! The small parts that generated parsers are put together from.

use proc_macro2::{Ident, Literal as Token, TokenStream};
use quote::quote;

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

pub(super) fn choice(parsers: &[TokenStream]) -> TokenStream {
    let groups = parsers
        .chunks(LONGEST_TUPLE)
        .rev()
        .map(|group| quote!((#(#group,)*)));
    let all = groups.reduce(|later, group| quote!(rt::Wide(#group, #later)));
    quote!(rt::choice(#all))
}

pub(super) fn counts(min: u32, max: Option<u32>) -> TokenStream {
    let (min, max) = (Token::u32_unsuffixed(min), max.map(Token::u32_unsuffixed));
    max.map_or(quote!(#min, None), |max| quote!(#min, Some(#max)))
}
