//! What a mistake inside an insertion is called, and where reading goes on.

use nom::Input as _;

use super::template::inline;
use crate::lust::ast::{Body, Piece};
use crate::syntax::combinators::{Production, between, expected, mismatch, next_span, unclosed};
use crate::syntax::{Input, Parsed};
use crate::text::wording::{found, quoted};
use crate::{Diagnostic, Fix, Span, Spanned};

/// Reports a mistake at the start of `input`, and fails there.
pub(super) fn fail<'a, T>(input: Input<'a>, diagnostic: impl FnOnce() -> Diagnostic) -> Parsed<'a, T> {
    input.extra.recover(input.location_offset(), input.location_offset(), diagnostic);
    mismatch(input)
}

/// `inner` must come next. If it fails without saying why, `what` was expected.
pub(super) fn demand<'a, T>(what: &'static str, mut inner: impl Production<'a, T>) -> impl Production<'a, T> {
    move |input: Input<'a>| {
        let checkpoint = input.extra.checkpoint();
        match inner.parse(input) {
            Err(nom::Err::Error(_)) if !input.extra.has_errors_since(checkpoint) => {
                fail(input, || expected(what, input))
            }
            result => result,
        }
    }
}

/// The `closer` of the bracket `open` at `opener`. `what` names all that could come here.
pub(super) fn close<'a>(opener: Span, open: &str, closer: &str, what: &str, input: Input<'a>) -> Parsed<'a, ()> {
    if input.starts_with(closer) {
        return Ok((input.take_from(closer.len()), ()));
    }
    fail(input, || {
        if input.is_empty() {
            return unclosed(opener, open, closer, input.location_offset());
        }
        let error = expected(what, input).with_label(opener, "opened here");
        match (closer, input.as_bytes()[0]) {
            (")", b'=') => error.with_fix(Fix::safe("compare with `==`", next_span(input), "==")),
            (")", b'&' | b'|') => error.with_help("conditions are joined by `and` and `or`"),
            (">", b'}') => error.with_help("an inline template ends at its first `}}`; write a last `}` as `@<\"}\">`"),
            _ => error,
        }
    })
}

/// Exactly `text`, with no space before it.
pub(super) fn joined<'a>(text: &'static str, input: Input<'a>) -> Parsed<'a, Span> {
    if input.starts_with(text) {
        let rest = input.take_from(text.len());
        return Ok((rest, between(input, rest)));
    }
    fail(input, || {
        let (error, next) = (expected(&quoted(text), input), super::token::spaced(input));
        if next.starts_with(text) {
            error.with_fix(Fix::safe("remove the space", between(input, next), ""))
        } else if text == "<" {
            error.with_help("a branch stands in angle brackets: `@if(x)<name>` or `@if(x)<{{text}}>`")
        } else {
            error
        }
    })
}

/// Whether the well-formed start of an insertion has opened an inline template.
pub(super) fn opens_inline(mut read: &str) -> bool {
    while let Some(at) = read.find(['"', '\'', ':']) {
        let (mark, rest) = read[at..].split_at(1);
        read = match mark {
            ":" if rest.starts_with("{{") => return true,
            ":" => rest,
            quote => rest.split_once(quote).map_or("", |(_, after)| after),
        };
    }
    false
}

/// The warning for an `opener` at `start` that turns out to be text, because of what stands at `stop`.
pub(super) fn taken_as_text(opener: &str, start: Input<'_>, stop: Input<'_>) -> Diagnostic {
    let (at, first) = (start.location_offset(), &opener[..1]);
    Diagnostic::warning(
        "lust::taken_as_text",
        format!("this {} is malformed, so it is written as text", quoted(opener)),
    )
    .at(Span::new(at, at + opener.len()), "")
    .with_label(next_span(stop), format!("did not expect {}", found(&stop)))
    .with_fix(Fix::guess(
        format!("if text is meant, write `@<\"{first}\">{}`", &opener[1..]),
        next_span(start),
        format!("@<\"{first}\">"),
    ))
}

/// Reads the inline bodies that follow a mistake on its line, so that their `}}` closes nothing else.
pub(super) fn broken(mut input: Input<'_>) -> Parsed<'_, Piece> {
    let mut bodies = Vec::new();
    loop {
        let head = &input[..input.find(['$', '@', '\n', '\r']).unwrap_or(input.len())];
        let follows = |&at: &usize| !head[..at].contains("}}") && (bodies.is_empty() || &head[..at] == ">else<");
        let Some(at) = head.find("{{").filter(follows) else { return Ok((input, Piece::Broken(bodies))) };
        let start = input.take_from(at);
        let (rest, template) = inline(start)?;
        bodies.push(Spanned::new(Body::Inline(template), between(start, rest)));
        input = rest;
        if bodies.len() == 2 {
            return Ok((input, Piece::Broken(bodies)));
        }
    }
}
