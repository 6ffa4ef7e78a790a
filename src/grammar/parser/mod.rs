//! The syntax of each notation, as nom parsers that return [`ast`](super::ast) nodes. [`embed`](crate::embed)
//! runs them within your own parser. To parse a whole grammar file, use [`parse`](super::parse).

pub mod abnf;
pub mod antlr;
pub mod bnf;
mod bnf_prose;
mod candidates;
pub(crate) mod comments;
pub(crate) mod directives;
pub mod ebnf;
mod escapes;
pub mod gbnf;
pub mod iso;
mod iso_names;
pub(super) mod printed;
mod recovery;
pub mod rfc;
mod unicode;
mod values;
pub mod wirth;
