//! The FIRST and FOLLOW set of each expression, and the choices that they do not settle.

use super::store::{SetId, Store};
use crate::grammar::model::graph::Components;
use crate::grammar::model::{ExprId, Kind, Model, NEVER, RuleId};

/// The end of the text, as a member of a set of characters or tokens.
pub(super) const END: u32 = 0x11_0000;

/// The sets of each expression. A difference counts as its left side, unless both are sets of characters.
pub(super) struct Sets<'a> {
    pub(super) model: &'a Model,
    pub(super) start: RuleId,
    pub(super) store: Store,
    pub(super) first: Vec<SetId>,
    pub(super) follow: Vec<SetId>,
    /// By rule: whether the start leads to it, other than inside a token.
    pub(super) reached: Vec<bool>,
}

/// An LL(1) conflict: two branches of a choice or a repetition that can be taken on the same symbols.
pub(super) struct Clash {
    pub one: ExprId,
    /// None, if the other way is to stop repeating.
    pub other: Option<ExprId>,
    pub shared: SetId,
}

/// A system of set equations. The set of each expression is the union of its `own` symbols and the sets of
/// the expressions that it `includes`.
struct Equations {
    own: Vec<SetId>,
    includes: Vec<Vec<ExprId>>,
}

impl Equations {
    fn new(model: &Model) -> Self {
        Self {
            own: vec![SetId::EMPTY; model.exprs.len()],
            includes: vec![Vec::new(); model.exprs.len()],
        }
    }

    /// Finds the least solution. Sets that include each other are equal, so each strongly connected component
    /// is solved at once, after all that it includes. That takes one union for each inclusion.
    fn solve(self, store: &mut Store) -> Vec<SetId> {
        let mut sets = self.own;
        for group in Components::new(&self.includes).groups() {
            let included = group.iter().flat_map(|&expr| &self.includes[expr]);
            let all = group
                .iter()
                .chain(included)
                .fold(SetId::EMPTY, |all, &expr| store.union(all, sets[expr]));
            group.iter().for_each(|&expr| sets[expr] = all);
        }
        sets
    }
}

impl<'a> Sets<'a> {
    pub fn new(model: &'a Model, start: RuleId) -> Self {
        let mut sets = Self {
            model,
            start,
            store: Store::new(),
            first: Vec::new(),
            follow: Vec::new(),
            reached: vec![false; model.rules.len()],
        };
        sets.find_first();
        sets.find_follow();
        sets
    }

    fn find_first(&mut self) {
        let (model, store) = (self.model, &mut self.store);
        let has_tokens = model.reads_tokens(self.start);
        let mut equations = Equations::new(model);
        for (id, expr) in model.exprs.iter().enumerate() {
            let (own, includes) = (&mut equations.own[id], &mut equations.includes[id]);
            match expr.kind {
                _ if model.facts.shortest[id] == NEVER
                    || model.reads_tokens(expr.rule) != has_tokens => {}
                _ if let Some(token) = expr.token => *own = store.single(token as u32),
                _ if !has_tokens && let Some(set) = &model.facts.set[id] => *own = store.add(set),
                Kind::Literal(ref literal) => {
                    let first = literal.text.chars().next();
                    *own = first.map_or(SetId::EMPTY, |c| store.add(&literal.set_of(c)));
                }
                Kind::Rule(rule) => includes.push(model.body(rule)),
                Kind::Sequence(ref parts) => {
                    let count = parts
                        .iter()
                        .position(|&part| !model.facts.nullable[part])
                        .map_or(parts.len(), |index| index + 1);
                    includes.extend(&parts[..count]);
                }
                Kind::Difference([base, _]) => includes.push(base),
                Kind::Lookahead { .. } => {}
                ref other => includes.extend(other.parts()),
            }
        }
        self.first = equations.solve(store);
    }

    fn find_follow(&mut self) {
        let model = self.model;
        let mut equations = Equations::new(model);
        equations.own[model.body(self.start)] = self.store.single(END);
        self.reached[self.start] = true;
        let mut pending = vec![model.body(self.start)];
        while let Some(expr) = pending.pop() {
            for Inner {
                part,
                before,
                ends_with,
            } in inner_parts(model, expr)
            {
                if let Some(next) = before {
                    equations.own[part] = self.first[next];
                }
                equations.includes[part].extend(ends_with);
                let is_known = match *model.kind(expr) {
                    Kind::Rule(rule) => std::mem::replace(&mut self.reached[rule], true),
                    _ => false,
                };
                if !is_known {
                    pending.push(part);
                }
            }
        }
        self.follow = equations.solve(&mut self.store);
    }

