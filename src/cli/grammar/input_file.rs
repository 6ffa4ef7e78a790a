//! A file for a grammar to parse, as text or as octets.

use std::path::Path;

use crate::Source;
use crate::files::{self, Declared, FileError, MAX_INPUT_BYTES};
use crate::grammar::Subject;

/// An input as it is shown, and its bytes if they are not UTF-8.
pub(super) struct Input {
    pub source: Source,
    bytes: Option<Vec<u8>>,
}

impl From<Source> for Input {
    fn from(source: Source) -> Self {
        Self {
            source,
            bytes: None,
        }
    }
}

impl Input {
    pub fn read(path: &Path, as_octets: bool, encoding: Declared) -> Result<Self, FileError> {
        if as_octets {
            let bytes = files::read_bytes(path, MAX_INPUT_BYTES)?;
            return Ok(Self::of_octets(files::name_of(path), bytes));
        }
        files::read_as(path, MAX_INPUT_BYTES, encoding).map(Self::from)
    }

    /// All the bytes of a file, a BOM too. Each that is not UTF-8 is shown as `?`, so that offsets stay true.
    fn of_octets(name: String, bytes: Vec<u8>) -> Self {
        let bytes = match String::from_utf8(bytes) {
            Ok(text) => return Source::new(name, text).into(),
            Err(error) => error.into_bytes(),
        };
        let mut shown = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            shown += chunk.valid();
            shown.extend(chunk.invalid().iter().map(|_| '?'));
        }
        Self {
            source: Source::new(name, shown),
            bytes: Some(bytes),
        }
    }

    pub fn subject(&self) -> Subject<'_> {
        match &self.bytes {
            Some(bytes) => Subject::from(&self.source).reading(bytes),
            None => (&self.source).into(),
        }
    }
}
