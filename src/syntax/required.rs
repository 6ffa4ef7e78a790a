//! Required parts, and recovery when they are missing.

use nom::{Input as _, OutputMode, PResult, Parser, branch::alt};

use super::input::{Input, Mismatch, Parsed, Production, between, mismatch};
use super::report::{Advice, did_you_mean, expected, missing, report_skipped, resume, unexpected};
use super::tokens::{Token, is_word_part, word_at};
use crate::text::wording::quoted;
use crate::{Fix, Span};

/// Requires `inner` to match next. If it does not, "expected {what}" is reported and the production
/// gives up, so that parsing resumes in the nearest list or [`recover`]. To continue with a
/// placeholder instead, use [`Required::or_missing`].
///
/// Use it once the text can no longer be anything else, such as after a keyword or an operator.
pub fn required<'a, T, P: Production<'a, T>>(what: &'static str, inner: P) -> Required<P> {
    Required {
        wanted: Wanted::Described(what),
        inner,
        advice: None,
    }
}

/// The production that [`required`] and [`Token::required`] make.
#[derive(Clone, Copy, Debug)]
pub struct Required<P> {
    wanted: Wanted,
    inner: P,
    advice: Option<Advice>,
}

#[derive(Clone, Copy, Debug)]
enum Wanted {
    Described(&'static str),
    /// The exact text of a token, which a fix can insert.
    Spelt(&'static str),
}

impl Token {
    /// Requires this token next, as [`required`] does. The error has a fix that inserts the token.
    pub fn required(self) -> Required<Self> {
        Required {
            wanted: Wanted::Spelt(self.text),
            inner: self,
            advice: None,
        }
    }

    /// Requires this token next, but does not give up without it. A missing token is reported with
    /// a fix that inserts it, and the result is an empty span where it belongs.
    ///
    /// Use it for punctuation that only confirms what is known, such as the `;` after a statement.
    ///
    /// If the token is a word, a likely misspelling of it, such as `thn` for `then`, is reported
    /// and consumed in its place.
    pub fn or_missing<'a>(self) -> impl Production<'a, Span> {
        let misspelt = move |input| self.misspelt(input);
        alt((self, misspelt, self.required().or_missing(|span| span)))
    }

    fn misspelt(self, input: Input<'_>) -> Parsed<'_, Span> {
        let next = self.skip_layout(input);
        let word = word_at(&next);
        let rest = next.take_from(word.len());
        let span = between(next, rest);
        // A shorter word is more likely a name that follows the missing keyword.
        let may_be_slip = word.len() >= 3 && self.text.starts_with(is_word_part);
        let Some(fix) = did_you_mean(word, span, [self.text]).filter(|_| may_be_slip) else {
            return mismatch(input);
        };
        report_skipped(input, rest, || {
            expected(&quoted(self.text), next).with_fix(fix)
        });
        Ok((rest, span))
    }
}

impl<P> Required<P> {
    /// Lets `advice` add help or a fix to the error. Fixes from `advice` are listed before the one
    /// that inserts a missing token.
    #[must_use]
    pub fn with_advice(self, advice: Advice) -> Self {
        Self {
            advice: Some(advice),
            ..self
        }
    }

    /// Continues after a missing part instead of giving up. The error is still reported, and the
    /// output is `placeholder(span)`, where `span` is the empty span at which the part belongs.
    ///
    /// If the part starts to match and then gives up, that failure is passed on.
    pub fn or_missing<'a, T>(mut self, placeholder: impl Fn(Span) -> T) -> impl Production<'a, T>
    where
        P: Production<'a, T>,
    {
        move |input: Input<'a>| match self.inner.parse(input) {
            Err(nom::Err::Error(mismatch)) => {
                self.report(input, mismatch.after_layout(input));
                Ok((input, placeholder(Span::at(input.location_offset()))))
            }
            result => result,
        }
    }

    fn read<'a, T>(&mut self, input: Input<'a>) -> Parsed<'a, T>
    where
        P: Production<'a, T>,
    {
        match self.inner.parse(input) {
            Err(nom::Err::Error(mismatch)) => {
                let next = mismatch.after_layout(input);
                self.report(input, next);
                Err(nom::Err::Failure(Mismatch::at(next.location_offset())))
            }
            result => result,
        }
    }

    /// Reports the missing part. The last token ended at `end`, and `next` is the text found
    /// instead.
    fn report(&self, end: Input<'_>, next: Input<'_>) {
        let advised = |what: &str| {
            let error = missing(what, end, next);
            self.advice
                .into_iter()
                .fold(error, |error, advice| advice(error, next))
        };
        report_skipped(end, next, || match self.wanted {
            Wanted::Described(what) => advised(what),
            Wanted::Spelt(text) => advised(&quoted(text)).with_fix(insertion(text, end)),
        });
    }
}

impl<'a, T, P: Parser<Input<'a>, Output = T, Error = Mismatch>> Parser<Input<'a>> for Required<P> {
    type Output = T;
    type Error = Mismatch;

    fn process<M: OutputMode>(
        &mut self,
        input: Input<'a>,
    ) -> PResult<M, Input<'a>, Self::Output, Mismatch> {
        (|input| self.read(input)).process::<M>(input)
    }
}

/// The fix that writes `text` at `end`. A word gets a space before it, or it would join the last token.
pub(super) fn insertion(text: &str, end: Input<'_>) -> Fix {
    let space = if text.starts_with(is_word_part) {
        " "
    } else {
        ""
    };
    Fix::guess(
        format!("write {}", quoted(text)),
        Span::at(end.location_offset()),
        format!("{space}{text}"),
    )
}

/// Runs `inner`. If that gives up after an error, runs `fallback` from the place where it stopped.
///
/// `fallback` should skip the rest of the broken construct and return a placeholder node. If
/// `fallback` does not match, the failure propagates to the next list or `recover`. If `inner`
/// simply does not match, `fallback` is not run.
pub fn recover<'a, T>(
    mut inner: impl Production<'a, T>,
    mut fallback: impl Production<'a, T>,
) -> impl Production<'a, T> {
    move |input: Input<'a>| match inner.parse(input) {
        Err(nom::Err::Failure(stop)) if !stop.is_final() => {
            let place = resumable(stop, input);
            match fallback.parse(place) {
                Ok((rest, node)) => {
                    resume(rest);
                    Ok((rest, node))
                }
                Err(nom::Err::Error(_)) => Err(nom::Err::Failure(stop)),
                failure => failure,
            }
        }
        result => result,
    }
}

/// The place where a production that started at `input` gave up.
///
/// This module's combinators report an error before they give up, so the one reported here is
/// dropped as a follow-on error. It is there for nom's `cut`, which fails without reporting
/// anything.
pub(super) fn resumable(stop: Mismatch, input: Input<'_>) -> Input<'_> {
    let place = stop.rest(input);
    report_skipped(place, place, || unexpected(place));
    place
}
