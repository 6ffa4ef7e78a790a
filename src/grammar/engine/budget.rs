//! What one text may still cost.

use crate::grammar::Limits;
use crate::ide::Cancellation;

/// A limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Steps,
    Memory,
}

pub(crate) type Work<T> = Result<T, Refusal>;

#[derive(Clone, Debug)]
pub(super) struct Budget {
    pub limits: Limits,
    pub spent: u64,
    /// A lower limit on all steps, for a first try that may be given up.
    pub trial_steps: Option<u64>,
    /// The furthest offset so far. Each mebibyte earns the allowance of steps anew.
    pub reached: usize,
    /// The bytes in tables other than the one at work.
    pub held: usize,
    pub cancellation: Option<Cancellation>,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            spent: 0,
            trial_steps: None,
            reached: 0,
            held: 0,
            cancellation: None,
        }
    }

    pub fn heed_cancellation(&self) -> Work<()> {
        match &self.cancellation {
            Some(signal) if signal.is_cancelled() => Err(Refusal::Steps),
            _ => Ok(()),
        }
    }

    /// The steps that a text of that many bytes may take.
    pub fn steps_for(&self, bytes: usize) -> u64 {
        self.limits
            .max_steps
            .saturating_mul(1 + (bytes >> 20) as u64)
    }

    /// Counts more steps, by a table that now has that many bytes.
    pub fn spend(&mut self, steps: u64, bytes: usize) -> Work<()> {
        self.heed_cancellation()?;
        self.spent += steps;
        if self.spent
            > self
                .steps_for(self.reached)
                .min(self.trial_steps.unwrap_or(u64::MAX))
        {
            Err(Refusal::Steps)
        } else if self.held + bytes > self.limits.max_memory {
            Err(Refusal::Memory)
        } else {
            Ok(())
        }
    }
}
