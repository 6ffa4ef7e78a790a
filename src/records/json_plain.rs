//! A fast path for the common JSON record, whose keys and most of whose values are strings without
//! escapes. It never reports an error: other values, and anything invalid, are left to serde_json.

use super::json_members::{Member, value_length};
use crate::Span;

/// The length of the object that `text` starts with, or `None` if the fast path cannot handle it.
#[inline]
pub(super) fn split(text: &str, members: &mut Vec<Member>) -> Option<usize> {
    let bytes = text.as_bytes();
    let after_spaces = |mut at: usize| {
        while matches!(bytes.get(at), Some(b' ' | b'\t' | b'\n' | b'\r')) {
            at += 1;
        }
        at
    };
    let mut before = 0;
    loop {
        let start = after_spaces(before + 1);
        let key = Span::new(start, plain_string_end(bytes, start)?);
        bytes.get(key.end).filter(|&&colon| colon == b':')?;
        let start = after_spaces(key.end + 1);
        let value = Span::new(
            start,
            plain_string_end(bytes, start)
                .or_else(|| Some(start + value_length(&text[start..]).ok()?))?,
        );
        members.push((key, value));
        before = after_spaces(value.end);
        match bytes.get(before)? {
            b',' => {}
            b'}' => return Some(before + 1),
            _ => return None,
        }
    }
}

/// The offset after a string that starts at `opener` and has no escape.
#[inline]
fn plain_string_end(bytes: &[u8], opener: usize) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // Tests eight bytes at once. In the result, the lowest byte whose high bit is set is the first
    // byte of `word` that is below `bound`.
    let below =
        |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound)) & !word & (ONES << 7);
    let equal = |word: u64, byte: u8| below(word ^ (ONES * u64::from(byte)), 1);

    bytes.get(opener).filter(|&&quote| quote == b'"')?;
    let mut at = opener + 1;
    while let Some(&eight) = bytes[at..].first_chunk() {
        let word = u64::from_le_bytes(eight);
        let special = below(word, b' ') | equal(word, b'"') | equal(word, b'\\');
        if special != 0 {
            at += special.trailing_zeros() as usize / 8;
            return (bytes[at] == b'"').then_some(at + 1);
        }
        at += 8;
    }
    at += bytes[at..]
        .iter()
        .position(|&byte| matches!(byte, b'"' | b'\\' | ..b' '))?;
    (bytes[at] == b'"').then_some(at + 1)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use crate::records::json_members::split_any;

    fn record() -> impl Strategy<Value = String> {
        let strings = &[
            "\"\"",
            "\"é\"",
            "\"longer than eight bytes\"",
            "\"seven b\\\"\"",
            "\"a tab\tis bad\"",
            "\"\\x\"",
            "\"open",
        ][..];
        let values = prop_oneof![
            prop::sample::select(strings),
            prop::sample::select(&["1", "-0.5e1", "01", "true", "nul", "[1, {}]", ""][..])
        ];
        let (key, colon) = (
            prop::sample::select(&strings[..4]),
            prop::sample::select(&[":", ":", ": ", " :", ""][..]),
        );
        let member = (
            key,
            colon,
            values,
            prop::sample::select(&[",", ", ", "}", " } x", ",}", ""][..]),
        );
        prop::collection::vec(
            member.prop_map(|parts| <[_; 4]>::from(parts).concat()),
            0..4,
        )
        .prop_map(|members| format!("{{{}", members.concat()))
    }

    proptest! {
        #![proptest_config(Config { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn what_it_accepts_is_what_serde_json_reads(text in record()) {
            let (mut short, mut long) = (Vec::new(), Vec::new());
            if let Some(length) = super::split(&text, &mut short) {
                prop_assert_eq!((split_any(&text, &mut long).ok(), long), (Some(length), short));
            }
        }
    }
}
