//! The texts of one request, and the step from their bytes to the UTF-16 units that a browser counts.

use std::collections::HashMap;
use std::path::Path;

use serde::Serialize;

use super::work::{Field, INPUT, Work};
use crate::text::utf16::Utf16Index;
use crate::{Source, Span};

pub(super) const INPUT_NAME: &str = "input";

/// The names of texts in plain boxes, where the page cannot mark a place.
pub(super) const FIND_BOX: &str = "“Find”";
pub(super) const REPLACE_BOX: &str = "“Replace with”";

/// A range of one text, in UTF-16 units.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Place {
    pub field: Field,
    pub from: u32,
    pub to: u32,
}

/// Each source has a name of its own, so that a diagnostic tells which text it lies in. A grammar's
/// file is named by its path, which its imports and its notation depend on; any other by its index.
pub(super) struct Texts {
    /// The index of each source, by that name.
    indices: HashMap<String, usize>,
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
        let (mut sources, mut indices) = (Vec::new(), HashMap::new());
        for (index, named) in work.sources.iter().enumerate() {
            let path = Path::new(".").join(named.name.trim()).display().to_string();
            let is_usable = work.is_grammar(index) && !indices.contains_key(&path);
            let name = if is_usable { path } else { index.to_string() };
            indices.insert(name.clone(), index);
            sources.push(Text::new(name, &named.text));
        }
        Self {
            indices,
            sources,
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
            name => Some(*self.indices.get(name)?),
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
