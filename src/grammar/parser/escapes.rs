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
    let by_number = |letter, digits| {
        preceded(
            symbol(letter),
            take_while_m_n(digits, digits, |c: char| c.is_ascii_hexdigit()),
        )
        .map_opt(|digits: Input<'a>| char::from_u32(u32::from_str_radix(&digits, 16).ok()?))
    };
    let numbers = alt((by_number("x", 2), by_number("u", 4), by_number("U", 8)));
    preceded(symbol("\\"), alt((one_of(itself), control, numbers)))
}
