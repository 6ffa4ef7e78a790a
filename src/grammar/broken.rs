//! What can still be said of a grammar that has syntax errors.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::model::{File, Files};
use super::{Notation, Options, check};
use crate::Diagnostic;
use crate::syntax::Lines;

/// Keeps only the first syntax error of each line. A grammar is dense with brackets and quotes, so one typo
/// often causes more errors on its line. An invalid value and an error with a safe fix are always kept, since
/// their cause is known.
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

/// Whether some error has no safe fix. No other fix is safe then: the `|` in `'|'` or in `# a | b` is no
/// misspelt `/`, and only the errors around it show that.
pub(super) fn has_unexplained_error(found: &[Diagnostic]) -> bool {
    let is_explained = |error: &Diagnostic| error.fixes().iter().any(|fix| fix.safe);
    found
        .iter()
        .any(|found| found.is_error() && !is_explained(found))
}

/// Makes every fix a guess.
pub(super) fn doubt_fixes(found: &mut [Diagnostic]) {
    for diagnostic in found
        .iter_mut()
        .filter(|found| found.fixes().iter().any(|fix| fix.safe))
    {
        let mut fixes = diagnostic.fixes().to_vec();
        fixes.iter_mut().for_each(|fix| fix.safe = false);
        diagnostic.clear_fixes();
        *diagnostic = diagnostic.clone().with_fixes(fixes);
    }
}

/// Replaces the fix for an unclosed string with help, if the line tries to escape a quote. In `'\''` the
/// second quote ends the string and the third opens another. Closing that one would only hide the mistake.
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
/// A line with a syntax error may hide a definition, or expose words that were meant to be in a string. So no
/// error is added on such a line, or for any name that occurs on one.
pub(super) fn check_names(files: &Arc<Files>, options: &Options, found: &mut Vec<Diagnostic>) {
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
    check::lower(files, options, &mut about_names);
    found.extend(about_names.into_iter().filter(|error| {
        error.is_error()
            && !error.span().is_empty()
            && is_certain(error)
            && !doubtful.contains(&notation.key(&text[error.span().range()]))
            && !broken.contains(&lines.of(error.span().start))
    }));
}
