//! Reporting what is wrong.

use super::input::{Input, Mismatch, Parsed, next_span};
use super::tokens::word_at;
use crate::text::nearest::nearest;
use crate::text::wording::{found, quoted};
use crate::{Diagnostic, Fix, Span};

/// Adds help or a fix to the error for a missing part. It is given the text that stands there instead.
pub type Advice = for<'a> fn(Diagnostic, Input<'a>) -> Diagnostic;

/// Reports an error or a warning. Reading goes on as if nothing had happened.
///
/// If an alternative that reports may still be given up for another, wrap it in [`attempt`](super::attempt).
pub fn report(input: Input<'_>, diagnostic: Diagnostic) {
    input.extra.report(diagnostic);
}

/// Reports an error in the text from `start` up to `rest`, which you have skipped or read as what it
/// likely means. An error that follows directly is taken for its echo, and is dropped.
pub fn report_skipped(start: Input<'_>, rest: Input<'_>, error: impl FnOnce() -> Diagnostic) {
    start
        .extra
        .recover(start.location_offset(), after_blanks(rest), error);
}

/// Notes that all up to `rest` belongs to the latest error.
pub(super) fn resume(rest: Input<'_>) {
    rest.extra.resume_at(after_blanks(rest));
}

fn after_blanks(input: Input<'_>) -> usize {
    input.location_offset() + input.len() - input.trim_start_matches([' ', '\t']).len()
}

/// Reports an error at `input`, and gives up there: the nearest list or [`recover`](super::recover) resumes.
pub fn give_up<T>(input: Input<'_>, error: impl FnOnce() -> Diagnostic) -> Parsed<'_, T> {
    report_skipped(input, input, error);
    Err(nom::Err::Failure(Mismatch::at(input.location_offset())))
}

/// Whether text that fits no production here belongs to another parser, which runs this one through
/// [`embed`](super::embed). A production that reads mistakes in order to explain them should then leave it alone.
pub fn is_embedded(input: Input<'_>) -> bool {
    input.extra.leaves_rest()
}

/// The error "expected {what}, found …", at the word or the character that `input` starts with.
pub fn expected(what: &str, input: Input<'_>) -> Diagnostic {
    expected_at(what, input, found_span(input))
}

/// The span of what a message quotes as found.
fn found_span(input: Input<'_>) -> Span {
    let start = input.location_offset();
    next_span(input).to(Span::new(start, start + word_at(&input).len()))
}

pub(super) fn expected_at(what: &str, instead: Input<'_>, place: Span) -> Diagnostic {
    Diagnostic::error(
        "syntax::expected",
        format!("expected {what}, found {}", found(&instead)),
    )
    .at(place, format!("expected {what}"))
}

/// [`expected`], for a part that is missing between `end`, where the last token ended, and `next`.
/// If a line ends between the two, the part belongs at the end of that line.
pub(super) fn missing(what: &str, end: Input<'_>, next: Input<'_>) -> Diagnostic {
    if end[..end.len() - next.len()].contains(['\n', '\r']) {
        expected_at(what, next, Span::at(end.location_offset()))
    } else {
        expected(what, next)
    }
}

pub(super) fn unexpected(input: Input<'_>) -> Diagnostic {
    Diagnostic::error(
        "syntax::unexpected",
        format!("did not expect {} here", found(&input)),
    )
    .at(found_span(input), "")
}

/// The error "this `(` is never closed", with a fix that puts `close` at the offset `at`.
pub fn unclosed(opener: Span, open: &str, close: &str, at: usize) -> Diagnostic {
    Diagnostic::error(
        "syntax::unclosed",
        format!("this {} is never closed", quoted(open)),
    )
    .at(opener, "opened here")
    .with_label(Span::at(at), format!("expected {}", quoted(close)))
    .with_fix(Fix::guess(
        format!("close it with {}", quoted(close)),
        Span::at(at),
        close,
    ))
}

/// The fix "did you mean …?" for the word `typed` at `span`, if one of `candidates` is near enough.
///
/// ```
/// use parsling::{Diagnostic, Span, syntax::did_you_mean};
///
/// let span = Span::new(0, 5);
/// let error = Diagnostic::error("shop::unknown_name", "unknown name `totla`")
///     .at(span, "not defined")
///     .with_fixes(did_you_mean("totla", span, ["price", "total"]));
/// assert_eq!(error.help(), Some("did you mean `total`?"));
/// ```
pub fn did_you_mean<'a>(
    typed: &str,
    span: Span,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<Fix> {
    let others = candidates
        .into_iter()
        .filter(|&candidate| candidate != typed);
    nearest(typed, others).map(|near| Fix::did_you_mean(span, near))
}
