//! The one way from a text to its parse, and the only place that chooses an algorithm.
//!
//! The backtracking search is faster on typical source code. Earley's algorithm is faster while it finds its
//! transitions in the cache, as in a file of similar records, so it gets a short trial first where that may
//! pay. It also takes what the search gives up on, and finds and repairs the errors.

use super::parse::{Outcome, Parse};
use super::recovery::Recovery;
use super::route::{Algorithm, Answer, Route};
use super::{Grammar, Subject};
use crate::cancellation::Cancellation;
use crate::grammar::Limits;
use crate::grammar::engine::{
    Bytes, Certainty, Engine, Events, Lexed, Position, Prefix, Refusal, Session, TokenList, Tokens,
    Unfound, Work,
};

/// A trial of Earley's algorithm may cost about a fifth of what the search would take for the text.
const BYTES_FOR_A_TRIAL_STEP: u64 = 16;
/// A shorter text does not repay the cost of warming up the caches of all three passes.
const SHORTEST_TRIAL_TEXT: usize = 1 << 20;
/// The steps that a trial gets even for a short text, when only a verdict is needed. Callers often check many
/// short texts, so warming up the cache pays off.
const VERDICT_TRIAL_STEPS: u64 = 200_000;

/// What is asked of a parse.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    /// It decides the start rule, and which events are reported.
    pub engine: &'a Engine,
    pub goal: Goal,
    pub recovery: Recovery,
    pub limits: Limits,
    pub cancellation: Option<&'a Cancellation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Verdict,
    Events,

    /// The events of the longest start of the text that matches.
    EventsOfPrefix,
}

enum Verdict {
    /// With the events, unless the goal is only the verdict.
    Match(Option<Events>),
    NoMatch,
}

impl Grammar {
    /// A job under this grammar's limits.
    pub(crate) fn job<'a>(&self, engine: &'a Engine, goal: Goal, recovery: Recovery) -> Job<'a> {
        Job {
            engine,
            goal,
            recovery,
            limits: self.limits,
            cancellation: None,
        }
    }

    pub(crate) fn run(&self, subject: Subject<'_>, job: Job<'_>) -> Parse {
        let mut parse = Parse {
            tokens: Tokens::Bytes(Bytes::unchanged(0)),
            events: None,
            repairs: Vec::new(),
            mistakes: Vec::new(),
            wrong_forms: Vec::new(),
            unchecked_from: None,
            outcome: Outcome::Refused {
                refusal: Refusal::Length,
                offset: 0,
            },
            route: Route::default(),
        };
        if subject.is_too_long() {
            return parse;
        }
        let mut session = job.session(subject);
        let has_wrong_forms = !self.model.wrong_forms.is_empty();
        let outcome = match job.goal {
            Goal::EventsOfPrefix => parse_prefix(&mut session, &mut parse),
            // Only the events tell whether the text has such a form.
            Goal::Verdict if has_wrong_forms => self.parse_whole(
                &mut session,
                Job {
                    goal: Goal::Events,
                    ..job
                },
                &mut parse,
            ),
            _ => self.parse_whole(&mut session, job, &mut parse),
        };
        parse.outcome = outcome.unwrap_or_else(|refusal| Outcome::Refused {
            refusal,
            offset: session.reached(),
        });
        session.close(&mut parse.tokens);
        if has_wrong_forms {
            self.reject_wrong_forms(subject, job, &mut parse);
            parse.events.take_if(|_| job.goal == Goal::Verdict);
        }
        parse
    }

    fn parse_whole<'a>(
        &'a self,
        session: &mut Session<'a>,
        job: Job<'a>,
        parse: &mut Parse,
    ) -> Work<Outcome> {
        let verdict = verdict(session, job, parse)?;
        if let Verdict::Match(events) = verdict {
            if let Some(mistake) = self.mistake_in_start_token(session, job.engine.start)? {
                parse.mistakes.push(mistake);
                return Ok(Outcome::Mismatched);
            }
            parse.events = events;
            return Ok(Outcome::Matched);
        }
        if job.recovery == Recovery::None {
            return Ok(Outcome::Mismatched);
        }

        session.switch_to(self.usual_view().engine(job.engine.start));
        let repaired = self.repair(session, job, parse);
        let answer = match repaired {
            Ok(Outcome::Mismatched) => Answer::NoMatch,
            Ok(_) => Answer::Match,
            Err(_) => Answer::GaveUp,
        };
        parse.route.note(Algorithm::Repair, answer);
        let outcome = repaired?;
        if parse.events.is_some() {
            parse.route.note(Algorithm::Search, Answer::Match);
        } else if outcome != Outcome::Mismatched && job.goal != Goal::Verdict {
            session.switch_to(job.engine);
            let job = Job {
                goal: Goal::Events,
                ..job
            };
            if let Verdict::Match(events) = decide(
                session,
                job,
                &parse.tokens,
                Certainty::Accepted,
                &mut parse.route,
            )? {
                parse.events = events;
            }
        }
        Ok(outcome)
    }
}

