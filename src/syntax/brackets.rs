//! Something between an opener and a closer.

use nom::{Input as _, OutputMode, PResult, Parser};

use super::input::{Input, Layout, Mismatch, Parsed, Production};
use super::nesting::deeper;
use super::report::{Advice, expected, report_skipped, unclosed};
use super::tokens::{Token, word_at};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span};

/// How far ahead to search for a closer after unexpected text. The bounds keep recovery linear.
const MAX_SOUGHT_BYTES: usize = 500;
const MAX_BYTES_OVER_LINES: usize = 2000;
const MAX_SKIPPED_DEPTH: usize = 10;

/// Reads `open inner close`, and returns the output of `inner`. The brackets count as one level of
/// nesting, as with [`nested`](super::nested).
///
/// If the closer does not follow `inner`, an error is reported and parsing continues: after the
/// closer if it comes soon, and otherwise as if it had been there. A bracket in the closer's
/// [layout](Token::after), as in a comment, does not count. To fail instead, use [`Bracketed::or_give_up`].
pub fn bracketed<'a, T, P: Production<'a, T>>(
    open: impl Into<Token>,
    inner: P,
    close: impl Into<Token>,
) -> Bracketed<P> {
    Bracketed {
        brackets: Brackets::new(open.into(), close.into()),
        inner,
    }
}

/// Reads `open inner close` for a string, or another token whose content cannot nest, and returns
/// the output of `inner`.
///
/// `inner` should stop at the closer and at the end of the line. A missing closer is reported, and
/// parsing continues as if it had been there.
pub fn in_quotes<'a, T, P: Production<'a, T>>(
    open: impl Into<Token>,
    inner: P,
    close: impl Into<Token>,
) -> Bracketed<P> {
    let brackets = Brackets {
        nests: false,
        ..Brackets::new(open.into(), close.into())
    };
    Bracketed { brackets, inner }
}

/// The production that [`bracketed`] and [`in_quotes`] make.
#[derive(Clone, Copy, Debug)]
pub struct Bracketed<P> {
    brackets: Brackets,
    inner: P,
}

impl<P> Bracketed<P> {
    /// Makes a missing closer a failure, as with [`required`](super::required). By default it is
    /// reported and parsing continues.
    ///
    /// `what` describes everything that could come in the closer's place, for the message "expected
    /// {what}". An example is ``"an operator or `)`"``.
    #[must_use]
    pub fn or_give_up(mut self, what: &'static str) -> Self {
        self.brackets.on_mistake = OnMistake::GiveUp(what);
        self
    }

    /// Lets `advice` add help or a fix to the error that is reported when other text is found in
    /// place of the closer. It is not called for the error "this `(` is never closed".
    #[must_use]
    pub fn with_advice(mut self, advice: Advice) -> Self {
        self.brackets.advice = Some(advice);
        self
    }

    fn read<'a, T>(&mut self, input: Input<'a>) -> Parsed<'a, T>
    where
        P: Production<'a, T>,
    {
        self.brackets
            .around(input, |inside| self.inner.parse(inside))
    }
}

impl<'a, T, P: Parser<Input<'a>, Output = T, Error = Mismatch>> Parser<Input<'a>> for Bracketed<P> {
    type Output = T;
    type Error = Mismatch;

    fn process<M: OutputMode>(
        &mut self,
        input: Input<'a>,
    ) -> PResult<M, Input<'a>, Self::Output, Mismatch> {
        (|input| self.read(input)).process::<M>(input)
    }
}

