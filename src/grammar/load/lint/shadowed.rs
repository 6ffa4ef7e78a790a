//! Parts of a grammar that never get their turn, because something else always comes first.

use super::inclusion::Inclusion;
use super::warning::slip;
use crate::Diagnostic;
use crate::grammar::model::{ExprId, Kind, Model, NEVER};
use crate::text::wording::quoted;

pub(super) const SHADOWED: &str = "grammar::shadowed";

pub(super) fn lint(model: &Model) -> Vec<Diagnostic> {
    let (shapes, is_used) = (model.shapes(), model.reached_from([model.start]));
    let mut inclusion = Inclusion::new(model, &shapes);
    let mut found = skipped_tokens(model, &is_used, &mut inclusion);
    found.extend(phrases_in_tokens(model, &is_used));
    for expr in &model.exprs {
        let rule = &model.rules[expr.rule];
        if let Kind::Choice(alternatives) = &expr.kind
            && is_used[expr.rule]
            && !rule.is_core()
        {
            found.extend(covered_alternatives(
                model,
                alternatives,
                &shapes,
                &mut inclusion,
            ));
        }
    }
    found
}

/// Skipping comes before each token, so a token that starts like skipped text is never seen.
fn skipped_tokens(
    model: &Model,
    is_used: &[bool],
    inclusion: &mut Inclusion<'_>,
) -> Vec<Diagnostic> {
    // With `@contextual`, a token that the parser can take wins over skipped text.
    let Some(skip) = model.skip.filter(|_| !model.is_contextual) else {
        return Vec::new();
    };
    let mut is_checked = vec![false; model.tokens.len()];
    let first_uses = model.exprs.iter().enumerate().filter(|(_, expr)| {
        is_used[expr.rule]
            && expr
                .token
                .is_some_and(|token| !std::mem::replace(&mut is_checked[token], true))
    });
    let warning = |token: ExprId| {
        let message = format!("the token {} is always skipped", model.describe(token));
        Diagnostic::warning(SHADOWED, message)
            .at(model.exprs[token].span, "this never gets to read it")
            .with_label(model.rules[skip].name_span, "this takes it first")
            .with_help("leave it out of the skipped text, or out of this rule")
    };
    first_uses
        .map(|(token, _)| token)
        .filter(|&token| {
            model.facts.shortest[token] != NEVER
                && !model.facts.looks_ahead[model.body(skip)]
                && inclusion.always_starts_with(token, model.body(skip))
        })
        .map(warning)
        .collect()
}

/// Warns where a lexical rule uses a rule of several tokens. Nothing is skipped inside a token, so no white
/// space is allowed between them there.
fn phrases_in_tokens(model: &Model, is_used: &[bool]) -> Vec<Diagnostic> {
    let is_phrase = model.solve(false, |expr, known| match *model.kind(expr) {
        _ if !model.reads_tokens(model.exprs[expr].rule) || model.exprs[expr].token.is_some() => {
            false
        }
        Kind::Rule(rule) => known[model.body(rule)],
        Kind::Sequence(ref parts) if parts.len() > 1 => true,
        Kind::Repeat { max, .. } if max != Some(1) => true,
        ref other => other.parts().iter().any(|&part| known[part]),
    });
    let in_tokens = model
        .exprs
        .iter()
        .filter(|expr| is_used[expr.rule] && model.rules[expr.rule].lexical);
    in_tokens
        .filter_map(|expr| {
            let Kind::Rule(used) = expr.kind else {
                return None;
            };
            let (token, phrase) = (&model.rules[expr.rule], &model.rules[used]);
            is_phrase[phrase.body()].then(|| {
                let message = format!("here, nothing is skipped inside {}", quoted(&phrase.name));
                slip(message, expr.span, "no space may stand between its parts")
                    .with_label(token.name_span, "because this is one token")
                    .with_help("make the outer rule a plain one, with tokens for its pieces")
            })
        })
        .collect()
}

/// Warns of an alternative whose texts an earlier one all matches. A tree takes the earliest alternative, so
/// it never shows the later one.
fn covered_alternatives(
    model: &Model,
    alternatives: &[ExprId],
    shapes: &[usize],
    inclusion: &mut Inclusion<'_>,
) -> Vec<Diagnostic> {
    let (shortest, mut found) = (&model.facts.shortest, Vec::new());
    // The earlier alternatives that could cover a later one. Literals are left out: one covers only a
    // duplicate of itself, and duplicates have their own warning.
    let mut wide: Vec<ExprId> = Vec::new();
    for &later in alternatives {
        let is_repeat = |earlier: ExprId| shapes[earlier] == shapes[later];
        let mut cover = None;
        for &earlier in &wide {
            if inclusion.step().is_none() {
                return found;
            }
            if is_repeat(earlier) {
                cover = None;
                break;
            }
            if cover.is_none()
                && shortest[earlier] <= shortest[later]
                && shortest[later] != NEVER
                && inclusion.covers(earlier, later)
            {
                cover = Some(earlier);
            }
        }
        if let Some(earlier) = cover.filter(|_| !model.exprs[later].span.is_empty()) {
            found.push(
                Diagnostic::warning(SHADOWED, "this alternative is never taken")
                    .at(model.exprs[later].span, "no tree will show this")
                    .with_label(
                        model.exprs[earlier].span,
                        "this comes first, and matches all the same texts",
                    )
                    .with_help("put the narrower alternative first, or remove it"),
            );
        }
        if !matches!(model.kind(later), Kind::Literal(_)) && !model.facts.looks_ahead[later] {
            wide.push(later);
        }
    }
    found
}
