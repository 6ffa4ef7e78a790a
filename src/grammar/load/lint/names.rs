//! Labels and named alternatives that do not do what they seem to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::warning::slip;
use crate::Diagnostic;
use crate::grammar::model::{Capture, Kind, Model};
use crate::text::wording::quoted;

pub(super) fn lint(model: &Model) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let recalls = (0..model.exprs.len())
        .filter(|&expr| matches!(model.exprs[expr].capture, Some(Capture::Recall(_))));
    let recalled: FxHashSet<&str> = recalls.map(|expr| &model.text_of(expr)[1..]).collect();
    for rule in &model.rules {
        let exprs = &model.exprs[rule.exprs.clone()];
        let first_name = exprs.iter().find_map(|expr| {
            let label = expr
                .field
                .as_ref()
                .filter(|label| !recalled.contains(label.as_str()));
            label.or(expr.variant.as_ref())
        });
        if let Some(name) = first_name.filter(|_| rule.lexical) {
            found.push(
                slip(
                    format!("no tree shows {}", quoted(name)),
                    name.span,
                    "this is inside a token",
                )
                .with_label(rule.name_span, "this rule is lexical, so it is a leaf")
                .with_help("name the token where another rule uses it"),
            );
            continue;
        }
        let mut variants = FxHashMap::default();
        for name in exprs.iter().filter_map(|expr| expr.variant.as_ref()) {
            if let Some(earlier) = variants.insert(name.as_str(), name.span) {
                let message = format!("two alternatives are called {}", quoted(name));
                found.push(
                    slip(message, name.span, "a tree cannot tell this one")
                        .with_label(earlier, "from this one"),
                );
            }
        }
        for expr in exprs {
            if let Kind::Repeat { item, max, .. } = expr.kind
                && let (Some(label), Kind::Class(_)) = (&model.exprs[item].field, model.kind(item))
                && max != Some(1) && !rule.lexical
 // An argument is written elsewhere than the repeat that it is put into.
 && expr.span.to(label.span) == expr.span
            {
                let whole = &model.text()[model.exprs[item].span.start..expr.span.end];
                let help = format!(
                    "to label them as one, write {}",
                    quoted(&format!("{}:({whole})", label.node))
                );
                found.push(
                    slip(
                        "this labels each character on its own",
                        label.span,
                        "a node for each",
                    )
                    .with_help(help),
                );
            }
        }
    }
    found
}
