//! What programs print, and what is said about wrong ones.

use parsling::Diagnostic;
use parsling::ide::Language;
use pretty_assertions::assert_eq;
use tally::{Program, ide::Tally};

/// A line for each number printed, and then for each error with the text under its labels.
fn run(text: &str) -> Vec<String> {
    let mut output = String::new();
    let outcome = Program::read(text.into()).run(&mut output);
    let describe = |error: &Diagnostic| {
        let labels = error.labels().iter();
        let labels: Vec<_> = labels.map(|label| &text[label.span.range()]).collect();
        let help = error.help().map(|help| format!(" {help}"));
        format!("{} {labels:?}{}", error.message(), help.unwrap_or_default())
    };
    let errors = outcome.as_ref().err().into_iter();
    let errors = errors.flat_map(|error| error.diagnostics()).map(describe);
    output.lines().map(String::from).chain(errors).collect()
}

#[track_caller]
fn each_gives_one_line(cases: &[(&str, &str)]) {
    for (text, line) in cases {
        assert_eq!(run(text), [*line], "{text}");
    }
}

#[test]
fn values_follow_precedence_and_scope() {
    each_gives_one_line(&[
        ("print 20 - 2 * 3 - 8 / 2 / 2;", "12"),
        ("print -(1 + 2) * --2;", "-6"),
        ("print 1 + 1 < 3;", "1"),
        ("print if 0 then 1 / 0 else 2 + 3;", "5"),
        ("let letter = 1; # one\r\nlet é = 2; print letter + é;", "3"),
        ("let x = 1; fn f(x, y,) = x - y; print f(9, 2) + x;", "8"),
        ("let x = 1; fn f() = x; fn g(x) = f(); print g(5);", "1"),
        (
            "fn f(n) = if n then f(n - 1) + n else 0; print f(90);",
            "4095",
        ),
    ]);
}

#[test]
fn one_slip_gives_one_error() {
    each_gives_one_line(&[
        (
            "let a = 1\nprint a;",
            r#"expected `;`, found `print` [""] write `;`"#,
        ),
        (
            "let a 1; print a;",
            r#"expected `=`, found `1` ["1"] write `=`"#,
        ),
        (
            "let if = 1; print 2;",
            r#"expected a name, found `if` ["if"]"#,
        ),
        ("print 1 + ? 2;", r#"expected a value, found `?` ["?"]"#),
        (
            "fn f x = x; print f(1);",
            r#"expected `(`, found `x` ["x"]"#,
        ),
        (
            "fn f(a b) = a;",
            r#"expected `,` or `)`, found `b` ["b"] write `,`"#,
        ),
        (
            "print if 1 2 else 3;",
            r#"expected `then`, found `2` ["2"] write `then`"#,
        ),
        (
            "lett a = 1; print a;",
            r#"expected `let`, `fn` or `print`, found `lett` ["lett"] did you mean `let`?"#,
        ),
        (
            "print if 1 thn 2 else 3;",
            r#"expected `then`, found `thn` ["thn"] did you mean `then`?"#,
        ),
        (
            "print 9223372036854775808;",
            r#"this number is too large ["9223372036854775808"]"#,
        ),
    ]);
}

#[test]
fn wrong_names_keep_a_program_from_starting() {
    each_gives_one_line(&[
        (
            "let total = 1; print 1; print totla;",
            r#"`totla` is not defined ["totla"] did you mean `total`?"#,
        ),
        (
            "fn f(price) = 1; print prize;",
            r#"`prize` is not defined ["prize"]"#,
        ),
        ("let a = a;", r#"`a` is not defined ["a"]"#),
        (
            "let a = 1; fn a() = 2;",
            r#"`a` is defined twice ["a", "a"]"#,
        ),
        ("fn f(a, a) = a;", r#"`a` is defined twice ["a", "a"]"#),
        (
            "fn f(a) = f(a, a);",
            r#"wrong number of arguments: 2 instead of 1 ["f", "f"]"#,
        ),
        ("fn f(f) = f(1);", r#"`f` is not a function ["f", "f"]"#),
        (
            "fn f() = f;",
            r#"`f` is a function, and must be called ["f", "f"]"#,
        ),
    ]);
}

#[test]
fn arithmetic_fails_at_the_operation_and_keeps_what_was_printed() {
    assert_eq!(
        run("print 1; print 2 + 6 / 0 * 3; print 3;"),
        ["1", r#"division by zero ["6 / 0"]"#]
    );
    for value in ["-min", "min / -1", "min - 1", "min + min", "min * 2"] {
        assert_eq!(
            run(&format!(
                "let min = -9223372036854775807 - 1; print {value};"
            )),
            [format!("the result does not fit in 64 bits [{value:?}]")]
        );
    }
}

/// Tests run on threads with 2 MiB of stack, so this also shows that the limits fit in that.
#[test]
fn endless_and_deep_programs_end_with_an_error() {
    let stopped = |text: &str| {
        let outcome = Program::read(text.into()).run(&mut String::new());
        outcome.unwrap_err().first().message().to_owned()
    };
    for body in [
        "f(n)",
        "1 + f(n)",
        "f(f(n))",
        "id(id(id(id(id(id(id(id(f(n)))))))))",
        "-f(n)",
    ] {
        assert_eq!(
            stopped(&format!("fn id(n) = n; fn f(n) = {body}; print f(1);")),
            "this takes more than 300 levels"
        );
    }
    assert_eq!(
        stopped("fn f(n) = if n then f(n - 1) + f(n - 1) else 0; print f(60);"),
        "this takes more than 1000000 steps"
    );
    for opener in ["(", "-", "f(", "if ", "if 1 then 1 else "] {
        assert_eq!(
            stopped(&format!("print {}", opener.repeat(10_000))),
            "this nests more than 100 levels deep"
        );
    }
    assert_eq!(run(&format!("print 0{};", "+1".repeat(20_000))), ["20000"]);
}

#[test]
fn a_text_with_any_part_cut_out_either_prints_or_has_an_error() {
    let whole = "let é = 2; fn f(a, b) = if a < b then -a else f(b, (a)); print f(é, 3);";
    let places: Vec<_> = whole.char_indices().map(|(at, _)| at).collect();
    for (index, &start) in places.iter().enumerate() {
        for &end in places[index..].iter().take(6) {
            let text = format!("{}{}", &whole[..start], &whole[end..]);
            assert!(!run(&text).is_empty(), "{text}");
            // The offset may lie inside a character, or past the end.
            let offers = Tally.completions(&text, end + 1);
            assert!(
                offers
                    .iter()
                    .all(|offer| text.get(offer.span.range()).is_some())
            );
        }
    }
}

#[test]
fn the_source_stays_under_500_lines() {
    let files = std::fs::read_dir("src").unwrap();
    let texts = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap());
    let lines: usize = texts.map(|text| text.lines().count()).sum();
    assert!(lines < 500, "{lines} lines");
}
