//! Trees that tools stand on: lossless, recovered, and easy to move about in.

use parsling::grammar::{self, Grammar, Limits, Node, NodeKind, Options, Tree};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{Folder, seeded, soup};

const LETS: &str = "File ::= Let*  Let ::= 'let' NAME Type? '=' Value ';'  Type ::= ':' NAME  Value ::= NUM | '[' Rest ']'
Rest ::= Value*  NAME ::= [a-z]+  NUM ::= [0-9]+  @pass [#x20#xA] | '#' [^#xA]*";
const JSON: &str = include_str!("../../examples/grammars/json.abnf");

fn load(text: &str) -> Grammar {
    grammar::compile(text, &Options::default()).unwrap()
}

/// Rules with their children in brackets, and each leaf as its kind or rule and its text.
fn outline(node: Node<'_, '_>) -> String {
    let name = match node.kind() {
        NodeKind::Rule => node.rule().to_owned(),
        kind => format!("{}{}", kind.name(), node.rule()),
    };
    match node.is_leaf() {
        true => format!("{name}:{}", node.text().replace(' ', "_")),
        false => format!(
            "{name}({})",
            node.children().map(outline).collect::<Vec<_>>().join(" ")
        ),
    }
}

#[test]
fn a_lossless_tree_has_literals_and_skipped_text_in_the_node_around_them() {
    let tree = load(LETS)
        .with_lossless(true)
        .parse("  let a=[] ;#x")
        .unwrap();
    assert_eq!(
        outline(tree.root()),
        "File(skipped:__ Let(literal:let skipped:_ NAME:a literal:= Value(literal:[ Rest: literal:]) skipped:_ literal:;) skipped:#x)"
    );
    let tree = load("Pair ::= Key '=' ' '* Key ';'  Key ::= [a-z]+")
        .with_lossless(true)
        .parse("a= b;")
        .unwrap();
    assert_eq!(
        outline(tree.root()),
        "Pair(Key:a literal:=_ Key:b literal:;)"
    );
}

#[test]
fn a_recovered_tree_says_what_is_missing_and_what_does_not_fit() {
    let read = load(LETS).parse_recovering("let a = ; let b = 2 ? ; let c = 3");
    assert_eq!(
        outline(read.ast.root()),
        "File(Let(NAME:a Value(missingNUM:)) Let(NAME:b Value(NUM:2) error:?) Let(NAME:c Value(NUM:3) missing';':))"
    );
    let places: Vec<_> = read
        .diagnostics
        .iter()
        .map(|error| error.span().start)
        .collect();
    assert_eq!(places, [8, 20, 33]);
    assert_eq!(load(LETS).parse_recovering("let a = 1;").diagnostics, []);
}

#[test]
fn past_a_limit_the_recovered_tree_is_one_error() {
    let mut limits = Limits::default();
    limits.max_steps = 10;
    let read = load(JSON).with_limits(limits).parse_recovering("[1]");
    assert_eq!(outline(read.ast.root()), "json(error:[1])");
    assert_eq!(
        read.diagnostics
            .iter()
            .map(|error| error.code())
            .collect::<Vec<_>>(),
        ["grammar::limit"]
    );
}

#[test]
fn comments_are_within_reach_of_the_node_after_them() {
    let tree = load(LETS)
        .with_lossless(true)
        .parse("let a = 1; # one\n# two\nlet b = 2;")
        .unwrap();
    let comments = |node: Node<'_, 'static>| {
        node.comments_before()
            .iter()
            .map(|comment| comment.text())
            .collect::<Vec<_>>()
    };
    let lets: Vec<_> = tree.root().find_all("Let").map(comments).collect();
    assert_eq!(lets, [vec![], vec!["# one", "# two"]]);
}

#[test]
fn the_command_prints_kinds_and_the_text_of_leaves() {
    let folder = Folder::new().with("g.ebnf", "Stop ::= N ';'  N ::= [0-9]+  @pass ' '");
    let run = folder.run(&[
        "grammar",
        "parse",
        "g.ebnf",
        "--text",
        "1 ",
        "--recover",
        "--lossless",
        "--format",
        "json",
    ]);
    let tree: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    let expected = serde_json::json!({"rule": "Stop", "start": 0, "end": 2, "children": [
        {"rule": "N", "start": 0, "end": 1, "text": "1", "children": []},
        {"rule": "';'", "kind": "missing", "start": 1, "end": 1, "text": "", "children": []},
        {"rule": "", "kind": "skipped", "start": 1, "end": 2, "text": " ", "children": []},
    ]});
    assert_eq!(
        (run.status, run.err.lines().count(), tree),
        (1, 1, expected)
    );
}

/// Children follow each other within their parent, and every way to move about agrees with them.
fn assert_well_formed(tree: &Tree<'_>) {
    let same = |a: Option<Node<'_, '_>>, b: Option<Node<'_, '_>>| {
        assert_eq!(format!("{a:?}"), format!("{b:?}"), "{tree}")
    };
    for parent in tree.root().descendants() {
        let children: Vec<_> = parent.children().collect();
        let mut end = parent.span().start;
        for (index, child) in children.iter().enumerate() {
            assert!(
                end <= child.span().start && child.span().end <= parent.span().end,
                "{child:?} in\n{tree}"
            );
            end = child.span().end;
            same(child.parent(), Some(parent));
            same(child.next_sibling(), children.get(index + 1).copied());
            same(
                child.previous_sibling(),
                index.checked_sub(1).map(|before| children[before]),
            );
        }
        if children.is_empty() && !parent.span().is_empty() {
            same(tree.node_at(parent.span().start), Some(parent));
        }
    }
}

fn assert_lossless(grammar: &Grammar, text: &str) {
    let plain = grammar.parse_recovering(text);
    assert_well_formed(&plain.ast);
    assert_eq!(
        plain.diagnostics.is_empty(),
        grammar.recognize(text).is_ok()
    );
    let tree = grammar
        .clone()
        .with_lossless(true)
        .parse_recovering(text)
        .ast;
    assert_well_formed(&tree);
    let leaves: String = tree
        .root()
        .descendants()
        .filter(|node| node.is_leaf())
        .map(|leaf| leaf.text())
        .collect();
    assert_eq!(leaves, text, "{tree}");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_leaves_of_any_text_with_tokens_are_that_text(text in soup(&["let a = 1;", "let ", "b", " ", "=", "[", "]", "2", ";", "?", "é", "# c\n", ":"], 9)) {
        static GRAMMAR: std::sync::LazyLock<Grammar> = std::sync::LazyLock::new(|| load(LETS));
        assert_lossless(&GRAMMAR, &text);
    }

    #[test]
    fn the_leaves_of_any_text_without_tokens_are_that_text(text in soup(&["[", "]", "{\"a\": ", "}", "1", ",", " ", "\"é\"", "\"", "?", "null"], 8)) {
        static GRAMMAR: std::sync::LazyLock<Grammar> = std::sync::LazyLock::new(|| load(JSON));
        assert_lossless(&GRAMMAR, &text);
    }
}
