//! An imported grammar stays a file of its own: for errors, for fixes and for outputs.

use parsling::ide::{Document, Files, Language};
use parsling::{Source, apply_fixes, grammar};
use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::common::Folder;

const MAIN: &str = "Top ::= bee 'keep this text' bee\n@import 'lib.abnf'\n";
const LIBRARY: &str = "bee = \"b\" | \"c\"\n";

fn folder(library: &str) -> Folder {
    Folder::new().with("g.ebnf", MAIN).with("lib.abnf", library)
}

#[test]
fn an_error_is_shown_once_and_in_its_own_file() {
    let folder = folder(LIBRARY);
    for path in ["g.ebnf", "."] {
        let run = folder.run(&["check", path, "--format", "short"]);
        let places: Vec<_> = run.out.lines().map(|line| line.split(' ').next()).collect();
        assert_eq!(places, [Some("lib.abnf:1:11:")]);
    }
    let run = folder.run(&["check", "g.ebnf", "--format", "json"]);
    let found: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(found["file"], "lib.abnf");
    assert_eq!(found["fixes"][0]["start"], 10);
    let run = folder.run(&["ast", "g.ebnf", "--format", "short"]);
    assert!(run.err.starts_with("lib.abnf:1:11:"), "{}", run.err);
}

#[test]
fn a_fix_changes_only_its_own_file_and_only_if_that_was_named() {
    let folder = folder(LIBRARY);
    assert_eq!(folder.run(&["check", "--fix", "g.ebnf"]).status, 1);
    assert_eq!(folder.read("lib.abnf"), LIBRARY.as_bytes());
    assert_eq!(folder.run(&["check", "--fix", "."]).status, 0);
    assert_eq!(folder.read("lib.abnf"), b"bee = \"b\" / \"c\"\n");
    assert_eq!(folder.read("g.ebnf"), MAIN.as_bytes());
}

#[test]
fn the_library_applies_no_fix_to_another_text() {
    let files = Files::new().with_text("/nowhere/lib.abnf", LIBRARY);
    let document = Document::new(MAIN)
        .with_path("/nowhere/g.ebnf")
        .with_files(files);
    let ide = grammar::Ide::for_extension("ebnf");
    let found = ide.analyse(&document).diagnostics().remove(0);
    let found = [found.in_source(&Source::new("g.ebnf", MAIN))];
    assert_eq!(apply_fixes(MAIN, &found), (MAIN.to_owned(), 0));
    assert_eq!(apply_fixes(LIBRARY, &found).1, 1);
}

#[test]
fn no_output_replaces_an_imported_file() {
    let library = "bee = \"b\"\n";
    let folder = folder(library).with("input", "bkeep this textb");
    let into_library = "@<{{x}} into {{lib.abnf}}>";
    for arguments in [
        &["grammar", "codegen", "g.ebnf", "-o", "lib.abnf"][..],
        &["grammar", "diagram", "g.ebnf", "-o", "./lib.abnf"],
        &[
            "lust",
            "x",
            "input",
            "--grammar",
            "g.ebnf",
            "-o",
            "lib.abnf",
        ],
        &[
            "lust",
            into_library,
            "input",
            "--grammar",
            "g.ebnf",
            "--out-dir",
            ".",
        ],
    ] {
        let run = folder.run(arguments);
        assert!(
            run.status == 2 && run.err.contains("would be lost"),
            "{run:?}"
        );
    }
    let file = std::fs::File::options()
        .append(true)
        .open(folder.path().join("lib.abnf"));
    let mut appending = folder.command(&["grammar", "codegen", "g.ebnf"]);
    assert!(!appending.stdout(file.unwrap()).status().unwrap().success());
    assert_eq!(folder.read("lib.abnf"), library.as_bytes());
}
