//! Renames that could miss a place, or change one too many.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::client::{Client, at};
use crate::common::Folder;

/// Renames in the first file. Gives each edit as `file:line:column`, or else the refusal.
fn renamed(files: &[(&str, &str)], line: u32, column: u32, name: &str) -> String {
    let add = |folder: Folder, (name, text): &(&str, &str)| folder.with(name, text);
    let mut client = Client::new(files.iter().fold(Folder::new().with(".git/HEAD", ""), add));
    let (file, text) = files[0];
    client.open(file, "", text);
    let answer = client.ask(
        "rename",
        file,
        json!({"position": at(line, column), "newName": name}),
    );
    let Some(changes) = answer["changes"].as_object() else {
        return answer["message"].as_str().unwrap_or("moved").to_owned();
    };
    let mut places = Vec::new();
    for (uri, edits) in changes {
        let file = uri.rsplit('/').next().unwrap();
        for edit in edits.as_array().unwrap() {
            let start = &edit["range"]["start"];
            places.push(format!("{file}:{}:{}", start["line"], start["character"]));
        }
    }
    places.sort();
    places.join(" ")
}

#[test]
fn a_token_of_antlr_is_renamed_in_both_grammars_and_in_commands() {
    let parser = (
        "P.g4",
        "parser grammar P;\noptions { tokenVocab = L; }\ns: NUM TAG EOF;",
    );
    let lexer = (
        "L.g4",
        "lexer grammar L;\ntokens { TAG }\nNUM: [0-9]+;\nHEX: '#' -> type(NUM);\nAT: '@' -> type(TAG);",
    );
    let everywhere = "L.g4:2:0 L.g4:3:17 P.g4:2:3";
    assert_eq!(renamed(&[parser, lexer], 2, 4, "INT"), everywhere);
    assert_eq!(renamed(&[lexer, parser], 3, 17, "INT"), everywhere);
    assert_eq!(
        renamed(&[parser, lexer], 2, 8, "MARK"),
        "L.g4:1:9 L.g4:4:16 P.g4:2:7"
    );
    assert!(renamed(&[parser, lexer], 2, 4, "HEX").contains("taken"));
    assert!(renamed(&[parser, lexer], 2, 4, "num").contains("capital"));
}

#[test]
fn a_template_is_not_moved_onto_a_file_that_differs_only_in_letter_case() {
    let files = [
        ("main.lust", "@row"),
        ("row.lust", ""),
        ("head.lust", ""),
        ("parts/a.lust", ""),
    ];
    for name in ["Head", "PARTS", "Main"] {
        assert_eq!(
            renamed(&files, 0, 2, name),
            format!("the name `{name}` is taken")
        );
    }
    assert_eq!(renamed(&files, 0, 2, "Row"), "moved");
}

#[test]
fn of_two_definitions_of_one_name_only_one_is_renamed() {
    let grammar =
        "File ::= (Key | Use)*\nKey ::= NAME ';'\nUse ::= NAME '!'\nNAME ::= [a-z]+\n@pass ' '";
    let configuration = "[[language]]\nfiles = ['*.m']\ngrammar = 'g.ebnf'\n\
        [[language.names]]\nkind = 'key'\ndefines = ['Key.NAME']\nuses = ['Use.NAME']\nshared = true";
    let project = [("g.ebnf", grammar), ("parsling.toml", configuration)];
    let renamed = |files: &[_], column, name| renamed(&[files, &project].concat(), 0, column, name);

    let [first, second, user] = [("a.m", "x; x!"), ("b.m", "x; x!"), ("c.m", "x!")];
    assert_eq!(renamed(&[second, first, user], 0, "y"), "b.m:0:0 b.m:0:3");
    assert_eq!(
        renamed(&[user, first, second], 0, "y"),
        "a.m:0:0 a.m:0:3 c.m:0:0"
    );

    let twice = [("a.m", "x; x; x! z;")];
    assert_eq!(renamed(&twice, 0, "y"), "a.m:0:0 a.m:0:6");
    assert_eq!(renamed(&twice, 3, "y"), "a.m:0:3");
    assert_eq!(renamed(&twice, 3, "z"), "the name `z` is taken");
}

#[test]
fn a_rule_is_renamed_in_all_importers_of_the_repository() {
    let files = [
        ("a/b/c/base.ebnf", "Word ::= 'w'"),
        ("middle.ebnf", "Line ::= Word\n@extend 'a/b/c/base.ebnf'"),
        ("d/far.ebnf", "Page ::= Line Word\n@extend '../middle.ebnf'"),
        ("stranger.ebnf", "Word ::= 'x'"),
    ];
    assert_eq!(
        renamed(&files, 0, 0, "Term"),
        "base.ebnf:0:0 far.ebnf:0:14 middle.ebnf:0:9"
    );
}

#[test]
fn a_rule_with_parameters_is_renamed_in_its_importers() {
    let files = [
        ("lists.ebnf", "List<X> ::= X+\nWords ::= List<'w'>"),
        ("user.ebnf", "Page ::= List<'p'>\n@import 'lists.ebnf'"),
    ];
    assert_eq!(
        renamed(&files, 0, 0, "Many"),
        "lists.ebnf:0:0 lists.ebnf:1:10 user.ebnf:0:9"
    );
}
