//! Decides which rules get a function, and how their types hold each other.

use rustc_hash::FxHashSet;

use super::values::TokenValue;
use crate::grammar::model::graph::{Components, reached};
use crate::grammar::model::{Expr, ExprId, Fixity, Form, Kind, Model, Piece, RuleId, sizes};
use crate::grammar::plain_form;
use crate::grammar::tools::typed::Typed;

/// How deep the parts of a rule, and of those it uses, may nest before it counts towards the depth limit.
const TALLEST: usize = 40;

pub(super) struct Plan<'m> {
    pub typed: &'m Typed,
    /// The typed model, in which a rule has a form for each alternative if its operands are held in an `Operand`.
    pub model: Model,
    /// The start rule, and then the further ones.
    pub starts: Vec<RuleId>,
    pub values: Vec<TokenValue>,
    pub is_owned: bool,
    /// By rule: whether it gets a function.
    pub is_run: Vec<bool>,

    /// By rule: whether it is recursive, or leads to a chain of rules that could fill the stack.
    pub is_deep: Vec<bool>,
    /// By expression: whether it is plain and has no label, so that a tree leaves it out.
    pub is_fixed: Vec<bool>,
    /// By expression: whether its node borrows from the text.
    pub borrows: Vec<bool>,
    /// The uses of rules by which a chain of operators passes through a group or another rule.
    pub chain_links: FxHashSet<ExprId>,

    /// The components of the graph in which a rule points to the rules that its type contains outside any
    /// `Vec`. A cycle there needs a `Box`.
    holding: Components,
}

impl<'m> Plan<'m> {
    pub fn new(
        typed: &'m Typed,
        starts: Vec<RuleId>,
        values: Vec<TokenValue>,
        is_owned: bool,
    ) -> Self {
        let Typed {
            is_text,
            is_plain,
            is_leaf,
            ..
        } = typed;
        let model = &*typed.model;
        let count = model.rules.len();
        let has_tokens = model.reads_tokens(model.start);
        let is_fixed: Vec<bool> = (0..is_plain.len())
            .map(|expr| is_plain[expr] && model.exprs[expr].field.is_none())
            .collect();
        let borrows = model.solve(false, |expr, known| match *model.kind(expr) {
            Kind::Rule(rule) if values.iter().any(|value| value.rule == rule) => false,
            _ if is_leaf[expr] => !is_plain[expr] && !is_owned,
            Kind::Rule(rule) => known[model.body(rule)],
            Kind::Difference([base, _]) => known[base],
            ref other => other.parts().iter().any(|&part| known[part]),
        });
        let run_uses = |rule: RuleId| {
            let is_lexed = has_tokens && is_text[rule];
            uses(model, rule, |expr| match model.kind(expr) {
                _ if is_lexed => &[],
                Kind::Difference(sides) => &sides[..1],
                other => other.parts(),
            })
            .into_iter()
            .filter(move |_| !is_lexed)
        };
        let is_run = reached(count, starts.iter().copied(), run_uses);
        let held = |rule: RuleId| {
            uses(model, rule, |expr| match model.kind(expr) {
                Kind::Sequence(parts)
                    if parts.len() == 2 && separator(model, &is_fixed, parts).is_some() =>
                {
                    &[]
                }
                Kind::Repeat { max, .. } if *max != Some(1) => &[],
                other => other.parts(),
            })
        };
        let holding = Components::new(&(0..count).map(held).collect::<Vec<_>>());
        let heights = sizes(model, true);
        let is_deep = |rule: RuleId| {
            model.facts.recursion.cyclic[rule] || heights[model.body(rule)].depth > TALLEST
        };
        let mut shaped = model.clone();
        for rule in 0..count {
            shaped.rules[rule].forms = operator_forms(model, rule);
        }
        Self {
            typed,
            model: shaped,
            starts,
            values,
            is_owned,
            is_run,
            is_deep: (0..count).map(is_deep).collect(),
            is_fixed,
            borrows,
            chain_links: chain_links(model),
            holding,
        }
    }

