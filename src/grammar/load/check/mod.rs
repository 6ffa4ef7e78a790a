//! From the syntax tree to the model, with the errors that keep a grammar from running.

mod broken_names;
mod delimiters;
mod directives;
mod lexer;
mod lists;
mod lower;
mod octets;
mod operands;
mod operators;
mod parameters;
mod recursion;
mod scopes;
mod slips;
mod tokens;
mod undefined;

pub(super) use broken_names::check_names;
pub(in crate::grammar) use lower::lower;
pub(crate) use operators::plain_form;
pub(super) use recursion::endless_rules;

use crate::grammar::model::{MAX_SITES, MAX_VARIANTS, Model, sizes};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

/// The most parts of a grammar, with repeat counts multiplied out.
const MAX_PARTS: usize = 4_000_000;

pub(super) fn too_many_names(model: &Model) -> Option<Diagnostic> {
    if model.rules.len() + model.sites.len() >= MAX_SITES {
        let message = format!("the grammar has more than {MAX_SITES} rules, labels and operators");
        return Some(Diagnostic::error("grammar::limit", message).at(Span::at(0), ""));
    }
    let rule = model
        .rules
        .iter()
        .find(|rule| rule.variants.len() > MAX_VARIANTS)?;
    let message = format!(
        "{} has more than {MAX_VARIANTS} named alternatives",
        quoted(&rule.name)
    );
    Some(
        Diagnostic::error("grammar::limit", message)
            .at(rule.name_span, "")
            .with_help("split it into several rules"),
    )
}

pub(super) fn too_large(model: &Model) -> Option<Diagnostic> {
    let sizes = sizes(model, false);
    let total = model.rules.iter().fold(0_usize, |total, rule| {
        total.saturating_add(sizes[rule.body()].parts)
    });
    let largest =
        (0..sizes.len()).min_by_key(|&expr| std::cmp::Reverse(sizes[expr].parts.min(MAX_PARTS)))?;
    (total > MAX_PARTS).then(|| {
        Diagnostic::error(
            "grammar::limit",
            format!("with its counts multiplied out, the grammar has more than {MAX_PARTS} parts"),
        )
        .at(model.exprs[largest].span, "the largest part")
        .with_help("repeat without a bound, or repeat a rule that holds a smaller count")
    })
}
