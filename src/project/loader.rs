//! What is at hand while a project is loaded: its files, and the mistakes so far.

use std::path::{Path, PathBuf};

use crate::files::{self, FileError};
use crate::ide::Files;
use crate::syntax::MAX_SOURCE_BYTES;
use crate::text::encoding::Encoding;
use crate::text::paths::{near, normalized};
use crate::{Diagnostic, Source, Span, Spanned};

pub(super) struct Loader {
    /// The path of `parsling.toml`.
    pub path: PathBuf,
    pub source: Source,
    pub diagnostics: Vec<Diagnostic>,
    pub files: Files,
}

impl Loader {
    pub fn new(path: &Path, files: Files) -> Self {
        let mut loader = Self {
            path: path.to_owned(),
            source: Source::new(near(path).display().to_string(), ""),
            diagnostics: Vec::new(),
            files,
        };
        match loader.read(path) {
            Ok(source) => loader.source = source,
            Err(error) => loader.unreadable(error, Span::at(0)),
        }
        loader
    }

    /// Reads a file. Unlike with [`Files::read`], an encoding error points at the offending byte.
    pub fn read(&self, path: &Path) -> Result<Source, FileError> {
        let open = self.files.open_text(path);
        open.map_or_else(|| files::read(&near(path), 2 * MAX_SOURCE_BYTES), Ok)
    }

    /// The absolute path of a file that the configuration names. The project now depends on it.
    pub fn named(&self, path: &Path) -> PathBuf {
        let path = normalized(&self.path.with_file_name(path));
        self.files.open_text(&path);
        path
    }

    pub fn encoding(&mut self, label: Option<&toml::Spanned<String>>) -> Option<Encoding> {
        let label = label?;
        files::encoding_named(label.get_ref())
            .map_err(|message| self.refuse(message, label.span().into()))
            .ok()
    }

    pub fn refuse(&mut self, message: &str, span: Span) {
        self.diagnostics.push(
            Diagnostic::error("config::invalid", message)
                .at(span, "here")
                .in_source(&self.source),
        );
    }

    /// `span` is where the configuration names the file.
    pub fn unreadable(&mut self, error: FileError, span: Span) {
        match error {
            FileError::Access(message) => self.refuse(&message, span),
            FileError::Content(cause) => {
                let place = cause
                    .source()
                    .map(|source| source.place(cause.span().start))
                    .unwrap_or_default();
                let error = Diagnostic::error(
                    "config::invalid",
                    format!(
                        "the file named here has an error at {place}: {}",
                        cause.message()
                    ),
                )
                .at(span, "named here");
                let error = cause.source().into_iter().fold(error, |error, source| {
                    error.with_label_in(source, cause.span(), "the cause")
                });
                self.diagnostics.push(error.in_source(&self.source));
            }
        }
    }
}

/// A string of the configuration, with a span that excludes its quotes.
pub(super) fn unquoted(string: &toml::Spanned<String>) -> Spanned<String> {
    let (text, span) = (string.get_ref(), string.span());
    let quote = span.len().saturating_sub(text.len()) / 2;
    Spanned::new(
        text.clone(),
        Span::new(span.start + quote, span.end - quote),
    )
}
