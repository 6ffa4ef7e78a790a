//! The limit on nesting, which bounds every recursion over a syntax tree.

use super::input::{Input, Mismatch, Parsed, Production};
use crate::eval::with_stack;
use crate::{Diagnostic, Span};

/// How deep brackets may nest, in every language. It bounds every recursion over a syntax tree.
pub const MAX_DEPTH: usize = 100;

/// Reads `opener`, and then `inner` one nesting level deeper, and returns both outputs. Beyond
/// [`MAX_DEPTH`] levels the whole parse ends, with a `syntax::too_deep` error at the opener.
///
/// Every recursive path in a parser must go through this function or through
/// [`bracketed`](super::bracketed). Then no input can overflow the stack, either in the parser or
/// in code that walks or drops the tree. Prefix operators are the usual case:
/// `nested(symbol("-"), unary)`.
pub fn nested<'a, O, T>(
    mut opener: impl Production<'a, O>,
    mut inner: impl Production<'a, T>,
) -> impl Production<'a, (O, T)> {
    move |input: Input<'a>| {
        let (rest, opened) = opener.parse(input)?;
        let written = input[..input.len() - rest.len()].trim_start();
        let span = Span::new(
            rest.location_offset() - written.len(),
            rest.location_offset(),
        );
        let (rest, node) = deeper(span, rest, |rest| inner.parse(rest))?;
        Ok((rest, (opened, node)))
    }
}

pub(super) fn deeper<'a, T>(
    opener: Span,
    input: Input<'a>,
    inner: impl FnOnce(Input<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, T> {
    let depth = input.extra.depth.get();
    if depth >= MAX_DEPTH {
        input.extra.report(too_deep(opener));
        return Err(nom::Err::Failure(Mismatch::final_at(opener.start)));
    }
    input.extra.depth.set(depth + 1);
    let result = with_stack(|| inner(input));
    input.extra.depth.set(depth);
    result
}

pub(crate) fn too_deep(opener: Span) -> Diagnostic {
    Diagnostic::error(
        "syntax::too_deep",
        format!("this nests more than {MAX_DEPTH} levels deep"),
    )
    .at(opener, "one level too many")
    .with_help("move the inner part out, or flatten it")
}
