//! Bare numbers as arguments, calculations, and the fixes that offer them.

use parsling::host::{Function, Host, Variable};
use parsling::ide::{Highlight, Language};
use parsling::{Span, Spanned, brace, lttl};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{Folder, seeded};

fn host() -> Host<usize> {
    Host::columns(["price", "count", "name"]).variable(Variable::number("n", 1))
}

const ROW: [&str; 3] = ["12.50", "3", "tea"];

#[test]
fn calculations_take_bare_numbers_and_compare_as_numbers() {
    let cases = [
        ("round(mul(price, count), 2)", "37.50"),
        ("add(price,-0.5,\n  1\n)", "13.00"),
        ("ADD(0.1, 0.2) == 0.3 ? \"exact\"", "exact"),
        ("mul(price, 10) > count ? \"more\"", "more"),
        ("pad(count, 3, 0) pad(name, -5) len(007)", "003tea  3"),
        ("\"<\" add(name, 1) div(price, 0) sub(\"\", 1) \">\"", "<>"),
    ];
    let render = |formula| lttl::compile(formula, &host()).unwrap().render(&ROW);
    assert_eq!(
        cases.map(|(formula, _)| (formula, render(formula))),
        cases.map(|(formula, result)| (formula, result.to_owned()))
    );
    let template = brace::compile("{round,{div,{price},{count}}, 2}|{pad,{name},4}", &host());
    assert_eq!(template.unwrap().render(&ROW), "4.17| tea");
}

#[test]
fn two_numbers_are_ordered_as_numbers_unless_one_is_text() {
    let host = Host::columns(["a", "b"]).variable(Variable::text("code", 1));
    let cases = [
        ("a < b", ["9", "10"], true),
        ("a >= b", ["100", " 20 "], true),
        ("a > b", ["-1", "-2.5"], true),
        ("-a <= b", ["1E3", "1000"], true),
        ("a.1 < trim(b)", ["$9", "10"], true),
        ("a < b", ["9007199254740992", "9007199254740993"], true),
        ("a < b", ["9", "10x"], false),
        ("a < b", ["2026-01-09", "2026-01-10"], true),
        ("a == b", ["01234", "1234"], false),
        ("a != b", ["1.0", "1"], true),
        ("a < \"10\"", ["9", ""], false),
        ("('9') < b", ["", "10"], false),
        ("a < code", ["9", "10"], false),
    ];
    for (test, row, holds) in cases {
        let formula = lttl::compile(format!("{test} ? \"yes\""), &host).unwrap();
        assert_eq!(formula.render(&row) == "yes", holds, "{test} on {row:?}");
    }
}

