//! Quotes, blank rows, fences, wrappers, large records and stray bytes.

use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{Folder, Run, seeded, soup};
use crate::records::{clean, piped};

const BOTH: &str = "'<' a '|' b '>'";

fn with_message(status: i32, out: &str, message: &str) -> Run {
    Run {
        status,
        out: out.to_owned(),
        err: format!("{message}\n"),
    }
}

#[test]
fn what_is_quoted_is_kept() {
    assert_eq!(
        piped(&[BOTH], "a,b\n\"\",\n,\n,\" \"\n"),
        clean("<|>\n<| >\n")
    );
    assert_eq!(
        piped(&[BOTH], "a, b\n1, \" x \"\n2, y\n3,\" z\"\n"),
        clean("<1| x >\n<2|y>\n<3| z>\n")
    );
    assert_eq!(piped(&[BOTH], "a,\" b\"\n1, x\n"), clean("<1| x>\n"));
}

#[test]
fn a_flag_keeps_blank_rows() {
    assert_eq!(
        piped(&[BOTH, "--keep-blank-rows"], ",\na,b\n1,2\n,\n\n3,4\n"),
        clean("<1|2>\n<|>\n<3|4>\n")
    );
    assert_eq!(
        Folder::new().pipe(
            &["brace", "<{a}>", "--keep-blank-rows"],
            "a\r\n1\r\n\r\n3\r\n"
        ),
        clean("<1>\n<>\n<3>\n")
    );
}

