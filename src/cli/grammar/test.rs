use std::io::{self, Write};
use std::path::PathBuf;

use serde::Deserialize;

use super::{GrammarArguments, LimitArguments};
use crate::cli::console::{Console, Format, Outcome};
use crate::files::{self, MAX_INPUT_BYTES};
use crate::grammar::Grammar;
use crate::grammar::tools::coverage::Coverage;
use crate::text::wording::{counted, quoted};
use crate::{Diagnostic, Source, Span};

/// Run cases against a grammar, and report what they leave untested
#[derive(clap::Args)]
#[command(
    after_help = r#"A case is one line of JSON: {"id": "empty list", "input": "[]", "accept": true}

Examples:
  parsling grammar test json.abnf cases.jsonl
  parsling grammar test json.abnf cases.jsonl --coverage"#
)]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Files of cases
    #[arg(required = true)]
    cases: Vec<PathBuf>,
    /// Show the rules and alternatives that no case reached in the grammar, not only as a list
    #[arg(long)]
    coverage: bool,
    #[command(flatten)]
    limits: LimitArguments,
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Case {
    id: Option<serde_json::Value>,
    input: String,
    accept: bool,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let grammar = arguments
        .grammar
        .load_to_run(console)?
        .with_limits(arguments.limits.limits());
    let (mut coverage, mut passed, mut failed) = (Coverage::new(&grammar), 0, 0);
    for path in &arguments.cases {
        let source = files::read(path, MAX_INPUT_BYTES)?;
        let lines =
            (0..source.lines().count()).map(|line| source.lines().span(line, source.text()));
        let mut lines = lines
            .filter(|line| !source.text()[line.range()].trim().is_empty())
            .peekable();
        if lines.peek().is_none() {
            console.report(&not_a_case("the file has no case", Span::at(0)).in_source(&source));
        }
        if let Some(&first) = lines
            .peek()
            .filter(|line| source.text()[line.range()].trim_start().starts_with('['))
        {
            return Err(not_a_case(
                "this is a JSON array, but cases stand one on each line",
                first,
            )
            .in_source(&source)
            .into());
        }
        for line in lines {
            match try_case(&grammar, &arguments.grammar, &source, line, &mut coverage) {
                Ok(()) => passed += 1,
                Err(error) => {
                    failed += 1;
                    console.report(&error.in_source(&source));
                }
            }
        }
    }
    let (gaps, [rules, alternatives]) = (coverage.gaps(), coverage.shares());
    // If no case gave a tree, every rule is unreached, and listing them would be noise.
    let gaps = if rules.reached == 0 { Vec::new() } else { gaps };
    if arguments.coverage {
        console.report_all(&gaps);
    }
    let mut out = io::stdout().lock();
    if console.format == Format::Json {
        let summary = serde_json::json!({
            "passed": passed,
            "failed": failed,
            "rules": {"reached": rules.reached, "total": rules.total},
            "alternatives": {"reached": alternatives.reached, "total": alternatives.total},
            "unreached": gaps.iter().map(crate::diagnostic::render::json).collect::<Vec<_>>(),
        });
        return Ok(writeln!(out, "{summary}")?);
    }
    for gap in gaps.iter().filter(|_| !arguments.coverage) {
        writeln!(out, "{}", gap.to_string().replacen(" warning:", "", 1))?;
    }
    writeln!(out, "{} passed, {failed} failed", counted(passed, "case"))?;
    let (reached, total) = (
        alternatives.reached,
        counted(alternatives.total, "alternative"),
    );
    Ok(writeln!(
        out,
        "reached {} of {} and {reached} of {total}",
        rules.reached,
        counted(rules.total, "rule")
    )?)
}

fn not_a_case(message: &str, span: Span) -> Diagnostic {
    Diagnostic::error("grammar::invalid_case", message)
        .at(span, "")
        .with_help(r#"a case is one line such as {"id": "one", "input": "1", "accept": true}"#)
}

fn try_case(
    grammar: &Grammar,
    arguments: &GrammarArguments,
    source: &Source,
    line: Span,
    coverage: &mut Coverage,
) -> Result<(), Diagnostic> {
    let case: Case = serde_json::from_str(&source.text()[line.range()]).map_err(|error| {
        let at = line.start + error.column().saturating_sub(1);
        let cause = error.to_string();
        let message = format!(
            "this is not a case: {}",
            cause.split(" at line").next().unwrap_or_default()
        );
        not_a_case(
            &message,
            Span::new(at, line.end.min(at + 1)).widened(source.text()),
        )
    })?;
    let name = match &case.id {
        Some(id) => format!(
            "the case {}",
            quoted(&id.as_str().map_or_else(|| id.to_string(), str::to_owned))
        ),
        None => "this case".to_owned(),
    };
    let failure = |message| Diagnostic::error("grammar::failed_case", message).at(line, "");
    let input = arguments.as_if_read(&case.input);
    if !case.accept {
        return match grammar.matches(input) {
            Ok(false) => Ok(()),
            Ok(true) => Err(failure(format!(
                "{name} should be rejected, but it matches"
            ))),
            Err(limit) => Err(failure(format!(
                "{name} has no verdict: {}",
                limit.message()
            ))),
        };
    }
    let input = Source::new("its input", input);
    coverage.add(&input).map(drop).map_err(|_| {
        let error = grammar
            .recognize(&input)
            .err()
            .map(|error| error.first().clone());
        let cause = error
            .as_ref()
            .map_or("its tree is past a limit", Diagnostic::message);
        let failure = failure(format!("{name} should match: {cause}"));
        let labels = error.iter().flat_map(Diagnostic::labels);
        labels.fold(failure, |failure, label| {
            failure.with_label_in(
                label.source.as_ref().unwrap_or(&input),
                label.span,
                &label.message,
            )
        })
    })
}
