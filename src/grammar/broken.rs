//! What can still be said of a grammar that has syntax errors.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::model::{File, Files};
use super::{Notation, Options, check};
use crate::Diagnostic;
use crate::syntax::Lines;

/// A grammar is dense with brackets and quotes, so one slip often upsets the rest of its
/// line. Errors that are understood stay: an impossible value, and one with a safe fix.
pub(super) fn keep_first_of_each_line(text: &str, found: &mut Vec<Diagnostic>) {
    if found.len() < 2 {
        return;
    }
    let (lines, mut last_line) = (Lines::new(text), None);
    found.retain(|error| {
        if !error.is_error() {
            return true;
        }
        let line = Some(lines.of(error.span().start));
        let is_understood =
            error.code() == "grammar::invalid_value" || error.fixes().iter().any(|fix| fix.safe);
        std::mem::replace(&mut last_line, line) != line || is_understood
    });
}

/// In `'\''` the second quote ends the string. Closing the third would hide the mistake, and not mend it.
pub(super) fn explain_escaped_quotes(text: &str, found: &mut [Diagnostic]) {
    for error in found
        .iter_mut()
        .filter(|error| error.code() == "syntax::unclosed")
    {
        let (before, quote) = (&text[..error.span().start], &text[error.span().range()]);
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        if ["'", "\""].contains(&quote) && line.contains(&format!("\\{quote}")) {
            error.clear_fixes();
            *error = error.clone().with_help(
                "a backslash does not escape a quote: write that character by its number, or in quotes of the other kind",
            );
        }
    }
}

/// Adds the errors about names that the syntax errors in `found` cannot have caused.
///
/// A broken line may hide a definition, and may show words that were meant as text. So nothing is
/// said about such a line, nor about any name that stands on one.
pub(super) fn check_names(files: &Arc<Files>, options: &Options, found: &mut Vec<Diagnostic>) {
    // A file that is broken or missing may hold any name.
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
    // The name in a broken head is lost, and may be any of those that seem undefined.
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
    check::lower(files, options, &mut about_names);
    found.extend(about_names.into_iter().filter(|error| {
        error.is_error()
            && !error.span().is_empty()
            && is_certain(error)
            && !doubtful.contains(&notation.key(&text[error.span().range()]))
            && !broken.contains(&lines.of(error.span().start))
    }));
}
