//! Other files, and a record of what was asked about them.

use std::any::{Any, TypeId};
use std::collections::{BTreeMap, HashMap};
use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use crate::Source;
use crate::syntax::MAX_SOURCE_BYTES;
use crate::text::boundary::Boundary;
use crate::text::encoding::Encoding;
use crate::text::paths::{self, Listing, is_hidden, normalized};

/// Bounds the search of a folder, so that opening a file in a home folder does not scan all of it.
const MAX_ENTRIES: usize = 20_000;
/// File systems round modification times, so a folder that changed this recently could change again
/// and keep the same time. Its listing is therefore not cached.
const COARSEST_CLOCK: Duration = Duration::from_secs(2);

/// The files that a language can see. A file that is open in the editor has the editor's text, and
/// any other is read from disk.
///
/// A `Files` records and caches each lookup, so repeating one gives the same result. The server
/// uses that record to analyse a document again when a file that it read, failed to find or
/// searched for has changed. Clones share the cache, so create a new `Files` to see later changes.
#[derive(Clone, Debug, Default)]
pub struct Files {
    world: Arc<World>,
    answers: Arc<Mutex<HashMap<Question, Answer>>>,
    texts: Arc<Mutex<HashMap<PathBuf, Source>>>,
    encodings: Arc<Mutex<HashMap<PathBuf, Encoding>>>,
    derived: Arc<Mutex<Derived>>,
}

type Derived = HashMap<(TypeId, PathBuf), Arc<dyn Any + Send + Sync>>;

