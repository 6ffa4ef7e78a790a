//! The productions of each notation, as nom parsers. [`embed`](crate::embed) runs them on your input.

pub mod abnf;
pub mod antlr;
pub mod bnf;
mod candidates;
pub(crate) mod directives;
pub mod ebnf;
mod escapes;
pub mod gbnf;
pub mod iso;
pub(super) mod printed;
mod recovery;
pub mod rfc;
mod unicode;
mod values;
pub mod wirth;
