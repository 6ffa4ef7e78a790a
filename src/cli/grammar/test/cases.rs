//! Files of cases: one line of JSON for each input and its verdict.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::Suite;
use crate::cli::console::{Console, Outcome};
use crate::cli::grammar::GrammarArguments;
use crate::files::{self, MAX_INPUT_BYTES};
use crate::grammar::Grammar;
use crate::grammar::tools::coverage::Coverage;
use crate::text::wording::quoted;
use crate::{Diagnostic, Source, Span};

/// A key that has one of these among its words was probably meant to be checked.
const EXPECTATION_WORDS: [&str; 22] = [
    "ast",
    "cst",
    "diagnostic",
    "error",
    "expect",
    "expectation",
    "expected",
    "fail",
    "invalid",
    "match",
    "matches",
    "message",
    "node",
    "output",
    "parse",
    "parsed",
    "reject",
    "result",
    "should",
    "token",
    "tree",
    "valid",
];

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Case {
    id: Option<serde_json::Value>,
    input: String,
    accept: bool,
}

impl Suite<'_> {
    pub(super) fn run_cases(&mut self, path: &Path, console: &mut Console) -> Outcome {
        let source = files::read(path, MAX_INPUT_BYTES)?;
        let text_of = |line: &Span| source.text()[line.range()].trim();
        let lines =
            (0..source.lines().count()).map(|line| source.lines().span(line, source.text()));
        let lines: Vec<_> = lines.filter(|line| !text_of(line).is_empty()).collect();
        match lines.first() {
            None => {
                console.report(&not_a_case("the file has no case", Span::at(0)).in_source(&source))
            }
            Some(first) if text_of(first).starts_with('[') => {
                let message = "this is a JSON array, but cases stand one on each line";
                return Err(not_a_case(message, *first).in_source(&source).into());
            }
            Some(_) => {}
        }
        console.report_all(&unread_expectations(&source, &lines));
        for line in lines {
            match try_case(
                self.grammar,
                &self.arguments.grammar,
                &source,
                line,
                &mut self.coverage,
            ) {
                Ok(()) => self.passed += 1,
                Err(error) => {
                    self.failed += 1;
                    console.report(&error.in_source(&source));
                }
            }
        }
        Ok(())
    }
}

/// A warning at the first use of each key that looks as if it were checked.
fn unread_expectations(source: &Source, lines: &[Span]) -> Vec<Diagnostic> {
    let mut firsts = BTreeMap::new();
    for &line in lines {
        let keys: BTreeMap<String, IgnoredAny> =
            serde_json::from_str(&source.text()[line.range()]).unwrap_or_default();
        for key in keys.into_keys().filter(|key| looks_like_expectation(key)) {
            firsts.entry(key).or_insert(line);
        }
    }
    let warning = |(key, line): (String, Span)| {
        let message = format!("the key {} is not read, so it tests nothing", quoted(&key));
        Diagnostic::warning("grammar::unread_key", message)
            .at(line, "")
            .with_help("a case checks only `accept`; to pin trees and errors, put the inputs in a folder and test it with `--update`")
            .in_source(source)
    };
    firsts.into_iter().map(warning).collect()
}

fn looks_like_expectation(key: &str) -> bool {
    let is_listed = |word| EXPECTATION_WORDS.contains(&word);
    let words = heck::AsSnakeCase(key).to_string();
    (words.split('_')).any(|word| is_listed(word) || word.strip_suffix('s').is_some_and(is_listed))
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
