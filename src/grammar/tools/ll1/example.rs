//! The shortest input that leads to a conflict.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::sets::{Clash, END, Sets};
use super::store::SetId;
use crate::grammar::model::{ExprId, Kind, Model, NEVER, readable};
use crate::text::wording::quoted;

const LONGEST: usize = 200;

pub(super) struct Examples<'a> {
    model: &'a Model,
    costs: Vec<u64>,
}

impl<'a> Examples<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self {
            model,
            costs: model.costs(),
        }
    }

    /// A help message with the shortest input that reaches `target` and then has a symbol of the conflict.
    pub fn showing(&self, sets: &mut Sets<'_>, target: ExprId, clash: &Clash) -> Option<String> {
        let (model, has_tokens) = (self.model, self.model.reads_tokens(sets.start));
        let starting_both = clash.other.map_or(SetId::EMPTY, |other| {
            sets.store
                .intersection(sets.first[clash.one], sets.first[other])
        });
        // If no symbol is in the FIRST sets of both branches, the example needs a context in which the symbol
        // can follow `target`.
        let must_follow = starting_both == SetId::EMPTY;
        let symbols = sets.store.members(if must_follow {
            clash.shared
        } else {
            starting_both
        });
        let symbol = readable(&symbols)
            .filter(|_| !has_tokens)
            .map_or(symbols.bounds()[0], u32::from);
        let way = self.way_to(sets, target, symbol, must_follow)?;
        let mut before: Vec<ExprId> = Vec::new();
        for pair in way.windows(2) {
            if let Kind::Sequence(parts) = model.kind(pair[0]) {
                before.extend(parts.iter().take_while(|&&part| part != pair[1]));
            }
        }
        let mut text = self.shortest_text(before);
        if symbol == END {
            return Some(format!(
                "the shortest input that shows it is {}, at its end",
                quoted(text.trim_end())
            ));
        }
        if has_tokens {
            text += &self.shortest_text(vec![model.tokens[symbol as usize]]);
        } else {
            text.extend(char::from_u32(symbol));
        }
        let text = if has_tokens { text.trim() } else { &text };
        Some(format!(
            "the shortest input that shows it starts with {}",
            quoted(text)
        ))
    }

    /// Dijkstra's algorithm over expressions, each with whether `symbol` can follow it.
    fn way_to(
        &self,
        sets: &Sets<'_>,
        target: ExprId,
        symbol: u32,
        must_follow: bool,
    ) -> Option<Vec<ExprId>> {
        let model = self.model;
        let start = (model.body(sets.start), symbol == END);
        let (mut queue, mut parents) = (
            BinaryHeap::from([Reverse((0_u64, start, None))]),
            FxHashMap::default(),
        );
        while let Some(Reverse((mut cost, place @ (expr, follows), parent))) = queue.pop() {
            if parents.contains_key(&place) {
                continue;
            }
            parents.insert(place, parent);
            if expr == target && (follows || !must_follow) {
                let way = std::iter::successors(Some(place), |place| parents[place])
                    .map(|(expr, _)| expr);
                return Some(way.collect::<Vec<_>>().into_iter().rev().collect());
            }
            for (part, follows) in sets.parts_followed_by(expr, symbol, follows) {
                if self.costs[part] != NEVER {
                    queue.push(Reverse((cost, (part, follows), Some(place))));
                }
                if matches!(model.kind(expr), Kind::Sequence(_)) {
                    cost = cost.saturating_add(self.costs[part]);
                }
            }
        }
        None
    }

    /// The shortest matches of these, in a row, with a space before each token.
    fn shortest_text(&self, mut pending: Vec<ExprId>) -> String {
        let (model, mut text) = (self.model, String::new());
        pending.reverse();
        for _ in 0..100 * LONGEST {
            let Some(expr) = pending.pop().filter(|_| text.len() < LONGEST) else {
                break;
            };
            if model.exprs[expr].token.is_some() {
                text.push(' ');
            }
            match *model.kind(expr) {
                _ if model.facts.shortest[expr] == 0 => {}
                Kind::Literal(ref literal) => text += &literal.text,
                _ if let Some(set) = &model.facts.set[expr] => text.extend(readable(set)),
                Kind::Rule(rule) => pending.push(model.body(rule)),
                Kind::Choice(ref parts) => {
                    pending.extend(parts.iter().min_by_key(|&&part| self.costs[part]))
                }
                Kind::Repeat { item, min, .. } => {
                    pending.extend(std::iter::repeat_n(item, LONGEST.min(min as usize)))
                }
                Kind::Difference([base, _]) => pending.push(base),
                ref other => pending.extend(other.parts().iter().rev()),
            }
        }
        text
    }
}