/// A pair of brackets, and what to do when the closer is missing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Brackets {
    pub open: Token,
    pub close: Token,
    pub on_mistake: OnMistake,
    nests: bool,
    advice: Option<Advice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OnMistake {
    GoOn,
    /// Fail, with this description of what was expected.
    GiveUp(&'static str),
}

impl Brackets {
    pub fn new(open: Token, close: Token) -> Self {
        Self {
            open,
            close,
            on_mistake: OnMistake::GoOn,
            nests: true,
            advice: None,
        }
    }

    pub fn around<'a, T>(
        &self,
        input: Input<'a>,
        inner: impl FnOnce(Input<'a>) -> Parsed<'a, T>,
    ) -> Parsed<'a, T> {
        let (inside, opener) = self.open.read(input)?;
        let closers = &input.extra.innermost_closers;
        let outer = closers.get();
        let read = if self.nests {
            let alike = if outer.0 == self.close.text {
                outer.1
            } else {
                0
            };
            closers.set((self.close.text, alike + 1));
            deeper(opener, inside, inner)
        } else {
            inner(inside)
        };
        closers.set(outer);
        let (end, node) = read?;
        let rest = match self.close.read(end) {
            Ok((rest, _)) => rest,
            Err(nom::Err::Error(_)) => {
                self.without_closer(opener, &inside[..inside.len() - end.len()], end)?
                    .0
            }
            Err(failure) => return Err(failure),
        };
        Ok((rest, node))
    }

    #[cold]
    fn without_closer<'a>(&self, opener: Span, read: &str, end: Input<'a>) -> Parsed<'a, ()> {
        let next = self.close.skip_layout(end);
        let never_closed = || {
            let (close, at) = (self.close.text, end.location_offset());
            let mut error = unclosed(opener, self.open.text, close, at);
            // If the text already ends in the first `}` of `}}`, the fix adds only the second.
            if let Some((written, lacking)) = close
                .split_at_checked(1)
                .filter(|(written, lacking)| !lacking.is_empty() && read.ends_with(written))
            {
                error.clear_fixes();
                let message = format!("make {} of the last {}", quoted(close), quoted(written));
                return error.with_fix(Fix::guess(message, Span::at(at), lacking));
            }
            error
        };
        let misplaced = |what: &str| -> Diagnostic {
            let error = expected(what, next).with_label(opener, "opened here");
            self.advice
                .into_iter()
                .fold(error, |error, advice| advice(error, next))
        };
        if let OnMistake::GiveUp(what) = self.on_mistake {
            report_skipped(end, next, || {
                if next.is_empty() {
                    never_closed()
                } else {
                    misplaced(what)
                }
            });
            return Err(nom::Err::Failure(Mismatch::at(next.location_offset())));
        }
        let closer = self.seek(end, None).filter(|_| self.nests);
        let rest = closer.map_or(end, |closer| closer.take_from(self.close.text.len()));
        report_skipped(end, rest, || match closer {
            Some(_) => misplaced(&quoted(self.close.text)),
            None => never_closed(),
        });
        Ok((rest, ()))
    }

    /// Finds the next closer or `separator` of these brackets, skipping nested brackets, quotes and comments. One
    /// on a later line counts only if the brackets are closed, and so is each around them that has the same closer.
    pub fn seek<'a>(&self, input: Input<'a>, separator: Option<Token>) -> Option<Input<'a>> {
        let first = self.stops(input, separator).next()?;
        let skipped = &input[..input.len() - first.len()];
        if !skipped.contains(['\n', '\r']) {
            return (skipped.len() < MAX_SOUGHT_BYTES).then_some(first);
        }
        let (innermost, count) = input.extra.innermost_closers.get();
        let alike = if innermost == self.close.text {
            count
        } else {
            0
        };
        // A list seeks from within its brackets, so they are among the open ones.
        let needed = alike + usize::from(separator.is_none());
        self.stops(input, None)
            .nth(needed.saturating_sub(1))
            .map(|_| first)
    }

    /// The places of the closers and separators that belong to no bracket which opens after `input`.
    fn stops<'a>(
        &self,
        input: Input<'a>,
        separator: Option<Token>,
    ) -> impl Iterator<Item = Input<'a>> {
        let close = self.close;
        let layout = close.layout.or(input.extra.list_layout.get());
        let mut rest = input;
        let mut depth = 0_usize;
        std::iter::from_fn(move || {
            while input.len() - rest.len() < MAX_BYTES_OVER_LINES && depth < MAX_SKIPPED_DEPTH {
                let here = past_layout(rest, layout);
                let first = here.chars().next()?;
                let stop = [Some(close), separator]
                    .into_iter()
                    .flatten()
                    .find(|token| token.stripped(&here).is_some());
                if let Some(stop) = stop.filter(|_| depth == 0) {
                    rest = here.take_from(stop.text.len());
                    return Some(here);
                }
                let mut length = first.len_utf8().max(word_at(&here).len());
                match first {
                    // Where the closer is not sought past line breaks, it cannot stand on a later line.
                    '\n' | '\r' => return None,
                    '"' | '\'' => {
                        length += here[1..here.floor_char_boundary(MAX_SOUGHT_BYTES)]
                            .find([first, '\n', '\r'])
                            .filter(|&end| here[1 + end..].starts_with(first))?
                            + 1
                    }
                    '(' | '[' | '{' => depth += 1,
                    // The closer of an outer bracket ends the search: ours cannot come after it.
                    ')' | ']' | '}' => depth = depth.checked_sub(1)?,
                    _ => {}
                }
                rest = here.take_from(length);
            }
            None
        })
    }
}

/// The input after any white space and comments. This only looks ahead, so a mistake in a comment is not reported.
pub(super) fn past_layout(input: Input<'_>, layout: Option<Layout>) -> Input<'_> {
    let checkpoint = input.extra.checkpoint();
    let skipped = layout.and_then(|layout| layout(input).ok());
    input.extra.rewind(checkpoint);
    skipped.map_or(input, |(rest, ())| rest)
}
