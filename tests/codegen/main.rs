//! Generated parsers against the engine. They are checked in, so that they compile (and meet clippy)
//! with this program. `UPDATE_GENERATED=1 cargo test --test codegen` writes them anew.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod agreement;
mod designed;
mod languages;
mod parsers;

use parsers::{address, json, settings, tricky, words};
use parsling::grammar::{self, Options};
use parsling::runtime::Limits;
use pretty_assertions::assert_eq;

#[test]
fn the_tree_is_typed_and_has_spans() {
    use json::ast::Value;
    let Value::Object(object) = json::parse(r#"{"é": [1.5, null]}"#).unwrap().value else {
        panic!("not an object")
    };
    let member = &object.members[0];
    let Value::Array(array) = &member.value else {
        panic!("not an array")
    };
    assert_eq!(
        (*member.string, member.string.span.range()),
        ("\"é\"", 1..5)
    );
    assert_eq!(
        array
            .values
            .iter()
            .map(|value| value.span().range())
            .collect::<Vec<_>>(),
        [8..11, 13..17]
    );

    let file = settings::parse(" a = on ; # note\n").unwrap();
    assert_eq!(
        (file.span.range(), file.items[0].span().range()),
        (1..9, 1..9)
    );
}

#[test]
fn the_tree_is_the_engines_where_a_first_match_would_mislead() {
    use address::ast::Host;
    // A parser that never went back would take `1` for the first octet, and then find a name.
    assert!(matches!(
        address::parse("192.168.0.1:80").unwrap().host,
        Host::Numeric(_)
    ));
    assert!(matches!(
        address::parse("1.2.3.4.5").unwrap().host,
        Host::Name(_)
    ));

    let tricky::ast::SelfNode::D(minus) = tricky::parse("da-b-c").unwrap() else {
        panic!("not a difference")
    };
    let tricky::ast::Minus::Minus(outer) = minus.minus else {
        panic!("not an operation")
    };
    assert_eq!(outer.minus.span().range(), 1..4);
}

#[test]
fn else_goes_to_the_nearest_if() {
    let script = words::parse("if a if b x=y else x=z").unwrap();
    let words::ast::Statement::If(outer) = &script.statements[0] else {
        panic!("not an if")
    };
    assert_eq!(
        (outer.statement.span().range(), &outer.statement_2),
        (5..22, &None)
    );
}

#[test]
fn lists_are_loops_and_nesting_has_a_limit() {
    common::on_small_stack(|| {
        assert!(tricky::parse(&format!("e{}", "x,".repeat(20_000))).is_ok());
        assert!(words::parse(&vec!["a = b"; 5000].join(";")).is_ok());
        assert!(tricky::parse(&format!("h{}{}", "(".repeat(40), ")b".repeat(40))).is_ok());
        let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
        assert!(json::parse(&nested(900)).is_ok());
        assert_eq!(
            json::parse(&nested(5000)).unwrap_err().first().code(),
            "grammar::limit"
        );
        let mut limits = Limits::default();
        limits.max_depth = 10;
        assert_eq!(
            json::parse_with(&nested(6), limits)
                .unwrap_err()
                .first()
                .message(),
            "this nests more than 10 rules deep"
        );
    });
}

#[test]
fn an_error_is_drawn_without_the_grammar() {
    insta::assert_snapshot!(common::drawn(&json::parse("{\"a\": [1 2]}").unwrap_err()));
}

#[test]
fn a_deep_rule_is_written_on_a_small_stack() {
    for depth in [40, 100] {
        let deep = format!(
            "S ::= T T ::= {}'x'{}",
            "('a' | 'b' ".repeat(depth),
            ")* - 'c'".repeat(depth)
        );
        let code = common::on_small_stack(|| {
            grammar::compile(&deep, &Options::default())
                .unwrap()
                .to_rust()
        });
        assert!(code.unwrap().contains("pub fn parse("));
    }
}

#[test]
fn code_from_another_generator_is_refused() {
    use parsling::runtime::{self as rt, Grammar};
    static STALE: Grammar = Grammar::new(&[("g.ebnf", "bit ::= '0'")], Options::default, &[0], 1);
    let error = STALE
        .parse(0, "0", Limits::default(), rt::text)
        .unwrap_err();
    assert_eq!(
        error.first().message(),
        "the generated parser does not fit its grammar"
    );
}
