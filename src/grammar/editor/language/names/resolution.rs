//! What each name of a document stands for, among the other files of its language.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declaration::Space;
use super::index::{Index, Mention};
use crate::grammar::editor::language::Language;
use crate::ide::{Document, Highlight, Location, Occurrence};
use crate::{Source, Span, Spanned};

pub(in crate::grammar::editor::language) struct Resolution<'a> {
    pub(super) language: &'a Language,
    pub(super) document: &'a Document,
    /// The document, and then the other files if any name space is shared.
    pub(super) files: Vec<File>,
    /// Other files that could not be read.
    pub(super) unreadable: Vec<PathBuf>,
    /// The mentions in the document, in source order.
    pub names: Vec<Name>,
}

pub(super) struct File {
    /// None for the document.
    pub path: Option<PathBuf>,
    pub index: Arc<Index>,
}

/// Where a mention is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::grammar::editor::language) struct MentionId {
    pub(super) file: usize,
    pub space: usize,
    pub(super) number: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::grammar::editor::language) enum Meaning {
    /// With the first definition.
    Defined(MentionId),
    Builtin,
    Undefined,
}

/// A mention in the document.
#[derive(Clone, Copy, Debug)]
pub(in crate::grammar::editor::language) struct Name {
    pub id: MentionId,
    pub span: Span,
    pub defines: bool,
    pub meaning: Meaning,
}

impl<'a> Resolution<'a> {
    pub fn new(language: &'a Language, document: &'a Document, index: Arc<Index>) -> Self {
        let mut resolution = Self {
            language,
            document,
            files: vec![File { path: None, index }],
            unreadable: Vec::new(),
            names: Vec::new(),
        };
        if language.spaces.iter().any(|space| space.names.is_shared) {
            resolution.read_other_files();
        }
        resolution.names = resolution.resolved_names();
        resolution
    }

    fn read_other_files(&mut self) {
        let (language, document) = (self.language, self.document);
        for path in language.peers.of(document) {
            if document.cancellation().is_cancelled() {
                return;
            }
            let Ok(source) = document.files().read(&path) else {
                self.unreadable.push(path);
                continue;
            };
            let other = self.stand_in(source).with_path(&path);
            self.files.push(File {
                path: Some(path),
                index: language.peers.index(&other, || language.index(&other)),
            });
        }
    }

    /// Wraps another text as a document that shares this one's cancellation.
    pub(super) fn stand_in(&self, text: impl Into<Source>) -> Document {
        Document::new(text).with_cancellation(self.document.cancellation().clone())
    }

    fn resolved_names(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for (space, table) in self.own().tables.iter().enumerate() {
            let outer = |key: &str| match self.defined_elsewhere(space, key) {
                Some(definition) => Meaning::Defined(definition),
                None if self.language.spaces[space].is_builtin(key) => Meaning::Builtin,
                None => Meaning::Undefined,
            };
            let free = table.free.iter().map(|key| (key.as_str(), outer(key)));
            let free: FxHashMap<_, _> = free.collect();
            names.extend(self.mentions(0, space).map(|(id, mention)| Name {
                id,
                span: mention.span,
                defines: mention.definition.is_some(),
                meaning: match mention.target {
                    Some(number) => Meaning::Defined(MentionId { number, ..id }),
                    None => free[&*self.key(id)],
                },
            }));
        }
        // If several name spaces have a use at the same span, keep one, preferring a space that defines the name.
        names.sort_by_key(|name| (name.span, !name.defines, name.meaning == Meaning::Undefined));
        names.dedup_by(|later, earlier| later.span == earlier.span && !later.defines);
        names
    }

    pub(super) fn own(&self) -> &Index {
        &self.files[0].index
    }

