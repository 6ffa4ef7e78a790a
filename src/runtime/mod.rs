//! What the code from `parsling grammar codegen` is built on. It is not meant to be called by hand.
//!
//! A generated parser descends, with one nom combinator for each rule. Descent never goes back into
//! a rule that has matched, so where the next symbol does not settle a choice, it [guesses](guess).
//! If a guess may be why something fails, the engine reads the text, and the same combinators run
//! once more, making the choices that the engine found. So the verdict is always the engine's.

mod combinators;
mod state;

use std::sync::OnceLock;

pub use combinators::*;
pub use nom::Parser;
pub use state::State;

use crate::grammar::Embedded;
pub use crate::{Error, Span};

/// The text that is still to be read, with its offset and the state of the parse.
pub type Input<'a, 's> = nom_locate::LocatedSpan<&'a str, &'s State<'s>>;

/// The result of a production.
pub type Parsed<'a, 's, T> = nom::IResult<Input<'a, 's>, T, Mismatch>;

/// The match of a lexical rule or a class. It dereferences to its `&str`, and has a `span`.
pub type Text<'a> = crate::Spanned<&'a str>;

/// A production does not apply here. What was expected is for the engine to say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch;

impl<I> nom::error::ParseError<I> for Mismatch {
    fn from_error_kind(_: I, _: nom::error::ErrorKind) -> Self {
        Self
    }

    fn append(_: I, _: nom::error::ErrorKind, other: Self) -> Self {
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
        Self { max_depth: 2000, engine: crate::grammar::Limits::default() }
    }
}

/// The grammar behind a generated parser. It is loaded when it is first needed: for tokens, a
/// difference, a wrong guess or an error.
#[derive(Debug)]
pub struct Grammar {
    ebnf: &'static str,
    start: &'static str,
    texts: &'static [&'static str],
    has_tokens: bool,
    loaded: OnceLock<Result<Embedded, Error>>,
}

impl Grammar {
    /// A grammar over characters, in which the rules named in `texts` give [`Text`].
    pub const fn of_characters(start: &'static str, texts: &'static [&'static str], ebnf: &'static str) -> Self {
        Self { ebnf, start, texts, has_tokens: false, loaded: OnceLock::new() }
    }

    /// A grammar over tokens.
    pub const fn of_tokens(start: &'static str, ebnf: &'static str) -> Self {
        Self { ebnf, start, texts: &[], has_tokens: true, loaded: OnceLock::new() }
    }

    fn loaded(&self) -> Result<&Embedded, Error> {
        self.loaded.get_or_init(|| Embedded::load(self.ebnf, self.start, self.texts)).as_ref().map_err(Error::clone)
    }

    /// Reads the whole text with the production of the start rule.
    ///
    /// # Errors
    ///
    /// If the text does not match, or at a limit.
    pub fn parse<'a, T>(
        &self,
        text: &'a str,
        limits: Limits,
        start: impl for<'s> Fn(Input<'a, 's>) -> Parsed<'a, 's, T>,
    ) -> Result<T, Error> {
        let tokens = if self.has_tokens { Some(self.loaded()?.tokens(text, limits.engine)?) } else { None };
        let run = |state: &State<'_>| match start(state.input(text)) {
            Ok((rest, tree)) if rest.is_empty() => Some(tree),
            _ => None,
        };
        if let Some(tree) = run(&State::new(self, text, limits, tokens.as_ref(), None)) {
            return Ok(tree);
        }
        let guide = self.loaded()?.guide(text, limits.engine)?;
        let state = State::new(self, text, limits, tokens.as_ref(), Some(&guide));
        run(&state).ok_or_else(|| state.refusal().in_source(&text.into()).into())
    }
}
