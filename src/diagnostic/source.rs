use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::text::lines::LineIndex;
use crate::text::wording::visible;

const NO_NAME: &str = "<input>";

/// A text and the name that diagnostics call it by. Cloning is cheap.
///
/// Every `compile` takes one, or a plain string, which is then called `<input>`.
///
/// ```
/// let source = parsling::Source::new("greeting.lttl", "\"né\"\r  name");
/// let position = source.position(8);
/// assert_eq!((position.line, position.column), (2, 3));
/// ```
#[derive(Clone)]
pub struct Source(Arc<Named>);

struct Named {
    name: String,
    text: String,
    origin: Origin,
    lines: OnceLock<LineIndex>,
}

/// How much of a stream came before the part that a [`Source`] holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    pub lines: usize,
    pub columns: usize,
    pub bytes: usize,
}

/// A place as an editor counts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Position {
    /// The line, from 1. LF, CRLF and a lone CR each end one.
    pub line: usize,
    /// The column, from 1, in characters.
    pub column: usize,
}

impl Source {
    /// Names a text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::part(name, text, Origin::default())
    }

    /// A part of a stream that is too long to keep. Spans count from the start of the part.
    pub(crate) fn part(name: impl Into<String>, text: impl Into<String>, origin: Origin) -> Self {
        Self(Arc::new(Named {
            name: name.into(),
            text: text.into(),
            origin,
            lines: OnceLock::new(),
        }))
    }

    /// The name, usually a path.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Whether it was made from a plain string.
    pub(crate) fn is_nameless(&self) -> bool {
        self.name() == NO_NAME
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The line and column of a byte offset. An offset past the end counts as the end.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text().floor_char_boundary(offset);
        let line = self.lines().line_of(offset);
        let before = &self.text()[self.lines().span(line, self.text()).start..offset];
        let cut = if line == 0 { self.origin().columns } else { 0 };
        Position {
            line: self.origin().lines + line + 1,
            column: cut + before.chars().count() + 1,
        }
    }

    /// `name:line:column`
    pub(crate) fn place(&self, offset: usize) -> String {
        let Position { line, column } = self.position(offset);
        format!("{}:{line}:{column}", visible(self.name()))
    }

    pub(crate) fn lines(&self) -> &LineIndex {
        self.0.lines.get_or_init(|| LineIndex::new(self.text()))
    }

    pub(crate) fn origin(&self) -> Origin {
        self.0.origin
    }
}

impl From<&str> for Source {
    fn from(text: &str) -> Self {
        Self::new(NO_NAME, text)
    }
}

impl From<&String> for Source {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<String> for Source {
    fn from(text: String) -> Self {
        Self::new(NO_NAME, text)
    }
}

impl From<&Source> for Source {
    fn from(source: &Source) -> Self {
        source.clone()
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.name(), self.origin(), self.text())
                == (other.name(), other.origin(), other.text())
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({:?}, {} bytes)", self.name(), self.text().len())
    }
}
