//! Running a production on a whole text.

use super::echoes::drop_quote_echoes;
use super::input::{Input, Parsed};
use super::report::unexpected;
use super::state::{Owner, State};
use super::vet::vet_fixes;
use crate::diagnostic::sort_by_start;
use crate::{Diagnostic, Span};

/// The size limit for a source text, 8 MiB. For a longer text, [`parse`] only reports
/// `syntax::too_large`.
pub const MAX_SOURCE_BYTES: usize = 8 << 20;

/// The result of every `parse` function: a tree, even for broken text, and the diagnostics.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Syntax<T> {
    /// The syntax tree, with as much of the text as could be parsed.
    pub ast: T,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses all of `text` with `production`, the language's start rule, and collects the diagnostics.
///
/// Leftover text is an error, unless it is white space. The tree is `T::default()` if the
/// production fails, or if the text exceeds [`MAX_SOURCE_BYTES`] or
/// [`MAX_DEPTH`](super::MAX_DEPTH).
///
/// `production` may run more than once, because fixes are tested before they are offered. The text
/// is parsed again with a diagnostic's first fix applied, and if that adds an error or makes no
/// progress, the diagnostic loses its fixes. Where inserting a missing token does not help but
/// replacing the wrong one does, as with `=>` for `->`, the replacement becomes the fix. At most 32
/// diagnostics are tested, and fewer in a text over 8 KiB; the others keep their fixes untested.
pub fn parse<T: Default>(
    text: &str,
    production: impl for<'a> Fn(Input<'a>) -> Parsed<'a, T>,
) -> Syntax<T> {
    let mut syntax = parse_once(text, &production);
    vet_fixes(text, &mut syntax.diagnostics, |fixed| {
        parse_once(fixed, &production).diagnostics
    });
    syntax
}

/// Like [`parse`], but without testing the fixes.
pub(crate) fn parse_once<T: Default>(
    text: &str,
    production: impl for<'a> Fn(Input<'a>) -> Parsed<'a, T>,
) -> Syntax<T> {
    run(text, &State::default(), production)
}

/// A production whose tree may borrow from its input. Every function from [`Input`] to [`Parsed`] is one, if its
/// tree has a default.
pub trait Borrowing<'a> {
    /// The tree for an input of this lifetime.
    type Tree: Default;

    #[doc(hidden)]
    fn read(&self, input: Input<'a>) -> Parsed<'a, Self::Tree>;
}

impl<'a, T: Default, F: Fn(Input<'a>) -> Parsed<'a, T>> Borrowing<'a> for F {
    type Tree = T;

    fn read(&self, input: Input<'a>) -> Parsed<'a, T> {
        self(input)
    }
}

/// Like [`parse`], for a tree that borrows from `text`. An [`Input`] also borrows its [`State`], so that must live as
/// long as the tree. What it held before does not matter.
///
/// ```
/// use parsling::nom::{Parser, character::complete::alpha1, multi::separated_list1};
/// use parsling::syntax::{self, Input, Parsed, State, symbol};
///
/// fn words(input: Input<'_>) -> Parsed<'_, Vec<&str>> {
///     separated_list1(symbol(","), alpha1.map(Input::into_fragment)).parse(input)
/// }
///
/// let mut state = State::default();
/// assert_eq!(syntax::parse_borrowing("red,green", &mut state, words).ast, ["red", "green"]);
/// ```
pub fn parse_borrowing<'a, P: for<'any> Borrowing<'any>>(
    text: &'a str,
    state: &'a mut State,
    production: P,
) -> Syntax<<P as Borrowing<'a>>::Tree> {
    *state = State::default();
    let mut syntax = run(text, state, |input| production.read(input));
    vet_fixes(text, &mut syntax.diagnostics, |fixed| {
        let state = State::default();
        run(fixed, &state, |input| production.read(input)).diagnostics
    });
    syntax
}

fn run<'a, T: Default>(
    text: &'a str,
    state: &'a State,
    production: impl Fn(Input<'a>) -> Parsed<'a, T>,
) -> Syntax<T> {
    if text.len() > MAX_SOURCE_BYTES {
        return Syntax {
            ast: T::default(),
            diagnostics: vec![too_large()],
        };
    }
    let input = Input::new_extra(text, state);
    let ast = match production(input) {
        Ok((rest, ast)) => {
            let blank = rest.len() - rest.trim_start().len();
            if blank < rest.len() {
                let offset = rest.location_offset();
                state.recover(offset, offset, || {
                    unexpected(nom::Input::take_from(&rest, blank))
                });
            }
            ast
        }
        Err(nom::Err::Error(stop) | nom::Err::Failure(stop)) => {
            // nom's own `cut` fails without a report.
            if !state.has_errors() {
                state.report(unexpected(stop.rest(input)));
            }
            T::default()
        }
        Err(nom::Err::Incomplete(_)) => {
            state.report(unexpected(nom::Input::take_from(&input, text.len())));
            T::default()
        }
    };
    let found = state.take_diagnostics().into_iter();
    let mut diagnostics: Vec<_> = found.map(|one| one.in_text_ending_at(text.len())).collect();
    sort_by_start(&mut diagnostics);
    drop_quote_echoes(text, &mut diagnostics);
    Syntax { ast, diagnostics }
}

/// How many bytes at the start of `text` the production reads; 0 if it does not apply.
pub(crate) fn matched_length<T>(
    production: impl for<'a> Fn(Input<'a>) -> Parsed<'a, T>,
    text: &str,
) -> usize {
    let state = State::new(Owner::Embedder);
    production(Input::new_extra(text, &state)).map_or(0, |(rest, _)| rest.location_offset())
}

/// Runs `production` with a separate state, and returns its output and diagnostics. The parse that
/// `input` belongs to is not affected.
pub(crate) fn try_out<T>(
    production: impl for<'a> Fn(Input<'a>) -> Parsed<'a, T>,
    input: Input<'_>,
) -> Option<(T, Vec<Diagnostic>)> {
    let state = State::new(Owner::Language);
    let (_, node) = production(input.map_extra(|_| &state)).ok()?;
    Some((node, state.take_diagnostics()))
}

fn too_large() -> Diagnostic {
    Diagnostic::error(
        "syntax::too_large",
        format!("the source is larger than {} MiB", MAX_SOURCE_BYTES >> 20),
    )
    .at(Span::at(0), "")
    .with_help("check that this is the source, and not the data to run it on")
}
