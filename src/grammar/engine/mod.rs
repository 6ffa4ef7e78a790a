//! The engine, which runs any context-free grammar. `docs/grammar-engine.md` follows a text through it.
//!
//! A grammar is compiled to one `program`, which two algorithms run:
//!
//! - The search in `descent` finds the tree of a text that matches. Its cost does not depend on nesting.
//! - Earley's algorithm, in `earley`, does everything else: errors, repairs, completion, prefixes, and
//!   the trees that the search gives up on.
//!
//! A `Session` offers both for one text. It does not choose between them: `run/strategy.rs` does.
//!
//! These terms are used throughout:
//!
//! | Term | Meaning |
//! |---|---|
//! | first derivation | The parse of a text that a tree shows: it takes the earliest branch that lets the rest match |
//! | sentence | A text that matches the start rule |
//! | unit | A compiled rule, or one side of a difference: a small automaton that may call others |
//! | symbol | One item of input: a class of equivalent characters, or the set of tokens that tie there |
//! | test | A lookahead, `&X` or `!X` |
//! | veto | The right side of a difference `A - B`, whose match cancels that of the left side |
//! | row | The flat sequence of operators and atoms that a rule with precedence levels matches |
//! | refusal | An exceeded limit on steps or memory |

mod alphabet;
mod budget;
mod compile;
mod descent;
mod earley;
mod events;
mod expected;
mod guessing;
mod hiding;
mod ids;
mod interner;
mod lexer;
mod link;
mod log;
mod pool;
mod predicates;
mod prediction;
mod program;
mod recognising;
mod regular;
mod repair;
mod rows;
mod searching;

mod session;
mod tokens;
mod transitions;
mod view;

pub(crate) use budget::{Refusal, Work};
pub(crate) use compile::{Choices, Detail, empty_differences};
pub(crate) use descent::Unfound;
pub(crate) use events::Events;
pub(crate) use expected::{Continuation, Expectation, Outlook, Wording};
pub(crate) use lexer::{Layout, Lexeme, Position};
pub(crate) use program::Event;
pub(crate) use recognising::{Certainty, Prefix};
pub(crate) use regular::OnePass;
pub(crate) use repair::{
    BRACKETS, BrokenToken, History, Repair, Repairer, Slip, Spelling, Suggestion, line_at,
    misspelt_closer,
};
pub(crate) use session::{Cursor, Engine, Lexed, Session};
pub(crate) use tokens::{Bytes, TokenList, Tokens};
pub(crate) use view::View;
