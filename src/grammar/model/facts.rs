//! What is known of each expression before any input is seen.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::graph::Components;
use super::{CharSet, ExprId, Kind, Model, RuleId};

/// The shortest length of an expression that matches nothing.
pub(crate) const NEVER: u64 = u64::MAX;
/// A set of more ranges than this is not copied from rule to rule.
const MAX_RANGES: usize = 1024;

#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    /// The strongly connected components of the graph in which each rule points to the rules that it mentions.
    pub recursion: Components,
    /// By expression: whether it can match the empty text.
    pub nullable: Vec<bool>,
    /// By expression: whether it matches the empty text at every position, without depending on a lookahead.
    pub always_nullable: Vec<bool>,
    /// By expression: whether it holds a look-ahead.
    pub looks_ahead: Vec<bool>,
    /// By expression: whether it holds a part that [needs threads](super::Expr::needs_threads).
    pub needs_threads: Vec<bool>,
    /// By expression: whether it holds a label or a variant.
    pub has_names: Vec<bool>,
    /// By expression: the length in characters of its shortest match, ignoring what differences exclude.
    pub shortest: Vec<u64>,
    /// By expression: its characters, if it always matches exactly one.
    pub set: Vec<Option<CharSet>>,
    /// By expression: whether it uses no recursive rule.
    pub regular: Vec<bool>,
    /// By expression: whether it matches only white space.
    pub blank: Vec<bool>,
    /// By rule: whether a tree leaves out what is inside it.
    pub leaf: Vec<bool>,
}

impl Model {
    /// The least fixed point of a property of expressions. `value` is given the values so far.
    pub fn solve<T: Clone + PartialEq>(
        &self,
        least: T,
        mut value: impl FnMut(ExprId, &[T]) -> T,
    ) -> Vec<T> {
        let components = &self.facts.recursion;
        let mut users = vec![Vec::new(); self.rules.len()];
        for rule in (0..self.rules.len()).filter(|&rule| components.cyclic[rule]) {
            self.mentions(rule)
                .filter(|&used| components.of[used] == components.of[rule])
                .for_each(|used| users[used].push(rule));
        }
        let (mut values, mut queued) =
            (vec![least; self.exprs.len()], vec![true; self.rules.len()]);
        for group in components.groups() {
            let mut queue: VecDeque<RuleId> = group.iter().copied().collect();
            while let Some(rule) = queue.pop_front() {
                queued[rule] = false;
                let before = values[self.body(rule)].clone();
                for expr in self.rules[rule].exprs.clone() {
                    values[expr] = value(expr, &values);
                }
                if values[self.body(rule)] != before {
                    queue.extend(
                        users[rule]
                            .iter()
                            .filter(|&&user| !std::mem::replace(&mut queued[user], true)),
                    );
                }
            }
        }
        values
    }

    pub fn find_recursion(&mut self) {
        let edges: Vec<Vec<_>> = (0..self.rules.len())
            .map(|rule| self.mentions(rule).collect())
            .collect();
        self.facts.recursion = Components::new(&edges);
        self.facts.regular = self.solve(false, |expr, known| match *self.kind(expr) {
            Kind::Rule(rule) => !self.facts.recursion.cyclic[rule] && known[self.body(rule)],
            ref other => other.parts().iter().all(|&part| known[part]),
        });
    }

    /// By expression: whether it, or anything that it leads to, passes the test.
    pub fn holds_any(&self, test: impl Fn(ExprId) -> bool) -> Vec<bool> {
        if !(0..self.exprs.len()).any(&test) {
            return vec![false; self.exprs.len()];
        }
        self.solve(false, |expr, known| match *self.kind(expr) {
            _ if test(expr) => true,
            Kind::Rule(rule) => known[self.body(rule)],
            ref other => other.parts().iter().any(|&part| known[part]),
        })
    }

    /// By expression: whether it matches the empty text. `exception` may override the answer for any kind of
    /// expression, given the answers so far. A lookahead that it does not decide counts as false.
    fn matches_nothing(&self, exception: impl Fn(&Kind, &[bool]) -> Option<bool>) -> Vec<bool> {
        self.solve(false, |expr, known| match *self.kind(expr) {
            ref kind if let Some(answer) = exception(kind, known) => answer,
            // An ANTLR lexer must emit a token for the parser to go on, even if the token's text is empty.
            Kind::Rule(rule)
                if self.exprs[expr].token.is_some()
                    && self
                        .lexer
                        .as_ref()
                        .is_some_and(|lexer| lexer.end != Some(rule)) =>
            {
                false
            }
            Kind::Literal(_) | Kind::Class(_) | Kind::Unknown | Kind::Lookahead { .. } => false,
            Kind::Rule(rule) => known[self.body(rule)],
            Kind::Sequence(ref parts) => parts.iter().all(|&part| known[part]),
            Kind::Choice(ref parts) => parts.iter().any(|&part| known[part]),
            Kind::Repeat { item, min, .. } => min == 0 || known[item],
            Kind::Difference([base, excluded]) => known[base] && !known[excluded],
        })
    }

