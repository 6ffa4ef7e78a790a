//! The engine at work on many short texts, such as the lines of a log.
//!
//! Such texts are alike in shape, so Earley's algorithm soon finds every transition in its cache. If it keeps
//! missing the cache, the series declines the text.

use super::budget::Budget;
use super::earley::{Characters, Passes};
use super::events::Events;
use super::session::{Engine, Reads, Session};
use crate::grammar::Limits;

/// The initial and maximum budget of steps for computing new transitions. Each byte of input earns one step back.
const FIRST_CREDIT: u64 = 2_000_000;
/// Tables larger than this are discarded. The limit is low because each thread has its own.
const MOST_TABLE_BYTES: usize = 4 << 20;
/// The buffers take up to 24 bytes for each byte of a text.
const LONGEST_TEXT: usize = 64 << 10;

/// The caches and the step budget that are carried from one text to the next.
#[derive(Debug)]
pub(super) struct Series {
    passes: Passes,
    /// How many new steps the next text may take.
    credit: u64,
    /// Whether a text has exceeded its budget. Texts are then declined until the credit is full again.
    is_saving: bool,
}

impl Series {
    fn new(engine: &Engine) -> Self {
        Self {
            passes: Passes::new(&engine.parser),
            credit: FIRST_CREDIT,
            is_saving: false,
        }
    }

    fn read(&mut self, engine: &Engine, text: &[u8], limits: Limits) -> Option<Events> {
        self.credit = FIRST_CREDIT.min(self.credit + text.len() as u64);
        self.is_saving &= self.credit < FIRST_CREDIT;
        let Reads::Characters(alphabet) = &engine.reads else {
            return None;
        };
        if self.is_saving || text.len() > LONGEST_TEXT {
            return None;
        }
        let mut budget = Budget::new(Limits {
            max_memory: limits.max_memory.min(2 * MOST_TABLE_BYTES),
            ..limits
        });
        budget.trial_steps = Some(self.credit);
        let text = Characters { text, alphabet };
        let verdict = self.passes.read(&engine.parser, text, &mut budget);
        if budget.spent > 0 {
            self.credit = self.credit.saturating_sub(budget.spent);
            self.is_saving = verdict.is_err();
            if self.passes.bytes() > MOST_TABLE_BYTES {
                self.passes = Passes::new(&engine.parser);
            }
        }
        verdict.ok()?
    }
}

impl Session<'_> {
    /// Reads a text without tokens as one of many. Returns `None` if it does not match, or is declined.
    #[inline]
    pub fn read_in_series(&mut self) -> Option<Events> {
        let series = self
            .tables
            .series
            .get_or_insert_with(|| Series::new(self.engine));
        series.read(self.engine, self.bytes, self.budget.limits)
    }
}
