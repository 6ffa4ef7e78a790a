//! What each name of a document stands for, among the other files of its language.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::declaration::{Names, Repeated};
use super::graph::{Graph, Meaning, Place};
use super::index::{Index, Mention, Sense, TOP_LEVEL};
use crate::grammar::editor::language::Language;
use crate::ide::{Document, Highlight, Location, Occurrence};
use crate::text::paths::near;
use crate::text::wording::{quoted, visible};
use crate::{Source, Span, Spanned};

pub(in crate::grammar::editor::language) struct Resolution<'a> {
    pub(super) graph: Graph<'a>,
    /// Those of the document, in source order.
    pub names: Vec<Name>,
}

/// A name in some file, in the name space that knows it best.
#[derive(Clone, Debug)]
pub(in crate::grammar::editor::language) struct Name {
    pub(super) number: u32,
    pub span: Span,
    pub defines: bool,
    pub meaning: Meaning,
}

impl Graph<'_> {
    /// The names of a file for whose mentions `is_wanted` holds.
    pub(super) fn names(
        &self,
        file: &Arc<Index>,
        is_wanted: impl Fn(&Mention) -> bool,
    ) -> Vec<Name> {
        let groups = file
            .found
            .mentions
            .chunk_by(|one, other| one.span.start == other.span.start);
        let name = |group: &[Mention]| {
            let (number, meaning) = self.name_at(file, group[0].span.start)?;
            let mention = file.mention(number);
            // A name that an import chooses is a use of what it finds.
            let defines = mention.definition().is_some()
                && meaning
                    .definition()
                    .is_some_and(|first| Arc::ptr_eq(&first.file, file));
            Some(Name {
                number,
                span: mention.span,
                defines,
                meaning,
            })
        };
        groups
            .filter(|group| group.iter().any(&is_wanted))
            .filter_map(name)
            .collect()
    }
}

impl<'a> Resolution<'a> {
    pub fn new(language: &'a Language, document: &'a Document, index: Arc<Index>) -> Self {
        let graph = Graph::new(language, document, index);
        Self {
            names: graph.names(&graph.own, |_| true),
            graph,
        }
    }

    /// Wraps another text as a document that shares this one's cancellation.
    pub(super) fn stand_in(&self, text: impl Into<Source>) -> Document {
        Document::new(text).with_cancellation(self.graph.document.cancellation().clone())
    }

    pub(super) fn own(&self) -> &Arc<Index> {
        &self.graph.own
    }

    pub(super) fn mention(&self, name: &Name) -> &Mention {
        self.own().mention(name.number)
    }

    pub fn declared(&self, name: &Name) -> &'a Names {
        self.graph.naming.names(self.mention(name).space)
    }

    pub fn spelling(&self, name: &Name) -> &str {
        self.own().text(name.span)
    }

    /// Such as "variable `x`".
    pub(super) fn described(&self, name: &Name) -> String {
        format!(
            "{} {}",
            visible(&self.declared(name).kind),
            quoted(self.spelling(name))
        )
    }

    pub fn location(&self, place: &Place) -> Location {
        self.location_in(&place.file, place.mention().span)
    }

    pub(super) fn location_in(&self, file: &Index, span: Span) -> Location {
        Location {
            path: file.path.clone().filter(|_| !self.graph.is_own(file)),
            span,
        }
    }

    /// A file's name, as a user would type it.
    pub(super) fn file_name(&self, file: &Index) -> String {
        match file.path.as_ref().filter(|_| !self.graph.is_own(file)) {
            Some(path) => near(path).display().to_string(),
            None => self.graph.document.source().name().to_owned(),
        }
    }

    /// Whether a name in another file can mean the definition.
    pub(super) fn is_reachable(&self, place: &Place) -> bool {
        let mention = place.mention();
        let naming = self.graph.naming;
        let spans_files =
            !naming.modules.is_empty() || naming.spaces.iter().any(|space| space.names.is_shared);
        match place.file.scope_of(mention).body {
            Some(TOP_LEVEL) => !naming.modules.is_empty() || naming.names(mention.space).is_shared,
            Some(_) => spans_files,
            None => spans_files && mention.definition().is_some_and(|own| own.is_parameter),
        }
    }

    /// Whether it defines what its scope has already, where that is a mistake.
    pub(super) fn is_duplicate(&self, name: &Name) -> bool {
        let mention = self.mention(name);
        let is_imported =
            |mention: &Mention| mention.definition().is_some_and(|own| own.import.is_some());
        mention.definition().is_some()
            && self.declared(name).repeated == Repeated::Error
            && mention.target.is_some_and(|first| {
                first != name.number
                    && !(is_imported(mention) && is_imported(self.own().mention(first)))
            })
    }

    /// The definitions of the same shared name in other files of its package.
    pub(super) fn rivals<'r>(&'r self, place: &'r Place) -> impl Iterator<Item = Place> + 'r {
        let mention = place.mention();
        let is_shared = self.graph.naming.names(mention.space).is_shared
            && place.file.member(TOP_LEVEL, mention.space, &mention.key) == Some(place.number);
        let files = is_shared.then(|| {
            self.graph
                .with_own(self.graph.directory().defining(&mention.key))
        });
        (files.into_iter().flatten())
            .filter(|other| {
                other.path != place.file.path && other.found.package == place.file.found.package
            })
            .filter_map(|other| {
                Some(Place::new(
                    other,
                    other.member(TOP_LEVEL, mention.space, &mention.key)?,
                ))
            })
    }

    /// The name that a cursor is on.
    pub fn name_at(&self, offset: usize) -> Option<&Name> {
        let begun = self.names.partition_point(|name| name.span.start <= offset);
        self.names[..begun]
            .last()
            .filter(|name| name.span.touches(offset))
    }

    pub fn highlights(&self) -> impl Iterator<Item = Spanned<Highlight>> {
        let is_of_its_kind = |name: &&Name| {
            !matches!(name.meaning, Meaning::Unknown)
                || matches!(self.mention(name).sense, Sense::Use)
        };
        self.names
            .iter()
            .filter(is_of_its_kind)
            .map(|name| Spanned::new(self.declared(name).highlight, name.span))
    }

    pub fn occurrence(&self, name: &Name) -> Occurrence {
        let mention = self.mention(name);
        let thing = match &name.meaning {
            // A second definition is a thing of its own, which can be renamed alone.
            _ if self.is_duplicate(name) => FxBuildHasher.hash_one((&self.own().path, name.number)),
            Meaning::Defined(first) => FxBuildHasher.hash_one((&first.file.path, first.number)),
            other => FxBuildHasher.hash_one((std::mem::discriminant(other), mention.space)),
        };
        Occurrence::new(&*mention.key, name.span, name.defines).in_scope(thing as usize)
    }
}
