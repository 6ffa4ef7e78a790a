//! The other files of a language, and their indexes, which are kept until a text changes.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{Index, Key, TOP_LEVEL};
use crate::grammar::editor::language::Language;
use crate::ide::Document;
use crate::parallel;
use crate::text::encoding::Encoding;
use crate::text::paths::normalized;

/// The cache is pruned when it holds this many more indexes than the language has files.
const MAX_STRAYS: usize = 1000;
/// One document looks up few names, and going through all files for each is cheaper than a table of all names.
const SCANS_BEFORE_TABLE: usize = 1000;

type Finder = dyn Fn(&Document) -> Vec<PathBuf> + Send + Sync;

/// What `parsling.toml` adds. With it, all documents of a language have the same other files.
pub(crate) struct Project {
    pub folder: PathBuf,
    pub encoding: Option<Encoding>,
}

pub(in crate::grammar::editor::language) struct Peers {
    pub find: Box<Finder>,
    pub project: Option<Project>,
    /// Tells this language's directory from that of any other.
    serial: usize,
    indexes: Mutex<HashMap<PathBuf, Arc<Index>>>,
}

impl Default for Peers {
    fn default() -> Self {
        static LANGUAGES: AtomicUsize = AtomicUsize::new(0);
        Self {
            find: Box::new(beside),
            project: None,
            serial: LANGUAGES.fetch_add(1, Ordering::Relaxed),
            indexes: Mutex::default(),
        }
    }
}

/// The files in the document's folder that have its extension.
fn beside(document: &Document) -> Vec<PathBuf> {
    let Some((own, folder)) = document.path().and_then(|own| Some((own, own.parent()?))) else {
        return Vec::new();
    };
    let mut paths = document.files().within(folder);
    paths.retain(|path| path.parent() == Some(folder) && path.extension() == own.extension());
    paths
}

impl Peers {
    fn indexes(&self) -> MutexGuard<'_, HashMap<PathBuf, Arc<Index>>> {
        self.indexes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The cached index of the file if its text has not changed, or else a new one from `make`.
    pub fn index(&self, document: &Document, make: impl FnOnce() -> Index) -> Arc<Index> {
        let kept = |path: &Path| self.indexes().get(path).cloned();
        if let Some(index) = document.path().and_then(kept)
            && (index.source == *document.source() || index.source.text() == document.text())
        {
            return index;
        }
        let index = Arc::new(make());
        // A cancelled parse stops halfway, so its index must not be cached.
        if let Some(path) = document.path()
            && !document.cancellation().is_cancelled()
        {
            self.indexes().insert(path.to_owned(), index.clone());
        }
        index
    }

    pub fn forget(&self) {
        self.indexes().clear();
    }
}

impl fmt::Debug for Peers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Peers({} indexed)", self.indexes().len())
    }
}

/// All files of a language, in the order of their paths.
#[derive(Default)]
pub(in crate::grammar::editor::language) struct Directory {
    pub files: Vec<Arc<Index>>,
    pub(super) unreadable: Vec<PathBuf>,
    /// Those with syntax errors.
    pub(super) broken: Vec<Arc<Index>>,
    /// The packages, and those that they lie in.
    pub(super) packages: FxHashSet<Vec<Key>>,
    spaces: u32,
    scans: AtomicUsize,
    defining: OnceLock<FxHashMap<Key, Vec<u32>>>,
    referring: OnceLock<FxHashMap<Key, Vec<u32>>>,
}

impl Language {
    /// The index of another file, as `document` sees it.
    pub(super) fn index_of_file(&self, path: &Path, document: &Document) -> Option<Arc<Index>> {
        if let Some(Project {
            encoding: Some(encoding),
            ..
        }) = self.peers.project
        {
            document.files().set_encoding(path, encoding);
        }
        let other = Document::new(document.files().read(path).ok()?)
            .with_path(path)
            .with_cancellation(document.cancellation().clone());
        Some(self.peers.index(&other, || self.index(&other)))
    }

