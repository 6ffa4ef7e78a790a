//! The search that builds trees: recursive descent with an explicit stack, backtracking and a memo.
//!
//! The first reading of a text is the one whose choices, from left to right, are the earliest. A search
//! that tries each choice in order therefore finds it first, and never has to look at the others. So an
//! ambiguous grammar costs nothing extra while its preferred choices fit, and nothing depends on how
//! deep the text nests.
//!
//! | File | Job |
//! |---|---|
//! | `plan` | What kind of call each unit needs, worked out once from the grammar |
//! | `moves` | For a state and the next symbol, the moves that can lead on; worked out when first needed |
//! | `search` | The loop that makes the moves, and backtracks |
//! | `left_recursion`, `operators` | Rules that call themselves first, which descent cannot enter as they stand |
//! | `short_calls` | What a call does when the next two tokens settle it, remembered for all places |
//! | `log` | The record of a reading, from which the tree is written |
//!
//! The search only ever says "this is the tree" or "I do not know". In the second case Earley's
//! algorithm gives the tree, the error or the refusal.

mod ids;
mod left_recursion;
mod log;
mod moves;
mod operators;
mod plan;
mod search;
mod short_calls;
#[cfg(test)]
mod tests;
mod text;

pub(super) use moves::{Moves, Source};
pub(super) use plan::Plan;
pub(super) use search::{Allowance, Reading, first_reading};
pub(super) use text::{Text, Tokens};
