//! Quotes that are text, as in `"Heroes` and `Single 12"`, and that would join rows if they paired up.
//!
//! Most programs that write TSV quote nothing, so there such quotes are read as text. In CSV they
//! cannot be told from a field of several lines.

use super::row::{self, Dialect, Field, Scanned};
use crate::Span;

/// How the rows of a TSV table are to be read.
#[derive(Clone, Copy)]
pub(super) struct Tsv {
    pub dialect: Dialect,
    pub width: usize,
    pub max_record: usize,
}

impl Tsv {
    /// Reads the first line of `rest` as a row with stray quotes, if every line that they would join
    /// has the header's number of fields.
    #[inline]
    pub fn reconsider(
        self,
        scanned: Scanned,
        rest: &str,
        is_whole: bool,
        fields: &mut Vec<Field>,
    ) -> Scanned {
        let line_end =
            |from: usize| Some(from + memchr::memchr2(b'\n', b'\r', &rest.as_bytes()[from..])?);
        let joined = match scanned {
            Scanned::Row(_) if !fields.iter().any(|field| field.is_quoted()) => None,
            Scanned::Row(length) => {
                let has_break = line_end(0).is_some_and(|end| end < length);
                (has_break || fields.len() < self.width).then_some(length)
            }
            Scanned::Unclosed { reached, .. } => match line_end(reached) {
                None if is_whole => Some(rest.len()),
                None if rest.len() <= self.max_record => {
                    return Scanned::Incomplete { quote: None };
                }
                end => end,
            },
            // No closer has come within the limit, so the lines so far must decide.
            Scanned::Incomplete { .. } if rest.len() > self.max_record => rest.rfind(['\n', '\r']),
            Scanned::Incomplete { .. } => None,
        };
        let separator = self.dialect.separator;
        let count = |end| count_whole_rows(&rest[..end], separator, self.width);
        if joined.and_then(count).is_none() {
            return scanned;
        }
        let length = line_end(0).unwrap_or(rest.len());
        split(&rest[..length], self.dialect, fields);
        Scanned::Row(length)
    }
}

/// How many lines `text` has that are not empty, if each has `width` fields when its quotes are
/// plain text.
pub(super) fn count_whole_rows(text: &str, separator: u8, width: usize) -> Option<usize> {
    let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty());
    let is_whole =
        |line: &str| memchr::memchr_iter(separator, line.as_bytes()).count() + 1 == width;
    lines.map(|line| is_whole(line).then_some(1)).sum()
}

/// Splits `line` at every separator. A field loses its quotes only if they pair up within it.
fn split(line: &str, dialect: Dialect, fields: &mut Vec<Field>) {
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
