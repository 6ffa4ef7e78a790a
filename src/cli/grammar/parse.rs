use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::input_file::Input;
use super::{GrammarArguments, LimitArguments};
use crate::Source;
use crate::cli::console::{Console, Format, Outcome, Stop};
use crate::cli::encoding::EncodingArgument;
use crate::cli::tree_json::write_json;
use crate::files;
use crate::grammar::{Grammar, Nodes, Recovery, Selector, Tree};
use crate::text::wording::visible;

/// Parse inputs with a grammar, and print their trees
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsling grammar parse json.abnf data.json
  parsling grammar parse uri.abnf --text 'https://example.org/a?b'
  parsling grammar parse turtle.ebnf *.ttl --quiet
  parsling grammar parse sums.ebnf sum.txt --format json")]
#[command(mut_arg("encoding", |encoding| encoding.conflicts_with("octets")))]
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
    /// Make nodes of literals and skipped text too, so that the leaves are the whole input
    #[arg(long, conflicts_with = "quiet")]
    lossless: bool,

    /// Print only the nodes in this place, such as `Call` or `Call.name`: the text of each on a line, or with `--format json` its tree
    #[arg(long, value_name = "PLACE", conflicts_with = "quiet")]
    select: Option<String>,

    /// Report every error, and print a tree with nodes for what is missing or does not fit
    #[arg(long)]
    recover: bool,
    /// Warn where an input can be read in more than one way
    #[arg(long)]
    ambiguity: bool,
    /// Show which rules read each piece of the input, and which algorithms ran, on standard error
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    encoding: EncodingArgument,
    #[command(flatten)]
    limits: LimitArguments,
}

pub(super) fn run(mut arguments: Arguments, console: &mut Console) -> Outcome {
    if arguments.inputs.is_empty() && arguments.text.is_empty() {
        arguments.inputs.push("-".into());
    }
    if files::is_stdin(&arguments.grammar.grammar)
        && arguments.inputs.iter().any(|path| files::is_stdin(path))
    {
        return Err(Stop::Usage(
            "the grammar and an input cannot both be standard input".to_owned(),
        ));
    }
    let grammar = arguments
        .grammar
        .load_to_run(console)?
        .with_limits(arguments.limits.limits())
        .with_lossless(arguments.lossless);
    let selector = (arguments.select.as_ref())
        .map(|name| grammar.selector(name))
        .transpose()?;
    let grammar = grammar.showing(&selector);
    let texts = arguments
        .text
        .iter()
        .map(|text| Ok(Source::new("<text>", arguments.grammar.as_if_read(text)).into()));
    let files = arguments.inputs.iter().map(|path| read(path, &arguments));
    for input in texts.chain(files) {
        match input
            .and_then(|input| parse(&grammar, selector.as_ref(), &input, &arguments, console))
        {
            Err(Stop::ClosedPipe) => break,
            Err(stop) => console.stopped(stop),
            Ok(()) => {}
        }
    }
    Ok(())
}

fn read(path: &Path, arguments: &Arguments) -> Outcome<Input> {
    let input = Input::read(
        path,
        arguments.grammar.octets,
        arguments.encoding.declared(),
    );
    input.map_err(|error| match error.into() {
        Stop::Usage(message) if !path.exists() => Stop::Usage(format!(
            "{message}\nto parse that text itself, put `--text` before it"
        )),
        other => other,
    })
}

fn parse(
    grammar: &Grammar,
    selector: Option<&Selector>,
    input: &Input,
    arguments: &Arguments,
    console: &mut Console,
) -> Outcome {
    let source = &input.source;
    let subject = input.subject();
    let nodes = match (arguments.quiet, arguments.full) {
        (true, _) => Nodes::None,
        (false, true) => Nodes::EveryRule,
        (false, false) => Nodes::Usual,
    };
    let recovery = if arguments.recover {
        Recovery::AllMistakes
    } else {
        Recovery::FirstMistake
    };
    let report = grammar.report(subject, nodes, recovery);
    if arguments.trace {
        let mut err = BufWriter::new(io::stderr().lock());
        let mut written = Ok(());
        grammar.trace(subject, |span, rules| {
            written = writeln!(
                err,
                "{:<10} {:<12} {rules}",
                format!("{span:?}"),
                format!("{:?}", &source.text()[span.range()])
            );
            written.is_ok()
        });
        let written = written.and_then(|()| writeln!(err, "route: {}", report.route));
        console.check_written(written.and_then(|()| err.flush()));
    }
    console.report_all(&report.errors);
    if arguments.ambiguity && report.errors.is_empty() {
        console.report_all(&grammar.ambiguities(subject)?);
    }
    let tree = match report.tree {
        Some(tree) => tree,
        None if arguments.recover && !arguments.quiet => grammar.unread(subject),
        None => return Ok(()),
    };
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let name = (arguments.inputs.len() + arguments.text.len() > 1).then(|| source.name());
    if let Some(selector) = selector {
        write_matches(&mut out, &tree, selector, name, console.format)?;
    } else if console.format == Format::Json {
        write_json(&mut out, &tree, name)?;
    } else {
        name.map_or(Ok(()), |name| writeln!(out, "{}:", visible(name)))?;
        write!(out, "{tree}")?;
    }
    Ok(out.flush()?)
}

/// Writes each match of `selector`. With several inputs, `name` says which one the matches are
/// from.
fn write_matches(
    out: &mut impl Write,
    tree: &Tree<'_>,
    selector: &Selector,
    name: Option<&str>,
    format: Format,
) -> io::Result<()> {
    tree.root()
        .select(selector)
        .try_for_each(|node| match (format, name) {
            (Format::Json, _) => write_json(out, node, name),
            (_, Some(name)) => writeln!(out, "{}:{}", visible(name), node.text()),
            (_, None) => writeln!(out, "{}", node.text()),
        })
}
