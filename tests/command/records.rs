use pretty_assertions::assert_eq;

use crate::common::{Folder, Run};

const FORMULA: &str = r#"name "/" city"#;

pub fn piped(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    Folder::new().pipe(&[&["lttl", "--format", "short"], arguments].concat(), input)
}

pub fn clean(out: &str) -> Run {
    Run {
        status: 0,
        out: out.to_owned(),
        err: String::new(),
    }
}

#[test]
fn a_table_reads_the_same_however_it_is_saved() {
    let plain = "name,city\nZoë,Köln\nAda,\n";
    let utf16 = |unit: fn(u16) -> [u8; 2], bom: &str| {
        format!("{bom}{plain}")
            .encode_utf16()
            .flat_map(unit)
            .collect::<Vec<u8>>()
    };
    let texts = [
        plain.to_owned(),
        format!("\u{FEFF}{plain}"),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace(',', ";"),
        plain.replace(',', "\t"),
        plain.replace(',', "|"),
        plain.replace(',', ", "),
        format!("sep=:\n{}", plain.replace(',', ":")),
        format!("People by city\n\n{plain}"),
        format!("People,2026\n{plain}"),
        format!("People,\n,\n{plain},\n\n \n"),
        "NAME , City\n\"Zoë\", \"Köln\"\nAda".to_owned(),
        "id;name;city\n1,5;Zoë;Köln\n2,5;Ada\n".to_owned(),
    ];
    let encoded = [
        utf16(u16::to_le_bytes, "\u{FEFF}"),
        utf16(u16::to_be_bytes, "\u{FEFF}"),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let shown = String::from_utf8_lossy(&bytes).into_owned();
        assert_eq!(
            piped(&[FORMULA], &bytes),
            clean("Zoë/Köln\nAda/\n"),
            "{shown:?} from a pipe"
        );
        assert_eq!(
            Folder::new()
                .with("a.CSV", &bytes)
                .run(&["lttl", FORMULA, "a.CSV"]),
            clean("Zoë/Köln\nAda/\n"),
            "{shown:?}"
        );
    }
}

#[test]
fn quotes_and_repeated_columns() {
    let table = "a,a,a_2,\n\"x,\"\"y\"\"\nz\",5\" disk,\"Hi\" he said,last\n";
    assert_eq!(
        piped(&["a '|' a_3 '|' a_2 '|' column_4"], table),
        clean("x,\"y\"\nz|5\" disk|\"Hi\" he said|last\n")
    );
}

#[test]
fn flags_override_each_guess() {
    assert_eq!(
        piped(&["line", "--from", "lines"], "{\"a\":1}\n\nb"),
        clean("{\"a\":1}\n\nb\n")
    );
    assert_eq!(
        piped(&["[a,b]", "--separator", ";"], "a,b\n1,2\n"),
        clean("1,2\n")
    );
    assert_eq!(
        piped(&["c", "--header-line", "2"], "a,b\nc,d\n1,2\n"),
        clean("1\n")
    );
    assert_eq!(
        piped(&["column_2", "--header-line", "0"], "a,b\n1,2\n"),
        clean("b\n2\n")
    );
    assert_eq!(
        piped(&["a", "--no-quotes"], "a\tb\n\"1\t2\n"),
        clean("\"1\n")
    );
    assert_eq!(
        piped(&["line", "--encoding", "koi8-r"], b"\xC4\xC1\n"),
        clean("да\n")
    );
}

#[test]
fn a_log_is_lines_even_if_it_looks_like_something_else() {
    for log in [
        "[2026-12-25 10:00] up\n",
        "a, b\nc, d\n",
        "{main} started\n",
        "line\nline\n",
        "{\"a\":1}\nplain\n",
    ] {
        assert_eq!(piped(&["line"], log), clean(log));
    }
}

