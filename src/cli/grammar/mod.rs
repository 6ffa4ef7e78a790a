//! `parsling grammar`

mod check;
mod codegen;
mod diagram;
mod export;
mod generate;
mod input;
mod input_file;
mod parse;
mod test;

use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

pub(super) use input::InputGrammar;

use super::console::{Console, Outcome};
use super::output;
use crate::grammar::{self, Grammar, Limits, Notation, Options};
use crate::ide::Files;
use crate::syntax::MAX_SOURCE_BYTES;
use crate::text::paths::normalized;
use crate::{Source, files};

/// Check, run, sample, draw and compile grammars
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
    Export(export::Arguments),
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    match arguments.command {
        Command::Check(arguments) => check::run(arguments, console),
        Command::Parse(arguments) => parse::run(arguments, console),
        Command::Test(arguments) => test::run(arguments, console),
        Command::Generate(arguments) => generate::run(arguments, console),
        Command::Diagram(arguments) => diagram::run(arguments, console),
        Command::Codegen(arguments) => codegen::run(arguments, console),
        Command::Export(arguments) => export::run(arguments, console),
    }
}

/// Reads the value of `--notation`.
fn notation() -> impl TypedValueParser<Value = Notation> {
    let offer = |notation: Notation| {
        PossibleValue::new(notation.name()).help(match notation {
            Notation::Ebnf => "As in W3C standards: Name ::= …",
            Notation::Abnf => "As in RFCs: name = …",
            Notation::Rfc => "A whole RFC, with its rules among the prose",
            Notation::Iso => "As in ISO 14977: name = a, b;",
            Notation::Wirth => "As in language manuals, with [ ] and { }",
            Notation::Bnf => "With angle brackets: <name> ::= …",
            Notation::Gbnf => "As in llama.cpp: root ::= …",
            Notation::Antlr => "As in ANTLR 4: grammar Name;",
        })
    };
    PossibleValuesParser::new(Notation::ALL.map(offer))
        .try_map(|name| Notation::named(&name).ok_or("there is no such notation"))
}

/// The grammar, and how to read it.
#[derive(clap::Args)]
struct GrammarArguments {
    /// A grammar, in any of the notations
    grammar: PathBuf,
    /// The rule that an input must match [default: the first]
    #[arg(long, value_name = "RULE", help_heading = "Grammar")]
    start: Option<String>,
    /// The rule for text between tokens, such as spaces and comments
    #[arg(long, value_name = "RULE", help_heading = "Grammar")]
    skip: Option<String>,
    /// More lexical rules, as A,B: nothing is skipped inside them, and trees show them without their parts
    #[arg(
        long,
        value_name = "RULE",
        value_delimiter = ',',
        help_heading = "Grammar"
    )]
    token: Vec<String>,
    /// Match strings outside lexical rules in either letter case
    #[arg(long, help_heading = "Grammar")]
    ignore_case: bool,
    /// A file in which to seek the names that the grammar leaves undefined or in prose
    #[arg(long, value_name = "FILE", help_heading = "Grammar")]
    import: Vec<PathBuf>,
    /// Match the bytes of an input, and not its code points; it then need not be UTF-8
    #[arg(long, help_heading = "Grammar")]
    octets: bool,
    /// The notation [default: by the extension, else by the content]
    #[arg(long, value_parser = notation(), help_heading = "Grammar")]
    notation: Option<Notation>,
}

impl GrammarArguments {
    fn options(&self) -> Options {
        Options {
            notation: self.notation,
            start: self.start.clone(),
            skip: self.skip.clone(),
            tokens: self.token.clone(),
            ignore_case: self.ignore_case,
            imports: self.import.clone(),
            octets: self.octets,
        }
    }

    fn load(&self) -> Outcome<Grammar> {
        let source = files::read(&self.grammar, MAX_SOURCE_BYTES)?;
        Ok(grammar::compile_with(source, &self.options(), |path| {
            self.read_import(path)
        })?)
    }

    fn skeleton(&self) -> Outcome<String> {
        let source = files::read(&self.grammar, MAX_SOURCE_BYTES)?;
        Ok(grammar::skeleton(&source, &self.options(), &|path| {
            self.read_import(path)
        })?)
    }

    /// Loads the grammar, and reports the warnings that bear on its verdicts and trees.
    fn load_to_run(&self, console: &mut Console) -> Outcome<Grammar> {
        let loaded = self.load()?;
        let mut warnings = loaded.warnings().to_vec();
        warnings.retain(grammar::changes_meaning);
        console.report_all(&warnings);
        Ok(loaded)
    }

    /// An imported file, under the name that the user knows it by.
    fn read_import(&self, path: &Path) -> io::Result<Source> {
        if files::receives_stdout(path) {
            return Err(io::Error::other("it is also the output"));
        }
        // What the user names on the command line may lie anywhere.
        let is_named = (self.import.iter()).any(|named| normalized(named) == normalized(path));
        if is_named {
            return Ok(Source::new(
                path.to_string_lossy(),
                Files::new().read(path)?.text(),
            ));
        }
        Files::new().read_grammar(path, &self.grammar)
    }

    /// Writes what was made of `grammar` to a file, or to standard output.
    fn write(&self, grammar: &Grammar, path: Option<&Path>, text: &str) -> Outcome {
        for input in grammar.imported_files().chain([&*self.grammar]) {
            output::protect(path, input)?;
        }
        output::write(path, text)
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
    let power = ["", "K", "M", "G"]
        .iter()
        .position(|&known| known == unit.trim_end_matches("IB").trim_end_matches('B'));
    let size = digits
        .parse::<usize>()
        .ok()
        .zip(power)
        .and_then(|(count, power)| count.checked_mul(1 << (10 * power)));
    size.ok_or_else(|| "expected a number of bytes, such as 500000 or 4G".to_owned())
}

impl LimitArguments {
    fn limits(&self) -> Limits {
        Limits {
            max_steps: self.max_steps,
            max_memory: self.max_memory,
        }
    }
}
