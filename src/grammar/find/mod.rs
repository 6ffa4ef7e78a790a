//! Search, rewriting and lint rules by example, for any language that has a grammar.
//!
//! A [`Pattern`] is a piece of the language with holes. `$X` stands for one node, and `$$$XS` for any number of
//! neighbours. Compile it once, and use it for many texts. `docs/find.md` teaches the notation.
//!
//! ```
//! use parsling::grammar::{self, find::Pattern};
//!
//! let sums = "Sum ::= Sum ('+' | '*') Sum | NAME '(' Sum ')' | '(' Sum ')' | NAME
//!             NAME ::= [a-z0-9]+  @pass ' '  @left '+'  @left '*'";
//! let sums = grammar::compile(sums, &Default::default())?;
//! let pattern = Pattern::new(&sums, "twice($X)")?;
//! let text = pattern.parse("1 + twice(a + b)");
//!
//! let matches = pattern.find(&text)?;
//! assert_eq!(matches[0].hole("X"), Some("a + b"));
//!
//! let rewrite = pattern.rewrite(&text, &pattern.template("$X * 2")?)?;
//! assert_eq!(rewrite.text, "1 + (a + b) * 2");
//! # Ok::<(), parsling::Error>(())
//! ```

mod example;
mod holes;
mod layout;
mod matcher;
mod matches;
mod nodes;
mod pattern;
mod recogniser;
mod replacement;
mod rewrite;
mod rule;
mod searchable;
mod template;
mod units;

pub use matches::Match;
pub use pattern::Pattern;
pub use rewrite::Rewrite;
pub use rule::Rule;
pub use searchable::Searchable;
pub use template::Template;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/find.md")]
struct Manual;
