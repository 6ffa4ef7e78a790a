//! What a program does with the module for a grammar that has labels, levels and directives.

use nom::bytes::complete::tag;
use parsling::runtime::nom::{IResult, LocatedSpan, delimited};
use parsling::runtime::{Parser, Text};
use parsling::{Diagnostic, Source, Span, codegen, grammar};
use pretty_assertions::assert_eq;

use crate::common;
use crate::parsers::levels::ast::{Expr, ExprOp, Path};
use crate::parsers::{blocks, context, json, letters, levels, load};

#[test]
fn labels_are_fields_and_named_alternatives_are_variants() {
    let Expr::Binary {
        left,
        op,
        right,
        span,
    } = levels::parse("1 - 2 * 3(4, 5,)").unwrap()
    else {
        panic!("not a difference")
    };
    assert_eq!((op, span.range()), (ExprOp::Minus(Span::new(2, 3)), 0..16));
    assert_eq!(
        left.into_inner(),
        Expr::Num(Text::new("1", Span::new(0, 1)))
    );
    let Expr::Binary { right: call, .. } = &*right else {
        panic!("not a product")
    };
    let Expr::Call { args, .. } = &**call else {
        panic!("not a call")
    };
    assert_eq!(
        Vec::from_iter(args.iter().map(|arg| arg.span().range())),
        [10..11, 13..14]
    );
}

#[test]
fn a_chain_of_non_associative_operators_is_an_error() {
    let grammar = load("tests/codegen/grammars/levels.ebnf");
    for text in [
        "1 < 2 < 3",
        "1 < 2 + -3! == 4",
        "1 < not 2 < 3",
        "1 < 2 ? 3 : 4 < 5",
        "1 +",
    ] {
        let message = |error: parsling::Error| error.first().message().to_owned();
        assert_eq!(
            levels::parse(text).map(drop).map_err(message),
            grammar.recognize(text).map_err(message)
        );
    }
    assert!(levels::parse("1 < 2 < 3").is_err());
}

#[test]
fn a_chain_of_any_length_can_be_parsed_walked_and_dropped() {
    struct Count(usize);
    impl<'a> levels::visit::Visit<'a> for Count {
        fn text(&mut self, _: &'a Text<'a>) {
            self.0 += 1;
        }
    }
    common::on_small_stack(|| {
        for (link, numbers) in [("1+", 100_001), ("1^", 100_001), ("-", 1)] {
            let text = link.repeat(100_000) + "1";
            let (tree, mut count) = (levels::parse(&text).unwrap(), Count(0));
            levels::visit::walk_expr(&mut count, &tree);
            assert_eq!((count.0, tree.span().len()), (numbers, text.len()));
            assert!(tree.clone() == tree);
        }
        // The engine has to say what `not in` is, and the names keep left recursion from being a loop.
        assert!(levels::parse(&("1 not in ".repeat(5000) + "1")).is_ok());
        assert!(levels::parse(&("1".to_owned() + &"->a".repeat(50_000))).is_ok());
        assert!(levels::parse_path(&("a.".repeat(5000) + "a")).is_ok());
    });
}

#[test]
fn blocks_that_end_together_each_get_their_end() {
    let text = "if a:\n  if b:\n    pass\nelse:\n  if c:\n    d e";
    let file = blocks::parse(text).unwrap();
    let [
        blocks::ast::Stmt::If {
            then,
            otherwise: Some(otherwise),
            ..
        },
    ] = &file.statements[..]
    else {
        panic!("not one `if` with an `else`")
    };
    assert_eq!(
        [then.span, otherwise.span].map(|span| &text[span.range()]),
        ["\n  if b:\n    pass\n", "\n  if c:\n    d e"]
    );
    assert!(
        ["a else", "x()", "if a:\n    b\n  c"]
            .iter()
            .all(|text| blocks::parse(text).is_err())
    );
}

#[test]
fn tokens_go_by_context() {
    let declaration = context::parse("list<list<int>> x = a >> /b c/ / d").unwrap();
    assert_eq!(
        (declaration.type_.span.range(), *declaration.name),
        (0..15, "x")
    );
}

