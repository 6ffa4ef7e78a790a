//! What the productions of one parse share.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;

use super::input::Layout;
use crate::Diagnostic;

/// The limit for errors, and separately for warnings. Later ones are dropped, so that junk input
/// cannot fill the memory.
const MAX_DIAGNOSTICS: usize = 200_000;

/// What the productions of one parse share: the diagnostics so far and the nesting depth.
///
/// [`parse`](super::parse) and [`embed`](super::embed) make their own. Only [`parse_borrowing`](super::parse_borrowing) takes one.
#[derive(Debug)]
pub struct State {
    owner: Owner,
    found: RefCell<Vec<Diagnostic>>,
    errors: Cell<usize>,
    /// Where reading resumed after the latest error, past any spaces.
    resumed_at: Cell<Option<usize>>,
    pub(super) depth: Cell<usize>,
    /// The closer of the innermost open bracket, and how many of the open ones in a row have that closer.
    pub(super) innermost_closers: Cell<(&'static str, usize)>,
    /// While an [`items`](super::items) list is skipping stray text, that list's layout.
    pub(super) list_layout: Cell<Option<Layout>>,
    /// The names and offsets at which [`attempt_once`](super::attempt_once) has failed.
    pub(super) dead_ends: RefCell<HashSet<(&'static str, usize)>>,
}

/// Who is responsible for the text that the production does not consume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Owner {
    /// The whole text is in this language, so leftover text is an error.
    Language,
    /// An outer parser continues where the production ends.
    Embedder,
}

/// A point that [`State::rewind`] can go back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    found: usize,
    errors: usize,
    resumed_at: Option<usize>,
}

impl Default for State {
    fn default() -> Self {
        Self::new(Owner::Language)
    }
}

impl State {
    pub(super) fn new(owner: Owner) -> Self {
        Self {
            owner,
            found: RefCell::default(),
            errors: Cell::new(0),
            resumed_at: Cell::new(None),
            depth: Cell::new(0),
            innermost_closers: Cell::new(("", 0)),
            dead_ends: RefCell::default(),
            list_layout: Cell::new(None),
        }
    }

    pub(super) fn leaves_rest(&self) -> bool {
        self.owner == Owner::Embedder && self.depth.get() == 0
    }

    /// Records a diagnostic without checking whether it is a follow-on error.
    pub(super) fn report(&self, diagnostic: Diagnostic) {
        let mut found = self.found.borrow_mut();
        let errors = self.errors.get();
        let alike = if diagnostic.is_error() {
            errors
        } else {
            found.len() - errors
        };
        if alike < MAX_DIAGNOSTICS {
            self.errors.set(errors + usize::from(diagnostic.is_error()));
            found.push(diagnostic);
        }
    }

    /// Records an error that was noticed at offset `from`, after which parsing resumes at `to`. If
    /// nothing was consumed since the last error, this one is a follow-on error and is dropped.
    pub(super) fn recover(&self, from: usize, to: usize, diagnostic: impl FnOnce() -> Diagnostic) {
        if !self.has_resumed_at(from) {
            self.report(diagnostic());
        }
        self.resume_at(to);
    }

    /// Notes that the text up to `offset` belongs to the latest error.
    pub(super) fn resume_at(&self, offset: usize) {
        self.resumed_at.set(Some(offset));
    }

    /// Whether nothing was read between the latest error and `offset`.
    pub(super) fn has_resumed_at(&self, offset: usize) -> bool {
        self.resumed_at
            .get()
            .is_some_and(|resumed| offset <= resumed)
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            found: self.found.borrow().len(),
            errors: self.errors.get(),
            resumed_at: self.resumed_at.get(),
        }
    }

    pub(super) fn rewind(&self, checkpoint: Checkpoint) {
        self.found.borrow_mut().truncate(checkpoint.found);
        self.errors.set(checkpoint.errors);
        self.resumed_at.set(checkpoint.resumed_at);
    }

    pub(super) fn has_errors(&self) -> bool {
        self.errors.get() > 0
    }

    pub(super) fn take_diagnostics(&self) -> Vec<Diagnostic> {
        self.found.take()
    }
}
