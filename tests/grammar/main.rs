//! The grammar workbench.
#![cfg(feature = "cli")]

mod antlr;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod delimiters;
mod design;
mod editing;
mod find;
mod fixtures;
mod format;
mod imports;
mod levels;
mod limits;
mod lints;
mod meaning;
mod messages;
mod modules;
mod names;
mod notations;
mod parameters;
mod places;
mod properties;
mod random;
mod random_languages;
mod recovery;
mod reference;
mod repairs;
mod routes;
mod safe_fixes;
mod samples;
mod scaling;
mod trees;

use parsling::grammar::{self, Grammar, Options};

const JSON: &str = include_str!("../../examples/grammars/json.abnf");
const SETTINGS: &str = include_str!("../../examples/grammars/settings.ebnf");

fn load(text: &str) -> Grammar {
    grammar::compile(text, &Options::default()).unwrap()
}

/// Each diagnostic of a grammar, as its code, the text that it points at, and its message.
fn complaints(text: &str) -> Vec<String> {
    let source = parsling::Source::new("g.ebnf", text);
    let found = match parsling::grammar::compile(source, &parsling::grammar::Options::default()) {
        Ok(grammar) => grammar.warnings().to_vec(),
        Err(error) => error.diagnostics().to_vec(),
    };
    let shown = |found: &parsling::Diagnostic| {
        format!(
            "{} at {}: {}",
            found.code(),
            &text[found.span().range()],
            found.message()
        )
    };
    found.iter().map(shown).collect()
}
