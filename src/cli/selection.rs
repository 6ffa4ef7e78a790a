//! The files that `check`, `find` and `fmt` work on, and the language of each.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::console::{Console, Outcome, Stop};
use super::grammar::InputGrammar;
use crate::files::{self, Declared, FileError, MAX_INPUT_BYTES};
use crate::ide::{Document, Files, Language};
use crate::project::{BuiltIn, Choice, Project, Projects, Search};
use crate::text::boundary::CONFIG_FILE;
use crate::text::encoding::Encoding;
use crate::text::paths::normalized;
use crate::text::wording::quoted;
use crate::{Source, grammar};

/// The flags that choose a language.
#[derive(clap::Args)]
pub(super) struct LanguageFlags {
    /// Take the languages from this file, and not from the nearest parsling.toml; its patterns count from the current folder
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "grammar",
        help_heading = "Language"
    )]
    config: Option<PathBuf>,
    /// Take only the files of a folder that have this extension, or one of A,B; standard input counts as such a file
    #[arg(
        long = "ext",
        value_name = "EXT",
        value_delimiter = ',',
        help_heading = "Language"
    )]
    extensions: Vec<String>,
    /// With --grammar: the encoding of files without a BOM, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = files::encoding_named, requires = "grammar", help_heading = "Language")]
    encoding: Option<Encoding>,
    #[command(flatten)]
    grammar: InputGrammar,
}

impl LanguageFlags {
    pub fn finder(&self, paths: &[PathBuf], console: &mut Console) -> Outcome<Finder> {
        let mut finder = Finder {
            extensions: self
                .extensions
                .iter()
                .map(|own| own.trim_start_matches(['*', '.']).to_owned())
                .collect(),
            encoding: self.encoding,
            ..Finder::default()
        };
        if let Some(folder) = paths
            .iter()
            .find(|path| path.is_dir())
            .filter(|_| self.grammar.path().is_some() && self.extensions.is_empty())
        {
            let folder = quoted(&files::name_of(folder));
            return Err(Stop::Usage(format!(
                "which files of {folder} are in the grammar's language? Name their extension with `--ext`"
            )));
        }
        if let Some(config) = &self.config {
            config
                .metadata()
                .map_err(|error| FileError::access("read", config, &error))?;
            finder.projects = Projects::configured_by(normalized(config));
        }
        finder.only = self
            .grammar
            .load(paths, console)?
            .map(|grammar| Arc::new(grammar::Language::new(grammar)));
        Ok(finder)
    }
}

/// A file to work on.
pub(super) struct Target {
    pub path: PathBuf,
    /// The language that the user has named for it.
    pub built_in: Option<BuiltIn>,
    /// The folder that was searched for it.
    pub folder: Option<PathBuf>,
}

impl Target {
    pub fn named(path: &Path, built_in: Option<BuiltIn>) -> Self {
        Self {
            path: path.to_owned(),
            built_in,
            folder: None,
        }
    }
}

/// Which files of a folder a command wants.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// Those in any language, and `parsling.toml`.
    All,
    BuiltIn(BuiltIn),
    /// Those in a language that has a grammar.
    WithGrammar,
}

/// Finds files and their languages, and loads each project once.
#[derive(Default)]
pub(super) struct Finder {
    projects: Projects,
    pub files: Files,
    pub variables: Vec<(String, String)>,
    /// If set, every file is in this language, and there are no projects.
    only: Option<Arc<grammar::Language>>,
    extensions: Vec<String>,
    encoding: Option<Encoding>,
}

impl Finder {
    /// For a command that knows one language, whose files in a folder have this extension.
    #[cfg(feature = "tool")]
    pub fn of_language(language: grammar::Language, extension: &str) -> Self {
        Self {
            only: Some(Arc::new(language)),
            extensions: vec![extension.to_owned()],
            ..Self::default()
        }
    }

    /// The files that `paths` name, and the wanted ones in the folders among them, each once.
    pub fn targets(
        &self,
        paths: &[PathBuf],
        wanted: Wanted,
        verb: &str,
        console: &mut Console,
    ) -> Vec<Target> {
        let built_in = if let Wanted::BuiltIn(own) = wanted {
            Some(own)
        } else {
            None
        };
        let mut targets = Vec::new();
        for path in paths {
            if !path.is_dir() {
                targets.push(Target::named(path, built_in));
                continue;
            }
            let found = self.targets_in(path, wanted, console);
            if found.is_empty() {
                console.note(&format!(
                    "there is nothing to {verb} in {}",
                    quoted(&files::name_of(path))
                ));
            }
            targets.extend(found);
        }
        let mut seen = HashSet::new();
        targets.retain(|target| seen.insert(normalized(&target.path)));
        targets
    }

