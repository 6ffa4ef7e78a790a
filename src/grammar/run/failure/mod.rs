//! Why a text does not match.

mod fix;
mod message;
mod mistake;

pub(in crate::grammar) use mistake::Mistake;

use super::recovery::Survey;
use crate::grammar::engine::{Refusal, Session, Work};
use crate::grammar::lint::unused_roots;
use crate::grammar::model::RuleId;
use crate::grammar::{Grammar, Limits};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

/// How many other start rules are tried, and on texts of how many bytes.
const MOST_RETRIED: usize = 8;
const LONGEST_RETRIED: usize = 1 << 20;

pub(in crate::grammar) fn refused(refusal: Refusal, limits: Limits, offset: usize) -> Diagnostic {
    let (message, flag) = match refusal {
        Refusal::Steps => (
            format!(
                "parsing takes more than {} steps for each MiB of input",
                limits.max_steps
            ),
            "steps",
        ),
        Refusal::Memory => (
            format!(
                "parsing takes more than {} bytes of memory",
                limits.max_memory
            ),
            "memory",
        ),
    };
    Diagnostic::error("grammar::limit", message).at(Span::at(offset), "stopped here").with_help(format!(
        "an ambiguous grammar is the usual cause: try `--ambiguity` on a short input, or raise `--max-{flag}`"
    ))
}

impl Grammar {
    /// The first error of a text that does not match.
    pub(in crate::grammar) fn failure(&self, session: &mut Session<'_>) -> Work<Diagnostic> {
        if let Some(error) = self.prose_failure(session) {
            return Ok(error);
        }
        let mut survey = Survey::of_first_mistake();
        let read = self.read_repairing(session, session.text.len(), &mut survey);
        // A limit that is hit while repairing does not matter once the error itself has been found.
        let Some(error) = self.diagnostics(session.text, survey).pop() else {
            return Err(read.err().unwrap_or(Refusal::Steps));
        };
        Ok(match self.better_start(session.text) {
            Some(rule) => error.with_help(format!(
                "the text matches {}: to begin there, pass `--start {rule}`",
                quoted(rule)
            )),
            None => error,
        })
    }

    /// An unused rule that matches the text. Many standards put their main rule last.
    fn better_start(&self, text: &str) -> Option<&str> {
        let is_in_doubt = self.is_quotable && self.start == 0 && text.len() <= LONGEST_RETRIED;
        let limits = Limits {
            max_steps: self.limits.max_steps / 300,
            ..self.limits
        };
        let mut roots = is_in_doubt
            .then(|| unused_roots(&self.model))
            .into_iter()
            .flatten()
            .take(MOST_RETRIED);
        let leads_here = |&rule: &RuleId| self.model.reached_from([rule])[self.start];
        let root = roots.find(|rule| {
            leads_here(rule) && self.at_rule(*rule).with_limits(limits).matches(text) == Ok(true)
        })?;
        Some(&self.model.rules[root].name)
    }
}
