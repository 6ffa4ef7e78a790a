use parsling::lttl::{self, Limits};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{seeded, soup};
use crate::{VALUES, host};

fn render(formula: &str, values: &[&str]) -> String {
    lttl::compile(formula, &host())
        .unwrap()
        .try_render(values)
        .unwrap()
}

#[track_caller]
fn assert_results(cases: &[(&str, &str)]) {
    let actual: Vec<_> = cases
        .iter()
        .map(|&(formula, _)| (formula, render(formula, &VALUES)))
        .collect();
    assert_eq!(
        actual,
        cases
            .iter()
            .map(|&(formula, result)| (formula, result.to_owned()))
            .collect::<Vec<_>>()
    );
}

#[test]
fn concatenation_and_line_breaks() {
    assert_results(&[
        ("b\t'-' B", "e-e"),
        ("b\r\nb\rb\n", "e\r\ne\re\n"),
        (r#""\t\"\\" ()"#, "\t\"\\"),
        ("b\n ? 'x' :\n 'y'\nb", "x\ne"),
    ]);
}

#[test]
fn extraction_counts_characters_and_stops_at_the_edges() {
    assert_results(&[
        ("a.2.2", "üß"),
        ("a..-6", "Grüße"),
        ("a.-4", "Welt"),
        ("a.99;-1", "t"),
        ("a.-99999999999999999999999.1", "G"),
        ("a.3.1;-3", ""),
        ("a.7..2", "We"),
        ("a. . 2", "Gr"),
    ]);
}

#[test]
fn a_search_lands_before_its_match_at_the_beginning_and_after_it_at_the_end() {
    assert_results(&[
        (r#"a."e"."e""#, "e"),
        (r#"a.(b);1;(b)"#, "elt"),
        (r#"a..", ""#, "Grüße, "),
        (r#"a."w""#, ""),
        (r#"-a."w""#, ""),
        ("a.'Ü'.'w'", "üße, W"),
        ("a.`{?}`.`?`", "ü"),
        (r"a./\bW/", "Welt"),
    ]);
}

#[test]
fn replacement_goes_from_left_to_right_without_rescanning() {
    assert_results(&[
        (r#"a*b*"ee""#, "Grüßee, Weelt"),
        (r#"a*b*"E"*"E".4"#, ", Wlt"),
        (r#"-a*"WELT"*b"#, "Grüße, e"),
        (r#"a*""*"x""#, "Grüße, Welt"),
        (r#""a1b22"*`[#+]`*"N""#, "aNbN"),
        (r#""a/b"*/\/|x*/*"-""#, "a-b"),
    ]);
    assert_eq!(render("a*'sk'*'-'", &["ſ\u{212A}é SK"]), "-é -");
}

#[test]
fn the_outermost_mark_decides_case() {
    assert_results(&[
        ("b == 'E' ? 'y'", "y"),
        ("b == +-'E' ? 'y'", ""),
        ("-b == \"E\" ? 'y'", "y"),
        ("b == ('xE').1 ? 'y'", "y"),
        ("b == ('E' '') ? 'y'", ""),
    ]);
}

#[test]
fn comparisons_go_by_type() {
    assert_results(&[
        (r#"gamma > "9" ? 'number'"#, "number"),
        (r#"gamma.0 > "9" ? 'number' : 'text'"#, "text"),
        ("len(a) == 11.0 ? 'y'", "y"),
        (
            "a < 1 || a >= 1 || a == 1 ? 'ordered' : a != 1 ? 'unordered'",
            "unordered",
        ),
        (r#"epsilon > "small" && epsilon < 'LARGE' ? 'y'"#, "y"),
        ("epsilon == b ? 'y' : 'no member'", "no member"),
    ]);
}

#[test]
fn tests() {
    assert_results(&[
        ("zeta ? 'y' : (zeta) ? 'y' : 'false'", "false"),
        ("[event time] ? 'y' : 'blank'", "blank"),
        ("b || zeta && zeta ? 'y'", "y"),
        ("(b || zeta) && zeta ? 'y'", ""),
        ("!b == 'x' ? 'y'", "y"),
        ("b ? zeta ? '1' : '2'", "2"),
        ("a ^ 'WELT' && a !^ `#` ? 'y'", "y"),
    ]);
}

#[test]
fn past_a_limit_the_result_is_empty_and_the_fallible_call_says_which() {
    let multiplying = format!("'aaaaaaaaaa'{}", "*'a'*'aaaaaaaaaa'".repeat(20));
    let mut limits = Limits::default();
    (limits.max_output, limits.max_steps) = (10_000, 1_000_000);
    let slow = "a ^ `(ab)+#` ? b".to_owned();
    for (text, code) in [
        (multiplying, "host::output_limit"),
        (slow, "host::step_limit"),
        ("a*/.*!|./".to_owned(), "host::step_limit"),
    ] {
        let (formula, value) = (
            lttl::compile(text, &host()).unwrap().with_limits(limits),
            ["ab".repeat(4000)],
        );
        assert_eq!(
            (
                formula.render(&value),
                formula.try_render(&value).unwrap_err().first().code()
            ),
            (String::new(), code)
        );
    }
}

#[test]
fn many_cheap_matches_of_a_regular_expression_stay_within_the_limit() {
    assert_eq!(
        render(r"len(a*/\d+/*'#')", &[&"word 123 ".repeat(20_000)]),
        "140000"
    );
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn extraction_and_replacement_agree_with_the_standard_library(
        text in soup(&["a", "é", "😀", "ab"], 8), find in soup(&["a", "é", "b"], 2), skip in 0..10_usize, take in 0..10_usize,
    ) {
        prop_assert_eq!(render(&format!("a.{skip}.{take}"), &[&text]), text.chars().skip(skip).take(take).collect::<String>());
        let replaced = if find.is_empty() { text.clone() } else { text.replace(&find, "-") };
        prop_assert_eq!(&render("a*b*'-'", &[&text, &find]), &replaced);
        prop_assert_eq!(&render("-a*upper(b)*'-'", &[&text, &find]), &replaced);
    }
}
