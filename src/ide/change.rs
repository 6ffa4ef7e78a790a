//! Places in any file, and changes to them, as plain data.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::Span;
use crate::text::paths::normalized;

/// A span in the document being analysed, or in another file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The absolute path of the file, or `None` for the document being analysed.
    pub path: Option<PathBuf>,
    /// The byte range. For another file, it refers to the text that
    /// [`Files::read`](super::Files::read) returns.
    pub span: Span,
}

impl Location {
    /// A span in the document being analysed.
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

/// A replacement of one span of text. [`Change::with_edit`] creates one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What is replaced.
    pub location: Location,
    /// What takes its place.
    pub text: String,
}

/// A file to be moved or renamed. [`Change::with_move`] creates one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// The current path.
    pub from: PathBuf,
    /// The new path. Its folder need not exist yet.
    pub to: PathBuf,
}

/// The result of a rename: edits to any number of files, followed by moves of files. Start from
/// `Change::default()`, which changes nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The edits. Their paths and spans refer to the files as they are before the change, and the
    /// spans must not overlap.
    pub edits: Vec<Edit>,
    /// The moves, which are carried out after the edits.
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

    /// Applies to `text` the edits whose path satisfies `is_in_text`. Returns `None` if they
    /// overlap, or if a span is not a valid range of `text`.
    pub(crate) fn applied(
        &self,
        text: &str,
        is_in_text: impl Fn(Option<&Path>) -> bool,
    ) -> Option<String> {
        let mut edits: Vec<&Edit> = self.edits.iter().collect();
        edits.retain(|edit| is_in_text(edit.location.path.as_deref()));
        edits.sort_by_cached_key(|edit| edit.location.span);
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