#[test]
fn every_input_of_the_command_orders_numbers() {
    let folder = Folder::new().with("g.ebnf", "Line ::= a:([0-9]+) ' ' b:([0-9]+)");
    let inputs: [(&[&str], &str); 4] = [
        (&[], "a,b\n9,10\n"),
        (&[], r#"{"a": 9, "b": 10}"#),
        (&["--var", "a=9", "--var", "b=10"], ""),
        (&["--grammar", "g.ebnf"], "9 10"),
    ];
    for (flags, input) in inputs {
        let run = folder.pipe(&[&["lttl", "a < b ? 'less'"], flags].concat(), input);
        assert_eq!(run.out, "less\n", "{flags:?} {input}");
    }
}

#[test]
fn the_command_says_when_what_looks_like_numbers_is_ordered_as_text() {
    for (row, warnings) in [
        ("9,5;10,5", 2),
        ("n/a;10", 1),
        ("2026-01-09;2026-01-10", 0),
        (";10", 0),
    ] {
        let run = Folder::new().pipe(
            &["lttl", "a < b ? a", "--separator", ";"],
            format!("a;b\n{row}\n"),
        );
        assert_eq!(
            run.err.matches("ordered as text").count(),
            warnings,
            "{row}"
        );
    }
}

#[test]
fn a_bare_number_is_only_ever_a_whole_argument() {
    for formula in ["5", "(5)", "len(5 name)", "len(name 5)", "len(1e3)"] {
        let error = lttl::compile(formula, &host()).unwrap_err();
        assert_eq!(error.first().code(), "lttl::foreign_syntax", "{formula}");
    }
    let colours = lttl::Ide::new(host()).highlights("add(n, -1.5)");
    assert!(colours.contains(&Spanned::new(Highlight::Number, Span::new(7, 11))));
}

#[test]
fn the_hosts_own_names_win() {
    let own = Function::eager("add", 2..=2, |texts| texts.join("&"));
    let host = Host::columns(["pad", "round"]).function(own);
    let formula = lttl::compile("add(pad, 1) round(round)", &host).unwrap();
    assert_eq!(formula.render(&["a", "1.5"]), "a&12");
    let template = brace::compile("{add,{pad},1}{round}", &host).unwrap();
    assert_eq!(template.render(&["a", "1.5"]), "a&11.5");
    let sum = lttl::compile("pad + round", &host).unwrap_err();
    assert_eq!(sum.first().fixes().len(), 1);
}

#[test]
fn operators_between_numbers_are_offered_the_call() {
    let cases: [(&str, &[&str]); 12] = [
        ("n + len(name)", &["add(n, len(name))"]),
        ("price + count", &["add(price, count)", " "]),
        ("n + n > 9 ? name", &["add(n, n)"]),
        ("name ? name : n - n", &["sub(n, n)"]),
        ("name + \"!\"", &[" "]),
        ("\"left: \" n - n + n", &["add(sub(n, n), n)"]),
        ("n + n * n", &["add(n, mul(n, n))"]),
        ("n * price", &["mul(n, price)"]),
        ("n*n*n > 3 ? name", &["mul(n, n, n)"]),
        ("price * 1.2", &["mul(price, 1.2)"]),
        ("price + 1", &["add(price, 1)"]),
        ("1 - price", &["sub(1, price)"]),
    ];
    for (formula, expected) in cases {
        let found = lttl::Ide::new(host()).diagnostics(formula);
        let fixes: Vec<_> = found[0].fixes().iter().map(|fix| &*fix.text).collect();
        assert_eq!(fixes, expected, "{formula}");
    }
}

#[test]
fn a_spaced_sign_between_operands_is_an_error_unless_one_is_quoted() {
    let sums = [
        "price + count",
        "price\t-\tcount",
        "price\n  + count",
        "price + count > 100 ? name : name",
        "price - count && name ? name",
        "name ? name : price + count",
        "upper((price) + len(name))",
        "price.1 + \"$5\".1",
        "\"sum: \" price + count",
    ];
    for formula in sums {
        let error = lttl::compile(formula, &host()).unwrap_err();
        let codes: Vec<_> = error.diagnostics().iter().map(|one| one.code()).collect();
        assert_eq!(codes, ["lttl::mark_as_operator"], "{formula}");
    }
    let marks = [
        "name + \"!\"",
        "\"a\" - name",
        "name -name == 'x' ? name",
        "- name",
        "name == - name ? name",
        "name\n-name",
    ];
    for formula in marks {
        assert!(lttl::compile(formula, &host()).is_ok(), "{formula}");
    }
}

#[test]
fn the_command_warns_once_of_each_call_and_stops_at_a_limit() {
    let table = "a,b\n1,2\n,2\nn/a,2\nx,2\n6,3\n1e5000,1\n1,1\n";
    for (language, source) in [("lttl", "div(a, b)"), ("brace", "{div,{a},{b}}")] {
        let run = Folder::new().pipe(&[language, source, "--format", "short"], table);
        let messages = run.err.lines().map(|line| line.split_once(": ").unwrap().1);
        assert_eq!((run.status, &*run.out), (1, "0.5\n\n\n\n2\n"));
        assert_eq!(
            messages.collect::<Vec<_>>(),
            [
                "warning: `n/a` is not a number, so `div` gives nothing",
                "error: a number has more than 1000 digits before or after its point"
            ]
        );
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn calculating_with_cents_agrees_with_whole_numbers(a in -99_999_i64..99_999, b in 1_i64..99_999) {
        let amount = |cents: i64| {
            let sign = if cents < 0 { "-" } else { "" };
            format!("{sign}{}.{:02}", cents.abs() / 100, cents.abs() % 100)
        };
        let rounded = |top: i64, bottom: i64| top.signum() * ((2 * top.abs() + bottom) / (2 * bottom));
        let text = r#"add(a, b) " " sub(a, b) " " round(mul(a, b), 2) " " div(a, b, 2)"#;
        let formula = lttl::compile(text, &Host::columns(["a", "b"])).unwrap();
        let expected = [a + b, a - b, rounded(a * b, 100), rounded(a * 100, b)].map(amount);
        prop_assert_eq!(formula.render(&[amount(a), amount(b)]), expected.join(" "));
    }
}
