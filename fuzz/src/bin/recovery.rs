//! Any text gets a whole tree, from a grammar of each kind of lexer.
#![no_main]

use std::sync::LazyLock;

use parsling::grammar::{self, Grammar, NodeKind};
use parsling_fuzz::edit;
use parsling_fuzz::grammars::{assert_earley_agrees, is_limit};
use parsling_fuzz::languages::load;

/// Characters, tokens, levels of operators, indentation, tokens by context, and ANTLR's lexer without and with modes.
const FILES: [&str; 7] = [
    "examples/grammars/json.abnf",
    "examples/grammars/settings.ebnf",
    "tests/codegen/grammars/levels.ebnf",
    "examples/grammars/script.ebnf",
    "tests/codegen/grammars/context.ebnf",
    "examples/grammars/Assign.g4",
    "tests/codegen/grammars/Page.g4",
];

static GRAMMARS: LazyLock<[Grammar; FILES.len()]> = LazyLock::new(|| FILES.map(load));

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut rest = text.chars();
    let Some(first) = rest.next() else { return };
    let (grammar, text) = (&GRAMMARS[first as usize % FILES.len()], rest.as_str());

    let read = grammar.clone().with_lossless(true).parse_recovering(text);
    let nodes = || read.ast.root().descendants();
    let leaves = nodes().filter(|node| node.is_leaf());
    assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
    if read.diagnostics.iter().any(is_limit) {
        return;
    }
    match grammar.parse(text) {
        Ok(tree) => {
            assert_eq!(read.diagnostics, []);
            assert!(
                nodes().all(|node| !matches!(node.kind(), NodeKind::Error | NodeKind::Missing))
            );
            assert_earley_agrees(grammar, text, &tree);
        }
        Err(error) => assert!(!read.diagnostics.is_empty() || is_limit(error.first())),
    }
    edit(&grammar::Language::new(grammar.clone()), text);
});
