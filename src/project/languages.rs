//! The `[[language]]` tables of `parsling.toml`: files of a user's own language.

use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

use super::highlights::{HighlightTable, OutlineTable};
use super::loader::Loader;
use super::modules::ModulesTable;
use super::names::NamesTable;
use super::rules::RuleTable;
use super::style::StyleTable;
use crate::Error;
use crate::grammar::{self, Purpose};
use crate::ide::Highlight;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct LanguageTable {
    pub files: Vec<Spanned<String>>,
    pub grammar: Spanned<PathBuf>,
    pub notation: Option<Spanned<String>>,
    pub encoding: Option<Spanned<String>>,
    #[serde(default)]
    pub imports: Vec<Spanned<PathBuf>>,
    #[serde(default)]
    pub octets: bool,
    pub start: Option<Spanned<String>>,
    pub skip: Option<Spanned<String>>,
    #[serde(default)]
    pub tokens: Vec<Spanned<String>>,
    #[serde(default, alias = "ignore_case")]
    pub ignore_case: bool,
    #[serde(default)]
    highlight: HighlightTable,
    outline: Option<OutlineTable>,
    #[serde(default)]
    separators: Vec<String>,
    package: Option<Spanned<String>>,
    #[serde(default)]
    modules: Vec<Spanned<ModulesTable>>,
    #[serde(default)]
    names: Vec<NamesTable>,
    #[serde(default)]
    rules: Vec<RuleTable>,
    #[serde(default)]
    format: StyleTable,
}

impl LanguageTable {
    /// Its options for the grammar, without the imports.
    pub fn options(&self) -> grammar::Options {
        let text = |name: &Spanned<String>| name.get_ref().clone();
        grammar::Options {
            notation: (self.notation.as_ref())
                .and_then(|name| grammar::Notation::named(name.get_ref())),
            start: self.start.as_ref().map(text),
            skip: self.skip.as_ref().map(text),
            tokens: self.tokens.iter().map(text).collect(),
            ignore_case: self.ignore_case,
            imports: Vec::new(),
            octets: self.octets,
        }
    }
}

impl Loader {
    pub(super) fn editor_support(
        &mut self,
        table: &LanguageTable,
        language: grammar::Language,
        rules: &mut Vec<crate::Spanned<String>>,
    ) -> Result<grammar::Language, Error> {
        let grammar = &language.grammar().clone();
        let mut language = language.with_separators(&table.separators);
        language = language.with_formatter(self.formatter(&table.format, grammar));
        self.refuse_repeated_ids(&table.rules);
        language = table
            .rules
            .iter()
            .filter_map(|rule| self.rule(rule, grammar, rules))
            .fold(language, grammar::Language::with_rule);
        let highlights = table.highlight.places(self.source.text());
        let with_its_colour = |place: &Spanned<String>| {
            let listed = highlights.iter().find(|(own, _)| own == place);
            (
                place.clone(),
                listed.map_or(Highlight::Property, |&(_, kind)| kind),
            )
        };
        let outline = match &table.outline {
            Some(OutlineTable::Places(places)) => places.iter().map(with_its_colour).collect(),
            Some(OutlineTable::Kinds(kinds)) => kinds.places(self.source.text()),
            None => Vec::new(),
        };
        let mut is_known = |place| {
            self.place(place, Purpose::Display, grammar, rules)
                .is_some()
        };
        for (place, kind) in highlights.iter().filter(|(place, _)| is_known(place)) {
            language = language.with_highlight(place.get_ref(), *kind)?;
        }
        for (place, kind) in outline.iter().filter(|(place, _)| is_known(place)) {
            language = language.with_outline(place.get_ref(), *kind)?;
        }
        let package = table
            .package
            .as_ref()
            .map(|place| is_known(place).then_some(place));
        let modules: Vec<_> = table
            .modules
            .iter()
            .map(|modules| self.modules(modules, grammar, rules))
            .collect();
        let spaces: Vec<_> = table
            .names
            .iter()
            .filter_map(|names| self.names(names, grammar, rules))
            .collect();
        // Without its package or one of its imports, valid names would be undefined.
        if package == Some(None) || modules.iter().any(Option::is_none) {
            return Ok(language);
        }
        if let Some(place) = package.flatten() {
            language = language.with_package(place.get_ref())?;
        }
        language = modules
            .into_iter()
            .flatten()
            .try_fold(language, grammar::Language::with_modules)?;
        spaces
            .into_iter()
            .try_fold(language, grammar::Language::with_names)
    }
}