#[test]
fn a_backslash_escapes_a_quote_only_where_nothing_else_fits() {
    let cases = [
        (r#""a \"b\", c",x"#, r#"a "b", c|x"#),
        (r#""\"b\"","x""#, r#""b"|x"#),
        (r#""5\"",x"#, r#"5"|x"#),
        (r#""5\", wide",x"#, r#"5", wide|x"#),
        ("\"a \\\"b\\\"\nc\",x", "a \"b\"\nc|x"),
        (r#""\"D:\\\" it is",x"#, r#""D:\" it is|x"#),
        (r#""D:\logs\",x"#, r"D:\logs\|x"),
        (r#""D:\logs\","E:\""#, r"D:\logs\|E:\"),
        (r#""D:\logs\",5""#, r#"D:\logs\|5""#),
        (r#""\\nas\logs\","a \"b\"""#, r#"\\nas\logs\|a "b""#),
        (r#""{""k"":""\"",""}",x"#, r#"{"k":"\","}|x"#),
    ];
    for (row, fields) in cases {
        assert_eq!(
            piped(&[BOTH], format!("a,b\n{row}\n\"1\",2\n")),
            clean(&format!("<{fields}>\n<1|2>\n")),
            "{row}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn backslashes_never_change_a_row_that_follows_the_rfc(
        rows in prop::collection::vec([soup(&["\\", "\"", ",", " ", "x"], 6), soup(&["\\", "\"", ",", " ", "x"], 6)], 200)
    ) {
        let written = |cell: &String| format!("\"{}\"", cell.replace('"', "\"\""));
        let table: String = rows.iter().map(|[a, b]| format!("{},{}\n", written(a), written(b))).collect();
        let expected: String = rows.iter().map(|[a, b]| format!("<{a}|{b}>\n")).collect();
        assert_eq!(piped(&[BOTH], format!("a,b\n{table}")), clean(&expected));
    }
}

#[test]
fn a_markdown_fence_is_left_out() {
    let fenced = [
        "```\na;b\n1;2\n```",
        "\n~~~tsv\r\na\tb\r\n1\t2\r\n~~~\r\n\r\n",
        "Here it is:\n\n````CSV\na,b\n1,2\n````\n",
        "```json\n[\n {\"a\": 1, \"b\": 2}\n]\n```\n",
        "```\n{\"a\": 1, \"b\": 2}\n```\n",
    ];
    for text in fenced {
        assert_eq!(piped(&[BOTH], text), clean("<1|2>\n"), "{text}");
    }
    let long = format!("```\n{}```\n", "{\"a\":1}\n".repeat(20_000));
    assert_eq!(
        piped(&["a", "--from", "jsonl"], long),
        clean(&"1\n".repeat(20_000))
    );
    assert_eq!(
        piped(&["a"], "```\na\n1\n```\nEnjoy!\n"),
        with_message(
            0,
            "1\n",
            "<stdin>:4:1: warning: the text after this fence is not read"
        )
    );
    assert_eq!(piped(&["line"], "```\nx\n```\n"), clean("```\nx\n```\n"));
    assert_eq!(
        piped(&["a"], "a\n\"see:\n```\nx\n```\"\n"),
        clean("see:\n```\nx\n```\n")
    );
}

#[test]
fn a_json_text_sequence_has_a_record_after_each_separator() {
    for flags in [&[][..], &["--from", "json"], &["--from", "jsonl"]] {
        assert_eq!(
            piped(
                &[&["a [1]"], flags].concat(),
                "\x1E{\n\"a\": 1\n}\n\x1E\x1E[2, 3]\n"
            ),
            clean("1\n2\n")
        );
    }
    assert_eq!(
        piped(&["a"], "\x1E{\"a\":\x1E{\"a\":2}\n"),
        with_message(1, "2\n", "<stdin>:1:7: error: invalid JSON: expected value")
    );
    assert_eq!(
        piped(&["value"], "\x1E12\x1E34\n"),
        with_message(
            1,
            "34\n",
            "<stdin>:1:4: error: invalid JSON: this number may have been cut short"
        )
    );
}

#[test]
fn a_path_leads_to_the_records_within_a_wrapper() {
    let cases = [
        (
            "rows",
            r#"{"n": 2, "x": {"rows": ["]"]}, "rows": [{"a": 1}, {"a": 2}], "y": "\"}"}"#,
        ),
        (
            ".r.s",
            "{\n \"r\": {\n  \"s\": [\n   {\"a\": 1},\n   {\"a\": 2}\n  ]\n }\n}\n",
        ),
        ("r.s", r#"{"r.s": [{"a": 1}, {"a": 2}]}"#),
        (
            "r",
            "{\"r\": [{\"a\": 1}]}\n{\"r\": null}\n{\"r\": []}\n{\"r\": {\"a\": 2}}\n",
        ),
        ("p.r", r#"{"p": [{"r": [{"a": 1}]}, {"r": [{"a": 2}]}]}"#),
        ("2", r#"[{"a": 0}, [{"a": 1}, {"a": 2}]]"#),
    ];
    for (path, json) in cases {
        assert_eq!(
            piped(&["a", "--records", path], json),
            clean("1\n2\n"),
            "{json}"
        );
    }
    let large = format!(
        "{{\"pad\": \"{}\", \"r\": [{}{{\"a\":1}}]}}",
        "x".repeat(200_000),
        "{\"a\":1},".repeat(19_999)
    );
    assert_eq!(
        Folder::new().pipe(
            &["brace", "{a}", "--records", "r", "--max-record", "100"],
            large
        ),
        clean(&"1\n".repeat(20_000))
    );
}

#[test]
fn a_wrapper_that_is_wrong_is_reported() {
    let read = |json| piped(&["a", "--records", "r"], json);
    assert_eq!(
        read("{\"q\": []}"),
        with_message(
            1,
            "",
            "<stdin>:1:10: error: there is nothing at the path `r`"
        )
    );
    assert_eq!(
        read("{\"r\": [{\"a\": 1}], \"more\""),
        with_message(
            1,
            "1\n",
            "<stdin>:1:25: error: invalid JSON: the file ends before all its brackets are closed"
        )
    );
    assert_eq!(
        read("{\"r\": [{\"a\": ?}]}\n{\"r\": [{\"a\": 2}]}\n"),
        with_message(
            1,
            "2\n",
            "<stdin>:1:14: error: invalid JSON: expected value"
        )
    );
    assert_eq!(
        piped(&["a", "--records", "r", "--from", "csv"], "").status,
        2
    );
}

#[test]
fn an_oversized_record_is_skipped_whole() {
    // The smaller ones lie within one chunk, and the larger ones do not.
    for count in [300, 300_000] {
        let (lines, items) = ("9,é\n".repeat(count), "{\"a\":9},\n".repeat(count));
        let cases = [
            ("csv", format!("a,b\n1,x\n2,\"{lines}\"\n3,y\n"), "3:1"),
            (
                "csv",
                format!("a,b\r\n1,x\r\n\"\"\"{lines}\",\"{lines}\"\r\n3,y"),
                "3:1",
            ),
            (
                "csv",
                format!("a,b\n1,x\n{},\"\n9,9\"\n3,y\n", "2".repeat(4 * count)),
                "3:1",
            ),
            (
                "csv",
                format!("a,b\n1,x\n2,\"\\\"q\\\" {lines}\\\"\"\n3,y\n"),
                "3:1",
            ),
            (
                "json",
                format!("[{{\"a\":1}},{{\"b\":[\n{items}\"]\\\"\"]}},{{\"a\":3}}]"),
                "1:10",
            ),
            (
                "json",
                format!("\x1E{{\"a\":1}}\n\x1E[{items}9]\n\x1E{{\"a\":3}}\n"),
                "2:2",
            ),
        ];
        for (format, input, place) in cases {
            let error = format!("<stdin>:{place}: error: this record is larger than 1000 bytes");
            assert_eq!(
                piped(&["a", "--from", format, "--max-record", "1000"], input),
                with_message(1, "1\n3\n", &error)
            );
        }
    }
}

#[test]
fn an_unclosed_quote_costs_one_row_however_far_the_next_quote_is() {
    let rows = "é,x\n".repeat(300_000);
    let run = piped(
        &["a", "--max-record", "1000"],
        format!("a,b\n1,\"open\n{rows}2,\"shut\"\n3,\"open\n{rows}"),
    );
    assert_eq!(
        run.err,
        "<stdin>:2:3: error: this quote is never closed\n<stdin>:300004:3: error: this quote is never closed\n"
    );
    let values = "é\n".repeat(300_000);
    assert!(run.out == format!("{values}2\n{values}"));
}

#[test]
fn each_column_that_holds_no_number_gets_one_warning() {
    let run = piped(
        &["(a > 1 ? 'A') (num(a) < b ? 'B') (c > 1 ? 'C')"],
        "a,b,c\n2,3,\nn/a,1,2\nNaN,４,2\n#REF!,-,2\n",
    );
    assert_eq!(
        run,
        with_message(
            0,
            "AB\nC\nC\nC\n",
            "<formula>:1:2: warning: `n/a` is not a number, so only `!=` holds\n\
             <formula>:1:25: warning: `４` is not a number, so only `!=` holds"
        )
    );
    assert_eq!(
        piped(&["a > 1 ? 'big'", "--var", "a=many"], ""),
        with_message(
            0,
            "\n",
            "<formula>:1:1: warning: `many` is not a number, so only `!=` holds"
        )
    );
}

#[test]
fn a_star_between_numbers_gets_one_warning() {
    let table = "a,b\n12,2\n30,3\n";
    for (formula, column) in [("a*b", 2), ("num(a)*b", 7), ("a*num(b)", 2)] {
        let warning =
            format!("<formula>:1:{column}: warning: `*` replaces text, and does not multiply");
        assert_eq!(
            piped(&[formula], table),
            with_message(0, "1\n0\n", &warning)
        );
    }
    assert_eq!(piped(&["num(a)*b*''"], table), clean("1\n0\n"));
    assert_eq!(piped(&["a*b"], "a,b\nx12,2\n"), clean("x1\n"));
}
