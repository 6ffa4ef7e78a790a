use std::io::{self, BufWriter, IsTerminal, Write};

use super::{GrammarArguments, LimitArguments};
use crate::cli::console::{Console, Format, Outcome};
use crate::grammar::Sentences;
use crate::text::wording::{counted, stand_in};

/// Write random sentences of a grammar
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsling grammar generate json.abnf --count 5 --seed 7
  parsling grammar generate json.abnf --cover --cases > cases.jsonl
  parsling grammar generate json.abnf --near-misses --cases >> cases.jsonl")]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// How many to write, if there are that many [default: 10; with --cover, as many as it takes]
    #[arg(long, short = 'n', value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same texts
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The most characters in each
    #[arg(long, value_name = "N", default_value_t = Sentences::DEFAULT_MAX_SIZE)]
    max_size: usize,
    /// Write few sentences that together use every rule and alternative
    #[arg(long)]
    cover: bool,
    /// Write texts that do not match, each one small edit away from a sentence
    #[arg(long, conflicts_with = "cover")]
    near_misses: bool,
    /// Write them as cases for `grammar test`
    #[arg(long)]
    cases: bool,
    #[command(flatten)]
    limits: LimitArguments,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let grammar = arguments
        .grammar
        .load_to_run(console)?
        .with_limits(arguments.limits.limits());
    let (texts, kind) = match arguments {
        Arguments {
            cover: true, seed, ..
        } => (grammar.covering_sentences(seed), "cover"),
        Arguments {
            near_misses: true,
            seed,
            ..
        } => (grammar.near_misses(seed), "miss"),
        Arguments { seed, .. } => (grammar.sentences(seed), "random"),
    };
    let mut texts = texts.with_max_size(arguments.max_size);
    let wanted = arguments
        .count
        .unwrap_or(if arguments.cover { usize::MAX } else { 10 });
    let (mut out, is_terminal, mut count) = (
        BufWriter::new(io::stdout().lock()),
        io::stdout().is_terminal(),
        0,
    );
    for text in texts.by_ref().take(wanted) {
        count += 1;
        if arguments.cases {
            let (seed, input, accept) = (
                arguments.seed,
                serde_json::Value::from(text),
                !arguments.near_misses,
            );
            writeln!(
                out,
                r#"{{"id": "{kind}-{seed}-{count}", "input": {input}, "accept": {accept}}}"#
            )?;
        } else if console.format == Format::Json {
            writeln!(out, "{}", serde_json::Value::from(text))?;
        } else {
            let shown = |c: char| {
                stand_in(c)
                    .filter(|_| is_terminal && c != '\n' && c != '\t')
                    .unwrap_or(c)
            };
            writeln!(out, "{}", text.chars().map(shown).collect::<String>())?;
        }
    }
    out.flush()?;
    match count {
        _ if count == wanted && arguments.cover && !texts.gaps().is_empty() => {
            console.note("`--count` has cut this short: not every rule and alternative is covered");
        }
        _ if count == wanted => {}
        0 => return Err(texts.why_none().into()),
        _ if arguments.cover && texts.gaps().is_empty() => {}
        _ if arguments.cover => {
            console.report_all(&texts.gaps());
            if console.format != Format::Json {
                console
                    .note("these may need a larger `--max-size`, or an earlier alternative may always win over them");
            }
        }
        _ if texts.gave_up() || arguments.near_misses => {
            console.note(&format!("found only {}", counted(count, "text")))
        }
        _ => console.note(&format!(
            "the grammar has only {} of up to {} characters",
            counted(count, "sentence"),
            arguments.max_size
        )),
    }
    Ok(())
}
