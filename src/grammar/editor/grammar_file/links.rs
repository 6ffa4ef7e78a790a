//! Finds the definitions and uses of a rule across the files of a grammar.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::grammar::Options;
use crate::grammar::ast::{self, Command, Directive, Expression};
use crate::grammar::load::check::lower;
use crate::grammar::load::imports;
use crate::grammar::model::{File, Files, Kind};
use crate::text::boundary::is_named_like_a_grammar;
use crate::text::paths::normalized;
use crate::{Source, Span, Spanned, ide};

/// A name in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Mention {
    pub path: PathBuf,
    pub span: Span,
    pub defines: bool,
}

/// A file that is being edited, among the others on disk.
pub(super) struct Family<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    pub options: Options,
    pub files: &'a ide::Files,
}

impl Family<'_> {
    fn read(&self, path: &Path) -> std::io::Result<Source> {
        match normalized(path) == self.path {
            true => Ok(Source::new(self.path.to_string_lossy(), self.text)),
            false => self.files.read_grammar(path, self.path),
        }
    }

    fn options_for(&self, main: &Path) -> Options {
        if main == self.path {
            self.options.clone()
        } else {
            Options::default()
        }
    }

    /// Loads the grammar whose main file is `main`.
    pub fn load(&self, main: &Path) -> Option<Arc<Files>> {
        let source = self.read(main).ok()?;
        Some(Arc::new(imports::load(
            &source,
            &self.options_for(main),
            &|path| self.read(path),
            &mut Vec::new(),
        )))
    }

    /// The mentions of the rule that is named at `span`, as far as the file and its imports have them.
    pub fn known_mentions(&self, span: Span) -> Vec<Mention> {
        self.linked(span, [self.path.to_owned()])
    }

    /// Like `known_mentions`, but also searches the imported rules that this file does not use, and the
    /// grammars that import this file, directly or not.
    pub fn all_mentions(&self, span: Span) -> Vec<Mention> {
        let imports_of = |main: &Path| {
            self.load(main).map_or_else(Vec::new, |files| {
                files.iter().map(|file| normalized(&file.path)).collect()
            })
        };
        let mut relatives = imports_of(self.path);
        let mut strangers = self.grammars_nearby();
        strangers.retain(|path| !relatives.contains(path));
        let mut searched = 0;
        while searched < relatives.len() {
            // Loading a grammar is slow, and only a file that names another can import it.
            let names: Vec<_> = relatives[searched..]
                .iter()
                .flat_map(|path| import_name(path))
                .collect();
            let is_importer = |path: &mut PathBuf| {
                let names_one =
                    |source: Source| names.iter().any(|name| has_word(source.text(), name));
                self.read(path).is_ok_and(names_one)
                    && imports_of(path)
                        .iter()
                        .any(|import| relatives.contains(import))
            };
            let importers: Vec<_> = strangers.extract_if(.., is_importer).collect();
            searched = relatives.len();
            relatives.extend(importers);
        }
        self.linked(span, relatives)
    }

    /// The grammars of the repository, or without one, those under the folder above this file's.
    fn grammars_nearby(&self) -> Vec<PathBuf> {
        let folders: Vec<&Path> = self.path.ancestors().skip(1).collect();
        let top = (folders.iter()).position(|folder| self.files.exists(&folder.join(".git")));
        // The nearer folders are searched on their own, in case the whole is too large to search.
        let searched = &folders[..folders.len().min(top.unwrap_or(1) + 1)];
        let mut paths: Vec<_> = searched
            .iter()
            .flat_map(|folder| self.files.within(folder))
            .collect();
        paths.retain(|path| is_named_like_a_grammar(path));
        paths.sort_unstable();
        paths.dedup();
        paths
    }

    /// Collects the mentions of the rule at `span` from the grammars with these main files. Rules of two
    /// grammars are the same rule if they share a mention.
    fn linked(&self, span: Span, mains: impl IntoIterator<Item = PathBuf>) -> Vec<Mention> {
        let mut groups: Vec<Vec<Mention>> = mains
            .into_iter()
            .flat_map(|main| self.groups(&main))
            .collect();
        let mut found: Vec<Mention> = Vec::new();
        let is_found = |found: &[Mention], mention: &Mention| {
            (mention.path == self.path && mention.span == span) || found.contains(mention)
        };
        while let Some(next) = groups
            .iter()
            .position(|group| group.iter().any(|mention| is_found(&found, mention)))
        {
            found.extend(groups.swap_remove(next));
        }
        // The model also counts the name of an ANTLR lexer rule as a use, by the lexer.
        found.sort_by_cached_key(|mention| (mention.path.clone(), mention.span, !mention.defines));
        found.dedup_by(|later, earlier| later.path == earlier.path && later.span == earlier.span);
        found
    }

    /// For each rule of the grammar whose main file is `main`, its mentions.
    fn groups(&self, main: &Path) -> Vec<Vec<Mention>> {
        let Some(model) = self
            .load(main)
            .and_then(|files| lower(&files, &self.options_for(main), &mut Vec::new()))
        else {
            return Vec::new();
        };
        let mention = |file: &File, span, defines| Mention {
            path: normalized(&file.path),
            span,
            defines,
        };
        let mut groups = vec![Vec::new(); model.rules.len()];
        for expr in &model.exprs {
            // Some uses are not written as the name: prose that cites a rule, or ANTLR's `.`.
            if let (Kind::Rule(rule), file) = (&expr.kind, model.files.at(expr.span))
                && model.text()[expr.span.range()]
                    .replace(' ', "_")
                    .eq_ignore_ascii_case(&model.rules[*rule].name)
            {
                groups[*rule].push(mention(file, file.own(expr.span), false));
            }
        }
        for (group, rule) in groups
            .iter_mut()
            .zip(&model.rules)
            .filter(|(_, rule)| !rule.is_core())
        {
            let file = model.files.at(rule.name_span);
            group.push(mention(file, file.own(rule.name_span), true));
        }
        // The model lacks directives, and definitions that an extension has replaced, so take those from the
        // syntax trees.
        let own: rustc_hash::FxHashMap<String, usize> = model
            .rules
            .iter()
            .enumerate()
            .rev()
            .map(|(id, rule)| (model.notation.key(&rule.name), id))
            .collect();
        for file in model.files.layers(0).map(|layer| &model.files[layer]) {
            let defined = file.syntax.rules.iter().map(|rule| (&rule.name, true));
            let in_directives = named_in_directives(file.source.text(), &file.syntax);
            for (name, defines) in defined.chain(in_directives) {
                if let Some(&rule) = own.get(&model.notation.key(name)) {
                    groups[rule].push(mention(file, name.span, defines || model.is_layout(rule)));
                }
            }
            let parts = (file.syntax.rules.iter())
                .flat_map(|rule| rule.expressions().map(move |part| (rule, part)));
            for (user, part) in parts {
                if let Expression::Name(name) = &part.node
                    && user.parameter(name).is_none()
                    && let Some(&rule) = own.get(&model.notation.key(name))
                {
                    groups[rule].push(mention(file, part.span, false));
                }
            }
        }
        // Rules with parameters are not in the model either.
        let mut generic = rustc_hash::FxHashMap::<&str, Vec<Mention>>::default();
        for file in model.files.iter() {
            for rule in &file.syntax.rules {
                let defined = (!rule.parameters.is_empty()).then_some((&rule.name, true));
                let used = rule.expressions().filter_map(|part| match &part.node {
                    Expression::Instance(instance) => Some((&instance.name, false)),
                    _ => None,
                });
                for (name, defines) in defined.into_iter().chain(used) {
                    generic
                        .entry(name)
                        .or_default()
                        .push(mention(file, name.span, defines));
                }
            }
        }
        groups.extend(generic.into_values());
        groups
    }
}

