//! Going on after a part that is missing, or text that does not belong.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::{anychar, satisfy};
use nom::combinator::{opt, recognize};

use super::tokens::{is_curly_quote, is_name_part};
use crate::syntax::{Input, Parsed, Production, next_span, recover, required, spanned, symbol};
use crate::text::wording::{found, quoted};
use crate::{Diagnostic, Fix, Span, Spanned};

/// Characters that have no meaning outside quotes.
fn junk(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    take_while1(|c| {
        !is_name_part(c) && !is_curly_quote(c) && !" \t\r\n\"'`()[,?:.;*!+-".contains(c)
    })
    .parse(input)
}

/// Requires `inner`. If it is absent, reports an error, skips any junk in its place, and continues
/// with the node `missing`.
pub(super) fn present<'a, T: Clone>(
    what: &'static str,
    inner: impl Production<'a, Spanned<T>>,
    missing: T,
) -> impl Production<'a, Spanned<T>> {
    recover(
        required(what, inner),
        spanned(opt(junk).map(move |_| missing.clone())),
    )
}

fn did_not_expect(input: Input<'_>) -> Diagnostic {
    Diagnostic::error(
        "syntax::unexpected",
        format!("did not expect {} here", found(&input)),
    )
}

/// The error for the character at the start of `input`.
pub(super) fn unexpected(input: Input<'_>, label: &str) -> Diagnostic {
    did_not_expect(input).at(next_span(input), label)
}

/// A character that starts no item of a sequence, with any junk after it.
pub(super) fn stray_character(input: Input<'_>) -> Parsed<'_, Diagnostic> {
    const BRANCHES: &str = "a branch is one expression: put several in brackets, as in `a ? (b c) : d`; a colon for the output goes in quotes";
    let span = next_span(input);
    let unquoted = |text: Input<'_>| {
        let span = Span::new(span.start, span.start + text.len());
        let constant = format!("\"{}\"", text.replace('\\', r"\\"));
        let advice = format!("text for the output goes in quotes: {}", quoted(&constant));
        let error = match *text {
            "/" => {
                did_not_expect(input).with_help(format!("{advice}\nto divide, write `div(a, b)`"))
            }
            _ => did_not_expect(input),
        };
        error
            .at(span, "")
            .with_fix(Fix::guess(advice, span, constant))
    };
    alt((
        symbol(")").map(|_| {
            unexpected(input, "no `(` is open").with_fix(Fix::guess("remove it", span, ""))
        }),
        symbol(":").map(|_| unexpected(input, "no `?` is waiting for it").with_help(BRANCHES)),
        satisfy(char::is_whitespace).map(|space| {
            let may_be_break = space.is_control() || matches!(space, '\u{2028}' | '\u{2029}');
            let fix = if may_be_break { Fix::guess } else { Fix::safe };
            unexpected(input, "an unusual space").with_fix(fix("write a plain space", span, " "))
        }),
        alt((junk, recognize(anychar))).map(unquoted),
    ))
    .parse(input)
}
