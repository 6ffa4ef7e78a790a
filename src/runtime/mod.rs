//! Support code for the parsers that `parsling grammar codegen` and the module `codegen` generate.
//!
//! Users of a generated parser meet [`Text`], [`Operand`] and [`Span`] in its trees, and [`Limits`] in its
//! entry points. The functions here are not meant to be called by hand.
//!
//! The grammar engine parses the text. The generated productions, one nom combinator for each rule, then build
//! the typed nodes from its events. They never choose and never backtrack, so a generated parser accepts exactly
//! what the engine does, and has the same errors.

mod combinators;
mod grammar;

mod state;

pub use ::nom::Parser;
pub use combinators::*;
pub use grammar::{Grammar, Readable, Rule};

pub use state::State;

pub use crate::eval::Operand;
pub use crate::syntax::Syntax;
pub use crate::{Diagnostic, Error, Span};

/// The parts of nom that generated code uses, so that its crate needs no other dependency.
pub mod nom {
    pub use ::nom::IResult;

    pub use ::nom::error::{FromExternalError, ParseError};
    pub use ::nom::sequence::{delimited, preceded, terminated};
    pub use nom_locate::LocatedSpan;
}

/// The text after the latest [`Text`] of the tree, with its offset and the state of the parse.
pub type Input<'a, 's> = nom::LocatedSpan<&'a str, &'s State<'s>>;

/// The result of a production.
pub type Parsed<'a, 's, T> = nom::IResult<Input<'a, 's>, T, Mismatch>;

/// The match of a lexical rule or a class. It dereferences to its `&str`, and has a `span`.
pub type Text<'a> = crate::Spanned<&'a str>;

/// What [`Text`] is in an owned tree.
pub type OwnedText = crate::Spanned<String>;

/// What your function has made of a token. It dereferences to that, and has a `span`.
pub type Value<T> = crate::Spanned<T>;

/// The error of a production that cannot go on. It has no details, because the entry point knows the cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch;

impl<I> nom::ParseError<I> for Mismatch {
    fn from_error_kind(_: I, _: ::nom::error::ErrorKind) -> Self {
        Self
    }

    fn append(_: I, _: ::nom::error::ErrorKind, other: Self) -> Self {
        other
    }
}

/// Bounds on the cost of parsing one text with a generated parser. To change them, modify [`Limits::default`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deeply recursive rules may nest. The default is 2000. Dropping a tree recurses as deeply, so a
    /// much higher limit needs a larger stack.
    pub max_depth: usize,
    /// The limits for the grammar engine. Its limit on memory also bounds the stack that a chain of operators takes.
    pub engine: crate::grammar::Limits,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_depth: 2000,
            engine: crate::grammar::Limits::default(),
        }
    }
}
