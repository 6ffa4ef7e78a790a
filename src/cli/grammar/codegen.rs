use std::path::PathBuf;

use super::GrammarArguments;
use crate::cli::console::{Console, Outcome};
use crate::codegen;

/// Write a grammar as a Rust module: nom combinators and a typed tree
#[derive(clap::Args)]
#[command(after_help = "\
The module needs the crate parsling, with the feature `grammar`.

Examples:
  parsling grammar codegen json.abnf -o src/json.rs
  parsling grammar codegen json.abnf --token number
  parsling grammar codegen query.ebnf --derive serde::Serialize --visitor --entry Expr")]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Write to this file [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// More traits for the types to derive, as A,B: Hash, Ord, or Serialize and Deserialize with the feature `serde`
    #[arg(long, value_name = "TRAIT", value_delimiter = ',')]
    derive: Vec<String>,
    /// Add a module `visit`, with a trait that walks the tree
    #[arg(long)]
    visitor: bool,
    /// Add a module `visit_mut`, with a trait that may change the tree
    #[arg(long)]
    mutable_visitor: bool,
    /// Give the tree its own copy of each text, and so no lifetime
    #[arg(long)]
    owned: bool,
    /// Make a value of a token, as in 'NUMBER: f64 = str::parse'
    #[arg(long, value_name = "TOKEN: TYPE = FUNCTION")]
    value: Vec<String>,
    /// Further start rules, as A,B: each gets its own functions, such as `parse_a`
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    entry: Vec<String>,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let grammar = arguments.grammar.load_to_run(console)?;
    // Report the warnings about prose rules, which would make the generated parser silently reject
    // input that the standard allows.
    grammar
        .warnings()
        .iter()
        .filter(|warning| warning.code() == "grammar::prose")
        .for_each(|warning| console.report(warning));
    let options = codegen::Options {
        derives: arguments.derive,
        visitor: arguments.visitor,
        mutable_visitor: arguments.mutable_visitor,
        owned: arguments.owned,
        values: arguments.value,
        entries: arguments.entry,
    };
    let code = grammar.to_rust_with(&options)?;
    arguments
        .grammar
        .write(&grammar, arguments.output.as_deref(), &code)
}
