//! `grammar test` on folders of inputs.

use pretty_assertions::assert_eq;

use crate::common::{Folder, Run};

const SUMS: &str = "Expr ::= left:Expr '+' Expr -> Sum | Expr '*' Expr | '(' Expr ')' | N | NOTE '(' Expr ')'\nN ::= [0-9]+\nNOTE ::= '#' [^#xA]*
@pass [#x20#xA#xD]\n@left '+'\n@left '*'\n";

fn sums() -> Folder {
    Folder::new()
        .with("g.ebnf", SUMS)
        .with("tests/sum.txt", "(1+2)\n")
}

fn test(folder: &Folder, flags: &[&str]) -> Run {
    folder.run(
        &[
            &["grammar", "test", "g.ebnf", "tests", "--format", "short"],
            flags,
        ]
        .concat(),
    )
}

fn text(folder: &Folder, name: &str) -> String {
    String::from_utf8(folder.read(name)).unwrap()
}

#[test]
fn an_update_pins_trees_and_errors_at_any_depth() {
    let folder = sums()
        .with("tests/bad/open", "\n(1")
        .with("tests/.hidden", "?")
        .with("tests/.git/x", "?");
    let run = test(&folder, &["--update"]);
    let written: Vec<_> = run
        .out
        .lines()
        .filter(|line| line.starts_with("wrote"))
        .collect();
    assert_eq!(
        written,
        [
            "wrote tests/bad/open.parse-tree, which expects errors",
            "wrote tests/sum.txt.parse-tree"
        ]
    );
    assert_eq!(
        text(&folder, "tests/sum.txt.parse-tree"),
        "Expr\n  \"(\"\n  Expr -> Sum\n    left: Expr\n      N \"1\"\n    \"+\"\n    Expr\n      N \"2\"\n  \")\"\n"
    );
    let broken = text(&folder, "tests/bad/open.parse-tree");
    assert!(
        broken.starts_with("2:1: error: this `(` is never closed"),
        "{broken}"
    );
    for flags in [&[][..], &["--update"]] {
        let run = test(&folder, flags);
        assert_eq!((run.status, &*run.err), (0, ""));
        assert!(
            run.out.contains("2 cases passed") && !run.out.contains("wrote"),
            "{}",
            run.out
        );
    }
}

#[test]
fn a_difference_is_a_diff_with_the_name_of_the_input() {
    let folder = sums();
    test(&folder, &["--update"]);
    folder.write("g.ebnf", SUMS.replace("Sum", "Add"));
    let run = test(&folder, &[]);
    assert_eq!(
        (run.status, &*run.err),
        (
            1,
            "tests/sum.txt:1:1: error: this input does not parse as expected\n"
        )
    );
    assert!(
        run.out
            .starts_with("--- tests/sum.txt.parse-tree\n+++ tests/sum.txt\n")
    );
    assert!(
        run.out.contains("\n-  Expr -> Sum\n+  Expr -> Add\n"),
        "{}",
        run.out
    );
    let json = folder.run(&["grammar", "test", "g.ebnf", "tests", "--format", "json"]);
    let summary: serde_json::Value = serde_json::from_str(&json.out).unwrap();
    assert_eq!(summary["differences"][0]["file"], "tests/sum.txt");
}

#[test]
fn a_checkout_with_crlf_passes() {
    let folder = sums().with("tests/sum.txt", "# note\n(1+\n2\n");
    test(&folder, &["--update"]);
    for name in ["tests/sum.txt", "tests/sum.txt.parse-tree"] {
        folder.write(name, text(&folder, name).replace('\n', "\r\n"));
    }
    let run = test(&folder, &[]);
    assert_eq!((run.status, &*run.err), (0, ""), "{}", run.out);
}

#[test]
fn what_is_missing_is_reported() {
    let run = test(&sums(), &[]);
    assert_eq!(
        (run.status, &*run.err),
        (
            1,
            "tests/sum.txt:1:1: error: nothing says what is expected of this input\n"
        )
    );
    let folder = Folder::new()
        .with("g.ebnf", SUMS)
        .with("tests/gone.parse-tree", "kept");
    let run = test(&folder, &["--update"]);
    assert_eq!(
        (run.status, &*run.err),
        (
            1,
            "tests/gone.parse-tree:1:1: warning: there is no input `tests/gone`\ntests:1:1: error: the folder has no input\n"
        )
    );
    assert_eq!(text(&folder, "tests/gone.parse-tree"), "kept");
}

#[test]
fn the_grammar_is_not_an_input_and_a_limit_is_not_pinned() {
    let folder = Folder::new()
        .with("g.ebnf", SUMS)
        .with("one", "1+".repeat(500) + "1");
    let update = ["grammar", "test", "g.ebnf", ".", "--update"];
    let limited = folder.run(&[&update[..], &["--max-memory", "1"]].concat());
    assert!(
        limited.status == 1 && !limited.out.contains("wrote"),
        "{}",
        limited.out
    );
    assert!(folder.run(&update).out.contains("1 case passed, 0 failed"));
}

#[cfg(unix)]
#[test]
fn an_update_follows_no_link() {
    for (link, target) in [
        ("tests/sum.txt.parse-tree", "sum.txt"),
        ("tests/out", "../g.ebnf"),
    ] {
        let folder = sums();
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
        assert_eq!(test(&folder, &["--update"]).status, 2, "{link}");
        assert_eq!(text(&folder, "tests/sum.txt"), "(1+2)\n");
    }
}

#[test]
fn an_unread_expectation_in_a_case_gets_one_warning() {
    let case = "{\"input\": \"1\", \"accept\": true, \"tree\": \"Expr\", \"comment\": \"\"}\n";
    let run = sums().pipe(
        &["grammar", "test", "g.ebnf", "-", "--format", "short"],
        case.repeat(2),
    );
    assert_eq!(
        (run.status, &*run.err),
        (
            0,
            "<stdin>:1:1: warning: the key `tree` is not read, so it tests nothing\n"
        )
    );
}
