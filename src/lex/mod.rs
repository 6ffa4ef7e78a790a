//! Linear expressions: patterns without backtracking.
//!
//! [`Interpreter`] reads a pattern's bytes as it matches. It needs no compile step, no allocator
//! and no `std`.
//!
//! ```
//! use parsling::lex::{Interpreter, Outcome};
//!
//! let time = Interpreter::new("##:##[:##]");
//! assert_eq!(time.match_at("10:30 am", 0), Ok(Outcome::Match { end: 5 }));
//! assert_eq!(time.match_at("10.30", 0), Ok(Outcome::Mismatch { input_at: 2, pattern_at: 2 }));
//! ```
//!
//! With the `lex` feature, `compile` gives a faster `Pattern` that can also search, and warns of
//! likely mistakes.

#[cfg(feature = "lex")]
pub mod ast;
#[cfg(feature = "lex")]
pub(crate) mod check;
mod class;
#[cfg(feature = "lex")]
pub(crate) mod eval;
#[cfg(feature = "lex")]
pub(crate) mod explain;
#[cfg(feature = "lex")]
pub(crate) mod ide;
mod interpreter;
#[cfg(feature = "lex")]
mod lint;
#[cfg(feature = "lex")]
pub(crate) mod model;
mod outcome;
#[cfg(feature = "lex")]
pub mod parser;
#[cfg(feature = "lex")]
mod pattern;
#[cfg(feature = "lex")]
mod set;

#[cfg(feature = "lex")]
pub use ide::Ide;
pub use interpreter::Interpreter;
pub use outcome::{LimitExceeded, Limits, Outcome};
#[cfg(feature = "lex")]
pub use pattern::{Haystack, Matches, Pattern, compile, parse};

#[cfg(doctest)]
#[doc = include_str!("../../docs/lex.md")]
struct Manual;
