//! The backslash escapes that notations have taken over from C.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_while_m_n;
use nom::character::complete::{anychar, one_of};
use nom::sequence::preceded;

use crate::syntax::{Input, Production, symbol};

/// `Escape ::= '\' ([abfnrtv] | 'x' Hex{2} | 'u' Hex{4} | 'U' Hex{8})`, or a backslash before one of `itself`.
pub(super) fn escape<'a>(itself: &'static str) -> impl Production<'a, char> {
    let control = anychar.map_opt(|letter| {
        let index = "abfnrtv".find(letter)?;
        "\x07\x08\x0C\n\r\t\x0B".chars().nth(index)
    });
    let numbers = alt((
        number_escape("x", 2),
        number_escape("u", 4),
        number_escape("U", 8),
    ));
    alt((
        preceded(symbol("\\"), alt((one_of(itself), control))),
        numbers.map_opt(char::from_u32),
    ))
}

/// A backslash, the letter, and that many hexadecimal digits.
pub(super) fn number_escape<'a>(letter: &'static str, digits: usize) -> impl Production<'a, u32> {
    let hex = take_while_m_n(digits, digits, |c: char| c.is_ascii_hexdigit());
    preceded((symbol("\\"), symbol(letter)), hex)
        .map_opt(|digits: Input<'a>| u32::from_str_radix(&digits, 16).ok())
}
