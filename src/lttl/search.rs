//! Moving and searching in a text. Offsets are bytes, and always on character boundaries.

use std::ops::{ControlFlow, Range};

use memchr::memmem::Finder;

use crate::eval::Budget;
use crate::lex::LimitExceeded;
use crate::lex::eval::Matcher;
use crate::lex::model::Search;
use crate::text::fold::{fold, folded};

/// Finding and replacing a match costs about as much as reading this many bytes.
pub(super) const STEPS_OF_A_MATCH: usize = 8;

/// `count` characters on from `at`, or back; it stops at the edges.
pub(super) fn moved(text: &str, at: usize, count: i64) -> usize {
    let distance = usize::try_from(count.unsigned_abs()).unwrap_or(usize::MAX);
    if count >= 0 {
        text[at..]
            .char_indices()
            .nth(distance)
            .map_or(text.len(), |(ahead, _)| at + ahead)
    } else {
        text[..at]
            .char_indices()
            .nth_back(distance - 1)
            .map_or(0, |(back, _)| back)
    }
}

/// Visits the matches of a text, from left to right and without overlap. With `folds`, the finder
/// holds folded text. The empty text is found once.
pub(super) fn each_text(
    finder: &Finder<'_>,
    folds: bool,
    text: &str,
    from: usize,
    mut visit: impl FnMut(Range<usize>) -> ControlFlow<()>,
) {
    let (rest, length) = (&text[from..], finder.needle().len());
    let mut each = |haystack: &str, unfolded: &mut dyn FnMut(usize) -> usize| {
        finder
            .find_iter(haystack.as_bytes())
            .try_for_each(|at| visit(from + unfolded(at)..from + unfolded(at + length)))
    };
    let _ = if length == 0 {
        visit(from..from)
    } else if !folds {
        each(rest, &mut |at| at)
    } else if rest.is_ascii() {
        each(&rest.to_ascii_lowercase(), &mut |at| at)
    } else {
        // A folded character may have another length, so walk both texts in step.
        let (mut characters, mut in_folded) = (rest.chars(), 0);
        each(&folded(rest), &mut |at| {
            while in_folded < at {
                in_folded += characters.next().map_or(at, |c| fold(c).len_utf8());
            }
            rest.len() - characters.as_str().len()
        })
    };
}

/// Visits the matches of a linear expression, which is tried at each character.
pub(super) fn each_linear(
    pattern: &Search,
    text: &str,
    mut from: usize,
    budget: &mut Budget,
    mut visit: impl FnMut(Range<usize>) -> ControlFlow<()>,
) -> Result<(), LimitExceeded> {
    let mut matcher = Matcher::new(text.as_bytes(), budget.steps_left());
    while let Some(found) = matcher.next_match(pattern, &mut from, true)? {
        if visit(found.range()).is_break() {
            break;
        }
    }
    budget
        .charge(usize::try_from(budget.steps_left() - matcher.steps_left()).unwrap_or(usize::MAX));
    Ok(())
}
