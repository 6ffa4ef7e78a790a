use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::{GrammarArguments, LimitArguments};
use crate::Source;
use crate::cli::console::{Console, Format, Outcome, Stop};
use crate::cli::tree_json::write_json;
use crate::files::{self, MAX_INPUT_BYTES};
use crate::grammar::Grammar;
use crate::text::wording::visible;

/// Parse inputs with a grammar, and print their trees
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsling grammar parse json.abnf data.json
  parsling grammar parse uri.abnf --text 'https://example.org/a?b'
  parsling grammar parse turtle.ebnf *.ttl --quiet
  parsling grammar parse sums.ebnf sum.txt --format json")]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Files that must each match as a whole [default: standard input]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Parse this text
    #[arg(long, short, allow_hyphen_values = true)]
    text: Vec<String>,
    /// Build and print no tree
    #[arg(long, short)]
    quiet: bool,
    /// Show every rule, also empty ones and those that spell out a word
    #[arg(long, conflicts_with = "quiet")]
    full: bool,
    /// Warn where an input can be read in more than one way
    #[arg(long)]
    ambiguity: bool,
    /// Show which rules read each piece of the input, on standard error
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    limits: LimitArguments,
}

pub(super) fn run(mut arguments: Arguments, console: &mut Console) -> Outcome {
    if arguments.inputs.is_empty() && arguments.text.is_empty() {
        arguments.inputs.push("-".into());
    }
    if files::is_stdin(&arguments.grammar.grammar) && arguments.inputs.iter().any(|path| files::is_stdin(path)) {
        return Err(Stop::Usage("the grammar and an input cannot both be standard input".to_owned()));
    }
    let grammar = arguments.grammar.load()?.with_limits(arguments.limits.limits());
    let texts = arguments.text.iter().map(|text| Ok(Source::new("<text>", text)));
    for source in texts.chain(arguments.inputs.iter().map(|path| read(path))) {
        match source.and_then(|source| parse(&grammar, &source, &arguments, console)) {
            Err(Stop::ClosedPipe) => break,
            Err(stop) => console.stopped(stop),
            Ok(()) => {}
        }
    }
    Ok(())
}

fn read(path: &Path) -> Outcome<Source> {
    files::read(path, MAX_INPUT_BYTES).map_err(|error| match error.into() {
        Stop::Usage(message) if !path.exists() => {
            Stop::Usage(format!("{message}\nto parse that text itself, put `--text` before it"))
        }
        other => other,
    })
}

fn parse(grammar: &Grammar, source: &Source, arguments: &Arguments, console: &mut Console) -> Outcome {
    if arguments.trace {
        let mut err = BufWriter::new(io::stderr().lock());
        let traced = grammar.trace(source.text(), |span, rules| {
            writeln!(err, "{:<10} {:<12} {rules}", format!("{span:?}"), format!("{:?}", &source.text()[span.range()]))
                .is_ok()
        });
        traced.map_err(|error| error.in_source(source))?;
    }
    if arguments.ambiguity {
        console.report_all(&grammar.ambiguities(source)?);
    }
    if arguments.quiet {
        return Ok(grammar.recognize(source)?);
    }
    let tree = if arguments.full { grammar.parse_full(source) } else { grammar.parse(source) }?;
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let name = (arguments.inputs.len() + arguments.text.len() > 1).then(|| source.name());
    if console.format == Format::Json {
        write_json(&mut out, tree.walk().map(|(depth, node)| (depth, node.rule(), node.span())), name)?;
    } else {
        name.map_or(Ok(()), |name| writeln!(out, "{}:", visible(name)))?;
        write!(out, "{tree}")?;
    }
    Ok(out.flush()?)
}
