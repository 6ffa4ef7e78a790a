//! Few sentences that together reach every rule and alternative.
//!
//! An unreachable goal takes many tries. In an ambiguous grammar, the engine's work on each try grows with
//! the cube of the text's length, or faster with differences. So each text gets only a small step limit, and
//! when texts exceed it, later ones are made shorter.

use super::goals::Goals;
use super::writer::{Brief, STEP_COST, WILD_AFTER, Writer};
use crate::Diagnostic;
use crate::grammar::model::ExprId;
use crate::grammar::tools::coverage::Coverage;
use crate::grammar::{Grammar, Limits};

const TRIES_FOR_A_GOAL: u32 = 60;
/// The first tries for a goal also reach as many other goals as they can. Later tries are short, and then use
/// the rarer forms of the grammar too.
const GREEDY_TRIES: u32 = 6;
/// The initial step limit for one text is `BASE_STEPS`, plus `STEPS_FOR_AN_EXPRESSION` for each expression.
const BASE_STEPS: u64 = 200_000;
const STEPS_FOR_AN_EXPRESSION: u64 = 1000;
/// Texts that are too costly are not made shorter than this many characters beyond the fewest possible.
const LEAST_SLACK: u64 = 8;
/// If this many texts for a goal are too costly before any gets a verdict, length is not the cause.
const REFUSALS_BEFORE_MORE_STEPS: u32 = 4;

pub(super) struct Cover {
    /// The grammar, with the reduced limits for one text.
    grammar: Grammar,
    /// The user's step limit. The limit for one text may grow up to it.
    max_steps: u64,
    most_slack: u64,
    coverage: Coverage,
    goals: Goals,
}

/// The bounds on the search for one sentence.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// The most characters in a text.
    pub max_size: usize,
    /// How far `max_size` exceeds the length of the shortest sentence.
    pub room: u64,
    /// The writer's work at which to give up.
    pub most_work: u64,
}

/// The search has passed a limit of the user's.
pub(super) struct GaveUp;

/// What the engine made of a text.
enum Verdict {
    ReachesMore,
    Useless,
    TooCostly,
}

impl Cover {
    pub fn new(grammar: &Grammar) -> Self {
        // Start with empty caches. Cached transitions cost no steps, so earlier use of the grammar would
        // change which texts are too costly, and the same seed would give other sentences.
        let (model, grammar) = (&grammar.model, grammar.afresh());
        let coverage = Coverage::new(&grammar);
        let (rules, mut goals) = coverage.goals();
        goals.extend(rules.into_iter().map(|rule| model.body(rule)));
        let mut cover = Self {
            goals: Goals::new(model, grammar.start, goals),
            max_steps: grammar.limits.max_steps,
            most_slack: u64::MAX,
            grammar,
            coverage,
        };
        cover.allow_steps(BASE_STEPS + STEPS_FOR_AN_EXPRESSION * model.exprs.len() as u64);
        cover
    }

    /// What the sentences so far have left unreached.
    pub fn gaps(&self) -> Vec<Diagnostic> {
        self.coverage.gaps()
    }

    fn allow_steps(&mut self, steps: u64) {
        self.grammar.limits = Limits {
            max_steps: steps.min(self.max_steps),
            ..self.grammar.limits
        };
        self.coverage.set_limits(self.grammar.limits);
    }

    /// A sentence that reaches something new, unless all goals have been tried.
    pub fn next_sentence(
        &mut self,
        writer: &mut Writer,
        bounds: Bounds,
    ) -> Result<Option<String>, GaveUp> {
        while let Some(route) = self.goals.next_route() {
            if let Some(text) = self.steer(writer, &route, bounds)? {
                return Ok(Some(text));
            }
            self.goals.skip();
        }
        Ok(None)
    }

    /// Tries texts that go along `route`, until one reaches something new.
    fn steer(
        &mut self,
        writer: &mut Writer,
        route: &[ExprId],
        bounds: Bounds,
    ) -> Result<Option<String>, GaveUp> {
        let (mut refusals, mut has_verdict) = (0, false);
        for tries in 0..TRIES_FOR_A_GOAL {
            let room = bounds.room.min(self.most_slack);
            let (slack, wanted) = if tries < GREEDY_TRIES {
                (room.min(60) >> (tries / 2), &self.goals.wants[..])
            } else {
                (room.min(4 * u64::from(tries)), &[][..])
            };
            let brief = Brief {
                slack,
                wild: tries >= WILD_AFTER && tries % 2 == 0,
                route,
                saves_slack: tries >= GREEDY_TRIES && tries % 3 > 0,
                wanted,
            };
            writer.set_limits(self.grammar.limits);
            let draft = writer.write(&brief, bounds.max_size.saturating_mul(4), bounds.most_work);
            if writer.work > bounds.most_work {
                return Err(GaveUp);
            }
            let Some(text) = draft.map(|draft| draft.text) else {
                continue;
            };
            writer.work += 10 + text.len() as u64;
            if text.chars().count() > bounds.max_size {
                continue;
            }
            match self.judge(&text) {
                Verdict::ReachesMore => return Ok(Some(text)),
                Verdict::Useless => has_verdict = true,
                Verdict::TooCostly => {
                    let steps = self.grammar.limits.max_steps;
                    writer.work += steps / STEP_COST;
                    self.most_slack = self.most_slack.min(LEAST_SLACK.max(slack / 2));
                    refusals += 1;
                    if !has_verdict && refusals >= REFUSALS_BEFORE_MORE_STEPS {
                        self.allow_steps(steps.saturating_mul(4));
                    }
                }
            }
        }
        Ok(None)
    }

    fn judge(&mut self, text: &str) -> Verdict {
        let news = match self.grammar.matches(text) {
            Ok(true) => self.coverage.add(text).ok(),
            Ok(false) => return Verdict::Useless,
            Err(_) => None,
        };
        match news {
            None => Verdict::TooCostly,
            Some(news) if news.is_empty() => Verdict::Useless,
            Some(news) => {
                news.into_iter().for_each(|expr| self.goals.reach(expr));
                Verdict::ReachesMore
            }
        }
    }
}
