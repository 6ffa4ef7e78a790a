//! Cyclic rules and loops over nullable items, which give a text infinitely many parses.

use crate::Diagnostic;
use crate::grammar::model::graph::Components;
use crate::grammar::model::{Kind, Model, NEVER, RuleId};
use crate::text::wording::quoted;

/// Warns of rules that can derive themselves without consuming anything, as in `A ::= A | 'x'`.
pub(super) fn cycles(model: &Model) -> Vec<Diagnostic> {
    let nullable = &model.facts.nullable;
    let sole_uses = |rule: RuleId| {
        let (mut pending, mut uses) = (vec![model.body(rule)], Vec::new());
        while let Some(expr) = pending.pop() {
            match *model.kind(expr) {
                Kind::Rule(rule) => uses.push((rule, expr)),
                Kind::Sequence(ref parts) => {
                    match parts
                        .iter()
                        .filter(|&&part| !nullable[part])
                        .collect::<Vec<_>>()[..]
                    {
                        [] => pending.extend(parts),
                        [&only] => pending.push(only),
                        _ => {}
                    }
                }
                Kind::Repeat { item, min, .. } if min > 1 && !nullable[item] => {}
                Kind::Difference([base, _]) => pending.push(base),
                Kind::Lookahead { .. } => {}
                ref other => pending.extend(other.parts()),
            }
        }
        uses
    };
    let uses: Vec<_> = (0..model.rules.len()).map(sole_uses).collect();
    let components = Components::new(
        &uses
            .iter()
            .map(|uses| uses.iter().map(|&(rule, _)| rule).collect())
            .collect::<Vec<_>>(),
    );
    let report = |group: &[RuleId]| {
        let rule = group
            .iter()
            .copied()
            .min()
            .filter(|&rule| model.facts.shortest[model.body(rule)] != NEVER)?;
        let &(_, expr) = uses[rule]
            .iter()
            .find(|&&(used, _)| components.of[used] == components.of[rule])?;
        let warning = Diagnostic::warning(
            "grammar::cycle",
            format!(
                "{} can be itself and nothing more",
                quoted(&model.rules[rule].name)
            ),
        )
        .at(
            model.exprs[expr].span,
            "this leads back without reading anything",
        )
        .with_label(model.rules[rule].name_span, "to here")
        .with_help("that gives a text endless readings; its tree leaves the cycle out");
        Some(warning)
    };
    components.groups().filter_map(report).collect()
}

pub(super) fn empty_loops(model: &Model) -> impl Iterator<Item = Diagnostic> {
    let used = model.reached_from([model.start]);
    model.exprs.iter().filter_map(move |expr| match expr.kind {
        Kind::Repeat {
            item, max: None, ..
        } if model.facts.nullable[item] && used[expr.rule] => Some(
            Diagnostic::warning(
                "grammar::empty",
                "this repeats what can match the empty text",
            )
            .at(model.exprs[item].span, "can be empty")
            .with_help("that gives a text endless readings; its tree has no empty rounds"),
        ),
        _ => None,
    })
}
