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

        let has_tokens = self.engine.has_tokens();
        let is_lossless = fidelity == Fidelity::Lossless;
        let has_leaves = is_lossless || !self.repairs.is_empty();
        let tokens = self.tokens;
        let mut entries = if !has_leaves {
            let whole = tokens.span(0, tokens.len());
            let root = Entry {
                start: whole.start as u32,
                ..root(self.engine.start, whole.end as u32)
            };
            let close = |entries: &mut Entries, at| entries.close_after(tokens.end_before(at));
            self.matches(root, max_entries, |at| tokens.start_at(at), close)?
        } else {
            let by_index = self.matches(
                root(self.engine.start, tokens.len()),
                max_entries,
                |at| at,
                Entries::close,
            )?;
            let leaves = match self.tokens {
                Tokens::List(list) => {
                    let mut session = self.engine.session(self.text, self.limits);
                    session.adopt(self.tokens);
                    leaves::among_tokens(&mut session, model, list, self.repairs, is_lossless)?
                }
                Tokens::Bytes(_) => leaves::among_characters(model, self.repairs),
            };
            // Skipped text and errors may stand before the first token and after the last.
            leaves::woven(
                &by_index,
                root(self.engine.start, self.text.len() as u32),
                leaves,
                model,
                tokens,
            )
        };
        if is_lossless && !has_tokens {
            entries = leaves::with_literals(&entries);
        }
        if entries.len() >= max_entries {
            return Err(Refusal::Memory);
        }
        Ok(Tree::new(Arc::clone(model), self.text, entries))
    }

    /// An entry for each node that the events report. `start` and `close` are given the index of a symbol.
    #[inline]
    fn matches(
        &self,
        root: Entry,
        max_entries: usize,
        start: impl Fn(u32) -> u32,
        close: impl Fn(&mut Entries, u32),
    ) -> Work<Vec<Entry>> {
        let capacity = self.events.estimate().min(max_entries) + 1;
        let mut entries = Entries::new(root, capacity);
        self.events.replay_shown(
            self.engine,
            #[inline(always)]
            |at, event| match event {
                _ if entries.len() >= max_entries => {}
                Event::Open(site) => entries.open(Label::Match(site, 0).into(), start(at)),
                Event::Variant(number) => entries.set_variant(number),
                Event::Close => close(&mut entries, at),
                _ => {}
            },
        );
        if entries.len() >= max_entries {
            return Err(Refusal::Memory);
        }
        Ok(entries.finish())
    }
}