#[test]
fn a_broken_text_has_a_tree_and_all_its_errors() {
    let source = Source::new("sum.txt", "1 + * 2 ? 3 4");
    let read = levels::parse_recovering(&source);
    let places = read
        .diagnostics
        .iter()
        .map(|error| (error.source().unwrap().name(), error.span().start));
    assert_eq!(Vec::from_iter(places), [("sum.txt", 4), ("sum.txt", 11)]);
    assert!(matches!(read.ast, Some(Expr::If { .. })));
    assert_eq!(
        levels::parse(&source)
            .unwrap_err()
            .first()
            .source()
            .unwrap()
            .name(),
        "sum.txt"
    );

    let Some(Path::Child { name, .. }) = levels::parse_path_recovering("a.").ast else {
        panic!("not a child")
    };
    assert_eq!(name, Text::new("", Span::at(2)));

    let read = json::parse_recovering(r#"["é" "ü",          1"#);
    let json::ast::Value::Array(array) = read.ast.unwrap().value else {
        panic!("not an array")
    };
    let spans = array.values.iter().map(|value| value.span().range());
    assert_eq!(
        (Vec::from_iter(spans), read.diagnostics.len()),
        (vec![1..5, 6..10, 21..22], 2)
    );
}

#[test]
fn further_start_rules_read_whole_texts() {
    assert_eq!(levels::parse_path(" a . b ").unwrap().span().range(), 1..6);
    assert_eq!(*levels::parse_num("12").unwrap(), "12");
    assert!(levels::parse_num("12 3").is_err() && levels::parse_path("1").is_err());
    assert_eq!(letters::parse_sum("10 × 20").unwrap().span().range(), 0..8);
}

#[test]
fn any_production_runs_inside_another_parser() {
    type Outer<'a, T> = IResult<LocatedSpan<&'a str>, T, Diagnostic>;
    let hole = |text| -> Outer<'_, _> {
        delimited(tag("${"), levels::embed(levels::parser::expr), tag("}"))
            .parse(LocatedSpan::new(text))
    };
    let (rest, sum) = hole("${ 1 + 2 * 3} more").unwrap();
    assert_eq!((*rest, sum.span().range()), (" more", 3..12));
    assert!(matches!(hole("${+}"), Err(nom::Err::Error(_))));

    let token: Outer<'_, _> = levels::embed(levels::parser::name)(LocatedSpan::new("ab1"));
    assert_eq!(
        token.map(|(rest, name)| (*rest, *name)).unwrap(),
        ("1", "ab")
    );
    let string: Outer<'_, _> =
        delimited(tag("é"), json::embed(json::parser::string), tag("!")).parse("é\"a\"!".into());
    assert_eq!(string.unwrap().1, Text::new("\"a\"", Span::new(2, 5)));
    let member: Outer<'_, _> =
        delimited(tag("é"), json::embed(json::parser::member), tag("!")).parse("é\"a\":1!".into());
    assert_eq!(member.unwrap().1.value.span().range(), 6..7);
}

#[test]
fn a_comment_is_the_doc_of_its_rule_and_stays_text() {
    let code = include_str!("generated/levels.rs");
    assert!(code.contains(r"/// An `Expr` has a value, as \<b\>\[every\]\</b\> \*term\* does."));
    assert!(include_str!("generated/letters.rs").contains("/// It names a machine."));
}

#[test]
fn an_option_that_names_nothing_is_an_error() {
    let grammar = grammar::compile("S ::= 'a'", &Default::default()).unwrap();
    let code = |options| grammar.to_rust_with(&options).unwrap_err().first().code();
    assert_eq!(
        code(codegen::Options::default().with_derive("A)] fn f() {}")),
        "grammar::codegen"
    );
    assert_eq!(
        code(codegen::Options::default().with_entry("T")),
        "grammar::undefined_rule"
    );
}

/// A build script speaks to Cargo on standard output, so this test runs itself as one.
#[test]
fn a_build_script_watches_every_file_of_the_grammar() {
    const GRAMMAR: &str = "tests/codegen/grammars/letters.ebnf";
    if std::env::var_os("IS_BUILD_SCRIPT").is_some() {
        return codegen::build(GRAMMAR, &Default::default(), &Default::default()).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let output = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["a_build_script_watches", "--nocapture"])
        .env("IS_BUILD_SCRIPT", "1")
        .env("OUT_DIR", folder.path())
        .output()
        .unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let watched =
        (printed.lines()).filter_map(|line| Some(line.split_once("cargo::rerun-if-changed=")?.1));
    assert_eq!(
        Vec::from_iter(watched),
        [GRAMMAR, "tests/codegen/grammars/hosts.abnf"]
    );
    let written = std::fs::read_to_string(folder.path().join("letters.rs")).unwrap();
    assert_eq!(written, load(GRAMMAR).to_rust().unwrap());
}
