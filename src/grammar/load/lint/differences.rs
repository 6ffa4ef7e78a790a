//! Differences that take nothing away.

use super::warning::slip;
use crate::Diagnostic;
use crate::grammar::model::{Expr, ExprId, Kind, Model};
use crate::text::wording::quoted;

pub(super) fn lint(model: &Model) -> impl Iterator<Item = Diagnostic> {
    model.exprs.iter().filter_map(|expr| match expr.kind {
        Kind::Difference(sides) => idle_difference(model, expr, sides),
        _ => None,
    })
}

fn idle_difference(
    model: &Model,
    expr: &Expr,
    [base, excluded]: [ExprId; 2],
) -> Option<Diagnostic> {
    let warning = |label: &str| {
        slip(
            "this difference takes nothing away",
            model.exprs[excluded].span,
            label,
        )
    };
    if let (Some(left), Some(right)) = (&model.facts.set[base], &model.facts.set[excluded]) {
        let is_range = [base, excluded]
            .iter()
            .all(|&side| matches!(model.kind(side), Kind::Literal(_)));
        let warning = (!left.is_empty() && left.intersection(right).is_empty())
            .then(|| warning("none of this is on the left side"))?;
        return Some(if is_range {
            warning.with_help("a range is written as a class, such as `[a-z]`")
        } else {
            warning
        });
    }
    let is_several =
        |part: ExprId| matches!(model.kind(part), Kind::Sequence(parts) if parts.len() > 1);
    (model.exprs[base].token.is_some() && is_several(excluded)).then(|| {
        let name = &model.rules[expr.rule].name;
        slip(
            "this subtracts several tokens from one",
            model.exprs[excluded].span,
            "these are tokens, not characters",
        )
        .with_label(model.exprs[base].span, "one token")
        .with_help(format!(
            "if {} is one word, make it lexical: `--token {name}` (`tokens` in parsling.toml)",
            quoted(name)
        ))
    })
}
