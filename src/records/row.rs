//! One row of a table.
//!
//! The `csv` crate never refuses a row: an unclosed quote swallows the rows after it in silence.
//! We must name that quote and resume at the next line, so rows are split here.

use std::borrow::Cow;

use crate::Span;

#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub separator: u8,
    pub quotes: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    /// Within the row, and without its quotes.
    pub span: Span,
    has_doubled_quotes: bool,
}

impl Field {
    #[inline]
    pub fn text(self, row: &str) -> Cow<'_, str> {
        let text = &row[self.span.range()];
        if self.has_doubled_quotes { text.replace("\"\"", "\"").into() } else { text.into() }
    }

    #[inline]
    fn plain(start: usize, end: usize) -> Self {
        Self { span: Span::new(start, end), has_doubled_quotes: false }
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
pub(super) fn scan(text: &str, dialect: Dialect, is_whole: bool, fields: &mut Vec<Field>) -> Scanned {
    fields.clear();
    let bytes = text.as_bytes();
    let length = match memchr::memchr3(b'\n', b'\r', if dialect.quotes { b'"' } else { b'\n' }, bytes) {
        Some(quote) if bytes[quote] == b'"' => return scan_quoted(bytes, dialect.separator, is_whole, fields),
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

fn scan_quoted(bytes: &[u8], separator: u8, is_whole: bool, fields: &mut Vec<Field>) -> Scanned {
    let after_spaces =
        |at: usize| at + bytes[at..].iter().take_while(|&&byte| byte == b' ' && byte != separator).count();
    let plain_end =
        |at: usize| memchr::memchr3(separator, b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length);
    let mut start = 0;
    loop {
        let quote = after_spaces(start);
        let (field, end) = if bytes.get(quote) == Some(&b'"') {
            let Some((closer, has_doubled_quotes)) = closing_quote(bytes, quote) else {
                return if is_whole {
                    Scanned::Unclosed { quote, reached: bytes.len() }
                } else {
                    Scanned::Incomplete { quote: Some(quote) }
                };
            };
            let end = after_spaces(closer + 1);
            if bytes.get(end).is_none_or(|next| [separator, b'\n', b'\r'].contains(next)) {
                (Field { span: Span::new(quote + 1, closer), has_doubled_quotes }, end)
            } else if plain_end(quote) < closer {
                // The next quote opens another field, so this one was never closed.
                return Scanned::Unclosed { quote, reached: closer };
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

/// The first quote after `opener` that is not doubled, and whether doubled ones came before it.
fn closing_quote(bytes: &[u8], opener: usize) -> Option<(usize, bool)> {
    let mut from = opener + 1;
    loop {
        let quote = from + memchr::memchr(b'"', &bytes[from..])?;
        if bytes.get(quote + 1) != Some(&b'"') {
            return Some((quote, from > opener + 1));
        }
        from = quote + 2;
    }
}
