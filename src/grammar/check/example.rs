//! The shortest input that leads to a conflict.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::lookahead::{END, Sets};
use crate::grammar::model::{CharSet, ExprId, Kind, NEVER, readable};
use crate::text::wording::quoted;

const LONGEST: usize = 200;

pub(super) struct Examples<'a> {
    sets: &'a Sets<'a>,
    costs: Vec<u64>,
}

impl<'a> Examples<'a> {
    pub fn new(sets: &'a Sets<'a>) -> Self {
        Self { sets, costs: sets.model.costs() }
    }

    /// Words about an input that reaches `target` with one of `symbols` next. If `must_follow`, that
    /// symbol has to be able to come after `target` there.
    pub fn reaching(&self, target: ExprId, symbols: &CharSet, must_follow: bool) -> Option<String> {
        let (model, has_tokens) = (self.sets.model, self.sets.model.reads_tokens(self.sets.start));
        let symbol = readable(symbols).filter(|_| !has_tokens).map_or(symbols.bounds()[0], u32::from);
        let way = self.way_to(target, symbol, must_follow)?;
        let mut before: Vec<ExprId> = Vec::new();
        for pair in way.windows(2) {
            if let Kind::Sequence(parts) = model.kind(pair[0]) {
                before.extend(parts.iter().take_while(|&&part| part != pair[1]));
            }
        }
        let mut text = self.shortest_text(before);
        if symbol == END {
            return Some(format!("the shortest input that shows it is {}, at its end", quoted(text.trim_end())));
        }
        if has_tokens {
            text += &self.shortest_text(vec![model.tokens[symbol as usize]]);
        } else {
            text.extend(char::from_u32(symbol));
        }
        let text = if has_tokens { text.trim() } else { &text };
        Some(format!("the shortest input that shows it starts with {}", quoted(text)))
    }

    /// Dijkstra's algorithm over expressions, each with whether `symbol` can follow it.
    fn way_to(&self, target: ExprId, symbol: u32, must_follow: bool) -> Option<Vec<ExprId>> {
        let model = self.sets.model;
        let start = (model.body(self.sets.start), symbol == END);
        let (mut queue, mut parents) = (BinaryHeap::from([Reverse((0_u64, start, None))]), FxHashMap::default());
        while let Some(Reverse((mut cost, place @ (expr, follows), parent))) = queue.pop() {
            if parents.contains_key(&place) {
                continue;
            }
            parents.insert(place, parent);
            if expr == target && (follows || !must_follow) {
                let way = std::iter::successors(Some(place), |place| parents[place]).map(|(expr, _)| expr);
                return Some(way.collect::<Vec<_>>().into_iter().rev().collect());
            }
            for (part, follow) in
                self.sets.parts_with_follow(expr, CharSet::from_ranges(follows.then_some(symbol..=symbol)))
            {
                if self.costs[part] != NEVER {
                    queue.push(Reverse((cost, (part, follow.contains(symbol)), Some(place))));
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
        let (model, mut text) = (self.sets.model, String::new());
        pending.reverse();
        for _ in 0..100 * LONGEST {
            let Some(expr) = pending.pop().filter(|_| text.len() < LONGEST) else { break };
            if model.exprs[expr].token.is_some() {
                text.push(' ');
            }
            match *model.kind(expr) {
                _ if model.facts.shortest[expr] == 0 => {}
                Kind::Literal(ref literal) => text += &literal.text,
                _ if let Some(set) = &model.facts.set[expr] => text.extend(readable(set)),
                Kind::Rule(rule) => pending.push(model.body(rule)),
                Kind::Choice(ref parts) => pending.extend(parts.iter().min_by_key(|&&part| self.costs[part])),
                Kind::Repeat { item, min, .. } => pending.extend(std::iter::repeat_n(item, LONGEST.min(min as usize))),
                Kind::Difference([base, _]) => pending.push(base),
                ref other => pending.extend(other.parts().iter().rev()),
            }
        }
        text
    }
}
