//! Holds the tutorial to this package.
//!
//! After a code block's language comes `part=PATH` for the next part of one of our files,
//! `from=PATH` for an excerpt of one that the reader copies, `file=NAME` for a file that the
//! reader saves, or `tally` for commands with what they print.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use pretty_assertions::assert_eq;

/// Each code block's first line, and its text.
fn blocks() -> Vec<(String, String)> {
    let page = fs::read_to_string("../../docs/tutorial.md").unwrap();
    let blocks = page.split("```").skip(1).step_by(2);
    let blocks = blocks.map(|block| block.split_once('\n').unwrap());
    blocks
        .map(|(head, text)| (head.into(), text.into()))
        .collect()
}

fn filled_lines(text: &str) -> Vec<&str> {
    let lines = text.lines().map(str::trim_end);
    lines.filter(|line| !line.is_empty()).collect()
}

#[test]
fn each_source_file_is_shown_whole_or_quoted_exactly() {
    let mut shown = BTreeMap::<_, String>::new();
    for file in fs::read_dir("src").unwrap() {
        shown.insert(file.unwrap().path(), String::new());
    }
    for (head, text) in blocks().iter().filter(|(head, _)| head.starts_with("rust")) {
        if let Some((_, path)) = head.split_once("from=") {
            let source = fs::read_to_string(path).unwrap();
            assert!(source.contains(text.as_str()), "not in {path}:\n{text}");
            shown.remove(Path::new(path));
            continue;
        }
        let (_, path) = head.split_once("part=").expect("Rust code names its file");
        shown.entry(path.into()).or_default().push_str(text);
    }
    for (path, text) in shown {
        let source = fs::read_to_string(&path).unwrap();
        assert_eq!(filled_lines(&text), filled_lines(&source), "{path:?}");
    }
}

#[test]
fn commands_print_what_is_shown() {
    let folder = tempfile::tempdir().unwrap();
    let mut commands = 0;
    for (head, text) in blocks() {
        if let Some((_, name)) = head.split_once("file=") {
            fs::write(folder.path().join(name), text).unwrap();
        } else if head == "console tally" {
            let (command, shown) = text.split_once('\n').unwrap();
            let output = Command::new(env!("CARGO_BIN_EXE_tally"))
                .args(command.strip_prefix("$ tally ").unwrap().split(' '))
                .current_dir(&folder)
                .env_clear()
                .output()
                .unwrap();
            let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            assert_eq!(filled_lines(shown), filled_lines(&printed), "{command}");
            assert_eq!(output.status.success(), !shown.contains("Error:"));
            commands += 1;
        }
    }
    assert!(commands > 0);
}
