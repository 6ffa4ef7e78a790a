//! From the syntax tree to the model, with the errors that keep a grammar from running.

mod directives;
mod lexer;
mod lists;
mod lower;
mod octets;
mod operands;
mod operators;
mod recursion;
mod scopes;
mod tokens;
mod undefined;

pub(super) use lower::lower;
pub(crate) use operators::plain_form;

use std::sync::Arc;

use super::engine::sizes;
use super::imports::{self, Reader};
use super::model::{Files, MOST_SITES, MOST_VARIANTS, Model};
use super::{Options, broken, lint};
use crate::text::wording::quoted;
use crate::{Diagnostic, Source, Span};

/// The most parts of a grammar, with repeat counts multiplied out.
const MOST_PARTS: usize = 4_000_000;

pub(super) struct Checked {
    pub model: Option<Model>,
    /// The diagnostics about the main file, and those about the others, each in order.
    pub own: Vec<Diagnostic>,
    pub elsewhere: Vec<Diagnostic>,
}

pub(super) fn check(source: &Source, options: &Options, read: Reader<'_>) -> Checked {
    let mut found = Vec::new();
    let files = Arc::new(imports::load(source, options, read, &mut found));
    if found.iter().any(Diagnostic::is_error) {
        broken::check_names(&files, options, &mut found);
        return by_file(&files, None, found);
    }
    let model = lower(&files, options, &mut found);
    if let Some(model) = &model {
        let mut doubts = Vec::new();
        examine(model, found.iter().any(Diagnostic::is_error), &mut doubts);
        // Drop warnings about imported files. Those are most often standards, which the user cannot change.
        found.extend(
            doubts
                .into_iter()
                .filter(|doubt| doubt.is_error() || files.is_in_main(doubt.span())),
        );
    }
    by_file(&files, model, found)
}

fn by_file(files: &Files, model: Option<Model>, mut found: Vec<Diagnostic>) -> Checked {
    found.sort_by_key(|diagnostic| diagnostic.span().start);
    let elsewhere = found.split_off(found.partition_point(|found| files.is_in_main(found.span())));
    let place = |found: Diagnostic| match found
        .labels()
        .iter()
        .all(|label| files.is_in_main(label.span))
        && found
            .fixes()
            .iter()
            .all(|fix| files.is_in_main(Span::at(fix.span.end)))
    {
        true => found,
        false => files.place(found),
    };
    Checked {
        model,
        own: found.into_iter().map(place).collect(),
        elsewhere: elsewhere.into_iter().map(place).collect(),
    }
}

/// Adds what is wrong or doubtful in a grammar whose names are resolved.
fn examine(model: &Model, has_errors: bool, found: &mut Vec<Diagnostic>) {
    let too_large = too_large(model).or_else(|| too_many_names(model));
    lint::unused(model, has_errors, found);
    found.extend(recursion::endless_rules(model));
    lint::structure(model, too_large.is_none(), found);
    found.extend(too_large);
    lint::slips(model, found);
}

fn too_many_names(model: &Model) -> Option<Diagnostic> {
    if model.rules.len() + model.sites.len() >= MOST_SITES {
        let message = format!("the grammar has more than {MOST_SITES} rules, labels and operators");
        return Some(Diagnostic::error("grammar::limit", message).at(Span::at(0), ""));
    }
    let rule = model
        .rules
        .iter()
        .find(|rule| rule.variants.len() > MOST_VARIANTS)?;
    let message = format!(
        "{} has more than {MOST_VARIANTS} named alternatives",
        quoted(&rule.name)
    );
    Some(
        Diagnostic::error("grammar::limit", message)
            .at(rule.name_span, "")
            .with_help("split it into several rules"),
    )
}

fn too_large(model: &Model) -> Option<Diagnostic> {
    let sizes = sizes(model, false);
    let total = model.rules.iter().fold(0_usize, |total, rule| {
        total.saturating_add(sizes[rule.body()].parts)
    });
    let largest = (0..sizes.len())
        .min_by_key(|&expr| std::cmp::Reverse(sizes[expr].parts.min(MOST_PARTS)))?;
    (total > MOST_PARTS).then(|| {
        Diagnostic::error(
            "grammar::limit",
            format!("with its counts multiplied out, the grammar has more than {MOST_PARTS} parts"),
        )
        .at(model.exprs[largest].span, "the largest part")
        .with_help("repeat without a bound, or repeat a rule that holds a smaller count")
    })
}
