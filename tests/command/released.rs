//! Files and programs that were written for a release keep working.
//!
//! `results.txt` is what 0.1.0 itself printed in `released`, and 0.2.0 in `released-0.2.0`. No file there may change.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use parsling::ide::Language as _;
use pretty_assertions::assert_eq;
use serde_json::Value;

/// The wording of a diagnostic may change, so of `check` only the codes and places count.
fn code_and_place(line: &str) -> String {
    let found: Value = serde_json::from_str(line).unwrap();
    format!(
        "{} {} {}\n",
        found["file"], found["code"], found["labels"][0]["start"]
    )
}

#[test]
fn stored_files_give_the_results_that_they_gave() {
    assert_same_results("tests/command/released");
    assert_same_results("tests/command/released-0.2.0");
}

fn assert_same_results(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let expected = std::fs::read_to_string(folder.join("results.txt")).unwrap();
    let mut actual = String::new();
    for arguments in expected
        .lines()
        .filter_map(|line| line.strip_prefix("$ parsling "))
    {
        let mut command = Command::new(env!("CARGO_BIN_EXE_parsling"));
        let run = command
            .args(arguments.split(' '))
            .current_dir(&folder)
            .output()
            .unwrap();
        let mut out = String::from_utf8(run.stdout).unwrap();
        if arguments.starts_with("check") {
            out = out.lines().map(code_and_place).collect();
        }
        writeln!(
            actual,
            "$ parsling {arguments}\n{out}[{}]",
            run.status.code().unwrap()
        )
        .unwrap();
    }
    assert_eq!(actual, expected);
}

#[test]
fn editor_support_can_still_be_used_within_catch_unwind() {
    let grammar = parsling::grammar::compile("S ::= 'a'", &Default::default()).unwrap();
    let (language, lust) = (
        parsling::grammar::Language::new(grammar),
        parsling::lust::Ide::new("", [("t", "")]),
    );
    let found =
        std::panic::catch_unwind(|| language.diagnostics("b").len() + lust.diagnostics("@t").len());
    assert_eq!(found.ok(), Some(1));
}
