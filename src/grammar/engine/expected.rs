//! Computes what is expected at a parser state, in terms of the grammar's rules and literals, for messages
//! and completion.

use rustc_hash::FxHashSet;

use super::earley::{ContextId, Item};
use super::ids::NodeId;
use super::program::{Role, Step};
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
    /// The whole expression that is expected, if one is.
    pub fn expr(self, model: &Model) -> Option<ExprId> {
        match self {
            Self::Expr(expr) => Some(expr),
            Self::Rule(rule) => Some(model.body(rule)),
            Self::RestOf(_) | Self::End => None,
        }
    }

    pub fn describe(self, model: &Model) -> String {
        match self {
            Self::Expr(expr) => model.describe_in_words(expr),
            Self::RestOf(expr) => format!("the rest of {}", model.describe(expr)),
            Self::Rule(rule) => model.describe_rule(rule).to_owned(),
            Self::End => crate::text::wording::found(""),
        }
    }
}

/// Decides which rules a message calls by name, and which it expands into their literals.
#[derive(Debug)]
pub(crate) struct Wording {
    /// Indexed by expression: whether it is a finite combination of literals. Listing those says more than a
    /// rule's name.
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
            || model.facts.set[body]
                .as_ref()
                .is_some_and(|set| set.len() > 8);
        model.rules[rule].description.is_some()
            || !is_one_literal && (is_word || (model.facts.leaf[rule] && !self.spelled[body]))
    }

    /// Adds the expectations for `expr`. The program reads a choice of characters in one step, so this splits
    /// it back into the alternatives that the grammar has.
    fn spell_out(&self, model: &Model, expr: ExprId, found: &mut Vec<Expectation>) {
        let (mut pending, mut seen) = (vec![expr], FxHashSet::default());
        while let Some(expr) = pending.pop() {
            match *model.kind(expr) {
                _ if !seen.insert(expr) => {}
                Kind::Rule(rule) if self.is_named(model, rule) => {
                    found.push(Expectation::Rule(rule))
                }
                Kind::Rule(rule) => pending.push(model.body(rule)),
                Kind::Choice(ref parts) => pending.extend(parts.iter().rev()),
                _ => found.push(Expectation::Expr(expr)),
            }
        }
    }
}

impl Session<'_> {
    /// What may come after the cursor, with a closing literal first and the rest in the order of the grammar.
    /// A rule with a description stands for all that it starts with.
    pub fn expected(&mut self, cursor: Cursor, wording: &Wording) -> Vec<Expectation> {
        self.expectations(cursor, wording, true)
    }

    /// Like `expected`, but a non-lexical rule is expanded into its tokens even if it has `@describe`.
    pub fn expected_in_full(&mut self, cursor: Cursor, wording: &Wording) -> Vec<Expectation> {
        self.expectations(cursor, wording, false)
    }

    fn expectations(
        &mut self,
        cursor: Cursor,
        wording: &Wording,
        describes: bool,
    ) -> Vec<Expectation> {
        let (program, model) = (&self.engine.parser, &*self.engine.model);
        let may_end = self.accepts(cursor).unwrap_or(false);
        let automaton = &self.tables.parser;
        // A unit that is only predicted gets no context. If it is nullable, `may_skip` continues in its caller.
        let with_context = |Item { node, context }| (node, Some(context));
        let mut pending: Vec<(NodeId, Option<ContextId>)> = automaton
            .items(cursor.state)
            .iter()
            .copied()
            .map(with_context)
            .collect();
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some((node, context)) = pending.pop() {
            if program.vetoes[node] || !program.is_alive(node) || !seen.insert((node, context)) {
                continue;
            }
            if let (Some(_), Some(context)) = (program.forwards.ends[node], context) {
                pending.extend(automaton.contexts.waiters(context).map(with_context));
            }
            for &(step, to) in program.forwards.network.from(node).iter().rev() {
                if program.may_skip(step) {
                    pending.push((to, context));
                }
                match step {
                    Step::Read { expr, .. }
                        if model.is_padding(model.exprs[expr as usize].rule) => {}
                    Step::Read {
                        expr, inside: true, ..
                    } => found.push(Expectation::RestOf(expr as usize)),
                    Step::Read { expr, .. } => wording.spell_out(model, expr as usize, &mut found),
                    Step::Call(unit) => match program.units[unit].role {
                        // The start rule's own name would say nothing.
                        Role::Rule(_) if context == Some(ContextId::ROOT) => {
                            pending.push((program.units[unit].entry, None))
                        }
                        Role::Rule(rule) if model.is_padding(rule) => {}
                        Role::Rule(rule)
                            if (describes && model.rules[rule].description.is_some())
                                || (!model.reads_tokens(rule) && wording.is_named(model, rule)) =>
                        {
                            found.push(Expectation::Rule(rule));
                        }
                        _ => pending.push((program.units[unit].entry, None)),
                    },
                    _ => {}
                }
            }
        }
        // List the literal that closes the open rule first, since it is the most useful.
        let mut closing = Vec::new();
        self.closer(cursor)
            .into_iter()
            .for_each(|closer| wording.spell_out(model, closer, &mut closing));
        found.sort_by_key(|expectation| !closing.contains(expectation) || !matches!(expectation, Expectation::Expr(expr) if matches!(model.kind(*expr), Kind::Literal(_))));
        found.extend(may_end.then_some(Expectation::End));
        let mut described = FxHashSet::default();
        found.retain(|expectation| described.insert(expectation.describe(model)));
        found
    }

    /// The rules that have just consumed a symbol: one call stack for each parse, innermost first, and at
    /// most `deepest` deep.
    #[cfg(feature = "cli")]
    pub fn readers(&mut self, cursor: Cursor, deepest: usize) -> Vec<Vec<RuleId>> {
        let program = &self.engine.parser;
        let automaton = &self.tables.parser;
        let outer = |&inner: &ContextId| {
            automaton
                .contexts
                .waiters(inner)
                .map(|item| item.context)
                .filter(|&outer| outer != inner)
                .min()
        };
        let rules_around = |item: &Item| {
            let units = std::iter::successors(Some(item.context), outer)
                .map_while(|context| automaton.contexts.unit(context));
            let rules = units
                .take(deepest)
                .filter_map(|unit| match program.units[unit].role {
                    Role::Rule(rule) => Some(rule),
                    _ => None,
                });
            rules.collect()
        };
        let items = automaton
            .items(cursor.state)
            .iter()
            .filter(|item| !program.vetoes[item.node]);
        let mut derivations: Vec<Vec<RuleId>> = items.map(rules_around).collect();
        derivations.sort_unstable();
        derivations.dedup();
        derivations
    }
}