/// What all the `Files` of one editor share.
#[derive(Debug, Default)]
struct World {
    disk: Disk,
    open: Mutex<BTreeMap<PathBuf, Source>>,
    /// Each folder's entries, with the version of the folder that they were read from.
    listings: Mutex<HashMap<PathBuf, (Answer, Listing)>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Disk {
    #[default]
    Visible,
    /// Only the open files exist.
    Hidden,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Question {
    /// Is this a file, a folder or nothing?
    Sort(PathBuf),
    /// Which version of the file or folder is there? A folder's changes when a file comes or goes.
    Version(PathBuf),
    /// Which files within this folder exist only in the editor?
    Unsaved(PathBuf),
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Answer {
    Missing,
    File,
    Folder,
    Open(Source),
    Stored {
        bytes: u64,
        modified: Option<SystemTime>,
    },
    Paths(Vec<PathBuf>),
}

/// Nothing is half done while one of these locks is held, so a panic elsewhere does no harm.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Files {
    /// Gives access to the files on disk, with no open files and an empty cache.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only these texts, each at the path that its name gives. The disk is never read.
    pub(crate) fn sealed(texts: impl IntoIterator<Item = Source>) -> Self {
        let by_path = |text: Source| (normalized(Path::new(text.name())), text);
        Self::apart(Disk::Hidden, texts.into_iter().map(by_path).collect())
    }

    /// A `Files` that shares nothing with any other.
    fn apart(disk: Disk, open: BTreeMap<PathBuf, Source>) -> Self {
        let world = World {
            disk,
            open: Mutex::new(open),
            listings: Mutex::default(),
        };
        Self {
            world: Arc::new(world),
            ..Self::default()
        }
    }

    /// Overlays `text` at `path`, as if that file were open in an editor. The file need not exist
    /// on disk. The result starts with an empty cache, and earlier clones do not see the text.
    #[must_use]
    pub fn with_text(self, path: impl AsRef<Path>, text: impl Into<String>) -> Self {
        let (files, path) = (self.detached(), normalized(path.as_ref()));
        files.set_open(&path, Some(Source::new(path.display().to_string(), text)));
        files
    }

    /// Reads a file, and names the [`Source`] by its absolute path. A file on disk must be UTF-8,
    /// or UTF-16 with a byte order mark.
    ///
    /// # Errors
    ///
    /// If the file is missing, unreadable or not a regular file, is not valid text, or is larger
    /// than [`MAX_SOURCE_BYTES`].
    pub fn read(&self, path: impl AsRef<Path>) -> io::Result<Source> {
        let path = normalized(path.as_ref());
        let known = self.open_text(&path);
        if let Some(source) = known.or_else(|| lock(&self.texts).get(&path).cloned()) {
            return Ok(source);
        }
        // Reading a pipe or a device might never end.
        if !self.world.metadata(&path)?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let encoding = lock(&self.encodings).get(&path).copied();
        let text = paths::read_start(&path, MAX_SOURCE_BYTES, encoding)?;
        if text.len() > MAX_SOURCE_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let source = Source::new(path.display().to_string(), text);
        Ok(lock(&self.texts).entry(path).or_insert(source).clone())
    }

    /// Reads a grammar that the file at `named_in` names, and calls it by `path` as it is spelt.
    pub(crate) fn read_grammar(&self, path: &Path, named_in: &Path) -> io::Result<Source> {
        if self.world.disk == Disk::Visible {
            Boundary::around_file(named_in).admit_grammar(path)?;
        }
        Ok(Source::new(path.to_string_lossy(), self.read(path)?.text()))
    }

    /// What `make` works out about `folder` from these files. It runs once, however many documents ask.
    pub(crate) fn derived<T: Any + Send + Sync>(
        &self,
        folder: &Path,
        make: impl FnOnce() -> T,
    ) -> Arc<T> {
        let key = (TypeId::of::<T>(), folder.to_owned());
        let known = lock(&self.derived).get(&key).cloned();
        known
            .and_then(|known| known.downcast().ok())
            .unwrap_or_else(|| {
                let made = Arc::new(make());
                // Another thread may have been faster, and all must have the same.
                let kept = lock(&self.derived)
                    .entry(key)
                    .or_insert(made.clone())
                    .clone();
                kept.downcast().unwrap_or(made)
            })
    }

    /// Says which encoding the file at an absolute path has on disk, unless it has a BOM.
    #[cfg(feature = "grammar")]
    pub(crate) fn set_encoding(&self, path: &Path, encoding: Encoding) {
        lock(&self.encodings).insert(path.to_owned(), encoding);
    }

    /// Whether there is a file at `path`.
    pub fn is_file(&self, path: impl AsRef<Path>) -> bool {
        self.ask(Question::Sort(normalized(path.as_ref()))) == Answer::File
    }

    /// The absolute paths of the files within `folder`, at any depth, sorted. Open files that are
    /// not yet saved to disk are included.
    ///
    /// Hidden and unreadable entries are left out, and so are links out of the project. That is the
    /// repository, else the folder of a `parsling.toml`, else `folder` itself. The search is
    /// breadth-first, and enters no further folder after 20,000 entries.
    pub fn within(&self, folder: impl AsRef<Path>) -> Vec<PathBuf> {
        self.search(folder.as_ref(), MAX_ENTRIES)
    }

    /// Like [`within`](Self::within), with another limit.
    pub(crate) fn search(&self, folder: &Path, max_entries: usize) -> Vec<PathBuf> {
        let folder = normalized(folder);
        let list = |inner: &Path| Ok(self.listing(inner).unwrap_or_default());
        let mut found = paths::walk(&folder, max_entries, list)
            .unwrap_or_default()
            .files;
        found.extend(self.unsaved_within(&folder));
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The files within a folder that exist only in the editor.
    pub(crate) fn unsaved_within(&self, folder: &Path) -> Vec<PathBuf> {
        match self.ask(Question::Unsaved(folder.to_owned())) {
            Answer::Paths(unsaved) => unsaved,
            _ => Vec::new(),
        }
    }

    /// Whether there is a folder at an absolute path, if only for the sake of an unsaved file.
    #[cfg(feature = "grammar")]
    pub(crate) fn is_folder(&self, path: &Path) -> bool {
        self.ask(Question::Sort(path.to_owned())) == Answer::Folder
            || !self.unsaved_within(path).is_empty()
    }

    /// Whether there is a file or a folder at an absolute path.
    pub(crate) fn exists(&self, path: &Path) -> bool {
        self.ask(Question::Sort(path.to_owned())) != Answer::Missing
    }

    /// The editor's text of the file at an absolute path. The file is recorded as a dependency even
    /// if it is not open.
    pub(crate) fn open_text(&self, path: &Path) -> Option<Source> {
        match self.ask(Question::Version(path.to_owned())) {
            Answer::Open(source) => Some(source),
            _ => None,
        }
    }

    /// Opens, changes or closes a file, for every `Files` that is not [detached](Self::detached).
    pub(crate) fn set_open(&self, path: &Path, text: Option<Source>) {
        match text {
            Some(text) => lock(&self.world.open).insert(path.to_owned(), text),
            None => lock(&self.world.open).remove(path),
        };
    }

    /// A `Files` with the same open files and an empty cache, which therefore sees the current
    /// state.
    pub(crate) fn afresh(&self) -> Self {
        Self {
            world: self.world.clone(),
            ..Self::default()
        }
    }

    /// Like [`afresh`](Self::afresh), but with its own copy of the open files, so that `set_open`
    /// on one does not affect the other.
    pub(super) fn detached(&self) -> Self {
        Self::apart(self.world.disk, lock(&self.world.open).clone())
    }

    /// Whether `other` gives another answer to anything that was asked here.
    pub(crate) fn differ_from(&self, other: &Self) -> bool {
        let answers = lock(&self.answers).clone();
        answers
            .into_iter()
            .any(|(question, answer)| other.ask(question) != answer)
    }

    /// Adds the lookups of `other` to this record, for an analysis that reuses a result computed
    /// there.
    pub(crate) fn depend_on(&self, other: &Self) {
        let answers = lock(&other.answers).clone();
        lock(&self.answers).extend(answers);
    }

    /// Whether the stored version of the file or folder at an absolute path was looked at.
    pub(crate) fn have_read_from_disk(&self, path: &Path) -> bool {
        let question = Question::Version(path.to_owned());
        matches!(
            lock(&self.answers).get(&question),
            Some(Answer::Stored { .. })
        )
    }

    fn ask(&self, question: Question) -> Answer {
        if let Some(known) = lock(&self.answers).get(&question) {
            return known.clone();
        }
        let answer = self.world.answer(&question);
        lock(&self.answers)
            .entry(question)
            .or_insert(answer)
            .clone()
    }

    pub(crate) fn listing(&self, folder: &Path) -> io::Result<Listing> {
        let version = self.ask(Question::Version(folder.to_owned()));
        if version == Answer::Missing {
            return Err(io::ErrorKind::NotFound.into());
        }
        if let Some((known, listing)) = lock(&self.world.listings).get(folder)
            && *known == version
        {
            return Ok(listing.clone());
        }
        let is_settled = matches!(version, Answer::Stored { modified: Some(time), .. }
            if time.elapsed().is_ok_and(|age| age > COARSEST_CLOCK));
        let listing = paths::list(folder)?;
        if is_settled {
            lock(&self.world.listings).insert(folder.to_owned(), (version, listing.clone()));
        }
        Ok(listing)
    }
}

impl World {
    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        if self.disk == Disk::Hidden {
            return Err(io::ErrorKind::NotFound.into());
        }
        path.metadata()
    }

    fn answer(&self, question: &Question) -> Answer {
        let open = |path: &Path| lock(&self.open).get(path).cloned();
        match question {
            Question::Sort(path) if open(path).is_some() => Answer::File,
            Question::Sort(path) => match self.metadata(path) {
                Ok(entry) if entry.is_file() => Answer::File,
                Ok(entry) if entry.is_dir() => Answer::Folder,
                _ => Answer::Missing,
            },
            Question::Version(path) => open(path).map(Answer::Open).unwrap_or_else(|| {
                self.metadata(path)
                    .map_or(Answer::Missing, |entry| Answer::Stored {
                        bytes: entry.len(),
                        modified: entry.modified().ok(),
                    })
            }),
            Question::Unsaved(folder) => {
                let mut paths: Vec<PathBuf> = lock(&self.open).keys().cloned().collect();
                paths.retain(|path| {
                    let within = path.strip_prefix(folder);
                    within.is_ok_and(|within| !within.iter().any(is_hidden))
                        && self.metadata(path).is_err()
                });
                Answer::Paths(paths)
            }
        }
    }
}
