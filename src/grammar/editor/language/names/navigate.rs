//! Definition, references and rename.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{Index, Mention};
use super::resolution::{Meaning, MentionId, Name, Resolution};
use crate::Span;
use crate::ide::{Change, Location, Refusal};
use crate::text::paths::near;
use crate::text::wording::quoted;

impl Resolution<'_> {
    /// The occurrences of the name at `offset`. `is_wanted` filters them by whether they are definitions.
    pub fn places(&self, offset: usize, is_wanted: impl Fn(bool) -> bool) -> Vec<Location> {
        let same = self.name_at(offset).map(|name| self.same_thing(name));
        (same.into_iter().flatten())
            .filter(|&id| is_wanted(self.mention(id).definition.is_some()))
            .map(|id| self.location(id))
            .collect()
    }

    /// All mentions of what `name` stands for, with those of the document first.
    fn same_thing(&self, name: &Name) -> Vec<MentionId> {
        let (space, key) = (name.id.space, self.key(name.id));
        let own = self.names.iter().filter(|other| {
            other.id.space == space && other.meaning == name.meaning && self.key(other.id) == key
        });
        let mut same: Vec<_> = own.map(|other| other.id).collect();
        if matches!(name.meaning, Meaning::Defined(first) if self.is_shared(first)) {
            for file in self.others(space) {
                let table = &self.files[file].index.tables[space];
                let target = table.top_level.get(&*key).copied();
                if target.is_some() || table.free.contains(&*key) {
                    let mentions = self.mentions(file, space);
                    let alike =
                        mentions.filter(|(id, own)| own.target == target && self.key(*id) == key);
                    same.extend(alike.map(|(id, _)| id));
                }
            }
        }
        same
    }

    /// Renames the name at `offset`. Each affected file is parsed again with the edits applied, and the
    /// rename is refused unless every name still resolves as before.
    pub fn rename(&self, offset: usize, new: &str) -> Result<Change, Refusal> {
        let nothing = || Refusal::new("there is nothing here that could be renamed");
        let name = self.name_at(offset).ok_or_else(nothing)?;
        let Meaning::Defined(definition) = name.meaning else {
            let described = self.described(name.id);
            return Err(Refusal::new(format!(
                "the {described} has no definition to rename"
            )));
        };
        let reach = match self.is_shared(definition) {
            true => 0..self.files.len(),
            false => 0..1,
        };
        let old = self.spelling(name.id);
        if let Some(file) = (reach.clone()).find(|&file| self.files[file].index.may_have_lost(old))
        {
            return Err(Refusal::new(format!(
                "{} stands in a part of {} that has a syntax error: mend that first",
                quoted(old),
                quoted(&self.file_name(file))
            )));
        }
        if let Some(path) = self
            .unreadable
            .first()
            .filter(|_| self.is_shared(definition))
        {
            let file = quoted(&near(path).display().to_string());
            return Err(Refusal::new(format!(
                "cannot read {file}, which may use this name"
            )));
        }

        let same = self.renamed_with(name, definition);
        for of_file in same.chunk_by(|one, other| one.file == other.file) {
            self.try_rename(of_file, new)?;
        }
        let key = self.space(name.id).names.key(new);
        if self.is_shared(definition) && key != self.key(name.id) {
            for file in reach {
                let table = &self.files[file].index.tables[name.id.space];
                if table.top_level.contains_key(&*key) || table.free.contains(&*key) {
                    return Err(self.taken(new, file));
                }
            }
        }
        let edit = |change: Change, id| change.with_edit(self.location(id), new);
        Ok(same.into_iter().fold(Change::default(), edit))
    }

    /// The mentions that a rename changes. Where a name is defined twice, it changes only one of the
    /// definitions, since that is how the mistake is mended.
    fn renamed_with(&self, name: &Name, first: MentionId) -> Vec<MentionId> {
        if name.defines && name.id != first {
            return vec![name.id];
        }
        let key = self.key(first);
        let mut same = self.same_thing(name);
        let defines_too = |file: usize| {
            let table = &self.files[file].index.tables[first.space];
            file != first.file && table.top_level.contains_key(&*key)
        };
        // The uses in third files then stay with the definition that keeps its name.
        let leaves_others = first.file == 0 && self.others(first.space).any(defines_too);
        same.retain(|&id| {
            let is_duplicate = id != first && self.mention(id).definition.is_some();
            !is_duplicate && (id.file == 0 || !(leaves_others || defines_too(id.file)))
        });
        same
    }

    fn taken(&self, new: &str, file: usize) -> Refusal {
        let place = match file {
            0 => String::new(),
            _ => format!(" in {}", quoted(&self.file_name(file))),
        };
        Refusal::new(format!("the name {} is taken{place}", quoted(new)))
    }

    /// Checks that the rename keeps the meaning of one file. `renamed` are mentions in that file, in order.
    fn try_rename(&self, renamed: &[MentionId], new: &str) -> Result<(), Refusal> {
        let (file, space) = (renamed[0].file, renamed[0].space);
        let before = &*self.files[file].index;
        let edit =
            |change: Change, &id| change.with_edit(Location::here(self.mention(id).span), new);
        let change = renamed.iter().fold(Change::default(), edit);
        let invalid = || Refusal::new(format!("{} is not a valid name", quoted(new)));
        let edited = change.applied(before.source.text(), |_| true);
        let after = self
            .language
            .index(&self.stand_in(edited.ok_or_else(invalid)?));

        let spelt = |id: &MentionId| -> Option<Span> {
            Some(after.tables[space].mentions.get(id.number)?.span)
        };
        let reads_alike = before.is_sound == after.is_sound
            && have_same_roles(before, &after)
            && (renamed.iter()).all(|id| spelt(id).is_some_and(|span| after.text(span) == new));
        if !reads_alike {
            return Err(invalid());
        }
        // Two mentions must share a definition if they did before and both or neither is renamed.
        let numbers: FxHashSet<usize> = renamed.iter().map(|id| id.number).collect();
        for (own, (before, after)) in before.tables.iter().zip(&after.tables).enumerate() {
            let is_renamed = |number| own == space && numbers.contains(&number);
            let expected = (before.mentions.iter().enumerate())
                .map(|(number, mention)| Some((mention.target?, is_renamed(number))));
            let actual = after.mentions.iter().map(|mention| mention.target);
            if groups(expected) != groups(actual) {
                return Err(self.taken(new, file));
            }
        }
        Ok(())
    }
}

/// Whether both indexes have their definitions and uses in the same order.
fn have_same_roles(one: &Index, other: &Index) -> bool {
    let defines = |mention: &Mention| mention.definition.is_some();
    one.tables.iter().zip(&other.tables).all(|(one, other)| {
        (one.mentions.iter().map(defines)).eq(other.mentions.iter().map(defines))
    })
}

/// For each target, the place where it first occurs.
fn groups<T: Eq + Hash>(targets: impl Iterator<Item = Option<T>>) -> Vec<Option<usize>> {
    let mut firsts = FxHashMap::default();
    let first = |(place, target): (usize, Option<T>)| Some(*firsts.entry(target?).or_insert(place));
    targets.enumerate().map(first).collect()
}
