//! All that a language declares about names, checked against its grammar.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::declaration::{Names, Role};
use super::modules::{Modules, Piece};
use crate::Error;
use crate::grammar::model::places::{Place, Purpose};
use crate::grammar::model::{ExprId, Kind};
use crate::grammar::tree::SelectorMap;
use crate::grammar::{Grammar, Selector};

#[derive(Debug)]
pub(in crate::grammar::editor::language) struct Naming {
    pub(super) spaces: Vec<Space>,
    pub(super) modules: Vec<Modules>,
    /// The longest first.
    pub(super) separators: Vec<String>,
    pub(super) places: SelectorMap<Part>,
}

/// What a place stands for, with the number of its name space or of its form of import.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Package,
    Import(Piece, u32),
    Of(Role, u32),
}

#[derive(Debug)]
pub(super) struct Space {
    pub names: Names,
    /// The expressions of the grammar that the places stand for.
    pub exprs: Vec<(Role, ExprId)>,
    /// Whether one of its names can have members.
    pub has_owners: bool,
    builtin_keys: FxHashSet<Arc<str>>,
}

impl Space {
    pub fn is_builtin(&self, key: &str) -> bool {
        self.builtin_keys.contains(key)
    }
}

/// The places, or an error with a diagnostic for each that the grammar does not have.
fn resolved<'p>(
    grammar: &Grammar,
    places: impl Iterator<Item = (&'p str, Purpose)>,
) -> Result<Vec<Place>, Error> {
    let mut mistakes = Vec::new();
    let found = places
        .filter_map(|(written, purpose)| {
            grammar
                .place(written, purpose)
                .map_err(|mistake| mistakes.push(mistake))
                .ok()
        })
        .collect();
    Error::from_diagnostics(&mistakes).map_or(Ok(found), Err)
}

impl Naming {
    pub fn new() -> Self {
        Self {
            spaces: Vec::new(),
            modules: Vec::new(),
            separators: Vec::new(),
            places: SelectorMap::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.spaces.is_empty() && self.modules.is_empty()
    }

    pub fn add_names(&mut self, names: Names, grammar: &Grammar) -> Result<(), Error> {
        let places = resolved(
            grammar,
            names
                .places
                .iter()
                .map(|(role, written)| (&**written, role.purpose())),
        )?;
        let mut exprs = Vec::new();
        for (&(role, _), place) in names.places.iter().zip(places) {
            exprs.extend(place.exprs.iter().map(|&expr| (role, expr)));
            self.places
                .insert(place.selector, Part::Of(role, self.spaces.len() as u32));
        }
        let builtin_keys = names
            .builtins
            .iter()
            .map(|name| names.key(name).into())
            .collect();
        let has_owners = exprs
            .iter()
            .any(|(role, _)| matches!(role, Role::Hoists | Role::Type));
        self.spaces.push(Space {
            has_owners,
            names,
            exprs,
            builtin_keys,
        });
        Ok(())
    }

    pub fn add_modules(&mut self, modules: Modules, grammar: &Grammar) -> Result<(), Error> {
        let places = resolved(
            grammar,
            modules
                .places
                .iter()
                .map(|(_, written)| (&**written, Purpose::Display)),
        )?;
        for (&(piece, _), place) in modules.places.iter().zip(places) {
            self.places.insert(
                place.selector,
                Part::Import(piece, self.modules.len() as u32),
            );
        }
        self.modules.push(modules);
        Ok(())
    }

    pub fn add_package(&mut self, place: &str, grammar: &Grammar) -> Result<(), Error> {
        self.places.insert(
            grammar.place(place, Purpose::Display)?.selector,
            Part::Package,
        );
        Ok(())
    }

    pub fn add_separators(&mut self, separators: impl Iterator<Item = String>) {
        self.separators
            .extend(separators.filter(|separator| !separator.is_empty()));
        self.separators
            .sort_by_cached_key(|separator| std::cmp::Reverse(separator.len()));
    }

    pub(super) fn names(&self, space: u32) -> &Names {
        &self.spaces[space as usize].names
    }

    pub(super) fn space_numbers(&self) -> std::ops::Range<u32> {
        0..self.spaces.len() as u32
    }

    /// Whether `name` is valid at some defining place. A place that is not a use of a rule accepts any name.
    pub fn can_define(&self, grammar: &Grammar, name: &str) -> bool {
        let exprs = self.spaces.iter().flat_map(|space| &space.exprs);
        let fits = |expr: ExprId| match *grammar.model.kind(expr) {
            Kind::Rule(rule) => grammar.at_rule(rule).matches(name).unwrap_or(false),
            _ => true,
        };
        !name.is_empty()
            && exprs
                .filter(|(role, _)| role.defines())
                .any(|&(_, expr)| fits(expr))
    }

    /// All that a tree must show for the names to be found.
    pub fn selectors(&self) -> impl Iterator<Item = &Selector> {
        self.places.selectors()
    }
}
