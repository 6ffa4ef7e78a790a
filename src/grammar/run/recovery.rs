//! Error recovery: finds the mistakes of a text, and the repairs that make it match.

use super::Grammar;
use super::parse::{Outcome, Parse};
use super::strategy::{Goal, Job};
use crate::grammar::engine::{Bytes, History, Repairer, Session, Slip, Tokens, Work};

/// After this many repairs, the rest of the text is not looked at.
const MAX_REPAIRS: usize = 100_000;
/// Only this many errors are shown, so later ones go without the labels that take long to find.
const MAX_EXPLAINED: usize = 100;

/// How much is to be found out about a text that does not match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recovery {
    None,
    FirstMistake,
    AllMistakes,
}

impl Grammar {
    /// Reads the text with an edit at each error, and notes in `parse` the mistakes, the repairs and the tokens
    /// that result. If a limit is exceeded, it keeps what was found until then.
    pub(super) fn repair<'a>(
        &self,
        session: &mut Session<'a>,
        job: Job<'a>,
        parse: &mut Parse,
    ) -> Work<Outcome> {
        session.reuse(std::mem::replace(
            &mut parse.tokens,
            Tokens::Bytes(Bytes::unchanged(0)),
        ));
        let mut history = History::new(session);
        let outcome = self.read_repairing(session, job, &mut history, parse);
        if parse.events.is_none() {
            parse.tokens = session.repaired_tokens(history, &mut parse.repairs);
        }
        match outcome {
            // Once the error itself is found, a limit only costs its fix.
            Ok(_) | Err(_)
                if job.recovery == Recovery::FirstMistake && !parse.mistakes.is_empty() =>
            {
                Ok(Outcome::Mismatched)
            }
            outcome => outcome,
        }
    }

    fn read_repairing<'a>(
        &self,
        session: &mut Session<'a>,
        job: Job<'a>,
        history: &mut History,
        parse: &mut Parse,
    ) -> Work<Outcome> {
        let Parse {
            repairs,
            mistakes,
            unchecked_from,
            tokens,
            events,
            ..
        } = parse;
        let mut repairer = Repairer::default();
        loop {
            session.read_on(history)?;
            let next = session.lexeme(history.cursor)?;
            if next.is_end() && session.accepts(history.cursor)? {
                return Ok(if mistakes.is_empty() {
                    Outcome::Matched
                } else {
                    Outcome::Repaired
                });
            }
            let is_new = repairs.last().is_none_or(|repair| repair.settles);
            if job.recovery == Recovery::FirstMistake && !mistakes.is_empty() {
                return Ok(Outcome::Mismatched);
            }
            if is_new {
                let mut mistake = self.mistake(session, history, mistakes.len() < MAX_EXPLAINED)?;
                mistake.repairs = repairs.len()..repairs.len();
                mistakes.push(mistake);
            }
            let mistake = mistakes.last_mut().expect("the first error is a new one");
            *unchecked_from =
                (repairs.len() >= MAX_REPAIRS || repairer.is_exhausted()).then_some(next.start);
            let is_last = unchecked_from.is_some() || mistake.is_endless(self, session.text);
            let repair = match is_last {
                true => session.ending(history)?,
                false => session.repair(history, &mut repairer)?,
            };
            let Some(repair) = repair else {
                return Ok(Outcome::Mismatched);
            };
            if let Slip::Foreign { index, span } = repair.slip
                && is_new
            {
                mistake.foreign = Some((index, span));
            }
            repairs.push(repair);
            mistake.repairs.end = repairs.len();
            if is_last || next.is_end() {
                // The repair may start earlier, and leave some of the text to read.
                session.read_on(history)?;
                return Ok(Outcome::Repaired);
            }
            // Most texts have one mistake, and then the search for the tree also checks the rest.
            if job.goal == Goal::Events
                && job.recovery == Recovery::AllMistakes
                && matches!(&repairs[..], [only] if only.settles)
                && let Some(whole) = session.tokens_to_end(history)
                && let Ok(found) = session.search_with(job.engine, &whole)
            {
                (*tokens, *events) = (whole, Some(found));
                return Ok(Outcome::Repaired);
            }
        }
    }
}
