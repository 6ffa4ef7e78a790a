//! The productions of both notations, as nom parsers. [`embed`](crate::embed) runs them on your input.

pub mod abnf;
pub mod ebnf;

use nom::{Input as _, Parser};

use super::ast::{Class, Expression, Repeat, Text};
use crate::syntax::combinators::{between, mismatch, nested, symbol, unclosed};
use crate::syntax::{Input, Parsed};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span, Spanned};

type Part = Spanned<Expression>;
type Reader = for<'a> fn(Input<'a>) -> Parsed<'a, Part>;
/// The length of the layout at the start of the input.
type Layout = for<'a> fn(Input<'a>) -> usize;

const BNF: &str =
    "this looks like plain BNF: to make it W3C EBNF, drop the angle brackets and write `_` for spaces in names";
const ISO_EBNF: &str = "this looks like ISO EBNF: to make it W3C EBNF, write `::=` for `=`, `(x)?` for `[x]`, `(x)*` for `{x}` \
    and `/* */` for `(* *)`, and drop `,` and `;`";
const NO_DIRECTIVES: &str = "`@pass` and `@terminals` are for EBNF; with ABNF, pass `--skip` and `--token`";

const LAST_CODE_POINT: u32 = 0x10_FFFF;

fn run_of(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn is_break(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}')
}

fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

fn span_of(input: Input<'_>, length: usize) -> Span {
    Span::new(input.location_offset(), input.location_offset() + length)
}

fn taken<T>(input: Input<'_>, length: usize, node: T) -> Parsed<'_, Spanned<T>> {
    Ok((input.take_from(length), Spanned::new(node, span_of(input, length))))
}

fn after(layout: Layout, input: Input<'_>) -> Input<'_> {
    input.take_from(layout(input))
}

/// Several parts as one expression; a single part stands for itself.
fn joined(mut parts: Vec<Part>, empty: Span, join: fn(Vec<Part>) -> Expression) -> Part {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let span = parts.first().zip(parts.last()).map_or(empty, |(first, last)| first.span.to(last.span));
    Spanned::new(join(parts), span)
}

fn repeated(item: Part, (min, max): (u32, Option<u32>), span: Span) -> Part {
    Spanned::new(Expression::Repeat(Box::new(Repeat { item, min, max })), span)
}

fn invalid(span: Span, message: impl Into<String>, label: &str) -> Diagnostic {
    Diagnostic::error("grammar::invalid_value", message).at(span, label)
}

/// The number at the start of `text`, and its length. One that is too large saturates.
fn number(text: &str, radix: u32) -> Option<(u32, usize)> {
    let length = run_of(text, |c| c.is_digit(radix));
    (length > 0).then(|| (u32::from_str_radix(&text[..length], radix).unwrap_or(u32::MAX), length))
}

fn check_counts(input: Input<'_>, span: Span, (min, max): (u32, Option<u32>)) {
    if let Some(max) = max.filter(|&max| max < min) {
        input.extra.report(invalid(
            span,
            format!("nothing repeats at least {min} and at most {max} times"),
            "backwards",
        ));
    }
}

fn check_range(input: Input<'_>, span: Span, first: u32, last: u32) {
    if first > LAST_CODE_POINT {
        input.extra.report(invalid(span, "this is past the last code point, U+10FFFF", "no such character"));
    } else if first > last {
        input.extra.report(invalid(span, "this range ends before it starts", "backwards"));
    }
}

/// Characters given by number. No text holds a surrogate, so one of those matches nothing.
fn code_points(points: &[u32]) -> Expression {
    match points.iter().map(|&point| char::from_u32(point)).collect() {
        Some(value) => Expression::Text(Text { value, ignores_case: Some(false), words: false }),
        None => Expression::Class(Class { negated: false, ranges: Vec::new() }),
    }
}

/// The text from a one-byte opener to `close` on the same line. Without a closer, the rest of the line.
fn enclosed<'a>(input: Input<'a>, close: char) -> (Input<'a>, &'a str) {
    let text: &str = input.fragment();
    let end = 1 + run_of(&text[1..], |c| c != close && !is_break(c));
    if text[end..].starts_with(close) {
        return (input.take_from(end + 1), &text[1..end]);
    }
    let (opener, at) = (span_of(input, 1), input.location_offset() + end);
    input.extra.recover(opener.end, at, || unclosed(opener, &text[..1], close.encode_utf8(&mut [0; 4]), at));
    (input.take_from(end), &text[1..end])
}

/// `open inner close`, one level deeper, where layout may stand before the closer.
fn grouped<'a>(
    input: Input<'a>,
    [open, close]: [&'static str; 2],
    inner: Reader,
    layout: Layout,
) -> Parsed<'a, (Part, Span)> {
    let (rest, opener) = symbol(open).parse(input)?;
    let (rest, part) = nested(opener, rest, inner)?;
    let rest = symbol(close).parse(after(layout, rest)).map_or_else(
        |_| {
            let at = rest.location_offset();
            rest.extra.recover(at, at, || unclosed(opener, open, close, at));
            rest
        },
        |(rest, _)| rest,
    );
    Ok((rest, (part, between(input, rest))))
}

/// Reports the character at the start of `input`, and reads on to where an item may start.
fn stray<'a>(before: Input<'a>, input: Input<'a>, help: fn(&str) -> &'static str) -> Parsed<'a, Part> {
    let Some(first) = input.chars().next().filter(|&c| !matches!(c, ')' | ']') && !input.extra.leaves_rest()) else {
        return mismatch(input);
    };
    let width = first.len_utf8();
    let length = width + run_of(&input[width..], |c| !is_space(c) && !"()[]'\"|/".contains(c));
    input.extra.recover(before.location_offset(), input.location_offset() + length, || {
        Diagnostic::error("syntax::unexpected", format!("did not expect {} in a rule", quoted(&input[..width])))
            .at(span_of(input, width), "not part of the notation")
            .with_help(help(&input))
    });
    taken(input, length, Expression::Invalid)
}

/// Text where a rule should start: the rest of the line.
fn not_a_rule<'a>(input: Input<'a>, form: &str) -> Parsed<'a, Diagnostic> {
    let length = line_length(&input);
    if input.starts_with([')', ']']) {
        let error = Diagnostic::error("syntax::unexpected", format!("this {} closes nothing", quoted(&input[..1])));
        return Ok((input.take_from(length), error.at(span_of(input, 1), "no bracket is open")));
    }
    let help = match &input[..length] {
        line if line.starts_with('<') && line.contains("::=") => BNF.to_owned(),
        line if line.starts_with("(*") => ISO_EBNF.to_owned(),
        line if line.starts_with('@') && !form.contains("::=") => NO_DIRECTIVES.to_owned(),
        _ => format!("a rule has the form {form}; put any other text in a comment"),
    };
    let error = Diagnostic::error("syntax::expected", "expected a rule")
        .at(span_of(input, run_of(&input, |c| !is_space(c))), "no rule starts here")
        .with_help(help);
    Ok((input.take_from(length), error))
}
