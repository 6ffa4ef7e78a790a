//! The diagnostics of a parse. They are the same, word for word, for every way in.

mod expectations;
mod fix;
mod help;
mod message;
mod prose;

use super::parse::{Outcome, Parse};
use super::recovery::Recovery;
use super::strategy::{Goal, Job};
use super::subject::MAX_BYTES;
use super::{Grammar, Subject};
use crate::diagnostic::sort_by_start;
use crate::grammar::Limits;
use crate::grammar::engine::{Engine, Refusal};
use crate::grammar::load::lint::unused_roots;
use crate::grammar::model::RuleId;
use crate::text::wording::{quoted, visible};
use crate::{Diagnostic, Error, Span};

/// How many other start rules are tried, and on texts of how many bytes.
const MAX_RETRIED_RULES: usize = 8;
const MAX_RETRIED_BYTES: usize = 1 << 20;

pub(super) fn refused(refusal: Refusal, limits: Limits, offset: usize) -> Diagnostic {
    let costly = |message: String, flag: &str| {
        Diagnostic::error("grammar::limit", message).at(Span::at(offset), "stopped here").with_help(format!(
            "an ambiguous grammar is the usual cause: try `--ambiguity` on a short input, or raise `{flag}`"
        ))
    };
    match refusal {
        Refusal::Steps => costly(
            format!(
                "parsing takes more than {} steps for each MiB of input",
                limits.max_steps
            ),
            "--max-steps",
        ),
        Refusal::Memory => costly(
            format!(
                "parsing takes more than {} bytes of memory",
                limits.max_memory
            ),
            "--max-memory",
        ),
        Refusal::Length => {
            let message = format!("the text is larger than {} GiB", MAX_BYTES >> 30);
            Diagnostic::error("grammar::limit", message).at(Span::at(0), "")
        }
    }
}

impl Grammar {
    /// An error for each mistake, in the order of the text, and then one for a limit that ended the parse.
    pub(crate) fn diagnostics(&self, text: &str, parse: &Parse, limits: Limits) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        let mut misplaced_blocks = 0;
        for mistake in &parse.mistakes {
            let repairs = &parse.repairs[mistake.repairs.clone()];
            let change = mistake.misplaced_blocks(self, repairs);
            let is_echo = change < 0 && misplaced_blocks > 0;
            misplaced_blocks = (misplaced_blocks + change).max(0);
            if is_echo {
                continue;
            }
            let mut error = self.diagnose(
                text,
                mistake,
                repairs.first().filter(|repair| repair.settles),
            );
            if found.is_empty()
                && let Some(rule) = self.better_start(text)
            {
                error = error.with_help(format!(
                    "the text matches {}: make that the start rule, as `--start {rule}` does",
                    quoted(rule)
                ));
            }
            found.push(error);
        }
        found.extend(parse.wrong_forms.iter().map(|form| {
            Diagnostic::error(
                "grammar::mismatch",
                visible(&self.model.wrong_forms[form.node].message),
            )
            .at(form.span, "not allowed")
        }));
        sort_by_start(&mut found);
        if let Some(offset) = parse.unchecked_from {
            let message = format!(
                "the rest of the text is not checked, after {} errors",
                found.len()
            );
            found.push(
                Diagnostic::error("grammar::limit", message)
                    .at(Span::at(offset), "stopped here")
                    .with_help("with so many, it may be in another language than the grammar's"),
            );
        }
        if let Outcome::Refused { refusal, offset } = parse.outcome {
            found.push(refused(refusal, limits, offset));
        }
        found
    }

    /// Why a parse that was to stop at its first mistake has no events.
    pub(crate) fn first_error(&self, subject: Subject<'_>, parse: &Parse, limits: Limits) -> Error {
        let errors = subject.attach(self.diagnostics(subject.text, parse, limits));
        errors
            .into_iter()
            .next()
            .expect("a text that does not match has an error")
            .into()
    }

    /// Whether the text matches, without working out why not. The error is that of a limit.
    pub(crate) fn matches(&self, text: &str) -> Result<bool, Diagnostic> {
        self.matches_by(self.usual_engine(), text.into(), self.limits)
    }

    pub(in crate::grammar) fn matches_by(
        &self,
        engine: &Engine,
        subject: Subject<'_>,
        limits: Limits,
    ) -> Result<bool, Diagnostic> {
        let job = Job {
            limits,
            ..self.job(engine, Goal::Verdict, Recovery::None)
        };
        match self.run(subject, job).outcome {
            Outcome::Refused { refusal, offset } => Err(refused(refusal, limits, offset)),
            outcome => Ok(outcome == Outcome::Matched),
        }
    }

    /// An unused rule that matches the text. Many standards put their main rule last.
    fn better_start(&self, text: &str) -> Option<&str> {
        if self.start != 0 || text.len() > MAX_RETRIED_BYTES {
            return None;
        }
        let limits = Limits {
            max_steps: self.limits.max_steps / 300,
            ..self.limits
        };
        let is_better = |&rule: &RuleId| {
            self.model.reached_from([rule])[self.start]
                && self.matches_by(self.usual_view().engine(rule), text.into(), limits) == Ok(true)
        };
        let roots = unused_roots(&self.model).into_iter();
        Some(&self.model.rules[roots.take(MAX_RETRIED_RULES).find(is_better)?].name)
    }
}
