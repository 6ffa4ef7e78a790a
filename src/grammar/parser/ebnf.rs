//! The notation of W3C standards, from section 6 of XML 1.0.

use nom::branch::alt;
use nom::{Input as _, Parser};

use super::*;
use crate::Fix;
use crate::grammar::ast::{Grammar, Rule};
use crate::syntax::combinators::{items, required, too_deep};

/// More suffixes than this on one item mean nothing, and would nest without brackets.
const MOST_SUFFIXES: usize = 3;

/// `Grammar ::= (Rule | Terminals)*`
pub fn grammar(input: Input<'_>) -> Parsed<'_, Grammar> {
    let skip = |input| Ok((after(layout, input), ()));
    let item = alt((rule.map(Ok), terminals.map(Err)));
    let (rest, found) = items(skip, item, |input| not_a_rule(input, "`Name ::= …`")).parse(input)?;
    let terminals = found.iter().find_map(|item| item.as_ref().err().copied());
    Ok((rest, Grammar { rules: found.into_iter().flatten().collect(), terminals }))
}

/// The line above the lexical rules in the tables of RDF and SPARQL.
const HEADING: &str = "Productions for terminals";

/// `Terminals ::= '@terminals' | 'Productions for terminals' | 'Productions for terminals:'`
fn terminals(input: Input<'_>) -> Parsed<'_, Span> {
    let (rest, span) = alt((symbol("@terminals"), symbol(HEADING))).parse(input)?;
    Ok((rest.take_from(usize::from(input.starts_with(HEADING) && rest.starts_with(':'))), span))
}

/// `Rule ::= NUMBER? (NAME '::=' | '@pass' '::='?) Choice`
pub fn rule(input: Input<'_>) -> Parsed<'_, Spanned<Rule>> {
    let start = number_length(&input).map_or(input, |length| after(layout, input.take_from(length)));
    let is_pass = start.starts_with("@pass");
    let (rest, name) = if is_pass { taken(start, "@pass".len(), "@pass".to_owned())? } else { name(start)? };
    let at = after(layout, rest);
    let (rest, operator) = match operator_length(&at) {
        Some(length) => (at.take_from(length), span_of(at, length)),
        None if is_pass => (rest, span_of(rest, 0)),
        None => return mismatch(at),
    };
    if !operator.is_empty() && !at.starts_with("::=") {
        let line = rest[..line_length(&rest[..rest.floor_char_boundary(500)])].trim_end();
        let as_abnf = "this is read as W3C EBNF; for the notation of RFCs, end the file's name in `.abnf`";
        let error = Diagnostic::error("syntax::expected", format!("expected `::=`, found `{}`", &at[..operator.len()]))
            .at(operator, "expected `::=`")
            .with_help(if line.ends_with(';') || line.contains(", ") { ISO_EBNF } else { as_abnf });
        input.extra.report(error.with_fix(Fix::guess("write `::=`", operator, "::=")));
    }
    let (rest, body) = choice(rest)?;
    Ok((rest, Spanned::new(Rule { name, operator, extends: false, body }, between(input, rest))))
}

/// `Choice ::= Sequence ('|' Sequence)*`
pub fn choice(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (mut rest, first) = sequence(input)?;
    let mut alternatives = vec![first];
    while let Ok((next, _)) = symbol("|").parse(after(layout, rest)) {
        let (next, alternative) = sequence(next)?;
        alternatives.push(alternative);
        rest = next;
    }
    Ok((rest, joined(alternatives, span_of(input, 0), Expression::Choice)))
}

/// `Sequence ::= Difference*`
pub fn sequence(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (mut rest, mut parts) = (input, Vec::new());
    loop {
        let next = after(layout, rest);
        if next.starts_with('|') || starts_rule(rest, next, parts.is_empty()) {
            break;
        }
        match alt((difference, |next| stray(rest, next, advice))).parse(next) {
            Ok((next, part)) => {
                parts.push(part);
                rest = next;
            }
            Err(nom::Err::Error(_)) => break,
            Err(abort) => return Err(abort),
        }
    }
    Ok((rest, joined(parts, span_of(input, 0), Expression::Sequence)))
}

/// `Difference ::= Item ('-' Item)*`
pub fn difference(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (mut rest, base) = item(input)?;
    let mut excluded = Vec::new();
    while let Ok((dash, _)) = symbol("-").parse(after(layout, rest)) {
        let next = after(layout, dash);
        let (next, part) = if starts_rule(dash, next, true) {
            required("an item after `-`", mismatch).parse(dash)?
        } else {
            required("an item after `-`", item).parse(next)?
        };
        excluded.push(part.unwrap_or(Spanned::new(Expression::Invalid, span_of(next, 0))));
        rest = next;
    }
    if excluded.is_empty() {
        return Ok((rest, base));
    }
    Ok((rest, Spanned::new(Expression::Difference(Box::new(base), excluded), between(input, rest))))
}

/// `Item ::= Primary Suffix{0,3}`
pub fn item(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (mut rest, mut part) = primary(input)?;
    for count in 0.. {
        let next = after(layout, rest);
        let Some((counts, length)) = suffix(&next) else { break };
        if count == MOST_SUFFIXES {
            input.extra.report(too_deep(span_of(next, length)).with_help("one suffix is enough"));
            return Err(nom::Err::Failure(crate::syntax::Mismatch { offset: next.location_offset() }));
        }
        check_counts(input, span_of(next, length), counts);
        rest = next.take_from(length);
        part = repeated(part, counts, between(input, rest));
    }
    Ok((rest, part))
}

/// `Suffix ::= '?' | '*' | '+' | COUNTS`
fn suffix(text: &str) -> Option<((u32, Option<u32>), usize)> {
    let counts = match text.as_bytes().first()? {
        b'?' => (0, Some(1)),
        b'*' => (0, None),
        b'+' => (1, None),
        b'{' => {
            let (min, length) = number(&text[1..], 10)?;
            let (max, rest) = match text[1 + length..].strip_prefix(',') {
                Some(rest) => number(rest, 10).map_or((None, rest), |(max, length)| (Some(max), &rest[length..])),
                None => (Some(min), &text[1 + length..]),
            };
            return Some(((min, max), text.len() - rest.strip_prefix('}')?.len()));
        }
        _ => return None,
    };
    Some((counts, 1))
}

/// `Primary ::= NAME | STRING | CODE_POINT | CLASS | '(' Choice ')'`
pub fn primary(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    if input.starts_with('(') {
        let (rest, (inner, span)) = grouped(input, ["(", ")"], choice, layout)?;
        return Ok((rest, Spanned::new(Expression::Group(Box::new(inner)), span)));
    }
    alt((name.map(|name| name.map(Expression::Name)), string, code_point, class)).parse(input)
}

/// `NAME ::= [a-zA-Z_] [a-zA-Z0-9_]* ([.-] [a-zA-Z0-9_]+)*`
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    match name_length(&input) {
        0 => mismatch(input),
        length => taken(input, length, input[..length].to_owned()),
    }
}

pub(crate) fn name_length(text: &str) -> usize {
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return 0;
    }
    let mut length = run_of(text, is_part);
    while text[length..].starts_with(['-', '.']) && text[length + 1..].starts_with(is_part) {
        length += 1 + run_of(&text[length + 1..], is_part);
    }
    length
}

/// `STRING ::= ('%' ([is] 'w'? | 'w'))? ('"' [^"]* '"' | "'" [^']* "'")`
pub fn string(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let flags = ["%iw", "%sw", "%i", "%s", "%w"].into_iter().find(|flags| input.starts_with(flags)).unwrap_or("");
    let opener = input.take_from(flags.len());
    let Some(quote) = opener.chars().next().filter(|c| matches!(c, '\'' | '"')) else { return mismatch(input) };
    let (rest, value) = enclosed(opener, quote);
    let ignores_case = flags.contains(['i', 's']).then(|| flags.contains('i'));
    let text = Text { value: value.to_owned(), ignores_case, words: flags.contains('w') };
    Ok((rest, Spanned::new(Expression::Text(text), between(input, rest))))
}

/// `CODE_POINT ::= '#x' [0-9a-fA-F]+`
pub fn code_point(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let Some((point, length)) = hexadecimal(&input) else { return mismatch(input) };
    check_range(input, span_of(input, length), point, point);
    taken(input, length, code_points(&[point]))
}

fn hexadecimal(text: &str) -> Option<(u32, usize)> {
    number(text.strip_prefix("#x")?, 16).map(|(point, length)| (point, length + 2))
}

/// `CLASS ::= '[' [^#x5D#xA#xD]+ ']'`
pub fn class(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    if !input.starts_with('[') {
        return mismatch(input);
    }
    let checkpoint = input.extra.checkpoint();
    let (rest, inside) = enclosed(input, ']');
    let span = between(input, rest);
    if input.extra.has_errors_since(checkpoint) {
        return Ok((rest, Spanned::new(Expression::Invalid, span)));
    }
    // Standards cite each other's rules by address.
    if inside.starts_with("http://") || inside.starts_with("https://") {
        return taken(input, span.len() + name_length(&rest), Expression::Prose(inside.to_owned()));
    }
    let negated = inside.starts_with('^') && inside.len() > 1;
    let member = |at: usize| {
        hexadecimal(&inside[at..]).or_else(|| inside[at..].chars().next().map(|c| (c.into(), c.len_utf8())))
    };
    let (mut at, mut ranges) = (usize::from(negated), Vec::new());
    while let Some((first, mut length)) = member(at) {
        let mut last = first;
        if let Some((point, more)) = inside[at + length..].starts_with('-').then(|| member(at + length + 1)).flatten() {
            (last, length) = (point, length + 1 + more);
        }
        check_range(input, Span::new(span.start + 1 + at, span.start + 1 + at + length), first, last);
        ranges.push(first..=last);
        at += length;
    }
    if ranges.is_empty() {
        input
            .extra
            .report(invalid(span, "this class is empty", "no character").with_help("in a class, write `]` as `#x5D`"));
    }
    Ok((rest, Spanned::new(Expression::Class(Class { negated, ranges }), span)))
}

/// `NUMBER ::= '[' [A-Z]? [0-9] [0-9a-zA-Z.]* ']'`
fn number_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('[')?;
    let length = run_of(inside, |c| c.is_ascii_alphanumeric() || c == '.');
    let digits = inside.strip_prefix(|c: char| c.is_ascii_uppercase()).unwrap_or(inside);
    (digits.starts_with(|c: char| c.is_ascii_digit()) && inside[length..].starts_with(']')).then_some(length + 2)
}

