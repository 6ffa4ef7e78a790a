//! Builds a tree from the events of a parse.

use std::sync::Arc;

use super::entry::{Entries, Entry, Label};
use super::leaves::{self, PlacedRepair};
use super::nodes::Tree;
use super::rows;
use crate::grammar::engine::{Cursor, Event, Found, Places, Refusal, Repair, Session, Trail, Work};
use crate::grammar::model::{Model, RuleId, Site, SiteId};

/// How much of the text a tree has nodes for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::grammar) enum Fidelity {
    Rules,
    /// Also literals and skipped text, so that the leaves are the whole text.
    Lossless,
}

impl<'t> Tree<'t> {
    /// Builds the tree for a parse that the backtracking search has found.
    pub(in crate::grammar) fn of(
        session: &mut Session<'_>,
        text: &'t str,
        found: Found,
        fidelity: Fidelity,
    ) -> Work<Self> {
        let mut builder = Builder::new(session, found.length);
        let places = session.replay_found(found, |at, events| builder.add(at, events));
        builder.finish(session, text, &places, fidelity, &[])
    }

    /// Builds the tree from the trail that the Earley recogniser has recorded.
    pub(in crate::grammar) fn derive(
        session: &mut Session<'_>,
        text: &'t str,
        end: Cursor,
        trail: Trail,
        fidelity: Fidelity,
    ) -> Work<Self> {
        let mut builder = Builder::new(session, trail.index());
        let places = session.derive(end, trail, |at, events| builder.add(at, events))?;
        builder.finish(session, text, &places, fidelity, &[])
    }

    /// Builds the tree of a text that matches once `repairs` are applied.
    pub(in crate::grammar) fn repaired(
        session: &mut Session<'_>,
        text: &'t str,
        repairs: &[Repair],
        fidelity: Fidelity,
    ) -> Work<Self> {
        if let Some((found, indices)) = session.search_repaired(repairs) {
            let mut builder = Builder::new(session, found.length);
            let places = session.replay_found(found, |at, events| builder.add(at, events));
            return builder.finish(
                session,
                text,
                &places,
                fidelity,
                &Vec::from_iter(repairs.iter().zip(indices)),
            );
        }
        let (trail, end, indices) = session.replay(repairs)?;
        let mut builder = Builder::new(session, trail.index());
        let places = session.derive(end, trail, |at, events| builder.add(at, events))?;
        let repairs: Vec<_> = repairs.iter().zip(indices).collect();
        builder.finish(session, text, &places, fidelity, &repairs)
    }

    /// The tree of a text that could not be read at all: the root, and one error.
    pub(in crate::grammar) fn unread(model: &Arc<Model>, start: RuleId, text: &'t str) -> Self {
        // Offsets have 32 bits, so the tree of a longer text covers only its start.
        let length = text.floor_char_boundary(u32::MAX as usize) as u32;
        let mut entries = Entries::new(root(start, length), 2);
        entries.leaf(Label::Error, 0, length);
        Self::new(Arc::clone(model), text, entries.finish())
    }
}

fn root(start: RuleId, length: u32) -> Entry {
    Entry {
        label: Label::Match(SiteId(start as u32), 0).into(),
        start: 0,
        end: length,
        after: 0,
    }
}

struct Builder {
    entries: Entries,
    most_entries: usize,
}

impl Builder {
    /// `length` is the number of symbols in the text.
    fn new(session: &Session<'_>, length: u32) -> Self {
        Self {
            entries: Entries::new(root(session.start(), length), length as usize / 2 + 1),
            most_entries: (session.limits().max_memory / size_of::<Entry>())
                .min(u32::MAX as usize / 4),
        }
    }

    #[inline]
    fn add(&mut self, at: u32, events: &[Event]) {
        if self.entries.len() >= self.most_entries {
            return;
        }
        for event in events {
            match *event {
                Event::Open(site) => self.entries.open(Label::Match(site, 0).into(), at),
                Event::Variant(number) => self.entries.set_variant(number),
                Event::Close => self.entries.close(at),
                Event::Choose { .. } | Event::Fork { .. } => {}
            }
        }
    }

    fn finish<'t>(
        self,
        session: &mut Session<'_>,
        text: &'t str,
        places: &Places,
        fidelity: Fidelity,
        repairs: &[PlacedRepair<'_>],
    ) -> Work<Tree<'t>> {
        if self.entries.len() >= self.most_entries {
            return Err(Refusal::Memory);
        }
        let (mut entries, model) = (self.entries.finish(), Arc::clone(session.model()));
        if let Some(Site::Form { .. }) = model.sites.last() {
            entries = rows::nested(&entries, &model);
        }
        let (has_tokens, is_lossless) = (
            model.reads_tokens(session.start()),
            fidelity == Fidelity::Lossless,
        );
        let has_leaves = is_lossless || !repairs.is_empty();
        if has_leaves {
            let mut leaves = match has_tokens {
                true => leaves::among_tokens(session, places, repairs)?,
                false => leaves::among_characters(repairs),
            };
            if !is_lossless {
                leaves::keep_repairs(&mut leaves);
            }
            entries = leaves::woven(&entries, leaves, &model, has_tokens);
        }
        if !places.are_offsets() || has_leaves {
            // Skipped text and errors may stand before the first token and after the last.
            place(
                &mut entries,
                places,
                has_leaves.then_some(session.text.len() as u32),
            );
        }
        if is_lossless && !has_tokens {
            entries = leaves::with_literals(&entries);
        }
        if entries.len() >= self.most_entries {
            return Err(Refusal::Memory);
        }
        Ok(Tree::new(model, text, entries))
    }
}

/// Converts the spans of entries from symbol indices to byte offsets, and clamps each to its parent's span,
/// which an empty node could otherwise fall outside. If `whole` is given, the root spans `0..whole`.
fn place(entries: &mut [Entry], places: &Places, whole: Option<u32>) {
    let mut open: Vec<Entry> = Vec::new();
    for (index, entry) in entries.iter_mut().enumerate() {
        while open
            .pop_if(|parent| parent.after as usize <= index)
            .is_some()
        {}
        if let Label::Match(..) = entry.label.get() {
            let span = places.span(entry.start, entry.end);
            (entry.start, entry.end) = (span.start as u32, span.end as u32);
        }
        (entry.start, entry.end) = match (open.last(), whole) {
            (Some(parent), _) => (
                entry.start.clamp(parent.start, parent.end),
                entry.end.clamp(parent.start, parent.end),
            ),
            (None, Some(length)) => (0, length),
            (None, None) => (entry.start, entry.end),
        };
        if entry.after as usize > index + 1 {
            open.push(*entry);
        }
    }
}
