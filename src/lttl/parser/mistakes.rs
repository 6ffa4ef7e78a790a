//! What people write that is not LTTL: each is reported once, then read as what it likely means.

use nom::branch::alt;
use nom::bytes::complete::{take_while, take_while1};
use nom::combinator::{opt, recognize};
use nom::multi::many1_count;
use nom::{Input as _, Parser};

use super::tokens::{decimal, is_name_part, layout, name, never_closed, pattern, variable};
use super::{expression, group, steps};
use crate::lttl::ast::{Atom, Case, Expression, Item, Operator, Term};
use crate::lttl::spelled;
use crate::syntax::combinators::{Production, between, expected, mismatch, nested, next_span, spanned, symbol};
use crate::syntax::{Input, Parsed};
use crate::text::wording::{found, quoted};
use crate::{Diagnostic, Fix, Span, Spanned};

const CURLY_DOUBLE: [char; 5] = ['“', '”', '„', '«', '»'];
const CURLY_SINGLE: [char; 3] = ['‘', '’', '‚'];

fn foreign(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error("lttl::foreign_syntax", message).at(span, "not LTTL")
}

/// Reports a mistake that reaches from `input` to `rest`.
fn skip(input: Input<'_>, rest: Input<'_>, diagnostic: impl FnOnce() -> Diagnostic) {
    input.extra.recover(input.location_offset() + 1, rest.location_offset(), diagnostic);
}

/// Characters that have no meaning outside quotes.
fn junk(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    let is_curly = |c| CURLY_DOUBLE.contains(&c) || CURLY_SINGLE.contains(&c);
    take_while1(|c| !is_name_part(c) && !is_curly(c) && !" \t\r\n\"'`()[,?:.;*!+-".contains(c)).parse(input)
}

/// `inner` must come next. If it does not, that is reported, and `missing` stands in for it.
pub(super) fn or_missing<'a, T>(
    what: &str,
    mut inner: impl Production<'a, Spanned<T>>,
    missing: T,
    input: Input<'a>,
) -> Parsed<'a, Spanned<T>> {
    match inner.parse(input) {
        Err(nom::Err::Error(_)) => {
            let (rest, _) = opt(junk).parse(input)?;
            input.extra.recover(input.location_offset(), rest.location_offset(), || expected(what, input));
            Ok((rest, Spanned::new(missing, between(input, rest))))
        }
        other => other,
    }
}

/// Text that starts no item of a sequence.
pub(super) fn stray<'a>(closers: &[char], input: Input<'a>) -> Parsed<'a, Diagnostic> {
    let Some(first) = input.chars().next().filter(|first| !closers.contains(first)) else { return mismatch(input) };
    let (span, after) = (next_span(input), input.take_from(first.len_utf8()));
    let error = Diagnostic::error("syntax::unexpected", format!("did not expect {} here", found(&input)));
    Ok(match first {
        ')' => (after, error.at(span, "no `(` is open").with_fix(Fix::guess("remove it", span, ""))),
        ':' => {
            let help = "a branch is one expression: put several in brackets, as in `a ? (b c) : d`; a colon for the output goes in quotes";
            (after, error.at(span, "no `?` is waiting for it").with_help(help))
        }
        '?' => {
            let branches = (layout, opt(expression), opt((layout, symbol(":"))));
            let (rest, _) = nested(span, after, |input| recognize(branches).parse(input))?;
            (rest, error.at(span, "no test stands before it"))
        }
        '.' | ';' if after.starts_with(|c: char| c.is_ascii_digit()) => {
            (steps(after)?.0, error.at(span, "no text to cut stands before it"))
        }
        _ if first.is_whitespace() => {
            (after, error.at(span, "an unusual space").with_fix(Fix::safe("write a plain space", span, " ")))
        }
        _ => {
            let rest = junk(input).map_or(after, |(rest, _)| rest);
            let (span, text) = (between(input, rest), &input[..input.len() - rest.len()]);
            let constant = format!("\"{}\"", text.replace('\\', r"\\"));
            (
                rest,
                error.at(span, "").with_fix(Fix::guess(
                    format!("text for the output goes in quotes: {}", quoted(&constant)),
                    span,
                    constant,
                )),
            )
        }
    })
}

