//! One nom parser for each production of `grammar/brace.ebnf`.
//!
//! Run any of them on your own input with [`embed`](crate::embed).

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, take_till};
use nom::character::complete::one_of;
use nom::combinator::opt;
use nom::multi::{fold_many1, many0};
use nom::sequence::preceded;

use super::TokenError;
use super::ast::{Call, Part, Sequence};
use crate::syntax::{Input, Parsed, Production, nested, report, spanned, symbol};
use crate::{Diagnostic, Fix, Span, Spanned};

/// `Template ::= (Call | Escape | [^{\])* '\'?`
pub fn template(input: Input<'_>) -> Parsed<'_, Spanned<Sequence>> {
    sequence(call, "{\\").parse(input)
}

/// `Argument ::= (Call | Escape | [^{},\])*`
pub fn argument(input: Input<'_>) -> Parsed<'_, Spanned<Sequence>> {
    sequence(call, "{\\,}").parse(input)
}

/// `Call ::= '{' Name (',' Argument)* '}'`
pub fn call(input: Input<'_>) -> Parsed<'_, Spanned<Call>> {
    let (rest, call) = inner_call(input)?;
    if !call.closed {
        report(input, unclosed(&call));
    }
    Ok((rest, call))
}

/// A call that leaves its missing `}` for the outermost one to report.
fn inner_call(input: Input<'_>) -> Parsed<'_, Spanned<Call>> {
    let arguments = many0(preceded(symbol(","), sequence(inner_call, "{\\,}")));
    let call = (nested(symbol("{"), (name, arguments)), opt(symbol("}")));
    spanned(call.map(|((_, (name, arguments)), closer)| Call {
        name,
        arguments,
        closed: closer.is_some(),
    }))
    .parse(input)
}

/// `Name ::= [^,}]*`
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(take_till(|c| matches!(c, ',' | '}')).map(|name: Input<'_>| name.to_string()))
        .parse(input)
}

/// `Escape ::= '\' Char`. Before a character that is not special, it yields the backslash and leaves that character.
pub fn escape(input: Input<'_>) -> Parsed<'_, char> {
    preceded(symbol("\\"), opt(one_of("\\{},")))
        .map(|special| special.unwrap_or('\\'))
        .parse(input)
}

fn sequence<'a>(
    call: fn(Input<'a>) -> Parsed<'a, Spanned<Call>>,
    special: &'static str,
) -> impl Production<'a, Spanned<Sequence>> {
    let piece = alt((
        is_not(special).map(|plain: Input<'a>| plain.to_string()),
        escape.map(String::from),
    ));
    let text = spanned(
        fold_many1(piece, String::new, |text, piece| {
            if text.is_empty() {
                piece
            } else {
                text + &piece
            }
        })
        .map(Part::Text),
    );
    spanned(
        many0(alt((text, call.map(|call| call.map(Part::Call))))).map(|parts| Sequence { parts }),
    )
}

/// One error, at the innermost open call; the others are its further labels.
fn unclosed(outermost: &Spanned<Call>) -> Diagnostic {
    let open_calls = std::iter::successors(Some(&outermost.node), |call| {
        match &call.arguments.last()?.parts.last()?.node {
            Part::Call(inner) if !inner.closed => Some(inner),
            _ => None,
        }
    });
    let mut open: Vec<(Span, &Call)> = open_calls
        .map(|call| {
            (
                Span::new(call.name.span.start - 1, call.name.span.start),
                call,
            )
        })
        .collect();
    let closers = "}".repeat(open.len());
    let (opener, innermost) = open.pop().unwrap_or((outermost.span, outermost));
    let error = match innermost.arguments.is_empty() {
        true => unclosed_error(TokenError::IncompleteName {
            offset: opener.start,
        }),
        false => unclosed_error(TokenError::UnclosedFunction {
            offset: opener.start,
        }),
    };
    let error = open.iter().rev().fold(error, |error, (outer, _)| {
        error.with_label(*outer, "this one is open too")
    });
    error
        .with_fix(Fix::guess(
            format!("close it with `{closers}`"),
            Span::at(outermost.span.end),
            closers,
        ))
        .with_fix(Fix::guess(
            r"for a brace, write `\{`",
            Span::at(opener.start),
            "\\",
        ))
}

fn unclosed_error(error: TokenError) -> Diagnostic {
    let (code, offset) = match error {
        TokenError::IncompleteName { offset } => ("brace::incomplete_name", offset),
        TokenError::UnclosedFunction { offset } => ("brace::unclosed_function", offset),
        TokenError::BufferTooSmall { .. } => ("syntax::too_large", 0),
    };
    Diagnostic::error(code, error.to_string())
        .at(Span::new(offset, offset + 1), "opened here")
        .with_help(r"close it with `}`, or write `\{` for a brace")
}

impl TokenError {
    /// The error as a diagnostic for `source`, the text that was tokenized.
    pub fn diagnostic(self, source: &str) -> Diagnostic {
        let plain = unclosed_error(self);
        // The tree knows the other open calls too, unless they nest past its limit.
        super::parse(source)
            .diagnostics
            .into_iter()
            .find(|found| found.code() == plain.code())
            .unwrap_or(plain)
    }
}

impl From<TokenError> for crate::Error {
    fn from(error: TokenError) -> Self {
        unclosed_error(error).into()
    }
}