/// The names of rules and tokens that stand outside the rules, each with whether it is defined there.
pub(super) fn named_in_directives<'a>(
    text: &str,
    syntax: &'a ast::Grammar,
) -> Vec<(&'a Spanned<String>, bool)> {
    let mut names = Vec::new();
    for directive in &syntax.directives {
        match &directive.node {
            Directive::DeclaredTokens(tokens) => names.extend(tokens.iter().map(|own| (own, true))),
            Directive::LexerRule(rule) => {
                names.extend(rule.commands.iter().filter_map(|command| match command {
                    Command::Type(token) => Some((token, false)),
                    _ => None,
                }));
            }
            other if is_written(text, directive.span) => {
                let defines = matches!(other, Directive::Indent(_));
                names.extend(other.rules().iter().map(|name| (name, defines)));
            }
            _ => {}
        }
    }
    names
}

/// How another grammar spells the file. ANTLR imports without the extension.
fn import_name(path: &Path) -> Option<&str> {
    let is_antlr = (path.extension()).is_some_and(|own| own.eq_ignore_ascii_case("g4"));
    let name = if is_antlr {
        path.file_stem()
    } else {
        path.file_name()
    };
    name?.to_str()
}

/// Whether `word` stands in `text`, and not as part of a longer name.
fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word).any(|(at, _)| {
        !text[..at].ends_with(ide::typed::is_word_part)
            && !text[at + word.len()..].starts_with(ide::typed::is_word_part)
    })
}

/// Whether a directive is written out with `@`, rather than implied by a notation such as ANTLR's.
pub(super) fn is_written(text: &str, directive: Span) -> bool {
    text[directive.range()].starts_with('@')
}
