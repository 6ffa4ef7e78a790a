//! The engine, which runs any context-free grammar. `docs/grammar-engine.md` follows a text through it.
//!
//! A grammar is compiled to one `program`, which two algorithms run:
//!
//! - The search in `descent` finds the tree of a text that matches. Its cost does not depend on nesting.
//! - Earley's algorithm, in `earley`, does everything else: errors, repairs, completion, prefixes, and
//!   the trees that the search gives up on.
//!
//! A `Session` parses one text, and `strategy` decides which of the two algorithms it uses.
//!
//! These terms are used throughout:
//!
//! | Term | Meaning |
//! |---|---|
//! | reading | A parse, or derivation, of a text. The *first reading* is the one that a tree shows. |
//! | sentence | A text that matches the start rule |
//! | unit | A compiled rule, or one side of a difference: a small automaton that may call others |
//! | symbol | One item of input: a class of equivalent characters, or the set of tokens that tie there |
//! | round | One iteration of a repetition |
//! | test | A lookahead, `&X` or `!X` |
//! | veto | The right side of a difference `A - B`, whose match cancels that of the left side |
//! | row | The flat sequence of operators and atoms that a rule with precedence levels matches |
//! | misfit | The first symbol at which no parse can go on |
//! | refusal | An exceeded limit on steps or memory |

mod alphabet;
mod budget;
mod compile;
mod descent;
mod earley;
mod expected;
mod ids;
mod interner;
mod lexer;
mod link;
mod prediction;
mod program;
mod repair;
mod series;
mod session;
mod strategy;
mod trail;
mod transitions;

use std::sync::{Arc, Mutex, OnceLock};

use alphabet::Alphabet;
pub(crate) use budget::{Refusal, Work};
pub(crate) use compile::{Choices, Detail, empty_differences, sizes};
pub(crate) use expected::{Expectation, Wording};
use lexer::Lexicon;
pub(crate) use lexer::{Lexeme, Position};
pub(crate) use program::Event;
use program::Program;
pub(crate) use repair::{History, Repair, Repairer, Slip, Spelling};
pub(crate) use series::Series;
use session::Tables;
pub(crate) use session::{Cursor, Session};
pub(crate) use strategy::Found;
pub(crate) use trail::{Places, Trail};

use super::model::{ExprId, Model, RuleId};

/// What the parser reads.
#[derive(Debug)]
enum Reads {
    Characters(Box<Alphabet>),
    Tokens(Box<Lexicon>),
}

/// A grammar, compiled for one start rule.
#[derive(Debug)]
pub(crate) struct Engine {
    model: Arc<Model>,
    pub start: RuleId,
    detail: Detail,
    parser: Program,
    reads: Reads,
    plan: OnceLock<descent::Plan>,
    /// The caches of finished sessions, for later sessions to reuse.
    spare: Mutex<Vec<Tables>>,
}

impl Engine {
    pub fn new(model: &Arc<Model>, start: RuleId, detail: Detail) -> Self {
        Self::with_parser(model, start, compile::parser(model, start, &detail), detail)
    }

    /// An engine that recognises one expression instead of a whole rule. It reports no events.
    pub fn for_part(model: &Arc<Model>, expr: ExprId) -> Self {
        let detail = Detail::default();
        Self::with_parser(
            model,
            model.exprs[expr].rule,
            compile::part(model, expr, &detail),
            detail,
        )
    }

    fn with_parser(model: &Arc<Model>, start: RuleId, parser: Program, detail: Detail) -> Self {
        let reads = match model.skip.filter(|_| model.reads_tokens(start)) {
            Some(skip) => Reads::Tokens(Box::new(Lexicon::new(model, skip, &detail))),
            None => Reads::Characters(Box::new(
                Alphabet::of(&parser).with_octets(model.options.octets),
            )),
        };
        Self {
            model: Arc::clone(model),
            start,
            detail,
            parser,
            reads,
            plan: OnceLock::new(),
            spare: Mutex::default(),
        }
    }

    fn has_tokens(&self) -> bool {
        matches!(self.reads, Reads::Tokens(_))
    }

    pub fn shows_inside(&self, rule: RuleId) -> bool {
        !self.detail.leaves[rule]
    }
}
