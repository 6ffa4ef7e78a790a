//! Trying each fix before it is offered.
//!
//! A fix is proposed from what stands around the mistake. In text with several mistakes that can
//! be wrong: a `)` that is added inside an unclosed string closes nothing. So the text is read
//! again with the fix applied, and a fix that does not help is dropped.

use super::tokens::{is_word_part, word_at};
use crate::text::nearest::nearest;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span};

/// Each trial reads the whole text, so only the first few fixes of a long text are tried.
const MAX_TRIALS: usize = 32;
const MAX_BYTES_TRIED: usize = 256 << 10;
/// The most characters that are taken for one wrong token, such as `===` or `- >`.
const MAX_WRONG_SIGNS: usize = 3;

/// Tests the first fix of each diagnostic by running `diagnose` on the fixed text. If that fix does
/// not help, the diagnostic's fixes are replaced by one of [`replacements`] that does, or else
/// removed.
pub(crate) fn vet_fixes(
    text: &str,
    found: &mut [Diagnostic],
    diagnose: impl Fn(&str) -> Vec<Diagnostic>,
) {
    let trials = MAX_TRIALS.min(MAX_BYTES_TRIED / (text.len() + 1));
    let mut before = None;
    let with_fixes = found.iter_mut().filter(|found| !found.fixes().is_empty());
    for diagnostic in with_fixes.take(trials) {
        let before = before.get_or_insert_with(|| diagnose(text));
        let tried = |fix: &Fix| applied(text, fix).map(|fixed| diagnose(&fixed));
        let mends = |after: Option<&[Diagnostic]>| {
            after.is_some_and(|after| errors(after) < errors(before))
        };
        let after = tried(&diagnostic.fixes()[0]);
        if !mends(after.as_deref())
            && let Some(better) = replacements(text, diagnostic)
                .into_iter()
                .find(|fix| mends(tried(fix).as_deref()))
        {
            diagnostic.clear_fixes();
            *diagnostic = diagnostic.clone().with_fix(better);
        } else if !after.is_some_and(|after| has_helped(diagnostic, before, &after)) {
            diagnostic.clear_fixes();
        }
    }
}

/// [`vet_fixes`] for a language with a check step. `parse` returns only the syntax diagnostics, and
/// `check` returns all of them.
///
/// Broken syntax hides other mistakes, and a fix is not to blame for bringing them to light. So
/// while there are syntax errors, only those count.
pub(crate) fn vet_checked_fixes(
    text: &str,
    found: &mut [Diagnostic],
    parse: impl Fn(&str) -> Vec<Diagnostic>,
    check: impl Fn(&str) -> Vec<Diagnostic>,
) {
    if text.len() >= MAX_BYTES_TRIED || found.iter().all(|found| found.fixes().is_empty()) {
        return;
    }
    vet_fixes(text, found, &parse);
    if !parse(text).iter().any(Diagnostic::is_error) {
        vet_fixes(text, found, check);
    }
}

/// For a missing token, the candidate fixes that replace the text found there instead of inserting
/// before it, such as writing `->` in place of `=>`. Only parsing again can tell whether that text
/// is a typo for the token or the start of what follows it.
fn replacements(text: &str, diagnostic: &Diagnostic) -> Vec<Fix> {
    let ("syntax::expected" | "syntax::unclosed", [fix]) = (diagnostic.code(), diagnostic.fixes())
    else {
        return Vec::new();
    };
    let Some(rest) = text.get(fix.span.end..).filter(|_| fix.span.is_empty()) else {
        return Vec::new();
    };
    let (wanted, rest) = (fix.text.trim(), rest.trim_start_matches([' ', '\t']));
    let word = nearest(word_at(rest), [wanted]).map(|_| word_at(rest));
    let signs = (rest.char_indices().take(MAX_WRONG_SIGNS))
        .take_while(|&(_, c)| !is_word_part(c) && !matches!(c, '\n' | '\r'))
        .filter(|(_, c)| !c.is_whitespace())
        .map(|(at, c)| &rest[..at + c.len_utf8()]);
    let start = text.len() - rest.len();
    let replacement = |wrong: &str| {
        let message = format!("write {} in place of {}", quoted(wanted), quoted(wrong));
        Fix::guess(message, Span::new(start, start + wrong.len()), wanted)
    };
    word.into_iter().chain(signs).map(replacement).collect()
}

fn errors(all: &[Diagnostic]) -> usize {
    all.iter().filter(|found| found.is_error()).count()
}

fn applied(text: &str, fix: &Fix) -> Option<String> {
    Some(
        [
            text.get(..fix.span.start)?,
            &fix.text,
            text.get(fix.span.end..)?,
        ]
        .concat(),
    )
}

/// Whether the first fix of `diagnostic` has added no error, and has made some progress.
fn has_helped(diagnostic: &Diagnostic, before: &[Diagnostic], after: &[Diagnostic]) -> bool {
    let fix = &diagnostic.fixes()[0];
    let start = diagnostic.span().start;
    // What is put in at the error, or before it, moves the text that did not fit.
    let moved = (start >= fix.span.end).then(|| start - fix.span.len() + fix.text.len());
    let alike = |all: &[Diagnostic]| {
        all.iter()
            .filter(|other| other.code() == diagnostic.code())
            .count()
    };
    let is_same = |other: &Diagnostic| {
        let place = other.span().start;
        // Removing text is progress even if the next mistake of the kind moves into its place.
        other.code() == diagnostic.code()
            && (Some(place) == moved || (place == start && fix.text.len() >= fix.span.len()))
    };
    let is_progress = !after.iter().any(is_same) || alike(after) < alike(before);
    is_progress && errors(after) <= errors(before)
}
