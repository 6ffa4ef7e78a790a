//! The `[[language.names]]` tables of `parsling.toml`.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::loader::{Loader, unquoted};
use super::patterns::Patterns;
use super::role::Role;
use super::search::Search;
use crate::Diagnostic;
use crate::grammar::{Grammar, Names, Purpose};
use crate::ide::Document;
use crate::text::encoding::Encoding;
use crate::text::wording::quoted;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct NamesTable {
    kind: Spanned<String>,
    #[serde(default)]
    defines: Vec<Spanned<String>>,
    #[serde(default)]
    hoists: Vec<Spanned<String>>,
    #[serde(default)]
    uses: Vec<Spanned<String>>,
    #[serde(default)]
    scopes: Vec<Spanned<String>>,
    #[serde(default)]
    visible: Visible,
    #[serde(default)]
    builtins: Vec<String>,
    #[serde(default)]
    shared: bool,
    #[serde(default)]
    unused: bool,
    #[serde(default, alias = "ignore_case")]
    ignore_case: bool,
    highlight: Option<Role>,
}

#[derive(Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Visible {
    #[default]
    Everywhere,
    After,
}

impl Loader {
    /// Converts a table to [`Names`], and adds the rules that it mentions to `rules`. A table with
    /// a mistake gives `None`, since using only a part of it would report valid names as undefined.
    pub(super) fn names(
        &mut self,
        table: &NamesTable,
        grammar: &Grammar,
        rules: &mut Vec<crate::Spanned<String>>,
    ) -> Option<Names> {
        let before = self.diagnostics.len();
        let places = || table.hoists.iter().chain(&table.defines).chain(&table.uses);
        for place in places() {
            self.place(place, Purpose::Name, grammar, rules);
        }
        for scope in &table.scopes {
            self.place(scope, Purpose::Scope, grammar, rules);
        }
        for (count, place) in places().enumerate() {
            if let Some(first) = places().take(count).find(|&first| first == place) {
                let message = format!("{} is listed twice", quoted(place.get_ref()));
                let mistake = Diagnostic::error("config::invalid", message)
                    .at(unquoted(place).span, "here")
                    .with_label(unquoted(first).span, "and here")
                    .with_help("give the definition and the use labels of their own");
                self.diagnostics.push(mistake.in_source(&self.source));
            }
        }
        let kind = table.kind.get_ref();
        if kind.trim().is_empty() {
            self.refuse(
                "`kind` needs a word, such as `variable`",
                table.kind.span().into(),
            );
        } else if table.defines.is_empty() && table.hoists.is_empty() && table.builtins.is_empty() {
            let message = format!(
                "nothing defines a {}: add `defines`, `hoists` or `builtins`",
                quoted(kind)
            );
            self.refuse(&message, table.kind.span().into());
        }

        let texts = |list: &[Spanned<String>]| -> Vec<String> {
            list.iter().map(|text| text.get_ref().clone()).collect()
        };
        let names = Names::new(kind)
            .defines(texts(&table.defines))
            .hoists(texts(&table.hoists))
            .uses(texts(&table.uses))
            .scopes(texts(&table.scopes))
            .builtins(&table.builtins)
            .visible_after(table.visible == Visible::After)
            .shared(table.shared)
            .unused(table.unused)
            .ignore_case(table.ignore_case);
        let colour = table.highlight.iter().map(|role| role.0);
        (self.diagnostics.len() == before).then(|| colour.fold(names, Names::highlight))
    }
}

/// The files of one `[[language]]` table, among which names are shared.
pub(super) struct Members {
    pub configuration: PathBuf,
    pub grammar: PathBuf,
    pub encoding: Option<Encoding>,
    pub patterns: Patterns,
    /// The patterns of earlier tables, which take precedence.
    pub earlier_patterns: Vec<Patterns>,
}

impl Members {
    pub fn around(&self, document: &Document) -> Vec<PathBuf> {
        let Some(folder) = self.configuration.parent() else {
            return Vec::new();
        };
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
        let members: Vec<PathBuf> = all.iter().filter(is_member).cloned().collect();
        if let Some(encoding) = self.encoding {
            for path in &members {
                document.files().set_encoding(path, encoding);
            }
        }
        members
    }
}