    /// By expression: whether it matches at the end of a text.
    pub fn matches_at_end(&self) -> Vec<bool> {
        self.matches_nothing(|kind, known| match *kind {
            Kind::Lookahead { item, negated } => Some(known[item] != negated),
            _ => None,
        })
    }

    /// Computes the facts. No rule may recurse through the right side of a difference or through a lookahead,
    /// since negation could leave the equations without a fixed point.
    pub fn find_facts(&mut self) {
        self.facts.looks_ahead =
            self.holds_any(|expr| matches!(self.kind(expr), Kind::Lookahead { .. }));
        self.facts.needs_threads = self.holds_any(|expr| self.exprs[expr].needs_threads());
        self.facts.has_names = self.holds_any(|expr| {
            self.exprs[expr].field.is_some() || self.exprs[expr].variant.is_some()
        });
        self.facts.always_nullable = self.matches_nothing(|_, _| None);
        self.facts.nullable = self.matches_nothing(|kind, known| match *kind {
            Kind::Lookahead { .. } => Some(true),
            Kind::Difference([base, excluded]) => {
                Some(known[base] && !self.facts.always_nullable[excluded])
            }
            _ => None,
        });
        self.facts.set = self.solve(None, |expr, known| self.set_from(expr, known));
        self.facts.shortest = self.shortest_with(NEVER);
        self.facts.blank = self.solve(false, |expr, known| match self.kind(expr) {
            Kind::Literal(literal) => literal.text.trim().is_empty(),
            Kind::Class(set) => set.chars().all(char::is_whitespace),
            Kind::Lookahead { .. } => false,
            Kind::Rule(rule) => known[self.body(*rule)],
            other => other.parts().iter().all(|&part| known[part]),
        });
        self.facts.leaf = self.find_leaves();
    }

    /// These expressions, and all within them or their rules that can stand at the start of a match.
    pub fn leading(&self, exprs: impl IntoIterator<Item = ExprId>) -> impl Iterator<Item = ExprId> {
        self.leading_until(exprs, |_| false)
    }

