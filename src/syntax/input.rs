//! What a production reads and gives, and the spans of what it has read.

use nom::error::{ContextError, ErrorKind, FromExternalError, ParseError};
use nom::{Input as _, Parser};

use super::state::State;
use crate::{Span, Spanned};

/// The text that is still to be read, with its offset and the state of the parse.
pub type Input<'a> = nom_locate::LocatedSpan<&'a str, &'a State>;

/// The result of a production.
pub type Parsed<'a, T> = nom::IResult<Input<'a>, T, Mismatch>;

/// A production for what may stand between tokens, such as white space and comments.
/// It always succeeds, if only by reading nothing.
pub type Layout = for<'a> fn(Input<'a>) -> Parsed<'a, ()>;

/// Any nom parser over [`Input`] that gives a `T`.
pub trait Production<'a, T>: Parser<Input<'a>, Output = T, Error = Mismatch> {}

impl<'a, T, P: Parser<Input<'a>, Output = T, Error = Mismatch>> Production<'a, T> for P {}

/// Where a production stopped. What is wrong there, if anything, is reported to the [`State`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The furthest offset that any alternative reached.
    offset: usize,
    /// The layout that was skipped before the production was tried. Messages point past it.
    layout: Span,
    /// Whether a limit was passed. Then nothing may resume, and the whole parse ends.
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

    /// The furthest offset that any alternative reached.
    pub fn offset(self) -> usize {
        self.offset
    }

    pub(super) fn is_final(self) -> bool {
        self.is_final
    }

    /// The rest of `input` from where the production stopped.
    pub fn rest(self, input: Input<'_>) -> Input<'_> {
        skip_to(input, self.offset)
    }

    /// The rest of `input` without the layout that the production skipped before it stopped.
    pub(super) fn after_layout(self, input: Input<'_>) -> Input<'_> {
        if self.layout.start == input.location_offset() {
            return skip_to(input, self.layout.end);
        }
        // It got further than its first token, and so the extent of the layout is no longer known.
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

/// Says that a production does not apply at `input`.
pub fn mismatch<T>(input: Input<'_>) -> Parsed<'_, T> {
    Err(nom::Err::Error(Mismatch::at(input.location_offset())))
}

/// The span from one place in the input up to a later one.
pub fn between(start: Input<'_>, end: Input<'_>) -> Span {
    Span::new(start.location_offset(), end.location_offset())
}

/// The span of the next character. At the end of a line or of the text, it is empty.
pub fn next_span(input: Input<'_>) -> Span {
    let next = input.chars().next().filter(|c| !matches!(c, '\n' | '\r'));
    let start = input.location_offset();
    Span::new(start, start + next.map_or(0, char::len_utf8))
}

/// What `inner` gives, with the span of all that it read.
///
/// To keep layout out of the span, skip that first: `spaced(layout, spanned(inner))`.
pub fn spanned<'a, T>(mut inner: impl Production<'a, T>) -> impl Production<'a, Spanned<T>> {
    move |input: Input<'a>| {
        let (rest, node) = inner.parse(input)?;
        Ok((rest, Spanned::new(node, between(input, rest))))
    }
}

/// `inner`, after any layout.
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
