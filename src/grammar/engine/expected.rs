//! What may come next at a state of the parser, in terms of the grammar's rules and literals.

use std::collections::VecDeque;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::earley::{ContextId, Item};
use super::ids::NodeId;
use super::program::{Role, Step};
use super::repair::rest_of_literal;
use super::{Cursor, Session};
use crate::grammar::model::{ExprId, Kind, Model, RuleId};

/// A rule that starts in more ways than this is called by its name. Otherwise listing them says more.
const MAX_SPELT_STARTS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expectation {
    /// A literal, a class or a use of a rule.
    Expr(ExprId),
    /// So many characters at the end of a literal.
    RestOf(ExprId, usize),
    Rule(RuleId),
    End,
}

impl Expectation {
    /// The whole expression that is expected, if one is.
    pub fn expr(self, model: &Model) -> Option<ExprId> {
        match self {
            Self::Expr(expr) => Some(expr),
            Self::Rule(rule) => Some(model.body(rule)),
            Self::RestOf(..) | Self::End => None,
        }
    }

    /// Its text, if it is a literal.
    pub fn literal(self, model: &Model) -> Option<&str> {
        match self {
            Self::Expr(expr) if let Kind::Literal(literal) = model.kind(expr) => {
                Some(&literal.text)
            }
            _ => None,
        }
    }
}

/// One thing that may come next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Continuation {
    pub expectation: Expectation,
    /// The open rule that it would go on with.
    pub owner: Option<RuleId>,
    /// Whether that rule could also end here.
    pub is_optional: bool,
    /// Whether the shortest way to end the text starts with it.
    pub closes: bool,
}

/// All that a message says about what may come next.
#[derive(Debug, Default)]
pub(crate) struct Outlook {
    /// Those of the innermost rule come first.
    pub continuations: Vec<Continuation>,
    /// The operators that could come next, but that an earlier one of their non-associative level rules out.
    pub barred: Vec<ExprId>,
}

impl Outlook {
    /// Where only the end of the text may come.
    pub fn of_end() -> Self {
        Self {
            continuations: vec![END],
            barred: Vec::new(),
        }
    }
}

const END: Continuation = Continuation {
    expectation: Expectation::End,
    owner: None,
    is_optional: false,
    closes: false,
};

/// Decides which rules a message calls by name, and which it expands into their literals.
#[derive(Debug)]
pub(crate) struct Wording {
    /// Indexed by expression: whether it is a finite combination of literals. Listing those says more than a
    /// rule's name.
    spelled: Vec<bool>,
    /// By rule: the words that it can start with.
    starts: Vec<OnceLock<Vec<Expectation>>>,
}

impl Wording {
    pub fn new(model: &Model) -> Self {
        let spelled = model.solve(false, |expr, known: &[bool]| match model.kind(expr) {
            Kind::Rule(rule) => known[model.body(*rule)],
            Kind::Class(_) | Kind::Repeat { max: None, .. } => false,
            other => other.parts().iter().all(|&part| known[part]),
        });
        Self {
            spelled,
            starts: vec![OnceLock::new(); model.rules.len()],
        }
    }

    /// Whether the rule is one word of the language, such as a name, which is never taken apart.
    fn is_word(&self, model: &Model, rule: RuleId) -> bool {
        let body = model.body(rule);
        let is_one_literal = matches!(model.kind(body), Kind::Literal(_));
        let is_word = model.rules[rule].lexical
            || model.facts.blank[body]
            || model.facts.set[body]
                .as_ref()
                .is_some_and(|set| set.len() > 8);
        !model.reads_tokens(rule)
            && (model.rules[rule].description.is_some()
                || !is_one_literal && (is_word || (model.facts.leaf[rule] && !self.spelled[body])))
    }

    /// Whether a message calls the rule by its name, and does not list what it starts with.
    fn is_phrase(&self, model: &Model, rule: RuleId) -> bool {
        model.rules[rule].description.is_some()
            || (!model.facts.nullable[model.body(rule)]
                && self.starts(model, rule).len() > MAX_SPELT_STARTS)
    }

    /// The words that a rule can start with, each once.
    pub fn starts(&self, model: &Model, rule: RuleId) -> &[Expectation] {
        self.starts[rule].get_or_init(|| {
            let is_word = |expr: ExprId| matches!(*model.kind(expr), Kind::Rule(used) if self.is_word(model, used));
            let mut texts = FxHashSet::default();
            let mut rules = FxHashSet::default();
            let word = |expr: ExprId| match *model.kind(expr) {
                Kind::Rule(used) if model.is_padding(used) => None,
                Kind::Rule(used) if is_word(expr) => rules.insert(used).then_some(Expectation::Rule(used)),
                Kind::Literal(ref literal) => texts.insert(&literal.text).then_some(Expectation::Expr(expr)),
                Kind::Class(_) => Some(Expectation::Expr(expr)),
                _ => None,
            };
            model.leading_until([model.body(rule)], is_word).filter_map(word).collect()
        })
    }

