//! The text of files: an editor's unsaved one where there is one, else the disk's.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::Source;
use crate::files::{self, FileError};
use crate::syntax::MAX_SOURCE_BYTES;

#[derive(Default)]
pub(crate) struct Texts {
    open: HashMap<PathBuf, Source>,
}

/// Enough about a file to tell later whether it has changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Stamp {
    Open(Source),
    Stored(u64, Option<SystemTime>),
    Missing,
}

impl Texts {
    pub fn set_open(&mut self, path: &Path, text: Option<Source>) {
        match text {
            Some(text) => self.open.insert(path.to_owned(), text),
            None => self.open.remove(path),
        };
    }

    pub(super) fn open_paths(&self) -> impl Iterator<Item = &Path> {
        self.open.keys().map(PathBuf::as_path)
    }

    pub fn exists(&self, path: &Path) -> bool {
        self.open.contains_key(path) || path.is_file()
    }

    /// The source is named by its path from the current folder, if it lies below that.
    pub fn read(&self, path: &Path) -> Result<Source, FileError> {
        self.open.get(path).cloned().map_or_else(|| files::read(&near(path), 2 * MAX_SOURCE_BYTES), Ok)
    }

    pub(super) fn stamp(&self, path: &Path) -> Stamp {
        match self.open.get(path) {
            Some(text) => Stamp::Open(text.clone()),
            None => path.metadata().map_or(Stamp::Missing, |file| Stamp::Stored(file.len(), file.modified().ok())),
        }
    }

    pub(super) fn are_unchanged(&self, stamps: &[(PathBuf, Stamp)]) -> bool {
        stamps.iter().all(|(path, stamp)| self.stamp(path) == *stamp)
    }
}

pub(super) fn near(path: &Path) -> PathBuf {
    let within = std::env::current_dir().ok().and_then(|here| Some(path.strip_prefix(here).ok()?.to_owned()));
    within.filter(|within| !files::is_stdin(within)).unwrap_or_else(|| path.to_owned())
}
