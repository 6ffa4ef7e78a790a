//! Languages with comments, operators, indentation and modes, for the tools that work on any.

use std::path::Path;
use std::sync::LazyLock;

use parsling::Source;
use parsling::grammar::{self, Grammar, NodeKind, Options};

use crate::grammars::limited;

const FILES: [&str; 4] = [
    "examples/languages/lua/lua.ebnf",
    "examples/languages/python/python.ebnf",
    "examples/languages/protobuf/protobuf.ebnf",
    "tests/codegen/grammars/Page.g4",
];

static GRAMMARS: LazyLock<[Grammar; FILES.len()]> = LazyLock::new(|| FILES.map(load));

/// A grammar of the repository.
pub fn load(file: &str) -> Grammar {
    let read = |path: &Path| {
        std::fs::read_to_string(path).map(|text| Source::new(path.to_string_lossy(), text))
    };
    let path = format!("{}/../{file}", env!("CARGO_MANIFEST_DIR"));
    let source = read(path.as_ref()).expect("it is in the repository");
    limited(grammar::compile_with(source, &Options::default(), read).expect("it is sound"))
}

/// The grammar that the first character picks, and the rest of the text.
pub fn picked(text: &str) -> Option<(&'static Grammar, &str)> {
    let mut rest = text.chars();
    let first = rest.next()?;
    Some((&GRAMMARS[first as usize % FILES.len()], rest.as_str()))
}

/// The nodes of a sound text with their depths, its tokens, and its comments without their white space.
pub fn content(grammar: &Grammar, text: &str) -> Option<Vec<String>> {
    let tree = grammar.clone().with_lossless(true).parse(text).ok()?;
    let nodes = tree.root().descendants().skip(1);
    let written = nodes.filter(|node| !node.text().trim().is_empty());
    let all = written.map(|node| match node.kind() {
        NodeKind::Skipped => node.text().split_whitespace().collect(),
        _ if node.is_leaf() => node.text().to_owned(),
        _ => format!("{} {}", node.ancestors().count(), node.rule()),
    });
    Some(all.collect())
}