    /// The expectations for `expr`. The program reads a choice of characters in one step, so this splits it
    /// back into the alternatives that the grammar has.
    fn spell_out(&self, model: &Model, expr: ExprId) -> Vec<Expectation> {
        let mut found = Vec::new();
        let mut pending = vec![expr];
        let mut entered = FxHashSet::default();
        while let Some(expr) = pending.pop() {
            match *model.kind(expr) {
                Kind::Rule(rule) if self.is_word(model, rule) => {
                    found.push(Expectation::Rule(rule))
                }
                Kind::Rule(rule) => pending.extend(entered.insert(rule).then(|| model.body(rule))),
                Kind::Choice(ref parts) => pending.extend(parts.iter().rev()),
                _ => found.push(Expectation::Expr(expr)),
            }
        }
        found
    }
}

/// How far the rules that start at a place are taken apart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Words,
    Phrases,
}

impl Session<'_> {
    /// The literals, tokens and classes that may come after the cursor, with the closing one first.
    pub fn expected(&mut self, cursor: Cursor, wording: &Wording) -> Vec<Expectation> {
        let mut found = self.outlook_to(Depth::Words, cursor, wording).continuations;
        found.sort_by_cached_key(|next| !next.closes);
        found.into_iter().map(|next| next.expectation).collect()
    }

    /// Like `expected`, but by the outermost rules that start there.
    pub fn outlook(&mut self, cursor: Cursor, wording: &Wording) -> Outlook {
        self.outlook_to(Depth::Phrases, cursor, wording)
    }

    fn outlook_to(&mut self, depth: Depth, cursor: Cursor, wording: &Wording) -> Outlook {
        let program = &self.engine.parser;
        let model = &*self.engine.model;
        let may_end = self.accepts(cursor).unwrap_or(false);
        let closing = self
            .closer(cursor)
            .map_or_else(Vec::new, |closer| wording.spell_out(model, closer));
        let automaton = &self.tables.parser;
        let mut outlook = Outlook::default();
        let mut open: VecDeque<(Item, bool)> = (automaton.items(cursor.state).iter())
            .map(|&item| (item, false))
            .collect();
        let mut ended = FxHashSet::default();
        let mut seen = FxHashSet::default();
        let mut listed = FxHashSet::default();
        while let Some((Item { node, context }, is_left_recursive)) = open.pop_front() {
            let may_end = program.may_end.contains(node);
            if may_end && ended.insert(context) {
                open.extend(
                    automaton
                        .contexts
                        .waiters(context)
                        .map(|waiter| (waiter, waiter.context == context)),
                );
            }
            // `Sum ::= Sum '+' N | N` goes on as optionally as `N ('+' N)*` does.
            let is_optional = may_end || is_left_recursive;
            let owner =
                automaton
                    .contexts
                    .unit(context)
                    .and_then(|unit| match program.units[unit].role {
                        Role::Rule(rule) => Some(rule),
                        _ => None,
                    });
            let mut add = |expectation: Expectation| {
                let closes = closing.contains(&expectation) && expectation.literal(model).is_some();
                outlook
                    .continuations
                    .extend(listed.insert(expectation).then_some(Continuation {
                        expectation,
                        owner,
                        is_optional,
                        closes,
                    }));
            };
            let mut pending: Vec<NodeId> = vec![node];
            while let Some(node) = pending.pop() {
                if program.vetoes[node] || !program.is_alive(node) || !seen.insert(node) {
                    continue;
                }
                if let Some(gap) = program.row_gaps.get(&node) {
                    outlook.barred.extend(&gap.barred);
                    if depth == Depth::Phrases
                        && gap.awaits_operand
                        && wording.is_phrase(model, gap.rule)
                    {
                        add(Expectation::Rule(gap.rule));
                        continue;
                    }
                }
                for &(step, to) in program.forwards.network.from(node).iter().rev() {
                    if program.may_skip(step) && !step.enters_wrong_form() {
                        pending.push(to);
                    }
                    match step {
                        Step::Read { expr, .. }
                            if model.is_padding(model.exprs[expr as usize].rule) => {}
                        Step::Read {
                            expr, inside: true, ..
                        } => add(Expectation::RestOf(
                            expr as usize,
                            rest_of_literal(program, node).0.len(),
                        )),
                        Step::Read { expr, .. } => wording
                            .spell_out(model, expr as usize)
                            .into_iter()
                            .for_each(&mut add),
                        Step::Call(unit) => match program.units[unit].role {
                            // The start rule's own name would say nothing.
                            Role::Rule(rule)
                                if context == ContextId::ROOT && rule == self.engine.start =>
                            {
                                pending.push(program.units[unit].entry)
                            }
                            Role::Rule(rule) if model.is_padding(rule) => {}
                            Role::Rule(rule)
                                if wording.is_word(model, rule)
                                    || (depth == Depth::Phrases
                                        && wording.is_phrase(model, rule)) =>
                            {
                                add(Expectation::Rule(rule))
                            }
                            _ => pending.push(program.units[unit].entry),
                        },
                        _ => {}
                    }
                }
            }
        }
        outlook.continuations.extend(may_end.then_some(END));
        outlook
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
