//! The files of a project. `check` and shared names go by this one search, so they agree.

use std::collections::{BTreeSet, HashSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::ignored::Ignored;
use crate::ide::Files;
use crate::text::boundary::Boundary;
use crate::text::paths::Entry;

/// The paths are absolute, and sorted.
#[derive(Default)]
pub(crate) struct Search {
    /// All but those that are hidden or ignored, or lie behind a link to a folder.
    pub files: Vec<PathBuf>,
    /// The links to files outside the folder that was searched.
    pub escapes: Vec<PathBuf>,
    pub unreadable: Vec<(PathBuf, io::Error)>,
}

impl Search {
    pub fn of(top: &Path, files: &Files) -> Arc<Self> {
        files.derived(top, || Self::new(top, files))
    }

    fn new(top: &Path, files: &Files) -> Self {
        let unsaved = files.unsaved_within(top);
        let mut search = Self::default();
        let mut links = Vec::new();
        let mut pending = vec![(top.to_owned(), Ignored::above(top, files))];
        while let Some((folder, outer)) = pending.pop() {
            let ignored = outer.entering(&folder, files);
            let mut entries = unsaved_entries(&folder, &unsaved);
            match files.listing(&folder) {
                Ok(listing) => entries.extend(listing.iter().cloned()),
                Err(error) => search.unreadable.push((folder, error)),
            }
            for (path, entry) in entries {
                match entry {
                    _ if ignored.matches(&path, entry) => {}
                    Entry::File => search.files.push(path),
                    Entry::Folder => pending.push((path, ignored.clone())),
                    Entry::LinkToFile => links.push(path),
                    Entry::LinkToFolder => {}
                }
            }
        }
        search.add_links(top, links);
        search.files.sort();
        search.escapes.sort();
        search
    }

    /// A second name for a file that is listed is left out, or it would define everything twice.
    fn add_links(&mut self, top: &Path, links: Vec<PathBuf>) {
        if links.is_empty() {
            return;
        }
        let boundary = Boundary::at(top);
        let identity = |path: &Path| {
            Some((
                path.canonicalize().ok()?,
                path.extension().map(ToOwned::to_owned),
            ))
        };
        let mut listed: HashSet<_> = self
            .files
            .iter()
            .filter_map(|path| identity(path))
            .collect();
        for link in links {
            if boundary.escape(&link).is_some() {
                self.escapes.push(link);
            } else if identity(&link).is_some_and(|identity| listed.insert(identity)) {
                self.files.push(link);
            }
        }
    }
}

/// The entries of `folder` that are unsaved files, or lead to some.
fn unsaved_entries(folder: &Path, unsaved: &[PathBuf]) -> BTreeSet<(PathBuf, Entry)> {
    let entry = |path: &PathBuf| {
        let child = path.ancestors().find(|own| own.parent() == Some(folder))?;
        let sort = if child == path {
            Entry::File
        } else {
            Entry::Folder
        };
        Some((child.to_owned(), sort))
    };
    unsaved.iter().filter_map(entry).collect()
}
