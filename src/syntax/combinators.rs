//! The combinators that carry spans, recovery and the depth limit for every language.

use nom::{Input as _, Parser};

use super::{Input, MAX_DEPTH, Mismatch, Parsed};
use crate::text::wording::{found, quoted};
use crate::{Diagnostic, Fix, Span, Spanned};

/// Any nom parser over our input.
pub(crate) trait Production<'a, T>: Parser<Input<'a>, Output = T, Error = Mismatch> {}

impl<'a, T, P: Parser<Input<'a>, Output = T, Error = Mismatch>> Production<'a, T> for P {}

pub(crate) fn mismatch<T>(input: Input<'_>) -> Parsed<'_, T> {
    Err(nom::Err::Error(Mismatch { offset: input.location_offset() }))
}

pub(crate) fn between(start: Input<'_>, end: Input<'_>) -> Span {
    Span::new(start.location_offset(), end.location_offset())
}

/// The next character; at the end of a line or of the text, an empty span.
pub(crate) fn next_span(input: Input<'_>) -> Span {
    let next = input.chars().next().filter(|c| !matches!(c, '\n' | '\r'));
    Span::new(input.location_offset(), input.location_offset() + next.map_or(0, char::len_utf8))
}

pub(crate) fn spanned<'a, T>(mut inner: impl Production<'a, T>) -> impl Production<'a, Spanned<T>> {
    move |input: Input<'a>| {
        let (rest, node) = inner.parse(input)?;
        Ok((rest, Spanned::new(node, between(input, rest))))
    }
}

/// Exactly `text`; gives its span.
pub(crate) fn symbol<'a>(text: &'static str) -> impl Production<'a, Span> {
    move |input: Input<'a>| {
        if !input.starts_with(text) {
            return mismatch(input);
        }
        let rest = input.take_from(text.len());
        Ok((rest, between(input, rest)))
    }
}

/// `inner`, which takes back what it reported if it turns out not to apply.
pub(crate) fn attempt<'a, T>(mut inner: impl Production<'a, T>) -> impl Production<'a, T> {
    move |input: Input<'a>| {
        let checkpoint = input.extra.checkpoint();
        let result = inner.parse(input);
        if matches!(result, Err(nom::Err::Error(_))) {
            input.extra.rewind(checkpoint);
        }
        result
    }
}

/// "expected {what}, found …", labeled at the start of `input`.
pub(crate) fn expected(what: &str, input: Input<'_>) -> Diagnostic {
    Diagnostic::error("syntax::expected", format!("expected {what}, found {}", found(&input)))
        .at(next_span(input), format!("expected {what}"))
}

/// `inner` must come next. If it does not, that is reported and nothing is read.
pub(crate) fn required<'a, T>(what: &'static str, mut inner: impl Production<'a, T>) -> impl Production<'a, Option<T>> {
    move |input: Input<'a>| match inner.parse(input) {
        Ok((rest, node)) => Ok((rest, Some(node))),
        Err(nom::Err::Error(_)) => {
            let offset = input.location_offset();
            input.extra.recover(offset, offset, || expected(what, input));
            Ok((input, None))
        }
        Err(abort) => Err(abort),
    }
}

/// `inner`, one level deeper. Past the limit the whole parse ends, with an error at `opener`.
pub(crate) fn nested<'a, T>(
    opener: Span,
    input: Input<'a>,
    inner: impl FnOnce(Input<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, T> {
    let depth = input.extra.depth.get();
    if depth >= MAX_DEPTH {
        input.extra.report(too_deep(opener));
        return Err(nom::Err::Failure(Mismatch { offset: opener.start }));
    }
    input.extra.depth.set(depth + 1);
    let result = super::with_stack(|| inner(input));
    input.extra.depth.set(depth);
    result
}

pub(crate) fn too_deep(opener: Span) -> Diagnostic {
    Diagnostic::error("syntax::too_deep", format!("this nests more than {MAX_DEPTH} levels deep"))
        .at(opener, "one level too many")
        .with_help("move the inner part out, or flatten it")
}

/// "this `(` is never closed", where `at` is the place that the closer was looked for.
pub(crate) fn unclosed(opener: Span, open: &str, close: &str, at: usize) -> Diagnostic {
    Diagnostic::error("syntax::unclosed", format!("this {} is never closed", quoted(open)))
        .at(opener, "opened here")
        .with_label(Span::at(at), format!("expected {}", quoted(close)))
        .with_fix(Fix::guess(format!("close it with {}", quoted(close)), Span::at(at), close))
}

/// `open inner close`, one level deeper. A missing closer is reported, and taken as read.
pub(crate) fn bracketed<'a, T>(
    open: &'static str,
    mut inner: impl Production<'a, T>,
    close: &'static str,
) -> impl Production<'a, T> {
    move |input: Input<'a>| {
        let (rest, opener) = symbol(open).parse(input)?;
        let (rest, node) = nested(opener, rest, |rest| inner.parse(rest))?;
        if rest.starts_with(close) {
            return Ok((rest.take_from(close.len()), node));
        }
        let offset = rest.location_offset();
        rest.extra.recover(offset, offset, || unclosed(opener, open, close, offset));
        Ok((rest, node))
    }
}

/// `(layout item)* layout`, with recovery. Where no item starts, `stray` either reads the text
/// that does not belong and says what is wrong with it, or does not apply, which ends the list.
pub(crate) fn items<'a, T, L>(
    mut layout: impl Production<'a, L>,
    mut item: impl Production<'a, T>,
    mut stray: impl Production<'a, Diagnostic>,
) -> impl Production<'a, Vec<T>> {
    move |mut input: Input<'a>| {
        let mut list = Vec::new();
        loop {
            let (next, _) = layout.parse(input)?;
            input = match item.parse(next) {
                Ok((rest, node)) if rest.len() < next.len() => {
                    list.push(node);
                    rest
                }
                Err(abort @ nom::Err::Failure(_)) => return Err(abort),
                _ if next.is_empty() || next.extra.leaves_rest() => return Ok((next, list)),
                _ => match stray.parse(next) {
                    Ok((rest, diagnostic)) if rest.len() < next.len() => {
                        next.extra.recover(input.location_offset(), rest.location_offset(), || diagnostic);
                        rest
                    }
                    Err(abort @ nom::Err::Failure(_)) => return Err(abort),
                    _ => return Ok((next, list)),
                },
            };
        }
    }
}
