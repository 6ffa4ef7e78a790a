//! Finding and reading texts on disk, for the parts of the library that do so themselves.

use std::collections::{HashSet, VecDeque};
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// The entries of one folder that are not hidden, in order.
pub(crate) type Listing = Arc<[(PathBuf, Entry)]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Entry {
    File,
    Folder,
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
        if !is_hidden(&entry.file_name()) {
            let sort = match entry.file_type()? {
                sort if sort.is_dir() => Entry::Folder,
                sort if sort.is_symlink() && entry.path().is_dir() => Entry::LinkToFolder,
                _ => Entry::File,
            };
            entries.push((entry.path(), sort));
        }
    }
    entries.sort();
    Ok(entries.into())
}

/// The files within `top`, where `list` gives the entries of one folder.
///
/// It goes level by level, so that the nearest files are found before `most_entries` is reached.
pub(crate) fn walk(
    top: &Path,
    most_entries: usize,
    list: impl Fn(&Path) -> io::Result<Listing>,
) -> io::Result<Vec<PathBuf>> {
    let (mut files, mut entries) = (Vec::new(), 0);
    let (mut pending, mut followed) = (VecDeque::from([top.to_owned()]), HashSet::new());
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
                Entry::File => files.push(path),
                Entry::LinkToFolder if !leads_on(&path) => {}
                Entry::Folder | Entry::LinkToFolder => pending.push_back(path),
            }
        }
    }
    Ok(files)
}

/// Reads UTF-8, or UTF-16 when a BOM says so. A file that cannot fit in `most_bytes` of UTF-8 is
/// cut off somewhere beyond that size, so that the caller can refuse it by its length.
pub(crate) fn read_start(path: &Path, most_bytes: usize) -> io::Result<String> {
    // A text takes at most twice as many bytes in UTF-16 as in UTF-8.
    let (limit, mut bytes) = (2 * most_bytes + 8, Vec::new());
    File::open(path)?
        .take(limit as u64)
        .read_to_end(&mut bytes)?;
    let wide = |rest: &[u8], unit: fn([u8; 2]) -> u16| match rest.as_chunks() {
        (pairs, []) => char::decode_utf16(pairs.iter().copied().map(unit))
            .collect::<Result<String, _>>()
            .ok(),
        _ => None,
    };
    let text = match &bytes[..] {
        [0xFF, 0xFE, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => str::from_utf8(rest).ok().map(str::to_owned),
    };
    let flaw = "it is neither UTF-8 nor UTF-16 with a BOM";
    text.ok_or_else(|| io::Error::new(io::ErrorKind::InvalidData, flaw))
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
