//! Which expression of its rule each child of a node has matched.
//!
//! A *position* is an expression that makes one child: a literal, a use of a rule, or a labelled part. The
//! positions of a rule, each with those that may follow it, are Glushkov's automaton, and the children of a
//! node are a word of it.

use std::sync::OnceLock;

use crate::grammar::model::{ExprId, Kind, Model, Site, SiteId};
use crate::grammar::{Node, NodeKind};

#[derive(Debug)]
pub(in crate::grammar) struct Positions {
    /// All are indexed by expression.
    parents: Vec<Option<ExprId>>,
    sites: Vec<Option<SiteId>>,
    first: Vec<OnceLock<Box<[ExprId]>>>,
    follow: Vec<OnceLock<Follow>>,
}

#[derive(Debug)]
struct Follow {
    next: Box<[ExprId]>,
    may_end: bool,
}

/// Whether the expression may match more than once.
fn repeats(kind: &Kind) -> bool {
    matches!(
        kind,
        Kind::Repeat {
            max: None | Some(2..),
            ..
        }
    )
}

impl Positions {
    pub fn new(model: &Model) -> Self {
        let mut parents = vec![None; model.exprs.len()];
        for (id, expr) in model.exprs.iter().enumerate() {
            expr.kind
                .parts()
                .iter()
                .for_each(|&part| parents[part] = Some(id));
        }
        Self {
            parents,
            sites: (0..model.exprs.len())
                .map(|expr| model.site_of(expr))
                .collect(),
            first: model.exprs.iter().map(|_| OnceLock::new()).collect(),
            follow: model.exprs.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub fn parent(&self, expr: ExprId) -> Option<ExprId> {
        self.parents[expr]
    }

    /// Each expression around `position` within the same node, innermost first, with its part that holds the position.
    fn around<'a>(
        &'a self,
        model: &'a Model,
        position: ExprId,
    ) -> impl Iterator<Item = (ExprId, ExprId)> {
        let first = self.parents[position].map(|parent| (parent, position));
        std::iter::successors(first, move |&(outer, _)| {
            let parent = self.parents[outer].filter(|_| model.exprs[outer].field.is_none())?;
            Some((parent, outer))
        })
    }

    /// The innermost repetition that `position` lies in.
    pub fn repetition(&self, model: &Model, position: ExprId) -> Option<ExprId> {
        self.repetitions(model, position).next()
    }

    pub fn repetitions<'a>(
        &'a self,
        model: &'a Model,
        position: ExprId,
    ) -> impl Iterator<Item = ExprId> {
        self.around(model, position)
            .map(|(outer, _)| outer)
            .filter(|&outer| repeats(model.kind(outer)))
    }

    /// Whether the node may do without `position`.
    pub fn is_optional(&self, model: &Model, position: ExprId) -> bool {
        self.around(model, position)
            .any(|(outer, _)| matches!(model.kind(outer), Kind::Repeat { min: 0, .. }))
    }

