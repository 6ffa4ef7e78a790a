//! The texts of one request, and the step from their bytes to the UTF-16 units that a browser counts.

use serde::Serialize;

use super::work::{Field, INPUT, Work};
use crate::text::utf16::Utf16Index;
use crate::{Source, Span};

pub(super) const INPUT_NAME: &str = "input";

/// A range of one text, in UTF-16 units.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Place {
    pub field: Field,
    pub from: u32,
    pub to: u32,
}

/// Each source is named by its index, so that a diagnostic tells which text it lies in.
pub(super) struct Texts {
    sources: Vec<Text>,
    input: Text,
}

struct Text {
    source: Source,
    index: Utf16Index,
}

impl Text {
    fn new(name: String, text: &str) -> Self {
        Self {
            source: Source::new(name, text),
            index: Utf16Index::new(text),
        }
    }
}

impl Texts {
    pub fn new(work: &Work) -> Self {
        let sources = work
            .sources
            .iter()
            .enumerate()
            .map(|(index, named)| Text::new(index.to_string(), &named.text));
        Self {
            sources: sources.collect(),
            input: Text::new(INPUT_NAME.to_owned(), &work.input),
        }
    }

    fn text(&self, field: Field) -> &Text {
        field.map_or(&self.input, |index| &self.sources[index])
    }

    pub fn source(&self, field: Field) -> &Source {
        &self.text(field).source
    }

    pub fn place(&self, field: Field, span: Span) -> Place {
        let text = self.text(field);
        let span = span.widened(text.source.text());
        Place {
            field,
            from: text.index.units(span.start) as u32,
            to: text.index.units(span.end) as u32,
        }
    }

    /// Where a span of `source` lies, if that is one of these texts or a part of one.
    pub fn locate(&self, source: &Source, span: Span) -> Option<Place> {
        let field = match source.name() {
            INPUT_NAME => INPUT,
            name => Some(
                name.parse()
                    .ok()
                    .filter(|&index| index < self.sources.len())?,
            ),
        };
        let origin = source.origin().bytes;
        Some(self.place(field, Span::new(origin + span.start, origin + span.end)))
    }

    /// The byte offset of a position of the page.
    pub fn offset(&self, field: Field, position: u32) -> usize {
        let text = self.text(field);
        text.index
            .offset(position as usize)
            .min(text.source.text().len())
    }
}
