//! Quotes that are text, as in `"Heroes` and `Single 12"`, and that would join rows if they paired up.
//!
//! Most programs that write TSV quote nothing, so there such quotes are read as text. In CSV they
//! cannot be told from a field of several lines.

use super::row::{self, Dialect, Field, Scanned};
use crate::Span;

/// How many lines `text` has that are not empty, if each has `width` fields when its quotes are
/// plain text.
pub(super) fn count_whole_rows(text: &str, separator: u8, width: usize) -> Option<usize> {
    let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty());
    let is_whole =
        |line: &str| memchr::memchr_iter(separator, line.as_bytes()).count() + 1 == width;
    lines.map(|line| is_whole(line).then_some(1)).sum()
}

/// Splits `line` at every separator. A field loses its quotes only if they pair up within it.
pub(super) fn split(line: &str, dialect: Dialect, fields: &mut Vec<Field>) {
    row::scan(line, Dialect::new(dialect.separator, false), true, fields);
    let mut alone = Vec::new();
    for field in fields {
        let start = field.span.start;
        if let Scanned::Row(_) = row::scan(&line[field.span.range()], dialect, true, &mut alone)
            && let [Field { span, quoting }] = alone[..]
        {
            let span = Span::new(start + span.start, start + span.end);
            *field = Field { span, quoting };
        }
    }
}
