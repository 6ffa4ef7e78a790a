//! Reading users' files as text, and replacing them without loss.

mod encoding;
#[cfg(feature = "cli")]
mod folder;
mod identity;
#[cfg(feature = "cli")]
mod interrupts;
#[cfg(feature = "cli")]
mod stand_in;
#[cfg(feature = "cli")]
mod write;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

#[cfg(feature = "cli")]
pub(crate) use encoding::encode_like;
#[cfg(feature = "settings")]
pub(crate) use encoding::encoding_named;
pub(crate) use encoding::{Declared, read_failed};
#[cfg(feature = "cli")]
pub(crate) use folder::Written;
#[cfg(feature = "cli")]
pub(crate) use identity::{is_same_file, receives_stdout, regular_size};
#[cfg(feature = "cli")]
pub(crate) use write::{is_stdout, may_block, replace, replace_as};

use crate::text::wording::visible;
use crate::{Diagnostic, Source, Span};

/// The most bytes in a file that is read whole, such as a template's data or a grammar's input.
pub(crate) const MAX_INPUT_BYTES: usize = 1 << 30;

#[derive(Debug)]
pub(crate) enum FileError {
    /// The system refused; the message names the file.
    Access(String),
    /// The file is not text, or too large.
    Content(Diagnostic),
}

impl FileError {
    pub fn access(verb: &str, path: &Path, error: &io::Error) -> Self {
        let cause = error.to_string();
        let cause = match cause.split_once(" (os error") {
            Some((of_system, _)) => of_system.to_lowercase(),
            None => cause,
        };
        Self::Access(format!(
            "cannot {verb} `{}`: {cause}",
            visible(&name_of(path))
        ))
    }
}

impl From<FileError> for Diagnostic {
    fn from(error: FileError) -> Self {
        match error {
            FileError::Access(message) => Self::error("file::read", message),
            FileError::Content(diagnostic) => diagnostic,
        }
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

/// The size of the file, if it has one. A file that is past `limit` is refused.
fn size_within(path: &Path, limit: usize) -> Result<usize, FileError> {
    let size = if is_stdin(path) {
        0
    } else {
        fs::metadata(path).map_or(0, |file| file.len())
    };
    if size > limit as u64 {
        return Err(too_large(path, limit));
    }
    Ok(size as usize)
}

fn too_large(path: &Path, limit: usize) -> FileError {
    let message = format!("the file is larger than {} MiB", limit >> 20);
    let error = Diagnostic::error("file::too_large", message).at(Span::at(0), "");
    FileError::Content(error.in_source(&Source::new(name_of(path), "")))
}

#[cfg(feature = "cli")]
pub(crate) fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::with_capacity(size_within(path, limit)? + 1);
    let read = open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|error| FileError::access("read", path, &error))?;
    if bytes.len() > limit {
        return Err(too_large(path, limit));
    }
    Ok(bytes)
}

/// Reads a source: UTF-8, or UTF-16 when a BOM says so. The BOM is dropped; line ends stay.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Source, FileError> {
    read_as(path, limit, Declared::Source)
}

/// Like [`read`], for a file whose encoding the user can name.
pub(crate) fn read_as(path: &Path, limit: usize, declared: Declared) -> Result<Source, FileError> {
    let mut text = String::with_capacity(size_within(path, limit)?);
    encoding::decode(path, open(path)?, declared, &mut text, limit)?;
    if text.len() > limit {
        return Err(too_large(path, limit));
    }
    Ok(Source::new(name_of(path), text))
}

/// The text of the bytes that were read from `path`.
#[cfg(feature = "cli")]
pub(crate) fn decoded(path: &Path, bytes: &[u8], declared: Declared) -> Result<Source, FileError> {
    let mut text = String::with_capacity(bytes.len());
    encoding::decode(path, bytes, declared, &mut text, usize::MAX)?;
    Ok(Source::new(name_of(path), text))
}
