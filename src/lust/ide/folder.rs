//! The folder of templates that a file belongs to.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::place::Place;
use super::tree;
use crate::ide::{Document, Files, Location};
use crate::lust::folder::{defined_twice, template_name};
use crate::lust::names::Names;
use crate::text::boundary::CONFIG_FILE;
use crate::text::paths::near;
use crate::{Diagnostic, Source, Span};

/// A folder's templates. Their files are read only on demand, so that editing one template does not
/// make the server analyse the others again.
pub(super) struct Folder<'a> {
    document: &'a Document,
    own_path: &'a Path,
    pub top: PathBuf,
    catalogue: Arc<Catalogue>,
}

/// What the names of a folder's files say. All its templates share one, so that checking them all
/// takes time in proportion to their number.
struct Catalogue {
    /// The name of the template in each file.
    names: BTreeMap<PathBuf, String>,
    /// The first file of each name.
    files: HashMap<String, PathBuf>,
    tree: Arc<Names>,
}

impl Catalogue {
    fn new(top: &Path, paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let named = |path: PathBuf| template_name(top, &path).map(|name| (path, name));
        let names: BTreeMap<_, _> = paths.into_iter().filter_map(named).collect();
        let by_name = names
            .iter()
            .rev()
            .map(|(path, name)| (name.clone(), path.clone()));
        Self {
            files: by_name.collect(),
            tree: Arc::new(Names::new(names.values().map(String::as_str))),
            names,
        }
    }
}

/// The nearest folder with a `main.lust`, within the repository or project.
fn top_of<'a>(path: &'a Path, files: &Files) -> Option<&'a Path> {
    for folder in path.ancestors().skip(1) {
        if files.is_file(folder.join("main.lust")) {
            return Some(folder);
        }
        if files.exists(&folder.join(".git")) || files.is_file(folder.join(CONFIG_FILE)) {
            break;
        }
    }
    None
}

/// Whether the template `name` is `group` or lies below it.
pub(super) fn is_under(name: &str, group: &str) -> bool {
    name.strip_prefix(group)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

impl<'a> Folder<'a> {
    /// Without a `main.lust`, the top is `fallback_top`, or else the document's own folder.
    pub fn around(document: &'a Document, fallback_top: Option<&Path>) -> Option<Self> {
        let own_path = document.path()?;
        let files = document.files();
        let known_top = top_of(own_path, files).or(fallback_top);
        let top = known_top.or(own_path.parent())?;
        // A folder that is known to hold templates is searched whole, as it is for rendering.
        let paths = || match known_top {
            Some(_) => files.search(top, usize::MAX),
            None => files.within(top),
        };
        let mut catalogue = files.derived(top, || Catalogue::new(top, paths()));
        if !catalogue.names.contains_key(own_path) {
            let paths = catalogue.names.keys().cloned().chain([own_path.to_owned()]);
            catalogue = Arc::new(Catalogue::new(top, paths));
        }
        Some(Self {
            document,
            own_path,
            top: top.to_owned(),
            catalogue,
        })
    }

    pub fn own_name(&self) -> &str {
        self.catalogue
            .names
            .get(self.own_path)
            .map_or("", String::as_str)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.catalogue.names.values().map(String::as_str)
    }

    pub fn own_place(&self) -> Place {
        Place::among(self.own_name(), self.catalogue.tree.clone())
    }

    /// A file that cannot be read is empty.
    fn text_of(&self, path: &Path) -> Source {
        if path == self.own_path {
            return self.document.source().clone();
        }
        self.document
            .files()
            .read(path)
            .unwrap_or_else(|_| "".into())
    }

    fn first_file_of(&self, name: &str) -> Option<&Path> {
        Some(self.catalogue.files.get(name)?)
    }

    pub fn text_of_template(&self, name: &str) -> Option<Source> {
        Some(self.text_of(self.first_file_of(name)?))
    }

    /// The path, name and text of each template. It ends early if the document is cancelled.
    pub fn templates(&self) -> impl Iterator<Item = (&Path, &str, Source)> {
        self.catalogue
            .names
            .iter()
            .take_while(|_| !self.document.cancellation().is_cancelled())
            .map(|(path, name)| (path.as_path(), name.as_str(), self.text_of(path)))
    }

    /// The error for a file whose template an earlier file defines too.
    pub fn clash(&self, own: &Source) -> Option<Diagnostic> {
        let name = self.catalogue.names.get(self.own_path)?;
        let first = self
            .first_file_of(name)
            .filter(|&first| first != self.own_path)?;
        let first = Source::new(
            near(first).display().to_string(),
            self.text_of(first).text(),
        );
        Some(defined_twice(name, &first, own))
    }

    /// The files of the template `name` and of those below it, each with its name. Its own comes first.
    pub fn files_under(&self, name: &str) -> Vec<(&Path, &str)> {
        let all = self
            .catalogue
            .names
            .iter()
            .map(|(path, own)| (path.as_path(), own.as_str()));
        let mut files: Vec<_> = all.filter(|(_, own)| is_under(own, name)).collect();
        files.sort_by_cached_key(|(_, own)| own.len());
        files
    }

    /// The start of the file that defines the template `name`. If `name` is only a group of
    /// templates, the starts of all their files.
    pub fn definitions(&self, name: &str) -> Vec<Location> {
        let mut files = self.files_under(name);
        if files.first().is_some_and(|(_, own)| *own == name) {
            files.truncate(1);
        }
        let start = |(path, _)| Location::in_file(path, Span::at(0));
        files.into_iter().map(start).collect()
    }

    pub fn uses(&self, name: &str) -> Vec<Location> {
        let last_part = name.rsplit('.').next().unwrap_or(name);
        let (mut place, mut uses) = (self.own_place(), Vec::new());
        for (path, own_name, source) in self.templates() {
            let text = source.text();
            if text.contains(last_part) {
                place.move_to(own_name);
                let found = place.occurrences(&tree::of(text), text).into_iter();
                let found = found.filter(|found| found.name == name);
                uses.extend(found.map(|found| Location::in_file(path, found.span)));
            }
        }
        uses
    }
}
