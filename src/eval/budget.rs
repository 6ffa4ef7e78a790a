//! Bounds on the work and the nesting of one run.

use super::with_stack;
use crate::{Diagnostic, Span};

/// The steps that a run may still take, and how deep it may nest. The default is a thousand million steps and
/// 20,000 levels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Budget {
    max_steps: u64,
    max_depth: usize,
    steps: u64,
    depth: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(1_000_000_000, 20_000)
    }
}

impl Budget {
    /// Creates the budget for one run. More steps are the error `eval::step_limit`, and more levels `eval::too_deep`.
    pub const fn new(max_steps: u64, max_depth: usize) -> Self {
        Self {
            max_steps,
            max_depth,
            steps: 0,
            depth: 0,
        }
    }

    /// The steps that are left.
    pub fn steps_left(&self) -> u64 {
        self.max_steps.saturating_sub(self.steps)
    }

    /// The levels that are open.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Counts the work at `span`. To bound memory too, spend a step for each byte of a text that is about to be made.
    ///
    /// # Errors
    ///
    /// If the budget is used up.
    #[inline]
    pub fn spend(&mut self, steps: usize, span: Span) -> Result<(), Diagnostic> {
        if self.charge(steps) {
            return Ok(());
        }
        Err(self.out_of_steps(span))
    }

    /// Returns whether the budget holds.
    #[inline]
    pub(crate) fn charge(&mut self, steps: usize) -> bool {
        self.steps = self.steps.saturating_add(steps as u64);
        self.steps <= self.max_steps
    }

    /// Opens a level, unless that is one too many.
    #[inline]
    pub(crate) fn enter(&mut self) -> bool {
        let has_room = self.depth < self.max_depth;
        self.depth += usize::from(has_room);
        has_room
    }

    #[inline]
    pub(crate) fn leave(&mut self) {
        self.depth -= 1;
    }

    #[cold]
    fn out_of_steps(&self, span: Span) -> Diagnostic {
        Diagnostic::error(
            "eval::step_limit",
            format!("the program took more than {} steps", self.max_steps),
        )
        .at(span, "it stopped here")
    }

    #[cold]
    fn too_deep(&self, span: Span) -> Diagnostic {
        Diagnostic::error(
            "eval::too_deep",
            format!("the program nests more than {} levels deep", self.max_depth),
        )
        .at(span, "it stopped here")
        .with_help("look for a recursion that never ends, or a very long chain of operators")
    }
}

/// An evaluator that has a [`Budget`]. If all its recursion goes through these methods, no program can hang it or
/// overflow its stack.
pub trait Evaluator {
    /// The budget of the current run.
    fn budget(&mut self) -> &mut Budget;

    /// Evaluates the node at `span` by `work`: one step, one level deeper, on a stack that grows.
    ///
    /// # Errors
    ///
    /// That of `work`, or a limit of the budget.
    #[inline]
    fn descend<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let budget = self.budget();
        budget.spend(1, span)?;
        if !budget.enter() {
            return Err(budget.too_deep(span));
        }
        let result = with_stack(|| work(self));
        self.budget().leave();
        result
    }

    /// Like [`descend`](Self::descend), for the call at `span` of the function `name`.
    ///
    /// # Errors
    ///
    /// As there, with this call added to the [stack trace](Diagnostic::frames).
    #[inline]
    fn call<T>(
        &mut self,
        name: &str,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        self.descend(span, work)
            .map_err(|error| error.with_frame(name, span))
    }
}
