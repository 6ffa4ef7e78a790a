//! What can still be said of the names in a grammar that has syntax errors.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::lower;
use crate::Diagnostic;
use crate::grammar::model::{File, Files};
use crate::grammar::{Notation, Options};
use crate::syntax::Lines;

/// Adds the errors about names that the syntax errors in `found` cannot have caused.
///
/// A line with a syntax error may hide a definition, or expose words that were meant to be in a string. So no
/// error is added on such a line, or for any name that occurs on one.
pub(in crate::grammar) fn check_names(
    files: &Arc<Files>,
    options: &Options,
    found: &mut Vec<Diagnostic>,
) {
    // The definition of any name could be in an imported file that is broken or missing.
    if files.len() > 1 || found.iter().any(|error| error.code() == "grammar::import") {
        return;
    }
    let File {
        notation,
        ref syntax,
        ..
    } = *files.main();
    let (text, lines) = (files.text(), Lines::new(files.text()));
    // Text in another notation is broken all over, and an unclosed comment hides all the rules after it.
    if found.len() > syntax.rules.len() / 2
        || found
            .iter()
            .any(|error| &text[error.span().range()] == "/*")
    {
        return;
    }
    let broken: FxHashSet<usize> = found
        .iter()
        .filter(|found| found.is_error())
        .map(|error| lines.of(error.span().start))
        .collect();
    let is_name_part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
    let doubtful: FxHashSet<String> = (broken.iter())
        .flat_map(|&line| text[lines.span(line, text.len()).range()].split(|c| !is_name_part(c)))
        .map(|word| notation.key(word))
        .collect();
    // If the error is in the head of a rule, that rule's name is lost, and could be any that seems undefined.
    let with_head: FxHashSet<usize> = syntax
        .rules
        .iter()
        .map(|rule| lines.of(rule.operator.start))
        .collect();
    let has_lost_rule = found.iter().any(|error| {
        let (start, line) = (error.span().start, lines.of(error.span().start));
        let operator = if notation == Notation::Ebnf {
            "::="
        } else {
            "="
        };
        !with_head.contains(&line)
            && text[start..lines.span(line, text.len()).end].contains(operator)
    });
    let is_certain = |error: &Diagnostic| match error.code() {
        "grammar::undefined_rule" => !has_lost_rule,
        code => code == "grammar::duplicate_rule",
    };
    let mut about_names = Vec::new();
    lower(files, options, &mut about_names);
    found.extend(about_names.into_iter().filter(|error| {
        error.is_error()
            && !error.span().is_empty()
            && is_certain(error)
            && !doubtful.contains(&notation.key(&text[error.span().range()]))
            && !broken.contains(&lines.of(error.span().start))
    }));
}