/// A comparison operator of another language.
pub(super) fn foreign_operator(input: Input<'_>) -> Parsed<'_, Spanned<Operator>> {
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
    match SPELLINGS.iter().find(|(typed, ..)| input.starts_with(typed)) {
        Some(("=", ..)) if input.starts_with("==") => mismatch(input),
        Some(&(typed, meant, operator)) => {
            spanned((|input| lookalike(typed, meant, input)).map(|_| operator)).parse(input)
        }
        None => mismatch(input),
    }
}

/// The operator `typed`, which stands for `meant`.
pub(super) fn lookalike<'a>(typed: &'static str, meant: &str, input: Input<'a>) -> Parsed<'a, Span> {
    if input.extra.leaves_rest() {
        return mismatch(input);
    }
    let (rest, span) = symbol(typed).parse(input)?;
    let (error, advice) = (foreign(format!("LTTL has no `{typed}`"), span), format!("write `{meant}`"));
    input.extra.report(match typed {
        "&" => error
            .with_help("write `&&` between tests; texts are joined by standing side by side")
            .with_fix(Fix::guess(advice, span, meant))
            .with_fix(Fix::guess("join the texts", span, " ")),
        "=~" | "!~" => error
            .with_help(format!("{advice}; a regular expression goes between slashes"))
            .with_fix(Fix::guess(advice, span, meant)),
        "|" | "=>" => error.with_fix(Fix::guess(advice, span, meant)),
        _ => error.with_fix(Fix::safe(advice, span, meant)),
    });
    Ok((rest, span))
}

pub(super) fn chained(first: Span, second: Span) -> Diagnostic {
    foreign("comparisons cannot be chained", second)
        .with_label(first, "this compares already")
        .with_help("join two comparisons with `&&`, as in `a < b && b < c`")
}

/// Where an atom belongs: a number, a pattern, curly quotes, `$name` or `{name}`.
pub(super) fn foreign_atom(input: Input<'_>) -> Parsed<'_, Spanned<Atom>> {
    if input.extra.leaves_rest() {
        return mismatch(input);
    }
    spanned(alt((bare_number, misplaced_pattern, curly_constant, sigil)).map(|()| Atom::Missing)).parse(input)
}

fn bare_number(input: Input<'_>) -> Parsed<'_, ()> {
    let (rest, number) = recognize((decimal, take_while(is_name_part))).parse(input)?;
    let (span, constant) = (between(input, rest), format!("\"{}\"", *number));
    skip(input, rest, || {
        foreign("a bare number stands only on the right of a comparison, or as a step", span)
            .with_help(format!("LTTL has no arithmetic; as a text, write {}", quoted(&constant)))
            .with_fix(Fix::guess("put it in quotes", span, constant))
    });
    Ok((rest, ()))
}

fn misplaced_pattern(input: Input<'_>) -> Parsed<'_, ()> {
    let is_regex = |text: &str| {
        text.starts_with(|c| c != ' ') && text.chars().take(100).take_while(|&c| c != '\n').any(|c| c == '/')
    };
    if !input.starts_with('`') && !input.strip_prefix('/').is_some_and(is_regex) {
        return mismatch(input);
    }
    let checkpoint = input.extra.checkpoint();
    let (rest, pattern) = pattern(input)?;
    input.extra.rewind(checkpoint);
    skip(input, rest, || {
        foreign("a pattern is no text", pattern.span)
            .with_help("a pattern stands after `^`, `!^` or the first `*`, or as a step")
    });
    Ok((rest, ()))
}

fn curly_constant(input: Input<'_>) -> Parsed<'_, ()> {
    let (quotes, straight): (&[char], _) =
        if input.starts_with(CURLY_DOUBLE) { (&CURLY_DOUBLE, '"') } else { (&CURLY_SINGLE, '\'') };
    if !input.starts_with(quotes) {
        return mismatch(input);
    }
    let body = input.take_from(next_span(input).len());
    let (end, text) = take_while(|c| !quotes.contains(&c) && ![straight, '\n', '\r'].contains(&c)).parse(body)?;
    let rest = end.take_from(next_span(end).len());
    let fix = if rest.len() < end.len() { Fix::safe } else { Fix::guess };
    skip(input, rest, || {
        foreign("these quotes are curly", next_span(input)).with_fix(fix(
            format!("write straight quotes: `{straight}`"),
            between(input, rest),
            format!("{straight}{}{straight}", *text),
        ))
    });
    Ok((rest, ()))
}

fn sigil(input: Input<'_>) -> Parsed<'_, ()> {
    let braced = (opt(symbol("$")), symbol("{"), variable, symbol("}")).map(|(_, _, name, _)| name);
    let (rest, name) = alt(((symbol("$"), name).map(|(_, name)| name), braced)).parse(input)?;
    let (span, bare) = (between(input, rest), spelled(&name));
    skip(input, rest, || {
        foreign("a variable is just its name", span).with_fix(Fix::safe(format!("write {}", quoted(&bare)), span, bare))
    });
    Ok((rest, ()))
}

/// A name as a step, as in `a.1;b`.
pub(super) fn bare_search(input: Input<'_>) -> Parsed<'_, Spanned<Atom>> {
    let (rest, text) = recognize((variable, opt(group))).parse(input)?;
    let (span, grouped) = (between(input, rest), format!("({})", *text));
    skip(input, rest, || {
        Diagnostic::error("lttl::name_as_step", "a name is no step")
            .at(span, "expected a number, or something to search for")
            .with_fix(Fix::guess(format!("to search for its value, write {}", quoted(&grouped)), span, grouped))
    });
    Ok((rest, Spanned::new(Atom::Missing, span)))
}

/// `user.name` and `name.upper()`. The variable before the dot is dropped, as it may be none.
pub(super) fn dotted_name(term: Spanned<Term>, input: Input<'_>) -> Parsed<'_, Spanned<Term>> {
    let (Atom::Variable(head), Ok((rest, tail))) =
        (&term.atom.node, recognize(many1_count((symbol("."), name))).parse(input))
    else {
        return Ok((input, term));
    };
    let (tail, names) = (&tail[1..], Span::new(input.location_offset() + 1, rest.location_offset()));
    let (rest, arguments) = opt(group).parse(rest)?;
    let (whole, source) = (term.atom.span.to(between(input, rest)), spelled(head));
    let error = Diagnostic::error("lttl::name_as_step", "a name is no step")
        .at(names, "expected a number, or something to search for");
    let (field, search, call) =
        (spelled(&format!("{head}.{tail}")), format!("{source}.({tail})"), format!("{tail}({source})"));
    skip(input, rest, || match arguments {
        Some(arguments) if arguments.items.is_empty() => {
            error.with_fix(Fix::guess(format!("to call a function, write {}", quoted(&call)), whole, call))
        }
        Some(_) => error.with_help("to search for the result of a call, put the call in brackets"),
        None => error
            .with_help(format!(
                "write {} for a name with a dot in it, or {} to search for a value",
                quoted(&field),
                quoted(&search)
            ))
            .with_fix(Fix::guess(format!("write {}", quoted(&field)), whole, field))
            .with_fix(Fix::guess(format!("write {}", quoted(&search)), whole, search)),
    });
    Ok((rest, Spanned::new(Term { mark: term.mark, atom: Spanned::new(Atom::Missing, whole) }, term.span.to(whole))))
}

pub(super) fn unknown_escape(span: Span, escaped: char) -> Diagnostic {
    Diagnostic::error("lttl::unknown_escape", format!("unknown escape {}", quoted(&format!("\\{escaped}"))))
        .at(span, r#"the escapes are \" \' \r \n \t and \\"#)
        .with_fix(Fix::guess(r"for a backslash, write `\\`", Span::at(span.start), "\\"))
}

/// A constant that starts at `input` and whose line ends at `end`.
pub(super) fn unclosed_constant<'a>(input: Input<'a>, quote: &str, end: Input<'a>) -> Input<'a> {
    let curly: &[char] = if quote == "'" { &CURLY_SINGLE } else { &CURLY_DOUBLE };
    let Some(at) = input[..input.len() - end.len()].find(curly) else {
        return never_closed(next_span(input), quote, quote, end);
    };
    let closer = next_span(input.take_from(at));
    let rest = input.take_from(at + closer.len());
    skip(input, rest, || {
        foreign("this quote is curly", closer).with_fix(Fix::guess(
            format!("write a straight quote: `{quote}`"),
            closer,
            quote,
        ))
    });
    rest
}

/// `a + b` is `a` and then `+b`: valid, but written by someone who expects an operator.
pub(super) fn warn_of_arithmetic(items: &[Spanned<Item>], input: Input<'_>) {
    for pair in items.windows(2) {
        let (Item::Expression(_), Item::Expression(Expression::Operand(operand))) = (&pair[0].node, &pair[1].node)
        else {
            continue;
        };
        let Some(mark) = operand.term.mark.filter(|_| !matches!(operand.term.atom.node, Atom::Missing)) else {
            continue;
        };
        let after = &input[mark.span.end - input.location_offset()..];
        if pair[0].span.end < mark.span.start && !after.starts_with([' ', '\t']) {
            continue;
        }
        let gap = Span::new(pair[0].span.end, operand.term.atom.span.start);
        let warning =
            |message| Diagnostic::warning("lttl::mark_as_operator", message).at(mark.span, "marks what follows");
        input.extra.report(match mark.node {
            Case::Sensitive => warning("`+` is a case mark, not an operator").with_fix(Fix::safe(
                "texts are joined by standing side by side: `a b`",
                gap,
                " ",
            )),
            Case::Insensitive => warning("`-` is a case mark, not an operator").with_help(
                "write `a \"-\" b` for a dash, `a*b` to remove a text, or `[a-b]` for a name with a dash in it",
            ),
        });
    }
}
