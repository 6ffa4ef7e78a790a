//! Recursion that has no meaning, or no end.

use crate::Diagnostic;
use crate::grammar::model::{Expr, ExprId, Kind, Model, NEVER, RuleId};
use crate::text::wording::quoted;

/// Each level of look-ahead within look-ahead is a call on the stack when a text is read.
const DEEPEST_LOOKAHEAD: usize = 16;

/// The errors that keep the model's facts from being computed: paradoxical differences, and lookaheads that
/// are recursive or nested too deeply.
pub(super) fn meaningless(model: &Model) -> Vec<Diagnostic> {
    let mut found = paradoxes(model);
    if !model
        .exprs
        .iter()
        .any(|expr| matches!(expr.kind, Kind::Lookahead { .. }))
    {
        return found;
    }
    // A token counts as non-recursive even if its rule recurses, since the parser sees it as one symbol.
    let is_flat = model.solve(false, |expr, known| match *model.kind(expr) {
        _ if model.exprs[expr].token.is_some() => true,
        Kind::Rule(rule) => !model.facts.recursion.cyclic[rule] && known[model.body(rule)],
        ref other => other.parts().iter().all(|&part| known[part]),
    });
    found.extend(
        model
            .exprs
            .iter()
            .filter_map(|expr| recursive_lookahead(model, expr, &is_flat)),
    );
    if found.is_empty() {
        found.extend(deep_lookahead(model));
    }
    found
}

fn recursive_lookahead(model: &Model, expr: &Expr, is_flat: &[bool]) -> Option<Diagnostic> {
    let Kind::Lookahead { item, .. } = expr.kind else {
        return None;
    };
    let component = &model.facts.recursion.of;
    let recursive_part = |whole: ExprId| {
        model
            .within(whole)
            .find_map(|part| match *model.kind(part) {
                Kind::Rule(rule) if !is_flat[part] || component[rule] == component[expr.rule] => {
                    Some((part, rule))
                }
                _ => None,
            })
    };
    let (culprit, mut rule) = recursive_part(item)?;
    while !model.facts.recursion.cyclic[rule] {
        (_, rule) = recursive_part(model.body(rule))?;
    }
    let rule = &model.rules[rule];
    let error = Diagnostic::error(
        "grammar::recursive_lookahead",
        "a look-ahead cannot use a recursive rule",
    )
    .at(model.exprs[culprit].span, "this is looked for")
    .with_label(
        rule.name_span,
        format!("{} leads back to itself", quoted(&rule.name)),
    )
    .with_help(
        "look only for the tokens that it starts with; or use none, since alternatives may overlap",
    );
    Some(error)
}

fn deep_lookahead(model: &Model) -> Option<Diagnostic> {
    let depths = model.solve(0, |expr, known: &[usize]| match *model.kind(expr) {
        Kind::Rule(rule) => known[model.body(rule)],
        Kind::Lookahead { item, .. } => known[item] + 1,
        ref other => other
            .parts()
            .iter()
            .map(|&part| known[part])
            .max()
            .unwrap_or(0),
    });
    let deepest = depths.iter().position(|&depth| depth > DEEPEST_LOOKAHEAD)?;
    let message = format!("look-ahead is nested more than {DEEPEST_LOOKAHEAD} deep");
    Some(Diagnostic::error("grammar::limit", message).at(model.exprs[deepest].span, ""))
}

/// The differences whose right side leads back to their own rule.
fn paradoxes(model: &Model) -> Vec<Diagnostic> {
    let component = &model.facts.recursion.of;
    let paradox = |expr: &Expr| {
        let Kind::Difference([_, excluded]) = expr.kind else {
            return None;
        };
        let leads_back = |&part: &ExprId| {
            model
                .used_rule(part)
                .is_some_and(|rule| component[rule] == component[expr.rule])
        };
        let (culprit, rule) = (
            model.within(excluded).find(leads_back)?,
            &model.rules[expr.rule],
        );
        let error = Diagnostic::error(
            "grammar::paradox",
            format!("{} is defined by what it is not", quoted(&rule.name)),
        )
        .at(
            model.exprs[culprit].span,
            format!("this excluded part leads back to {}", quoted(&rule.name)),
        )
        .with_label(rule.name_span, "defined here")
        .with_help("the right side of `-` must not use the rule that it is in");
        Some(error)
    };
    model.exprs.iter().filter_map(paradox).collect()
}

/// Reports the rules that recurse in every alternative, and so match nothing. That is an error if the start
/// rule can match nothing as a result, and otherwise a warning.
pub(in crate::grammar::load) fn endless_rules(model: &Model) -> Vec<Diagnostic> {
    let components = &model.facts.recursion;
    let ends = model.solve(false, |expr, known| match *model.kind(expr) {
        Kind::Rule(rule) => {
            components.of[rule] != components.of[model.exprs[expr].rule] || known[model.body(rule)]
        }
        Kind::Choice(ref parts) => parts.iter().any(|&part| known[part]),
        Kind::Repeat { min: 0, .. } | Kind::Lookahead { .. } => true,
        Kind::Difference([base, _]) => known[base],
        ref other => other.parts().iter().all(|&part| known[part]),
    });
    let (is_fatal, used) = (
        model.shortest_with(1)[model.body(model.start)] == NEVER,
        model.reached_from([model.start]),
    );
    let is_endless = |rule: RuleId| !ends[model.body(rule)];
    let report = |group: &[RuleId]| {
        let rule = group
            .iter()
            .copied()
            .filter(|&rule| is_endless(rule))
            .min()?;
        let again = model
            .within(model.body(rule))
            .find(|&expr| matches!(model.kind(expr), Kind::Rule(_)) && !ends[expr])?;
        let start = if is_fatal && used[rule] {
            Diagnostic::error
        } else {
            Diagnostic::warning
        };
        let diagnostic = start(
            "grammar::endless_rule",
            format!(
                "{} never ends, so it matches nothing",
                quoted(&model.rules[rule].name)
            ),
        )
        .at(model.rules[rule].name_span, "every way through it recurs")
        .with_label(model.exprs[again].span, "here, for one")
        .with_help("add an alternative that does not recur, or make the recursion optional");
        Some(diagnostic)
    };
    components.groups().filter_map(report).collect()
}