    /// The repetitions of which a new iteration starts between these two neighbours, innermost first.
    pub fn iterations_between<'a>(
        &'a self,
        model: &'a Model,
        previous: ExprId,
        next: ExprId,
    ) -> impl Iterator<Item = ExprId> {
        let is_optional = |parts: &[ExprId]| parts.iter().all(|&part| may_be_empty(model, part));
        let starts =
            move |&(outer, part): &(ExprId, ExprId)| is_optional(siblings(model, outer, part).0);
        let has_left = move |repetition: ExprId| {
            let mut may_end = true;
            for (outer, part) in self.around(model, previous) {
                if outer == repetition {
                    return may_end;
                }
                may_end &= is_optional(siblings(model, outer, part).1);
            }
            true
        };
        let started = self
            .around(model, next)
            .take_while(starts)
            .map(|(outer, _)| outer);
        started.filter(move |&outer| repeats(model.kind(outer)) && has_left(outer))
    }

    /// Whether a node may end with the child at `position`.
    pub fn may_end(&self, model: &Model, position: ExprId) -> bool {
        self.follow(model, position).may_end
    }

    fn follow(&self, model: &Model, position: ExprId) -> &Follow {
        self.follow[position].get_or_init(|| {
            let mut next = Vec::new();
            let may_end = self.around(model, position).all(|(outer, part)| {
                if repeats(model.kind(outer)) {
                    add_first(model, part, &mut next);
                }
                add_leading(model, siblings(model, outer, part).1, &mut next)
            });
            Follow {
                next: next.into(),
                may_end,
            }
        })
    }

    /// The positions that the first child of `node` can have.
    fn first(&self, node: Node<'_, '_>) -> Option<&[ExprId]> {
        let model = node.model();
        let contents = match (node.rule_id(), model.site(node.site()?)) {
            // The body of `Variable ::= name:NAME` is the only child, and has no parts.
            (Some(rule), _) => {
                Some(model.body(rule)).filter(|&body| model.exprs[body].field.is_none())?
            }
            (None, Site::Field(group)) => group,
            (None, _) => return None,
        };
        Some(self.first[contents].get_or_init(|| {
            let mut first = Vec::new();
            add_first_within(model, contents, &mut first);
            first.into()
        }))
    }

    /// The position of each of `children`, which are those of `node` that hold a token. There are none if they
    /// do not fit the rule, as after a repair, or if the rule is a single position.
    pub fn of_children(
        &self,
        node: Node<'_, '_>,
        children: &[Node<'_, '_>],
    ) -> Option<Vec<ExprId>> {
        let model = node.model();
        // Each thread is a position, and the index of the thread that it continues.
        let mut threads: Vec<(ExprId, usize)> = Vec::with_capacity(2 * children.len());
        let (first_child, rest) = children.split_first()?;
        let candidates = self
            .first(node)?
            .iter()
            .filter(|&&position| self.takes(position, *first_child));
        threads.extend(candidates.map(|&position| (position, 0)));
        let mut alive = 0..threads.len();
        for &child in rest {
            for thread in alive.clone() {
                for &next in &self.follow(model, threads[thread].0).next {
                    if self.takes(next, child)
                        && threads[alive.end..].iter().all(|&(known, _)| known != next)
                    {
                        threads.push((next, thread));
                    }
                }
            }
            alive = alive.end..threads.len();
        }
        let mut thread = alive.find(|&thread| self.may_end(model, threads[thread].0))?;
        let mut positions = vec![0; children.len()];
        for position in positions.iter_mut().rev() {
            *position = threads[thread].0;
            thread = threads[thread].1;
        }
        Some(positions)
    }

    fn takes(&self, position: ExprId, child: Node<'_, '_>) -> bool {
        match (self.sites[position], child.model().kind(position)) {
            (Some(site), _) => child.site() == Some(site),
            (None, _) if child.site().is_some() || child.kind() != NodeKind::Literal => false,
            (None, Kind::Literal(literal)) => {
                literal.words || literal.text.eq_ignore_ascii_case(child.text())
            }
            (None, _) => true,
        }
    }
}

/// Whether a match may hold no token. The tokens of `@indent` are empty, and count all the same.
fn may_be_empty(model: &Model, expr: ExprId) -> bool {
    match *model.kind(expr) {
        Kind::Rule(rule) if model.is_layout(rule) => false,
        Kind::Rule(rule)
            if model
                .lexer
                .as_ref()
                .is_some_and(|lexer| lexer.end == Some(rule)) =>
        {
            true
        }
        _ => model.facts.nullable[expr],
    }
}

/// The parts before `part` and those after it, if `outer` is a sequence.
fn siblings(model: &Model, outer: ExprId, part: ExprId) -> (&[ExprId], &[ExprId]) {
    match model.kind(outer) {
        Kind::Sequence(parts) if let Some(index) = parts.iter().position(|&own| own == part) => {
            (&parts[..index], &parts[index + 1..])
        }
        _ => (&[], &[]),
    }
}

fn add_first(model: &Model, expr: ExprId, first: &mut Vec<ExprId>) {
    let is_position = model.exprs[expr].field.is_some()
        || matches!(
            model.kind(expr),
            Kind::Literal(_) | Kind::Class(_) | Kind::Rule(_)
        );
    if is_position {
        first.push(expr);
    } else {
        add_first_within(model, expr, first);
    }
}

fn add_first_within(model: &Model, expr: ExprId, first: &mut Vec<ExprId>) {
    match model.kind(expr) {
        Kind::Sequence(parts) => drop(add_leading(model, parts, first)),
        Kind::Choice(parts) => parts.iter().for_each(|&part| add_first(model, part, first)),
        Kind::Repeat { item, .. } | Kind::Difference([item, _]) => add_first(model, *item, first),
        _ => {}
    }
}

/// Adds the first positions of a row of parts, and returns whether all of it may be empty.
fn add_leading(model: &Model, parts: &[ExprId], first: &mut Vec<ExprId>) -> bool {
    parts.iter().all(|&part| {
        add_first(model, part, first);
        may_be_empty(model, part)
    })
}
