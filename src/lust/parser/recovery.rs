//! Error messages for malformed insertions, and the rules for reading one as plain text instead.

use nom::Parser;
use nom::combinator::peek;

use super::token::{space, token};
use crate::syntax::{
    Input, Parsed, Production, attempt_unless, between, expected, give_up, in_quotes, keyword,
    mismatch, next_span, report, symbol,
};
use crate::text::wording::{found, quoted};
use crate::{Diagnostic, Fix, Span};

/// Exactly `text`, which must come next, with no space before it.
pub(super) fn attached<'a>(text: &'static str) -> impl Production<'a, Span> {
    move |input: Input<'a>| {
        symbol(text).parse(input).or_else(|_| {
            give_up(input, || {
                let error = expected(&quoted(text), input);
                match (space, peek(token(text))).parse(input) {
                    Ok((next, _)) => {
                        // In `@if(x) <b>bold</b>`, the bracket is text and the branch is missing.
                        let may_be_text = text == "<" && !next.starts_with("<{{");
                        let fix = if may_be_text { Fix::guess } else { Fix::safe };
                        error.with_fix(fix("remove the space", between(input, next), ""))
                    }
                    Err(_) if text == "<" => error.with_help(
                        "a branch stands in angle brackets: `@if(x)<name>` or `@if(x)<{{text}}>`",
                    ),
                    Err(_) => error,
                }
            })
        })
    }
}

/// `open inner '>'`. Angle brackets cannot contain each other directly, so they do not count
/// towards the nesting limit.
pub(super) fn in_angles<'a, T>(
    open: &'static str,
    inner: impl Production<'a, T>,
) -> impl Production<'a, T> {
    in_quotes(open, inner, ">")
        .or_give_up("`>`")
        .with_advice(|error, instead| {
            if instead.starts_with('}') {
                error.with_help(
                    "an inline template ends at its first `}}`; write a last `}` as `@<\"}\">`",
                )
            } else if instead.trim_start().starts_with("el") {
                error.with_help("further branches are `else if(test) body` and `else body`, with spaces around `else`")
            } else {
                error
            }
        })
}

/// Adds advice for the text that is found in place of a condition's `)`.
pub(super) fn advise_on_condition(error: Diagnostic, instead: Input<'_>) -> Diagnostic {
    match instead.chars().next() {
        Some('=') => {
            let is_other_operator = instead[1..]
                .trim_start()
                .starts_with(['=', '<', '>', '~', '!']);
            let fix = if is_other_operator {
                Fix::guess
            } else {
                Fix::safe
            };
            error.with_fix(fix("compare with `==`", next_span(instead), "=="))
        }
        Some(',') => {
            error.with_help("a list stands in square brackets, as in `x in [\"a\", \"b\"]`")
        }
        Some('(') => {
            error.with_help("a function follows its first argument, as in `name:after(\"/\")`")
        }
        Some('&' | '|') => error.with_help("conditions are joined by `and` and `or`"),
        _ => error,
    }
}

const FILTER_ADVICE: &str = "a filter follows the loop's braces: `@map{list} if(test):name`";

fn starts_filter(instead: Input<'_>) -> bool {
    (space, keyword("if")).parse(instead).is_ok()
}

/// Gives up at an `if` after an entry, where other languages have their filters.
pub(super) fn no_filter(input: Input<'_>) -> Parsed<'_, ()> {
    let (next, ()) = space(input)?;
    if starts_filter(next) {
        return give_up(next, || {
            expected("`,` or `}`", next).with_help(FILTER_ADVICE)
        });
    }
    Ok((input, ()))
}

pub(super) fn missing_body(opener: Span, input: Input<'_>) -> Diagnostic {
    if starts_filter(input) {
        return expected("`:`", input).with_help(FILTER_ADVICE);
    }
    expected("`:`", input)
        .with_label(opener, "this loop has no body")
        .with_help("a loop's body follows its braces: `@map{list}:name` or `@map{list}:{{text}}`")
}

/// Runs `inner`, which starts with `opener`. If it is malformed, a warning is reported and the
/// parser backtracks, so that the source is read as text. Once `inner` has opened an inline
/// template, it is committed and a mistake is an error.
pub(super) fn or_text<'a, T>(
    opener: &'static str,
    inner: impl Production<'a, T>,
) -> impl Production<'a, T> {
    let mut trial = attempt_unless(opens_inline, inner);
    move |input: Input<'a>| {
        symbol(opener).parse(input)?;
        match trial.parse(input) {
            Err(nom::Err::Error(stop)) => taken_as_text(opener, input, stop.rest(input)),
            result => result,
        }
    }
}

/// Warns that the `opener` at `start` is read as text because parsing failed at `stop`, and returns
/// a mismatch.
fn taken_as_text<'a, T>(opener: &str, start: Input<'a>, stop: Input<'a>) -> Parsed<'a, T> {
    let (at, first) = (start.location_offset(), &opener[..1]);
    let message = format!(
        "this {} is malformed, so it is written as text",
        quoted(opener)
    );
    let warning = Diagnostic::warning("lust::taken_as_text", message)
        .at(Span::new(at, at + opener.len()), "")
        .with_label(next_span(stop), format!("did not expect {}", found(&stop)))
        .with_fix(Fix::guess(
            format!("if text is meant, write `@<\"{first}\">{}`", &opener[1..]),
            next_span(start),
            format!("@<\"{first}\">"),
        ));
    let read = &start[..start.len() - stop.len()];
    let is_call = stop.starts_with('(') && read.contains(':');
    let is_quoted_key = stop.starts_with(".\"") || (stop.starts_with('"') && read.ends_with('.'));
    report(start, match opener {
        "@<" | "@{" if is_call || is_quoted_key => warning.with_help(
            "arguments and quoted keys stand only in a condition, in a loop or after an inline template, as in `@if({a=.\"$ref\"}):t` or `@<{{$x}}:after(\"/\")>`",
        ),
        _ => warning,
    });
    mismatch(start)
}

/// Whether `read`, the part of an insertion that was parsed before a mistake, opens an inline
/// template.
fn opens_inline(mut read: &str) -> bool {
    if read.starts_with("@<{{") || read.starts_with("else<{{") {
        return true;
    }
    while let Some(at) = read.find(['"', '\'', ':']) {
        let (mark, rest) = read[at..].split_at(1);
        read = match mark {
            ":" if rest.starts_with("{{") => return true,
            ":" => rest,
            quote => rest.split_once(quote).map_or("", |(_, after)| after),
        };
    }
    false
}
