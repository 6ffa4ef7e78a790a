//! A large file gives the same results and diagnostics, in the same order, on any number of threads.

use std::fs::File;

use pretty_assertions::assert_eq;

use crate::common::Folder;

const ROWS: usize = 9000;

/// What a run writes to both of its streams, as one text, and its exit status.
fn transcript(folder: &Folder, arguments: &[&str], jobs: &str) -> (Option<i32>, String) {
    let log = File::create(folder.path().join("transcript")).unwrap();
    let mut command = folder.command(arguments);
    command.args(["--format", "json", "--jobs", jobs]);
    let status = command
        .stdout(log.try_clone().unwrap())
        .stderr(log)
        .status();
    let text = String::from_utf8(folder.read("transcript")).unwrap();
    (status.unwrap().code(), text)
}

/// Gives the transcript, which must hold each of `expected`.
#[track_caller]
fn assert_same(
    name: &str,
    content: impl AsRef<[u8]>,
    arguments: &[&str],
    expected: &[&str],
) -> String {
    assert!(
        content.as_ref().len() > 400_000,
        "{name} is too small for threads"
    );
    let folder = Folder::new().with(name, content);
    let arguments = [arguments, &[name]].concat();
    let (status, alone) = transcript(&folder, &arguments, "1");
    for jobs in ["2", "5"] {
        let (own_status, together) = transcript(&folder, &arguments, jobs);
        let difference = alone.lines().zip(together.lines()).find(|(a, b)| a != b);
        assert_eq!(
            (difference, together.len(), own_status),
            (None, alone.len(), status),
            "{name}"
        );
    }
    for part in expected {
        assert!(alone.contains(part), "{name} gave no {part:?}");
    }
    alone
}

fn rows(row: impl Fn(usize, &str) -> String) -> String {
    let filler =
        "é filler of uneven length, so that chunks end at every kind of place".replace(',', "");
    (0..ROWS)
        .map(|n| row(n, &filler[..40 + n * 7 % 23]))
        .collect()
}

#[test]
fn lines_with_each_kind_of_break() {
    for end in ["\n", "\r\n", "\r"] {
        let text = rows(|n, filler| format!("{n} {filler}{end}{}", end.repeat(n % 3)));
        let all = assert_same("a.log", &text, &["lttl", "line"], &[]);
        assert!(all == text.replace(end, "\n"));
    }
}

#[test]
fn tables_whose_fields_hold_what_looks_like_rows() {
    let body = rows(|n, filler| match n % 1500 {
        700 => format!("{n},\"never closed,{filler}\r\n"),
        900 if n > 4000 => format!("{n},a,b,c\r\n"),
        1100 if n > 3000 => format!("n/a,{filler},x\r\n"),
        1300 => format!("{n},\"{}\",x\r\n", "large\r\n".repeat(300)),
        _ if n % 2 == 0 => format!("{n},\"one\r\nno,row,here\r\n7,\"\"two\"\"\",{filler}\r\n"),
        _ => format!("{n},\"{filler}\",x\r\n,,\r\n"),
    });
    assert_same(
        "a.csv",
        format!("n,text,last\r\n{body}"),
        &[
            "lttl",
            r#"add(n, 1) (n > 5 ? text) last"#,
            "--max-record",
            "1000",
        ],
        &[
            "unclosed_quote",
            "long_row",
            "not_a_number",
            "no_result",
            "too_large",
            "\n9000é",
        ],
    );
}

#[test]
fn json_in_every_framing() {
    let record = |n: usize, filler: &str| match n {
        5000 => r#"{"n": 5000, "late": 1}"#.to_owned(),
        _ => format!(
            r#"{{"n": {n}, "in": [{{"n": -1, "never": 1}}, {{"n": -2}}], "s": "{{{filler}"}}"#
        ),
    };
    let joined = |after: &str| rows(|n, filler| record(n, filler) + after);
    let pages = rows(|n, filler| {
        let turn = "], \"other\": [{\"n\": -3}]}\n{\"items\": [";
        record(n, filler) + if n % 1000 == 10 { turn } else { "," }
    });
    let broken = joined("\n").replace("777, ", "777 ");
    let cases: [(&str, String, &[&str]); 7] = [
        ("lines.jsonl", broken.clone(), &["--from=jsonl"]),
        ("values.json", broken, &[]),
        ("flat.json", format!("[{}{{}}]", joined(",")), &[]),
        (
            "tall.json",
            format!("[{}{{}}]", joined(",\n").replace(", ", ",\n ")),
            &[],
        ),
        (
            "sequence.json",
            format!("\x1E{}{{}}", joined("\n\x1E")),
            &[],
        ),
        (
            "pages.json",
            format!("{{\"items\": [{pages}{{}}]}}"),
            &["--records=items"],
        ),
        (
            "fenced.txt",
            format!("```json\n{}```\nmore", joined("\n")),
            &[],
        ),
    ];
    for (name, text, options) in cases {
        let arguments = [&["brace", "{n} {late}{never}{zzz}"], options].concat();
        let all = assert_same(
            name,
            text,
            &arguments,
            &["\n5000 1\n", "\n8999 \n", "`never`", "`zzz`"],
        );
        assert!(
            !all.contains("\n-") && !all.contains("field `late`"),
            "{name}"
        );
    }
}

#[test]
fn other_encodings_and_stray_bytes() {
    let text = rows(|n, filler| format!("{n} {filler}\n"));
    let wide: Vec<u8> = format!("\u{FEFF}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert!(assert_same("wide.log", wide, &["lttl", "line"], &[]) == text);
    let stray = [text.as_bytes(), b"\xFF\n", text.as_bytes()].concat();
    assert_same(
        "stray.log",
        stray,
        &["lttl", "line"],
        &["records::encoding"],
    );
}

#[test]
fn long_results_and_a_limit_that_ends_the_run() {
    let text = rows(|n, filler| match n {
        3000 => "x".repeat(300_000) + "\n",
        4000 => "x".repeat(3000) + "\n",
        6000 => "x".repeat(1_200_000) + "\n",
        _ => format!("{n} {filler}\n"),
    });
    let formula = format!("line*\"x\"*\"{}\"", "y".repeat(100));
    let all = assert_same(
        "a.log",
        text,
        &["lttl", &formula],
        &["\n5999 ", "host::output_limit"],
    );
    assert!(!all.contains("\n6001 "));
}

#[test]
fn lines_that_a_grammar_reads() {
    let grammar = "Line ::= number:[0-9] [0-9]* ' ' Rest\nRest ::= [^!]*";
    let folder = Folder::new().with("g.ebnf", grammar);
    let path = folder.path().join("g.ebnf");
    let text = rows(|n, filler| match n % 700 {
        1 => "\r\n".to_owned(),
        2 => format!("{n} {filler}!\r\n"),
        _ => format!("{n} {filler}\r\n"),
    });
    let arguments = ["lttl", "number rest", "--grammar", path.to_str().unwrap()];
    assert_same("a.log", text, &arguments, &["8é filler", "\"line\":8403"]);
}
