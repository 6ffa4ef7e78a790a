//! Rename. It is refused unless it is sure to leave every name with its meaning.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declaration::Repeated;
use super::graph::{Graph, Meaning, Place};
use super::index::{Index, Key, Mention, Sense, TOP_LEVEL, Value};
use super::resolution::{Name, Resolution};
use crate::Span;
use crate::ide::{self, Change, Refusal};
use crate::text::paths::near;
use crate::text::wording::quoted;

/// The names to change in one file.
struct Renamed {
    file: Arc<Index>,
    spans: FxHashSet<Span>,
}

impl Resolution<'_> {
    pub fn rename(&self, offset: usize, new: &str) -> Result<Change, Refusal> {
        let name = self
            .name_at(offset)
            .ok_or_else(|| Refusal::new("there is nothing here that could be renamed"))?;
        let described = self.described(name);
        let definition = match &name.meaning {
            Meaning::Defined(place)
                if place
                    .mention()
                    .definition()
                    .is_some_and(|own| !own.is_borrowed) =>
            {
                place
            }
            Meaning::Defined(_) | Meaning::Module(_) => {
                return Err(Refusal::new(format!(
                    "{} is the name of a module, or comes from one that is not known",
                    quoted(self.spelling(name))
                )));
            }
            _ => {
                return Err(Refusal::new(format!(
                    "the {described} has no definition to rename"
                )));
            }
        };
        self.refuse_unread(definition)?;
        let mut files = self.renamed_with(name, definition)?;
        let new_key = Key::from(self.declared(name).key(new));
        for file in self.files_with(std::slice::from_ref(definition), &new_key) {
            if files.iter().all(|known| known.file.path != file.path) {
                files.push(Renamed {
                    file,
                    spans: FxHashSet::default(),
                });
            }
        }
        let mut change = Change::default();
        for Renamed { file, spans } in &files {
            let mut spans = Vec::from_iter(spans);
            spans.sort_unstable();
            change = spans.into_iter().fold(change, |change, &span| {
                change.with_edit(self.location_in(file, span), new)
            });
        }

        let mention = definition.mention();
        if self.graph.naming.names(mention.space).is_shared
            && definition.file.scope_of(mention).body == Some(TOP_LEVEL)
            && new_key != mention.key
        {
            let is_rival = |file: &&Arc<Index>| {
                file.found.package == definition.file.found.package
                    && file.member(TOP_LEVEL, mention.space, &new_key).is_some()
            };
            if let Some(file) = self
                .graph
                .with_own(self.graph.directory().defining(&new_key))
                .find(is_rival)
            {
                return Err(self.taken(new, file));
            }
        }
        self.try_out(&change, &files, new)?;
        Ok(change)
    }

    /// Refuses if the name may stand in text that could not be read.
    fn refuse_unread(&self, definition: &Place) -> Result<(), Refusal> {
        let old = definition.file.text(definition.mention().span);
        let directory = self
            .is_reachable(definition)
            .then(|| self.graph.directory());
        let mut files = self.graph.with_own(
            directory
                .into_iter()
                .flat_map(|directory| &directory.broken),
        );
        if let Some(file) = files.find(|file| file.may_have_lost(old)) {
            return Err(Refusal::new(format!(
                "{} stands in a part of {} that has a syntax error: mend that first",
                quoted(old),
                quoted(&self.file_name(file))
            )));
        }
        match directory.and_then(|directory| directory.unreadable.first()) {
            Some(path) => Err(Refusal::new(format!(
                "cannot read {}, which may use this name",
                quoted(&near(path).display().to_string())
            ))),
            None => Ok(()),
        }
    }

    /// What a rename changes. Where a name is defined twice by mistake, it changes only one of the definitions, since
    /// that is how the mistake is mended.
    fn renamed_with(&self, name: &Name, first: &Place) -> Result<Vec<Renamed>, Refusal> {
        let only_own = |spans| {
            Ok(vec![Renamed {
                file: Arc::clone(self.own()),
                spans,
            }])
        };
        if self.is_duplicate(name) {
            return only_own(FxHashSet::from_iter([name.span]));
        }
        let may_repeat = self.declared(name).repeated != Repeated::Error;
        let rivals: Vec<Place> = self.rivals(first).collect();
        // The uses in other files then stay with the definition that keeps its name.
        let leaves_others = !may_repeat && !rivals.is_empty() && self.graph.is_own(&first.file);
        let things: Vec<Place> = [first.clone()]
            .into_iter()
            .chain(rivals.into_iter().filter(|_| may_repeat))
            .collect();
        let mut files = Vec::new();
        for (file, names) in
            self.namesakes(&things)
                .into_iter()
                .take(if leaves_others { 1 } else { usize::MAX })
        {
            if let Some(unsure) = names
                .iter()
                .find(|other| self.may_mean(&file, other, first))
            {
                let line = file.source.position(unsure.span.start).line;
                return Err(Refusal::new(format!(
                    "cannot tell whether {} on line {line} of {} is the same",
                    quoted(file.text(unsure.span)),
                    quoted(&self.file_name(&file))
                )));
            }
            let is_renamed = |other: &&Name| {
                other.meaning.definition().is_some_and(|place| {
                    things.contains(place)
                        && (may_repeat || !other.defines || other.number == place.number)
                })
            };
            files.push(Renamed {
                spans: names
                    .iter()
                    .filter(is_renamed)
                    .map(|other| other.span)
                    .collect(),
                file,
            });
        }
        Ok(files)
    }

    /// Whether a name that was not resolved to the definition may mean it all the same.
    fn may_mean(&self, file: &Index, name: &Name, definition: &Place) -> bool {
        let mention = file.mention(name.number);
        let body = definition.file.scope_of(definition.mention()).body;
        let spaces: Vec<u32> = file
            .found
            .starting_at(name.span.start)
            .map(|number| file.mention(number).space)
            .collect();
        spaces.contains(&definition.mention().space)
            && match (&name.meaning, mention.sense) {
                (Meaning::Defined(other), _) => {
                    body == Some(TOP_LEVEL)
                        && other
                            .mention()
                            .definition()
                            .is_some_and(|own| own.value == Value::Doubtful)
                }
                (Meaning::Unknown, Sense::Unknown)
                    if file.found.maybe_used.contains(&mention.key) =>
                {
                    self.is_open_to_guesses(definition)
                }
                (Meaning::Unknown, Sense::MemberOf(start)) => {
                    body.is_some() && !self.is_from_outside(file, start)
                }
                (Meaning::Unknown, Sense::Unknown) => body.is_some(),
                _ => false,
            }
    }

    /// Whether the qualified name whose last part starts there begins with a module that is not in the project.
    fn is_from_outside(&self, file: &Index, start: u32) -> bool {
        let at = |start: u32| {
            file.found
                .starting_at(start as usize)
                .next()
                .map(|number| file.mention(number))
        };
        let qualifier = |part: &&Mention| {
            if let Sense::MemberOf(start) = part.sense {
                at(start)
            } else {
                None
            }
        };
        let first = std::iter::successors(at(start), qualifier).last();
        let definition = first.and_then(|first| file.mention(first.target?).definition());
        definition.is_some_and(|own| {
            let module = own.import.map(|import| {
                self.graph.imported(
                    file,
                    import,
                    matches!(
                        own.value,
                        Value::Module {
                            is_first_part: true
                        }
                    ),
                )
            });
            matches!(own.value, Value::Module { .. })
                && module.is_some_and(|module| module.file.is_none() && module.stem.is_none())
        })
    }

    fn taken(&self, new: &str, file: &Index) -> Refusal {
        let place = match self.graph.is_own(file) {
            true => String::new(),
            false => format!(" in {}", quoted(&self.file_name(file))),
        };
        Refusal::new(format!("the name {} is taken{place}", quoted(new)))
    }

    /// Resolves the files again with the change made. Two names must then share a definition if they did before, and
    /// both or neither is renamed.
    fn try_out(&self, change: &Change, files: &[Renamed], new: &str) -> Result<(), Refusal> {
        let language = self.graph.language;
        let invalid = || Refusal::new(format!("{} is not a valid name", quoted(new)));
        let document = ide::edited(self.graph.document, change)?;
        let graph = Graph::new(language, &document, Arc::new(language.index(&document)));
        let id = |meaning: &Meaning| {
            meaning
                .definition()
                .map(|place| (place.file.path.clone(), place.number))
        };
        let mut expected = Groups::default();
        let mut actual = Groups::default();
        // The graph goes by the addresses of indexes, so each must outlive it.
        let mut kept = Vec::new();
        for Renamed { file, spans } in files {
            let edited = match file.path.as_ref().filter(|_| !self.graph.is_own(file)) {
                Some(path) => language
                    .index_of_file(path, &document)
                    .ok_or_else(invalid)?,
                None => Arc::clone(&graph.own),
            };
            let reads_alike = |(old, new_one): (&Mention, &Mention)| {
                std::mem::discriminant(&old.sense) == std::mem::discriminant(&new_one.sense)
                    && (!spans.contains(&old.span) || edited.text(new_one.span) == new)
            };
            let [before, after] = [&file.found.mentions, &edited.found.mentions];
            if file.is_sound != edited.is_sound
                || before.len() != after.len()
                || !before.iter().zip(after).all(reads_alike)
            {
                return Err(invalid());
            }
            for (old, new_one) in self
                .graph
                .names(file, |_| true)
                .iter()
                .zip(graph.names(&edited, |_| true))
            {
                // A name that was undefined has no meaning to lose, and neither have its members.
                let is_member = matches!(file.mention(old.number).sense, Sense::MemberOf(_));
                if matches!(old.meaning, Meaning::Undefined)
                    || (is_member && matches!(old.meaning, Meaning::Unknown))
                {
                    continue;
                }
                if expected.number(id(&old.meaning).map(|id| (id, spans.contains(&old.span))))
                    != actual.number(id(&new_one.meaning))
                {
                    return Err(self.taken(new, file));
                }
            }
            kept.push(edited);
        }
        Ok(())
    }
}

/// Numbers things in the order in which they first come.
struct Groups<T>(FxHashMap<T, usize>);

impl<T> Default for Groups<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T: Eq + Hash> Groups<T> {
    fn number(&mut self, thing: Option<T>) -> Option<usize> {
        let next = self.0.len();
        Some(*self.0.entry(thing?).or_insert(next))
    }
}
