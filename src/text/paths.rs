//! Finding and reading texts on disk, for the parts of the library that do so themselves.

use std::cell::LazyCell;
use std::collections::{HashSet, VecDeque};
use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::boundary::Boundary;
use super::encoding::{Encoding, TextReader};

/// The entries of one folder, in order. It has no hidden ones, and no pipes or devices, since reading
/// those might never end.
pub(crate) type Listing = Arc<[(PathBuf, Entry)]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Entry {
    File,
    Folder,
    LinkToFile,
    LinkToFolder,
}

/// An absolute path without `.` and `..`, so that one file has one path. Links are not followed.
pub(crate) fn normalized(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut clean = PathBuf::new();
    for part in absolute.components() {
        match part {
            // This is left only where there is no current folder to start from, as in WebAssembly.
            Component::CurDir => {}
            Component::ParentDir => drop(clean.pop()),
            _ => clean.push(part),
        }
    }
    clean
}

pub(crate) fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

pub(crate) fn list(folder: &Path) -> io::Result<Listing> {
    let mut entries = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        let sort = match entry.file_type()? {
            _ if is_hidden(&entry.file_name()) => continue,
            sort if sort.is_dir() => Entry::Folder,
            sort if sort.is_file() => Entry::File,
            sort if sort.is_symlink() && path.is_dir() => Entry::LinkToFolder,
            // A broken link stays, so that reading it reports the mistake.
            sort if sort.is_symlink() && (path.is_file() || !path.exists()) => Entry::LinkToFile,
            _ => continue,
        };
        entries.push((path, sort));
    }
    entries.sort_unstable();
    Ok(entries.into())
}

#[derive(Default)]
pub(crate) struct Found {
    pub files: Vec<PathBuf>,
    /// The links to files outside the project.
    pub escapes: Vec<PathBuf>,
}

/// The files within `top`, where `list` gives the entries of one folder.
///
/// It goes level by level, so that the nearest files are found before `most_entries` is reached.
pub(crate) fn walk(
    top: &Path,
    most_entries: usize,
    list: impl Fn(&Path) -> io::Result<Listing>,
) -> io::Result<Found> {
    let boundary = LazyCell::new(|| Boundary::around(top));
    let escapes = |link: &Path| boundary.escape(link).is_some();
    let mut found = Found::default();
    let mut entries = 0;
    let mut pending = VecDeque::from([top.to_owned()]);
    let mut followed = HashSet::new();
    // To avoid cycles, do not follow a link to one of its own ancestors, or to a folder that
    // another link has already led to.
    let mut leads_on = |link: &Path| {
        link.canonicalize().is_ok_and(|target| {
            let above = link.ancestors().skip(1);
            let mut above = above.take_while(|folder| folder.starts_with(top));
            !above.any(|folder| folder.canonicalize().is_ok_and(|own| own == target))
                && followed.insert(target)
        })
    };
    while let Some(folder) = pending.pop_front().filter(|_| entries < most_entries) {
        for (path, entry) in list(&folder)?.iter().cloned() {
            entries += 1;
            match entry {
                Entry::LinkToFile if escapes(&path) => found.escapes.push(path),
                Entry::File | Entry::LinkToFile => found.files.push(path),
                Entry::LinkToFolder if escapes(&path) || !leads_on(&path) => {}
                Entry::Folder | Entry::LinkToFolder => pending.push_back(path),
            }
        }
    }
    Ok(found)
}

/// Reads a text in the encoding that its BOM says, else in `encoding`, else in UTF-8. A text of more
/// than `max_bytes` is cut off somewhere beyond that size, so that the caller can refuse it by its length.
pub(crate) fn read_start(
    path: &Path,
    max_bytes: usize,
    encoding: Option<Encoding>,
) -> io::Result<String> {
    let mut text = String::new();
    match TextReader::new(File::open(path)?, encoding).read_into(&mut text, max_bytes)? {
        Some(flaw) => Err(io::Error::new(
            io::ErrorKind::InvalidData,
            format!("it is not {}", flaw.encoding.name()),
        )),
        None => Ok(text),
    }
}

/// The path from the current folder, if the file lies below that. This is how messages name it.
pub(crate) fn near(path: &Path) -> PathBuf {
    let here = std::env::current_dir().ok();
    let within = here.and_then(|here| path.strip_prefix(here).ok());
    // On its own, a dash stands for standard input.
    within
        .filter(|within| *within != "-")
        .unwrap_or(path)
        .to_owned()
}
