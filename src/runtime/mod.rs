//! What the code from `parsling grammar codegen` is built on. Its types appear in generated trees;
//! its functions are not meant to be called by hand.
//!
//! A generated parser descends, with one nom combinator for each rule. Descent never goes back into
//! a rule that has matched, so where the next symbol does not settle a choice, it [guesses](guess).
//! If a guess may be why something fails, the engine reads the text, and the same combinators run
//! once more, making the choices that the engine found. So the verdict is always the engine's.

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

/// A production does not apply here. What was expected is for the engine to say.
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

/// How much one text may cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most recursive rules that may be open at once. Dropping a tree recurs as deeply.
    pub max_depth: usize,
    /// The limits of the engine, where it is needed.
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
