//! The records of an input do not depend on how its bytes arrive.

use std::io::{self, Cursor, Read};

use parsling::host::Value;
use parsling::records::{Reader, Record};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{seeded, soup};

/// Gives at most so many bytes for each read.
struct Trickle(Cursor<String>, u64);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(self.1).read(buffer)
    }
}

/// The field `a` of each record. The name, the separator and the header's line leave nothing to guess.
fn read(name: &str, text: &str, chunk: u64) -> Vec<String> {
    let input = Trickle(Cursor::new(text.to_owned()), chunk);
    let reader = Reader::new(name, input, ["a"])
        .with_separator(b',')
        .with_header_line(1);
    let shown = |record: Record| match record.values() {
        [Value::Text(text)] => text.to_string(),
        other => format!("{other:?}"),
    };
    match reader.records() {
        Ok(rows) => rows
            .map(|row| row.map_or("broken".to_owned(), shown))
            .collect(),
        Err(error) => vec![error.first().code().to_owned()],
    }
}

#[test]
fn a_short_first_read_misleads_no_reader() {
    let cases: [(&str, &str, &[&str]); 7] = [
        ("a.jsonl", "{oops\n  {\"a\": 1}\n", &["broken", "1"]),
        ("a.jsonl", "{\r  \"a\": 1\r}\r", &["1"]),
        (
            "a.json",
            "Here it is:\n```json\n[{\"a\": 1}]\n```\n",
            &["1"],
        ),
        (
            "a.csv",
            "Server started\n{\"a\": 1}\n{\"a\": 2}\n",
            &["broken", "1", "2"],
        ),
        ("a.csv", "{\"a\": 1}\noops\n", &["1", "broken"]),
        ("a.csv", "a,first name\n1,Ada\n", &["1"]),
        ("a.csv", "\"\",\" \"\na,b\n1,2\n", &["1"]),
    ];
    for (name, text, expected) in cases {
        for chunk in [1, u64::MAX] {
            assert_eq!(read(name, text, chunk), expected, "{text:?} by {chunk}");
        }
    }
}

const PIECES: &[&str] = &[
    "a",
    "a,b\n",
    "1",
    "-",
    ".",
    "e",
    "true",
    "Text",
    "é",
    ",",
    ";",
    ":",
    " ",
    "\t",
    "\n",
    "\n",
    "\r",
    "\r\n",
    "\"",
    "\"\"",
    "\\",
    "{",
    "}",
    "[",
    "]",
    "{\"a\": 1}",
    "{\"a\":",
    "sep=;",
    "\u{1A}",
    "\u{1E}",
    "\u{A0}",
    "\u{FEFF}",
];

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_text_gives_the_same_records_byte_by_byte(text in soup(PIECES, 12), chunk in 1..4u64) {
        for (name, start) in [("a.csv", ""), ("a.csv", "a,b\n"), ("a.tsv", "a,b\n"), ("a.json", ""), ("a.json", "["), ("a.jsonl", "")] {
            let text = format!("{start}{text}");
            prop_assert_eq!(read(name, &text, chunk), read(name, &text, u64::MAX), "{}: {:?}", name, text);
        }
    }
}
