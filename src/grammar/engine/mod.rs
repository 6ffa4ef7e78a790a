//! The engine. It runs any context-free grammar with Earley's algorithm, and remembers each step
//! as a transition of an automaton. So it pays for the general algorithm only in situations that
//! it has not met yet, and reads the rest of the input with one table look-up for each symbol.
//!
//! Recognising is one pass (`forward`). A tree takes two more (`backward`, `walk`).

mod alphabet;
mod backward;
mod closure;
mod compile;
mod contexts;
mod expected;
mod forward;
mod lexer;
mod product;
mod program;
mod repair;
mod session;
mod tables;
mod walk;

use std::sync::{Arc, Mutex};

use alphabet::Alphabet;
pub(crate) use compile::{Detail, empty_differences, sizes};
pub(crate) use expected::{Expectation, Wording};
pub(crate) use program::Event;
use program::Program;
pub(crate) use repair::Repair;
use session::Tables;
pub(crate) use session::{Cursor, Places, Session, Trail};

use super::Limits;
use super::model::{ExprId, Model, RuleId};

/// A limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Steps,
    Memory,
}

pub(crate) type Work<T> = Result<T, Refusal>;

#[derive(Debug)]
struct Budget {
    limits: Limits,
    spent: u64,
    /// The furthest offset so far. Each megabyte earns the allowance of steps anew.
    reached: usize,
    /// The bytes in tables other than the one at work.
    held: usize,
}

impl Budget {
    fn spend(&mut self, steps: u64, bytes: usize) -> Work<()> {
        self.spent += steps;
        if self.spent > self.limits.max_steps.saturating_mul(1 + (self.reached >> 20) as u64) {
            Err(Refusal::Steps)
        } else if self.held + bytes > self.limits.max_memory {
            Err(Refusal::Memory)
        } else {
            Ok(())
        }
    }
}

/// A grammar, compiled for one start rule.
#[derive(Debug)]
pub(crate) struct Engine {
    model: Arc<Model>,
    pub start: RuleId,
    detail: Detail,
    parser: Program,
    lexer: Option<Program>,
    /// The lexer's, if there is one.
    alphabet: Alphabet,
    /// What earlier sessions have worked out.
    spare: Mutex<Vec<Tables>>,
}

impl Engine {
    pub fn new(model: &Arc<Model>, start: RuleId, detail: Detail) -> Self {
        Self::with_parser(model, start, compile::parser(model, start, &detail), detail)
    }

    /// One that only recognises, and starts at a part of a rule.
    pub fn for_part(model: &Arc<Model>, expr: ExprId) -> Self {
        let detail = Detail::default();
        Self::with_parser(model, model.exprs[expr].rule, compile::part(model, expr, &detail), detail)
    }

    fn with_parser(model: &Arc<Model>, start: RuleId, parser: Program, detail: Detail) -> Self {
        let lexer = model.skip.filter(|_| model.reads_tokens(start)).map(|skip| compile::lexer(model, skip, &detail));
        let alphabet =
            Alphabet::new(lexer.as_ref().unwrap_or(&parser).terminals.iter().map(|terminal| &terminal.any_of));
        Self { model: Arc::clone(model), start, detail, parser, lexer, alphabet, spare: Mutex::default() }
    }

    pub fn shows_inside(&self, rule: RuleId) -> bool {
        !self.detail.leaves[rule]
    }
}
