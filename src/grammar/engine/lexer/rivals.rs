//! Where the order of an ANTLR lexer's rules does not settle the token: the winner has a predicate, whose value
//! is unknown, or the grammar has `@contextual`. The match that the parser can use is then taken.

use super::keywords::is_within_word;
use super::modes::{Action, Candidate, ModesId};
use super::{Lexeme, Lexer, Position};
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::earley::FrontierId;

/// The tokens that the reader has a use for. Skipped text always fits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Wanted {
    #[default]
    Any,
    At(FrontierId),
    None,
}

/// One attempt to read a token, with the skipped text before it.
#[derive(Debug, Default)]
pub(super) struct Reading {
    pub wanted: Wanted,
    /// A rule whose predicates are taken as false.
    doubted: Option<usize>,
    /// The first rule whose predicate was taken as true, although the text can be read without.
    trusted: Option<usize>,
    /// The other tokens that the last match may be, which the parser can choose from later.
    pub tied: Vec<u32>,
}

impl Reading {
    pub fn new(wanted: Wanted) -> Self {
        Self {
            wanted,
            ..Self::default()
        }
    }
}

impl Lexer<'_> {
    /// Whether a predicate has a say in any token of the text.
    pub fn meets_predicate(&mut self, budget: &mut Budget) -> Work<bool> {
        let mut reading = Reading::default();
        let mut position = Position::default();
        loop {
            budget.reached = position.offset;
            let lexeme = self.next_by_order(position, &mut reading, budget)?;
            if lexeme.is_end() || reading.trusted.is_some() {
                budget.reached = 0;
                return Ok(reading.trusted.is_some());
            }
            position = lexeme.after();
        }
    }

    /// The next token, and the one that it would be if a predicate that it relies on were false.
    pub fn next_and_rival(
        &mut self,
        from: Position,
        frontier: FrontierId,
        budget: &mut Budget,
    ) -> Work<(Lexeme, Option<Lexeme>)> {
        let mut reading = Reading::new(Wanted::At(frontier));
        let lexeme = self.next_by_order(from, &mut reading, budget)?;
        if reading.trusted.is_none() {
            return Ok((lexeme, None));
        }
        reading.doubted = reading.trusted;
        let rival = self.next_by_order(from, &mut reading, budget)?;
        Ok((lexeme, (rival != lexeme).then_some(rival)))
    }

    fn fits(&self, action: &Action, wanted: Wanted) -> bool {
        match (action.visible_token(), wanted) {
            (None, _) | (_, Wanted::Any) => true,
            (Some(_), Wanted::None) => false,
            (Some(token), Wanted::At(frontier)) => {
                (self.offers.get(frontier)).is_some_and(|offer| offer.takes(token))
            }
        }
    }

    /// The match to take in place of `best`, which is the longest and earliest. It is `best` if nothing fits.
    #[cold]
    pub(super) fn fitting_match(
        &mut self,
        best: Candidate,
        offset: usize,
        modes: ModesId,
        reading: &mut Reading,
        budget: &mut Budget,
    ) -> Work<Candidate> {
        let actions = &self.lexicon.actions;
        let mode = actions[best.rule].mode;
        let certain = match actions[best.rule].is_guarded {
            true => self.certain_match(mode, offset, budget)?,
            false => Some(best),
        };
        let fitting = certain.filter(|found| self.fits(&actions[found.rule], reading.wanted));
        let tries_all = self.lexicon.is_contextual && fitting.is_none();
        if certain == Some(best) && !tries_all {
            return Ok(best);
        }
        let mut rivals = Vec::from_iter(fitting);
        for (rule, action) in actions.iter().enumerate() {
            if action.mode == mode
                && (action.is_guarded || tries_all)
                && reading.doubted != Some(rule)
                && self.fits(action, reading.wanted)
                && let Some(found) = self.match_of(rule, offset, budget)?
                && (Some(found) > certain || tries_all && !self.cuts_word(found, best))
                && self.modes_after_match(found, offset, modes).is_some()
            {
                rivals.push(found);
            }
        }
        let Some(&chosen) = rivals.iter().max() else {
            return Ok(certain
                .filter(|found| found.end == best.end)
                .unwrap_or(best));
        };
        if matches!(reading.wanted, Wanted::At(_)) && actions[chosen.rule].visible_token().is_some()
        {
            // Tokens that leave the lexer in the same place need no decision yet.
            let modes_after = self.modes_after_match(chosen, offset, modes);
            rivals.retain(|&rival| {
                let token = actions[rival.rule].visible_token().filter(|_| {
                    rival.end == chosen.end
                        && self.modes_after_match(rival, offset, modes) == modes_after
                });
                reading.tied.extend(token);
                token.is_none()
            });
            if rivals.is_empty() {
                return Ok(chosen);
            }
        }
        if Some(chosen) > certain {
            reading.trusted.get_or_insert(chosen.rule);
        }
        Ok(chosen)
    }

    /// Whether `found` is just the start of a word that `longest` goes on with, as `if` is of `iffy`.
    fn cuts_word(&self, found: Candidate, longest: Candidate) -> bool {
        found.end < longest.end && is_within_word(self.text, found.end)
    }
}
