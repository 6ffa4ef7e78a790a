//! Names, numbers, literals and white space.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while, take_while1};
use nom::character::complete::{digit1, multispace1};
use nom::combinator::not;
use nom::sequence::preceded;

use crate::syntax::{Input, Parsed, Production, Token, give_up, next_span, symbol, unclosed};

pub(in crate::lust) fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(in crate::lust) fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit()) && text.chars().all(is_word)
}

/// `Name ::= [A-Za-z_] [A-Za-z0-9_]*`
pub fn name(input: Input<'_>) -> Parsed<'_, String> {
    preceded(not(digit1), take_while1(is_word))
        .map(|word: Input<'_>| (*word).to_owned())
        .parse(input)
}

/// `Integer ::= [0-9]+`
pub fn integer(input: Input<'_>) -> Parsed<'_, String> {
    digit1
        .map(|digits: Input<'_>| (*digits).to_owned())
        .parse(input)
}

/// `Literal ::= '"' [^"]* '"' | "'" [^']* "'"`
pub fn literal(input: Input<'_>) -> Parsed<'_, String> {
    alt((literal_in("\""), literal_in("'")))
        .map(|text| unescaped(&text))
        .parse(input)
}

/// A literal in `quote`s. Literals may span lines, so an unclosed one would swallow the rest of the
/// text. It gives up at its opening quote instead.
fn literal_in<'a>(quote: &'static str) -> impl Production<'a, Input<'a>> {
    move |input: Input<'a>| {
        let (end, text) =
            preceded(symbol(quote), take_till(|c| quote.starts_with(c))).parse(input)?;
        symbol(quote).map(|_| text).parse(end).or_else(|_| {
            let line_end =
                input.location_offset() + input.find(['\n', '\r']).unwrap_or(input.len());
            give_up(input, || unclosed(next_span(input), quote, quote, line_end))
        })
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
pub(super) fn space(input: Input<'_>) -> Parsed<'_, ()> {
    take_while(|c| matches!(c, ' ' | '\t' | '\n' | '\r'))
        .map(drop)
        .parse(input)
}

/// `Space ::= [#x20#x9#xA#xD]+`
pub(super) fn gap(input: Input<'_>) -> Parsed<'_, ()> {
    multispace1.map(drop).parse(input)
}

/// `S text`
pub(super) const fn token(text: &'static str) -> Token {
    symbol(text).after(space)
}
