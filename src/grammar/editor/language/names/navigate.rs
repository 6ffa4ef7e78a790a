//! Definition and references.

use std::sync::Arc;

use super::graph::{Meaning, Place};
use super::index::{Index, Key};
use super::resolution::{Name, Resolution};
use crate::Span;
use crate::ide::Location;

impl Resolution<'_> {
    pub fn definitions(&self, offset: usize) -> Vec<Location> {
        let meaning = self.name_at(offset).map(|name| &name.meaning);
        if let Some(file) = self.imported_at(offset, meaning) {
            return vec![self.location_in(&file, Span::at(0))];
        }
        let Some(Meaning::Defined(first)) = meaning else {
            return Vec::new();
        };
        let all = [first.clone()]
            .into_iter()
            .chain(self.rivals(first))
            .flat_map(|place| {
                let same = place.file.numbered().filter(|(_, other)| {
                    other.definition().is_some() && other.target == Some(place.number)
                });
                same.map(|(_, other)| self.location_in(&place.file, other.span))
                    .collect::<Vec<_>>()
            });
        all.collect()
    }

    /// The file that the import at the cursor leads to, or the name there stands for.
    pub(super) fn imported_at(
        &self,
        offset: usize,
        meaning: Option<&Meaning>,
    ) -> Option<Arc<Index>> {
        let own = self.own();
        if let Some(number) = own
            .found
            .imports
            .iter()
            .position(|import| import.source.touches(offset))
        {
            return self.graph.imported(own, number as u32, false).file;
        }
        let is_file_name = |place: &Place| {
            place
                .mention()
                .definition()
                .is_some_and(|own| own.is_borrowed)
        };
        match self
            .graph
            .holder(meaning.filter(|meaning| meaning.definition().is_none_or(is_file_name))?)
        {
            Meaning::Module(module) => module.file,
            _ => None,
        }
    }

    pub fn references(&self, offset: usize, with_definitions: bool) -> Vec<Location> {
        let Some(name) = self.name_at(offset) else {
            return Vec::new();
        };
        let Meaning::Defined(first) = &name.meaning else {
            let thing = self.occurrence(name);
            let same = self
                .names
                .iter()
                .filter(|other| self.occurrence(other).is_same_thing(&thing));
            return same.map(|other| Location::here(other.span)).collect();
        };
        let things: Vec<Place> = [first.clone()]
            .into_iter()
            .chain(self.rivals(first))
            .collect();
        let mut locations = Vec::new();
        for (file, names) in self.namesakes(&things) {
            let is_wanted = |name: &&Name| {
                (with_definitions || !name.defines)
                    && name
                        .meaning
                        .definition()
                        .is_some_and(|place| things.contains(place))
            };
            locations.extend(
                names
                    .iter()
                    .filter(is_wanted)
                    .map(|name| self.location_in(&file, name.span)),
            );
        }
        locations
    }

    /// The names that are spelt like some definitions, in each file that could mean them. The document comes first.
    pub(super) fn namesakes(&self, definitions: &[Place]) -> Vec<(Arc<Index>, Vec<Name>)> {
        let key = &definitions[0].mention().key;
        let names = |file: Arc<Index>| {
            let names = self.graph.names(&file, |mention| mention.key == *key);
            (file, names)
        };
        self.files_with(definitions, key)
            .into_iter()
            .map(names)
            .collect()
    }

    /// The document, the files of some definitions, and those in which `key` could mean one of them.
    pub(super) fn files_with(&self, definitions: &[Place], key: &Key) -> Vec<Arc<Index>> {
        let referring = self
            .is_reachable(&definitions[0])
            .then(|| self.graph.directory().referring(key));
        let others = definitions
            .iter()
            .map(|place| &place.file)
            .chain(referring.into_iter().flatten());
        let mut files: Vec<Arc<Index>> = self.graph.with_own(others).cloned().collect();
        files[1..].sort_by(|one, other| one.path.cmp(&other.path));
        files.dedup_by(|one, other| one.path == other.path);
        files
    }

    /// Whether a name whose meaning is unknown may mean the definition.
    pub(super) fn is_open_to_guesses(&self, place: &Place) -> bool {
        let mention = place.mention();
        let is_member = place.file.scope_of(mention).body.is_some();
        is_member || mention.definition().is_some_and(|own| own.is_parameter)
    }
}