    /// Like [`Self::leading`], without what lies within an expression that `is_whole`.
    pub fn leading_until(
        &self,
        exprs: impl IntoIterator<Item = ExprId>,
        is_whole: impl Fn(ExprId) -> bool,
    ) -> impl Iterator<Item = ExprId> {
        let mut pending = Vec::from_iter(exprs);
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            let expr = std::iter::from_fn(|| pending.pop()).find(|&expr| seen.insert(expr))?;
            match self.kind(expr) {
                _ if is_whole(expr) => {}
                Kind::Rule(rule) => pending.push(self.body(*rule)),
                Kind::Choice(parts) => pending.extend(parts),
                Kind::Sequence(parts) => {
                    let optional = parts
                        .iter()
                        .take_while(|&&part| self.facts.nullable[part])
                        .count();
                    pending.extend(parts.iter().take(optional + 1));
                }
                Kind::Lookahead { .. } => {}
                other => pending.extend(other.parts().first()),
            }
            Some(expr)
        })
    }

    /// Whether a match of the expression can start with that character, ignoring what differences exclude.
    pub fn may_start_with(&self, expr: ExprId, c: char) -> bool {
        self.leading([expr]).any(|first| match self.kind(first) {
            Kind::Literal(literal) => literal
                .text
                .starts_with(|own| literal.set_of(own).contains(c.into())),
            Kind::Class(set) => set.contains(c.into()),
            _ => false,
        })
    }

    /// Whether the rule is white space that may as well be absent. Trees and messages do not mention it.
    pub fn is_padding(&self, rule: RuleId) -> bool {
        self.facts.blank[self.body(rule)]
            && !self.facts.has_names[self.body(rule)]
            && self.facts.nullable[self.body(rule)]
            && !self.rules[rule].lexical
    }

    /// [`Facts::shortest`], where prose and undefined names count as `unknown` characters.
    pub fn shortest_with(&self, unknown: u64) -> Vec<u64> {
        let bounded = |length: u64| length.min(NEVER - 1);
        self.solve(NEVER, |expr, known| match *self.kind(expr) {
            _ if self.facts.set[expr].as_ref().is_some_and(CharSet::is_empty) => NEVER,
            Kind::Literal(ref literal) => literal.text.chars().count() as u64,
            Kind::Class(_) => 1,
            Kind::Lookahead { .. } => 0,
            Kind::Unknown => unknown,
            Kind::Rule(rule) => known[self.body(rule)],
            Kind::Sequence(ref parts) if parts.iter().any(|&part| known[part] == NEVER) => NEVER,
            Kind::Sequence(ref parts) => bounded(
                parts
                    .iter()
                    .fold(0, |sum, &part| known[part].saturating_add(sum)),
            ),
            Kind::Choice(ref parts) => parts.iter().map(|&part| known[part]).min().unwrap_or(NEVER),
            Kind::Repeat { min: 0, .. } => 0,
            Kind::Repeat { item, .. } if known[item] == NEVER => NEVER,
            Kind::Repeat { item, min, .. } => bounded(known[item].saturating_mul(min.into())),
            Kind::Difference([base, _]) => known[base],
        })
    }

    /// Like [`Facts::shortest`], but scaled up, and with 1 added for each use of a rule. That breaks ties
    /// against recursion, so always expanding the cheapest alternative terminates.
    pub fn costs(&self) -> Vec<u64> {
        let sum = |a: u64, b: u64| {
            if a == NEVER || b == NEVER {
                NEVER
            } else {
                a.saturating_add(b).min(NEVER - 1)
            }
        };
        self.solve(NEVER, |expr, known| match *self.kind(expr) {
            _ if self.facts.shortest[expr] == NEVER => NEVER,
            Kind::Rule(rule) => sum(known[self.body(rule)], 1),
            Kind::Sequence(ref parts) => {
                parts.iter().fold(0, |total, &part| sum(total, known[part]))
            }
            Kind::Choice(ref parts) => parts.iter().map(|&part| known[part]).min().unwrap_or(NEVER),
            Kind::Repeat {
                item,
                min: min @ 1..,
                ..
            } => sum(
                known[item],
                known[item]
                    .saturating_mul(u64::from(min) - 1)
                    .min(NEVER - 1),
            ),
            Kind::Difference([base, _]) => known[base],
            _ => self.facts.shortest[expr] << 16,
        })
    }

    fn set_from(&self, expr: ExprId, known: &[Option<CharSet>]) -> Option<CharSet> {
        let small = |part: ExprId| {
            known[part]
                .as_ref()
                .filter(|set| set.bounds().len() <= 2 * MAX_RANGES)
        };
        match *self.kind(expr) {
            Kind::Literal(ref literal) => {
                let mut chars = literal.text.chars();
                chars
                    .next()
                    .filter(|_| chars.next().is_none())
                    .map(|c| literal.set_of(c))
            }
            Kind::Class(ref set) => Some(set.clone()),
            Kind::Rule(rule) if !self.facts.recursion.cyclic[rule] => {
                small(self.body(rule)).cloned()
            }
            Kind::Choice(ref parts) => parts
                .iter()
                .map(|&part| small(part))
                .collect::<Option<Vec<_>>>()
                .map(CharSet::union),
            Kind::Difference([base, excluded]) => Some(small(base)?.without(small(excluded)?)),
            _ => None,
        }
    }

    /// By rule: whether it is a leaf in the tree. With tokens, the lexical rules are. Without, so is a rule
    /// that only spells out characters: each rule that it mentions is one character, or a choice between one
    /// character and forms of bounded length, such as escapes.
    fn find_leaves(&self) -> Vec<bool> {
        if self.skip.is_some() {
            return self.rules.iter().map(|rule| rule.lexical).collect();
        }
        let bounded = self.solve(false, |expr, known| match *self.kind(expr) {
            Kind::Rule(rule) => self.facts.regular[expr] && known[self.body(rule)],
            Kind::Repeat { max: None, .. } => false,
            ref other => other.parts().iter().all(|&part| known[part]),
        });
        let character = self.solve(false, |expr, known| match *self.kind(expr) {
            _ if self.facts.set[expr].is_some() => true,
            Kind::Rule(rule) => bounded[expr] && known[self.body(rule)],
            Kind::Choice(ref parts) => bounded[expr] && parts.iter().any(|&part| known[part]),
            _ => false,
        });
        let holds_named = self.solve(false, |expr, known| match *self.kind(expr) {
            Kind::Rule(rule) => self.rules[rule].lexical || known[self.body(rule)],
            ref other => other.parts().iter().any(|&part| known[part]),
        });
        let is_spelled = |rule| {
            !holds_named[self.body(rule)]
                && !self.facts.has_names[self.body(rule)]
                && self.mentions(rule).all(|used| character[self.body(used)])
        };
        (self.rules.iter().enumerate())
            .map(|(id, rule)| rule.lexical || rule.is_core() || is_spelled(id))
            .collect()
    }
}
