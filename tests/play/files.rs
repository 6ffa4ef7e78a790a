//! The files of the command line.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::common::Folder;
use crate::server::{Server, codes, work};

/// The title and the tab of each, with the verdict on it.
fn opened(folder: &Folder, arguments: &[&str]) -> Vec<String> {
    let server = Server::in_folder(folder, arguments);
    let opened: Vec<Value> = serde_json::from_str(&server.get("/opened").body).unwrap();
    let describe = |file: &Value| {
        let parts = [
            &file["title"],
            &file["work"]["language"],
            &server.run(&file["work"])["verdict"],
        ];
        parts
            .map(|part| part.as_str().unwrap_or("errors"))
            .join(" | ")
    };
    opened.iter().map(describe).collect()
}

#[test]
fn an_input_goes_with_the_source_before_it() {
    let folder = Folder::new()
        .with("n.ABNF", "n = 1*DIGIT\r\n")
        .with("good.txt", "12")
        .with("bad.txt", "x")
        .with("f.lttl", "a\n")
        .with("r.tsv", "a\tb\n1\t2\n")
        .with("p.lex", "#+");
    assert_eq!(
        opened(
            &folder,
            &["good.txt", "n.ABNF", "bad.txt", "f.lttl", "r.tsv", "p.lex"]
        ),
        [
            "n.ABNF with good.txt | grammar | matches `n`",
            "n.ABNF with bad.txt | grammar | does not match `n`",
            "f.lttl with r.tsv | lttl | 1 record",
            "p.lex | lex | no input yet",
        ]
    );
}

#[test]
fn templates_come_as_a_folder_or_as_files() {
    let folder = Folder::new()
        .with("t/main.lust", "@part\n@part\n")
        .with("t/part.lust", "$a\n")
        .with("d.yaml", "a: 1");
    assert_eq!(
        opened(&folder, &["t", "d.yaml"]),
        ["t with d.yaml | lust | 2 lines"]
    );
    assert_eq!(
        opened(&folder, &["t/part.lust", "t/main.lust", "d.yaml"]),
        ["t/part.lust and others with d.yaml | lust | 2 lines"]
    );
}

#[test]
fn an_input_alone_goes_where_its_extension_fits() {
    let folder = Folder::new()
        .with("r.csv", "a,b\n1,2\n")
        .with("d.toml", "a = 1");
    assert_eq!(
        opened(&folder, &["r.csv", "d.toml"]),
        [
            "r.csv | lttl | nothing to run yet",
            "d.toml | lust | nothing to run yet"
        ]
    );
}

#[test]
fn a_bom_and_utf16_change_nothing() {
    let wide: Vec<u8> = "\u{FEFF}S ::= 'é'\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let folder = Folder::new().with("g.ebnf", wide).with("in", "\u{FEFF}é");
    assert_eq!(
        opened(&folder, &["g.ebnf", "in"]),
        ["g.ebnf with in | grammar | matches `S`"]
    );
}

#[test]
fn a_file_that_cannot_be_opened_stops_the_command_before_it_serves() {
    let folder = Folder::new()
        .with("big.lex", "#".repeat(200))
        .with("empty/a.txt", "")
        .with("n.xml-name", "a");
    for (files, message) in [
        (
            &["gone.ebnf"][..],
            "cannot read `gone.ebnf`: no such file or directory",
        ),
        (
            &["big.lex"],
            "`big.lex` is larger than 100 bytes; `--max-request` raises the limit",
        ),
        (&["empty"], "the folder `empty` holds no `.lust` file"),
        (
            &["n.xml-name", "empty/a.txt"],
            "XML names take no input, but `empty/a.txt` follows them",
        ),
    ] {
        let run = folder.run(
            &[
                &["play", "--no-open", "--port", "0", "--max-request", "100"],
                files,
            ]
            .concat(),
        );
        assert_eq!(
            (run.status, run.out, run.err),
            (2, String::new(), format!("error: {message}\n"))
        );
    }
}

/// The first piece of work that these arguments open, and the answer to it.
fn first(folder: &Folder, arguments: &[&str]) -> (Value, Value) {
    let server = Server::in_folder(folder, arguments);
    let opened: Vec<Value> = serde_json::from_str(&server.get("/opened").body).unwrap();
    (opened[0]["work"].clone(), server.run(&opened[0]["work"]))
}

