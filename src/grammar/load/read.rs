//! Reads one file with the parser of its notation, and tidies the syntax errors.

use crate::Diagnostic;
use crate::grammar::{Notation, ast, parser};
use crate::syntax::{self, Lines, Syntax};

pub(in crate::grammar) fn parse_once(text: &str, notation: Notation) -> Syntax<ast::Grammar> {
    let mut syntax = match notation {
        Notation::Ebnf => syntax::parse_once(text, parser::ebnf::grammar),
        Notation::Antlr => syntax::parse_once(text, parser::antlr::grammar),
        Notation::Abnf => syntax::parse_once(text, parser::abnf::grammar),
        Notation::Rfc => syntax::parse_once(text, parser::rfc::grammar),
        Notation::Iso => syntax::parse_once(text, parser::iso::grammar),
        Notation::Wirth => syntax::parse_once(text, parser::wirth::grammar),
        Notation::Bnf => syntax::parse_once(text, parser::bnf::grammar),
        Notation::Gbnf => syntax::parse_once(text, parser::gbnf::grammar),
    };
    let is_doubtful = has_unexplained_error(&syntax.diagnostics);
    keep_first_of_each_line(text, &mut syntax.diagnostics);
    if is_doubtful {
        doubt_fixes(&mut syntax.diagnostics);
    }
    if !notation.has_escapes() {
        explain_escaped_quotes(text, &mut syntax.diagnostics);
    }
    syntax
}

/// Keeps only the first syntax error of each line. A grammar is dense with brackets and quotes, so one typo
/// often causes more errors on its line. An invalid value and an error with a safe fix are always kept, since
/// their cause is known.
fn keep_first_of_each_line(text: &str, found: &mut Vec<Diagnostic>) {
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
fn has_unexplained_error(found: &[Diagnostic]) -> bool {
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
fn explain_escaped_quotes(text: &str, found: &mut [Diagnostic]) {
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
