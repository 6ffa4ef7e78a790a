//! Finding the end of a record without keeping it, as its text comes piece by piece.

use super::json_path::is_in_number;

/// Passes over one row of a table.
pub(super) struct RowSkip {
    separator: u8,
    place: Place,
    /// Whether the current field is quoted, and has gone over a line break.
    spans_lines: bool,
    follows_backslash: bool,
    /// Whether the row has shown that it writes a quote as `\"`.
    escapes: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    FieldStart,
    Bare,
    Quoted,
    /// After a quote that closes the field, unless another follows.
    AfterQuote {
        had_backslash: bool,
    },
}

/// What a [`RowSkip`] stops for.
pub(super) enum RowEvent {
    /// The line break that ends the row.
    End,
    /// The first line break within a quoted field. If the quote proves unclosed, the row ended here.
    BreakInQuotes,
    /// A quote that spanned lines turns out to be unclosed: the next quote is followed by text, so
    /// it opens another field.
    Unclosed,
}

impl RowSkip {
    pub fn new(separator: u8) -> Self {
        Self {
            separator,
            place: Place::FieldStart,
            spans_lines: false,
            follows_backslash: false,
            escapes: false,
        }
    }

    pub fn is_in_quotes_over_lines(&self) -> bool {
        self.spans_lines && self.place == Place::Quoted
    }

    /// The next event in `text`, with its offset. The next call goes on from that offset.
    pub fn feed(&mut self, text: &str) -> Option<(usize, RowEvent)> {
        text.bytes()
            .enumerate()
            .find_map(|(at, byte)| Some((at, self.step(byte)?)))
    }

    fn step(&mut self, byte: u8) -> Option<RowEvent> {
        let had_backslash = self.follows_backslash;
        self.follows_backslash = byte == b'\\' && !had_backslash;
        self.place = match (self.place, byte) {
            (Place::Quoted, b'"') if !(had_backslash && self.escapes) => {
                Place::AfterQuote { had_backslash }
            }
            (Place::Quoted, b'\n' | b'\r') if !self.spans_lines => {
                self.spans_lines = true;
                return Some(RowEvent::BreakInQuotes);
            }
            (Place::Quoted, _) | (Place::FieldStart | Place::AfterQuote { .. }, b'"') => {
                Place::Quoted
            }
            (_, b'\n' | b'\r') => return Some(RowEvent::End),
            _ if byte == self.separator => {
                self.spans_lines = false;
                Place::FieldStart
            }
            (place, b' ') => place,
            (Place::AfterQuote { had_backslash }, _) if had_backslash => {
                self.escapes = true;
                Place::Quoted
            }
            (Place::AfterQuote { .. }, _) if self.spans_lines => return Some(RowEvent::Unclosed),
            _ => Place::Bare,
        };
        None
    }
}

/// Passes over one JSON value, by its brackets and quotes alone.
#[derive(Default)]
pub(super) struct ValueSkip {
    depth: usize,
    is_in_string: bool,
    follows_backslash: bool,
    /// Whether the value is a number or a word such as `null`, and has begun.
    is_in_scalar: bool,
}

impl ValueSkip {
    /// The offset in `text` after the value, if it ends there.
    pub fn feed(&mut self, text: &str) -> Option<usize> {
        for (at, c) in text.char_indices() {
            let is_escaped = std::mem::take(&mut self.follows_backslash);
            match c {
                _ if self.is_in_scalar && (c.is_alphabetic() || is_in_number(c)) => continue,
                _ if self.is_in_scalar => return Some(at),
                // No string holds a line break, so one that lacks its quote does not swallow the rest.
                '\n' | '\r' => self.is_in_string = false,
                _ if is_escaped => {}
                '"' => self.is_in_string = !self.is_in_string,
                _ if self.is_in_string => self.follows_backslash = c == '\\',
                '{' | '[' => self.depth += 1,
                '}' | ']' => self.depth = self.depth.saturating_sub(1),
                _ => self.is_in_scalar = self.depth == 0,
            }
            if self.depth == 0 && !self.is_in_string && !self.is_in_scalar {
                return Some(at + c.len_utf8());
            }
        }
        None
    }
}
