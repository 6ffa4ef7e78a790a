//! Finding a file's project, and from that its language.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::built_in::BuiltIn;
use super::loaded::Project;
use crate::files::Declared;
use crate::grammar;
use crate::ide::{Files, Language};
use crate::text::boundary::CONFIG_FILE;
use crate::text::paths::normalized;

/// What the command line says about a file's language.
#[derive(Clone, Copy, Default)]
pub(crate) struct Choice<'a> {
    /// It overrides the project and the extension.
    pub language: Option<BuiltIn>,
    /// The folder in which the file was found.
    pub folder: Option<&'a Path>,
    /// Names and values, on top of the project's.
    pub variables: &'a [(String, String)],
}

/// Each project has a lock of its own, so that loading one does not block work on the files of
/// another.
type Slot = Arc<Mutex<Option<Arc<Project>>>>;

/// The projects that were loaded, by the path of their configuration. All paths here are absolute.
#[derive(Default)]
pub(crate) struct Projects {
    slots: Mutex<HashMap<PathBuf, Slot>>,
    /// The configuration that holds for every file, in place of the nearest.
    only: Option<PathBuf>,
}

impl Projects {
    pub fn configured_by(path: PathBuf) -> Self {
        Self {
            only: Some(path),
            ..Self::default()
        }
    }

    /// The project of the nearest `parsling.toml` at or above `path`, as `files` has it.
    pub fn project_of(&self, path: &Path, files: &Files) -> Option<Arc<Project>> {
        let mut nearest = path
            .ancestors()
            .skip(1)
            .map(|folder| folder.join(CONFIG_FILE));
        let config = self
            .only
            .clone()
            .or_else(|| nearest.find(|config| files.is_file(config)))?;
        let base = || {
            if self.only.is_some() {
                normalized(Path::new("."))
            } else {
                config.with_file_name("")
            }
        };
        let mut slots = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = slots.entry(config.clone()).or_default().clone();
        drop(slots);

        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        let project = match &*slot {
            Some(known) if !known.files.differ_from(files) => known.clone(),
            earlier => Arc::new(Project::load(
                &config,
                base().components().as_path(),
                files.afresh(),
                earlier.as_deref(),
            )),
        };
        files.depend_on(&project.files);
        Some(slot.insert(project).clone())
    }

    /// Whether the file is in some language.
    pub fn knows(&self, path: &Path, files: &Files) -> bool {
        BuiltIn::of_path(path).is_some()
            || self
                .project_of(path, files)
                .is_some_and(|project| project.language_of(path).is_some())
    }

    /// What the project says about the encoding of a file in a user's own language.
    pub fn encoding_of(&self, path: &Path, files: &Files) -> Declared {
        let project = self.project_of(path, files);
        let language = (project.as_ref())
            .filter(|project| project.options_for_grammar(path).is_none())
            .and_then(|project| project.language_of(path));
        language.map_or(Declared::Source, |own| Declared::Key(own.encoding))
    }

    pub fn language_of(
        &self,
        path: &Path,
        files: &Files,
        choice: Choice<'_>,
    ) -> Option<Arc<dyn Language>> {
        let project = self.project_of(path, files);
        if let (Some(project), None) = (&project, choice.language) {
            if let Some(options) = project.options_for_grammar(path) {
                let extension = path.extension().unwrap_or_default().to_string_lossy();
                let ide = grammar::Ide::for_extension(&extension).with_options(options.clone());
                return Some(Arc::new(ide.with_mentions(project.rules_named(path))));
            }
            if let Some(own) = project.language_of(path) {
                return Some(own.language.clone());
            }
        }
        let built_in = choice.language.or_else(|| BuiltIn::of_path(path))?;
        let declarations = project.map(|project| project.declarations.clone());
        let declarations = declarations
            .unwrap_or_default()
            .with_values(choice.variables);
        Some((built_in.make)(declarations, choice.folder))
    }
}
