//! The levels of operators, as a table beside the text of an embedded grammar.
//!
//! Directives could not state them: each file of a grammar has levels of its own, and some notations
//! give them to alternatives and not to strings.

use crate::grammar::check::{add_operator_tokens, operators_of, plain_form};
use crate::grammar::model::{ExprId, Fixity, Form, Level, Model, Restriction, Rule, RuleId};

pub(crate) struct RuleLevels<'a> {
    pub rule: &'a str,
    /// The levels of each alternative: none for an atom, and otherwise either one for the whole alternative
    /// or one for each of its operators.
    pub alternatives: Vec<Vec<Level>>,
}

/// The entries of [`RuleLevels::alternatives`] for these forms.
#[cfg(feature = "codegen")]
pub(crate) fn levels_of(forms: &[Form]) -> Vec<Vec<Level>> {
    let of_alternative = |forms: &[Form]| {
        let level_of = |operator: &ExprId| {
            let allows = |only: &Restriction| only.allowed.contains(operator);
            let form = (forms.iter()).find(|form| form.only.as_ref().is_some_and(allows));
            form.unwrap_or(&forms[0]).level
        };
        match &forms[0].only {
            _ if forms[0].fixity == Fixity::Atom || forms[0].route.is_some() => Vec::new(),
            None => vec![forms[0].level],
            Some(only) => only.operators.iter().map(level_of).collect(),
        }
    };
    let alternatives = forms.chunk_by(|a, b| a.branch == b.branch);
    alternatives.map(of_alternative).collect()
}

pub(super) fn apply(model: &mut Model, table: &[RuleLevels<'_>]) {
    for entry in table {
        let Some(rule) = model.find(entry.rule) else {
            continue;
        };
        let alternatives = model.kind(model.body(rule)).parts().iter().enumerate();
        model.rules[rule].forms = (alternatives.zip(&entry.alternatives))
            .flat_map(|((branch, &expr), levels)| forms(model, rule, branch, expr, levels))
            .collect();
        if model.reads_tokens(rule) {
            add_operator_tokens(model, rule);
        }
    }
    model.find_sites();
}

/// One form for each of the levels.
fn forms(model: &Model, rule: RuleId, branch: usize, expr: ExprId, levels: &[Level]) -> Vec<Form> {
    let plain = plain_form(model, rule, branch, expr);
    let (part, operators) = match (levels, operators_of(model, &plain)) {
        ([], _) => return vec![plain],
        ([_, _, ..], Some(found)) => found,
        (&[level, ..], _) => return vec![Form { level, ..plain }],
    };
    let is_first = |&(index, level): &(usize, &Level)| !levels[..index].contains(level);
    let form = |(_, &level): (usize, &Level)| {
        let own = operators
            .iter()
            .zip(levels)
            .filter(|&(_, &own)| own == level);
        Form {
            level,
            only: Some(Restriction {
                part,
                operators: operators.clone(),
                allowed: own.map(|(&literal, _)| literal).collect(),
            }),
            ..plain.clone()
        }
    };
    levels
        .iter()
        .enumerate()
        .filter(is_first)
        .map(form)
        .collect()
}

/// One form for each alternative that follows an operand (infix and postfix), or for each that starts one
/// (prefix and atom), in the order in which they are tried. As in the engine, infix goes before postfix.
pub(crate) fn row_order(rule: &Rule, follows_operand: bool) -> Vec<&Form> {
    let mut forms: Vec<&Form> = (rule.forms.iter())
        .filter(|form| form.fixity.has_left_operand() == follows_operand)
        .collect();
    forms.dedup_by_key(|form| form.branch);
    forms.sort_by_key(|form| form.fixity == Fixity::Postfix);
    forms
}
