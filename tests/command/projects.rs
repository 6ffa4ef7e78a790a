//! Which files belong to a project, and that a cloned one reaches no others.
#![cfg(unix)]

use std::os::unix::fs::symlink;
use std::process::Command;

use pretty_assertions::assert_eq;

use crate::common::{Folder, Run};

const SECRET: &str = "TOKEN=hidden-word,a = b ? c\n";
const KEYS: &str = "File ::= Key*\nKey ::= NAME ';'\nNAME ::= [a-z]+\n@pass [#x20#xA]";

fn check(folder: &Folder, path: &str) -> Run {
    folder.run(&["check", path, "--format", "short"])
}

fn link(folder: &Folder, name: &str, target: &str) {
    symlink(target, folder.path().join(name)).unwrap();
}

fn assert_refused(run: &Run) {
    let said = format!("{}{}", run.out, run.err);
    assert!(
        said.contains("the project") && !said.contains("hidden"),
        "{run:?}"
    );
    assert_ne!(run.status, 0);
}

fn with_shared_names(files: &str) -> Folder {
    let names = "[[language.names]]\nkind = 'key'\ndefines = ['Key.NAME']\nshared = true";
    let configuration = format!("[[language]]\nfiles = {files}\ngrammar = 'g.ebnf'\n{names}");
    Folder::new()
        .with("g.ebnf", KEYS)
        .with("parsling.toml", configuration)
        .with("a.m", "port;")
}

#[test]
fn no_outside_file_is_read_through_the_configuration() {
    for path in ["../private.env", "link.ebnf", ".git/config"] {
        for configuration in [
            format!("[[language]]\nfiles = ['*.x']\ngrammar = '{path}'"),
            format!("[[language]]\nfiles = ['*.x']\ngrammar = 'g.ebnf'\nimports = ['{path}']"),
            format!("[host]\nsample = '{path}'"),
            format!("[host.grammar]\nfile = '{path}'"),
        ] {
            let folder = Folder::new()
                .with("private.env", SECRET)
                .with("clone/.git/config", SECRET)
                .with("clone/g.ebnf", "A ::= 'a'")
                .with("clone/parsling.toml", configuration);
            link(&folder, "clone/link.ebnf", "../private.env");
            assert_refused(&check(&folder, "clone"));
        }
    }
    let folder = Folder::new()
        .with("private.env", SECRET)
        .with("clone/a.lttl", "a");
    link(&folder, "clone/parsling.toml", "../private.env");
    assert_refused(&folder.run(&["check", "clone"]));
}

#[test]
fn an_outside_file_is_imported_only_if_it_is_named_like_a_grammar() {
    let folder = Folder::new()
        .with("private.env", SECRET)
        .with("clone/g.ebnf", "A ::= 'a'\n@extend '../private.env'");
    assert_refused(&folder.run(&["check", "clone"]));
    assert_refused(&folder.run(&["grammar", "check", "clone/g.ebnf"]));

    let folder = folder
        .with("b.ebnf", "B ::= 'b'")
        .with("b.txt", "B ::= 'b'")
        .with("clone/g.ebnf", "A ::= B\n@import '../b.ebnf'")
        .with("other/g.ebnf", "A ::= B");
    assert_eq!(check(&folder, "clone").status, 0);
    assert_eq!(
        folder
            .run(&["grammar", "check", "other/g.ebnf", "--import", "b.txt"])
            .status,
        0
    );
}

#[test]
fn everything_in_the_repository_can_be_named() {
    let folder = Folder::new()
        .with(".git/HEAD", "")
        .with("data.csv", "name\nAda\n")
        .with("shared.lust", "shared")
        .with("sub/parsling.toml", "[host]\nsample = '../data.csv'")
        .with("sub/a.lttl", "name")
        .with("sub/main.lust", "@part");
    link(&folder, "sub/part.lust", "../shared.lust");
    assert_eq!(check(&folder, "sub").status, 0);
    assert_eq!(folder.run(&["lust", "-f", "sub"]).out, "shared");
}

#[test]
fn a_search_follows_no_link_out_of_the_project() {
    let folder = Folder::new()
        .with("out/other.lttl", "a = b ? c")
        .with("out/private.lust", SECRET)
        .with("clone/main.lust", "@deep.private");
    link(&folder, "clone/l.lttl", "../out/other.lttl");
    link(&folder, "clone/deep", "../out");
    let run = folder.run(&["check", "--fix", "clone"]);
    assert!(
        run.err.contains("`clone/l.lttl` is left out") && run.out.contains("unknown template"),
        "{run:?}"
    );
    assert_eq!(folder.read("out/other.lttl"), b"a = b ? c");
    assert!(
        folder
            .run(&["lust", "-f", "clone"])
            .err
            .contains("unknown template")
    );

    link(&folder, "clone/part.lust", "../out/private.lust");
    assert_refused(&folder.run(&["lust", "-f", "clone"]));
}

#[test]
fn nothing_waits_on_a_pipe() {
    let configuration = "[host]\nsample = 'pipe'\n[[language]]\nfiles = ['*.x']\ngrammar = 'pipe'";
    let folder = Folder::new()
        .with(".git/HEAD", "")
        .with("parsling.toml", configuration)
        .with("g.ebnf", "A ::= 'a'\n@import 'pipe'")
        .with("main.lust", "x");
    let mut mkfifo = Command::new("mkfifo");
    mkfifo
        .args(["pipe", "p.lust", ".gitignore"])
        .current_dir(folder.path());
    assert!(mkfifo.status().unwrap().success());
    link(&folder, "q.lust", "pipe");
    assert_eq!(
        check(&folder, ".")
            .out
            .matches("it is not a regular file")
            .count(),
        3
    );
    assert_eq!(folder.run(&["lust", "-f", "."]).out, "x");
}

#[test]
fn copies_that_git_ignores_and_second_names_define_no_shared_names() {
    let folder = with_shared_names("['*.m']")
        .with(".git/info/exclude", "mine.m")
        .with(
            ".gitignore",
            b"\xEF\xBB\xBFbuild/\r\n# caf\xE9\r\nold{\r\n[z-a]\r\n*.gen.m\r\n",
        )
        .with("build/a.m", "port;")
        .with("old{/a.m", "port;")
        .with("mine.m", "port;")
        .with("sub/b.gen.m", "port;");
    link(&folder, "alias.m", "a.m");
    for path in [".", "sub"] {
        assert_eq!(check(&folder, path).status, 0);
    }
    folder.write("sub/.gitignore", "!b.gen.m");
    assert_eq!(check(&folder, ".").out.matches("defined twice").count(), 2);
}

#[test]
fn a_pattern_with_an_exclamation_mark_excludes() {
    for files in [
        "['*.m', '!vendor/**']",
        "['!vendor', '*.m']",
        "['*.m', '!vendor/']",
        "['*.m', '!x.m']",
    ] {
        let folder = with_shared_names(files).with("vendor/deep/x.m", "port; ?");
        assert_eq!(check(&folder, ".").out, "", "{files}");
        folder.write("b.m", "?");
        assert_eq!(check(&folder, ".").status, 1, "{files}");
    }
}
