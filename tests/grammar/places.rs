//! One notation for places, wherever one is written.

use parsling::grammar::{Language, Names};
use parsling::ide::{Highlight, Language as _};
use pretty_assertions::assert_eq;

use crate::common::Folder;
use crate::load;

const SUMS: &str =
    "Expr ::= left:Expr '+' right:Expr -> Sum | name:NAME '(' Expr ')' -> Call | name:NAME -> Ref
  | NUM -> Number | '[' pair:(key:NAME (':' -> Colon | '=' -> Equals) value:Expr) ']' !Never -> Map
Never ::= '!'\nNAME ::= [a-z]+\nNUM ::= whole:[0-9] ('.' [0-9] -> Real)?\n@left '+'\n";

fn selected(grammar: &str, place: &str, text: &str) -> Vec<String> {
    let grammar = load(grammar);
    let selector = grammar.selector(place).unwrap();
    let tree = grammar.showing([&selector]).parse(text).unwrap();
    let found: Vec<_> = tree
        .root()
        .select(&selector)
        .map(|node| node.text())
        .collect();
    let mut extractor = grammar.extractor([&selector]);
    let first = extractor.parse(text).unwrap().get(&selector);
    assert_eq!(first, found.first().copied(), "{place}");
    found.into_iter().map(str::to_owned).collect()
}

#[test]
fn a_place_goes_on_to_any_depth_with_or_without_tokens() {
    for grammar in [SUMS.to_owned(), format!("{SUMS}@pass ' '")] {
        for (place, nodes) in [
            ("Call", &["f(a+b)", "g(1.5)"][..]),
            ("Call.name", &["f", "g"]),
            ("Ref.NAME", &["a", "b"]),
            ("Call.Expr", &["a+b", "1.5"]),
            ("Sum.right.name", &["b"]),
            ("left.Sum.left", &["a"]),
            ("Call.Sum", &["a+b"]),
            ("Map.key", &["k"]),
            ("Map.pair.value.Expr.NUM.whole", &["1"]),
            ("Equals", &["k=g(1.5)"]),
            ("Colon.key", &[]),
            ("Real", &["1.5"]),
        ] {
            assert_eq!(
                selected(&grammar, place, "f(a+b)+[k=g(1.5)]"),
                nodes,
                "{place} in {grammar}"
            );
        }
    }
}

#[test]
fn a_name_with_two_meanings_is_the_rule_before_a_dot_and_else_the_label() {
    let grammar = "top ::= item:other item\nitem ::= 'i' w:[a-z]\nother ::= 'o' w:[a-z]";
    for (place, node) in [
        ("item", "ox"),
        ("top.item", "ox"),
        ("item.w", "y"),
        ("top.item.w", "y"),
    ] {
        assert_eq!(selected(grammar, place, "oxiy"), [node], "{place}");
    }
    let outlined = Language::new(load(grammar)).with_outline("item", Highlight::Type);
    assert_eq!(outlined.unwrap().symbols("oxiy")[0].span.range(), 2..4);
}

#[test]
fn an_impossible_place_comes_with_the_nearest() {
    for (place, message, help) in [
        (
            "Cal.name",
            "the grammar has no rule or label `Cal`",
            "did you mean `Call`?",
        ),
        (
            "Sum.rihgt",
            "`Sum` has no label or child `rihgt`",
            "did you mean `Sum.right`?",
        ),
        (
            "Sum.name",
            "`Sum` has no label or child `name`",
            "did you mean `Sum.left.name`?",
        ),
        (
            "Ref.Never",
            "`Ref` has no label or child `Never`",
            "it has `Ref.name` and `Ref.NAME`",
        ),
        (
            "Ref.",
            "`Ref` has no label or child ``",
            "it has `Ref.name` and `Ref.NAME`",
        ),
    ] {
        let error = load(SUMS).selector(place).unwrap_err();
        assert_eq!(
            (error.first().message(), error.first().help()),
            (message, Some(help))
        );
    }
    assert!(load(SUMS).selector("Map.Never").is_err());
}

