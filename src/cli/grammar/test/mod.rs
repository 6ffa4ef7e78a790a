//! `parsling grammar test`

mod cases;
mod expectation;
mod folder;

use std::io::{self, Write};
use std::path::PathBuf;

use self::folder::{Difference, Update};
use super::{GrammarArguments, LimitArguments};
use crate::cli::console::{Console, Format, Outcome, Stop};
use crate::cli::encoding::EncodingArgument;
use crate::grammar::Grammar;
use crate::grammar::tools::coverage::Coverage;
use crate::text::wording::{counted, visible};

/// Run tests against a grammar, and report what they leave untested
#[derive(clap::Args)]
#[command(
    after_help = r#"In a folder, each file is an input, and FILE.parse-tree beside it holds its tree and errors.
In a file of cases, each line is JSON: {"id": "empty list", "input": "[]", "accept": true}

Examples:
  parsling grammar test json.abnf tests --update
  parsling grammar test json.abnf tests
  parsling grammar test json.abnf cases.jsonl --coverage"#
)]
#[command(mut_arg("encoding", |encoding| encoding.conflicts_with("octets")))]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Folders of inputs, and files of cases
    #[arg(required = true)]
    tests: Vec<PathBuf>,
    /// Write the tree and errors of each input in a folder, as what is expected from now on
    #[arg(long)]
    update: bool,
    /// Show the rules and alternatives that no case reached in the grammar, not only as a list
    #[arg(long)]
    coverage: bool,
    #[command(flatten)]
    encoding: EncodingArgument,
    #[command(flatten)]
    limits: LimitArguments,
}

/// One run of tests, with its results so far.
struct Suite<'a> {
    grammar: &'a Grammar,
    arguments: &'a Arguments,
    coverage: Coverage,
    passed: usize,
    failed: usize,
    /// Kept only for a summary in JSON. Otherwise each is printed at once.
    differences: Vec<Difference>,
    updated: Vec<Update>,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    if arguments.update && !arguments.tests.iter().any(|path| path.is_dir()) {
        let message = "`--update` needs a folder of inputs, and none of these tests is a folder";
        return Err(Stop::Usage(message.to_owned()));
    }
    let grammar = arguments
        .grammar
        .load_to_run(console)?
        .with_limits(arguments.limits.limits());
    let mut suite = Suite {
        grammar: &grammar,
        arguments: &arguments,
        coverage: Coverage::new(&grammar),
        passed: 0,
        failed: 0,
        differences: Vec::new(),
        updated: Vec::new(),
    };
    for path in &arguments.tests {
        if path.is_dir() {
            suite.run_folder(path, console)?;
        } else {
            suite.run_cases(path, console)?;
        }
    }
    summarize(suite, &arguments, console)
}

fn summarize(suite: Suite<'_>, arguments: &Arguments, console: &mut Console) -> Outcome {
    let Suite {
        coverage,
        passed,
        failed,
        differences,
        updated,
        ..
    } = suite;
    let [rules, alternatives] = coverage.shares();
    // If no case gave a tree, every rule is unreached, and listing them would be noise.
    let gaps = if rules.reached == 0 {
        Vec::new()
    } else {
        coverage.gaps()
    };
    if arguments.coverage {
        console.report_all(&gaps);
    }
    let mut out = io::stdout().lock();
    if console.format == Format::Json {
        let summary = serde_json::json!({
            "passed": passed,
            "failed": failed,
            "differences": differences,
            "updated": updated,
            "rules": {"reached": rules.reached, "total": rules.total},
            "alternatives": {"reached": alternatives.reached, "total": alternatives.total},
            "unreached": gaps.iter().map(crate::diagnostic::render::json).collect::<Vec<_>>(),
        });
        return Ok(writeln!(out, "{summary}")?);
    }
    for update in &updated {
        let note = if update.has_errors {
            ", which expects errors"
        } else {
            ""
        };
        writeln!(out, "wrote {}{note}", visible(&update.file))?;
    }
    for gap in gaps.iter().filter(|_| !arguments.coverage) {
        writeln!(out, "{}", gap.to_string().replacen(" warning:", "", 1))?;
    }
    writeln!(out, "{} passed, {failed} failed", counted(passed, "case"))?;
    let reached = alternatives.reached;
    let total = counted(alternatives.total, "alternative");
    Ok(writeln!(
        out,
        "reached {} of {} and {reached} of {total}",
        rules.reached,
        counted(rules.total, "rule")
    )?)
}
