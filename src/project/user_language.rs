//! A `[[language]]` table's own files: its grammar, and those that are written in it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml::Spanned;

use super::languages::LanguageTable;
use super::loader::{Loader, unquoted};
use super::patterns::Patterns;
use super::search::Search;
use crate::files::FileError;
use crate::grammar::{self, Notation, Options};
use crate::ide::{Analyser, Analysis, Document, Language};
use crate::text::encoding::Encoding;
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Source, Span};

#[derive(Clone)]
pub(super) struct UserLanguage {
    pub patterns: Patterns,
    pub grammar: PathBuf,
    pub options: Options,
    pub encoding: Option<Encoding>,
    pub language: Arc<dyn Language>,
    /// The same, unless its grammar cannot be used.
    pub with_grammar: Option<Arc<grammar::Language>>,
    /// The rules that the configuration names, each with its place there, within the quotes.
    pub rules: Vec<crate::Spanned<String>>,
}

impl Loader {
    pub(super) fn user_language(
        &mut self,
        table: &LanguageTable,
        earlier: &[UserLanguage],
    ) -> UserLanguage {
        let mut options = Options {
            notation: table.notation.as_ref().and_then(|name| self.notation(name)),
            imports: table.imports.iter().map(|path| self.import(path)).collect(),
            ..table.options()
        };
        let names = table.start.iter().chain(&table.skip).chain(&table.tokens);
        let (grammar, mut rules) = (
            self.named(table.grammar.get_ref()),
            names.map(unquoted).collect::<Vec<_>>(),
        );
        let patterns = self.patterns(&table.files);
        let encoding = self.encoding(table.encoding.as_ref());
        let members = Members {
            configuration: self.path.clone(),
            folder: self.base.clone(),
            grammar: grammar.clone(),
            patterns: patterns.clone(),
            earlier_patterns: earlier.iter().map(|own| own.patterns.clone()).collect(),
        };
        let loaded = self.load_grammar(table, &grammar, &mut options, &mut rules);
        let with_grammar = match loaded {
            Ok(language) => {
                let project = grammar::Project {
                    folder: self.base.clone(),
                    encoding,
                };
                Some(Arc::new(
                    language
                        .in_project(project)
                        .with_files(move |document| members.around(document)),
                ))
            }
            Err(error) => {
                error
                    .into_iter()
                    .for_each(|error| self.unreadable(error, table.grammar.span().into()));
                None
            }
        };
        let language: Arc<dyn Language> = match &with_grammar {
            Some(language) => language.clone(),
            None => Arc::new(Unavailable(
                self.source.clone(),
                table.grammar.span().into(),
            )),
        };
        UserLanguage {
            patterns,
            grammar,
            options,
            encoding,
            language,
            with_grammar,
            rules,
        }
    }

    fn notation(&mut self, name: &Spanned<String>) -> Option<Notation> {
        Notation::named(name.get_ref()).or_else(|| {
            let known = listed(Notation::ALL.map(Notation::name).map(quoted), "and");
            let message = format!(
                "there is no notation {}; there are {known}",
                quoted(name.get_ref())
            );
            self.refuse(&message, name.span().into());
            None
        })
    }

    fn import(&mut self, written: &Spanned<PathBuf>) -> PathBuf {
        let path = self.named(written.get_ref());
        if let Err(error) = self.read_grammar(&path) {
            self.unreadable(error, written.span().into());
        }
        path
    }

    /// Fails with `None` if the cause has already been reported.
    fn load_grammar(
        &mut self,
        table: &LanguageTable,
        path: &Path,
        options: &mut Options,
        rules: &mut Vec<crate::Spanned<String>>,
    ) -> Result<grammar::Language, Option<FileError>> {
        let source = self.read_grammar(path)?;
        let read = |path: &Path| self.read_import(path);
        let grammar = match grammar::compile_with(&source, options, read) {
            Ok(grammar) => grammar,
            Err(error) => {
                let without_rules = Options {
                    start: None,
                    skip: None,
                    tokens: Vec::new(),
                    ..options.clone()
                };
                let plain = grammar::compile_with(&source, &without_rules, read).ok();
                let lacks_a_rule = plain.is_some_and(|plain| self.refuse_unknown(rules, &plain));
                if lacks_a_rule {
                    // The mistake is in the configuration, so keep it out of the options that the
                    // grammar file is checked with.
                    *options = without_rules;
                }
                return Err((!lacks_a_rule).then(|| FileError::Content(error.first().clone())));
            }
        };
        self.refuse_unknown(rules, &grammar);
        self.editor_support(table, grammar::Language::new(grammar), rules)
            .map_err(|error| Some(FileError::Content(error.first().clone())))
    }

    /// Reports each of `rules` that is not in the grammar, and returns whether there was any.
    fn refuse_unknown(
        &mut self,
        rules: &[crate::Spanned<String>],
        grammar: &grammar::Grammar,
    ) -> bool {
        let before = self.diagnostics.len();
        for rule in rules {
            if let Err(error) = grammar.starting_at(rule) {
                self.diagnostics.push(
                    error
                        .first()
                        .clone()
                        .at(rule.span, "no such rule")
                        .in_source(&self.source),
                );
            }
        }
        self.diagnostics.len() > before
    }
}

/// A language whose grammar cannot be used, with the place where the configuration names that.
struct Unavailable(Source, Span);

impl Analyser for Unavailable {
    fn analysis(&self, _: &Document) -> impl Analysis {
        self
    }
}

impl Analysis for &Unavailable {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let message = "this file is not checked, because its grammar cannot be used";
        let warning = Diagnostic::warning("config::invalid", message).at(Span::at(0), "");
        vec![warning.with_label_in(&self.0, self.1, "this grammar")]
    }
}

/// The files of one `[[language]]` table, among which names are shared.
struct Members {
    configuration: PathBuf,
    folder: PathBuf,
    grammar: PathBuf,

    patterns: Patterns,
    /// The patterns of earlier tables, which take precedence.
    earlier_patterns: Vec<Patterns>,
}

impl Members {
    fn around(&self, document: &Document) -> Vec<PathBuf> {
        let folder = self.folder.as_path();
        let search = Search::of(folder, document.files());
        let all = &search.files;
        let inner_projects: Vec<&Path> = (all.iter())
            .filter(|path| path.file_name() == self.configuration.file_name())
            .filter_map(|path| path.parent().filter(|&own| own != folder))
            .collect();
        let is_member = |path: &&PathBuf| {
            let within = path.strip_prefix(folder).unwrap_or(path);
            self.patterns.matches(within)
                && !self.earlier_patterns.iter().any(|own| own.matches(within))
                && ![&self.configuration, &self.grammar].contains(path)
                && !inner_projects.iter().any(|inner| path.starts_with(inner))
        };
        all.iter().filter(is_member).cloned().collect()
    }
}
