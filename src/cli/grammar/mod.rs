//! `parsling grammar`

mod check;
mod codegen;
mod diagram;
mod generate;
mod parse;
mod test;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::console::{Console, Outcome, Stop};
use crate::files;
use crate::grammar::{self, Grammar, Limits, Notation, Options};
use crate::syntax::MAX_SOURCE_BYTES;

/// Check, run, sample, draw and compile EBNF and ABNF grammars
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsling grammar check json.abnf
  parsling grammar parse json.abnf data.json
  parsling grammar parse sparql.ebnf query.rq --skip SKIP --ignore-case")]
pub(super) struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Check(check::Arguments),
    Parse(parse::Arguments),
    Test(test::Arguments),
    Generate(generate::Arguments),
    Diagram(diagram::Arguments),
    Codegen(codegen::Arguments),
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    match arguments.command {
        Command::Check(arguments) => check::run(arguments, console),
        Command::Parse(arguments) => parse::run(arguments, console),
        Command::Test(arguments) => test::run(arguments, console),
        Command::Generate(arguments) => generate::run(arguments, console),
        Command::Diagram(arguments) => diagram::run(arguments, console),
        Command::Codegen(arguments) => codegen::run(arguments, console),
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Written {
    /// As in W3C standards: Name ::= …
    Ebnf,
    /// As in RFCs: name = …
    Abnf,
}

/// The grammar, and how to read it.
#[derive(clap::Args)]
struct GrammarArguments {
    /// A grammar in W3C EBNF or in ABNF
    grammar: PathBuf,
    /// The rule that an input must match [default: the first]
    #[arg(long, value_name = "RULE", help_heading = "Grammar")]
    start: Option<String>,
    /// The rule for text between tokens, such as spaces and comments
    #[arg(long, value_name = "RULE", help_heading = "Grammar")]
    skip: Option<String>,
    /// More lexical rules, as A,B: nothing is skipped inside them, and trees show them without their parts
    #[arg(long, value_name = "RULE", value_delimiter = ',', help_heading = "Grammar")]
    token: Vec<String>,
    /// Match strings outside lexical rules in either letter case
    #[arg(long, help_heading = "Grammar")]
    ignore_case: bool,
    /// The notation [default: by the extension, else by the content]
    #[arg(long, value_enum, help_heading = "Grammar")]
    notation: Option<Written>,
}

impl GrammarArguments {
    fn load(&self) -> Outcome<Grammar> {
        let notation = self.notation.map(|written| match written {
            Written::Ebnf => Notation::Ebnf,
            Written::Abnf => Notation::Abnf,
        });
        let (start, skip, tokens) = (self.start.clone(), self.skip.clone(), self.token.clone());
        let options = Options { notation, start, skip, tokens, ignore_case: self.ignore_case };
        Ok(grammar::compile(files::read(&self.grammar, MAX_SOURCE_BYTES)?, &options)?)
    }

    /// Writes what was made of the grammar to a file, or to standard output.
    fn write(&self, output: Option<&Path>, text: &str) -> Outcome {
        match output.filter(|path| !files::is_stdin(path)) {
            None => Ok(io::stdout().write_all(text.as_bytes())?),
            Some(path)
                if path.canonicalize().is_ok_and(|path| self.grammar.canonicalize().is_ok_and(|own| own == path)) =>
            {
                Err(Stop::Usage("the output would replace the grammar".to_owned()))
            }
            Some(path) => Ok(files::replace(path, text)?),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
struct LimitArguments {
    /// The most steps for each MiB of an input
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_steps)]
    max_steps: u64,
    /// The most memory for the engine's tables, and for a tree; it may end in K, M or G
    #[arg(long, value_name = "BYTES", value_parser = bytes, default_value_t = Limits::default().max_memory)]
    max_memory: usize,
}

fn bytes(written: &str) -> Result<usize, String> {
    let digits = written.trim_end_matches(char::is_alphabetic);
    let unit = written[digits.len()..].to_ascii_uppercase();
    let power =
        ["", "K", "M", "G"].iter().position(|&known| known == unit.trim_end_matches("IB").trim_end_matches('B'));
    let size = digits.parse::<usize>().ok().zip(power).and_then(|(count, power)| count.checked_mul(1 << (10 * power)));
    size.ok_or_else(|| "expected a number of bytes, such as 500000 or 4G".to_owned())
}

impl LimitArguments {
    fn limits(&self) -> Limits {
        Limits { max_steps: self.max_steps, max_memory: self.max_memory }
    }
}
