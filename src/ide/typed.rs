//! Finding the part of a completion that the user has already typed.
//!
//! Going back to the start of the word is not enough, since a keyword or a name may hold signs and
//! spaces, as `sold-out` and `on sale` do.

/// The most characters before the cursor that are compared with a completion.
const LONGEST_TYPED: usize = 100;

/// Finds where the user may have started to type the completion `offer`.
///
/// Returns each offset at which the rest of `before` is a prefix of `offer`, ignoring case, with
/// the longest prefix first. A prefix is never empty or longer than 100 characters, and never spans
/// lines or starts in the middle of a word.
///
/// With the text up to the cursor as `before`, these are the places where the span of a
/// [`Completion`](super::Completion) can start.
pub(crate) fn starts(before: &str, offer: &str) -> Vec<usize> {
    let mut starts: Vec<usize> = before
        .char_indices()
        .rev()
        .take(offer.len().min(LONGEST_TYPED))
        .take_while(|&(_, c)| c != '\n' && c != '\r')
        .map(|(start, _)| start)
        .filter(|&start| begins(offer, &before[start..]) && !splits_word(before, start))
        .collect();
    starts.reverse();
    starts
}

/// Whether `text` begins with `beginning`, in any letter case.
pub(crate) fn begins(text: &str, beginning: &str) -> bool {
    let mut own = text.chars();
    beginning.chars().all(|c| {
        own.next()
            .is_some_and(|own| own.to_lowercase().eq(c.to_lowercase()))
    })
}

pub(crate) use crate::text::words::is_word_part;

fn splits_word(text: &str, offset: usize) -> bool {
    text[..offset].ends_with(is_word_part) && text[offset..].starts_with(is_word_part)
}
