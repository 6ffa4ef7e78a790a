//! The input and result types of a production, and helpers for spans.

use nom::error::{ContextError, ErrorKind, FromExternalError, ParseError};
use nom::{Input as _, Parser};

use super::state::State;
use crate::{Span, Spanned};

/// The text that is still to be read, with its offset and the state of the parse.
pub type Input<'a> = nom_locate::LocatedSpan<&'a str, &'a State>;

/// The result of a production: the remaining input and a `T`, or a [`Mismatch`].
pub type Parsed<'a, T> = nom::IResult<Input<'a>, T, Mismatch>;

/// A production that skips what may come between tokens, such as white space and comments. It must
/// always succeed, even if it consumes nothing.
pub type Layout = for<'a> fn(Input<'a>) -> Parsed<'a, ()>;

/// Any nom parser over [`Input`] that gives a `T`.
pub trait Production<'a, T>: Parser<Input<'a>, Output = T, Error = Mismatch> {}

impl<'a, T, P: Parser<Input<'a>, Output = T, Error = Mismatch>> Production<'a, T> for P {}

/// The nom error type of a production. It records only where the production stopped; diagnostics go
/// to the [`State`], through [`report`](super::report()) and the combinators that call it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The furthest offset that any alternative reached.
    offset: usize,
    /// The layout that was skipped before the production was tried. Messages point past it.
    layout: Span,
    /// Whether a limit, such as that on nesting, was exceeded. No recovery is allowed then, and the
    /// whole parse ends.
    is_final: bool,
}

impl Mismatch {
    pub(super) fn at(offset: usize) -> Self {
        Self {
            offset,
            layout: Span::at(offset),
            is_final: false,
        }
    }

    pub(crate) fn final_at(offset: usize) -> Self {
        Self {
            is_final: true,
            ..Self::at(offset)
        }
    }

    /// The furthest byte offset that any alternative reached.
    pub fn offset(self) -> usize {
        self.offset
    }

    pub(super) fn is_final(self) -> bool {
        self.is_final
    }

    /// Advances `input` to the offset at which the production stopped.
    pub fn rest(self, input: Input<'_>) -> Input<'_> {
        skip_to(input, self.offset)
    }

    /// Advances `input` past the layout that the production skipped before its first token.
    pub(super) fn after_layout(self, input: Input<'_>) -> Input<'_> {
        if self.layout.start == input.location_offset() {
            return skip_to(input, self.layout.end);
        }
        // No layout was recorded at the start of `input`, as happens when the production failed
        // after its first token. Skipping white space is the best approximation.
        let blank = input.len() - input.trim_start().len();
        skip_to(input, self.offset.min(input.location_offset() + blank))
    }
}

fn skip_to(input: Input<'_>, offset: usize) -> Input<'_> {
    input.take_from(input.floor_char_boundary(offset.saturating_sub(input.location_offset())))
}

impl ParseError<Input<'_>> for Mismatch {
    fn from_error_kind(input: Input<'_>, _: ErrorKind) -> Self {
        Self::at(input.location_offset())
    }

    fn append(_: Input<'_>, _: ErrorKind, other: Self) -> Self {
        other
    }

    fn or(self, other: Self) -> Self {
        let earliest = |layout: &Span| (layout.start, std::cmp::Reverse(layout.end));
        Self {
            offset: self.offset.max(other.offset),
            layout: std::cmp::min_by_key(self.layout, other.layout, earliest),
            is_final: self.is_final || other.is_final,
        }
    }
}

/// With nom's `map_res`, a failed conversion means that the production does not apply.
impl<E> FromExternalError<Input<'_>, E> for Mismatch {
    fn from_external_error(input: Input<'_>, _: ErrorKind, _: E) -> Self {
        Self::at(input.location_offset())
    }
}

impl ContextError<Input<'_>> for Mismatch {}

/// Returns a recoverable [`nom::Err::Error`] at `input`, to say that a production does not match
/// there. Nothing is reported.
pub fn mismatch<T>(input: Input<'_>) -> Parsed<'_, T> {
    Err(nom::Err::Error(Mismatch::at(input.location_offset())))
}

/// The span of the text that was consumed between `start` and the later input `end`.
pub fn between(start: Input<'_>, end: Input<'_>) -> Span {
    Span::new(start.location_offset(), end.location_offset())
}

/// The span of the next character. At the end of a line or of the text, it is empty.
pub fn next_span(input: Input<'_>) -> Span {
    let next = input.chars().next().filter(|c| !matches!(c, '\n' | '\r'));
    let start = input.location_offset();
    Span::new(start, start + next.map_or(0, char::len_utf8))
}

/// Runs `inner`, and pairs its output with the span of the text that it consumed.
///
/// To keep layout out of the span, skip that first: `spaced(layout, spanned(inner))`.
pub fn spanned<'a, T>(mut inner: impl Production<'a, T>) -> impl Production<'a, Spanned<T>> {
    move |input: Input<'a>| {
        let (rest, node) = inner.parse(input)?;
        Ok((rest, Spanned::new(node, between(input, rest))))
    }
}

/// Skips `layout`, and then runs `inner`.
///
/// It differs from nom's `preceded` only when `inner` is missing: the message then points at what
/// follows the layout, and not at a space or a comment.
pub fn spaced<'a, T>(layout: Layout, mut inner: impl Production<'a, T>) -> impl Production<'a, T> {
    move |input: Input<'a>| {
        let (start, ()) = layout(input)?;
        inner.parse(start).map_err(|stop| {
            stop.map(|mismatch| Mismatch {
                layout: between(input, start),
                ..mismatch
            })
        })
    }
}
