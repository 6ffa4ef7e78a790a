//! Combinators for writing a parser that recovers from errors. This crate's own languages use them.
//!
//! A *production* is a function from [`Input`] to [`Parsed`], and so a nom parser. Everything here
//! mixes freely with nom's own combinators. In the crate's `docs` folder, `tutorial.md` builds a whole
//! language, and `syntax.md` has recipes for strings, blocks, operators and indentation.
//!
//! | To | Use |
//! |---|---|
//! | run a production on a text, or inside another nom parser | [`parse`], [`parse_borrowing`], [`embed`] |
//! | know where something stands | [`spanned`], [`between`] |
//! | read fixed text | [`symbol`], [`keyword`] |
//! | skip white space and comments | [`spaced`], [`Token::after`] |
//! | say that something must come next | [`required`], [`Token::required`], [`Token::or_missing`] |
//! | read brackets and quotes | [`bracketed`], [`in_quotes`] |
//! | read lists, and resume after a mistake | [`separated`], [`items`], [`resume_at`], [`recover`] |
//! | read operators by precedence | [`operators`], [`chain`] |
//! | limit recursion that has no brackets | [`nested`] |
//! | try one reading and fall back on another | [`attempt`], [`attempt_unless`], [`attempt_once`] |
//! | report a mistake of your own | [`report`], [`report_skipped`], [`give_up`], [`expected`], [`did_you_mean`] |
//!
//! ```
//! use parsling::nom::{Parser, character::complete::{alpha1, multispace0}};
//! use parsling::syntax::{self, Input, Parsed, Token, separated, spaced, spanned};
//! use parsling::Spanned;
//!
//! fn layout(input: Input<'_>) -> Parsed<'_, ()> {
//!     multispace0.map(drop).parse(input)
//! }
//!
//! fn symbol(text: &'static str) -> Token {
//!     syntax::symbol(text).after(layout)
//! }
//!
//! /// `Name ::= [a-zA-Z]+`
//! fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
//!     spaced(layout, spanned(alpha1.map(|name: Input<'_>| name.to_string()))).parse(input)
//! }
//!
//! /// `List ::= '[' (Name (',' Name)* ','?)? ']'`
//! fn list(input: Input<'_>) -> Parsed<'_, Vec<Spanned<String>>> {
//!     separated("a name", name, symbol(",")).between(symbol("["), symbol("]")).parse(input)
//! }
//!
//! let read = syntax::parse("[red, 42, green blue]", list);
//! let names: Vec<_> = read.ast.iter().map(|name| name.as_str()).collect();
//! let errors: Vec<_> = read.diagnostics.iter().map(|error| error.message()).collect();
//! assert_eq!(names, ["red", "green", "blue"]);
//! assert_eq!(errors, ["expected a name, found `42`", "expected `,` or `]`, found `blue`"]);
//! ```
//!
//! # The three ways in which a production ends
//!
//! | Result | Meaning | What happens next |
//! |---|---|---|
//! | `Ok` | It matched, and may have reported errors on the way. | The caller continues. |
//! | `Err(nom::Err::Error)` | It does not match here, and reported nothing. | `alt`, `opt` and `many0` backtrack. |
//! | `Err(nom::Err::Failure)` | It reported an error and *gives up*. | The nearest list or [`recover`] resumes. |
//!
//! Follow-on errors are suppressed. If nothing has been consumed since the last error, the
//! combinators here drop a new one; only [`report`] always records its diagnostic. On a line with
//! an unclosed quote, [`parse`] keeps only the error about that quote.

mod backtrack;
mod brackets;
mod chains;
mod echoes;
mod embed;
mod input;
mod lists;
mod nesting;
mod operators;
mod report;
mod required;
mod run;
mod state;
mod tokens;
mod vet;

pub use backtrack::{attempt, attempt_once, attempt_unless};
pub use brackets::{Bracketed, bracketed, in_quotes};
pub use chains::{Chain, chain};
pub use embed::embed;
pub use input::{
    Input, Layout, Mismatch, Parsed, Production, between, mismatch, next_span, spaced, spanned,
};
pub use lists::{List, Separated, items, resume_at, separated};
pub use nesting::{MAX_DEPTH, nested};
pub use operators::{Operation, Operator, operators};
pub use report::{
    Advice, did_you_mean, expected, give_up, leaves_rest_to_host, report, report_skipped, unclosed,
};
pub use required::{Required, recover, required};
pub use run::{Borrowing, MAX_SOURCE_BYTES, Syntax, parse, parse_borrowing};
pub use state::State;
pub use tokens::{Token, keyword, symbol};
#[allow(unused_imports, reason = "each language uses a part")]
pub(crate) use {
    echoes::{Lines, drop_quote_echoes},
    nesting::too_deep,
    run::{matched_length, parse_once, try_out},
    vet::{vet_checked_fixes, vet_fixes},
};

#[cfg(doctest)]
#[doc = include_str!("../../docs/syntax.md")]
struct Manual;
