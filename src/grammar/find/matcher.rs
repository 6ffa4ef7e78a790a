//! Holds an example against the tokens of a text.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::example::{Example, Mark};
use super::units::Units;
use crate::grammar::structure::{LayoutToken, Spellings, TokenKind, TokenTree};
use crate::text::words::is_word_part;

pub(super) const BASE_STEPS: usize = 10_000_000;
pub(super) const STEPS_FOR_A_TOKEN: usize = 100;

/// The budget is used up.
pub(super) struct Exhausted;

/// The tokens that a named hole holds. The bindings of one attempt are a linked list.
struct Binding {
    name: usize,
    tokens: Range<usize>,
    earlier: Option<usize>,
}

/// How far an attempt has come.
#[derive(Clone, Copy)]
struct State {
    offset: usize,
    token: usize,
    bindings: Option<usize>,
}

pub(super) struct Matcher<'a, 't> {
    example: &'a Example,
    units: &'a Units<'a, 't>,
    tree: &'a TokenTree<'t>,
    spellings: &'a Spellings,
    steps_left: usize,
    /// The rest is about the latest start.
    bindings: Vec<Binding>,
    pending: Vec<State>,
    seen: FxHashSet<(usize, usize)>,
    /// The end of each match, with its bindings, sorted by the end.
    ends: Vec<(usize, Option<usize>)>,
}

impl<'a, 't> Matcher<'a, 't> {
    pub fn new(example: &'a Example, units: &'a Units<'a, 't>, spellings: &'a Spellings) -> Self {
        Self {
            example,
            units,
            tree: units.tree,
            spellings,
            steps_left: BASE_STEPS + STEPS_FOR_A_TOKEN * units.tree.tokens.len(),
            bindings: Vec::new(),
            pending: Vec::new(),
            seen: FxHashSet::default(),
            ends: Vec::new(),
        }
    }

    /// Finds every way in which the tokens from `start` on, and before `limit`, begin with the example. Returns
    /// whether there is one.
    pub fn run(&mut self, start: usize, limit: usize) -> Result<bool, Exhausted> {
        self.bindings.clear();
        self.ends.clear();
        if !self.seen.is_empty() {
            self.seen = FxHashSet::default();
        }
        self.pending.push(State {
            offset: 0,
            token: start,
            bindings: None,
        });
        while let Some(state) = self.pending.pop() {
            self.spend(1)?;
            if let Some(next) = self.after_token(state, limit) {
                self.pending.push(next);
                continue;
            }
            let offset = self
                .example
                .starts_from(state.offset)
                .last()
                .unwrap_or(state.offset);
            let state = State { offset, ..state };
            match self.example.mark(offset) {
                Some(Mark::Layout(layout)) => self.layout(state, layout),
                Some(Mark::One(name)) => self.hole(state, name, false, limit)?,
                Some(Mark::Many(name)) => self.hole(state, name, true, limit)?,
                None if offset == self.example.text.len() => self
                    .ends
                    .push((self.tree.trimmed(start..state.token).end, state.bindings)),
                None => {}
            }
        }
        self.ends.sort_by_key(|&(end, _)| end);
        Ok(!self.ends.is_empty())
    }

    /// The tokens of each named hole, if the example reaches from the latest start to `end`.
    pub fn holes_until(&self, end: usize) -> Option<Vec<Range<usize>>> {
        let index = self.ends.partition_point(|&(own, _)| own < end);
        let &(_, bindings) = self.ends.get(index).filter(|&&(own, _)| own == end)?;
        let mut holes = vec![end..end; self.example.names.len()];
        for binding in self.chain(bindings) {
            holes[binding.name] = binding.tokens.clone();
        }
        Some(holes)
    }

    fn chain(&self, latest: Option<usize>) -> impl Iterator<Item = &Binding> {
        let binding = |index: Option<usize>| Some(&self.bindings[index?]);
        std::iter::successors(binding(latest), move |later| binding(later.earlier))
    }

    fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Exhausted)?;
        Ok(())
    }

    /// Takes the next token, if the example goes on with its text.
    fn after_token(&self, state: State, limit: usize) -> Option<State> {
        let token = self.tree.tokens[..limit]
            .get(state.token)
            .filter(|token| token.kind == TokenKind::Written)?;
        let text = self.tree.text_of(state.token);
        let is_there = |&start: &usize| {
            let own = self.example.text.get(start..start + text.len());
            own.is_some_and(|own| {
                own == text
                    || (own.eq_ignore_ascii_case(text)
                        && self.spellings.folds(self.tree.leaf(state.token)))
            })
        };
        let start = self.example.starts_from(state.offset).find(is_there)?;
        let end = start + text.len();
        let is_apart = self
            .tree
            .tokens
            .get(state.token + 1)
            .is_none_or(|next| next.span().start > token.span().end);
        let fits = (start == state.offset || token.may_follow_gap)
            && !(is_apart && self.runs_on(start, end));
        fits.then_some(State {
            offset: end,
            token: state.token + 1,
            ..state
        })
    }

    /// Whether the example has a longer token here, as `ab` and `--` are longer than `a` and `-`.
    fn runs_on(&self, start: usize, end: usize) -> bool {
        let rest = &self.example.text[start..];
        let is_mark = |c: char| c.is_ascii_punctuation() && !is_word_part(c);
        let is_longer = |spelling: &str| spelling.len() > end - start && rest.starts_with(spelling);
        self.example.is_within_word(end)
            || (self.example.text[end..].starts_with(is_mark)
                && rest.starts_with(is_mark)
                && self.spellings.all().any(is_longer))
    }

    fn layout(&mut self, state: State, wanted: LayoutToken) {
        let kind_at = |token: usize| self.tree.tokens.get(token).map(|token| token.kind);
        let next = State {
            offset: state.offset + 1,
            ..state
        };
        if kind_at(state.token) == Some(TokenKind::Layout(wanted)) {
            self.pending.push(State {
                token: state.token + 1,
                ..next
            });
        } else if wanted == LayoutToken::Newline
            && matches!(
                state.token.checked_sub(1).and_then(kind_at),
                Some(TokenKind::Layout(_))
            )
        {
            // The hole before holds whole lines, or none.
            self.pending.push(next);
        }
    }

    fn hole(
        &mut self,
        state: State,
        name: Option<usize>,
        is_many: bool,
        limit: usize,
    ) -> Result<(), Exhausted> {
        // Unless a name stands twice, what follows does not depend on what the holes hold.
        if !self.example.repeats_a_name
            && state.offset > 0
            && !self.seen.insert((state.offset, state.token))
        {
            return Ok(());
        }
        let mut ends = Vec::from_iter(is_many.then_some(state.token));
        let is_last = state.offset + 1 == self.example.text.len();
        if state.token < limit && is_many {
            // At the end of a pattern it holds the rest of the statement, and not the statements that follow.
            if !(is_last && self.units.parts_statements(state.token)) {
                ends.extend(self.units.ends_of_rows(state.token, limit));
            }
        } else if state.token < limit {
            let units = self
                .units
                .from(state.token)
                .into_iter()
                .filter(|unit| !unit.is_list);
            ends.extend(units.flat_map(|unit| [unit.untrimmed_end, unit.end]));
            ends.retain(|&end| {
                end <= limit
                    && !self
                        .tree
                        .span(self.tree.trimmed(state.token..end))
                        .is_empty()
            });
            ends.dedup();
        }
        self.spend(ends.len())?;
        let earlier = self
            .chain(state.bindings)
            .find(|binding| Some(binding.name) == name)
            .map(|binding| binding.tokens.clone());
        for end in ends.into_iter().rev() {
            let tokens = state.token..end;
            let mut next = State {
                offset: state.offset + 1,
                token: end,
                ..state
            };
            match (&earlier, name) {
                (Some(earlier), _) if !self.are_same(earlier.clone(), tokens.clone())? => continue,
                (None, Some(name)) => {
                    next.bindings = Some(self.bindings.len());
                    self.bindings.push(Binding {
                        name,
                        tokens,
                        earlier: state.bindings,
                    });
                }
                _ => {}
            }
            self.pending.push(next);
        }
        Ok(())
    }

    fn are_same(&mut self, first: Range<usize>, second: Range<usize>) -> Result<bool, Exhausted> {
        let tree = self.tree;
        let first = tree.trimmed(first);
        let second = tree.trimmed(second);
        if first.len() != second.len() {
            return Ok(false);
        }
        self.spend(first.len())?;
        Ok(first.zip(second).all(|(one, other)| {
            let texts = [one, other].map(|token| tree.text_of(token));
            tree.tokens[one].kind == tree.tokens[other].kind
                && (tree.tokens[one].is_layout()
                    || texts[0] == texts[1]
                    || (texts[0].eq_ignore_ascii_case(texts[1])
                        && self.spellings.folds(tree.leaf(one))))
        }))
    }
}
