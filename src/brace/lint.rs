//! Warnings for calls that are valid but probably mistakes.

use super::ast::{Part, Sequence};
use crate::Diagnostic;

/// Warns of an `if` test that is written like a comparison. That is plain text here, so it always
/// holds.
pub(super) fn constant_test(test: &Sequence) -> Option<Diagnostic> {
    let comparison = test
        .parts
        .iter()
        .find(|part| matches!(&part.node, Part::Text(text) if text.contains(['=', '<', '>'])))?;
    let warning = Diagnostic::warning("brace::constant_test", "this test always holds")
        .at(comparison.span, "plain text, so the test is never blank")
        .with_help("brace calls have no comparisons; LTTL does");
    Some(warning)
}
