//! No encoding is guessed: a BOM or the user names it, and what does not decode is an error.

use pretty_assertions::assert_eq;

use crate::common::{Folder, Run};

const ADVICE: &str = "is not UTF-8; name the input's encoding with `--encoding`";
/// `Łódź` in Windows-1250.
const LODZ: &[u8] = b"\xA3\xF3d\x9F";

fn around(before: &str, after: &str) -> Vec<u8> {
    [before.as_bytes(), LODZ, after.as_bytes()].concat()
}

fn short(folder: &Folder, arguments: &[&str], input: &[u8]) -> Run {
    folder.pipe(&[arguments, &["--format", "short"]].concat(), input)
}

#[test]
fn every_input_is_refused_until_its_encoding_is_named() {
    let folder = Folder::new().with("g.ebnf", "Line ::= city:('Łódź')");
    let parsed = ["lttl", "city", "--grammar", "g.ebnf"];
    let whole = [&parsed[..], &["--record", "Line"]].concat();
    let select = ["grammar", "parse", "g.ebnf", "--select", "city"];
    let cases: [(&[&str], Vec<u8>, &str); 13] = [
        (&["lttl", "city"], around("n,city\n1,", "\n"), "2:3"),
        (&["lttl", "łódź"], around("n,", "\n1,2"), "1:3"),
        (&["lttl", "łódź"], around("", "\n2"), "1:1"),
        (&["brace", "{city}"], around("city\n", ""), "2:1"),
        (&["lttl", "line"], around("", "\n"), "1:1"),
        (&["lttl", "a"], around("{\"a\":\"", "\"}"), "1:7"),
        (&["lttl", "a"], around("[\n{\"a\":\"", "\"}]"), "2:7"),
        (&parsed, around("", "\n"), "1:1"),
        (&whole, around("", ""), "1:1"),
        (&select, around("", ""), "1:1"),
        (&["lust", "$a", "-"], around("{\"a\":\"", "\"}"), "1:7"),
        (
            &["lust", "$text", "--grammar", "g.ebnf"],
            around("", ""),
            "1:1",
        ),
        (&["xml-name"], around("", "\n"), "1:1"),
    ];
    for (arguments, input, place) in cases {
        let refused = short(&folder, arguments, &input);
        assert_eq!((refused.status, &*refused.out), (1, ""), "{arguments:?}");
        assert!(
            refused
                .err
                .starts_with(&format!("<stdin>:{place}: error: "))
                && refused.err.trim_end().ends_with(ADVICE),
            "{arguments:?}: {}",
            refused.err
        );
        let named = [arguments, &["--encoding", "windows-1250"]].concat();
        let run = short(&folder, &named, &input);
        assert_eq!((run.status, &*run.err), (0, ""), "{arguments:?}");
        if arguments[1..] != ["łódź"] {
            assert!(run.out.starts_with("Łódź"), "{arguments:?}: {}", run.out);
        }
    }
}

#[test]
fn only_the_record_that_does_not_decode_is_skipped() {
    let filler = "x\n".repeat(50_000);
    let input = [
        b"a\xFF\n",
        filler.as_bytes(),
        "東京\u{FFFD}\n".as_bytes(),
        b"\xE6\x9D",
    ]
    .concat();
    let run = short(&Folder::new(), &["lttl", "line"], &input);
    assert_eq!(
        (run.status, run.out.replace(&filler, ""), run.err),
        (
            1,
            "東京\u{FFFD}\n".to_owned(),
            format!(
                "<stdin>:1:2: error: this text {ADVICE}\n<stdin>:50003:1: error: this text {ADVICE}\n"
            )
        )
    );
}

#[test]
fn a_bom_wins_over_the_flag_and_utf16_without_one_needs_it() {
    let folder = Folder::new();
    let marked = "\u{FEFF}é\n".as_bytes();
    let run = short(&folder, &["lttl", "line", "--encoding", "koi8-r"], marked);
    assert_eq!(run.out, "é\n");

    let wide = b"a\0b\0\n\0";
    let refused = short(&folder, &["lttl", "line"], wide);
    assert_eq!((refused.status, &*refused.out), (1, ""));
    assert!(refused.err.contains("--encoding utf-16le"));
    let run = short(&folder, &["lttl", "line", "--encoding", "utf-16le"], wide);
    assert_eq!(run.out, "ab\n");
}

#[test]
fn a_project_names_the_encoding_of_its_languages_and_its_sample() {
    let configuration = |key: &str| {
        format!(
            "[host]\nsample = 'sample.csv'\n{key}\n\
             [[language]]\nfiles = ['*.m']\ngrammar = 'g.ebnf'\n{key}\n\
             [[language.names]]\nkind = 'city'\ndefines = ['Def.NAME']\nuses = ['Use.NAME']\nshared = true\n"
        )
    };
    let grammar = "File ::= (Def | Use)*\nDef ::= '+' NAME\nUse ::= '?' NAME\nNAME ::= 'Łódź'";
    let folder = Folder::new()
        .with("g.ebnf", grammar)
        .with("a.m", around("+", ""))
        .with("b.m", around("?", ""))
        .with("sample.csv", around("n,", "\n1,2\n"))
        .with("t.lttl", "łódź")
        .with("parsling.toml", configuration("encoding = 'windows-1250'"));
    let run = short(&folder, &["check", "--fix", "."], b"");
    assert_eq!((run.status, &*run.out, &*run.err), (0, "", ""));
    assert_eq!(folder.read("a.m"), around("+", ""));

    folder.write("parsling.toml", configuration(""));
    let run = short(&folder, &["check", "."], b"");
    assert_eq!(
        run.out.matches("with the key `encoding`").count(),
        3,
        "{run:?}"
    );

    folder.write("parsling.toml", configuration("encoding = 'polish'"));
    let run = short(&folder, &["check", "t.lttl"], b"");
    assert!(
        run.out.contains("3:12: error: expected an encoding"),
        "{run:?}"
    );
}

#[test]
fn a_case_or_a_text_with_a_bom_gets_the_verdict_of_that_file() {
    let folder = Folder::new()
        .with("g.ebnf", "Word ::= 'a'")
        .with("in.txt", "\u{FEFF}a")
        .with("cases.jsonl", r#"{"input": "\ufeffa", "accept": true}"#);
    let commands: [&[&str]; 3] = [
        &["grammar", "parse", "g.ebnf", "in.txt"],
        &["grammar", "parse", "g.ebnf", "--text", "\u{FEFF}a"],
        &["grammar", "test", "g.ebnf", "cases.jsonl"],
    ];
    for command in commands {
        assert_eq!(folder.run(command).status, 0, "{command:?}");
        assert_eq!(
            folder.run(&[command, &["--octets"]].concat()).status,
            1,
            "{command:?}"
        );
    }
}
