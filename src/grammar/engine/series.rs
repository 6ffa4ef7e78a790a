//! The engine at work on many short texts, such as the lines of a log.
//!
//! Such texts are alike in shape, so Earley's algorithm soon finds every transition in its cache. If it keeps
//! missing the cache, the series declines the text, and the caller parses it in a
//! [`Session`](super::Session).

use super::budget::Budget;
use super::earley::{Characters, Passes};
use super::program::Event;
use super::{Engine, Reads};
use crate::grammar::Limits;

/// The initial and maximum budget of steps for computing new transitions. Each byte of input earns one step back.
const FIRST_CREDIT: u64 = 2_000_000;
/// Tables larger than this are discarded. The limit is low because each thread has its own.
const MOST_TABLE_BYTES: usize = 4 << 20;
/// The buffers take up to 24 bytes for each byte of a text.
const LONGEST_TEXT: usize = 64 << 10;

/// The caches and the step budget that are carried from one text to the next.
#[derive(Debug)]
pub(crate) struct Series {
    passes: Passes,
    /// How many new steps the next text may take.
    credit: u64,
    /// Whether a text has exceeded its budget. Texts are then declined until the credit is full again.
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

    /// Reports the events of the text's preferred parse, with byte offsets. Returns false if the text does
    /// not match or is declined, and the caller must then discard any events that it was given.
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
