//! Grammars of several files.

use std::io;
use std::path::Path;

use parsling::grammar::{self, Grammar, Options};
use parsling::ide::{Document, Language as _, Location};
use parsling::{Error, Source};
use pretty_assertions::assert_eq;

use crate::common::Folder;

/// The first file is the main one.
fn load_with(files: &[(&str, &str)], options: &Options) -> Result<Grammar, Error> {
    let read = |path: &Path| {
        let (name, text) = files
            .iter()
            .find(|(name, _)| Path::new(name) == path)
            .ok_or(io::ErrorKind::NotFound)?;
        Ok(Source::new(*name, *text))
    };
    grammar::compile_with(Source::new(files[0].0, files[0].1), options, read)
}

fn load(files: &[(&str, &str)]) -> Grammar {
    load_with(files, &Options::default()).unwrap()
}

fn error(files: &[(&str, &str)]) -> String {
    load_with(files, &Options::default())
        .unwrap_err()
        .first()
        .to_string()
}

#[test]
fn each_file_sees_its_own_names_first_and_imports_may_go_round() {
    let grammar = load(&[
        (
            "a/main.ebnf",
            "List ::= '[' Items ']'  Digit ::= '1'  Own ::= Digit\n@import '../lib/items.txt' ebnf",
        ),
        (
            "lib/items.txt",
            "Items ::= (Digit | Own | List)*  Digit ::= '2'  Unused ::= Missing\n@import './../a/main.ebnf'",
        ),
    ]);
    assert_eq!(
        grammar
            .parse_full("[2[1]]")
            .unwrap()
            .root()
            .find_all("Digit")
            .count(),
        2
    );
    assert_eq!(
        grammar.imported_files().collect::<Vec<_>>(),
        [Path::new("lib/items.txt")]
    );
    assert_eq!(grammar.warnings(), []);
}

#[test]
fn prose_is_sought_in_the_standard_that_it_cites() {
    let files = [
        (
            "rfc1.abnf",
            "Host = uri-host \":\" port\nuri-host = <host, see [RFC2], Section 3>\nport = <port, see [RFC2]>",
        ),
        ("rfc2.abnf", "host = 1*ALPHA\nport = <port, see [RFC3]>"),
        ("rfc3.abnf", "port = 1*DIGIT"),
    ];
    let grammar = load_with(
        &files,
        &Options::default()
            .with_import("rfc2.abnf")
            .with_import("rfc3.abnf"),
    )
    .unwrap();
    assert_eq!(
        grammar.parse("a:1").unwrap().to_string(),
        "Host 0..3\n  uri-host 0..1\n    host 0..1 \"a\"\n  port 2..3 \"1\"\n"
    );
    let partial = load_with(&files, &Options::default().with_import("rfc2.abnf")).unwrap();
    assert_eq!(
        partial.warnings()[0].help(),
        Some("it is in RFC 3: download that, and pass `--import rfc3.txt`")
    );
}

#[test]
fn a_rule_from_abnf_is_one_token() {
    let grammar = load(&[
        (
            "g.ebnf",
            "Pair ::= number ',' number  @pass ' '\n@import 'n.abnf'",
        ),
        ("n.abnf", "number = 1*DIGIT"),
    ]);
    assert_eq!(
        ["12 , 3", "1 2,3"].map(|text| grammar.recognize(text).is_ok()),
        [true, false]
    );
}

#[test]
fn extensions_stack_and_keep_the_first_rule_as_the_start() {
    let grammar = load(&[
        ("top.ebnf", "Atom ::= 'c'\n@extend 'middle.ebnf'"),
        (
            "middle.ebnf",
            "Atom ::= 'b'  @pass ' '\n@extend 'base.ebnf'\n@right '-'",
        ),
        ("base.ebnf", "Expr ::= Expr '-' Expr | Atom  Atom ::= 'a'"),
    ]);
    let tree = grammar.parse("c - c - c").unwrap();
    assert_eq!(
        tree.root()
            .children()
            .map(|node| node.text())
            .collect::<Vec<_>>(),
        ["c", "c - c"]
    );
}

