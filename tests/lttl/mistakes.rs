use parsling::ide::Language;
use parsling::{apply_fixes, lttl};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{assert_sound, fixture, seeded, soup};
use crate::{VALUES, host};

#[test]
fn fixtures() {
    let ide = lttl::Ide::new(host()).with_sample(VALUES);
    insta::glob!("{ok,err}/*.lttl", |path| insta::assert_snapshot!(fixture(
        &ide, path
    )));
}

#[test]
fn one_mistake_gives_one_error_at_its_place() {
    let cases = [
        ("", 0),
        (" \t", 0),
        ("a = b", 2),
        ("a == b and b == a ? a", 7),
        ("a == @ ? b : a", 5),
        ("a @ ? b : a", 2),
        ("upper(\"open)", 6),
        ("((a", 1),
        ("(a, b)", 2),
        ("user.name.first", 5),
        ("a ? : b", 4),
        ("a ?", 3),
        ("5 < gamma ? a", 0),
        ("a == b @", 7),
        ("(a == b).1", 1),
        ("a.`#+ b", 2),
        ("`#+`", 0),
        ("a\u{a0}b", 1),
        ("[] a", 0),
        ("a..", 3),
        ("+", 1),
        ("a event time", 2),
        ("if(a == b, a, b)", 0),
    ];
    let places = |text| {
        lttl::compile(text, &host())
            .unwrap_err()
            .diagnostics()
            .iter()
            .map(|found| found.span().start)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        cases.map(|(text, _)| (text, places(text))),
        cases.map(|(text, at)| (text, vec![at]))
    );
}

#[test]
fn a_mistake_does_not_hide_its_neighbour() {
    let error = lttl::compile(r#"a == b "\q" alpah"#, &host()).unwrap_err();
    assert_eq!(
        error
            .diagnostics()
            .iter()
            .map(|found| found.span().start)
            .collect::<Vec<_>>(),
        [0, 8, 12]
    );
}

#[test]
fn safe_fixes_give_what_was_meant() {
    let text = "(a <> “x” and not zeta ? b) + ‘!’";
    let (once, _) = apply_fixes(text, &lttl::Ide::new(host()).diagnostics(text));
    let (twice, _) = apply_fixes(&once, &lttl::Ide::new(host()).diagnostics(&once));
    assert_eq!(twice, "(a != \"x\" && ! zeta ? b) '!'");
}

#[test]
fn a_field_may_be_called_like_a_foreign_operator() {
    let open = parsling::host::Host::new().any_name(str::to_owned);
    assert!(lttl::compile("a or b", &open).is_ok() && lttl::compile("a [or] b ? a", &open).is_ok());
    assert_eq!(
        lttl::compile("a or b ? a", &open)
            .unwrap_err()
            .first()
            .code(),
        "lttl::foreign_syntax"
    );
}

const PIECES: &[&str] = &[
    "a", "b", "zeta", "epsilon", "x", "é", "upper(", "(", ")", "[", "]", "\"", "'", "\"t\"", "\\",
    "`", "/", ".", ";", "*", "1", "-", "+", "?", ":", ",", "==", "=", "<", "^", "!", "&&", "|",
    " ", "\n", "\r", "“", "”", "{", "}", "$", " and ",
];

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_text_gets_sound_spans_and_what_compiles_runs(text in soup(PIECES, 10)) {
        assert_sound(&lttl::Ide::new(host()).with_sample(VALUES), &text);
        if let Ok(formula) = lttl::compile(&text, &host()) {
            prop_assert!(formula.try_render(&VALUES).is_ok());
        }
    }
}

#[test]
fn a_product_of_declared_numbers_is_doubted() {
    let warnings = |formula| {
        let formula = parsling::lttl::compile(formula, &crate::host()).unwrap();
        formula.warnings().len()
    };
    let products = [
        "gamma * gamma",
        "gamma*a",
        "a*gamma",
        "gamma*gamma*gamma",
        "gamma*'1.2'",
    ];
    assert_eq!(products.map(warnings), [1; 5]);
    let replacements = ["a*b", "gamma*','", "gamma*'0'*b", "gamma*gamma*''"];
    assert_eq!(replacements.map(warnings), [0; 4]);
}

#[test]
fn a_missing_or_stray_quote_is_one_error() {
    let host = parsling::host::Host::columns(["a", "b"]);
    for formula in [
        r#"b == O" ? "y" : "n""#,
        r#"a ? "1 : "2""#,
        r#"(a ^ "World ? "y")"#,
        "a.'o';o'",
    ] {
        let error = parsling::lttl::compile(formula, &host).unwrap_err();
        let codes: Vec<_> = error
            .diagnostics()
            .iter()
            .map(|error| error.code())
            .collect();
        assert_eq!(codes, ["syntax::unclosed"], "{formula}");
    }
}
