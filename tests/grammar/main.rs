//! The grammar workbench.
#![cfg(feature = "cli")]

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod editing;
mod fixtures;
mod limits;
mod meaning;
mod properties;
mod reference;
mod samples;

use parsling::grammar::{self, Grammar, Options};

const JSON: &str = include_str!("../../examples/grammars/json.abnf");
const SETTINGS: &str = include_str!("../../examples/grammars/settings.ebnf");

fn load(text: &str) -> Grammar {
    grammar::compile(text, &Options::default()).unwrap()
}
