//! Finding the part of an offer that the user has typed already.
//!
//! Going back to the start of the word is not enough, since a keyword or a name may hold signs and
//! spaces, as `sold-out` and `on sale` do.

/// Nobody types more characters than this before asking for the rest.
const LONGEST_TYPED: usize = 100;

/// Each offset from which the rest of `before` is a beginning of `offer`, in any letter case. The
/// longest beginning comes first. None is empty, spans lines or starts in the middle of a word.
///
/// With the text up to the cursor as `before`, these are the places where the span of a
/// [`Completion`](super::Completion) can start.
///
/// ```
/// assert_eq!(parsling::ide::typed_starts("state = sold-o", "sold-out"), [8]);
/// ```
pub fn starts(before: &str, offer: &str) -> Vec<usize> {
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

pub(crate) fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn splits_word(text: &str, offset: usize) -> bool {
    text[..offset].ends_with(is_word_part) && text[offset..].starts_with(is_word_part)
}
