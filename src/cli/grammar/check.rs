use std::io::{self, Write};

use super::GrammarArguments;
use crate::cli::console::{Console, Format, Outcome};
use crate::cli::output;
use crate::files;
use crate::text::wording::counted;

/// Find mistakes in a grammar
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsling grammar check json.abnf
  parsling grammar check turtle.ebnf --ll1
  parsling grammar check sums.ebnf --sets")]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Show each choice that the next token or character does not settle
    #[arg(long)]
    ll1: bool,
    /// Print the FIRST and FOLLOW sets of each rule
    #[arg(long)]
    sets: bool,
    /// Print the start of a file that extends the grammar, with each name that is still to define
    #[arg(long, conflicts_with_all = ["ll1", "sets"])]
    skeleton: bool,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    if arguments.skeleton {
        return output::write(None, &arguments.grammar.skeleton()?);
    }
    console.report_on_stdout();
    let grammar = arguments.grammar.load()?;
    let conflicts = if arguments.ll1 {
        grammar.conflicts()
    } else {
        Vec::new()
    };
    let mut found = [grammar.warnings(), &conflicts].concat();
    // Those of an imported file come after those of the grammar's own.
    let own = files::name_of(&arguments.grammar.grammar);
    found.sort_by_cached_key(|diagnostic| {
        let file = diagnostic.source().map(|source| source.name().to_owned());
        (file.filter(|file| *file != own), diagnostic.span().start)
    });
    console.report_all(&found);

    let mut out = io::stdout().lock();
    let wanted = arguments.sets.then(|| grammar.each_lookahead(usize::MAX));
    for sets in wanted.into_iter().flatten() {
        if console.format == Format::Json {
            let line = serde_json::json!({"rule": sets.rule, "nullable": sets.nullable, "first": sets.first, "follow": sets.follow});
            writeln!(out, "{line}")?;
        } else {
            let first: Vec<_> = sets
                .first
                .iter()
                .map(String::as_str)
                .chain(sets.nullable.then_some("nothing"))
                .collect();
            writeln!(
                out,
                "{}\n  FIRST:  {}\n  FOLLOW: {}",
                sets.rule,
                first.join(", "),
                sets.follow.join(", ")
            )?;
        }
    }
    if arguments.ll1 && console.format == Format::Human {
        console.note(&match conflicts.len() {
            0 => "the grammar is LL(1)".to_owned(),
            count => format!(
                "the grammar is not LL(1): {}; it parses all the same",
                counted(count, "conflict")
            ),
        });
    }
    Ok(())
}
