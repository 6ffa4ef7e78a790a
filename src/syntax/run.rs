//! Running a production on a whole text.

use super::echoes::drop_quote_echoes;
use super::input::{Input, Parsed};
use super::report::unexpected;
use super::state::{Owner, State};
use super::vet::vet_fixes;
use crate::{Diagnostic, Span};

/// The most bytes in a text that [`parse`] reads, such as a formula, template, pattern or grammar.
pub const MAX_SOURCE_BYTES: usize = 8 << 20;

/// What every `parse` gives: a tree, even for broken text, and what is wrong with that text.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Syntax<T> {
    /// As much as could be read.
    pub ast: T,
    /// Errors and warnings, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads `text` with a language's first production, and collects all that it reports.
///
/// Text that the production leaves is an error, unless it is white space. If the production gives
/// up, or a limit is passed, the tree is `T::default()`.
///
/// Each fix is tried before it is offered: the text is read again with the fix applied, and one
/// that adds an error or changes nothing is dropped. If a token is mended only by writing it in place
/// of a wrong one, that becomes the fix. So `production` may run more than once.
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

/// [`parse`], with the fixes as the productions proposed them.
pub(crate) fn parse_once<T: Default>(
    text: &str,
    production: impl for<'a> Fn(Input<'a>) -> Parsed<'a, T>,
) -> Syntax<T> {
    if text.len() > MAX_SOURCE_BYTES {
        return Syntax {
            ast: T::default(),
            diagnostics: vec![too_large()],
        };
    }
    let state = State::new(Owner::Language);
    let input = Input::new_extra(text, &state);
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
    let found = state.into_diagnostics().into_iter();
    let mut diagnostics: Vec<_> = found.map(|one| one.in_text_ending_at(text.len())).collect();
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().start);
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

/// What `production` makes of the input, and its diagnostics. None of them is reported.
pub(crate) fn try_out<T>(
    production: impl for<'a> Fn(Input<'a>) -> Parsed<'a, T>,
    input: Input<'_>,
) -> Option<(T, Vec<Diagnostic>)> {
    let state = State::new(Owner::Language);
    let (_, node) = production(input.map_extra(|_| &state)).ok()?;
    Some((node, state.into_diagnostics()))
}

fn too_large() -> Diagnostic {
    Diagnostic::error(
        "syntax::too_large",
        format!("the source is larger than {} MiB", MAX_SOURCE_BYTES >> 20),
    )
    .at(Span::at(0), "")
    .with_help("check that this is the source, and not the data to run it on")
}
