//! The compiled pattern and what can be done with it.

use std::sync::Arc;

use nom::error::{ErrorKind, FromExternalError, ParseError};
use nom::{IResult, Input as _};
use nom_locate::LocatedSpan;

use super::eval::Matcher;
use super::model::Search;
use super::{LimitExceeded, Limits, Outcome, ast, check, parser};
use crate::diagnostic::conclude;
use crate::syntax::{self, Syntax};
use crate::{Diagnostic, Error, Source, Span};

type Matched<'t, X, E> = IResult<LocatedSpan<&'t str, X>, LocatedSpan<&'t str, X>, E>;

/// Parses a pattern. Any text is a valid pattern, so the diagnostics are only warnings, unless the
/// text is too large or nests too deep.
pub fn parse(text: &str) -> Syntax<ast::Pattern> {
    syntax::parse(text, parser::linted)
}

/// Compiles a pattern for speed.
///
/// ```
/// let number = parsling::lex::compile("#+[.#+]")?;
/// let text = "2.5 kg for 10 days";
/// let found: Vec<_> = number.find_iter(text).map(|span| Ok(&text[span?.range()])).collect::<Result<_, parsling::Error>>()?;
/// assert_eq!(found, ["2.5", "10"]);
/// # Ok::<(), parsling::Error>(())
/// ```
///
/// # Errors
/// Only when the pattern is too large or nests too deep.
pub fn compile(source: impl Into<Source>) -> Result<Pattern, Error> {
    let source = source.into();
    let Syntax { ast, diagnostics } = parse(source.text());
    Ok(Pattern {
        warnings: conclude(&source, diagnostics)?,
        search: check::lower(&ast).into(),
        limits: Limits::DEFAULT,
        source,
    })
}

/// A compiled pattern. It is immutable and `Send + Sync`.
#[derive(Clone, Debug)]
pub struct Pattern {
    search: Arc<Search>,
    warnings: Vec<Diagnostic>,
    limits: Limits,
    source: Source,
}

impl Pattern {
    /// Matches at `offset` of `input`, exactly as the [`Interpreter`](super::Interpreter) does.
    ///
    /// # Errors
    /// The limit that was passed.
    #[inline]
    pub fn match_at(
        &self,
        input: &(impl AsRef<[u8]> + ?Sized),
        offset: usize,
    ) -> Result<Outcome, LimitExceeded> {
        let input = input.as_ref();
        Matcher::new(input, self.limits.budget(input))
            .match_at(&self.search, offset.min(input.len()))
    }

    /// The first match in `haystack`.
    ///
    /// # Errors
    /// The limit that was passed.
    pub fn find(&self, haystack: &(impl Haystack + ?Sized)) -> Result<Option<Span>, LimitExceeded> {
        self.find_iter(haystack).next().transpose()
    }

    /// Every match in `haystack`, from left to right and without overlap. Empty ones count.
    pub fn find_iter<'a, H: Haystack + ?Sized>(&'a self, haystack: &'a H) -> Matches<'a> {
        let bytes = haystack.as_ref();
        Matches {
            search: &self.search,
            matcher: Matcher::new(bytes, self.limits.budget(bytes)),
            from: Some(0),
            in_text: H::IS_TEXT,
        }
    }

    /// The pattern as a nom parser, to be a terminal in your grammar. It gives what it matched,
    /// widened to whole characters. A passed limit is a [`nom::Err::Failure`].
    ///
    /// ```
    /// use nom::{IResult, Parser, bytes::complete::tag, multi::separated_list1};
    /// use nom_locate::LocatedSpan;
    ///
    /// let time = parsling::lex::compile("##:##")?;
    /// let parsed: IResult<_, _> = separated_list1(tag(", "), time.parser()).parse(LocatedSpan::new("09:15, 17:40"));
    /// assert_eq!(parsed.unwrap().1[1].location_offset(), 7);
    /// # Ok::<(), parsling::Error>(())
    /// ```
    pub fn parser<'t, X, E>(
        &self,
    ) -> impl Fn(LocatedSpan<&'t str, X>) -> Matched<'t, X, E> + use<'t, X, E>
    where
        X: Clone,
        E: ParseError<LocatedSpan<&'t str, X>>
            + FromExternalError<LocatedSpan<&'t str, X>, Diagnostic>,
    {
        let pattern = self.clone();
        move |input| match pattern.match_at(*input, 0) {
            Ok(Outcome::Match { end }) => Ok(input.take_split(input.ceil_char_boundary(end))),
            Ok(Outcome::Mismatch { input_at, .. }) => Err(nom::Err::Error(E::from_error_kind(
                input.take_from(input.floor_char_boundary(input_at)),
                ErrorKind::Satisfy,
            ))),
            Err(exceeded) => {
                let error =
                    Diagnostic::from(exceeded).at(Span::at(input.location_offset()), "from here");
                Err(nom::Err::Failure(E::from_external_error(
                    input,
                    ErrorKind::TooLarge,
                    error,
                )))
            }
        }
    }

    /// Matches at the start of `input`, and gives the end of the match. Input may be left over.
    ///
    /// # Errors
    /// A mismatch, with one label in the input and one in the pattern; or a passed limit.
    pub fn test(&self, input: impl Into<Source>) -> Result<usize, Error> {
        let input = input.into();
        match self.match_at(input.text(), 0)? {
            Outcome::Match { end } => Ok(end),
            Outcome::Mismatch {
                input_at,
                pattern_at,
            } => Err(self.mismatch(&input, input_at, pattern_at).into()),
        }
    }

    pub(crate) fn mismatch(
        &self,
        input: &Source,
        input_at: usize,
        pattern_at: usize,
    ) -> Diagnostic {
        super::explain::mismatch(&self.source, pattern_at, input, input_at)
    }

    /// The same pattern with other limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The warnings from compiling: parts that are valid but probably mistakes, such as regex
    /// syntax.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// What can be searched: text, in which a match holds whole characters, or bytes.
pub trait Haystack: AsRef<[u8]> + sealed::Sealed {}

mod sealed {
    pub trait Sealed {
        const IS_TEXT: bool;
    }
}

macro_rules! haystack {
    ($is_text:literal: $($type:ty),*) => {$(
        impl Haystack for $type {}
        impl sealed::Sealed for $type {
            const IS_TEXT: bool = $is_text;
        }
    )*};
}

haystack!(true: str, String);
haystack!(false: [u8], Vec<u8>);

impl<const N: usize> Haystack for [u8; N] {}

impl<const N: usize> sealed::Sealed for [u8; N] {
    const IS_TEXT: bool = false;
}

/// The iterator of [`Pattern::find_iter`]. It ends after an error.
#[derive(Debug)]
pub struct Matches<'a> {
    search: &'a Search,
    matcher: Matcher<'a>,
    from: Option<usize>,
    in_text: bool,
}

impl Iterator for Matches<'_> {
    type Item = Result<Span, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = self
            .matcher
            .next_match(self.search, self.from.as_mut()?, self.in_text);
        if found.is_err() {
            self.from = None;
        }
        found.transpose()
    }
}
