//! One nom parser for each production of `grammar/lttl.ebnf`.
//!
//! Run any of them on your own input with [`embed`](crate::embed). Spaces and tabs may stand
//! between tokens; the quoted rules leave them out.

mod expressions;
mod foreign;
mod recovery;
mod tokens;

pub use expressions::{
    and, argument, call, comparison, expression, extract, formula, group, not, operand, or,
    replace, sequence, step, steps, term,
};
pub use tokens::{
    constant, contains, decimal, integer, line_break, mark, name, pattern, relation, variable,
};
pub(crate) use tokens::{is_name, is_name_part};
