//! What the manual does not show of the commands.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::SETTINGS;
use crate::common::Folder;

fn folder() -> Folder {
    Folder::new()
        .with("settings.ebnf", SETTINGS)
        .with("good", "a=1;")
        .with("bad", "a=;")
}

#[test]
fn every_input_is_parsed_and_the_worst_status_wins() {
    let run = folder().run(&[
        "grammar",
        "parse",
        "settings.ebnf",
        "bad",
        "good",
        "--format",
        "json",
        "--token",
        "Key,Value",
    ]);
    let leaf = |rule, start, text| json!({"rule": rule, "start": start, "end": start + 1, "text": text, "children": []});
    let setting = json!({"rule": "Setting", "start": 0, "end": 4, "children": [leaf("Key", 0, "a"), leaf("Value", 2, "1")]});
    let file = json!({"file": "good", "rule": "File", "start": 0, "end": 4, "children": [setting]});
    assert_eq!(
        (run.status, serde_json::from_str::<Value>(&run.out).unwrap()),
        (1, file)
    );
    assert_eq!(
        serde_json::from_str::<Value>(&run.err).unwrap()["labels"][2]["file"],
        "settings.ebnf"
    );
    assert_eq!(
        folder()
            .run(&["grammar", "parse", "settings.ebnf", "missing", "bad", "-q"])
            .status,
        2
    );
}

#[test]
fn a_grammar_is_read_however_it_was_saved() {
    let utf16: Vec<u8> = format!("\u{FEFF}{}", SETTINGS.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let folder = folder().with("SAVED.TXT", utf16);
    assert_eq!(
        folder.run(&["grammar", "parse", "SAVED.TXT", "good"]),
        folder.run(&["grammar", "parse", "settings.ebnf", "good"])
    );
}

#[test]
fn a_trace_ends_where_the_input_stops_fitting() {
    let run = folder().run(&[
        "grammar",
        "parse",
        "settings.ebnf",
        "bad",
        "--trace",
        "--format",
        "short",
    ]);
    let lines: Vec<_> = run
        .err
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        lines[..2],
        [
            "0..1 \"a\" Key < Setting < File",
            "1..2 \"=\" Setting < File"
        ]
    );
    assert_eq!(lines[2], "route: search: no match, repair: no match");
    assert!(
        lines[3].starts_with("bad:1:3: error: expected a value"),
        "{lines:?}"
    );
}

#[test]
fn test_reports_each_failure_at_its_line() {
    let cases = "{\"id\": 1, \"input\": \"a=1;\", \"accept\": false}\n\n{\"input\": \"a=1\", \"accept\": true}\r\n[]\n{\"input\": \"\", \"accept\": true}";
    let run = folder().pipe(
        &["grammar", "test", "settings.ebnf", "-", "--format", "short"],
        cases,
    );
    let expected = [
        "<stdin>:1:1: error: the case `1` should be rejected, but it matches",
        "<stdin>:3:1: error: this case should match: missing `;`",
        "<stdin>:4:2: error: this is not a case: invalid length 0, expected an object",
    ];
    assert_eq!(
        (run.status, run.err.lines().collect::<Vec<_>>()),
        (1, expected.to_vec())
    );
    assert!(
        run.out
            .ends_with("1 case passed, 3 failed\nreached 1 of 9 rules and 0 of 7 alternatives\n"),
        "{}",
        run.out
    );
}

#[test]
fn parse_shows_the_warnings_that_change_what_matches() {
    let folder = Folder::new().with("n.ebnf", "n ::= [sign] [0-9]  sign ::= '+'");
    let run = folder.run(&[
        "grammar", "parse", "n.ebnf", "-q", "--text", "g5", "--format", "short",
    ]);
    let warning =
        "n.ebnf:1:7: warning: square brackets make a class of characters, not an option\n";
    assert_eq!((run.status, &*run.err), (0, warning));
}