#[test]
fn the_most_specific_place_gives_the_highlight() {
    let places = [
        ("Call.name", Highlight::Function),
        ("NAME", Highlight::Variable),
        ("Number.NUM.whole", Highlight::Number),
    ];
    let plain = Language::new(load(&format!("{SUMS}@pass ' '")));
    let language = (places.into_iter()).fold(plain, |own, (place, kind)| {
        own.with_highlight(place, kind).unwrap()
    });
    let found = language.highlights("f(a+1.5)").into_iter();
    let found = found.filter(|found| found.node != Highlight::Operator);
    assert_eq!(
        found
            .map(|found| (found.span.range(), found.node))
            .collect::<Vec<_>>(),
        [
            (0..1, Highlight::Function),
            (2..3, Highlight::Variable),
            (4..5, Highlight::Number)
        ]
    );
}

#[test]
fn the_first_rule_of_a_long_place_defines_the_name() {
    let grammar = "File ::= Item*\nItem ::= 'fn' Header body:('{' Item* '}') -> Fn | 'let' target:Ref '=' Ref -> Let
Header ::= name:NAME param:NAME*\nRef ::= NAME\nNAME ::= [a-z]+\n@pass ' '";
    let names = Names::new("name")
        .hoists(["Fn.Header.name"])
        .defines(["Let.target.NAME", "param"])
        .uses(["Ref.NAME"])
        .scopes(["Fn", "body"])
        .visible_after(true);
    let language = Language::new(load(grammar)).with_names(names).unwrap();
    let found = language.diagnostics("let a = f fn f p { let p = p } let b = b let c = p");
    let found: Vec<_> = found.iter().map(|found| found.message()).collect();
    assert_eq!(found, ["undefined name `b`", "undefined name `p`"]);
}

#[test]
fn the_command_and_the_configuration_take_places() {
    let configuration =
        "[[language]]\nfiles = ['*.sum']\ngrammar = 'g.ebnf'\noutline = ['Call', 'Sum.nope']
highlight = { Call.name = 'function', 'Ref.name' = 'variable', Call.nmae = 'type' }";
    let folder = Folder::new()
        .with("g.ebnf", SUMS)
        .with("in", "f(a+g(b))")
        .with("parsling.toml", configuration);
    assert_eq!(
        folder
            .run(&["check", "parsling.toml", "--format", "short"])
            .out,
        "parsling.toml:4:25: error: `Sum` has no label or child `nope`\nparsling.toml:5:69: error: `Call` has no label or child `nmae`\n"
    );
    let records = [
        "lttl",
        "name",
        "--grammar",
        "g.ebnf",
        "in",
        "--record",
        "Call.name",
    ];
    folder.write("parsling.toml", "");
    assert_eq!(folder.run(&records).out, "f\ng\n");
}

#[test]
fn a_place_goes_through_hidden_rules_whether_the_tree_shows_them_or_not() {
    let pairs = "Pair ::= '(' head:Item tail:Item ')'\nItem ::= Pair | NUM -> Number\nNUM ::= [0-9]+\n@pass ' '\n@hide Item";
    let text = "(1 (2 3))";
    let grammar = load(pairs);
    let full = grammar.parse_full(text).unwrap();
    for (place, nodes) in [
        ("Pair.NUM", &["1", "2", "3"][..]),
        ("Pair.head", &["1", "2"]),
        ("tail.head", &["2"]),
        ("Pair.Item.Pair", &["(2 3)"]),
        ("Number.NUM", &["1", "2", "3"]),
    ] {
        assert_eq!(selected(pairs, place, text), nodes, "{place}");
        let selector = grammar.selector(place).unwrap();
        let in_full: Vec<_> = full
            .root()
            .select(&selector)
            .map(|node| node.text())
            .collect();
        assert_eq!(in_full, nodes, "{place}");
    }
    let sums = format!("{SUMS}@hide Expr");
    assert_eq!(selected(&sums, "Call.name", "f(a+b)"), ["f"]);
    assert_eq!(selected(&sums, "Sum.right.name", "f(a+b)"), ["b"]);
}
