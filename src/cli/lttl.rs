use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::console::{Console, Outcome, Stop};
use super::source::source_and_inputs;
use super::transform;
use crate::text::wording::quoted;
use crate::transform::Language;
use crate::{Diagnostic, lttl};

const EXAMPLES: &str = r#"Examples:
  parsling lttl 'name " <" lower(email) ">"' people.csv
  parsling lttl '[user.name] ": " (admin ? "admin" : "guest")' events.jsonl
  tail -f app.log | parsling lttl --skip-empty 'line."ERROR"'
  parsling lttl 'host " " path' --grammar access.ebnf access.log
  parsling lttl --var who=world '"Hello, " upper(who)'"#;

/// Turn each record of a CSV, JSON or log file into text, with an LTTL formula
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The formula; put `--` before one that starts with `-`
    #[arg(required_unless_present = "file")]
    formula: Option<OsString>,
    /// The files to read [default: standard input]
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Read the formula from a file
    #[arg(short, long)]
    file: Option<PathBuf>,
    #[command(flatten)]
    options: transform::Options,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    // Catch a file name in the formula's place. Parsing `orders.csv` as a formula would only give a
    // confusing error about a step.
    let names_a_file = |formula: &&OsString| {
        Path::new(formula).is_file()
            && lttl::parse(&formula.to_string_lossy())
                .diagnostics
                .iter()
                .any(Diagnostic::is_error)
    };
    if let Some(file) = arguments
        .formula
        .as_ref()
        .filter(|_| arguments.file.is_none())
        .filter(names_a_file)
    {
        let file = quoted(&file.to_string_lossy());
        return Err(Stop::Usage(format!(
            "the formula comes first, and {file} is a file; to read the formula from a file, pass `-f`"
        )));
    }
    let (source, inputs) = source_and_inputs(
        "formula",
        arguments.file.as_deref(),
        arguments.formula,
        arguments.inputs,
    )?;
    transform::run(Language::Lttl, source, inputs, &arguments.options, console)
}
