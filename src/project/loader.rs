//! What is at hand while a project is loaded: its files, and the mistakes so far.

use std::io;
use std::path::{Path, PathBuf};

use crate::files::{self, Declared, FileError};
use crate::ide::Files;
use crate::records::Stream;
use crate::syntax::MAX_SOURCE_BYTES;
use crate::text::boundary::{Boundary, CONFIG_FILE};
use crate::text::encoding::Encoding;
use crate::text::paths::{near, normalized};
use crate::{Diagnostic, Source, Span, Spanned};

const OUTSIDE: &str = "it lies outside the project";

pub(super) struct Loader {
    /// The path of `parsling.toml`.
    pub path: PathBuf,
    /// The folder that its patterns and roots count from.
    pub base: PathBuf,
    pub source: Source,
    pub diagnostics: Vec<Diagnostic>,
    pub files: Files,
}

impl Loader {
    pub fn new(path: &Path, base: &Path, files: Files) -> Self {
        let mut loader = Self {
            path: path.to_owned(),
            base: base.to_owned(),
            source: Source::new(near(path).display().to_string(), ""),
            diagnostics: Vec::new(),
            files,
        };
        match loader.read_configuration() {
            Ok(source) => loader.source = source,
            Err(error) => loader.unreadable(error, Span::at(0)),
        }
        loader
    }

    /// A configuration may be a link to one that several projects share.
    fn read_configuration(&self) -> Result<Source, FileError> {
        match Boundary::around_file(&self.path).escape(&self.path) {
            Some(real) if !real.ends_with(CONFIG_FILE) => Err(refused(&self.path, OUTSIDE)),
            _ => self.read(&self.path),
        }
    }

    pub fn read_grammar(&self, path: &Path) -> Result<Source, FileError> {
        let admitted = Boundary::around_file(&self.path).admit_grammar(path);
        admitted.map_err(|error| FileError::access("read", &near(path), &error))?;
        self.read(path)
    }

    /// Reads a file that one of the project's grammars names.
    pub fn read_import(&self, path: &Path) -> io::Result<Source> {
        self.files.read_grammar(path, &self.path)
    }

    pub fn open_sample(&self, path: &Path, declared: Declared) -> Result<Stream, FileError> {
        if Boundary::around_file(&self.path).escape(path).is_some() {
            return Err(refused(path, OUTSIDE));
        }
        Stream::open(&regular(path)?, declared)
    }

    /// Unlike with [`Files::read`], an encoding error points at the offending byte.
    fn read(&self, path: &Path) -> Result<Source, FileError> {
        match self.files.open_text(path) {
            Some(open) => Ok(open),
            None => files::read(&regular(path)?, 2 * MAX_SOURCE_BYTES),
        }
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

/// The path as messages name it, unless it is a pipe or a device, which might never end.
fn regular(path: &Path) -> Result<PathBuf, FileError> {
    if path.exists() && !path.is_file() {
        return Err(refused(path, "it is not a regular file"));
    }
    Ok(near(path))
}

fn refused(path: &Path, cause: &str) -> FileError {
    FileError::access("read", &near(path), &io::Error::other(cause))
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
