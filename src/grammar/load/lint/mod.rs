//! Warnings for a grammar that runs, but does not do what its author meant.

mod brackets;
mod cycles;
mod differences;
mod escapes;
mod gbnf;
mod inclusion;
mod members;
mod names;
mod repeats;
mod shadowed;
mod unused;
mod useless;
mod warning;

pub(in crate::grammar) use unused::unused_roots;

use crate::Diagnostic;
use crate::grammar::Notation;
use crate::grammar::ast::Expression;
use crate::grammar::model::{File, Model};
use crate::grammar::parser::antlr;

/// Warns of rules that the start does not lead to.
pub(in crate::grammar) fn unused(model: &Model, has_errors: bool, found: &mut Vec<Diagnostic>) {
    // A misspelt name leaves the rule that was meant unused.
    if !has_errors {
        found.extend(unused::unused_rules(model));
    }
    found.extend(unused::unused_skip_rule(model));
}

/// Warns of parts that go round in circles or add nothing. Only a grammar that `fits_engine` can be
/// asked whether its differences are empty.
pub(in crate::grammar) fn structure(model: &Model, fits_engine: bool, found: &mut Vec<Diagnostic>) {
    found.extend(cycles::cycles(model));
    found.extend(cycles::empty_loops(model));
    found.extend(useless::needless_alternatives(model));
    if fits_engine {
        found.extend(useless::impossible_parts(model));
    }
}

/// Warns of what was likely written to mean something else.
pub(in crate::grammar) fn slips(model: &Model, found: &mut Vec<Diagnostic>) {
    let File {
        ref source,
        ref syntax,
        notation,
        ..
    } = *model.files.main();
    // These lints look for habits from other notations, and assume that tokens tie. Neither applies to ANTLR.
    if model.lexer.is_some() {
        return;
    }
    let text = source.text();
    let expressions = || syntax.rules.iter().flat_map(|rule| rule.expressions());
    // The fixes for these slips are written in EBNF or ABNF, and a notation with escapes reads neither.
    if !notation.has_escapes() {
        let spelling = if notation.is_abnf() {
            Notation::Abnf
        } else {
            Notation::Ebnf
        };
        found.extend(escapes::in_strings(expressions, spelling));
        found.extend(expressions().filter_map(|part| members::in_string(part, spelling)));
    }
    if notation == Notation::Ebnf {
        // Some GBNF is also sound EBNF. It gives itself away by its start rule and its escapes.
        let has_root = syntax.rules.iter().any(|rule| rule.name.as_str() == "root");
        if has_root && super::detect::extension(source.name()) != "ebnf" {
            found.extend(escapes::of_gbnf(text, expressions()));
        }
        let brackets = brackets::Brackets::new(model);
        for class in expressions().filter(|part| matches!(part.node, Expression::Class(_))) {
            // A lone surrogate, such as `#xD800`, is a class without brackets.
            let Some(inside) = text[class.span.range()]
                .strip_prefix('[')
                .and_then(|rest| rest.strip_suffix(']'))
            else {
                continue;
            };
            found.extend(
                brackets
                    .lint(class.span, inside)
                    .or_else(|| escapes::in_class(class.span, inside))
                    .or_else(|| members::in_class(class.span, inside)),
            );
        }
        found.extend(brackets::doubtful_numbers(text, syntax));
        found.extend(repeats::lazy_suffixes(model, expressions()));
    } else if notation.is_abnf() {
        found.extend(expressions().flat_map(|part| repeats::counts_after_elements(text, part)));
    } else if notation == Notation::Gbnf {
        found.extend(gbnf::lint(model));
    }
    found.extend(differences::lint(model));
    // The user cannot reorder the alternatives of an RFC, so do not warn about them.
    if notation != Notation::Rfc {
        found.extend(shadowed::lint(model));
    }
    found.extend(names::lint(model));
}

/// Whether the warning says that verdicts or trees are not those that the author expects.
/// Such a warning matters to whoever runs the grammar, and not only to whoever checks it.
pub(crate) fn changes_meaning(warning: &Diagnostic) -> bool {
    [
        warning::LIKELY_SLIP,
        antlr::ACTION,
        antlr::PREDICATE,
        shadowed::SHADOWED,
    ]
    .contains(&warning.code())
}
