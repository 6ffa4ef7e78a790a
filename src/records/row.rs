//! One row of a table.
//!
//! The `csv` crate never refuses a row: an unclosed quote swallows the rows after it in silence.
//! We must name that quote and resume at the next line, so rows are split here.

use std::borrow::Cow;

use super::quotes::{Quoting, RowText};
use crate::Span;

#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub separator: u8,
    pub quotes: bool,
    /// Whether `\"` may stand for a quote within a quoted field.
    pub backslashes: bool,
}

impl Dialect {
    pub fn new(separator: u8, quotes: bool) -> Self {
        Self {
            separator,
            quotes,
            backslashes: true,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    /// Within the row, and without its quotes.
    pub span: Span,
    pub quoting: Quoting,
}

impl Field {
    #[inline]
    pub fn text(self, row: &str) -> Cow<'_, str> {
        self.quoting.unescape(&row[self.span.range()])
    }

    #[inline]
    pub fn is_quoted(self) -> bool {
        self.quoting != Quoting::Bare
    }

    #[inline]
    fn plain(start: usize, end: usize) -> Self {
        Self {
            span: Span::new(start, end),
            quoting: Quoting::Bare,
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Scanned {
    /// Its length, without the line break.
    Row(usize),
    /// The text ends within the row. `quote` is the one still open, if any.
    Incomplete { quote: Option<usize> },
    /// `reached` is how far the closer was looked for.
    Unclosed { quote: usize, reached: usize },
}

/// Splits the row at the start of `text` into `fields`. `is_whole` says that no text will follow.
#[inline]
pub(super) fn scan(
    text: &str,
    dialect: Dialect,
    is_whole: bool,
    fields: &mut Vec<Field>,
) -> Scanned {
    fields.clear();
    let bytes = text.as_bytes();
    let length = match memchr::memchr3(
        b'\n',
        b'\r',
        if dialect.quotes { b'"' } else { b'\n' },
        bytes,
    ) {
        Some(quote) if bytes[quote] == b'"' => {
            return scan_quoted(bytes, dialect, is_whole, fields);
        }
        Some(length) => length,
        None if is_whole => bytes.len(),
        None => return Scanned::Incomplete { quote: None },
    };
    let mut start = 0;
    for separator in memchr::memchr_iter(dialect.separator, &bytes[..length]) {
        fields.push(Field::plain(start, separator));
        start = separator + 1;
    }
    fields.push(Field::plain(start, length));
    Scanned::Row(length)
}

#[inline(never)]
fn scan_quoted(bytes: &[u8], dialect: Dialect, is_whole: bool, fields: &mut Vec<Field>) -> Scanned {
    let separator = dialect.separator;
    let row = RowText {
        bytes,
        separator,
        is_whole,
    };
    let plain_end = |at: usize| {
        memchr::memchr3(separator, b'\n', b'\r', &bytes[at..])
            .map_or(bytes.len(), |length| at + length)
    };
    let mut start = 0;
    loop {
        while let Some(closer) = row.usual_closer(start) {
            fields.push(Field {
                span: Span::new(start + 1, closer),
                quoting: Quoting::Quoted,
            });
            start = closer + 2;
        }
        let quote = row.after_spaces(start);
        let (field, end) = if bytes.get(quote) == Some(&b'"') {
            let Some(closer) = row.closer(quote, dialect.backslashes) else {
                return if is_whole {
                    Scanned::Unclosed {
                        quote,
                        reached: bytes.len(),
                    }
                } else {
                    Scanned::Incomplete { quote: Some(quote) }
                };
            };
            if row.ends_field(closer.at) {
                let field = Field {
                    span: Span::new(quote + 1, closer.at),
                    quoting: closer.quoting,
                };
                (field, row.after_spaces(closer.at + 1))
            } else if plain_end(quote) < closer.at {
                // The next quote opens another field, so this one was never closed.
                return Scanned::Unclosed {
                    quote,
                    reached: closer.at,
                };
            } else {
                // As in `"Hi" he said`: the quotes are part of the text.
                (Field::plain(start, plain_end(start)), plain_end(start))
            }
        } else {
            let end = plain_end(start);
            (Field::plain(start, end), end)
        };
        fields.push(field);
        match bytes.get(end) {
            Some(&next) if next == separator => start = end + 1,
            None if !is_whole => return Scanned::Incomplete { quote: None },
            _ => return Scanned::Row(end),
        }
    }
}
