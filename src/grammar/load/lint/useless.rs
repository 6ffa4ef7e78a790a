//! Parts that add nothing to what a grammar matches.

use rustc_hash::FxHashMap;

use crate::grammar::Notation;
use crate::grammar::engine::empty_differences;
use crate::grammar::model::{ExprId, Kind, Model, NEVER};
use crate::{Diagnostic, Fix, Span};

/// Alternatives that repeat another, and those that a stray `|` has made.
pub(super) fn needless_alternatives(model: &Model) -> Vec<Diagnostic> {
    let (shapes, text, mut found) = (model.shapes(), model.text(), Vec::new());
    for expr in model
        .exprs
        .iter()
        .filter(|expr| !model.rules[expr.rule].is_core())
    {
        let Kind::Choice(alternatives) = &expr.kind else {
            continue;
        };
        let mut known = FxHashMap::default();
        let mut repeats = Vec::new();
        for (index, &alternative) in alternatives.iter().enumerate() {
            let (span, first) = (
                model.exprs[alternative].span,
                *known.entry(shapes[alternative]).or_insert(alternative),
            );
            // Where a notation has no other way to write the empty text, an empty alternative is meant.
            if span.is_empty()
                && model.lexer.is_none()
                && !text[span.end..].trim_start().starts_with("/*")
            {
                let warning = Diagnostic::warning(
                    "grammar::empty",
                    "this alternative is empty, so the choice is optional",
                );
                found.push(
                    warning
                        .at(span, "nothing here")
                        .with_help("remove the `|`, or write `''` if that is meant"),
                );
            } else if first != alternative && model.exprs[first].span != span {
                let warning = Diagnostic::warning(
                    "grammar::useless_alternative",
                    "this alternative repeats an earlier one",
                )
                .at(span, "the second time")
                .with_label(model.exprs[first].span, "the first time");
                // With arguments put in, the alternative before may be written later.
                let before = model.exprs[alternatives[index - 1]]
                    .span
                    .end
                    .min(span.start);
                let gap = Span::new(before, span.start);
                repeats.push((warning, gap, first, alternative));
            }
        }
        // A group with one alternative left is no longer a group, and may get another node.
        let stays_alike =
            known.len() > 1 || std::ptr::eq(expr, &model.exprs[model.body(expr.rule)]);
        for (warning, gap, first, second) in repeats {
            found.push(warning.with_fixes(removal(model, gap, [first, second], stays_alike)));
        }
    }
    found
}

/// The fix that removes the second of two alternatives that match alike, with the `gap` before it. It is safe
/// only if the second says nothing that the first does not.
fn removal(
    model: &Model,
    gap: Span,
    [first, second]: [ExprId; 2],
    stays_alike: bool,
) -> Option<Fix> {
    let text = model.text();
    let span = model.exprs[second].span;
    let after = &text[span.end..];
    // An action, an argument or a name may follow, which would go to the alternative before.
    let ends_here = match model.files.at(span).notation {
        Notation::Antlr => after.trim_start().starts_with(['|', ')', ';']),
        _ => model.exprs[second].variant.is_none() && !after.starts_with(char::is_alphanumeric),
    };
    if !ends_here || !matches!(text.get(gap.range()).map(str::trim), Some("|" | "/")) {
        return None;
    }
    // ANTLR's code can tell alternatives apart, by a predicate before the first or by their numbers.
    let is_certain = stays_alike
        && model.files.at(span).notation != Notation::Antlr
        && model.text_of(first) == model.text_of(second)
        && model.exprs[first].field.is_none()
        && model.exprs[first].variant.is_none();
    let fix = if is_certain { Fix::safe } else { Fix::guess };
    Some(fix("remove it", gap.to(span), ""))
}

/// Differences that take everything away, and classes without a character.
pub(super) fn impossible_parts(model: &Model) -> Vec<Diagnostic> {
    let (shapes, shortest) = (model.shapes(), model.shortest_with(1));
    let (mut impossible, mut doubtful) = (Vec::new(), Vec::new());
    for (id, expr) in model.exprs.iter().enumerate() {
        match expr.kind {
            Kind::Class(ref set) if set.is_empty() => impossible.push(id),
            Kind::Difference([base, _]) if model.facts.shortest[base] == NEVER => {}
            Kind::Difference([base, excluded])
                if shapes[base] == shapes[excluded] || shortest[id] == NEVER =>
            {
                impossible.push(id)
            }
            Kind::Difference(_)
                if model.facts.set[id].is_none()
                    && model.facts.regular[id]
                    && !model.reads_tokens(expr.rule) =>
            {
                doubtful.push(id)
            }
            _ => {}
        }
    }
    if !doubtful.is_empty() {
        impossible.extend(empty_differences(model, &doubtful));
    }
    let warning = |expr: ExprId| {
        let is_class = matches!(model.kind(expr), Kind::Class(_));
        let cause = if is_class {
            "no text holds such a character"
        } else {
            "the right side takes away all that the left matches"
        };
        Diagnostic::warning("grammar::useless_alternative", "this can never match")
            .at(model.exprs[expr].span, cause)
    };
    impossible.into_iter().map(warning).collect()
}
