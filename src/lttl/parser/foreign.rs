//! Error productions for syntax from other languages. Each mistake is reported once, and then read
//! as what it probably means.

use nom::branch::alt;
use nom::bytes::complete::take_while;
use nom::combinator::{opt, recognize};
use nom::{Input as _, Parser};

use super::tokens::{
    CURLY_DOUBLE, CURLY_SINGLE, decimal, foreign, is_name_part, name, pattern, variable,
};
use crate::lttl::ast::{Atom, Operator, Sequence};
use crate::lttl::spelled;
use crate::syntax::{
    Input, Parsed, Production, between, leaves_rest_to_host, matched_length, mismatch, next_span,
    report, report_skipped, spanned, symbol,
};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned};

/// A comparison operator of another language.
pub(super) fn operator(input: Input<'_>) -> Parsed<'_, Spanned<Operator>> {
    use Operator::{Contains, Equal, GreaterOrEqual, LessOrEqual, NotContains, NotEqual};
    const SPELLINGS: [(&str, &str, Operator); 11] = [
        ("===", "==", Equal),
        ("!==", "!=", NotEqual),
        ("<>", "!=", NotEqual),
        ("≠", "!=", NotEqual),
        ("=>", ">=", GreaterOrEqual),
        ("≥", ">=", GreaterOrEqual),
        ("=<", "<=", LessOrEqual),
        ("≤", "<=", LessOrEqual),
        ("=~", "^", Contains),
        ("!~", "!^", NotContains),
        ("=", "==", Equal),
    ];
    match SPELLINGS
        .iter()
        .find(|(typed, ..)| input.starts_with(typed))
    {
        Some(("=", ..)) if input.starts_with("==") => mismatch(input),
        Some(&(typed, meant, operator)) => {
            spanned(lookalike(typed, meant).map(|_| operator)).parse(input)
        }
        None => mismatch(input),
    }
}

/// The operator `typed`, which stands for `meant`.
pub(super) fn lookalike<'a>(typed: &'static str, meant: &'static str) -> impl Production<'a, Span> {
    move |input| {
        if leaves_rest_to_host(input) {
            return mismatch(input);
        }
        let (rest, span) = symbol(typed).parse(input)?;
        report(input, wrong_operator(typed, meant, span));
        Ok((rest, span))
    }
}

fn wrong_operator(typed: &str, meant: &str, span: Span) -> Diagnostic {
    let (error, advice) = (
        foreign(format!("LTTL has no `{typed}`"), span),
        format!("write `{meant}`"),
    );
    match typed {
        "&" => error
            .with_help("write `&&` between tests; texts are joined by standing side by side")
            .with_fix(Fix::guess(advice, span, meant))
            .with_fix(Fix::guess("join the texts", span, " ")),
        "=~" | "!~" => error
            .with_help(format!(
                "{advice}; a regular expression goes between slashes"
            ))
            .with_fix(Fix::guess(advice, span, meant)),
        "|" | "=>" => error.with_fix(Fix::guess(advice, span, meant)),
        _ => error.with_fix(Fix::safe(advice, span, meant)),
    }
}

pub(super) fn chained(first: Span, second: Span) -> Diagnostic {
    foreign("comparisons cannot be chained", second)
        .with_label(first, "this compares already")
        .with_help("join two comparisons with `&&`, as in `a < b && b < c`")
}

/// Where an atom belongs: a number, a pattern, curly quotes, `$name` or `{name}`.
pub(super) fn atom(input: Input<'_>) -> Parsed<'_, Spanned<Atom>> {
    if leaves_rest_to_host(input) {
        return mismatch(input);
    }
    spanned(alt((bare_number, misplaced_pattern, curly_constant, sigil)).map(|()| Atom::Missing))
        .parse(input)
}

fn bare_number(input: Input<'_>) -> Parsed<'_, ()> {
    let (rest, number) = recognize((decimal, take_while(is_name_part))).parse(input)?;
    let (span, constant) = (between(input, rest), format!("\"{}\"", *number));
    report_skipped(input, rest, || {
        foreign(
            "a bare number stands only as a whole argument, on the right of a comparison, or as a step",
            span,
        )
        .with_help(format!(
            "as a text, write {}; to calculate, call `add`, `sub`, `mul` or `div`",
            quoted(&constant)
        ))
        .with_fix(Fix::guess("put it in quotes", span, constant))
    });
    Ok((rest, ()))
}

fn misplaced_pattern(input: Input<'_>) -> Parsed<'_, ()> {
    let is_regex = |text: &str| {
        text.starts_with(|c| c != ' ')
            && text
                .chars()
                .take(100)
                .take_while(|&c| c != '\n')
                .any(|c| c == '/')
    };
    if !input.starts_with('`') && !input.strip_prefix('/').is_some_and(is_regex) {
        return mismatch(input);
    }
    // The pattern is only measured, so that its own mistakes are not reported as well.
    let rest = input.take_from(matched_length(pattern, &input));
    report_skipped(input, rest, || {
        foreign("a pattern cannot stand for a text", between(input, rest))
            .with_help("a pattern stands after `^`, `!^` or the first `*`, or as a step")
    });
    Ok((rest, ()))
}

fn curly_constant(input: Input<'_>) -> Parsed<'_, ()> {
    let (quotes, straight): (&[char], _) = if input.starts_with(CURLY_DOUBLE) {
        (&CURLY_DOUBLE, '"')
    } else {
        (&CURLY_SINGLE, '\'')
    };
    if !input.starts_with(quotes) {
        return mismatch(input);
    }
    let body = input.take_from(next_span(input).len());
    let (end, text) =
        take_while(|c| !quotes.contains(&c) && ![straight, '\n', '\r'].contains(&c)).parse(body)?;
    let rest = end.take_from(next_span(end).len());
    // Guillemets may mark a field, a backslash would become an escape, and in `‘it’s’` the first
    // closer is an apostrophe.
    let is_pair = [("“", "”"), ("„", "“"), ("‘", "’"), ("‚", "‘")]
        .iter()
        .any(|&(opener, closer)| input.starts_with(opener) && end.starts_with(closer));
    let fix = if is_pair && !text.contains('\\') && !rest.starts_with(is_name_part) {
        Fix::safe
    } else {
        Fix::guess
    };
    report(
        input,
        foreign("these quotes are curly", next_span(input)).with_fix(fix(
            format!("write straight quotes: `{straight}`"),
            between(input, rest),
            format!("{straight}{}{straight}", *text),
        )),
    );
    Ok((rest, ()))
}

fn sigil(input: Input<'_>) -> Parsed<'_, ()> {
    let braced = (opt(symbol("$")), symbol("{"), variable, symbol("}")).map(|(_, _, name, _)| name);
    let (rest, name) = alt(((symbol("$"), name).map(|(_, name)| name), braced)).parse(input)?;
    let (span, bare) = (between(input, rest), spelled(&name));
    // Only a guess: the signs may be meant for the output, and so may the spaces around them.
    let fix = Fix::guess(format!("write {}", quoted(&bare)), span, bare);
    report(
        input,
        foreign("a variable is just its name", span).with_fix(fix),
    );
    Ok((rest, ()))
}

fn no_step(span: Span) -> Diagnostic {
    Diagnostic::error("lttl::name_as_step", "a name cannot be a step")
        .at(span, "expected a number, or something to search for")
}

/// A name as a step, as in `a.1;b`.
pub(super) fn name_as_step(written: &str, span: Span) -> Diagnostic {
    let grouped = format!("({written})");
    no_step(span).with_fix(Fix::guess(
        format!("to search for its value, write {}", quoted(&grouped)),
        span,
        grouped,
    ))
}

/// The error for `user.name` or `name.upper()`. `names` is the text from the first dot on, and
/// `whole` also covers `head`.
pub(super) fn dotted_name(
    head: &str,
    names: Input<'_>,
    arguments: Option<&Sequence>,
    whole: Span,
) -> Diagnostic {
    let (tail, source) = (&names[1..], spelled(head));
    let error = no_step(Span::new(
        names.location_offset() + 1,
        names.location_offset() + names.len(),
    ));
    let write = |purpose: &str, text: String| {
        Fix::guess(format!("{purpose}write {}", quoted(&text)), whole, text)
    };
    let (field, search) = (
        spelled(&format!("{head}.{tail}")),
        format!("{source}.({tail})"),
    );
    match arguments {
        Some(arguments) if arguments.items.is_empty() => {
            error.with_fix(write("to call a function, ", format!("{tail}({source})")))
        }
        Some(_) => error.with_help("to search for the result of a call, put the call in brackets"),
        None => error
            .with_help(format!(
                "write {} for a name with a dot in it, or {} to search for a value",
                quoted(&field),
                quoted(&search)
            ))
            .with_fixes([write("", field), write("", search)]),
    }
}
