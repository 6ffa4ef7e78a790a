//! What every production is made of: located input, recovery and the depth limit.
//!
//! A production is a function from [`Input`] to [`Parsed`]. It fails only to say "this is not
//! mine"; once it has read an opener, it reports mistakes to the input's [`State`] and goes on.
//! [`embed`] runs any production inside a nom parser of your own.

pub(crate) mod combinators;
mod embed;
mod state;

pub use embed::embed;
pub use state::State;

use crate::{Diagnostic, Span};

/// How deep brackets may nest, in every language. It bounds every recursion over a syntax tree.
pub const MAX_DEPTH: usize = 100;

/// The most bytes in a formula, template, pattern or grammar.
pub const MAX_SOURCE_BYTES: usize = 8 << 20;

/// The text that is still to be read, with its offset and the state of the parse.
pub type Input<'a> = nom_locate::LocatedSpan<&'a str, &'a State>;

/// The result of a production.
pub type Parsed<'a, T> = nom::IResult<Input<'a>, T, Mismatch>;

/// A production does not apply here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The furthest offset that any alternative reached.
    pub(crate) offset: usize,
}

impl nom::error::ParseError<Input<'_>> for Mismatch {
    fn from_error_kind(input: Input<'_>, _: nom::error::ErrorKind) -> Self {
        Self { offset: input.location_offset() }
    }

    fn append(_: Input<'_>, _: nom::error::ErrorKind, other: Self) -> Self {
        other
    }

    fn or(self, other: Self) -> Self {
        Self { offset: self.offset.max(other.offset) }
    }
}

/// What every `parse` gives: a tree, even for broken text, and what is wrong with that text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Syntax<T> {
    /// As much as could be read.
    pub ast: T,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Runs a language's first production, which reads to the end of the text, with recovery.
/// Past a limit the tree is empty.
pub(crate) fn parse<T: Default>(text: &str, production: impl for<'a> FnOnce(Input<'a>) -> Parsed<'a, T>) -> Syntax<T> {
    if text.len() > MAX_SOURCE_BYTES {
        return Syntax { ast: T::default(), diagnostics: vec![too_large()] };
    }
    let state = State::new(true);
    let ast = production(Input::new_extra(text, &state)).map(|(_, ast)| ast).unwrap_or_default();
    let mut diagnostics = state.into_diagnostics();
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().start);
    Syntax { ast, diagnostics }
}

pub(crate) fn too_large() -> Diagnostic {
    Diagnostic::error("syntax::too_large", format!("the source is larger than {} MiB", MAX_SOURCE_BYTES >> 20))
        .at(Span::at(0), "")
        .with_help("check that this is the source, and not the data to run it on")
}

/// Runs `work` with room on the stack. Unoptimised, one level of nom combinators takes up to 80 KB.
#[inline]
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, work)
}
