//! The parse of one text.

use super::mistake::Mistake;
use super::route::Route;
use crate::grammar::engine::{Events, Refusal, Repair, Tokens};

/// All that parsing has found out about a text.
pub(crate) struct Parse {
    /// With the repairs applied. If parsing ended early, so may these.
    pub tokens: Tokens,
    /// Set if they were asked for, and the tokens match.
    pub events: Option<Events>,
    pub repairs: Vec<Repair>,
    pub(super) mistakes: Vec<Mistake>,
    /// Where repairing was given up, and the rest of the text left out.
    pub(super) unchecked_from: Option<usize>,
    pub outcome: Outcome,
    pub route: Route,
}

impl Parse {
    pub fn is_sound(&self) -> bool {
        self.outcome == Outcome::Matched
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Matched,
    /// The text has mistakes, and matches once all are repaired.
    Repaired,
    /// The text does not match, and was not repaired to its end.
    Mismatched,
    /// No start of the text matches. No attempt got further than this offset.
    NoPrefix {
        furthest: usize,
    },
    /// A limit was exceeded at this offset.
    Refused {
        refusal: Refusal,
        offset: usize,
    },
}