impl<'a> Job<'a> {
    #[inline]
    pub(in crate::grammar) fn session(self, subject: Subject<'a>) -> Session<'a> {
        let mut session = self.engine.session(subject.text, self.limits);
        session.bytes = subject.bytes;
        session.stop_on(self.cancellation);
        session
    }

    /// The events of a parse that was asked only for its verdict. The text is neither lexed nor repaired again.
    pub(crate) fn events_of(self, subject: Subject<'a>, parse: &Parse) -> Option<Events> {
        matches!(parse.outcome, Outcome::Matched | Outcome::Repaired).then_some(())?;
        let mut session = self.session(subject);
        session.adopt(&parse.tokens);
        match decide(
            &mut session,
            self,
            &parse.tokens,
            Certainty::Accepted,
            &mut Route::default(),
        ) {
            Ok(Verdict::Match(events)) => events,
            _ => None,
        }
    }
}

/// Lexes the text, and finds out whether it matches. If a repair is to follow, that has the last word on a mismatch.
fn verdict(session: &mut Session<'_>, job: Job<'_>, parse: &mut Parse) -> Work<Verdict> {
    if session.can_guess_tokens() {
        let guessed = session
            .guess_tokens(TokenList::for_text(session.text), Position::default())
            .map(Tokens::List);
        if let Some(tokens) = guessed
            && let Ok(events) = session.search(&tokens)
        {
            parse.route.note(Algorithm::Guess, Answer::Match);
            parse.tokens = tokens;
            return Ok(Verdict::Match(
                (job.goal != Goal::Verdict).then_some(events),
            ));
        }
        parse.route.note(Algorithm::Guess, Answer::GaveUp);
        if job.recovery != Recovery::None {
            return Ok(Verdict::NoMatch);
        }
    }
    let Lexed {
        tokens,
        is_complete,
    } = session.lex()?;
    parse.tokens = tokens;
    // Such tokens are complete only if the parser has accepted them.
    let is_contextual = job.engine.has_tokens() && job.engine.model.is_contextual;
    let certainty = match job.goal {
        _ if !is_complete => return Ok(Verdict::NoMatch),
        Goal::Verdict if is_contextual => return Ok(Verdict::Match(None)),
        _ if is_contextual => Certainty::Accepted,
        _ => Certainty::Unknown,
    };
    decide(session, job, &parse.tokens, certainty, &mut parse.route)
}

/// The ladder of algorithms. Each either settles the question, or hands it to the next.
fn decide(
    session: &mut Session<'_>,
    job: Job<'_>,
    tokens: &Tokens,
    certainty: Certainty,
    route: &mut Route,
) -> Work<Verdict> {
    let wants_events = job.goal != Goal::Verdict;
    // Source code is too irregular to repay the trial that a verdict gets on a short text.
    let expects_repeats = !wants_events && !session.has_tokens();
    if expects_repeats || session.text.len() >= SHORTEST_TRIAL_TEXT {
        let verdict = trial(session, tokens, certainty, wants_events);
        route.note(Algorithm::Trial, answer(verdict.as_ref()));
        if let Some(verdict) = verdict {
            return Ok(verdict);
        }
    }

    match session.search(tokens) {
        Ok(events) => {
            route.note(Algorithm::Search, Answer::Match);
            return Ok(Verdict::Match(wants_events.then_some(events)));
        }
        Err(Unfound::Undecided) => route.note(Algorithm::Search, Answer::GaveUp),
        Err(Unfound::NoMatch) => {
            route.note(Algorithm::Search, Answer::NoMatch);
            // Earley's algorithm has the last word on a mismatch, and a repair starts by running it.
            if certainty == Certainty::Unknown && job.recovery != Recovery::None {
                return Ok(Verdict::NoMatch);
            }
        }
    }

    let verdict = session
        .recognise(tokens, certainty, wants_events)
        .and_then(|trail| {
            Ok(match trail {
                Some(trail) if wants_events => Verdict::Match(Some(session.derive(trail)?)),
                Some(_) => Verdict::Match(None),
                None => Verdict::NoMatch,
            })
        });
    route.note(Algorithm::Earley, answer(verdict.as_ref().ok()));
    verdict
}

/// Runs Earley's algorithm with few steps, and returns `None` if those are not enough.
fn trial(
    session: &mut Session<'_>,
    tokens: &Tokens,
    certainty: Certainty,
    wants_events: bool,
) -> Option<Verdict> {
    let steps = session.text.len() as u64 / BYTES_FOR_A_TRIAL_STEP;
    // Of the three passes, the recogniser needs the fewest steps, and soon shows if the text is not repetitive.
    let first_steps = if wants_events || session.has_tokens() {
        steps / 4
    } else {
        steps + VERDICT_TRIAL_STEPS
    };
    Some(
        match session.trial(first_steps, |session| {
            session.recognise(tokens, certainty, wants_events)
        })? {
            Some(trail) if wants_events => {
                Verdict::Match(Some(session.trial(steps, |session| session.derive(trail))?))
            }
            Some(_) => Verdict::Match(None),
            None => Verdict::NoMatch,
        },
    )
}

fn answer(verdict: Option<&Verdict>) -> Answer {
    match verdict {
        Some(Verdict::Match(_)) => Answer::Match,
        Some(Verdict::NoMatch) => Answer::NoMatch,
        None => Answer::GaveUp,
    }
}

/// Only Earley's algorithm learns of every end that a match can have, and reads no more of the text than it must.
fn parse_prefix(session: &mut Session<'_>, parse: &mut Parse) -> Work<Outcome> {
    match session.longest_prefix()? {
        Prefix::Found(tokens, trail) => {
            parse.route.note(Algorithm::Earley, Answer::Match);
            parse.tokens = tokens;
            parse.events = Some(session.derive(trail)?);
            Ok(Outcome::Matched)
        }
        Prefix::None { furthest } => {
            parse.route.note(Algorithm::Earley, Answer::NoMatch);
            Ok(Outcome::NoPrefix { furthest })
        }
    }
}
