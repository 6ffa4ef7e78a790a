//! Lists the names that could stand at a place, for completion and for "did you mean".

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::declaration::Role;
use super::graph::{Graph, Meaning};
use super::index::{Body, Index, Key, TOP_LEVEL, Value};

/// The names of a body, in the order of the text.
fn members(file: &Index, body: Body, space: u32) -> Vec<String> {
    let members = file
        .found
        .members
        .iter()
        .filter(|(own, _)| (own.0, own.1) == (body, space));
    let mut numbers: Vec<u32> = members.map(|(_, &number)| number).collect();
    numbers.sort_unstable();
    numbers
        .into_iter()
        .map(|number| file.text(file.mention(number).span).to_owned())
        .collect()
}

impl Index {
    /// The definitions that are visible at `offset`, the innermost first.
    pub(super) fn visible_at(&self, space: u32, offset: usize) -> Vec<u32> {
        let scopes = &self.found.scopes;
        let is_around = |scope: u32| scopes[scope as usize].span.range().contains(&offset);
        let is_bypassed = |class: u32| {
            scopes[class as usize].role == Role::Class
                && (0..)
                    .zip(scopes)
                    .any(|(inner, scope)| scope.parent == class && is_around(inner))
        };
        let around: FxHashSet<u32> = (0..scopes.len() as u32)
            .filter(|&scope| is_around(scope) && !is_bypassed(scope))
            .collect();
        let mut numbers: Vec<u32> = (self.numbered())
            .filter(|(_, mention)| {
                mention.space == space
                    && around.contains(&mention.scope)
                    && mention
                        .definition()
                        .is_some_and(|own| own.visible_from as usize <= offset)
            })
            .map(|(number, _)| number)
            .collect();
        numbers.sort_by_cached_key(|&number| std::cmp::Reverse(self.mention(number).scope));
        numbers
    }
}

impl Graph<'_> {
    /// The names that can be used at `offset` of the document, each once and the nearest first. Of other files, at
    /// most `most` are listed for each package.
    pub(super) fn visible(&self, space: u32, offset: usize, most: usize) -> Vec<String> {
        let own = &self.own;
        let package = &own.found.package;
        let local = own
            .visible_at(space, offset)
            .into_iter()
            .map(|number| own.text(own.mention(number).span).to_owned());
        let outer = (0..=package.len())
            .rev()
            .flat_map(|length| self.names_in_package(&package[..length], space, most));
        self.each_once(
            space,
            local
                .chain(outer)
                .chain(self.naming.names(space).builtins.iter().cloned()),
        )
    }

    /// The members of `owner`, each once.
    pub(super) fn members(&self, owner: &Meaning, space: u32, most: usize) -> Vec<String> {
        let names = match &self.holder(owner) {
            Meaning::Package(package) => {
                let own = (*self.own.found.package == **package)
                    .then(|| members(&self.own, TOP_LEVEL, space));
                [
                    own.unwrap_or_default(),
                    self.names_in_package(package, space, most),
                ]
                .concat()
            }
            Meaning::Module(module) if let Some(file) = &module.file => {
                let sight = self.sight(file, true);
                let files = [file]
                    .into_iter()
                    .chain(sight.files.iter().map(|(seen, _)| seen));
                files
                    .flat_map(|file| members(file, TOP_LEVEL, space))
                    .take(most)
                    .collect()
            }
            Meaning::Defined(place)
                if let Some(Value::Body { body, .. }) =
                    place.mention().definition().map(|own| own.value) =>
            {
                members(&place.file, body, space)
            }
            _ => Vec::new(),
        };
        self.each_once(space, names.into_iter())
    }

    /// What the other files that the document sees have in a package, and the packages within it.
    fn names_in_package(&self, package: &[Key], space: u32, most: usize) -> Vec<String> {
        let sight = self.sight(&self.own, false);
        let shared = self
            .naming
            .names(space)
            .is_shared
            .then(|| &self.directory().files);
        let files = self.with_own(
            sight
                .files
                .iter()
                .map(|(seen, _)| seen)
                .chain(shared.into_iter().flatten()),
        );
        let names = |file: &Arc<Index>| match file.found.package.strip_prefix(package) {
            Some([inner, ..]) => vec![inner.to_string()],
            Some([]) if !self.is_own(file) => members(file, TOP_LEVEL, space),
            _ => Vec::new(),
        };
        files.take(most).flat_map(names).take(most).collect()
    }

    fn each_once(&self, space: u32, names: impl Iterator<Item = String>) -> Vec<String> {
        let mut seen = FxHashSet::default();
        names
            .filter(|name| seen.insert(self.naming.names(space).key(name).into_owned()))
            .collect()
    }
}
