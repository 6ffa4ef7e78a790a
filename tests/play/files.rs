//! The files of the command line.

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::common::Folder;
use crate::server::Server;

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
            "p.lex | lex | 0 matches",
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
