//! The public vocabulary, as the author of a new language uses it.
#![cfg(feature = "std")]

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_till;
use nom::character::complete::{alpha1, digit1, multispace1, not_line_ending};
use nom::combinator::{cut, not, peek, value};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom_locate::LocatedSpan;
use parsling::syntax::{
    self, Input, MAX_DEPTH, Parsed, Token, attempt, attempt_once, bracketed, chain, in_quotes,
    items, nested, recover, required, resume_at, separated, spaced, spanned,
};
use parsling::{Diagnostic, Spanned, embed};
use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn layout(input: Input<'_>) -> Parsed<'_, ()> {
    let comment = preceded(syntax::symbol("#"), not_line_ending);
    value((), many0_count(alt((multispace1, comment)))).parse(input)
}

fn symbol(text: &'static str) -> Token {
    syntax::symbol(text).after(layout)
}

fn keyword(word: &'static str) -> Token {
    syntax::keyword(word).after(layout)
}

fn name(input: Input<'_>) -> Parsed<'_, String> {
    spaced(layout, preceded(not(keyword("let")), alpha1))
        .map(|name| name.to_string())
        .parse(input)
}

/// Each node is its own text, with brackets around every operation.
fn operand(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    let number = digit1
        .map_res(|digits: Input<'_>| digits.parse::<u8>())
        .map(|number| number.to_string());
    let text = in_quotes("\"", take_till(|c| matches!(c, '"' | '\n')), "\"")
        .map(|text: Input<'_>| format!("{:?}", *text));
    let list = separated("a value", expression, symbol(","))
        .between("[", symbol("]"))
        .map(|items| {
            format!(
                "[{}]",
                items
                    .iter()
                    .map(|item| item.as_str())
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        });
    let group =
        bracketed("(", required("a value", expression), symbol(")")).map(|inner| inner.node);
    let negated = nested(syntax::symbol("-"), required("a value", operand))
        .map(|(_, inner)| format!("(-{})", inner.node));
    spaced(
        layout,
        spanned(alt((number, name, text, list, group, negated))),
    )
    .parse(input)
}

fn expression(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    let operator = alt(["<", "+", "*"].map(|text| value(text, symbol(text))));
    chain(
        operand,
        (operator, required("a value", operand)),
        |first, links| {
            let links: String = links
                .iter()
                .map(|(operator, next)| format!("{operator}{}", next.node))
                .collect();
            format!("({}{links})", first.node)
        },
    )
    .by_precedence(|&operator| "<+*".find(operator).unwrap() as u8)
    .parse(input)
}

fn statement(input: Input<'_>) -> Parsed<'_, String> {
    let end = symbol(";").or_missing();
    (
        keyword("let"),
        required("a name", name),
        symbol("=").required(),
        required("a value", expression),
        end,
    )
        .map(|(_, name, _, value, _)| format!("{name}={}", value.node))
        .parse(input)
}

fn program(input: Input<'_>) -> Parsed<'_, Vec<String>> {
    items(
        layout,
        statement,
        resume_at("a statement", alt((symbol(";"), peek(keyword("let"))))),
    )
    .parse(input)
}

/// The tree, and each error with the text under it and what its first fix makes of the whole.
fn read(text: &str) -> (String, Vec<String>) {
    let syntax = syntax::parse(text, program);
    let describe = |error: &Diagnostic| {
        let fixed = error.fixes().first().map(|fix| {
            format!(
                " -> {}{}{}",
                &text[..fix.span.start],
                fix.text,
                &text[fix.span.end..]
            )
        });
        format!(
            "{}: {}{}",
            error.span().start,
            error.message(),
            fixed.unwrap_or_default()
        )
    };
    (
        syntax.ast.join(" "),
        syntax.diagnostics.iter().map(describe).collect(),
    )
}

#[test]
fn operators_group_by_precedence_into_flat_lists() {
    let cases = [
        ("1 + 2 * 3 * 4 + 5", "(1+(2*3*4)+5)"),
        ("1 * 2 + 3 < 4", "(((1*2)+3)<4)"),
        ("1 < 2 * 3 + 4", "(1<((2*3)+4))"),
        (
            "-(1 # one\n + 2) * [letter, [], 3,]",
            "((-(1+2))*[letter [] 3])",
        ),
    ];
    for (text, tree) in cases {
        assert_eq!(
            read(&format!("let a = {text};")),
            (format!("a={tree}"), vec![])
        );
    }
    assert_eq!(
        syntax::parse("  1 + 2  ", expression).ast.span.range(),
        2..7
    );
}

#[test]
fn one_slip_gives_one_error_and_the_rest_is_read() {
    let cases = [
        (
            "let a = 1\nlet b = 2;",
            "a=1 b=2",
            "9: expected `;`, found `let` -> let a = 1;\nlet b = 2;",
        ),
        (
            "let a 1; let b = 2;",
            "b=2",
            "6: expected `=`, found `1` -> let a= 1; let b = 2;",
        ),
        (
            "let a = # none\nlet b = 2;",
            "b=2",
            "7: expected a value, found `let`",
        ),
        (
            "let a = 1 + ; let b = 2;",
            "b=2",
            "12: expected a value, found `;`",
        ),
        (
            "let a = 999; let b = 2;",
            "b=2",
            "8: expected a value, found `999`",
        ),
        (
            "outlet \";\" # let\n? let b = 2;",
            "b=2",
            "0: expected a statement, found `outlet`",
        ),
        (
            "let ? { let c = \"}\";\n [(;)]; }\nlet b = 2;",
            "b=2",
            "4: expected a name, found `?`",
        ),
        (
            "let ? { (\nlet b = 2; # }",
            "b=2",
            "4: expected a name, found `?`",
        ),
        (
            "let ? { # :-)\n let c = 1; }\nlet b = 2;",
            "b=2",
            "4: expected a name, found `?`",
        ),
        (
            r#"let ? { "\"}"; let c = 1; } let b = 2;"#,
            "b=2",
            "4: expected a name, found `?`",
        ),
        (
            "let ? { \"C:\\\"\n; let c = 1; } let b = 2;",
            "b=2",
            "4: expected a name, found `?`",
        ),
        (
            "let a = (1 + 2;",
            "a=(1+2)",
            "8: this `(` is never closed -> let a = (1 + 2);",
        ),
        (
            "let a = (1 2 (3)) * 4;",
            "a=(1*4)",
            "11: expected `)`, found `2`",
        ),
        (
            "let a = [1 2, 3];",
            "a=[1 2 3]",
            "11: expected `,` or `]`, found `2` -> let a = [1, 2, 3];",
        ),
        (
            "let a = [1, ?(4, 5), 3];",
            "a=[1 3]",
            "12: expected a value, found `?`",
        ),
        (
            "let a = [1 ? 2, 3];",
            "a=[1 3]",
            "11: expected `,` or `]`, found `?`",
        ),
        (
            "let a = [1, 2 +];",
            "a=[1]",
            "15: expected a value, found `]`",
        ),
        (
            "let a = [1, 2;\nlet b = 2;",
            "a=[1 2] b=2",
            "8: this `[` is never closed -> let a = [1, 2];\nlet b = 2;",
        ),
    ];
    for (text, tree, error) in cases {
        assert_eq!(
            read(text),
            (tree.to_owned(), vec![error.to_owned()]),
            "{text}"
        );
    }
}

#[test]
fn a_wrong_sign_is_replaced_and_a_missing_one_is_added() {
    let cases = [
        ("let a : 1;", "let a = 1;"),
        ("let a := -1;", "let a = -1;"),
        ("let a : : 1;", "let a = 1;"),
        ("let a -1;", "let a= -1;"),
        ("let a = 1, let b = 2;", "let a = 1; let b = 2;"),
        ("let a = [1, 2);", "let a = [1, 2];"),
        ("let a = ([1, 2);", "let a = ([1, 2]);"),
    ];
    for (text, mended) in cases {
        let errors = read(text).1;
        assert_eq!(errors[0].split_once(" -> ").unwrap().1, mended);
    }
}

#[test]
fn an_error_covers_the_word_that_it_quotes() {
    for (text, marked) in [("let a = 1; naïve_2 b", "naïve_2"), ("let a = ?!", "?")] {
        let found = syntax::parse(text, program).diagnostics;
        assert_eq!(&text[found[0].span().range()], marked);
    }
    let left_over = syntax::parse("one two", name).diagnostics;
    assert_eq!(left_over[0].span().range(), 4..7);
}

#[test]
fn an_outer_keyword_ends_a_block_that_is_never_closed() {
    fn groups(input: Input<'_>) -> Parsed<'_, Vec<Vec<String>>> {
        let place = peek(alt((keyword("let"), keyword("group"), symbol("}"))));
        let inside = items(layout, statement, resume_at("`let`", place));
        let block = bracketed(symbol("{"), inside, symbol("}"));
        let group = preceded(keyword("group"), required("`{`", block));
        items(layout, group, resume_at("`group`", peek(keyword("group")))).parse(input)
    }
    let read = syntax::parse("group { let a = 1;\ngroup { let b = 2; }", groups);
    let messages: Vec<_> = read.diagnostics.iter().map(Diagnostic::message).collect();
    assert_eq!(messages, ["this `{` is never closed"]);
    assert_eq!(read.ast, [["a=1"], ["b=2"]]);
}

#[test]
fn an_unclosed_quote_is_the_only_error_of_its_line() {
    let found = syntax::parse("let a = [?, \"x];\nlet b = ;", program).diagnostics;
    let messages: Vec<_> = found.iter().map(Diagnostic::message).collect();
    assert_eq!(
        messages,
        ["this `\"` is never closed", "expected a value, found `;`"]
    );
}

#[test]
fn skipping_many_open_brackets_takes_linear_time() {
    let (tree, errors) = read(&format!("? {}\nlet b = 2;", "{".repeat(20_000)));
    assert_eq!((&*tree, errors.len()), ("b=2", 1));
}

#[test]
fn nothing_fails_in_silence() {
    fn pair(input: Input<'_>) -> Parsed<'_, String> {
        preceded(symbol("("), cut(name)).parse(input)
    }
    fn recovered(input: Input<'_>) -> Parsed<'_, String> {
        recover(pair, digit1.map(|_| "?".to_owned())).parse(input)
    }
    let messages = |syntax: syntax::Syntax<String>| -> (String, Vec<String>) {
        (
            syntax.ast,
            syntax
                .diagnostics
                .iter()
                .map(|error| error.message().to_owned())
                .collect(),
        )
    };
    assert_eq!(
        messages(syntax::parse("(a b", pair)),
        ("a".into(), vec!["did not expect `b` here".into()])
    );
    assert_eq!(
        messages(syntax::parse("(1", pair)),
        ("".into(), vec!["did not expect `1` here".into()])
    );
    assert_eq!(
        messages(syntax::parse("(1", recovered)),
        ("?".into(), vec!["did not expect `1` here".into()])
    );
}

#[test]
fn an_attempt_takes_its_errors_back() {
    fn either(input: Input<'_>) -> Parsed<'_, String> {
        let assignment = (name, symbol("=").required()).map(|(name, _)| name + "=");
        alt((attempt(assignment), name)).parse(input)
    }
    let syntax = syntax::parse("a", either);
    assert_eq!((&*syntax.ast, syntax.diagnostics), ("a", vec![]));
}

#[test]
fn a_failed_trial_is_made_once_at_each_place() {
    thread_local!(static CALLS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
    fn group(input: Input<'_>) -> Parsed<'_, ()> {
        CALLS.set(CALLS.get() + 1);
        let inner = || bracketed("(", group, ")");
        alt((
            value((), attempt_once("an arrow", (inner(), symbol("=>")))),
            inner(),
            value((), name),
        ))
        .parse(input)
    }
    let text = format!("{}a{}", "(".repeat(30), ")".repeat(30));
    assert_eq!(syntax::parse(&text, group).diagnostics, []);
    assert!(CALLS.get() < 30 * 30, "{} calls", CALLS.get());
}

#[test]
fn nesting_has_a_limit_and_chains_have_none() {
    for opener in ["(", "[", "-"] {
        let found = syntax::parse(
            &format!("let a = {}", opener.repeat(100 * MAX_DEPTH)),
            program,
        )
        .diagnostics;
        let found: Vec<_> = found
            .iter()
            .map(|error| (error.code(), error.span().start))
            .collect();
        assert_eq!(found, [("syntax::too_deep", 8 + MAX_DEPTH)]);
    }
    assert_eq!(
        read(&format!("let a = 1{};", "+1".repeat(20_000))).1,
        [""; 0]
    );
}

#[test]
fn a_new_production_runs_inside_another_parser() {
    let parsed: nom::IResult<_, _, Diagnostic> =
        embed(program)(LocatedSpan::new("let a = 1; } more"));
    let (rest, statements) = parsed.unwrap();
    assert_eq!((*rest, statements), ("} more", vec!["a=1".to_owned()]));
}

const PIECES: &[&str] = &[
    "let ", "a", "1", " ", "=", ";", "(", ")", "[", "]", ",", "+", "-", "\"", "?", "\n", "#", "é",
];

#[test]
fn a_mistake_within_brackets_over_several_lines_is_reported_itself() {
    let messages = |text: &str| {
        Vec::from_iter(
            syntax::parse(text, program)
                .diagnostics
                .iter()
                .map(|error| error.message().to_owned()),
        )
    };
    assert_eq!(
        messages("let a = (1 ?\n  2\n);"),
        ["expected `)`, found `?`"]
    );
    assert_eq!(
        messages("let a = (1 ? # not this )\n  2);"),
        ["expected `)`, found `?`"]
    );
    // The only closer that is left belongs to the outer bracket.
    assert_eq!(
        messages("let a = (2 * (1 ?\n  2);")[0],
        "this `(` is never closed"
    );
    assert_eq!(messages("? # let (\nlet a = 1;").len(), 1);
}

#[test]
fn a_fix_that_only_moves_its_error_is_dropped() {
    fn sevens(input: Input<'_>) -> Parsed<'_, ()> {
        value(
            (),
            (many0_count(symbol("7")), syntax::symbol("7").required()),
        )
        .parse(input)
    }
    let errors = syntax::parse("?", sevens).diagnostics;
    assert_eq!((errors.len(), errors[0].fixes()), (1, &[][..]));
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// Whatever comes before it, a sound statement on a line of its own is found, and every label can be drawn.
    #[test]
    fn recovery_reaches_the_next_statement(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..12)) {
        let text = format!("let b = {}\nlet z = 9;", pieces.concat());
        let syntax = syntax::parse(&text, program);
        prop_assert_eq!(syntax.ast.last().map(String::as_str), Some("z=9"));
        for label in syntax.diagnostics.iter().flat_map(Diagnostic::labels) {
            prop_assert!(text.get(label.span.range()).is_some());
        }
    }
}

mod operator_table {
    use parsling::Spanned;
    use parsling::nom::{
        Parser,
        character::complete::{alpha1, space0},
    };
    use parsling::syntax::{
        self, Input, Operation, Operator, Parsed, State, keyword, operators, spaced, spanned,
        symbol,
    };
    use pretty_assertions::assert_eq;

    fn layout(input: Input<'_>) -> Parsed<'_, ()> {
        space0.map(drop).parse(input)
    }

    const TABLE: &[Operator<&str>] = &[
        Operator::ternary(symbol("?"), symbol(":"), 1, "?"),
        Operator::prefix(keyword("not").ignoring_case(), 2, "not"),
        Operator::non_associative(symbol("<"), 3, "<"),
        Operator::left(symbol("<<"), 4, "<<"),
        Operator::right(symbol("^"), 5, "^"),
        Operator::postfix(symbol("!"), 6, "!"),
    ];

    fn expression(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
        let name = spaced(
            layout,
            spanned(alpha1.map(|name: Input<'_>| name.to_string())),
        );
        let build = |operation: Operation<&str, String>| match operation {
            Operation::Prefix(operator, a) => format!("({} {})", *operator, *a),
            Operation::Postfix(a, operator) => format!("({}{})", *a, *operator),
            Operation::Infix(a, operator, b) => format!("({}{}{})", *a, *operator, *b),
            Operation::Ternary(a, _, b, c) => format!("({}?{}:{})", *a, *b, *c),
        };
        operators("a name", name, TABLE, build).parse(input)
    }

    #[test]
    fn operators_group_by_their_rows() {
        let read = ["a<<b<<c<d", "a^b^c!", "NOT a<b?c?d:e:f?g:h"]
            .map(|text| syntax::parse(text, expression).ast.node);
        assert_eq!(
            read,
            [
                "(((a<<b)<<c)<d)",
                "(a^(b^(c!)))",
                "((not (a<b))?(c?d:e):(f?g:h))"
            ]
        );
    }

    #[test]
    fn mistakes_are_named() {
        let read = ["a<b<c", "a?b", "a^"].map(|text| {
            syntax::parse(text, expression).diagnostics[0]
                .message()
                .to_owned()
        });
        assert_eq!(
            read,
            [
                "`<` cannot follow `<` without brackets",
                "expected `:`, found the end of the text",
                "expected a name, found the end of the text"
            ]
        );
    }

    #[test]
    fn a_keyword_that_ignores_case_keeps_its_fix_in_a_borrowed_tree() {
        fn select(input: Input<'_>) -> Parsed<'_, &str> {
            let name = spaced(layout, alpha1.map(Input::into_fragment));
            (keyword("select").ignoring_case().or_missing(), name)
                .map(|(_, name)| name)
                .parse(input)
        }
        let mut state = State::default();
        assert_eq!(
            syntax::parse_borrowing("SELECT a", &mut state, select).diagnostics,
            []
        );
        let read = syntax::parse_borrowing("SELCT a", &mut state, select);
        assert_eq!(
            (read.ast, &*read.diagnostics[0].fixes()[0].text),
            ("a", "select")
        );
    }
}
