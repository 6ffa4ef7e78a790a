//! A formatter for any language whose grammar has a skip rule. `docs/format.md` describes the style.
//!
//! ```
//! use parsling::grammar::{self, format::Formatter};
//!
//! let calls = "File ::= (Call ';')*  Call ::= NAME ('(' Call (',' Call)* ')')?  NAME ::= [a-z]+  @pass [#x20#xA]";
//! let formatter = Formatter::new(&grammar::compile(calls, &Default::default())?);
//! assert_eq!(formatter.format("f ( a,b );g;")?, "f(a, b);\ng;\n");
//! assert_eq!(formatter.with_width(7).format("f ( a,b );")?, "f(\n    a,\n    b\n);\n");
//! # Ok::<(), parsling::Error>(())
//! ```

// A text goes through three steps:
//
// 1. `style` says what may stand in each gap between two tokens, from the grammar and the user's corrections.
// 2. `document` adds the comments and the blank lines of the text.
// 3. `printer` chooses the line breaks.
//
// `spacing` keeps tokens from running together, and `proof` checks the result before anyone gets it.

mod document;
mod formatter;
mod input;
mod printer;
mod proof;
mod spacing;
mod style;

pub use formatter::Formatter;
pub use style::Correction;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/format.md")]
struct Manual;
