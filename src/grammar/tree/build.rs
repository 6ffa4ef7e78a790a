//! Builds a tree from the events of a parse.

use std::sync::Arc;

use super::entry::{Entries, Entry, Label};
use super::leaves;
use super::nodes::Tree;

use crate::grammar::Limits;
use crate::grammar::engine::{Engine, Event, Events, Refusal, Repair, Tokens, Work};
use crate::grammar::model::{Model, RuleId, SiteId};

/// How much of the text a tree has nodes for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::grammar) enum Fidelity {
    Rules,
    /// Also literals and skipped text, so that the leaves are the whole text.
    Lossless,
}

impl<'t> Tree<'t> {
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

/// What a tree is made of.
pub(in crate::grammar) struct TreeBuilder<'a, 't> {
    pub engine: &'a Engine,
    pub text: &'t str,
    pub tokens: &'a Tokens,
    pub events: &'a Events,
    pub repairs: &'a [Repair],
    pub limits: Limits,
}

impl<'t> TreeBuilder<'_, 't> {
    pub fn build(&self, fidelity: Fidelity) -> Work<Tree<'t>> {
        let model = &self.engine.model;
        let max_entries = (self.limits.max_memory / size_of::<Entry>()).min(u32::MAX as usize / 4);
        let mut entries = self.matches(max_entries)?;
        let has_tokens = self.engine.has_tokens();
        let is_lossless = fidelity == Fidelity::Lossless;
        let has_leaves = is_lossless || !self.repairs.is_empty();
        if has_leaves {
            let leaves = match self.tokens {
                Tokens::List(list) => {
                    let mut session = self.engine.session(self.text, self.limits);
                    session.adopt(self.tokens);
                    leaves::among_tokens(&mut session, model, list, self.repairs, is_lossless)?
                }
                Tokens::Bytes(_) => leaves::among_characters(model, self.repairs),
            };
            entries = leaves::woven(&entries, leaves, model, has_tokens);
        }
        if !self.tokens.are_offsets() || has_leaves {
            // Skipped text and errors may stand before the first token and after the last.
            place(
                &mut entries,
                self.tokens,
                has_leaves.then_some(self.text.len() as u32),
            );
        }
        if is_lossless && !has_tokens {
            entries = leaves::with_literals(&entries);
        }
        if entries.len() >= max_entries {
            return Err(Refusal::Memory);
        }
        Ok(Tree::new(Arc::clone(model), self.text, entries))
    }

    /// An entry for each node that the events report. Their spans are symbol indices.
    fn matches(&self, max_entries: usize) -> Work<Vec<Entry>> {
        let capacity = self.events.estimate().min(max_entries) + 1;
        let mut entries = Entries::new(root(self.engine.start, self.tokens.len()), capacity);
        self.events
            .replay_shown(self.engine, |at, event| match event {
                _ if entries.len() >= max_entries => {}
                Event::Open(site) => entries.open(Label::Match(site, 0).into(), at),
                Event::Variant(number) => entries.set_variant(number),
                Event::Close => entries.close(at),
                _ => {}
            });
        if entries.len() >= max_entries {
            return Err(Refusal::Memory);
        }
        Ok(entries.finish())
    }
}

/// Converts the spans of entries from symbol indices to byte offsets, and clamps each to its parent's span,
/// which an empty node could otherwise fall outside. If `whole` is given, the root spans `0..whole`.
fn place(entries: &mut [Entry], tokens: &Tokens, whole: Option<u32>) {
    let mut open: Vec<Entry> = Vec::new();
    for (index, entry) in entries.iter_mut().enumerate() {
        while open
            .pop_if(|parent| parent.after as usize <= index)
            .is_some()
        {}
        if let Label::Match(..) = entry.label.get() {
            let span = tokens.span(entry.start, entry.end);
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
