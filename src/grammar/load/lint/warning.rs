//! The warning that most lints give.

use crate::{Diagnostic, Span};

pub(super) const LIKELY_SLIP: &str = "grammar::likely_slip";

pub(super) fn slip(message: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(LIKELY_SLIP, message).at(span, label)
}
