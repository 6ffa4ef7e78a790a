//! Every diagnostic code has an entry in `docs/diagnostics/`: a `## code` heading, a few words,
//! and two `sh` blocks. The first, the wrong one, must report the code; the second must be clean.

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;

use crate::page::{shell, workplace};
use crate::{files_under, root};

fn entries() -> Vec<(String, String)> {
    let mut entries = Vec::new();
    for path in files_under(&root().join("docs/diagnostics"), "md") {
        for entry in std::fs::read_to_string(path)
            .unwrap()
            .split("\n## ")
            .skip(1)
        {
            let (code, text) = entry.split_once('\n').unwrap();
            entries.push((code.to_owned(), text.to_owned()));
        }
    }
    entries
}

fn codes_in_source() -> BTreeSet<String> {
    let families = [
        "syntax", "file", "records", "config", "host", "lttl", "lust", "brace", "lex", "xml_name",
        "grammar", "data", "names", "find", "format", "eval",
    ];
    let is_code = |text: &&str| {
        text.split_once("::").is_some_and(|(family, name)| {
            families.contains(&family)
                && !name.is_empty()
                && name
                    .bytes()
                    .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
        })
    };
    let sources = files_under(&root().join("src"), "rs")
        .into_iter()
        .map(|path| std::fs::read_to_string(path).unwrap());
    sources
        .flat_map(|source| {
            source
                .split('"')
                .filter(is_code)
                .map(str::to_owned)
                .collect::<Vec<_>>()
        })
        .collect()
}

#[test]
fn every_code_has_an_entry() {
    let documented: BTreeSet<_> = entries().into_iter().map(|(code, _)| code).collect();
    assert_eq!(documented, codes_in_source());
}

#[test]
fn wrong_examples_report_their_code_and_right_ones_nothing() {
    // Two `rust` blocks, for a code that only the library gives, run as doc tests.
    for (code, text) in entries()
        .into_iter()
        .filter(|(_, text)| text.matches("```rust").count() != 2)
    {
        let scripts: Vec<_> = text
            .split("```sh\n")
            .skip(1)
            .map(|block| block.split("\n```").next().unwrap())
            .collect();
        let [wrong, right] = scripts[..] else {
            panic!("{code} needs a wrong and a right example")
        };
        let (_, printed) = shell(&workplace(), wrong);
        assert!(
            printed.lines().any(|line| line == code),
            "the wrong example of {code} printed:\n{printed}"
        );
        let (succeeded, printed) = shell(&workplace(), right);
        assert!(
            succeeded && !printed.contains(['×', '⚠']),
            "the right example of {code} printed:\n{printed}"
        );
    }
}
