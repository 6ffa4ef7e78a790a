//! Where the productions of one parse are among its events.

use std::cell::{Cell, RefCell};

use nom_locate::LocatedSpan;

use super::{Input, Limits, Mismatch, Parsed, Syntax};
use crate::grammar::tools::typed::decisions;
use crate::grammar::{Events, Tokens};
use crate::{Diagnostic, Span};

pub(super) const STOP: nom::Err<Mismatch> = nom::Err::Failure(Mismatch);

/// In a debug build, nom's combinators take kilobytes of stack for each rule.
const STACK_NEEDED: usize = 512 << 10;
const STACK_SEGMENT: usize = 4 << 20;
const CALLS_BETWEEN_CHECKS: usize = 4;

/// The state that the productions of one parse share. It travels in the `extra` field of [`Input`].
#[derive(Debug)]
pub struct State<'s> {
    tokens: &'s Tokens,
    decisions: Vec<u32>,
    /// The offset of the parsed text within a longer one.
    origin: usize,
    limits: Limits,
    next_decision: Cell<usize>,
    pub(super) next_symbol: Cell<u32>,
    /// How many recursive rules are open, without and with the operands of operators.
    pub(super) depth: Cell<usize>,
    calls: Cell<usize>,
    added_stack: Cell<usize>,
    exceeded: Cell<Option<Limit>>,
    pub(super) invalid_values: RefCell<Vec<Diagnostic>>,
}

#[derive(Clone, Copy, Debug)]
enum Limit {
    Depth,
    Memory,
}

/// Builds the typed tree of `input` from its parse. Its diagnostics are about the tokens that gave no value.
pub(super) fn build<'a, T>(
    input: LocatedSpan<&'a str>,
    tokens: &Tokens,
    events: &Events,
    limits: Limits,
    production: impl for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T>,
) -> Result<Syntax<T>, Diagnostic> {
    let state = State {
        tokens,
        decisions: decisions(events),
        origin: input.location_offset(),
        limits,
        next_decision: Cell::new(0),
        next_symbol: Cell::new(0),
        depth: Cell::new(0),
        calls: Cell::new(0),
        added_stack: Cell::new(0),
        exceeded: Cell::new(None),
        invalid_values: RefCell::default(),
    };
    match production(input.map_extra(|()| &state)) {
        Ok((_, ast)) if state.next_decision.get() == state.decisions.len() => Ok(Syntax {
            ast,
            diagnostics: state.invalid_values.take(),
        }),
        _ => Err(state.failure()),
    }
}

/// The error for generated code that does not fit the events.
pub(super) fn out_of_step() -> Diagnostic {
    Diagnostic::error(
        "grammar::codegen",
        "the generated parser does not fit its grammar",
    )
    .with_help("it was edited, or written by another version of Parsling: generate it again")
}

impl State<'_> {
    #[inline]
    pub(super) fn decision(&self) -> Result<u32, nom::Err<Mismatch>> {
        let index = self.next_decision.replace(self.next_decision.get() + 1);
        self.decisions.get(index).copied().ok_or(STOP)
    }

    /// Passes the next leaf, and returns the index of its first symbol.
    #[inline]
    pub(super) fn pass_leaf(&self) -> Result<u32, nom::Err<Mismatch>> {
        Ok(self.next_symbol.replace(self.decision()?))
    }

    /// The text from that symbol to the latest that was passed.
    #[inline]
    pub(super) fn span_since(&self, first: u32) -> Span {
        let Span { start, end } = self.tokens.span(first, self.next_symbol.get());
        Span::new(self.origin + start, self.origin + end)
    }

    #[inline]
    pub(super) fn deeper<T>(
        &self,
        inner: impl FnOnce() -> Result<T, nom::Err<Mismatch>>,
    ) -> Result<T, nom::Err<Mismatch>> {
        let depth = self.depth.get();
        if depth >= self.limits.max_depth {
            return Err(self.stop_at(Limit::Depth));
        }
        let calls = self.calls.get() + 1;
        self.depth.set(depth + 1);
        self.calls.set(calls);
        let needs_stack = calls.is_multiple_of(CALLS_BETWEEN_CHECKS)
            && stacker::remaining_stack().is_none_or(|left| left < STACK_NEEDED);
        let result = if needs_stack {
            self.on_more_stack(inner)
        } else {
            inner()
        };
        self.depth.set(depth);
        self.calls.set(calls - 1);
        result
    }

    #[cold]
    fn on_more_stack<T>(
        &self,
        inner: impl FnOnce() -> Result<T, nom::Err<Mismatch>>,
    ) -> Result<T, nom::Err<Mismatch>> {
        let added = self.added_stack.get();
        if added > self.limits.engine.max_memory {
            return Err(self.stop_at(Limit::Memory));
        }
        self.added_stack.set(added.saturating_add(STACK_SEGMENT));
        let result = stacker::grow(STACK_SEGMENT, inner);
        self.added_stack.set(added);
        result
    }

    fn stop_at(&self, limit: Limit) -> nom::Err<Mismatch> {
        self.exceeded.set(Some(limit));
        STOP
    }

    fn failure(&self) -> Diagnostic {
        let (message, field) = match self.exceeded.get() {
            None => return out_of_step(),
            Some(Limit::Depth) => (
                format!("this nests more than {} rules deep", self.limits.max_depth),
                "max_depth",
            ),
            Some(Limit::Memory) => (
                format!(
                    "this chain of operators takes more than {} bytes of memory",
                    self.limits.engine.max_memory
                ),
                "engine.max_memory",
            ),
        };
        Diagnostic::error("grammar::limit", message)
            .at(self.span_since(self.next_symbol.get()), "stopped here")
            .with_help(format!("raise `Limits::{field}`"))
    }
}
