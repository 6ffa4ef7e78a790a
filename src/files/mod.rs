//! Reading users' files as text, and replacing them without loss.

mod encoding;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use encoding::Encoding;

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
        let cause = cause.split(" (os error").next().unwrap_or_default().to_lowercase();
        Self::Access(format!("cannot {verb} `{}`: {cause}", visible(&name_of(path))))
    }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What diagnostics call the file.
pub(crate) fn name_of(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>, FileError> {
    if is_stdin(path) {
        return Ok(Box::new(io::stdin()));
    }
    match File::open(path) {
        Ok(file) => Ok(Box::new(file)),
        Err(error) => Err(FileError::access("read", path, &error)),
    }
}

pub(crate) fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    let size = if is_stdin(path) { 0 } else { fs::metadata(path).map_or(0, |file| file.len()) };
    let mut bytes = Vec::new();
    if size <= limit as u64 {
        bytes.reserve(size as usize + 1);
        let read = open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|error| FileError::access("read", path, &error))?;
    }
    if size > limit as u64 || bytes.len() > limit {
        let error = Diagnostic::error("file::too_large", format!("the file is larger than {} MiB", limit >> 20));
        return Err(FileError::Content(error.at(Span::at(0), "").in_source(&Source::new(name_of(path), ""))));
    }
    Ok(bytes)
}

/// Reads UTF-8, or UTF-16 when a BOM says so. The BOM is dropped; line ends stay.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Source, FileError> {
    encoding::decode(name_of(path), read_bytes(path, limit)?).map_err(FileError::Content)
}

/// Replaces a file in one step, so that a failure leaves the old one whole. A link is followed,
/// and the file keeps its permissions, its encoding and, if `text` has only LF, its CRLF. `-` is standard output.
pub(crate) fn replace(path: &Path, text: &str) -> Result<(), FileError> {
    let replace = || {
        if is_stdin(path) {
            return io::stdout().write_all(text.as_bytes());
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a pipe is written to, never renamed over.
            return fs::write(path, text);
        }
        let mut start = Vec::new();
        if old.is_some() {
            // Opening for writing refuses a read-only file, which a rename would not.
            File::options().read(true).write(true).open(&target)?.take(64 << 10).read_to_end(&mut start)?;
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut new = tempfile::Builder::new().prefix(".parsling").make_in(folder, |path| File::create_new(path))?;
        if let Some(old) = old {
            new.as_file().set_permissions(old.permissions())?;
        }
        let converted = (has_only_crlf(&start) && !text.contains('\r')).then(|| text.replace('\n', "\r\n"));
        new.write_all(&Encoding::of(&start).encode(converted.as_deref().unwrap_or(text)))?;
        new.as_file().sync_all()?;
        new.persist(&target).map(drop).map_err(|failed| failed.error)
    };
    replace().map_err(|error| FileError::access("write", path, &error))
}

fn has_only_crlf(start: &[u8]) -> bool {
    let (text, ..) = encoding_rs::UTF_8.decode(start);
    text.contains("\r\n") && text.matches("\r\n").count() == text.matches('\n').count()
}
