//! The numbers of a JSON text as they are written, which serde does not pass on.

use std::cell::Cell;
use std::ops::Range;

use serde::de::IgnoredAny;

/// Follows a parser through a text. It scans only when asked for a number's text, so a file of
/// integers costs nothing.
pub(super) struct Numbers<'t> {
    text: &'t str,
    /// How far `text` has been scanned.
    at: Cell<usize>,
    /// How many numbers the parser has read beyond `at`.
    behind: Cell<usize>,
}

impl<'t> Numbers<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            at: Cell::new(0),
            behind: Cell::new(0),
        }
    }

    /// Notes that the parser has read a number whose text is not needed.
    pub fn skip(&self) {
        self.behind.set(self.behind.get() + 1);
    }

    /// The text of the number that the parser has just read.
    pub fn take(&self) -> Option<&'t str> {
        let number = numbers_from(self.text, self.at.get()).nth(self.behind.take())?;
        self.at.set(number.end);
        Some(&self.text[number])
    }
}

/// `text` with a zero of the same length for each number that is too large for a float, because
/// serde_json refuses those. It is `None` if there is no such number.
pub(super) fn without_huge_numbers(text: &str) -> Option<String> {
    let mut masked = None;
    for range in numbers_from(text, 0) {
        let number = &text[range.clone()];
        if number.parse().is_ok_and(f64::is_infinite)
            && serde_json::from_str::<IgnoredAny>(number).is_ok()
        {
            let zero = format!("0.{}", "0".repeat(number.len() - 2));
            (masked.get_or_insert_with(|| text.to_owned())).replace_range(range, &zero);
        }
    }
    masked
}

/// The numbers from the offset `at` on, which must be outside a string.
fn numbers_from(text: &str, mut at: usize) -> impl Iterator<Item = Range<usize>> {
    let bytes = text.as_bytes();
    std::iter::from_fn(move || {
        loop {
            match bytes.get(at)? {
                b'"' => at = after_string(bytes, at)?,
                b'-' | b'0'..=b'9' => break,
                _ => at += 1,
            }
        }
        let start = at;
        while let Some(b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E') = bytes.get(at) {
            at += 1;
        }
        Some(start..at)
    })
}

fn after_string(bytes: &[u8], opener: usize) -> Option<usize> {
    let mut at = opener + 1;
    loop {
        at += memchr::memchr2(b'"', b'\\', bytes.get(at..)?)?;
        if bytes[at] == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
}
