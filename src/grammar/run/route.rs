//! Which algorithms a parse has taken.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Algorithm {
    /// The search, on the tokens of a `@contextual` grammar that were found without the parser.
    Guess,
    /// Earley's algorithm, for as long as it finds nearly all its steps in the cache.
    Trial,
    Search,
    Earley,
    /// Earley's algorithm, with an edit at each error.
    Repair,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    Match,
    NoMatch,
    GaveUp,
}

/// Four algorithms can be tried on the text, and three on the repaired text.
const MAX_ATTEMPTS: usize = 8;

/// The attempts in their order. They print as `search: no match, repair: match, search: match`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Route([Option<(Algorithm, Answer)>; MAX_ATTEMPTS]);

impl Route {
    pub(super) fn note(&mut self, algorithm: Algorithm, answer: Answer) {
        if let Some(free) = self.0.iter_mut().find(|attempt| attempt.is_none()) {
            *free = Some((algorithm, answer));
        }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (algorithm, answer)) in self.0.iter().flatten().enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            let algorithm = match algorithm {
                Algorithm::Guess => "search of guessed tokens",
                Algorithm::Trial => "trial of Earley",
                Algorithm::Search => "search",
                Algorithm::Earley => "Earley",
                Algorithm::Repair => "repair",
            };
            let answer = match answer {
                Answer::Match => "match",
                Answer::NoMatch => "no match",
                Answer::GaveUp => "gave up",
            };
            write!(f, "{separator}{algorithm}: {answer}")?;
        }
        Ok(())
    }
}
