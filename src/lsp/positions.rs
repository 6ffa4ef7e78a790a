//! Between byte offsets and the protocol's lines and columns.

use std::cell::Cell;

use gen_lsp_types::{Position, Range, TextEdit};

use super::client::Client;
use crate::{Source, Span};

pub(super) struct Positions {
    source: Source,
    counts_bytes: bool,
    /// The latest offset and its column, so that many places on one long line cost one pass.
    latest: Cell<(usize, usize)>,
}

impl Positions {
    pub fn new(source: &Source, client: Client) -> Self {
        Self { source: source.clone(), counts_bytes: client.counts_bytes, latest: Cell::new((0, 0)) }
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn line(&self, line: usize) -> Span {
        self.source.lines().span(line, self.text())
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.source.lines().line_of(offset)
    }

    fn width(&self, text: &str) -> usize {
        if self.counts_bytes || text.is_ascii() { text.len() } else { text.chars().map(char::len_utf16).sum() }
    }

    /// Past the end of its line, or of the text, a position is that end. Within a character, it is its start.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line as usize);
        let mut left = position.character as usize;
        let mut is_past = |c: char| {
            let width = if self.counts_bytes { c.len_utf8() } else { c.len_utf16() };
            left.checked_sub(width).map(|rest| left = rest).is_none()
        };
        self.text()[line.range()].char_indices().find(|&(_, c)| is_past(c)).map_or(line.end, |(at, _)| line.start + at)
    }

    pub fn span(&self, range: Range) -> Span {
        Span::at(self.offset(range.start)).to(Span::at(self.offset(range.end)))
    }

    pub fn position(&self, offset: usize) -> Position {
        let number = self.line_of(offset);
        let line = self.line(number);
        let offset = self.text().floor_char_boundary(offset.min(line.end));
        let column = match self.latest.get() {
            (known, column) if line.touches(known) && known <= offset => {
                column + self.width(&self.text()[known..offset])
            }
            (known, column) if line.touches(known) => column - self.width(&self.text()[offset..known]),
            _ => self.width(&self.text()[line.start..offset]),
        };
        self.latest.set((offset, column));
        Position::new(number as u32, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        let span = span.widened(self.text());
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn edit(&self, span: Span, text: &str) -> TextEdit {
        TextEdit::new(self.range(span), text.to_owned())
    }
}
