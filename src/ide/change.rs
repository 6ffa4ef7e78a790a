//! Places in any file, and changes to them, as plain data.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::Span;
use crate::text::paths::normalized;

/// A part of the document at hand, or of another file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file; none for the document at hand.
    pub path: Option<PathBuf>,
    /// The part, in the text that [`Files::read`](super::Files::read) gives.
    pub span: Span,
}

impl Location {
    /// A part of the document at hand.
    pub fn here(span: Span) -> Self {
        Self { path: None, span }
    }

    /// A part of the file at `path`, which is made absolute.
    pub fn in_file(path: impl AsRef<Path>, span: Span) -> Self {
        Self {
            path: Some(normalized(path.as_ref())),
            span,
        }
    }
}

/// A text to write in place of another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced.
    pub location: Location,
    /// What takes its place.
    pub text: String,
}

/// A file that gets another path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// Where it is.
    pub from: PathBuf,
    /// Where it goes. The folder need not exist.
    pub to: PathBuf,
}

/// Edits to any number of files, and then moves of files.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// They go by the texts and paths from before the change, and must not overlap.
    pub edits: Vec<Edit>,
    /// They are carried out after the edits.
    pub moves: Vec<Move>,
}

impl Change {
    /// Adds an edit.
    #[must_use]
    pub fn with_edit(mut self, location: Location, text: impl Into<String>) -> Self {
        let text = text.into();
        self.edits.push(Edit { location, text });
        self
    }

    /// Adds a move. Both paths are made absolute.
    #[must_use]
    pub fn with_move(mut self, from: impl AsRef<Path>, to: impl AsRef<Path>) -> Self {
        let (from, to) = (normalized(from.as_ref()), normalized(to.as_ref()));
        self.moves.push(Move { from, to });
        self
    }

    /// `text` after those edits whose location `is_in_text`; nothing if they overlap or do not fit.
    pub(crate) fn applied(
        &self,
        text: &str,
        is_in_text: impl Fn(Option<&Path>) -> bool,
    ) -> Option<String> {
        let mut edits: Vec<&Edit> = self.edits.iter().collect();
        edits.retain(|edit| is_in_text(edit.location.path.as_deref()));
        edits.sort_by_key(|edit| edit.location.span);
        let (mut edited, mut copied) = (String::new(), 0);
        for Edit {
            location,
            text: new,
        } in edits
        {
            edited.extend([text.get(copied..location.span.start)?, new]);
            copied = location.span.end;
        }
        Some(edited + text.get(copied..)?)
    }
}

/// Why a change cannot be made, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(String);

impl Refusal {
    /// A refusal that shows `message`.
    pub fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}
