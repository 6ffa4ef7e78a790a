//! What a state waits for, in the grammar's own terms.

use rustc_hash::FxHashSet;

use super::contexts::ROOT;
use super::program::{NONE, Role, Step};
use super::tables::halves;
use super::{Cursor, Session};
use crate::grammar::model::{ExprId, Kind, Model, RuleId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expectation {
    /// A literal, a class or a use of a rule.
    Expr(ExprId),
    /// The rest of a literal.
    RestOf(ExprId),
    Rule(RuleId),
    End,
}

impl Expectation {
    /// Whether a literal or a set at its very start has this character.
    pub fn may_start_with(self, model: &Model, c: char) -> bool {
        let mut pending = match self {
            Self::Expr(expr) => vec![expr],
            Self::Rule(rule) => vec![model.body(rule)],
            Self::RestOf(_) | Self::End => return false,
        };
        let mut seen = FxHashSet::default();
        while let Some(expr) = pending.pop() {
            match model.kind(expr) {
                _ if !seen.insert(expr) => {}
                Kind::Literal(literal) if literal.text.starts_with(c) => return true,
                Kind::Class(set) if set.contains(c.into()) => return true,
                Kind::Rule(rule) => pending.push(model.body(*rule)),
                Kind::Choice(parts) => pending.extend(parts),
                other => pending.extend(other.parts().first()),
            }
        }
        false
    }

    pub fn describe(self, model: &Model) -> String {
        match self {
            Self::Expr(expr) => model.describe(expr),
            Self::RestOf(expr) => format!("the rest of {}", model.describe(expr)),
            Self::Rule(rule) => model.rules[rule].name.clone(),
            Self::End => crate::text::wording::found(""),
        }
    }
}

/// Which rules messages call by name.
#[derive(Debug)]
pub(crate) struct Wording {
    /// By expression: whether it is made of literals alone, which say more than a name.
    spelled: Vec<bool>,
}

impl Wording {
    pub fn new(model: &Model) -> Self {
        let spelled = model.solve(false, |expr, known: &[bool]| match model.kind(expr) {
            Kind::Rule(rule) => known[model.body(*rule)],
            Kind::Class(_) | Kind::Repeat { max: None, .. } => false,
            other => other.parts().iter().all(|&part| known[part]),
        });
        Self { spelled }
    }

    fn is_named(&self, model: &Model, rule: RuleId) -> bool {
        let body = model.body(rule);
        let is_one_literal = matches!(model.kind(body), Kind::Literal(_));
        let is_word = model.rules[rule].lexical
            || model.facts.blank[body]
            || model.facts.set[body].as_ref().is_some_and(|set| set.len() > 8);
        !is_one_literal && (is_word || (model.facts.leaf[rule] && !self.spelled[body]))
    }

    /// Adds the parts of a set of characters, which the program reads in one step.
    fn spell_out(&self, model: &Model, expr: ExprId, found: &mut Vec<Expectation>) {
        let (mut pending, mut seen) = (vec![expr], FxHashSet::default());
        while let Some(expr) = pending.pop() {
            match *model.kind(expr) {
                _ if !seen.insert(expr) => {}
                Kind::Rule(rule) if self.is_named(model, rule) => found.push(Expectation::Rule(rule)),
                Kind::Rule(rule) => pending.push(model.body(rule)),
                Kind::Choice(ref parts) => pending.extend(parts.iter().rev()),
                _ => found.push(Expectation::Expr(expr)),
            }
        }
    }
}

impl Session<'_> {
    /// What may come after the cursor, in the order of the grammar.
    pub fn expected(&mut self, cursor: Cursor, wording: &Wording) -> Vec<Expectation> {
        let (program, model) = (&self.engine.parser, &*self.engine.model);
        let may_end = self.accepts(cursor).unwrap_or(false);
        let automaton = &self.tables().0.parser;
        let mut pending: Vec<_> = automaton.items(cursor.state).iter().map(|&item| halves(item)).collect();
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some((node, context)) = pending.pop() {
            if program.vetoes[node as usize] || !program.is_alive(node) || !seen.insert((node, context)) {
                continue;
            }
            if program.forwards.ends[node as usize] != NONE && context != NONE {
                pending.extend(automaton.contexts.waiters(context).map(halves));
            }
            for &(step, to) in program.forwards.network.from(node).iter().rev() {
                if program.may_skip(step) {
                    pending.push((to, context));
                }
                match step {
                    Step::Read { expr, .. } if model.is_padding(model.exprs[expr as usize].rule) => {}
                    Step::Read { expr, inside: true, .. } => found.push(Expectation::RestOf(expr as usize)),
                    Step::Read { expr, .. } => wording.spell_out(model, expr as usize, &mut found),
                    Step::Call(unit) => match program.units[unit as usize].role {
                        Role::Rule(rule) if context != ROOT && model.is_padding(rule) => {}
                        Role::Rule(rule)
                            if context != ROOT && !model.reads_tokens(rule) && wording.is_named(model, rule) =>
                        {
                            found.push(Expectation::Rule(rule));
                        }
                        _ => pending.push((program.units[unit as usize].entry, NONE)),
                    },
                    _ => {}
                }
            }
        }
        found.extend(may_end.then_some(Expectation::End));
        let mut described = FxHashSet::default();
        found.retain(|expectation| described.insert(expectation.describe(model)));
        found
    }

    /// The rules that have just read a symbol: for each reading, from the innermost outwards.
    pub fn readers(&mut self, cursor: Cursor, deepest: usize) -> Vec<Vec<RuleId>> {
        let program = &self.engine.parser;
        let automaton = &self.tables().0.parser;
        let items = automaton.items(cursor.state).iter().map(|&item| halves(item));
        let mut readings: Vec<Vec<RuleId>> = (items.filter(|&(node, _)| !program.vetoes[node as usize]))
            .map(|(_, context)| {
                let outer = |&inner: &u32| {
                    automaton.contexts.waiters(inner).map(|item| halves(item).1).filter(|&outer| outer != inner).min()
                };
                let contexts =
                    std::iter::successors(Some(context), outer).take_while(|&context| context != ROOT).take(deepest);
                let roles = contexts.map(|context| program.units[automaton.contexts.unit(context) as usize].role);
                roles.filter_map(|role| if let Role::Rule(rule) = role { Some(rule) } else { None }).collect()
            })
            .collect();
        readings.sort_unstable();
        readings.dedup();
        readings
    }
}
