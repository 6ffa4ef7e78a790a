//! The engine at work on many short texts, such as the lines of a log.
//!
//! They repeat in shape, so Earley's algorithm soon finds every step in its tables. Where they do not,
//! a series declines a text, and its caller reads that in a [`Session`](super::Session).

use super::budget::Budget;
use super::earley::{Characters, Passes};
use super::program::Event;
use super::{Engine, Reads};
use crate::grammar::Limits;

/// The steps that may be worked out before any repeats. After those, each byte earns one.
const FIRST_CREDIT: u64 = 2_000_000;
/// Larger tables are started anew. Each thread has its own.
const MOST_TABLE_BYTES: usize = 4 << 20;
/// The buffers take up to 24 bytes for each byte of a text.
const LONGEST_TEXT: usize = 64 << 10;

/// What one engine has learnt from the texts so far.
#[derive(Debug)]
pub(crate) struct Series {
    passes: Passes,
    /// How many new steps the next text may take.
    credit: u64,
    /// Whether a text ran out of steps. Then the next try waits for the whole credit.
    is_saving: bool,
}

impl Series {
    pub fn new(engine: &Engine) -> Self {
        Self {
            passes: Passes::new(&engine.parser),
            credit: FIRST_CREDIT,
            is_saving: false,
        }
    }

    /// Reports the first reading of the text, at byte offsets. The result is false if the text does not
    /// match or is declined. What was reported is then to be dropped.
    pub fn read(
        &mut self,
        engine: &Engine,
        text: &str,
        limits: Limits,
        report: impl FnMut(u32, &[Event]),
    ) -> bool {
        self.credit = FIRST_CREDIT.min(self.credit + text.len() as u64);
        self.is_saving &= self.credit < FIRST_CREDIT;
        let Reads::Characters(alphabet) = &engine.reads else {
            return false;
        };
        if self.is_saving || text.len() > LONGEST_TEXT {
            return false;
        }
        let mut budget = Budget::new(Limits {
            max_memory: limits.max_memory.min(2 * MOST_TABLE_BYTES),
            ..limits
        });
        budget.trial_steps = Some(self.credit);
        let text = Characters {
            text: text.as_bytes(),
            alphabet,
        };
        let verdict = self.passes.read(&engine.parser, text, &mut budget, report);
        if budget.spent > 0 {
            self.credit = self.credit.saturating_sub(budget.spent);
            self.is_saving = verdict.is_err();
            if self.passes.bytes() > MOST_TABLE_BYTES {
                self.passes = Passes::new(&engine.parser);
            }
        }
        verdict == Ok(true)
    }
}