    pub fn space(&self, id: MentionId) -> &'a Space {
        &self.language.spaces[id.space]
    }

    pub(super) fn mention(&self, id: MentionId) -> Mention {
        self.files[id.file].index.tables[id.space].mentions[id.number]
    }

    pub(super) fn mentions(
        &self,
        file: usize,
        space: usize,
    ) -> impl Iterator<Item = (MentionId, &Mention)> {
        let mentions = self.files[file].index.tables[space].mentions.iter();
        let id = move |number| MentionId {
            file,
            space,
            number,
        };
        (mentions.enumerate()).map(move |(number, mention)| (id(number), mention))
    }

    pub fn source(&self, id: MentionId) -> &Source {
        &self.files[id.file].index.source
    }

    pub fn spelling(&self, id: MentionId) -> &str {
        self.files[id.file].index.text(self.mention(id).span)
    }

    pub(super) fn key(&self, id: MentionId) -> Cow<'_, str> {
        self.space(id).names.key(self.spelling(id))
    }

    pub fn location(&self, id: MentionId) -> Location {
        Location {
            path: self.files[id.file].path.clone(),
            span: self.mention(id).span,
        }
    }

    /// The match of the rule that makes a definition.
    pub fn defining_rule(&self, id: MentionId) -> Span {
        let mention = self.mention(id);
        mention.definition.map_or(mention.span, |own| own.rule)
    }

    /// The numbers of the other files that a name space reaches.
    pub(super) fn others(&self, space: usize) -> std::ops::Range<usize> {
        match self.language.spaces[space].names.is_shared {
            true => 1..self.files.len(),
            false => 1..1,
        }
    }

    pub(super) fn defined_elsewhere(&self, space: usize, key: &str) -> Option<MentionId> {
        self.others(space).find_map(|file| {
            let number = *self.files[file].index.tables[space].top_level.get(key)?;
            Some(MentionId {
                file,
                space,
                number,
            })
        })
    }

    /// Whether other files know the definition.
    pub(super) fn is_shared(&self, id: MentionId) -> bool {
        let definition = self.mention(id).definition;
        self.space(id).names.is_shared && definition.is_some_and(|own| own.is_top_level())
    }

    /// The name that a cursor is on.
    pub fn name_at(&self, offset: usize) -> Option<&Name> {
        let begun = self.names.partition_point(|name| name.span.start <= offset);
        let names = &self.names[..begun];
        names.last().filter(|name| name.span.touches(offset))
    }

    /// Each name that can be used at `offset` of `index`, once, with the innermost first. `index` is
    /// that of the document, or of a text that stands in for it.
    pub(super) fn visible<'r>(
        &'r self,
        index: &'r Index,
        space: usize,
        offset: usize,
    ) -> Vec<&'r str> {
        let mentions = index.tables[space].mentions.iter();
        let mut own: Vec<_> = mentions
            .filter_map(|mention| Some((mention.definition?, mention.span)))
            .filter(|(definition, _)| definition.is_visible_at(offset))
            .collect();
        own.sort_by_key(|(definition, _)| std::cmp::Reverse(definition.scope.number));
        let shared = self.others(space).flat_map(|file| {
            let top_level = self.files[file].index.tables[space].top_level.values();
            let mut numbers: Vec<_> = top_level.copied().collect();
            numbers.sort_unstable();
            numbers.into_iter().map(move |number| MentionId {
                file,
                space,
                number,
            })
        });
        let (names, mut seen) = (&self.language.spaces[space].names, FxHashSet::default());
        (own.into_iter().map(|(_, span)| index.text(span)))
            .chain(shared.map(|id| self.spelling(id)))
            .chain(names.builtins.iter().map(String::as_str))
            .filter(|name| seen.insert(names.key(name)))
            .collect()
    }

    pub fn highlights(&self) -> impl Iterator<Item = Spanned<Highlight>> {
        let colour = |name: &Name| Spanned::new(self.space(name.id).names.highlight, name.span);
        self.names.iter().map(colour)
    }

    pub fn occurrence(&self, name: &Name) -> Occurrence {
        let thing = match name.meaning {
            Meaning::Undefined => 0,
            Meaning::Builtin => 1,
            // A second definition is a thing of its own, which can be renamed alone.
            Meaning::Defined(_) if name.defines => 3 + name.id.number,
            Meaning::Defined(definition) if definition.file > 0 => 2,
            Meaning::Defined(definition) => 3 + definition.number,
        };
        Occurrence::new(self.key(name.id), name.span, name.defines)
            .in_scope(thing * self.language.spaces.len() + name.id.space)
    }
}
