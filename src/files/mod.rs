//! Reading users' files as text, and replacing them without loss.

mod encoding;
#[cfg(feature = "cli")]
mod folder;
mod identity;
#[cfg(feature = "cli")]
mod write;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

#[cfg(feature = "cli")]
pub(crate) use folder::Written;
#[cfg(feature = "cli")]
pub(crate) use identity::{is_same_file, regular_size};
#[cfg(feature = "cli")]
pub(crate) use write::{is_stdout, replace};

use crate::text::wording::visible;
use crate::{Diagnostic, Source, Span};

/// The most bytes in a file that is read whole, such as a template's data or a grammar's input.
pub(crate) const MAX_INPUT_BYTES: usize = 1 << 30;

#[derive(Debug)]
pub(crate) enum FileError {
    /// The system refused; the message names the file.
    Access(String),
    /// The file is no text, or too large.
    Content(Diagnostic),
}

impl FileError {
    pub fn access(verb: &str, path: &Path, error: &io::Error) -> Self {
        let cause = error.to_string();
        let cause = cause
            .split(" (os error")
            .next()
            .unwrap_or_default()
            .to_lowercase();
        Self::Access(format!(
            "cannot {verb} `{}`: {cause}",
            visible(&name_of(path))
        ))
    }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What diagnostics call the file.
pub(crate) fn name_of(path: &Path) -> String {
    if is_stdin(path) {
        "<stdin>".to_owned()
    } else {
        path.display().to_string()
    }
}

/// Opens a file, or standard input for `-`. The file that standard output goes to is refused: it has
/// been emptied already, or it would grow for as long as it is read.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>, FileError> {
    if identity::receives_stdout(path) {
        let cause = io::Error::other("it is also the output");
        return Err(FileError::access("read", path, &cause));
    }
    open_even_if_output(path)
}

/// Like [`open`], but allows the file that standard output goes to. It is for a command that prints
/// only a summary, after it has read the whole file.
pub(crate) fn open_even_if_output(path: &Path) -> Result<Box<dyn Read>, FileError> {
    if is_stdin(path) {
        return Ok(Box::new(io::stdin()));
    }
    match File::open(path) {
        Ok(file) => Ok(Box::new(file)),
        Err(error) => Err(FileError::access("read", path, &error)),
    }
}

pub(crate) fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    let size = if is_stdin(path) {
        0
    } else {
        fs::metadata(path).map_or(0, |file| file.len())
    };
    let mut bytes = Vec::new();
    if size <= limit as u64 {
        bytes.reserve(size as usize + 1);
        let read = open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|error| FileError::access("read", path, &error))?;
    }
    if size > limit as u64 || bytes.len() > limit {
        let error = Diagnostic::error(
            "file::too_large",
            format!("the file is larger than {} MiB", limit >> 20),
        );
        return Err(FileError::Content(
            error
                .at(Span::at(0), "")
                .in_source(&Source::new(name_of(path), "")),
        ));
    }
    Ok(bytes)
}

/// Reads UTF-8, or UTF-16 when a BOM says so. The BOM is dropped; line ends stay.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Source, FileError> {
    encoding::decode(name_of(path), read_bytes(path, limit)?).map_err(FileError::Content)
}
