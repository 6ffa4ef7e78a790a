use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use super::console::{Console, Format, Outcome, Stop};
use super::source::source_and_inputs;
use super::transform;
use crate::Source;
use crate::brace::{self, Token, TokenError};
use crate::transform::Language;

const EXAMPLES: &str = "Examples:
  parsling brace 'Dear {upper,{name}}{if,{city}, of {city}}' people.csv
  parsling brace --var who=world 'hello {who}'
  parsling brace --tokens '{outer,{inner,a,b},1}'";

/// Turn each record into text with brace calls, or show their tokens
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The text with its calls; put `--` before one that starts with `-`
    #[arg(required_unless_present = "file")]
    source: Option<OsString>,
    /// The files to read [default: standard input]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Read the source from a file
    #[arg(short, long)]
    file: Option<PathBuf>,
    /// Print the flat tokens, and evaluate nothing
    #[arg(long)]
    tokens: bool,
    #[command(flatten)]
    options: transform::Options,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let (source, inputs) = source_and_inputs(
        "source",
        arguments.file.as_deref(),
        arguments.source,
        arguments.inputs,
    )?;
    match arguments.tokens {
        true if !inputs.is_empty() => Err(Stop::Usage(
            "`--tokens` reads no input, but a file is named".to_owned(),
        )),
        true => print_tokens(&source, console.format),
        false => transform::run(Language::Brace, source, inputs, &arguments.options, console),
    }
}

fn print_tokens(source: &Source, format: Format) -> Outcome {
    let refuse = |error: TokenError| error.diagnostic(source.text()).in_source(source);
    let mut buffer = vec![Token::default(); brace::token_count(source.text()).map_err(refuse)?];
    let tokens = brace::tokenize(source.text(), &mut buffer).map_err(refuse)?;
    let mut out = BufWriter::new(io::stdout().lock());
    if format == Format::Json {
        serde_json::to_writer(&mut out, tokens).map_err(io::Error::from)?;
        writeln!(out)?;
    }
    let link = |delta: Option<usize>| delta.map_or("none".to_owned(), |delta| delta.to_string());
    for (index, token) in tokens.iter().enumerate().filter(|_| format != Format::Json) {
        match *token {
            Token::Char { offset, char } => {
                writeln!(out, "{index:<3} at {offset:<3} char {char:?}")
            }
            Token::EndArg { offset, delta } => writeln!(
                out,
                "{index:<3} at {offset:<3} end_arg delta={}",
                link(delta)
            ),
            Token::Function {
                offset,
                name,
                num_args,
                delta,
                first_arg_delta: first,
            } => {
                writeln!(
                    out,
                    "{index:<3} at {offset:<3} function {name:?} num_args={num_args} delta={delta} first_arg_delta={}",
                    link(first)
                )
            }
        }?;
    }
    Ok(out.flush()?)
}
