//! Compiles a rule with precedence levels as a flat row of operators and atoms.
//!
//! The row needs no recursion and does not depend on how the operators group, so it is parsed in linear time.
//! Each operator and atom becomes a tree node, and `tree/rows.rs` nests those afterwards. Of the levels, only
//! `@nonassoc` affects which texts match.

use rustc_hash::FxHashMap;

use super::tokens::token_set;
use super::{Compiler, Mode};
use crate::grammar::engine::ids::NodeId;
use crate::grammar::engine::program::Step;
use crate::grammar::model::{ExprId, Fixity, Form, Kind, Restriction, RuleId, Site};

/// The state between two items of a row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Gap {
    follows_operand: bool,
    /// A bit for each non-associative level of the rule. An operator of that level sets the bit, and a looser
    /// operator clears it. While it is set, another operator of the level is an error, as in `a < b < c`.
    forbidden: u8,
}

impl Gap {
    /// The state after `form`, or `None` if the form is not allowed here. `levels` are the non-associative
    /// precedences.
    fn after(self, form: &Form, levels: &[usize]) -> Option<Self> {
        if form.fixity.has_left_operand() != self.follows_operand {
            return None;
        }
        let mut forbidden = self.forbidden;
        for (bit, &level) in (0..).map(|place| 1 << place).zip(levels) {
            match (form.fixity, form.level.precedence.cmp(&level)) {
                (Fixity::Atom, _) => {}
                (Fixity::Infix, std::cmp::Ordering::Equal) if forbidden & bit != 0 => return None,
                (Fixity::Infix, std::cmp::Ordering::Equal) => forbidden |= bit,
                (Fixity::Postfix, std::cmp::Ordering::Equal) | (_, std::cmp::Ordering::Less) => {
                    forbidden &= !bit
                }
                _ => {}
            }
        }
        Some(Self {
            follows_operand: !form.fixity.has_right_operand(),
            forbidden,
        })
    }
}

impl Compiler<'_> {
    pub(super) fn row(&mut self, rule: RuleId, mode: Mode, exit: NodeId) -> NodeId {
        let (owner, body) = (&self.model.rules[rule], self.model.body(rule));
        let levels = owner.non_associative_levels();
        // If an operator can be both infix and postfix, prefer infix.
        let mut forms: Vec<(usize, &Form)> = owner.forms.iter().enumerate().collect();
        forms.sort_by_key(|(_, form)| form.fixity == Fixity::Postfix);

        let (start, first) = (
            Gap {
                follows_operand: false,
                forbidden: 0,
            },
            self.node(mode),
        );
        let (mut forks, mut pending) = (FxHashMap::from_iter([(start, first)]), vec![start]);
        while let Some(gap) = pending.pop() {
            for &(index, form) in &forms {
                let Some(after) = gap.after(form, &levels) else {
                    continue;
                };
                let next = *forks.entry(after).or_insert_with(|| {
                    pending.push(after);
                    self.node(mode)
                });
                let item = self.item(rule, index, mode, next);
                self.branch(forks[&gap], body, form.branch, mode, item);
            }
            if gap.follows_operand {
                self.edge(forks[&gap], Step::Pass, exit);
            }
        }
        first
    }

    /// One operator or atom, in a node of its own.
    fn item(&mut self, rule: RuleId, index: usize, mode: Mode, next: NodeId) -> NodeId {
        let (model, form) = (self.model, &self.model.rules[rule].forms[index]);
        let inner = |compiler: &mut Self, next| {
            let first = form
                .inner
                .iter()
                .rev()
                .fold(next, |next, &part| match &form.only {
                    Some(only) if only.part == part => compiler.restricted(part, only, mode, next),
                    _ => compiler.expr(part, mode, next),
                });
            // An atom's `inner` is its whole alternative, so `expr` has emitted the variant already.
            if form.fixity == Fixity::Atom {
                first
            } else {
                compiler.with_variant(form.alternative, mode, first)
            }
        };
        // A nullable operator could repeat forever, unless each repetition comes with an operand that
        // consumes input.
        let could_loop = form.inner.iter().all(|&part| model.facts.nullable[part])
            && match form.fixity {
                Fixity::Atom => false,
                Fixity::Infix => model.facts.nullable[model.body(rule)],
                Fixity::Prefix | Fixity::Postfix => true,
            };
        self.non_empty(could_loop, mode, next, |compiler, next| match mode.shown {
            true => compiler.marked(model.site_id(Site::Form { rule, index }), mode, next, inner),
            false => inner(compiler, next),
        })
    }

    /// Compiles the expression so that its operator can only be one of `only.allowed`. Rules that lead to the
    /// operators are inlined, since their own units would match every operator.
    fn restricted(&mut self, expr: ExprId, only: &Restriction, mode: Mode, next: NodeId) -> NodeId {
        let model = self.model;
        self.with_node(expr, mode, next, |compiler, mode, next| {
            match *model.kind(expr) {
                Kind::Literal(_) if only.allowed.contains(&expr) => compiler.bare(expr, mode, next),
                Kind::Rule(_) if mode.tokens && model.exprs[expr].token.is_some() => {
                    let own = only
                        .allowed
                        .iter()
                        .filter(|&&literal| compiler.leads_to(expr, &[literal]));
                    compiler.read(
                        token_set(own.filter_map(|&literal| model.exprs[literal].token)),
                        expr,
                        false,
                        mode,
                        next,
                    )
                }
                Kind::Rule(rule) => compiler.restricted(model.body(rule), only, mode, next),
                Kind::Choice(ref alternatives) => {
                    let fork = compiler.node(mode);
                    for (index, &alternative) in alternatives.iter().enumerate() {
                        if compiler.leads_to(alternative, &only.allowed) {
                            let first = compiler.restricted(alternative, only, mode, next);
                            compiler.branch(fork, expr, index, mode, first);
                        }
                    }
                    fork
                }
                Kind::Sequence(ref parts) => {
                    let holder = parts
                        .iter()
                        .find(|&&part| compiler.leads_to(part, &only.operators));
                    parts
                        .iter()
                        .rev()
                        .fold(next, |next, part| match Some(part) == holder {
                            true => compiler.restricted(*part, only, mode, next),
                            false => compiler.expr(*part, mode, next),
                        })
                }
                _ => compiler.node(mode),
            }
        })
    }

    /// Whether one of the literals lies within the expression, or within a rule that it uses.
    fn leads_to(&self, expr: ExprId, literals: &[ExprId]) -> bool {
        let model = self.model;
        let (mut pending, mut seen) = (vec![expr], rustc_hash::FxHashSet::default());
        while let Some(next) = pending.pop() {
            match *model.kind(next) {
                _ if literals.contains(&next) => return true,
                Kind::Rule(rule) if !model.facts.recursion.cyclic[rule] && seen.insert(rule) => {
                    pending.push(model.body(rule))
                }
                ref other => pending.extend(other.parts()),
            }
        }
        false
    }
}