    /// In a project it is made once, however many documents ask.
    pub(in crate::grammar::editor::language) fn directory(
        &self,
        document: &Document,
    ) -> Arc<Directory> {
        let Some(project) = &self.peers.project else {
            return Arc::new(self.read_directory(document));
        };
        let slot = document.files().derived(
            &project.folder.join(self.peers.serial.to_string()),
            Mutex::<Option<Arc<Directory>>>::default,
        );
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        let directory = slot
            .take()
            .unwrap_or_else(|| Arc::new(self.read_directory(document)));
        *slot = (!document.cancellation().is_cancelled()).then(|| Arc::clone(&directory));
        directory
    }

    fn read_directory(&self, document: &Document) -> Directory {
        let mut paths: Vec<_> = (self.peers.find)(document)
            .iter()
            .map(|path| normalized(path))
            .collect();
        paths.sort_unstable();
        paths.dedup();
        let mut indexes = self.peers.indexes();
        if indexes.len() > paths.len() + MAX_STRAYS {
            indexes.retain(|path, _| paths.binary_search(path).is_ok());
        }
        drop(indexes);
        let mut directory = Directory {
            spaces: self.naming.space_numbers().end,
            ..Directory::default()
        };
        let read = |path: &PathBuf| {
            (!document.cancellation().is_cancelled())
                .then(|| self.index_of_file(path, document))
                .flatten()
        };
        parallel::in_order(&paths, read, |path, index| match index {
            Some(index) => directory.add(index),
            None if Some(&**path) == document.path() => {}
            None => directory.unreadable.push(path.clone()),
        });
        directory
    }
}

impl Directory {
    fn add(&mut self, index: Arc<Index>) {
        let package = &index.found.package;
        if !self.packages.contains(package) {
            self.packages
                .extend((1..=package.len()).map(|length| package[..length].to_vec()));
        }
        self.broken
            .extend((!index.is_sound).then(|| Arc::clone(&index)));
        self.files.push(index);
    }

    /// The files that have a top-level definition of the name.
    pub(super) fn defining(&self, key: &Key) -> Box<dyn Iterator<Item = &Arc<Index>> + '_> {
        let key = Key::clone(key);
        if self.scans.fetch_add(1, Ordering::Relaxed) < SCANS_BEFORE_TABLE {
            return Box::new(self.files.iter().filter(move |file| {
                (0..self.spaces).any(|space| file.member(TOP_LEVEL, space, &key).is_some())
            }));
        }
        let table = self.defining.get_or_init(|| {
            self.table(|file| {
                file.found
                    .members
                    .keys()
                    .filter(|own| own.0 == TOP_LEVEL)
                    .map(|own| &own.2)
            })
        });
        self.listed(table, &key)
    }

    /// The files in which the name may mean something of another file.
    pub(super) fn referring(&self, key: &Key) -> Box<dyn Iterator<Item = &Arc<Index>> + '_> {
        let key = Key::clone(key);
        if self.scans.fetch_add(1, Ordering::Relaxed) < SCANS_BEFORE_TABLE {
            return Box::new(
                self.files
                    .iter()
                    .filter(move |file| file.found.referred.contains(&key)),
            );
        }
        self.listed(
            self.referring
                .get_or_init(|| self.table(|file| file.found.referred.iter())),
            &key,
        )
    }

    fn table<'a, Keys: Iterator<Item = &'a Key>>(
        &'a self,
        keys: impl Fn(&'a Index) -> Keys,
    ) -> FxHashMap<Key, Vec<u32>> {
        let mut table = FxHashMap::<Key, Vec<u32>>::default();
        for (number, file) in (0..).zip(&self.files) {
            for key in keys(file) {
                let numbers = table.entry(Key::clone(key)).or_default();
                numbers.extend((numbers.last() != Some(&number)).then_some(number));
            }
        }
        table
    }

    fn listed<'a>(
        &'a self,
        table: &'a FxHashMap<Key, Vec<u32>>,
        key: &Key,
    ) -> Box<dyn Iterator<Item = &'a Arc<Index>> + 'a> {
        Box::new(
            table
                .get(key)
                .into_iter()
                .flatten()
                .map(|&number| &self.files[number as usize]),
        )
    }
}
