//! The search that builds trees: recursive descent with an explicit stack, backtracking and a memo.
//!
//! The *first derivation* of a text is its preferred parse: the one that, from left to right, takes the earliest
//! branch at each choice. A search that tries the branches in order finds that parse first, and never has to
//! look at the others. So an ambiguous grammar costs nothing extra while its preferred branches match, and
//! the cost of a symbol does not depend on how deeply it is nested.
//!
//! | File | Job |
//! |---|---|
//! | `plan`, `inlining` | What kind of call each unit needs, worked out once from the grammar |
//! | `moves` | For a state and the next symbol, the moves that can lead on; worked out when first needed |
//! | `search` | The loop that makes the moves, and backtracks |
//! | `left_recursion`, `operators` | Rules that call themselves first, which descent cannot enter as they stand |
//! | `short_calls` | What a call does when the next two tokens settle it, remembered for all places |
//!
//! The search either finds the tree or gives up, and never reports a syntax error itself. When it gives up,
//! Earley's algorithm produces the tree, the syntax error or the limit error.

mod ids;
mod inlining;
mod left_recursion;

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
pub(crate) use search::Unfound;
pub(super) use search::{Allowance, Buffers, first_derivation};
pub(super) use text::Text;
