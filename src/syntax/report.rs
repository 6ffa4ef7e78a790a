//! Reporting what is wrong.

use super::input::{Input, Mismatch, Parsed, next_span};
use super::tokens::word_at;
use crate::text::nearest::nearest;
use crate::text::wording::{found, quoted};
use crate::{Diagnostic, Fix, Span};

/// A callback that adds help or a fix to an "expected …" error. It receives the error and the input
/// at the text that was found instead, and returns the error to report.
pub type Advice = for<'a> fn(Diagnostic, Input<'a>) -> Diagnostic;

/// Records an error or a warning, without affecting how parsing continues.
///
/// nom's backtracking does not undo this. If an alternative can still fail after it has reported
/// something, wrap it in [`attempt`](super::attempt).
pub fn report(input: Input<'_>, diagnostic: Diagnostic) {
    input.extra.report(diagnostic);
}

/// Reports an error for the text from `start` to `rest`, which the caller has recovered from,
/// either by skipping it or by reading it as what was probably meant.
///
/// Unlike [`report`], this suppresses follow-on errors. `error` is not called if nothing was
/// consumed between the previous error and `start`, and a later error directly at `rest` is dropped
/// in turn.
pub fn report_skipped(start: Input<'_>, rest: Input<'_>, error: impl FnOnce() -> Diagnostic) {
    start
        .extra
        .recover(start.location_offset(), after_blanks(rest), error);
}

/// Marks the text up to `rest` as part of the latest error, so that a follow-on error there is
/// dropped.
pub(super) fn resume(rest: Input<'_>) {
    rest.extra.resume_at(after_blanks(rest));
}

fn after_blanks(input: Input<'_>) -> usize {
    input.location_offset() + input.len() - input.trim_start_matches([' ', '\t']).len()
}

/// Reports an error at `input` and returns [`nom::Err::Failure`], so that parsing resumes in the
/// nearest list or [`recover`](super::recover). As with [`report_skipped`], a follow-on error is
/// dropped.
pub fn give_up<T>(input: Input<'_>, error: impl FnOnce() -> Diagnostic) -> Parsed<'_, T> {
    report_skipped(input, input, error);
    Err(nom::Err::Failure(Mismatch::at(input.location_offset())))
}

/// Whether the production is running under [`embed`](super::embed), outside any brackets or other
/// nesting.
///
/// Text that fits no production may then belong to the outer parser. An error production, which
/// consumes invalid text in order to explain it, should not match in that case.
pub fn leaves_rest_to_host(input: Input<'_>) -> bool {
    input.extra.leaves_rest()
}

/// Builds the error "expected {what}, found …", located at the word or character that `input`
/// starts with. Its code is `syntax::expected`. The caller still has to report it.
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

/// Like [`expected`], for a part that is missing between `end`, where the last token ended, and
/// `next`. If there is a line break between the two, the error points at `end`: a missing `;` is
/// shown after its statement, and not on the next line.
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

/// Builds the error "this `(` is never closed" for the text `open` at `opener`, with a fix that
/// inserts `close` at the offset `at`. Its code is `syntax::unclosed`. The caller still has to
/// report it.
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

/// Builds the fix "did you mean …?", which replaces the word `typed` at `span` with the most
/// similar of `candidates`. Returns `None` if none is similar enough.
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
