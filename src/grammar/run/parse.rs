//! The parse of one text.

use super::mistake::Mistake;
use super::route::Route;
use crate::grammar::engine::{Events, Refusal, Repair, Slip, Tokens, line_at};
use crate::{Span, Spanned};

/// All that parsing has found out about a text.
pub(crate) struct Parse {
    /// With the repairs applied. If parsing ended early, so may these.
    pub tokens: Tokens,
    /// Set if they were asked for, and the tokens match.
    pub events: Option<Events>,
    pub repairs: Vec<Repair>,
    pub(super) mistakes: Vec<Mistake>,
    /// The nodes that `@error` declares wrong, each with its index in the model's list.
    pub(super) wrong_forms: Vec<Spanned<usize>>,
    /// Where repairing was given up, and the rest of the text left out.
    pub(super) unchecked_from: Option<usize>,
    pub outcome: Outcome,
    pub route: Route,
}

impl Parse {
    /// The lines on which a repair has only guessed, so that their tree may not be what was meant.
    pub fn guessed_lines(&self, text: &str) -> Vec<Span> {
        let is_guess = |repair: &&Repair| {
            !(repair.is_clear
                && matches!(
                    repair.slip,
                    Slip::Missing
                        | Slip::OpenBlock { .. }
                        | Slip::Misspelt
                        | Slip::Doubled
                        | Slip::Foreign { .. }
                ))
        };
        let lines = |repair: &Repair| {
            let end = repair
                .error_end
                .unwrap_or(repair.removed.end)
                .max(repair.removed.end);
            line_at(text, repair.removed.start).to(line_at(text, end.saturating_sub(1)))
        };
        self.repairs.iter().filter(is_guess).map(lines).collect()
    }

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