fn names(files: &Value) -> Vec<&str> {
    let files = files.as_array().unwrap().iter();
    files.map(|file| file["name"].as_str().unwrap()).collect()
}

#[test]
fn a_grammar_comes_with_its_imports_and_its_flags() {
    let folder = Folder::new()
        .with(
            "g/main.ebnf",
            "Gap ::= ' '  Pair ::= N W\n@import 'parts/n.ebnf'",
        )
        .with("g/parts/n.ebnf", "N ::= [0-9]+")
        .with("w.ebnf", "W ::= [a-z]+")
        .with("in", "1 a");
    let flags = ["--start", "Pair", "--skip", "Gap", "--import", "w.ebnf"];
    let (work, answer) = first(&folder, &[&["g/main.ebnf", "in"], &flags[..]].concat());
    assert_eq!(
        names(&work["sources"]),
        ["main.ebnf", "parts/n.ebnf", "w.ebnf"]
    );
    assert_eq!(answer["verdict"], "matches `Pair`");
}

#[test]
fn a_flag_that_fits_no_grammar_is_refused() {
    let folder = Folder::new()
        .with("g.ebnf", "Pair ::= 'a'")
        .with("p.lex", "#");
    let refusal = |arguments: &[&str]| {
        let run = folder.run(&[&["play", "--no-open", "--port", "0"], arguments].concat());
        (run.status, run.err)
    };
    assert_eq!(
        refusal(&["g.ebnf", "--start", "Piar"]),
        (
            2,
            "error: `g.ebnf` has no rule `Piar` for `--start`; did you mean `Pair`?\n".to_owned()
        )
    );
    assert_eq!(
        refusal(&["p.lex", "--skip", "Gap"]),
        (
            2,
            "error: `--start`, `--skip` and `--import` are for a grammar, but none is named\n"
                .to_owned()
        )
    );
}

#[test]
fn an_import_that_is_typed_in_the_page_never_reads_the_disk() {
    let folder = Folder::new().with("n.ebnf", "N ::= 'private'");
    let server = Server::in_folder(&folder, &[]);
    for path in ["n.ebnf".into(), folder.path().join("n.ebnf")] {
        let grammar = format!("S ::= N\n@import '{}'", path.display());
        let work = work("grammar", &grammar, "private");
        assert!(codes(&server.run(&work)).contains(&"grammar::import"));
        let at_the_use =
            ["hover", "definition"].map(|ask| json!({"ask": ask, "field": 0, "at": 6}));
        for question in at_the_use.into_iter().chain([json!({"ask": "study"})]) {
            assert!(!server.ask(&work, question).to_string().contains("private"));
        }
    }
}

#[test]
fn dropped_files_become_imports_inputs_or_work_of_their_own() {
    let server = Server::start(&[]);
    let at_hand = work("grammar", "S ::= N\n@import 'lib/n.ebnf'", "");
    let drop = |files: &[(&str, &str)]| {
        let files: Vec<_> = files
            .iter()
            .map(|(name, text)| json!({"name": name, "text": text}))
            .collect();
        server.ask(&at_hand, json!({"ask": "open", "files": files}))
    };

    let sorted = drop(&[("a.txt", "1"), ("n.ebnf", "N ::= '1'")]);
    assert_eq!(names(&sorted["imports"]), ["lib/n.ebnf"]);
    assert_eq!(names(&sorted["inputs"]), ["a.txt"]);
    assert_eq!(sorted["opened"], json!([]));

    let sorted = drop(&[
        ("b.txt", "x"),
        ("x.ebnf", "X ::= 'x'"),
        ("top.ebnf", "T ::= X\n@import 'x.ebnf'"),
    ]);
    assert_eq!(sorted["opened"].as_array().unwrap().len(), 1);
    assert_eq!(sorted["opened"][0]["title"], "top.ebnf with b.txt");
    assert_eq!(
        names(&sorted["opened"][0]["work"]["sources"]),
        ["top.ebnf", "x.ebnf"]
    );
}
