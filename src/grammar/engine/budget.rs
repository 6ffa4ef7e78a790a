//! Tracks the steps and memory that one text uses, against its limits.

use crate::cancellation::Cancellation;
use crate::grammar::Limits;

/// The limit that was exceeded. Cancellation is reported as `Steps`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Steps,
    Memory,
    /// The text is too long for offsets of 32 bits.
    Length,
}

pub(crate) type Work<T> = Result<T, Refusal>;

#[derive(Clone, Debug)]
pub(super) struct Budget {
    pub limits: Limits,
    pub spent: u64,
    /// A temporary, lower limit on `spent`, for a trial run that may be abandoned.
    pub trial_steps: Option<u64>,
    /// The furthest offset so far. The step limit grows by `max_steps` with each mebibyte reached.
    pub reached: usize,
    /// The bytes in tables other than the one that is calling `spend`.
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

    /// Charges `steps`, and checks both limits. `bytes` is the current size of the caller's tables.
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
