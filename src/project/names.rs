//! The `[[language.names]]` tables of `parsling.toml`.

use serde::Deserialize;
use toml::Spanned;

use super::loader::{Loader, unquoted};
use super::role::Role;
use crate::Diagnostic;
use crate::grammar::{Grammar, NameRole, Names, Repeated};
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
    members: Vec<Spanned<String>>,
    #[serde(default)]
    classes: Vec<Spanned<String>>,
    #[serde(default)]
    types: Vec<Spanned<String>>,
    #[serde(default)]
    outside: Vec<Spanned<String>>,
    #[serde(default)]
    recursive: Vec<Spanned<String>>,
    #[serde(default)]
    blocks: Vec<Spanned<String>>,
    #[serde(default)]
    lifts: Vec<Spanned<String>>,
    #[serde(default)]
    global: Vec<Spanned<String>>,
    #[serde(default)]
    outer: Vec<Spanned<String>>,
    #[serde(default)]
    maybe_uses: Vec<Spanned<String>>,
    #[serde(default)]
    parameters: Vec<Spanned<String>>,
    #[serde(default, with = "RepeatedName")]
    repeated: Repeated,
    #[serde(default)]
    open: bool,
    #[serde(default)]
    dynamic: Vec<String>,
    #[serde(default)]
    quotes: Vec<(String, String)>,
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

#[derive(Deserialize)]
#[serde(remote = "Repeated", rename_all = "lowercase")]
enum RepeatedName {
    Error,
    Same,
    New,
}

impl NamesTable {
    fn places(&self) -> impl Iterator<Item = (NameRole, &Spanned<String>)> {
        let lists = [
            (NameRole::Hoists, &self.hoists),
            (NameRole::Defines, &self.defines),
            (NameRole::Uses, &self.uses),
            (NameRole::Scope, &self.scopes),
            (NameRole::Members, &self.members),
            (NameRole::Class, &self.classes),
            (NameRole::Type, &self.types),
            (NameRole::Outside, &self.outside),
            (NameRole::Recursive, &self.recursive),
            (NameRole::Block, &self.blocks),
            (NameRole::Lifts, &self.lifts),
            (NameRole::Global, &self.global),
            (NameRole::Outer, &self.outer),
            (NameRole::MaybeUses, &self.maybe_uses),
            (NameRole::Parameter, &self.parameters),
        ];
        lists
            .into_iter()
            .flat_map(|(role, list)| list.iter().map(move |place| (role, place)))
    }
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
        for (role, place) in table.places() {
            self.place(place, role.purpose(), grammar, rules);
        }
        let places = || {
            table
                .places()
                .filter(|(role, _)| role.is_name())
                .map(|(_, place)| place)
        };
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
        } else if !table.places().any(|(role, _)| role.defines()) && table.builtins.is_empty() {
            let message = format!(
                "nothing defines a {}: add `defines`, `hoists` or `builtins`",
                quoted(kind)
            );
            self.refuse(&message, table.kind.span().into());
        }

        let names = table
            .places()
            .fold(Names::new(kind), |names, (role, place)| {
                names.with_places(role, [place.get_ref()])
            });
        let names = (table.quotes.iter())
            .fold(names, |names, (open, close)| names.quotes(open, close))
            .repeated(table.repeated)
            .open(table.open)
            .dynamic(&table.dynamic)
            .builtins(&table.builtins)
            .visible_after(table.visible == Visible::After)
            .shared(table.shared)
            .unused(table.unused)
            .ignore_case(table.ignore_case);
        let colour = table.highlight.iter().map(|role| role.0);
        (self.diagnostics.len() == before).then(|| colour.fold(names, Names::highlight))
    }
}
