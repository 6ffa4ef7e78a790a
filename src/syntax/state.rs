use std::cell::{Cell, RefCell};
use std::collections::HashSet;

use crate::Diagnostic;

/// Of each severity; later ones are dropped, so that junk cannot fill the memory.
const MOST_DIAGNOSTICS: usize = 200_000;

/// What the productions of one parse share: the diagnostics so far and the nesting depth.
///
/// Only `parse` functions and [`embed`](super::embed) make one.
#[derive(Debug)]
pub struct State {
    recovers: bool,
    found: RefCell<Vec<Diagnostic>>,
    errors: Cell<usize>,
    /// Where reading resumed after the latest error.
    resumed_at: Cell<Option<usize>>,
    pub(super) depth: Cell<usize>,
    /// Offsets where a costly alternative has failed. Not trying it there again keeps parsing from going exponential.
    pub(crate) dead_ends: RefCell<HashSet<usize>>,
}

/// A point that [`State::rewind`] can go back to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    found: usize,
    errors: usize,
    resumed_at: Option<usize>,
}

impl State {
    pub(super) fn new(recovers: bool) -> Self {
        Self {
            recovers,
            found: RefCell::default(),
            errors: Cell::new(0),
            resumed_at: Cell::new(None),
            depth: Cell::new(0),
            dead_ends: RefCell::default(),
        }
    }

    /// Whether text that fits no production ends the parse, because it is the embedding parser's.
    pub(crate) fn leaves_rest(&self) -> bool {
        !self.recovers && self.depth.get() == 0
    }

    /// Records a diagnostic that stands on its own.
    pub(crate) fn report(&self, diagnostic: Diagnostic) {
        let mut found = self.found.borrow_mut();
        let errors = self.errors.get();
        let alike = if diagnostic.is_error() { errors } else { found.len() - errors };
        if alike < MOST_DIAGNOSTICS {
            self.errors.set(errors + usize::from(diagnostic.is_error()));
            found.push(diagnostic);
        }
    }

    /// Records an error that was noticed at offset `from`, with reading to resume at `to`.
    /// One that comes before anything was read since the last is its echo, and is dropped.
    pub(crate) fn recover(&self, from: usize, to: usize, diagnostic: impl FnOnce() -> Diagnostic) {
        if self.resumed_at.get().is_none_or(|resumed| from > resumed) {
            self.report(diagnostic());
        }
        self.resumed_at.set(Some(to));
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { found: self.found.borrow().len(), errors: self.errors.get(), resumed_at: self.resumed_at.get() }
    }

    pub(crate) fn rewind(&self, checkpoint: Checkpoint) {
        self.found.borrow_mut().truncate(checkpoint.found);
        self.errors.set(checkpoint.errors);
        self.resumed_at.set(checkpoint.resumed_at);
    }

    pub(crate) fn has_errors_since(&self, checkpoint: Checkpoint) -> bool {
        self.errors.get() > checkpoint.errors
    }

    pub(super) fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.found.into_inner()
    }
}
