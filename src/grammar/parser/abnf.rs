//! The notation of RFCs, from RFC 5234 and RFC 7405.

use nom::branch::alt;
use nom::{Input as _, Parser};

use super::*;
use crate::Fix;
use crate::grammar::ast::{Grammar, Rule};
use crate::syntax::combinators::{expected, items};

/// `rulelist = *rule`
pub fn grammar(input: Input<'_>) -> Parsed<'_, Grammar> {
    let skip = |input| Ok((after(layout, input), ()));
    let start = input.take_from(page_break_length(&input));
    let (rest, rules) = items(skip, rule, |input| not_a_rule(input, "`name = …`")).parse(start)?;
    Ok((rest, Grammar { rules, terminals: None }))
}

/// `rule = rulename ("=" / "=/") alternation`
pub fn rule(input: Input<'_>) -> Parsed<'_, Spanned<Rule>> {
    let (rest, name) = name(input)?;
    let at = after(layout, rest);
    let (rest, operator) = alt((symbol("=/"), symbol("="), symbol("::="))).parse(at)?;
    if at.starts_with("::=") {
        let error = Diagnostic::error("syntax::expected", "expected `=`, found `::=`")
            .at(operator, "expected `=`")
            .with_help("this is read as ABNF; for the notation of the W3C, end the file's name in `.ebnf`");
        input.extra.report(error.with_fix(Fix::guess("write `=`", operator, "=")));
    }
    let (rest, body) = alternation(rest)?;
    Ok((rest, Spanned::new(Rule { name, operator, extends: at.starts_with("=/"), body }, between(input, rest))))
}

/// `alternation = concatenation *("/" concatenation)`
pub fn alternation(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (mut rest, first) = concatenation(input)?;
    let mut alternatives = vec![first];
    loop {
        let at = after(layout, rest);
        let Ok((next, slash)) = alt((symbol("/"), symbol("|"))).parse(at) else { break };
        if at.starts_with('|') {
            let error = Diagnostic::error("syntax::expected", "expected `/`, found `|`").at(slash, "expected `/`");
            input.extra.report(error.with_fix(Fix::safe("ABNF has `/` between alternatives", slash, "/")));
        }
        let (next, alternative) = concatenation(next)?;
        alternatives.push(alternative);
        rest = next;
    }
    Ok((rest, joined(alternatives, span_of(input, 0), Expression::Choice)))
}

/// `concatenation = 1*repetition`
pub fn concatenation(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (mut rest, mut parts) = (input, Vec::new());
    loop {
        let next = after(layout, rest);
        if next.starts_with(['/', '|']) || starts_rule(rest, next) {
            break;
        }
        match alt((repetition, |next| stray(rest, next, advice))).parse(next) {
            Ok((next, part)) => {
                parts.push(part);
                rest = next;
            }
            Err(nom::Err::Error(_)) => break,
            Err(abort) => return Err(abort),
        }
    }
    if parts.is_empty() {
        let at = input.location_offset();
        input.extra.recover(at, at, || expected("an element", input.take_from(run_of(&input, |c| c == ' '))));
        parts.push(Spanned::new(Expression::Invalid, Span::at(at)));
    }
    Ok((rest, joined(parts, span_of(input, 0), Expression::Sequence)))
}

/// `repetition = [1*DIGIT / *DIGIT "*" *DIGIT] element`
pub fn repetition(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (min, length) = number(&input, 10).map_or((None, 0), |(min, length)| (Some(min), length));
    let (max, length) = match input[length..].strip_prefix('*') {
        Some(rest) => number(rest, 10).map_or((None, length + 1), |(max, more)| (Some(max), length + 1 + more)),
        None => (min, length),
    };
    if length == 0 {
        return element(input);
    }
    // Some RFCs have a space after the count.
    let (rest, item) = element(input.take_from(length + run_of(&input[length..], |c| c == ' ')))?;
    let counts = (min.unwrap_or(0), max);
    check_counts(input, span_of(input, length), counts);
    Ok((rest, repeated(item, counts, between(input, rest))))
}

/// `element = rulename / "(" alternation ")" / "[" alternation "]" / char-val / num-val / prose-val`
pub fn element(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    if input.starts_with('(') {
        let (rest, (inner, span)) = grouped(input, ["(", ")"], alternation, layout)?;
        return Ok((rest, Spanned::new(Expression::Group(Box::new(inner)), span)));
    }
    if input.starts_with('[') {
        let (rest, (inner, span)) = grouped(input, ["[", "]"], alternation, layout)?;
        return Ok((rest, repeated(inner, (0, Some(1)), span)));
    }
    alt((name.map(|name| name.map(Expression::Name)), string, numbers, prose)).parse(input)
}

/// `rulename = ALPHA *(ALPHA / DIGIT / "-" / "_")`
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    match name_length(&input) {
        0 => mismatch(input),
        length => taken(input, length, input[..length].to_owned()),
    }
}

pub(crate) fn name_length(text: &str) -> usize {
    let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    if text.starts_with(|c: char| c.is_ascii_alphabetic()) { run_of(text, is_part) } else { 0 }
}

/// `char-val = ["%s" / "%i"] DQUOTE *(%x20-21 / %x23-10FFFF) DQUOTE`
pub fn string(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let flag = ["%s", "%S", "%i", "%I"].into_iter().find(|flag| input.starts_with(flag)).unwrap_or("");
    if !input[flag.len()..].starts_with('"') {
        return mismatch(input);
    }
    let (rest, value) = enclosed(input.take_from(flag.len()), '"');
    let text = Text { value: value.to_owned(), ignores_case: Some(!flag.ends_with(['s', 'S'])), words: false };
    Ok((rest, Spanned::new(Expression::Text(text), between(input, rest))))
}

/// `num-val = "%" ("b" / "d" / "x") digits [1*("." digits) / "-" digits]`
pub fn numbers(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let radix = match input.as_bytes() {
        [b'%', b'b' | b'B', ..] => 2,
        [b'%', b'd' | b'D', ..] => 10,
        [b'%', b'x' | b'X', ..] => 16,
        _ => return mismatch(input),
    };
    let Some((first, digits)) = number(&input[2..], radix) else { return mismatch(input) };
    let following = |at: usize, separator: char| number(input[at..].strip_prefix(separator)?, radix);
    let mut length = 2 + digits;
    if let Some((last, digits)) = following(length, '-') {
        length += 1 + digits;
        check_range(input, span_of(input, length), first, last);
        return taken(input, length, Expression::Class(Class { negated: false, ranges: vec![first..=last] }));
    }
    let mut points = vec![first];
    while let Some((point, digits)) = following(length, '.') {
        points.push(point);
        length += 1 + digits;
    }
    let highest = points.iter().fold(first, |highest, &point| highest.max(point));
    check_range(input, span_of(input, length), highest, highest);
    taken(input, length, code_points(&points))
}

/// `prose-val = "<" *(%x0A / %x0D / %x20-3B / %x3D / %x3F-10FFFF) ">"`
pub fn prose(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let Some(inside) = input.strip_prefix('<') else { return mismatch(input) };
    // A long description is wrapped like any other text of an RFC.
    let end = run_of(inside, |c| !matches!(c, '<' | '>'));
    if inside[end..].starts_with('>') {
        return taken(input, end + 2, Expression::Prose(inside[..end].to_owned()));
    }
    let (rest, inside) = enclosed(input, '>');
    Ok((rest, Spanned::new(Expression::Prose(inside.to_owned()), between(input, rest))))
}

/// Rules are indented at will, so what starts one is `name =` at the start of a line.
fn starts_rule(before: Input<'_>, next: Input<'_>) -> bool {
    let length = name_length(&next);
    length > 0 && before[..before.len() - next.len()].contains(is_break) && {
        let rest = after(layout, next.take_from(length));
        rest.starts_with('=') || rest.starts_with("::=")
    }
}

/// `layout = *(WSP / newline / comment / page-break)`
fn layout(input: Input<'_>) -> usize {
    let mut length = 0;
    loop {
        length += match input[length..].chars().next() {
            Some(';') => line_length(&input[length..]),
            Some('\n' | '\r' | '\x0C') => 1 + page_break_length(&input[length + 1..]),
            Some(c) if is_space(c) => c.len_utf8(),
            _ => return length,
        };
    }
}

/// The length of the page footer or header that `text`, the start of a line, may begin with.
pub(crate) fn page_break_length(text: &str) -> usize {
    if text.starts_with('\x0C') {
        return 0;
    }
    let line = &text[..run_of(text, |c| !is_break(c) && c != '\x0C')];
    let digits = |c: char| c.is_ascii_digit();
    let is_footer = (line.trim_end().strip_suffix(']'))
        .is_some_and(|rest| rest.ends_with(digits) && rest.trim_end_matches(digits).ends_with("[Page "));
    let is_header = line
        .trim_start()
        .strip_prefix("RFC ")
        .is_some_and(|rest| rest.starts_with(digits) && rest.trim_start_matches(digits).starts_with("  "))
        || line.starts_with("Internet-Draft  ");
    if (is_footer && !line.contains([';', '='])) || is_header { line.len() } else { 0 }
}

fn advice(rest: &str) -> &'static str {
    match rest.chars().next().unwrap_or_default() {
        _ if rest.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('#') => {
            "HTTP's lists are not ABNF: write `1#x` as `x *( OWS \",\" OWS x )`, or take the RFC's \"Collected ABNF\""
        }
        '\'' | '‘' | '’' | '“' | '”' => "strings stand in straight double quotes",
        '*' | '+' | '?' => "a count stands before its element: `*x`, `1*x`; an option is `[x]`",
        '%' => "write a value as `%x41`, `%x41-5A` or `%x0D.0A`",
        '-' | '.' => "a range is one value, such as `%x41-5A`",
        '@' => NO_DIRECTIVES,
        ',' | '{' => ISO_EBNF,
        '=' => "a rule starts on a line of its own",
        '0'..='9' => "a count needs an element after it",
        _ => "put text to match in double quotes",
    }
}
