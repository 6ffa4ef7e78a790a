//! [`Diagnostic`] as the error type of a user's own nom parser.

use std::fmt::Display;

use nom::error::{ContextError, ErrorKind, FromExternalError, ParseError};
use nom_locate::LocatedSpan;

use super::Diagnostic;
use crate::Span;
use crate::text::wording::found;

const UNEXPECTED: &str = "syntax::unexpected";
const EXPECTED: &str = "syntax::expected";

/// The first character of `input`, or the end of the text.
fn next_character<X>(input: &LocatedSpan<&str, X>) -> Span {
    let start = input.location_offset();
    Span::new(
        start,
        start + input.chars().next().map_or(0, char::len_utf8),
    )
}

impl Diagnostic {
    fn at_start_of<X>(self, input: &LocatedSpan<&str, X>) -> Self {
        self.at(next_character(input), "")
            .in_text_ending_at(input.location_offset() + input.len())
    }

    /// Whether this says no more than that a parser did not match.
    fn is_bare_mismatch(&self) -> bool {
        self.code() == UNEXPECTED && self.help().is_none() && self.labels().len() == 1
    }

    /// The two halves of "expected …, found …".
    fn expected_and_found(&self) -> Option<(&str, &str)> {
        let message = Some(self.message()).filter(|_| self.code() == EXPECTED)?;
        message.strip_prefix("expected ")?.split_once(", found ")
    }
}

/// Of two failed alternatives, the one that read further is kept. If they failed at the same place,
/// the more specific error is kept, and two "expected …" errors merge into "expected A or B".
impl<X> ParseError<LocatedSpan<&str, X>> for Diagnostic {
    fn from_error_kind(input: LocatedSpan<&str, X>, _: ErrorKind) -> Self {
        Self::error(UNEXPECTED, format!("did not expect {} here", found(&input)))
            .at_start_of(&input)
    }

    fn append(_: LocatedSpan<&str, X>, _: ErrorKind, other: Self) -> Self {
        other
    }

    fn or(self, mut other: Self) -> Self {
        if self.span().start != other.span().start {
            return std::cmp::max_by_key(self, other, |error| error.span().start);
        }
        if let (Some((first, _)), Some((second, found))) =
            (self.expected_and_found(), other.expected_and_found())
        {
            if first != second {
                other.0.message = format!("expected {first} or {second}, found {found}");
            }
            return other;
        }
        std::cmp::max_by_key(self, other, |error| {
            (!error.is_bare_mismatch(), error.code() != EXPECTED)
        })
    }
}

/// A parser that fails at its very start gives "expected `context`". Any other failure keeps its
/// message, and gets a label where the parser began.
impl<X> ContextError<LocatedSpan<&str, X>> for Diagnostic {
    fn add_context(input: LocatedSpan<&str, X>, context: &'static str, other: Self) -> Self {
        if other.is_bare_mismatch() && other.span().start == input.location_offset() {
            let message = format!("expected {context}, found {}", found(&input));
            Self::error(EXPECTED, message).at_start_of(&input)
        } else {
            other.with_label(next_character(&input), format!("while reading {context}"))
        }
    }
}

/// A diagnostic that the function of `map_res` returns is kept as it is.
impl<I> FromExternalError<I, Diagnostic> for Diagnostic {
    fn from_external_error(_: I, _: ErrorKind, diagnostic: Diagnostic) -> Self {
        diagnostic
    }
}

/// The error for a failed `map_res`. It labels only the first character, because nom passes the
/// start of the rejected text but not its end.
fn refused<X>(input: &LocatedSpan<&str, X>, cause: &dyn Display) -> Diagnostic {
    Diagnostic::error("syntax::invalid", cause.to_string()).at_start_of(input)
}

// A blanket implementation for all error types would overlap with the one above, and with any that
// a user has written for an error type of their own.
macro_rules! from_external_errors {
    ($($error:ty,)*) => {$(
        /// The error's own message, at the start of the text that `map_res` refused.
        impl<X> FromExternalError<LocatedSpan<&str, X>, $error> for Diagnostic {
            fn from_external_error(input: LocatedSpan<&str, X>, _: ErrorKind, cause: $error) -> Self {
                refused(&input, &cause)
            }
        }
    )*};
}

from_external_errors! {
    &str,
    String,
    Box<dyn std::error::Error + '_>,
    Box<dyn std::error::Error + Send + Sync + '_>,
    crate::Error,
    std::array::TryFromSliceError,
    std::char::CharTryFromError,
    std::char::DecodeUtf16Error,
    std::char::ParseCharError,
    std::char::TryFromCharError,
    std::convert::Infallible,
    std::io::Error,
    std::net::AddrParseError,
    std::num::ParseFloatError,
    std::num::ParseIntError,
    std::num::TryFromIntError,
    std::str::ParseBoolError,
    std::str::Utf8Error,
    std::string::FromUtf16Error,
    std::string::FromUtf8Error,
    std::time::TryFromFloatSecsError,
}
