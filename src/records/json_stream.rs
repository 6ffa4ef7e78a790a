//! What stands between the JSON records of a stream, and the error for a broken one.

use super::stream::Stream;
use crate::{Diagnostic, Span};

/// It stands before each record of an RFC 7464 sequence.
pub(super) const RECORD_SEPARATOR: char = '\x1E';
pub(super) const BETWEEN_VALUES: [char; 6] = [' ', '\t', '\n', '\r', ',', RECORD_SEPARATOR];

pub(super) fn broken(stream: &mut Stream, start: usize, at: usize, cause: &str) -> Diagnostic {
    let excerpt = stream.excerpt(start, at);
    let error = Diagnostic::error("records::invalid_json", format!("invalid JSON: {cause}"))
        .at(Span::new(at - start, at - start + 1), "here")
        .with_help("the record is skipped, and reading resumes on a later line");
    let is_on_later_line = excerpt.position(at - start).line > excerpt.position(0).line;
    if is_on_later_line {
        error.with_label(Span::new(0, 1), "in this record")
    } else {
        error
    }
    .in_source(&excerpt)
}
