//! The other files of a language, and their indexes, which are kept until a text changes.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::index::Index;
use crate::ide::Document;

/// The cache is pruned when it holds this many more indexes than the document has related files.
const MAX_STRAYS: usize = 1000;

type Finder = dyn Fn(&Document) -> Vec<PathBuf> + Send + Sync;

pub(in crate::grammar::editor::language) struct Peers {
    pub find: Box<Finder>,
    indexes: Mutex<HashMap<PathBuf, Arc<Index>>>,
}

impl Default for Peers {
    fn default() -> Self {
        Self {
            find: Box::new(beside),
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

    /// The other files, in order.
    pub(super) fn of(&self, document: &Document) -> Vec<PathBuf> {
        let found = (self.find)(document).into_iter();
        let mut paths: Vec<_> = found
            .map(|path| crate::text::paths::normalized(&path))
            .filter(|path| Some(&**path) != document.path())
            .collect();
        paths.sort();
        paths.dedup();
        let mut indexes = self.indexes();
        if indexes.len() > paths.len() + MAX_STRAYS {
            indexes.retain(|path, _| paths.binary_search(path).is_ok());
        }
        paths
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
