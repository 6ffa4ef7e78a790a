//! Brace calls: text with functions in it, as in `hello {upper,{who}}`.
//!
//! [`tokenize`] is the form for small devices: a flat list of tokens in a buffer of yours, in
//! linear time at any depth, with no allocator and no `std`.
//!
//! ```
//! use parsling::brace::{Token, arguments, tokenize};
//!
//! let mut buffer = [Token::default(); 16];
//! let tokens = tokenize("{max,1,{x}}!", &mut buffer)?;
//! assert!(matches!(tokens[0], Token::Function { name: "max", num_args: 2, .. }));
//! assert_eq!(arguments(tokens).next(), Some(&[Token::Char { offset: 5, char: '1' }][..]));
//! # Ok::<(), parsling::brace::TokenError>(())
//! ```
//!
//! With the `brace` feature, `parse` gives a tree and `compile` a template that evaluates it.

#[cfg(feature = "brace")]
pub mod ast;
#[cfg(feature = "brace")]
mod check;
#[cfg(feature = "brace")]
mod eval;
#[cfg(feature = "brace")]
mod ide;
#[cfg(feature = "brace")]
mod lint;
#[cfg(feature = "brace")]
mod model;
#[cfg(feature = "brace")]
pub mod parser;
#[cfg(feature = "brace")]
mod template;
mod tokenizer;

#[cfg(feature = "brace")]
pub use ide::Ide;
#[cfg(feature = "readers")]
pub(crate) use template::variable_names;
#[cfg(feature = "brace")]
pub use template::{Template, compile, parse};
pub use tokenizer::{Arguments, Token, TokenError, arguments, token_count, tokenize};

#[cfg(feature = "brace")]
pub use crate::host::Limits;

#[cfg(doctest)]
#[doc = include_str!("../../docs/brace.md")]
struct Manual;
