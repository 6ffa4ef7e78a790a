//! The folder of templates that a Lust file belongs to.

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};

use super::{CONFIG_FILE, Texts};
use crate::lust::folder::{defined_twice, template_name};
use crate::{Diagnostic, Source, lust};

/// A template that lies loose in a home folder must not start a search of all that is there.
const MOST_ENTRIES: usize = 20_000;

pub(crate) struct Folder {
    pub(super) root: PathBuf,
    /// By path: each template's name and text. One that cannot be read is empty.
    pub templates: BTreeMap<PathBuf, (String, Source)>,
}

impl Folder {
    /// The nearest folder with a `main.lust`, within the project; else `named`, or the file's own.
    pub fn root_of(path: &Path, named: Option<&Path>, texts: &Texts) -> PathBuf {
        for folder in path.ancestors().skip(1) {
            if texts.exists(&folder.join("main.lust")) {
                return folder.to_owned();
            }
            if folder.join(".git").exists() || texts.exists(&folder.join(CONFIG_FILE)) {
                break;
            }
        }
        named.or(path.parent()).unwrap_or(path).to_owned()
    }

    pub fn read(root: PathBuf, texts: &Texts) -> Self {
        let (mut paths, mut pending, mut seen) = (Vec::new(), VecDeque::from([root.clone()]), HashSet::new());
        // Level by level, so that the nearest templates are found before the limit is.
        while let Some(folder) = pending.pop_front().filter(|_| paths.len() < MOST_ENTRIES) {
            let entries = folder.read_dir().into_iter().filter(|_| seen.insert(folder.canonicalize().ok())).flatten();
            for entry in entries.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
                if entry.file_type().is_ok_and(|kind| kind.is_dir() || (kind.is_symlink() && entry.path().is_dir())) {
                    pending.push_back(entry.path());
                }
                paths.push(entry.path());
            }
        }
        let template = |path: &Path| {
            let name = template_name(&root, path).filter(|_| texts.exists(path))?;
            Some((
                path.to_owned(),
                (name, texts.read(path).unwrap_or_else(|_| Source::new(path.display().to_string(), ""))),
            ))
        };
        let templates = paths.iter().map(PathBuf::as_path).chain(texts.open_paths()).filter_map(template).collect();
        Self { root, templates }
    }

    pub fn name_of(&self, path: &Path) -> &str {
        self.templates.get(path).map_or("", |(name, _)| name)
    }

    pub fn ide(&self, path: &Path) -> lust::Ide {
        // Hover shows no more than this of another template.
        let start = |source: &Source| source.text()[..source.text().floor_char_boundary(2000)].to_owned();
        lust::Ide::new(self.name_of(path), self.templates.values().map(|(name, source)| (name, start(source))))
    }

    /// The error for a file whose template an earlier file defines too.
    pub fn clash(&self, path: &Path) -> Option<Diagnostic> {
        let (name, second) = self.templates.get(path)?;
        let (_, (_, first)) =
            self.templates.iter().take_while(|(other, _)| *other != path).find(|(_, (other, _))| other == name)?;
        Some(defined_twice(name, first, second))
    }
}
