//! The grammar workbench.
#![cfg(feature = "cli")]

mod antlr;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod design;
mod editing;
mod fixtures;
mod imports;
mod levels;
mod limits;
mod lints;
mod meaning;
mod names;
mod notations;
mod properties;
mod random;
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
