//! Support code for the parsers that `parsling grammar codegen` and the module `codegen` generate.
//!
//! Users of a generated parser meet [`Text`], [`Operand`] and [`Span`] in its trees, and [`Limits`] in its
//! entry points. The functions here are not meant to be called by hand.
//!
//! A generated parser uses recursive descent, with one nom combinator for each rule. It never backtracks into
//! a rule that has matched, so where one symbol of lookahead does not decide a choice, it [guesses](guess).
//! If the parse fails, the grammar engine parses the text instead. The engine either reports the error, or
//! finds a parse whose decisions the same combinators then replay. So a generated parser accepts exactly what
//! the engine does.

mod combinators;
mod grammar;
mod operand;
mod operators;
mod state;

pub use ::nom::Parser;
pub use combinators::*;
pub use grammar::{Grammar, Levels, Readable, Rule};
pub use operand::Operand;
pub use operators::*;
pub use state::State;

pub use crate::syntax::Syntax;
pub use crate::{Diagnostic, Error, Span};

/// The parts of nom that generated code uses, so that its crate needs no other dependency.
pub mod nom {
    pub use ::nom::IResult;
    pub use ::nom::branch::alt;
    pub use ::nom::bytes::complete::tag;
    pub use ::nom::character::complete::satisfy;
    pub use ::nom::combinator::{fail, opt};
    pub use ::nom::error::{FromExternalError, ParseError};
    pub use ::nom::sequence::{delimited, preceded, terminated};
    pub use nom_locate::LocatedSpan;
}

/// The text that is still to be read, with its offset and the state of the parse.
pub type Input<'a, 's> = nom::LocatedSpan<&'a str, &'s State<'s>>;

/// The result of a production.
pub type Parsed<'a, 's, T> = nom::IResult<Input<'a, 's>, T, Mismatch>;

/// The match of a lexical rule or a class. It dereferences to its `&str`, and has a `span`.
pub type Text<'a> = crate::Spanned<&'a str>;

/// The error of a production that does not match. It has no details, because the engine produces the message.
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
    /// The limits for the grammar engine, whenever the generated parser calls on it.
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