    /// The direct parts of `expr`, each with whether `symbol` can follow it. `follows` says whether the
    /// symbol can follow `expr` itself.
    pub(super) fn parts_followed_by(
        &self,
        expr: ExprId,
        symbol: u32,
        follows: bool,
    ) -> Vec<(ExprId, bool)> {
        let mut parts: Vec<(ExprId, bool)> = Vec::new();
        for step in inner_parts(self.model, expr).into_iter().rev() {
            let starts_next = step
                .before
                .is_some_and(|next| self.store.contains(self.first[next], symbol));
            let is_inherited = match step.ends_with {
                Some(whole) if whole == expr => follows,
                Some(_) => parts.last().is_some_and(|&(_, follows_next)| follows_next),
                None => false,
            };
            parts.push((step.part, starts_next || is_inherited));
        }
        parts.reverse();
        parts
    }

    /// The predict set of `expr`: its FIRST set, and its FOLLOW set too if it is nullable.
    fn predicts(&mut self, expr: ExprId) -> SetId {
        if self.model.facts.nullable[expr] {
            self.store.union(self.first[expr], self.follow[expr])
        } else {
            self.first[expr]
        }
    }

    /// The first `most` clashes of a choice or a repetition.
    pub(super) fn clashes(&mut self, expr: ExprId, most: usize) -> Vec<Clash> {
        let mut clashes = match *self.model.kind(expr) {
            Kind::Choice(ref alternatives) => self.clashes_between(alternatives, most),
            Kind::Repeat { item, min, max } if Some(min) != max => {
                let predicted = self.predicts(item);
                let shared = self.store.intersection(predicted, self.follow[expr]);
                let clash = Clash {
                    one: item,
                    other: None,
                    shared,
                };
                Vec::from_iter((shared != SetId::EMPTY).then_some(clash))
            }
            _ => Vec::new(),
        };
        clashes.truncate(most);
        clashes
    }

    /// Each alternative that shares a symbol with an earlier one, paired with the earliest such.
    pub(super) fn clashes_between(&mut self, alternatives: &[ExprId], most: usize) -> Vec<Clash> {
        let mut clashes = Vec::new();
        // By alternative, what it and all before it predict. These only grow, so they can be bisected.
        let mut so_far: Vec<SetId> = Vec::new();
        for &alternative in alternatives {
            if clashes.len() == most {
                break;
            }
            let predicted = self.predicts(alternative);
            let earlier = so_far.last().copied().unwrap_or(SetId::EMPTY);
            if self.store.overlap(earlier, predicted) {
                let rival = alternatives
                    [so_far.partition_point(|&set| !self.store.overlap(set, predicted))];
                let contested = self.predicts(rival);
                clashes.push(Clash {
                    one: rival,
                    other: Some(alternative),
                    shared: self.store.intersection(contested, predicted),
                });
            }
            so_far.push(self.store.union(earlier, predicted));
        }
        clashes
    }
}

/// A part of an expression, and where that part's FOLLOW set comes from.
struct Inner {
    part: ExprId,
    /// The expression that can come directly after the part. Its FIRST set is in the part's FOLLOW set.
    before: Option<ExprId>,
    /// An expression that can end where the part ends: the parent, or the next part if that is nullable. Its
    /// FOLLOW set is in the part's FOLLOW set.
    ends_with: Option<ExprId>,
}

/// What is directly within `expr`, in order. Nothing is within a token.
fn inner_parts(model: &Model, expr: ExprId) -> Vec<Inner> {
    let last = |part: ExprId| Inner {
        part,
        before: None,
        ends_with: Some(expr),
    };
    match *model.kind(expr) {
        _ if model.exprs[expr].token.is_some() => Vec::new(),
        Kind::Lookahead { .. } => Vec::new(),
        Kind::Rule(rule) => vec![last(model.body(rule))],
        Kind::Sequence(ref parts) => {
            let inner = parts.windows(2).map(|pair| Inner {
                part: pair[0],
                before: Some(pair[1]),
                ends_with: model.facts.nullable[pair[1]].then_some(pair[1]),
            });
            inner.chain(parts.last().copied().map(last)).collect()
        }
        Kind::Repeat { item, max, .. } if max != Some(1) => vec![Inner {
            before: Some(item),
            ..last(item)
        }],
        Kind::Difference([base, _]) => vec![last(base)],
        ref other => other.parts().iter().copied().map(last).collect(),
    }
}
