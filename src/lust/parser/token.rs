//! Names, numbers, literals and white space.

use nom::bytes::complete::take_while1;
use nom::{Input as _, Parser};

use super::recovery::fail;
use crate::Span;
use crate::syntax::combinators::{mismatch, next_span, symbol, unclosed};
use crate::syntax::{Input, Parsed};

pub(in crate::lust) fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(in crate::lust) fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_word)
}

/// `Name ::= [A-Za-z_] [A-Za-z0-9_]*`
pub fn name(input: Input<'_>) -> Parsed<'_, String> {
    if input.starts_with(|c: char| c.is_ascii_digit()) {
        return mismatch(input);
    }
    take_while1(is_word).map(|word: Input<'_>| (*word).to_owned()).parse(input)
}

/// `Integer ::= [0-9]+`
pub fn integer(input: Input<'_>) -> Parsed<'_, String> {
    take_while1(|c: char| c.is_ascii_digit()).map(|digits: Input<'_>| (*digits).to_owned()).parse(input)
}

/// `Literal ::= '"' [^"]* '"' | "'" [^']* "'"`
pub fn literal(input: Input<'_>) -> Parsed<'_, String> {
    let Some(quote) = ["\"", "'"].into_iter().find(|quote| input.starts_with(quote)) else { return mismatch(input) };
    match input[1..].find(quote) {
        Some(length) => Ok((input.take_from(length + 2), unescaped(&input[1..=length]))),
        None => {
            let line_end = input.location_offset() + input.find(['\n', '\r']).unwrap_or(input.len());
            fail(input, || unclosed(next_span(input), quote, quote, line_end))
        }
    }
}

fn unescaped(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        let (meant, length) = match after.as_bytes().first() {
            Some(b'n') => ('\n', 1),
            Some(b'r') => ('\r', 1),
            Some(b't') => ('\t', 1),
            Some(b'\\') => ('\\', 1),
            _ => ('\\', 0),
        };
        text.push_str(before);
        text.push(meant);
        rest = &after[length..];
    }
    text + rest
}

/// `S ::= [#x20#x9#xA#xD]*`
pub(super) fn spaced(input: Input<'_>) -> Input<'_> {
    match input.bytes().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).count() {
        0 => input,
        length => input.take_from(length),
    }
}

/// `text`, which ends at a word boundary if it is a word.
pub(super) fn token<'a>(text: &'static str, input: Input<'a>) -> Parsed<'a, Span> {
    let (rest, span) = symbol(text).parse(input)?;
    if text.ends_with(is_word) && rest.starts_with(is_word) { mismatch(input) } else { Ok((rest, span)) }
}