#[test]
fn errors_name_the_file_that_they_are_in() {
    assert_eq!(
        error(&[("g.ebnf", "A ::= B\n@import 'b.ebnf'")]),
        "g.ebnf:2:9: error: cannot read `b.ebnf`: there is no such file"
    );
    assert_eq!(
        error(&[
            ("g.ebnf", "A ::= B\n@import 'b.ebnf'"),
            ("b.ebnf", "\nB ::= ('b'")
        ]),
        "b.ebnf:2:7: error: this `(` is never closed"
    );
    assert_eq!(
        error(&[
            ("g.ebnf", "@extend 'b.ebnf'"),
            ("b.ebnf", "@extend 'g.ebnf'")
        ]),
        "b.ebnf:1:1: error: this file would extend itself"
    );
    assert_eq!(
        error(&[("g.ebnf", "A ::= B\n@import 'b' abfn")]),
        "g.ebnf:2:13: error: there is no notation `abfn`"
    );

    let mismatch = load(&[
        ("g.ebnf", "A ::= B\n@import 'b.ebnf'"),
        ("b.ebnf", "B ::= '(' C ')'  C ::= 'c'+ B?"),
    ])
    .recognize("(")
    .unwrap_err();
    let rule = mismatch.first().labels().last().unwrap();
    assert_eq!(
        (rule.source.as_ref().unwrap().name(), rule.span.range()),
        ("b.ebnf", 0..1)
    );
}

#[test]
fn the_library_opens_no_file_unasked() {
    let error = grammar::compile("A ::= B\n@import 'Cargo.toml'", &Options::default()).unwrap_err();
    assert_eq!(
        error.first().help(),
        Some("in Rust, load it with `grammar::compile_with`")
    );
}

#[test]
fn the_command_reads_only_regular_files() {
    let folder = Folder::new()
        .with("g.ebnf", "A ::= B\n@import 'lib'")
        .with("lib/b.ebnf", "B ::= 'b'");
    let run = folder.run(&["grammar", "check", "g.ebnf", "--format", "short"]);
    assert_eq!(
        (
            run.status,
            (run.out + &run.err).contains("it is not a regular file")
        ),
        (1, true)
    );
}

#[test]
fn an_editor_follows_a_name_through_the_files() {
    let (main, library) = (
        "List ::= Item+  Own ::= 'o'\n@import 'lib/items.ebnf'\n@describe Item 'an item'",
        "/* One thing. */\nItem ::= 'x'  Pair ::= Item Item",
    );
    let folder = Folder::new()
        .with("g/main.ebnf", main)
        .with("g/lib/items.ebnf", library)
        .with("g/other.ebnf", "Item ::= 'items'");
    let ide = grammar::Ide::new(grammar::Notation::Ebnf);
    let open = |name: &str, text: &str| Document::new(text).with_path(folder.path().join(name));
    let places = |found: Vec<Location>| {
        let name = |place: &Location| {
            place.path.as_ref().map_or(String::new(), |path| {
                path.file_name().unwrap().to_string_lossy().into_owned()
            })
        };
        found
            .iter()
            .map(|place| format!("{}:{}", name(place), place.span.start))
            .collect::<Vec<_>>()
            .join(" ")
    };

    let document = open("g/main.ebnf", main);
    let analysis = ide.analyse(&document);
    assert_eq!(places(analysis.definitions(10)), "items.ebnf:17");
    assert_eq!(analysis.hover(10).unwrap().text, "One thing.");
    assert!(
        analysis
            .completions(9)
            .iter()
            .any(|offer| offer.text == "Pair")
    );
    assert_eq!(analysis.rename(10, "Thing").unwrap().edits.len(), 5);
    assert!(analysis.rename(10, "Pair").is_err());

    let document = open("g/lib/items.ebnf", library);
    assert_eq!(
        places(ide.analyse(&document).references(17, false)),
        ":40 :45 main.ebnf:9 main.ebnf:63"
    );
    assert!(ide.analyse(&document).rename(17, "Own").is_err());
}