#[test]
fn json_reads_the_same_in_every_layout() {
    let (first, second) = (
        r#"{"name": "Zo\u00eb", "CITY": "Köln"}"#,
        r#"{"city": null, "name": "Ada"}"#,
    );
    let layouts = [
        format!("{first}\n\n{second}"),
        format!("[{first},{second}]"),
        format!("\u{FEFF}[\r\n {first},\r\n {second}\r\n]\r\n"),
        format!("{first}{second}").replace(", ", ",\n"),
    ];
    for layout in layouts {
        assert_eq!(
            piped(&[FORMULA], &layout),
            clean("Zoë/Köln\nAda/\n"),
            "{layout}"
        );
    }
}

#[test]
fn json_values() {
    let record =
        r#"{"n": 1.50e3, "no": false, "u": {"a.b": [7, {"c": "\ud800"}], "x": 1}, "u.x": 2}"#;
    let formula =
        "n ' ' no ' ' (no ? 'y' : 'n') ' ' [u.x] ' ' [U.a.b.1] ' ' len([u.a.b.2.c]) == 1 ? [u.a.b]";
    assert_eq!(
        piped(&[formula], record),
        clean("1.50e3 false n 2 7 [7, {\"c\": \"\\ud800\"}]\n")
    );
    assert_eq!(piped(&["value"], "[1, \"a\", [2]]"), clean("1\na\n[2]\n"));
    let deep = format!(
        "{{\"a\": 1, \"b\": {}{}}}",
        "[".repeat(200_000),
        "]".repeat(200_000)
    );
    assert_eq!(piped(&["a"], deep), clean("1\n"));
}

#[test]
fn an_unknown_column_is_an_error_and_a_field_that_never_came_is_a_warning() {
    let table = piped(&["nmae"], "name,city\nAda,London\n");
    assert_eq!(
        table,
        Run {
            status: 1,
            out: String::new(),
            err: "<formula>:1:1: error: unknown variable `nmae`\n".to_owned()
        }
    );

    let json = Folder::new().pipe(
        &["lttl", "late [user.nmae]"],
        "{\"user\": {\"name\": 1}}\n{\"late\": 2}\n",
    );
    assert_eq!(
        (json.status, &*json.out, json.err.matches('⚠').count()),
        (0, "\n2\n", 1)
    );
    assert!(
        json.err.contains("did you mean `[user.name]`?"),
        "{}",
        json.err
    );
}

#[test]
fn a_broken_record_is_reported_and_the_others_are_written() {
    let cases = [
        (
            "csv",
            "a,b\r\n1,x\r\n2,\"open\r\n3,\"y\"\r\n",
            "<stdin>:3:3: error: this quote is never closed",
        ),
        (
            "csv",
            "a,b\n1,x\n2,\"open\n3,y",
            "<stdin>:3:3: error: this quote is never closed",
        ),
        (
            "jsonl",
            "[\n{\"a\":1},\n{\n\"u\":\n{\n\"a\":2,\n}\n},\n{\"a\":3}\n]",
            "<stdin>:6:6: error: invalid JSON: trailing comma",
        ),
        (
            "jsonl",
            "{\"a\":1}\n{\"é\":}\n{\"a\":3}\n",
            "<stdin>:2:6: error: invalid JSON: expected value",
        ),
        (
            "jsonl",
            "{\"a\":1}\n{\"a\":2\n{\"a\":3}\n",
            "<stdin>:2:7: error: invalid JSON: it ends before the record does",
        ),
        (
            "json",
            "[\n {\"a\":1},\n {\n  \"b\": x,\n  \"c\": [\n   {\"a\":2}]\n },\n {\"a\":3}\n]",
            "<stdin>:4:8: error: invalid JSON: expected value",
        ),
        (
            "json",
            "[{\"a\":1},{\"a\":3}",
            "<stdin>:1:17: error: invalid JSON: the file ends before the array's `]`",
        ),
    ];
    for (format, input, error) in cases {
        assert_eq!(
            piped(&["a", "--from", format], input),
            Run {
                status: 1,
                out: "1\n3\n".to_owned(),
                err: format!("{error}\n")
            }
        );
    }
}