    fn targets_in(&self, folder: &Path, wanted: Wanted, console: &mut Console) -> Vec<Target> {
        let top = normalized(folder);
        let search = Search::of(&top, &self.files);
        let as_typed = |path: &Path| {
            let path = folder.join(path.strip_prefix(&top).unwrap_or(path));
            path.strip_prefix(".").unwrap_or(&path).to_owned()
        };
        let is_wanted = |path: &&PathBuf| self.is_wanted(path, wanted);
        for (path, error) in &search.unreadable {
            console.stopped(FileError::access("read", &as_typed(path), error).into());
        }
        for link in search.escapes.iter().filter(is_wanted) {
            let link = quoted(&files::name_of(&as_typed(link)));
            console.note(&format!(
                "{link} is left out, because it is a link out of the folder"
            ));
        }
        let target = |path: &PathBuf| Target {
            path: as_typed(path),
            built_in: None,
            folder: Some(top.clone()),
        };
        search.files.iter().filter(is_wanted).map(target).collect()
    }

    fn is_wanted(&self, path: &Path, wanted: Wanted) -> bool {
        let has_extension = |wanted: &String| {
            path.extension()
                .is_some_and(|own| own.eq_ignore_ascii_case(wanted))
        };
        (self.extensions.is_empty() || self.extensions.iter().any(has_extension))
            && match wanted {
                _ if self.only.is_some() => true,
                Wanted::All => {
                    path.ends_with(CONFIG_FILE) || self.projects.knows(path, &self.files)
                }
                Wanted::BuiltIn(only) => {
                    BuiltIn::of_path(path).is_some_and(|own| own.name == only.name)
                }
                // A project that does not load may have been meant for the file, and is reported with it.
                Wanted::WithGrammar => self.project(path).is_some_and(|project| {
                    project.is_own(path) || (path == project.path && project.error().is_some())
                }),
            }
    }

    /// The path by which the language of a file is chosen.
    fn absolute(&self, path: &Path) -> PathBuf {
        let extension = self.extensions.first().filter(|_| files::is_stdin(path));
        normalized(&extension.map_or_else(
            || path.to_owned(),
            |extension| path.with_extension(extension),
        ))
    }

    pub fn project(&self, path: &Path) -> Option<Arc<Project>> {
        self.only
            .is_none()
            .then(|| self.projects.project_of(&self.absolute(path), &self.files))?
    }

    pub fn is_configuration(&self, path: &Path) -> bool {
        self.only.is_none() && path.ends_with(CONFIG_FILE) && path.is_file()
    }

    pub fn language(&self, target: &Target) -> Outcome<Arc<dyn Language>> {
        if let Some(only) = &self.only {
            return Ok(only.clone());
        }
        let choice = Choice {
            language: target.built_in,
            folder: target.folder.as_deref(),
            variables: &self.variables,
        };
        let language = self
            .projects
            .language_of(&self.absolute(&target.path), &self.files, choice);
        language.ok_or_else(|| unknown_language(&target.path, "`--lang`"))
    }

    /// The language of a file, which must have a grammar, and a project without errors.
    pub fn language_with_grammar(&self, path: &Path) -> Outcome<Arc<grammar::Language>> {
        let project = self.project(path);
        if let Some(error) = project.as_ref().and_then(|project| project.error()) {
            return Err(error.into());
        }
        let of_project =
            project.and_then(
                |project| match files::is_stdin(path) && self.extensions.is_empty() {
                    true => project.only_language(),
                    false => project.own_language(&self.absolute(path)),
                },
            );
        self.only
            .clone()
            .or(of_project)
            .ok_or_else(|| unknown_language(path, "`--grammar`"))
    }

    pub fn declared_encoding(&self, target: &Target) -> Declared {
        match target.built_in {
            Some(_) => Declared::Source,
            None if self.only.is_some() => Declared::Flag(self.encoding),
            None => self
                .projects
                .encoding_of(&self.absolute(&target.path), &self.files),
        }
    }

    pub fn read(&self, target: &Target) -> Outcome<Source> {
        Ok(files::read_as(
            &target.path,
            MAX_INPUT_BYTES,
            self.declared_encoding(target),
        )?)
    }

    pub fn write(&self, target: &Target, text: &str) -> Outcome {
        Ok(files::replace_as(
            &target.path,
            text,
            self.declared_encoding(target).encoding(),
        )?)
    }

    /// The text of the file at `path`, among the other files.
    pub fn document(&self, path: &Path, source: &Source) -> Document {
        let document = Document::new(source).with_files(self.files.clone());
        if files::is_stdin(path) {
            document
        } else {
            document.with_path(path)
        }
    }
}

fn unknown_language(path: &Path, flag: &str) -> Stop {
    match path.metadata() {
        Err(error) if !files::is_stdin(path) => FileError::access("read", path, &error).into(),
        _ => Stop::Usage(format!(
            "cannot tell the language of {}: name it with {flag}, or in {CONFIG_FILE}",
            quoted(&files::name_of(path))
        )),
    }
}

/// The language of each file. A cause that keeps many from having one is reported once, and is exit status 2.
pub(super) fn with_languages(
    finder: &Finder,
    targets: Vec<Target>,
    console: &mut Console,
) -> Vec<(Target, Arc<grammar::Language>)> {
    let mut reported = HashSet::new();
    let mut found = Vec::new();
    for target in targets {
        match finder.language_with_grammar(&target.path) {
            Ok(language) => found.push((target, language)),
            Err(stop) if reported.insert(format!("{stop:?}")) => console.failed(stop),
            Err(_) => {}
        }
    }
    found
}
