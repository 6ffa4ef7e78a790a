//! Between byte offsets and the protocol's lines and columns.

use gen_lsp_types::{Position, Range, TextEdit};

use super::client::Client;
use crate::text::utf16::Utf16Index;
use crate::{Source, Span};

pub(super) struct Positions {
    source: Source,
    /// `None` if the client counts columns in bytes.
    utf16: Option<Utf16Index>,
}

impl Positions {
    pub fn new(source: &Source, client: Client) -> Self {
        Self {
            source: source.clone(),
            utf16: (!client.counts_bytes).then(|| Utf16Index::new(source.text())),
        }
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

    /// The length of the text before `offset`, as the client counts.
    fn units(&self, offset: usize) -> usize {
        self.utf16
            .as_ref()
            .map_or(offset, |index| index.units(offset))
    }

    /// The byte offset of `position`. A position past the end of its line or of the text is clamped
    /// to that end, and one inside a character is moved to the character's start.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.line(position.line as usize);
        let units = self
            .units(line.start)
            .saturating_add(position.character as usize);
        let units = units.min(self.units(line.end));
        let offset = self
            .utf16
            .as_ref()
            .map_or(units, |index| index.offset(units));
        self.text().floor_char_boundary(offset)
    }

    pub fn span(&self, range: Range) -> Span {
        Span::at(self.offset(range.start)).to(Span::at(self.offset(range.end)))
    }

    pub fn position(&self, offset: usize) -> Position {
        let number = self.line_of(offset);
        let line = self.line(number);
        let offset = self.text().floor_char_boundary(offset.min(line.end));
        let column = self.units(offset) - self.units(line.start);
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
