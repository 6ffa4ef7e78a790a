use std::path::{Path, PathBuf};

use super::files::Files;
use crate::Source;
use crate::cancellation::Cancellation;
use crate::text::paths::normalized;

/// One version of a text, with all that a language may need to analyse it.
///
/// ```
/// use parsling::ide::{Document, Files};
///
/// let files = Files::new().with_text("/shop/prices.tally", "let tax = 20;");
/// let document = Document::new("use prices;").with_path("/shop/main.tally").with_files(files);
///
/// let used = document.path().unwrap().with_file_name("prices.tally");
/// assert_eq!(document.files().read(used)?.text(), "let tax = 20;");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    source: Source,
    path: Option<PathBuf>,
    files: Files,
    cancellation: Cancellation,
}

impl Document {
    /// Creates a document without a path. By default it sees the files on disk, and is never
    /// cancelled.
    pub fn new(source: impl Into<Source>) -> Self {
        Self {
            source: source.into(),
            path: None,
            files: Files::new(),
            cancellation: Cancellation::new(),
        }
    }

    /// Sets the path of the document's file. The path is made absolute, and the file is not read.
    #[must_use]
    pub fn with_path(self, path: impl AsRef<Path>) -> Self {
        Self {
            path: Some(normalized(path.as_ref())),
            ..self
        }
    }

    /// Sets the files that the language sees.
    #[must_use]
    pub fn with_files(self, files: Files) -> Self {
        Self { files, ..self }
    }

    /// Sets the signal that stops the language's work.
    #[must_use]
    pub fn with_cancellation(self, cancellation: Cancellation) -> Self {
        Self {
            cancellation,
            ..self
        }
    }

    /// The text.
    pub fn text(&self) -> &str {
        self.source.text()
    }

    /// The text with its name. In a server, the name is the path part of the document's URI, even
    /// if the URI is not that of a file.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The absolute path of the file, or `None` for a text that was never saved or is not on a
    /// disk.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Access to other files. Read them through this, so that a server sees unsaved edits and
    /// analyses the document again when they change.
    pub fn files(&self) -> &Files {
        &self.files
    }

    /// The signal that this version's results are no longer wanted. Long-running work should poll
    /// it.
    pub fn cancellation(&self) -> &Cancellation {
        &self.cancellation
    }
}
