//! Known faults of nom and nom_locate, and our answers to them. Those of miette are in `drawing`.

use nom::bytes::complete::tag;
use nom::sequence::preceded;
use nom::{IResult, Parser};
use nom_locate::LocatedSpan;
use parsling::host::Host;
use parsling::{Diagnostic, Span, brace, embed, lex, lttl};
use pretty_assertions::assert_eq;

use crate::common::on_small_stack;

fn host() -> Host<usize> {
    Host::columns(["a"])
}

#[test]
fn the_kelvin_sign_folds_without_a_panic_and_tag_no_case_is_banned() {
    assert_eq!(
        lttl::compile("a.'k';1 \u{212A}EBAB(a)", &host())
            .unwrap()
            .render(&["1\u{212A}2"]),
        "21k2"
    );
    assert!(include_str!("../../clippy.toml").contains("nom::bytes::complete::tag_no_case"));
}

#[test]
fn a_token_at_the_very_end_is_recognised_whole() {
    let formula = lttl::parse("größe").ast;
    assert_eq!(formula.items[0].span, Span::new(0, 7));
    assert_eq!(
        lttl::compile("a.12", &host())
            .unwrap()
            .render(&["0123456789abcdef"]),
        "cdef"
    );
}

#[test]
fn a_failure_deep_in_a_repetition_is_reported_where_it_is() {
    let found = lttl::parse("a (a (a a.1; ) a) a").diagnostics;
    assert_eq!(
        found.iter().map(Diagnostic::span).collect::<Vec<_>>(),
        [Span::new(13, 14)]
    );
}

#[test]
fn nesting_up_to_the_limit_fits_a_small_stack_and_more_is_one_error() {
    on_small_stack(|| {
        let formulas = [
            ("upper(", ")"),
            ("(a ? a*a*", " : a)"),
            ("a.(", ")"),
            ("a ? ", ""),
            ("a ^ (", ") ? a"),
        ];
        for (open, close) in formulas {
            let levels = if open.starts_with('(') { 50 } else { 100 };
            let formula = lttl::compile(
                format!("{}a{}", open.repeat(levels), close.repeat(levels)),
                &host(),
            )
            .unwrap();
            assert_eq!(formula.render(&["X"]), "X", "{open}");
        }
        let worst = format!(
            "{}a{}",
            "!a || a && a == a*a*a.0;0.0;-(".repeat(99),
            ") ? a".repeat(99)
        );
        assert_eq!(lttl::compile(&worst, &host()).unwrap().render(&["X"]), "X");
        crate::common::assert_sound(&lttl::Ide::new(host()), &worst);
        assert_eq!(
            brace::compile(
                format!("{}x{}", "{upper,".repeat(100), "}".repeat(100)),
                &host()
            )
            .unwrap()
            .render(&[""]),
            "X"
        );
        assert_eq!(
            lex::compile(format!("{}x{}", "~(".repeat(100), ")+".repeat(100)))
                .unwrap()
                .test("ax"),
            Ok(2)
        );

        let codes = |found: Vec<Diagnostic>| found.iter().map(Diagnostic::code).collect::<Vec<_>>();
        for open in ["(", "f(", "!", "a ? ", "a.("] {
            assert_eq!(
                codes(lttl::parse(&open.repeat(200_000)).diagnostics),
                ["syntax::too_deep"],
                "{open}"
            );
        }
        assert_eq!(
            codes(brace::parse(&"{f,".repeat(200_000)).diagnostics),
            ["syntax::too_deep"]
        );
        assert_eq!(
            codes(lex::parse(&"[".repeat(200_000)).diagnostics),
            ["syntax::too_deep"]
        );
    });
}

#[test]
fn flat_chains_are_lists_that_compile_run_and_drop_on_a_small_stack() {
    on_small_stack(|| {
        let chains = [
            ("a", "*'y'*'z'.0.9", ""),
            ("a", " && a", " ? a"),
            ("", "!a || ", "a ? a"),
            ("", "!a ? 'y' : ", "a"),
            ("", "+", "a"),
        ];
        for (start, link, end) in chains {
            let text = format!("{start}{}{end}", link.repeat(20_000));
            assert_eq!(
                lttl::compile(text, &host()).unwrap().render(&["x"]),
                "x",
                "{link}"
            );
        }
    });
}

#[test]
fn an_embedded_production_keeps_offsets_leaves_the_rest_and_fails_at_its_first_error() {
    let parse = |text| -> IResult<_, _, Diagnostic> {
        preceded(tag("é: "), embed(lttl::parser::expression)).parse(LocatedSpan::new(text))
    };
    let (rest, expression) = parse("é: a.1 | more").unwrap();
    assert_eq!((expression.span, *rest), (Span::new(4, 7), " | more"));

    let Err(nom::Err::Failure(error)) = parse(r#"é: ("\q" @)"#) else {
        panic!("a mistake within is a failure")
    };
    assert_eq!(
        (error.code(), error.span()),
        ("lttl::unknown_escape", Span::new(6, 8))
    );
    assert!(matches!(parse("é: 5"), Err(nom::Err::Error(error)) if error.span().start == 4));
}

#[test]
fn a_rule_and_a_pattern_as_nom_parsers_fail_where_the_input_does() {
    let grammar =
        parsling::grammar::compile("Pair ::= [a-z]+ '=' [0-9]+", &Default::default()).unwrap();
    let mut parser = (
        lex::compile("##:## ").unwrap().parser::<_, Diagnostic>(),
        grammar.parser("Pair").unwrap(),
    );
    let places = ["10.30 ab=1", "10:30 ab=x"].map(|text| {
        parser
            .parse(LocatedSpan::new(text))
            .map(drop)
            .map_err(|error| error.map(|found| found.span().start))
    });
    assert_eq!(places, [Err(nom::Err::Error(2)), Err(nom::Err::Error(9))]);
    assert_eq!(
        grammar.starting_at("Piar").unwrap_err().first().help(),
        Some("did you mean `Pair`?")
    );
}