#[test]
fn a_record_past_the_limit_is_skipped() {
    let long = "x".repeat(300_000);
    let inputs = [
        ("csv", "a", format!("a\n1\n{long}\n3\n"), 3),
        ("lines", "line", format!("1\n{long}\n3\n"), 2),
        (
            "json",
            "a",
            format!("{{\"a\":1}}\n{{\"a\":\"{long}\"}}\n{{\"a\":3}}"),
            2,
        ),
    ];
    for (format, formula, input, line) in inputs {
        let err = format!("<stdin>:{line}:1: error: this record is larger than 1000 bytes\n");
        assert_eq!(
            piped(&[formula, "--from", format, "--max-record", "1000"], input),
            Run {
                status: 1,
                out: "1\n3\n".to_owned(),
                err
            }
        );
    }
}

#[test]
fn lines_are_counted_across_chunks_and_at_most_a_hundred_errors_are_shown() {
    let run = piped(
        &["a", "--from", "json"],
        format!(
            "{}{}",
            "{\"a\":1}\r\n".repeat(30_000),
            "{\"a\":[{},\r\n".repeat(20_000)
        ),
    );
    let errors: Vec<_> = run.err.lines().collect();
    assert!(
        errors[0].starts_with("<stdin>:50000:10:") && errors[2].starts_with("<stdin>:30003:10:"),
        "{errors:?}"
    );
    assert_eq!(
        (errors.len(), errors[100]),
        (101, "<stdin>: 19900 more diagnostics not shown")
    );
}

#[test]
fn each_file_has_its_own_columns_and_a_var_wins() {
    let folder = Folder::new()
        .with("a.csv", "name,city\nAda,x\n")
        .with("b.json", r#"[{"name": "Zoë"}]"#)
        .with("f.lttl", format!("{FORMULA}\r\n"));
    let run = folder.run(&[
        "lttl",
        "-f",
        "f.lttl",
        "a.csv",
        "missing.csv",
        "b.json",
        "--var",
        "City=Rome",
    ]);
    assert_eq!(
        run,
        Run {
            status: 2,
            out: "Ada/Rome\nZoë/Rome\n".to_owned(),
            err: "error: cannot read `missing.csv`: no such file or directory\n".to_owned()
        }
    );
    assert_eq!(
        folder.run(&["brace", "-n", "{upper,{name}};", "a.csv", "b.json"]),
        clean("ADA;ZOË;")
    );
}

#[test]
fn a_comma_under_a_single_column_is_kept_and_doubted_as_a_number() {
    let run = piped(
        &["price ' ' (price > 10 ? 'dear')"],
        "Price\n3,50\n120,00\n",
    );
    let warning = "<formula>:1:12: warning: `3,50` is not a number, so only `!=` holds\n";
    assert_eq!(
        run,
        Run {
            status: 0,
            out: "3,50 \n120,00 \n".to_owned(),
            err: warning.to_owned()
        }
    );
}

#[test]
fn what_is_no_table_is_said_to_be_what_it_is() {
    assert!(
        piped(&["a"], b"\x1F\x8B\x08junk\n")
            .err
            .contains("it is compressed")
    );
    assert_eq!(
        piped(&["a", "--header-line", "9"], "a\n1\n").err,
        "error: `--header-line 9` is past the end of the input\n"
    );
    let folder = Folder::new()
        .with("a.csv", "name\n1\n")
        .with("b.csv", "nam\n2\n");
    assert!(
        folder
            .run(&["lttl", "a.csv"])
            .err
            .contains("`a.csv` is a file")
    );
    assert!(
        folder
            .run(&["lttl", "name", "a.csv", "b.csv"])
            .err
            .contains("`b.csv` was read as a table")
    );
    assert!(
        folder
            .pipe(&["lttl", "id"], r#"{"data": [{"id": 1}]}"#)
            .err
            .contains("pass `--records data`")
    );
    assert!(
        folder
            .pipe(&["lttl", "id"], r#"{"data": 1}"#)
            .err
            .contains("1 record that had the fields `data`")
    );
}
