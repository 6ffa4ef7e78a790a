//! The productions that hold no other.

use nom::branch::alt;
use nom::bytes::complete::take_while;
use nom::character::complete::{digit1, satisfy};
use nom::combinator::{opt, recognize, value};
use nom::{Input as _, Parser};

use super::mistakes;
use crate::lttl::ast::{Case, Constant, Operator, Pattern};
use crate::syntax::combinators::{between, mismatch, next_span, spanned, symbol, unclosed};
use crate::syntax::{Input, Parsed};
use crate::{Diagnostic, Span, Spanned, lex};

pub(super) fn blanks(input: Input<'_>) -> Parsed<'_, ()> {
    take_while(|c| matches!(c, ' ' | '\t')).map(drop).parse(input)
}

/// Blanks, and line breaks that do not go to the output.
pub(super) fn layout(input: Input<'_>) -> Parsed<'_, ()> {
    take_while(|c| matches!(c, ' ' | '\t' | '\n' | '\r')).map(drop).parse(input)
}

/// `Break ::= #xD #xA | #xA | #xD`
pub fn line_break(input: Input<'_>) -> Parsed<'_, Spanned<&'static str>> {
    one_of(&[("\r\n", "\r\n"), ("\n", "\n"), ("\r", "\r")], input)
}

/// `Relation ::= '==' | '!=' | '<=' | '>=' | '<' | '>'`
pub fn relation(input: Input<'_>) -> Parsed<'_, Spanned<Operator>> {
    use Operator::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    one_of(
        &[("==", Equal), ("!=", NotEqual), ("<=", LessOrEqual), (">=", GreaterOrEqual), ("<", Less), (">", Greater)],
        input,
    )
}

/// `Contains ::= '^' | '!^'`
pub fn contains(input: Input<'_>) -> Parsed<'_, Spanned<Operator>> {
    one_of(&[("^", Operator::Contains), ("!^", Operator::NotContains)], input)
}

/// `Mark ::= '+' | '-'`
pub fn mark(input: Input<'_>) -> Parsed<'_, Spanned<Case>> {
    spanned(alt((value(Case::Sensitive, symbol("+")), value(Case::Insensitive, symbol("-"))))).parse(input)
}

fn one_of<'a, T: Copy>(spellings: &[(&'static str, T)], input: Input<'a>) -> Parsed<'a, Spanned<T>> {
    match spellings.iter().find(|(text, _)| input.starts_with(text)) {
        Some(&(text, meaning)) => spanned(value(meaning, symbol(text))).parse(input),
        None => mismatch(input),
    }
}

/// `Integer ::= '-'? [0-9]+`
pub fn integer(input: Input<'_>) -> Parsed<'_, Spanned<i64>> {
    let saturated = |text: Input<'_>| text.parse().unwrap_or(if text.starts_with('-') { i64::MIN } else { i64::MAX });
    spanned(recognize((opt(symbol("-")), digit1)).map(saturated)).parse(input)
}

/// `Decimal ::= Integer ('.' [0-9]+)?`
pub fn decimal(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(recognize((integer, opt((symbol("."), digit1)))).map(|text: Input<'_>| text.to_string())).parse(input)
}

fn is_name_start(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

pub(crate) fn is_name_part(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_part)
}

/// `Name`: a Unicode identifier, which may start with `_`.
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(recognize((satisfy(is_name_start), take_while(is_name_part))).map(|text: Input<'_>| text.to_string()))
        .parse(input)
}

/// `Variable ::= Name | '[' ([^#x5D#xA#xD] | ']]')+ ']'`
///
/// A broken one yields an empty name.
pub fn variable(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    alt((name, spanned(bracketed_name))).parse(input)
}

fn bracketed_name(input: Input<'_>) -> Parsed<'_, String> {
    let (mut rest, opener) = symbol("[").parse(input)?;
    let mut name = String::new();
    loop {
        let (after, plain) = take_while(|c| !matches!(c, ']' | '\n' | '\r')).parse(rest)?;
        name.push_str(&plain);
        if after.starts_with("]]") {
            name.push(']');
            rest = after.take_from(2);
        } else if after.starts_with(']') {
            let rest = after.take_from(1);
            if name.is_empty() {
                let error = Diagnostic::error("syntax::expected", "expected a name between the brackets");
                rest.extra.report(error.at(between(input, rest), "no name"));
            }
            return Ok((rest, name));
        } else {
            return Ok((never_closed(opener, "[", "]", after), String::new()));
        }
    }
}

/// `Constant ::= '"' ([^"\#xA#xD] | Escape)* '"' | "'" ([^'\#xA#xD] | Escape)* "'"`
pub fn constant(input: Input<'_>) -> Parsed<'_, Spanned<Constant>> {
    let (mut rest, opener) = one_of(&[("\"", ("\"", Case::Sensitive)), ("'", ("'", Case::Insensitive))], input)?;
    let ((quote, case), mut text) = (opener.node, String::new());
    let rest = loop {
        let (after, plain) = take_while(|c| !matches!(c, '\\' | '\n' | '\r') && !quote.starts_with(c)).parse(rest)?;
        text.push_str(&plain);
        if after.starts_with(quote) {
            break after.take_from(1);
        }
        let Ok((after, escaped)) = escape(after) else {
            break mistakes::unclosed_constant(input, quote, after);
        };
        text.push(escaped);
        rest = after;
    };
    Ok((rest, Spanned::new(Constant { text, case }, between(input, rest))))
}

/// `Escape ::= '\' ["'rnt\]`
fn escape(input: Input<'_>) -> Parsed<'_, char> {
    let (rest, backslash) = symbol("\\").parse(input)?;
    let meaning = match rest.chars().next() {
        Some(same @ ('"' | '\'' | '\\')) => same,
        Some('r') => '\r',
        Some('n') => '\n',
        Some('t') => '\t',
        None | Some('\n' | '\r') => return Ok((rest, '\\')),
        Some(other) => {
            rest.extra.report(mistakes::unknown_escape(backslash.to(next_span(rest)), other));
            return Ok((rest, '\\'));
        }
    };
    Ok((rest.take_from(1), meaning))
}

/// `Pattern`: a linear expression between backticks, or a regular expression between slashes.
pub fn pattern(input: Input<'_>) -> Parsed<'_, Spanned<Pattern>> {
    let (body, delimiter) = one_of(&[("`", "`"), ("/", "/")], input)?;
    let is_linear = delimiter.node == "`";
    let Some(length) = pattern_length(&body, is_linear) else {
        let rest = never_closed(delimiter.span, delimiter.node, delimiter.node, body.take_from(body.len()));
        return Ok((rest, Spanned::new(Pattern::Linear(Box::default()), between(input, rest))));
    };
    let (inner, rest) = (body.take(length), body.take_from(length + 1));
    let pattern = if is_linear {
        Pattern::Linear(Box::new(lex::parser::linted(inner)?.1))
    } else {
        Pattern::Regex(Spanned::new(inner.to_string(), between(body, body.take_from(length))))
    };
    Ok((rest, Spanned::new(pattern, between(input, rest))))
}

/// The offset of the first delimiter that is not escaped and, in a linear expression, outside a set.
fn pattern_length(body: &str, is_linear: bool) -> Option<usize> {
    let (mut bytes, mut in_set) = (body.bytes().enumerate(), false);
    loop {
        match bytes.next()? {
            (_, b'\\') => drop(bytes.next()),
            (_, b'@') if in_set => drop(bytes.next()),
            (_, b'{') => in_set = is_linear,
            (_, b'}') => in_set = false,
            (at, b'`') if is_linear && !in_set => return Some(at),
            (at, b'/') if !is_linear => return Some(at),
            _ => {}
        }
    }
}

/// Reports that the closer is not at `end`, and resumes there.
pub(super) fn never_closed<'a>(opener: Span, open: &str, close: &str, end: Input<'a>) -> Input<'a> {
    let at = end.location_offset();
    end.extra.recover(at, at, || unclosed(opener, open, close, at));
    end
}
