//! The `\uXXXX` escapes of JSON and YAML, where two surrogates stand for one character.
//!
//! Both formats allow an unpaired surrogate, and programs that truncate UTF-16 text produce them. A
//! Rust string cannot hold one, so it is read as U+FFFD, the replacement character.

use std::borrow::Cow;

const ESCAPE_LENGTH: usize = r"\uXXXX".len();

/// `text` with U+FFFD for each half pair. All offsets stay as they are.
pub(super) fn without_halves(text: &str) -> Cow<'_, str> {
    rewritten(text, |_| None)
}

/// Like [`without_halves`], and `spell_pair` may give another spelling for each whole pair.
pub(super) fn rewritten(text: &str, spell_pair: impl Fn(char) -> Option<String>) -> Cow<'_, str> {
    let (mut result, mut copied, mut resume) = (String::new(), 0, 0);
    for backslash in memchr::memchr_iter(b'\\', text.as_bytes()) {
        if backslash < resume {
            continue;
        }
        let Some(first) = surrogate_at(text, backslash) else {
            // The next character is escaped, so a backslash there starts nothing.
            resume = backslash + 2;
            continue;
        };
        let pair = surrogate_at(text, backslash + ESCAPE_LENGTH)
            .and_then(|second| char::decode_utf16([first, second]).next()?.ok());
        let (length, spelling) = match pair {
            Some(character) => (2 * ESCAPE_LENGTH, spell_pair(character)),
            None => (ESCAPE_LENGTH, Some(r"\uFFFD".to_owned())),
        };
        resume = backslash + length;
        if let Some(spelling) = spelling {
            result.extend([&text[copied..backslash], &spelling]);
            copied = resume;
        }
    }
    if copied == 0 {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(result + &text[copied..])
    }
}

fn surrogate_at(text: &str, offset: usize) -> Option<u16> {
    let digits = text
        .get(offset..offset + ESCAPE_LENGTH)?
        .strip_prefix(r"\u")?;
    u16::from_str_radix(digits, 16)
        .ok()
        .filter(|unit| (0xD800..=0xDFFF).contains(unit))
}
