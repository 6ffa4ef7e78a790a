//! What covering sentences still have to reach, and the ways there.
//!
//! A large grammar needs many sentences, so nothing here looks at the whole grammar more than once.

use std::collections::VecDeque;

use crate::grammar::model::graph::Components;
use crate::grammar::model::{ExprId, Kind, Model, NEVER, RuleId};

/// Why a sentence should go through an expression.
#[derive(Clone, Copy, Default)]
pub(super) struct Want {
    /// It is an alternative, or the body of a rule, that no sentence has reached.
    pub is_goal: bool,
    /// It holds or leads to such a goal.
    pub leads_to_goal: bool,
}

pub(super) struct Goals {
    /// By expression.
    pub wants: Vec<Want>,
    /// A stack of the goals that are still to be tried, with the next one on top.
    pending: Vec<ExprId>,
    /// Indexed by expression: its predecessor on a shortest path from the start rule.
    parents: Vec<Option<ExprId>>,
    /// By expression: all that have it as a part, or use it as a rule's body.
    users: Vec<Vec<ExprId>>,
    /// By expression: how many of its parts lie in a group that is still wanted.
    wanted_parts: Vec<usize>,
    /// By expression, an index into `groups`.
    group_of: Vec<usize>,
    groups: Vec<Group>,
}

/// A strongly connected component of expressions. Its members lead to the same goals, so they stop being
/// wanted together.
struct Group {
    members: Vec<ExprId>,
    /// A reference count: the unreached goals among the members, plus their edges to other groups that are
    /// still wanted.
    reasons: usize,
}

fn parts(model: &Model, expr: ExprId) -> Vec<ExprId> {
    match *model.kind(expr) {
        Kind::Rule(rule) => vec![model.body(rule)],
        ref other => other.parts().to_vec(),
    }
}

fn shortest_ways(model: &Model, start: ExprId) -> Vec<Option<ExprId>> {
    let (mut queue, mut parents) = (VecDeque::from([start]), vec![None; model.exprs.len()]);
    while let Some(expr) = queue.pop_front() {
        let parts = match *model.kind(expr) {
            Kind::Difference([base, _]) => vec![base],
            Kind::Lookahead { .. } => Vec::new(),
            _ => parts(model, expr),
        };
        for part in parts {
            if part != start && model.facts.shortest[part] != NEVER && parents[part].is_none() {
                parents[part] = Some(expr);
                queue.push_back(part);
            }
        }
    }
    parents
}

impl Goals {
    /// `pending` are the alternatives and the bodies of rules to reach, in the order to try them.
    pub fn new(model: &Model, start: RuleId, mut pending: Vec<ExprId>) -> Self {
        let count = model.exprs.len();
        let edges: Vec<_> = (0..count).map(|expr| parts(model, expr)).collect();
        let components = Components::new(&edges);
        let group = |members: &[ExprId]| Group {
            members: members.to_vec(),
            reasons: 0,
        };
        pending.reverse();
        let mut goals = Self {
            wants: vec![Want::default(); count],
            pending,
            parents: shortest_ways(model, model.body(start)),
            users: vec![Vec::new(); count],
            wanted_parts: edges.iter().map(Vec::len).collect(),
            groups: components.groups().map(group).collect(),
            group_of: components.of,
        };
        // Every group starts out as wanted. Then those without a reason are given up.
        for (expr, parts) in edges.iter().enumerate() {
            let group = goals.group_of[expr];
            goals.wants[expr].leads_to_goal = !parts.is_empty();
            for &part in parts {
                goals.users[part].push(expr);
                goals.groups[group].reasons += usize::from(goals.group_of[part] != group);
            }
        }
        for &goal in &goals.pending {
            goals.wants[goal].is_goal = true;
            goals.groups[goals.group_of[goal]].reasons += 1;
        }
        let unwanted = (0..goals.groups.len()).filter(|&group| goals.groups[group].reasons == 0);
        goals.release(unwanted.collect());
        goals
    }

    /// The way from the start rule's body to the next goal, which is the last on it.
    pub fn next_route(&mut self) -> Option<Vec<ExprId>> {
        while self
            .pending
            .pop_if(|goal| !self.wants[*goal].is_goal)
            .is_some()
        {}
        let goal = self.pending.last().copied()?;
        let mut route: Vec<_> =
            std::iter::successors(Some(goal), |&expr| self.parents[expr]).collect();
        route.reverse();
        Some(route)
    }

    /// Goes on without the goal of the latest route. Later sentences may still come across it.
    pub fn skip(&mut self) {
        self.pending.pop();
    }

    pub fn reach(&mut self, expr: ExprId) {
        if std::mem::take(&mut self.wants[expr].is_goal) {
            let unwanted = self.drop_reason(self.group_of[expr]);
            self.release(Vec::from_iter(unwanted));
        }
    }

    /// Decrements the group's `reasons`, and returns the group if none is left.
    fn drop_reason(&mut self, group: usize) -> Option<usize> {
        self.groups[group].reasons -= 1;
        (self.groups[group].reasons == 0).then_some(group)
    }

    /// Tells the users of these groups that they are wanted no longer, and so on outwards.
    fn release(&mut self, mut unwanted: Vec<usize>) {
        while let Some(group) = unwanted.pop() {
            for member in std::mem::take(&mut self.groups[group].members) {
                for user in std::mem::take(&mut self.users[member]) {
                    self.wanted_parts[user] -= 1;
                    self.wants[user].leads_to_goal = self.wanted_parts[user] > 0;
                    if self.group_of[user] != group {
                        unwanted.extend(self.drop_reason(self.group_of[user]));
                    }
                }
            }
        }
    }
}
