use std::path::PathBuf;

use super::GrammarArguments;
use crate::cli::console::{Console, Outcome};

/// Write a grammar as a Rust module: nom combinators and a typed tree
#[derive(clap::Args)]
#[command(after_help = "\
The module needs the crate parsling, with the feature `grammar`.

Examples:
  parsling grammar codegen json.abnf -o src/json.rs
  parsling grammar codegen json.abnf --token number")]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Write to this file [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let grammar = arguments.grammar.load()?;
    // Prose would make a parser that silently rejects what the standard allows.
    grammar
        .warnings()
        .iter()
        .filter(|warning| warning.code() == "grammar::prose")
        .for_each(|warning| console.report(warning));
    arguments.grammar.write(arguments.output.as_deref(), &grammar.to_rust()?)
}
