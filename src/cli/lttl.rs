use std::ffi::OsString;
use std::path::PathBuf;

use super::console::{Console, Outcome};
use super::source::source_and_inputs;
use super::transform::{self, Key, Program};
use crate::host::{Context, Host, Limits};
use crate::lttl::{self, Formula};
use crate::{Diagnostic, Error, Source, Spanned};

const EXAMPLES: &str = r#"Examples:
  parsling lttl 'name " <" lower(email) ">"' people.csv
  parsling lttl '[user.name] ": " (admin ? "admin" : "guest")' events.jsonl
  tail -f app.log | parsling lttl 'line ^ "ERROR" ? line."ERROR" : "ok"'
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
    let (source, inputs) =
        source_and_inputs("formula", arguments.file.as_deref(), arguments.formula, arguments.inputs)?;
    transform::run::<Formula<Key>>(&source, inputs, &arguments.options, console)
}

impl Program for Formula<Key> {
    fn variable_names(text: &str) -> Vec<Spanned<String>> {
        lttl::variable_names(text)
    }

    fn spelled(name: &str) -> String {
        lttl::spelled(name)
    }

    fn compile(source: &Source, host: &Host<Key>, limits: Limits) -> Result<Self, Error> {
        Ok(lttl::compile(source, host)?.with_limits(limits))
    }

    fn warnings(&self) -> &[Diagnostic] {
        Formula::warnings(self)
    }

    fn render_into(&self, context: &impl Context<Key>, out: &mut String) -> Result<(), Error> {
        Formula::render_into(self, context, out)
    }
}
