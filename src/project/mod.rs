//! Which language a file is in, and what that language knows: `parsling.toml`, and a template's folder.
//!
//! `parsling check` and the language server both ask a [`Workspace`], so CI sees what the editor sees.

mod config;
mod declarations;
mod kind;
mod languages;
#[cfg(feature = "lsp")]
mod rename;
mod templates;
mod texts;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use config::Project;
pub(crate) use declarations::Declarations;
pub(crate) use kind::Kind;
#[cfg(feature = "lsp")]
pub(crate) use rename::renamed_text;
pub(crate) use templates::Folder;
pub(crate) use texts::Texts;

use crate::ide::Language;
use crate::{grammar, lust};

pub(crate) const CONFIG_FILE: &str = "parsling.toml";

#[derive(Default)]
pub(crate) struct Workspace {
    pub texts: Texts,
    /// Variables from the command line, on top of each project's.
    pub variables: Vec<(String, String)>,
    /// By the path of their configuration.
    projects: HashMap<PathBuf, Arc<Project>>,
}

impl Workspace {
    /// The project of the nearest `parsling.toml` at or above an absolute path, as its files are now.
    pub fn project_of(&mut self, path: &Path) -> Option<Arc<Project>> {
        let config =
            path.ancestors().skip(1).map(|folder| folder.join(CONFIG_FILE)).find(|config| self.texts.exists(config))?;
        if !self.projects.get(&config).is_some_and(|project| self.texts.are_unchanged(&project.read)) {
            let project = Project::load(&config, &self.texts, self.projects.get(&config).map(Arc::as_ref));
            self.projects.insert(config.clone(), Arc::new(project));
        }
        self.projects.get(&config).cloned()
    }

    /// Whether the file at an absolute path is in some language.
    pub fn knows(&mut self, path: &Path) -> bool {
        Kind::of_path(path).is_some()
            || self.project_of(path).is_some_and(|project| project.language_of(path).is_some())
    }

    /// The language of the file at an absolute path, or of a text without one. `kind` overrides
    /// the path's own; `folder` gives the templates that a Lust file is among.
    pub fn language(
        &mut self,
        path: Option<&Path>,
        kind: Option<Kind>,
        folder: Option<&Folder>,
    ) -> Option<Arc<dyn Language>> {
        let project = path.and_then(|path| self.project_of(path));
        if let (Some(project), Some(path), None) = (&project, path, kind) {
            if let Some(own) = project.languages.iter().find(|language| language.grammar == path) {
                let notation = grammar::Notation::of(&self.texts.read(path).unwrap_or_else(|_| "".into()));
                return Some(Arc::new(grammar::Ide::new(notation).with_options(own.options.clone())));
            }
            if let Some(own) = project.language_of(path) {
                return Some(own.language.clone());
            }
        }
        Some(match (kind.or_else(|| Kind::of_path(path?))?, folder.zip(path)) {
            (Kind::Lust, Some((folder, path))) => Arc::new(folder.ide(path)),
            (Kind::Lust, None) => Arc::new(lust::Ide::new("", [("", ""); 0])),
            (kind, _) => kind.language(
                project.map(|project| project.declarations.clone()).unwrap_or_default().with_values(&self.variables),
            ),
        })
    }
}

/// An absolute path without `.` and `..`, so that one file has one path. Links are not followed.
pub(crate) fn normalized(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match part {
            std::path::Component::ParentDir => drop(clean.pop()),
            _ => clean.push(part),
        }
    }
    clean
}
