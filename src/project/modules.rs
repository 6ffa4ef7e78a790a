//! The `[[language.modules]]` tables of `parsling.toml`.

use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

use super::loader::Loader;
use crate::grammar::{Binds, Grammar, ImportPiece, Modules, Purpose};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct ModulesTable {
    path: Option<Spanned<String>>,
    module: Option<Spanned<String>>,
    names: Option<Spanned<String>>,
    alias: Option<Spanned<String>>,
    public: Option<Spanned<Public>>,
    #[serde(with = "BindsName")]
    binds: Binds,
    roots: Vec<PathBuf>,
    suffixes: Vec<String>,
    external: Vec<String>,
    write: Option<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected `true`, `false` or a place")]
enum Public {
    Always(bool),
    At(String),
}

#[derive(Deserialize)]
#[serde(remote = "Binds", rename_all = "lowercase")]
enum BindsName {
    All,
    First,
    Last,
}

impl Loader {
    /// Converts a table to [`Modules`], and adds the rules that it mentions to `rules`. A table with a mistake gives `None`.
    pub(super) fn modules(
        &mut self,
        written: &Spanned<ModulesTable>,
        grammar: &Grammar,
        rules: &mut Vec<crate::Spanned<String>>,
    ) -> Option<Modules> {
        let table = written.get_ref();
        let before = self.diagnostics.len();
        let (source, mut modules) = match (&table.path, &table.module) {
            (Some(place), None) => (place, Modules::by_path(place.get_ref())),
            (None, Some(place)) => (place, Modules::by_name(place.get_ref())),
            _ => {
                self.refuse(
                    "an import has either a `path` or a `module`, such as `path = \"Import.TEXT\"`",
                    written.span().into(),
                );
                return None;
            }
        };
        self.place(source, Purpose::Display, grammar, rules);
        let mark = table
            .public
            .as_ref()
            .and_then(|public| match public.get_ref() {
                Public::At(place) => Some(Spanned::new(public.span(), place.clone())),
                Public::Always(_) => None,
            });
        for (piece, place) in [
            (ImportPiece::Name, &table.names),
            (ImportPiece::Alias, &table.alias),
            (ImportPiece::Public, &mark),
        ] {
            if let Some(place) = place {
                self.place(place, Purpose::Display, grammar, rules);
                modules = modules.with_place(piece, place.get_ref());
            }
        }
        if let Some(template) = &table.write {
            if !template.get_ref().contains("{module}") {
                self.refuse(
                    "`write` needs `{module}` where the path or the module's name goes",
                    template.span().into(),
                );
            }
            modules = modules.write(template.get_ref());
        }
        let is_always_public = matches!(
            table.public.as_ref().map(Spanned::get_ref),
            Some(Public::Always(true))
        );
        let modules = modules
            .public(is_always_public)
            .binds(table.binds)
            .roots(&table.roots)
            .suffixes(&table.suffixes)
            .external(&table.external);
        (self.diagnostics.len() == before).then_some(modules)
    }
}
