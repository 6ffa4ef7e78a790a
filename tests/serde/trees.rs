use parsling::grammar::{self, Notation, Options};
use parsling::ide::{Language, Node};
use parsling::{Span, brace, lex, lttl, lust};
use pretty_assertions::assert_eq;
use serde::Deserialize;
use serde_json::json;

use crate::common::{Folder, on_small_stack};

const NESTING: &str = "List ::= '(' (List | Word)* ')'  Word ::= [a-z]+";

#[test]
fn syntax_has_the_names_of_its_types() {
    let span = json!({"start": 0, "end": 2});
    assert_eq!(
        json!(brace::parse("hi")),
        json!({
            "ast": {"node": {"parts": [{"node": {"Text": "hi"}, "span": span}]}, "span": span},
            "diagnostics": [],
        })
    );
    let found = [
        (
            json!(lttl::parse("a")),
            "/ast/node/items/0/node/Expression/Operand/term/node/atom/node/Variable",
        ),
        (
            json!(lust::parse("$a")),
            "/ast/pieces/0/node/Index/path/node/keys/0/node/Name",
        ),
        (
            json!(lex::parse("a")),
            "/ast/body/items/0/node/atom/node/Literal",
        ),
        (
            json!(grammar::parse("S ::= a", Notation::Ebnf)),
            "/ast/rules/0/node/body/node/Name",
        ),
    ];
    for (syntax, path) in found {
        assert_eq!(syntax.pointer(path), Some(&json!("a")), "{syntax}");
    }
}

#[test]
fn a_tree_is_what_the_command_prints() {
    let text = "(ab(c)())";
    let grammar = grammar::compile(NESTING, &Options::default()).unwrap();
    let run = Folder::new().with("g.ebnf", NESTING).run(&[
        "grammar", "parse", "g.ebnf", "--text", text, "--format", "json",
    ]);
    assert_eq!(
        serde_json::to_string(&grammar.parse(text).unwrap()).unwrap() + "\n",
        run.out
    );
    let read: Node = serde_json::from_str(&run.out).unwrap();
    assert_eq!(read.children[0], Node::leaf("Word", Span::new(1, 3)));
}

#[test]
fn an_untyped_node_is_what_the_command_prints() {
    let run = Folder::new()
        .with("g.ebnf", NESTING)
        .run(&["ast", "g.ebnf", "--format", "json"]);
    let tree = grammar::Ide::new(Notation::Ebnf).tree(NESTING);
    assert_eq!(serde_json::to_string(&tree).unwrap() + "\n", run.out);
    assert_eq!(serde_json::from_str::<Node>(&run.out).unwrap(), tree);
}

#[test]
fn deep_trees_do_not_overflow_the_stack() {
    const DEPTH: usize = 20_000;
    on_small_stack(|| {
        let text = "(".repeat(DEPTH) + &")".repeat(DEPTH);
        let grammar = grammar::compile(NESTING, &Options::default()).unwrap();
        let written = serde_json::to_string(&grammar.parse(&text).unwrap()).unwrap();
        let mut reader = serde_json::Deserializer::from_str(&written);
        reader.disable_recursion_limit();
        let read = Node::deserialize(&mut reader).unwrap();
        assert_eq!(read.with_depths().last().unwrap().0, DEPTH - 1);
        let again = serde_json::to_string(&read).unwrap();
        assert_eq!(again.matches("List").count(), DEPTH);

        let formula = lttl::parse(&("(b == ".repeat(99) + "c" + &" ? d)".repeat(99)));
        let written = serde_json::to_string(&formula).unwrap();
        assert_eq!(written.matches("Group").count(), 99);
    });
}
