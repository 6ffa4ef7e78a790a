//! `find`, `fmt`, and the flags that choose a language for them and for `check`.

use pretty_assertions::assert_eq;

use crate::common::Folder;

const CALLS: &str = "File ::= (Call ';')*  Call ::= NAME '(' (Call | TEXT)? ')'  NAME ::= [a-z]+  TEXT ::= '\"' [^\"]* '\"'  @pass [#x20#xA#xD]";
const WORDS: &str = "File ::= NAME*  NAME ::= [a-z]+  @pass [#x20#xA]";
const LANGUAGE: &str = "[[language]]\nfiles = ['*.calls']\ngrammar = 'calls.ebnf'\n";

fn project(more: &str) -> Folder {
    Folder::new()
        .with("calls.ebnf", CALLS)
        .with("parsling.toml", format!("{LANGUAGE}{more}"))
}

#[test]
fn a_folder_is_searched_in_order_and_a_pattern_need_fit_only_one_language() {
    let folder = project("[[language]]\nfiles = ['*.words']\ngrammar = 'words.ebnf'\n")
        .with("words.ebnf", WORDS)
        .with("a.words", "f");
    (0..20).for_each(|number| folder.write(&format!("{number:02}.calls"), "g(); f(g());"));
    let run = folder.run(&["find", "f($X)", "--format", "short"]);
    assert_eq!(
        run.out,
        (0..20)
            .map(|number| format!("{number:02}.calls:1:6: f(g())\n"))
            .collect::<String>()
    );
    assert_eq!(
        (
            run.status,
            run.err.starts_with("left out 1 file of another language")
        ),
        (0, true),
        "{}",
        run.err
    );
    assert_eq!(folder.run(&["find", "h()", "00.calls"]).status, 1);
    assert_eq!(
        folder
            .run(&["find", "f($X)", "00.calls", "none.calls"])
            .status,
        2
    );
}

#[test]
fn holes_have_colours_and_control_characters_stay_text() {
    let run = project("")
        .with("a.calls", "f(\"\x1b[2J\");")
        .run(&["find", "f($X)", "--color", "always"]);
    assert_eq!(
        run.out,
        "\x1b[1ma.calls:1:1\x1b[0m\n    1 │ \x1b[1;31mf(\x1b[0m\x1b[1;32m\"␛[2J\"\x1b[0m\x1b[1;31m)\x1b[0m;\n"
    );
}

#[test]
fn a_configuration_elsewhere_counts_its_patterns_from_the_current_folder() {
    let folder = Folder::new()
        .with("tools/calls.ebnf", CALLS)
        .with("tools/own.toml", LANGUAGE.replace("*.calls", "src/*.calls"));
    let folder = folder.with("src/a.calls", "f( );").with("b.calls", "f( );");
    assert_eq!(folder.run(&["fmt", "--config", "tools/own.toml"]).status, 0);
    assert_eq!(
        [folder.read("src/a.calls"), folder.read("b.calls")],
        [b"f();\n", b"f( );"]
    );
    assert_eq!(
        folder
            .pipe(&["fmt", "-", "--config", "tools/own.toml"], "g( );")
            .out,
        "g();\n"
    );
}

#[test]
fn a_grammar_alone_needs_an_extension_for_a_folder() {
    let folder = Folder::new()
        .with("calls.ebnf", CALLS)
        .with("a.c", "f(;")
        .with("b.txt", "?");
    assert!(
        folder
            .run(&["check", "--grammar", "calls.ebnf"])
            .err
            .contains("`--ext`")
    );
    let run = folder.run(&[
        "check",
        "--grammar",
        "calls.ebnf",
        "--ext",
        "c",
        "--format",
        "short",
    ]);
    assert_eq!(
        (
            run.status,
            run.out.lines().count(),
            run.out.starts_with("a.c:1:")
        ),
        (1, 1, true)
    );
}

#[test]
fn files_are_written_back_in_their_named_encoding_or_not_at_all() {
    let rule = "encoding = 'windows-1252'\n[[language.rules]]\nid = 'f'\nfind = 'f($X)'\nmessage = 'no'\nfix = 'g($X)'\nsafe = true\n";
    let folder = project(rule).with("a.calls", b"f( \"\xE9\" );");
    assert_eq!(folder.run(&["fmt"]).status, 0);
    assert_eq!(folder.run(&["check", "--fix"]).status, 0);
    assert_eq!(folder.read("a.calls"), b"g(\"\xE9\");\n");
    let run = folder.run(&["find", "g($_)", "--rewrite", "g(\"ж\")", "--write"]);
    assert_eq!(
        (run.status, folder.read("a.calls")),
        (2, b"g(\"\xE9\");\n".to_vec()),
        "{}",
        run.err
    );
}

#[test]
fn mistakes_in_rules_and_styles_are_labeled_in_the_configuration_and_stop_the_tools() {
    let tables = "[[language.rules]]\nid = 'a'\nfind = 'f($X))'\nmessage = ''\n[[language.rules]]\nid = 'b'\nfind = 'f($X)'\nmessage = '$Y'\n[language.format]\ntight = ['Cal']\n";
    let folder = project(tables).with("a.calls", "f( );");
    let run = folder.run(&["check", "--format", "short"]);
    let places: Vec<_> = run
        .out
        .lines()
        .map(|line| line.split(": ").next().unwrap())
        .collect();
    assert_eq!(
        places,
        [
            "parsling.toml:6:14",
            "parsling.toml:11:12",
            "parsling.toml:13:11"
        ]
    );
    assert_eq!(
        (folder.run(&["fmt"]).status, folder.read("a.calls")),
        (2, b"f( );".to_vec())
    );
}

#[test]
fn a_fix_that_keeps_matching_its_own_result_leaves_the_file() {
    let rule = "[[language.rules]]\nid = 'a'\nfind = 'f($X)'\nmessage = ''\nfix = 'f(g($X))'\nsafe = true\n";
    let folder = project(rule).with("a.calls", "f(h());");
    assert_eq!(
        (
            folder.run(&["check", "--fix"]).status,
            folder.read("a.calls")
        ),
        (2, b"f(h());".to_vec())
    );
}

#[test]
fn new_writes_a_language_that_checks_and_overwrites_nothing() {
    let folder = Folder::new().with("kept/src/lib.rs", "mine");
    assert_eq!(folder.run(&["new", "my-lang"]).status, 0);
    assert_eq!(folder.run(&["check", "my-lang"]).out, "");
    assert_eq!(folder.run(&["fmt", "--check", "my-lang"]).status, 0);
    for refused in ["my-lang", "kept", "My Lang", "fn", "test"] {
        assert_eq!(folder.run(&["new", refused]).status, 2, "{refused}");
    }
    assert_eq!(folder.read("kept/src/lib.rs"), b"mine");
    assert!(!folder.path().join("kept/Cargo.toml").exists());
}