    /// Whether a use of `used` in `rule`, outside any `Vec`, needs a `Box`.
    pub fn is_boxed(&self, rule: RuleId, used: RuleId) -> bool {
        !self.typed.is_text[used]
            && self.holding.cyclic[rule]
            && self.holding.of[rule] == self.holding.of[used]
    }

    pub fn separator(&self, parts: &[ExprId]) -> Option<&'m [ExprId]> {
        separator(&self.typed.model, &self.is_fixed, parts)
    }
}

fn chain_links(model: &Model) -> FxHashSet<ExprId> {
    let forms = model.rules.iter().flat_map(|rule| &rule.forms);
    let operators = forms.filter(|form| form.fixity != Fixity::Atom);
    let pieces = operators.flat_map(|form| form.route.iter().flatten());
    pieces
        .filter_map(|piece| match *piece {
            Piece::Enter { expr, .. } | Piece::Operand(expr) => Some(expr),
            Piece::Leave(_) | Piece::Part(_) => None,
        })
        .collect()
}

/// A form for each alternative, if the rule has levels. A left-recursive rule with labels or variants has them
/// too: as a loop, `Sum ::= left:Sum '+' right:Term -> Add | Term` would lose those names.
fn operator_forms(model: &Model, rule: RuleId) -> Vec<Form> {
    let body = model.body(rule);
    let Kind::Choice(alternatives) = model.kind(body) else {
        return Vec::new();
    };
    let forms: Vec<_> = (alternatives.iter().enumerate())
        .map(|(branch, &alternative)| plain_form(model, rule, branch, alternative))
        .collect();
    let has = |fixity| forms.iter().any(|form| form.fixity == fixity);
    let is_named = |expr: &Expr| expr.field.is_some() || expr.variant.is_some();
    let is_named_chain = model.lexer.is_none()
        && model.exprs[body].field.is_none()
        && model.exprs[model.rules[rule].exprs.clone()]
            .iter()
            .any(is_named)
        && has(Fixity::Postfix)
        && !has(Fixity::Prefix)
        && !has(Fixity::Infix);
    if is_named_chain || !model.rules[rule].forms.is_empty() {
        forms
    } else {
        Vec::new()
    }
}

/// If `parts` start with `Item (separator Item)*`, the items of that separator.
fn separator<'m>(model: &'m Model, is_fixed: &[bool], parts: &[ExprId]) -> Option<&'m [ExprId]> {
    let &[first, more, ..] = parts else {
        return None;
    };
    let (
        &Kind::Rule(rule),
        &Kind::Repeat {
            item,
            min: 0,
            max: None,
        },
    ) = (model.kind(first), model.kind(more))
    else {
        return None;
    };
    let Kind::Sequence(round) = model.kind(item) else {
        return None;
    };
    let (&last, separator) = round.split_last()?;
    let label = |expr: ExprId| model.exprs[expr].field.as_ref().map(|label| label.as_str());
    let is_list = matches!(*model.kind(last), Kind::Rule(again) if again == rule)
        && !is_fixed[first]
        && [label(first), label(more), label(item)] == [label(last), None, None];
    (is_list && separator.iter().all(|&part| is_fixed[part])).then_some(separator)
}

/// The rules that a rule uses in those of its parts that `inside` leads to.
fn uses<'m>(
    model: &'m Model,
    rule: RuleId,
    inside: impl Fn(ExprId) -> &'m [ExprId],
) -> Vec<RuleId> {
    let (mut pending, mut found) = (vec![model.body(rule)], Vec::new());
    while let Some(expr) = pending.pop() {
        match *model.kind(expr) {
            Kind::Rule(used) => found.push(used),
            _ => pending.extend(inside(expr)),
        }
    }
    found
}
