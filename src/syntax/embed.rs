//! Our productions inside a user's nom parser.

use nom::error::{ErrorKind, FromExternalError, ParseError};
use nom::{IResult, Input as _};
use nom_locate::LocatedSpan;

use super::input::{Input, Parsed};
use super::state::{Owner, State};
use crate::Diagnostic;

/// Runs a production, ours or yours, on your own located input.
///
/// Spans use the offsets of your input, and whatever the production does not consume is left for
/// your parser. If the production does not match here, the result is [`nom::Err::Error`]. If it
/// reports an error, the result is [`nom::Err::Failure`] with the first one; warnings are dropped.
/// Use [`Diagnostic`] as your error type to keep that error's labels and fixes.
///
/// ```
/// # #[cfg(feature = "lttl")] {
/// use nom::{IResult, Parser, bytes::complete::tag, sequence::delimited};
/// use nom_locate::LocatedSpan;
/// use parsling::{Diagnostic, embed, lttl};
///
/// let parsed: IResult<_, _, Diagnostic> = delimited(tag("${"), embed(lttl::parser::formula), tag("}"))
///     .parse(LocatedSpan::new("${name.0.3} and more"));
/// let (rest, formula) = parsed.unwrap();
/// assert_eq!(formula.span.range(), 2..10);
/// assert_eq!(*rest, " and more");
/// # }
/// ```
pub fn embed<'t, T, X, E>(
    production: impl for<'a> Fn(Input<'a>) -> Parsed<'a, T>,
) -> impl Fn(LocatedSpan<&'t str, X>) -> IResult<LocatedSpan<&'t str, X>, T, E>
where
    X: Clone,
    E: ParseError<LocatedSpan<&'t str, X>> + FromExternalError<LocatedSpan<&'t str, X>, Diagnostic>,
{
    move |outer| {
        let state = State::new(Owner::Embedder);
        let result = production(outer.clone().map_extra(|_| &state))
            .map(|(rest, node)| (rest.location_offset(), node));
        let from = |offset: usize| {
            outer.take_from(
                outer.floor_char_boundary(offset.saturating_sub(outer.location_offset())),
            )
        };
        if let Some(error) = state
            .take_diagnostics()
            .into_iter()
            .find(Diagnostic::is_error)
        {
            return Err(nom::Err::Failure(E::from_external_error(
                from(error.span().start),
                ErrorKind::Verify,
                error.in_text_ending_at(outer.location_offset() + outer.len()),
            )));
        }
        match result {
            Ok((end, node)) => Ok((from(end), node)),
            Err(mismatch) => Err(mismatch
                .map(|mismatch| E::from_error_kind(from(mismatch.offset()), ErrorKind::Verify))),
        }
    }
}