/// `::=`, or what other notations have in its place.
fn operator_length(text: &str) -> Option<usize> {
    ["::=", ":=", "="].into_iter().find(|operator| text.starts_with(operator)).map(str::len)
}

/// Whether the next rule starts at `next`, with layout since `before`. A rule's number looks like a
/// class, so it counts as one only where a class is unlikely.
fn starts_rule(before: Input<'_>, next: Input<'_>, needs_item: bool) -> bool {
    let mut start = next;
    if let Some(length) = number_length(&next) {
        start = after(layout, next.take_from(length));
        let gap = &before[..before.len() - next.len()];
        let is_number = if next[length..next.len() - start.len()].contains(is_break) {
            gap.ends_with(is_break) && !needs_item
        } else {
            gap.contains(is_break) || !(needs_item || next.starts_with("[0"))
        };
        if !is_number {
            return false;
        }
    }
    let length = name_length(&start);
    start.starts_with("@pass")
        || terminals(start).is_ok()
        || (length > 0 && operator_length(&after(layout, start.take_from(length))).is_some())
}

/// `@pass Space | Comment | Constraint`
fn layout(input: Input<'_>) -> usize {
    let mut length = 0;
    loop {
        length += run_of(&input[length..], is_space);
        match comment_length(&input[length..]) {
            0 => return length,
            more => length += more,
        }
    }
}

