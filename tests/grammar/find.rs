//! Search, rewriting and rules, through the library.

use parsling::grammar::find::{Pattern, Rule};
use parsling::grammar::{Grammar, Language, Node, NodeKind};
use parsling::ide::Language as _;
use parsling::{Severity, apply_fixes};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{on_small_stack, seeded};
use crate::{JSON, load, random_languages};

const PYTHON: &str = include_str!("../../examples/languages/python/python.ebnf");
const LUA: &str = include_str!("../../examples/languages/lua/lua.ebnf");
const STEPS: &str = r#"
    File  ::= Step*
    Step  ::= Expr ';' | 'let' name:NAME '=' Expr ';' -> Let | 'if' Expr 'then' Step | '{' Step* '}' -> Block
    Expr  ::= Expr ('==' | '+' | '-' | '*') Expr | '-' Expr | '--' NAME | NAME '(' Args? ')' | '(' Expr ')' | NAME | TEXT
    Args  ::= Args ',' Expr | Expr
    NAME  ::= [a-zA-Z0-9_]+
    TEXT  ::= '"' [^"]* '"'
    @pass [#x20#xA#xD] | '//' [^#xA]* | '/*' .*? '*/'
    @reserve NAME
    @nonassoc '=='
    @left '+' '-'
    @left '*'
    @prefix '-'
"#;

fn texts(pattern: &Pattern, text: &str) -> Vec<String> {
    let text = pattern.parse(text);
    pattern
        .find(&text)
        .unwrap()
        .iter()
        .map(|found| found.text().to_owned())
        .collect()
}

fn found(grammar: &Grammar, pattern: &str, text: &str) -> Vec<String> {
    texts(&Pattern::new(grammar, pattern).unwrap(), text)
}

/// The new text, and then the message of each refusal.
fn rewritten(grammar: &Grammar, pattern: &str, template: &str, text: &str) -> String {
    let pattern = Pattern::new(grammar, pattern).unwrap();
    let rewrite = pattern
        .rewrite(&pattern.parse(text), &pattern.template(template).unwrap())
        .unwrap();
    rewrite
        .refusals
        .iter()
        .fold(rewrite.text.clone(), |all, refusal| {
            format!("{all}\n{}", refusal.message())
        })
}

#[test]
fn tokens_count_and_white_space_does_not() {
    let steps = load(STEPS);
    assert_eq!(
        found(&steps, "f( a/* any */+b )", r#"f(a + b); f(ab); "f(a+b)";"#),
        ["f(a + b)"]
    );
    assert_eq!(found(&steps, "--$X", "--a; - -b;"), ["--a"]);
    assert_eq!(found(&steps, "- -$X", "--a; - -b;"), ["- -b"]);
    assert_eq!(
        found(&steps, r#""\$X $y""#, r#""$X $y"; "$X  $y";"#),
        [r#""$X $y""#]
    );
    assert_eq!(
        found(
            &load(JSON),
            r#"{"a":$X}"#,
            r#"[{ "a" : [1, 2] }, {"b": 1}]"#
        ),
        [r#"{ "a" : [1, 2] }"#]
    );
}

#[test]
fn one_dollar_is_no_list_and_three_reach_through_the_rules_of_one() {
    let steps = load(STEPS);
    let calls = "f(); f(a); f(a, b, c);";
    assert_eq!(found(&steps, "f($X)", calls), ["f(a)"]);
    assert_eq!(found(&steps, "f(a, $$$)", calls), ["f(a, b, c)"]);
    assert_eq!(found(&steps, "f($$$, c)", calls), ["f(a, b, c)"]);
    assert_eq!(
        found(&steps, "{ $$$ b; $$$ }", "{ a; } { a; b; c; } { b; }"),
        ["{ a; b; c; }", "{ b; }"]
    );
    assert_eq!(
        found(&load(LUA), "do $S end", "do f() end do f() return end"),
        ["do f() end"]
    );
}

#[test]
fn places_and_tests_narrow_the_matches() {
    let steps = load(STEPS);
    let text = "let a = 1; { let b = 2; { let C = 3; } }";
    let lets = Pattern::at(&steps, "Let").unwrap();
    assert_eq!(
        texts(&lets.clone().outside("Block").unwrap(), text),
        ["let a = 1;"]
    );
    assert_eq!(
        texts(&lets.with_test("name != lower(name)").unwrap(), text),
        ["let C = 3;"]
    );
    let inner_blocks = Pattern::at(&steps, "Block")
        .unwrap()
        .inside("Block")
        .unwrap();
    assert_eq!(texts(&inner_blocks, text), ["{ let C = 3; }"]);
    let large = Pattern::new(&steps, "let $_ = $N;")
        .unwrap()
        .with_test("N > 1 && N < 3")
        .unwrap();
    assert_eq!(texts(&large, text), ["let b = 2;"]);
}

#[test]
fn a_pattern_or_a_template_that_cannot_work_is_an_error_at_its_place() {
    let steps = load(STEPS);
    for (pattern, place) in [
        ("f($X))", 5..6),
        ("a b", 2..3),
        ("let let = $X;", 4..7),
        ("f($X", 4..4),
        (r#"f("$X")"#, 2..3),
        (" /* a */", 0..8),
    ] {
        let error = Pattern::new(&steps, pattern).unwrap_err();
        assert_eq!(
            (error.first().code(), error.first().span().range()),
            ("find::impossible_pattern", place),
            "{pattern}"
        );
    }
    let pattern = Pattern::new(&steps, "f($X, $_)").unwrap();
    for (template, place) in [
        ("g($Y)", 2..4),
        ("g($_)", 2..4),
        ("g($X", 4..4),
        ("g(${uper(X)})", 4..8),
    ] {
        assert_eq!(
            pattern
                .template(template)
                .unwrap_err()
                .first()
                .span()
                .range(),
            place,
            "{template}"
        );
    }
}

#[test]
fn a_match_that_is_refused_puts_no_brackets_on_those_after_it() {
    let text = "f(1, 2)\nx = f(3, 4)\ny = f(5, 6)";
    let result = rewritten(&load(LUA), "f($X, $Y)", "$X * $Y", text);
    let lines: Vec<_> = result.lines().collect();
    assert_eq!(lines[..3], ["f(1, 2)", "x = 3 * 4", "y = 5 * 6"]);
    assert_eq!(lines.len(), 4);
}

#[test]
fn a_hole_in_small_letters_is_explained() {
    let error = Pattern::new(&load(LUA), "f($x)").unwrap_err();
    let help = "the name of a hole is in capitals, as in `$X`";
    assert_eq!(error.first().help(), Some(help));
}

#[test]
fn a_rewrite_adds_the_brackets_that_it_needs_and_no_others() {
    let steps = load(STEPS);
    assert_eq!(
        rewritten(
            &steps,
            "f($X)",
            "$X * 2",
            "x + f(a + b); 3 * f(a + b); f(a);"
        ),
        "x + (a + b) * 2; 3 * ((a + b) * 2); a * 2;"
    );
    assert_eq!(
        rewritten(&steps, "f($X)", "$X + 1", "3 * f(a + b); f(f(a) * b);"),
        "3 * (a + b + 1); (a + 1) * b + 1;"
    );
    assert_eq!(
        rewritten(&steps, "f($X)", "$X == 0", "f(a == b); c == f(a);"),
        "(a == b) == 0; c == (a == 0);"
    );
    assert_eq!(rewritten(&steps, "f($X)", "-$X", "f(-a);"), "-(-a);");
    assert_eq!(
        rewritten(&steps, "($X)", "$X", "if(a)then b;"),
        "if a then b;"
    );
    assert_eq!(
        rewritten(&steps, "f($X)", r#"get_$X("$X", ${upper(X)})"#, "f(a);"),
        r#"get_a("a", A);"#
    );
}

#[test]
fn only_a_statement_among_others_gives_way_to_several_or_none() {
    let steps = load(STEPS);
    let refusal = "this match is left as it is: its replacement would not be one node";
    assert_eq!(
        rewritten(&steps, "old;", "a; b;", "x; old; if c then old;"),
        format!("x; a; b; if c then old;\n{refusal}")
    );
    assert_eq!(
        rewritten(&steps, "old;", "", "old; if c then old; x;"),
        format!(" if c then old; x;\n{refusal}")
    );
}

#[test]
fn comments_go_with_their_holes_or_stop_the_rewrite() {
    let steps = load(STEPS);
    assert_eq!(
        rewritten(&steps, "f($A, $B)", "g($B, $A)", "f(/* 1 */ a, b // 2\n);"),
        "g(b // 2\n, /* 1 */ a);"
    );
    assert_eq!(
        rewritten(&steps, "f($A, $_)", "$A", "f(a, /* 2 */ b);"),
        "f(a, /* 2 */ b);\nthis match is left as it is: a comment in it would be lost"
    );
}

#[test]
fn lines_take_the_indentation_and_the_line_ends_of_their_place() {
    let python = load(PYTHON);
    let text =
        "def f():\r\n    while a:\r\n        s = '''\r\n x'''\r\n\r\n        g()\r\n    h()\r\n";
    assert_eq!(
        rewritten(
            &python,
            "while $C:\n  $$$BODY",
            "if $C:\n    for _ in x:\n        $$$BODY",
            text
        ),
        "def f():\r\n    if a:\r\n        for _ in x:\r\n            s = '''\r\n x'''\r\n\r\n            g()\r\n    h()\r\n"
    );
    assert_eq!(
        rewritten(&python, "while $C: $BODY", "if $C: $BODY", text),
        text.replace("while", "if")
    );
    assert_eq!(found(&python, "g($X)", "f'{g(1)!r} g(2)'"), ["g(1)"]);
}

#[test]
fn long_chains_are_linear_and_many_holes_meet_the_budget() {
    let steps = load(STEPS);
    let chain = format!("{}a;", "a + ".repeat(20_000));
    on_small_stack(|| {
        assert_eq!(
            rewritten(&steps, "$X + $Y", "$X - $Y", &chain),
            chain.replace('+', "-")
        )
    });
    let pattern = Pattern::new(&steps, "{ $$$A $$$B $$$C $$$D $$$A b; }").unwrap();
    let block = format!("{{ {} }}", "a; ".repeat(1000));
    assert_eq!(
        pattern
            .find(&pattern.parse(&block))
            .unwrap_err()
            .first()
            .code(),
        "find::limit"
    );
}

#[test]
fn a_rewrite_that_doubles_with_each_level_is_refused() {
    let pattern = Pattern::new(&load(STEPS), "f($X)").unwrap();
    let text = format!("{}a{};", "f(".repeat(21), ")".repeat(21));
    let template = pattern.template("g($X, $X)").unwrap();
    let error = pattern
        .rewrite(&pattern.parse(&text), &template)
        .unwrap_err();
    assert_eq!(error.first().code(), "find::limit");
}

#[test]
fn a_rule_is_reported_fixed_and_allowed() {
    let steps = load(STEPS);
    let rule = Rule::new(
        "times-one",
        Pattern::new(&steps, "$X * 1").unwrap(),
        "this is just `$X`",
    )
    .unwrap();
    let rule = rule
        .with_fix("$X")
        .unwrap()
        .safe(true)
        .with_severity(Severity::Error);
    let language = Language::new(steps).with_rule(rule);
    let text = "a * 1;\nb * 1; // parsling: allow other, times-one\n// parsling: allow times-one\nc * 1;\nd * 1; // parsling: allow times\n";
    let found = language.diagnostics(text);
    let shown: Vec<_> = found
        .iter()
        .map(|found| (found.code(), found.message(), found.is_error()))
        .collect();
    assert_eq!(
        shown,
        [
            ("rules::times-one", "this is just `a`", true),
            ("rules::times-one", "this is just `d`", true)
        ]
    );
    assert_eq!(
        apply_fixes(text, &found).0,
        text.replace("a * 1", "a").replace("d * 1", "d")
    );

    let in_broken_text = language.diagnostics("a * 1; let = 2;");
    assert_eq!(
        (in_broken_text[0].code(), in_broken_text[0].fixes()),
        ("rules::times-one", &[][..])
    );
}

fn tokens(node: Node<'_, '_>) -> Vec<String> {
    let leaves = node.descendants().filter(|node| {
        node.is_leaf() && node.kind() != NodeKind::Skipped && !node.text().is_empty()
    });
    leaves.map(|leaf| leaf.text().to_owned()).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_node_with_holes_finds_itself_and_rewrites_to_the_same_tokens(language in random_languages::language(), seed: u64, picks: [prop::sample::Index; 2]) {
        let Ok(grammar) = parsling::grammar::compile(&language, &Default::default()) else { return Ok(()) };
        for text in grammar.sentences(seed).with_max_size(25).take(4) {
            let tree = grammar.clone().with_lossless(true).parse_full(&text).unwrap();
            let is_code = |node: &Node<'_, '_>| node.kind() != NodeKind::Skipped && node.text().trim() == node.text() && !tokens(*node).is_empty();
            let nodes: Vec<_> = tree.root().descendants().skip(1).filter(is_code).collect();
            if nodes.is_empty() {
                continue;
            }
            let node = *picks[0].get(&nodes);
            let hole = *picks[1].get(&node.descendants().filter(is_code).collect::<Vec<_>>());
            let is_surely_no_list = (hole.is_leaf() && !"()[]{}".contains(hole.text())) || matches!(hole.rule(), "Sum" | "Group");
            let example = [&text[node.span().start..hole.span().start], if is_surely_no_list { " $X " } else { " $$$X " }, &text[hole.span().end..node.span().end]].concat();

            let pattern = Pattern::new(&grammar, &example).unwrap();
            let searched = pattern.parse(&text);
            prop_assert!(pattern.may_match(&text));
            prop_assert!(pattern.find(&searched).unwrap().iter().any(|found| found.span() == node.span()), "{example:?} in {text:?}");

            let rewrite = pattern.rewrite(&searched, &pattern.template(&example).unwrap()).unwrap();
            prop_assert_eq!(tokens(pattern.parse(&rewrite.text).tree().root()), tokens(tree.root()), "{:?} in {:?}", example, text);
        }
    }
}

const QUERIES: &str = "
    File  ::= Query? (';' Query?)*
    Query ::= 'drop' NAME | 'take' Value ('from' NAME)?
    Value ::= '-' Value | NAME '(' Value (',' Value)* ')' | '(' Value ')' | NAME
    NAME  ::= [a-z0-9]+
    @pass [#x20#xA] | '--' [^#xA]*
    @reserve NAME
";

#[test]
fn a_part_of_a_chain_of_comparisons_is_no_node() {
    let python = load(PYTHON);
    assert_eq!(
        found(&python, "not $X in $Y", "not a in b in c\nnot a in b\n"),
        ["not a in b"]
    );
    assert_eq!(
        rewritten(&python, "$D.has($K)", "$K in $D", "d.has(k) == x\n"),
        "(k in d) == x\n"
    );
    assert_eq!(
        rewritten(&python, "eq($X, $Y)", "$X == $Y", "eq(a < b, c)\n"),
        "(a < b) == c\n"
    );
}

#[test]
fn statements_with_semicolons_between_them_are_found_and_rewritten_one_by_one() {
    let queries = load(QUERIES);
    let text = "take a;\ntake b from c;\ndrop d;";
    assert_eq!(
        found(&queries, "take $X $$$", text),
        ["take a", "take b from c"]
    );
    assert_eq!(found(&queries, "take $X;", text), ["take a;"]);
    assert_eq!(
        rewritten(&queries, "drop $X;", "", text),
        "take a;\ntake b from c;\n"
    );
    assert_eq!(
        rewritten(&queries, "drop $X", "take $X; drop $X", "take a;\ndrop d;"),
        "take a;\ntake d; drop d;"
    );
}

#[test]
fn a_replacement_starts_no_comment_and_leaves_no_comma_behind() {
    assert_eq!(
        rewritten(
            &load(QUERIES),
            "neg($X)",
            "-$X",
            "take neg(-1);\ntake neg(-2);"
        ),
        "take -(-1);\ntake -(-2);"
    );
    let steps = load(STEPS);
    assert_eq!(
        rewritten(&steps, "f($$$A)", "f(x, $$$A)", "f(); f(a);"),
        "f(x); f(x, a);"
    );
    assert_eq!(
        rewritten(&steps, "f($$$A)", "f($$$A, x)", "f(); f(a);"),
        "f(x); f(a, x);"
    );
}

#[test]
fn a_replacement_never_joins_its_neighbour() {
    let lua = load(LUA);
    let refusal =
        "this match is left as it is: its replacement would run together with the code next to it";
    for text in ["local a = b\nid('x'):upper()", "g()\nid('x'):upper()"] {
        assert_eq!(
            rewritten(&lua, "id($X)", "$X", text),
            format!("{text}\n{refusal}")
        );
    }
}

#[test]
fn an_empty_template_removes_only_statements() {
    let result = rewritten(&load(LUA), "f($X)", "", "g()\nf(1)\nx = f(2)");
    assert!(
        result.starts_with("g()\n\nx = f(2)\nthis match is left"),
        "{result}"
    );
    let result = rewritten(&load(PYTHON), "f($X)", "", "x = f(2)\n");
    assert!(result.starts_with("x = f(2)\n"), "{result}");
}

#[test]
fn one_iteration_is_no_list() {
    let types =
        load("File ::= Type NAME  Type ::= (NAME ('<' NAME '>')?)+  NAME ::= [a-z]+  @pass ' '");
    assert_eq!(found(&types, "$T x", "list<int> x"), ["list<int> x"]);
}
