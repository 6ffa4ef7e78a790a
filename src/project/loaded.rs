//! A `parsling.toml` on disk, loaded with the files that it names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::config::File;
use super::declarations::Declarations;
use super::loader::Loader;
use super::user_language::UserLanguage;
use crate::diagnostic::sort_by_start;
use crate::grammar::{self, Options};
use crate::ide::{Files, Location};
use crate::{Diagnostic, Error};

pub(crate) struct Project {
    /// The path of `parsling.toml`.
    pub path: PathBuf,
    /// The folder that its patterns count from.
    base: PathBuf,
    /// What is wrong with the configuration, or with a file that it names.
    pub diagnostics: Vec<Diagnostic>,
    pub declarations: Declarations,
    languages: Vec<UserLanguage>,
    /// The record of the files that were read in loading, which tells when to load again.
    pub(super) files: Files,
}

impl Project {
    /// Loads the project that the file at `path` configures. If that does not parse, as while it is
    /// being typed, the languages and declarations of `earlier` are kept.
    pub fn load(path: &Path, base: &Path, files: Files, earlier: Option<&Self>) -> Self {
        let mut loader = Loader::new(path, base, files);
        let (languages, declarations) = match toml::from_str::<File>(loader.source.text()) {
            Ok(file) => {
                let mut languages = Vec::new();
                for table in &file.language {
                    languages.push(loader.user_language(table, &languages));
                }
                (languages, loader.declare(file.host))
            }
            Err(error) => {
                loader.malformed(&error);
                let without_places = |language: &UserLanguage| UserLanguage {
                    rules: Vec::new(),
                    ..language.clone()
                };
                let kept = |earlier: &Self| {
                    let languages = earlier.languages.iter().map(without_places).collect();
                    (languages, earlier.declarations.clone())
                };
                earlier.map(kept).unwrap_or_default()
            }
        };
        sort_by_start(&mut loader.diagnostics);
        Self {
            path: loader.path,
            base: loader.base,
            diagnostics: loader.diagnostics,
            declarations,
            languages,
            files: loader.files,
        }
    }

    pub(super) fn language_of(&self, path: &Path) -> Option<&UserLanguage> {
        // A file outside the folder can only be one that `--config` applies to.
        let within = path.strip_prefix(&self.base).unwrap_or(path);
        self.languages
            .iter()
            .find(|language| path != self.path && language.patterns.matches(within))
    }

    /// Whether the file is in one of the project's own languages. Their grammars are not.
    pub fn is_own(&self, path: &Path) -> bool {
        self.language_of(path).is_some() && self.options_for_grammar(path).is_none()
    }

    pub fn own_language(&self, path: &Path) -> Option<Arc<grammar::Language>> {
        self.language_of(path)
            .filter(|_| self.is_own(path))?
            .with_grammar
            .clone()
    }

    /// The first language that has this grammar.
    pub fn language_with(&self, grammar: &Path) -> Option<Arc<grammar::Language>> {
        self.languages
            .iter()
            .find(|own| own.grammar == grammar)?
            .with_grammar
            .clone()
    }

    pub fn only_language(&self) -> Option<Arc<grammar::Language>> {
        self.languages
            .first()
            .filter(|_| self.languages.len() == 1)?
            .with_grammar
            .clone()
    }

    pub fn error(&self) -> Option<Error> {
        Error::from_diagnostics(&self.diagnostics)
    }

    /// The options that a grammar is used with, if it is one of the project's.
    pub(super) fn options_for_grammar(&self, grammar: &Path) -> Option<&Options> {
        let user = self.languages.iter().find(|own| own.grammar == grammar)?;
        Some(&user.options)
    }

    /// The rules of a grammar that the configuration names, with their places in it.
    pub(super) fn rules_named(&self, grammar: &Path) -> Vec<(String, Location)> {
        self.languages
            .iter()
            .filter(|language| language.grammar == grammar)
            .flat_map(|language| &language.rules)
            .map(|rule| (rule.node.clone(), Location::in_file(&self.path, rule.span)))
            .collect()
    }
}