/// The length of the comment, or the constraint such as `[WFC: …]`, at the start of `text`.
pub(crate) fn comment_length(text: &str) -> usize {
    if let Some(inside) = text.strip_prefix("/*") {
        // A comment that is never closed runs to the end; `unclosed_comment` reports it.
        return inside.find("*/").map_or(text.len(), |end| end + 4);
    }
    if text.starts_with("//") || text.strip_prefix('#').is_some_and(|rest| rest.starts_with(is_space)) {
        return line_length(text);
    }
    let Some(inside) = text.strip_prefix('[').map(|inside| inside.trim_start_matches(is_space)) else { return 0 };
    let (kind, rest) = inside.split_at(run_of(inside, |c| c.is_ascii_alphabetic()));
    let Some(title) = rest.strip_prefix(':') else { return 0 };
    let is_known = ["wfc", "vc"].iter().any(|known| kind.eq_ignore_ascii_case(known));
    let is_alike = (2..=4).contains(&kind.len())
        && kind.bytes().all(|byte| byte.is_ascii_uppercase())
        && title.strip_prefix(is_space).is_some_and(|title| title.starts_with(char::is_alphabetic));
    let end = run_of(title, |c| !matches!(c, '[' | ']'));
    if (is_known || is_alike) && title[end..].starts_with(']') { text.len() - title.len() + end + 1 } else { 0 }
}

/// The error for a `/*` that swallows the text after the last rule, which ends at `from`.
pub(crate) fn unclosed_comment(text: &str, mut from: usize) -> Option<Diagnostic> {
    loop {
        from += run_of(&text[from..], is_space);
        if text[from..].strip_prefix("/*").is_some_and(|inside| !inside.contains("*/")) {
            return Some(unclosed(Span::new(from, from + 2), "/*", "*/", text.len()));
        }
        from += Some(comment_length(&text[from..])).filter(|&length| length > 0)?;
    }
}

fn advice(rest: &str) -> &'static str {
    match rest.chars().next().unwrap_or_default() {
        '.' if rest.starts_with("..") => "a range is written as a class, such as `[a-z]`",
        '.' if !rest[1..].trim_start_matches([' ', '\t']).starts_with(is_break) => {
            "for any character, write `[#x0-#x10FFFF]`"
        }
        ';' | '.' => "a rule needs no terminator: it runs to the next `Name ::=`",
        ',' => "items follow each other without commas",
        '{' | '}' => "write `( … )*` for a repetition",
        '/' => "write `|` between alternatives",
        '<' | '>' => BNF,
        '#' | '%' | '0'..='9' => "write a character by its number as `#x20`, with a small `x`",
        '\\' => "strings have no escapes: write a character by its number, such as `#xA`",
        '‘' | '’' | '“' | '”' => "write straight quotes",
        '*' | '+' | '?' | '-' => "this needs an item before it; in quotes it is a character",
        _ => "put text to match in quotes",
    }
}
