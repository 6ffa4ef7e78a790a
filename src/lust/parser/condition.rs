//! The test of an `@if`.

use nom::{Input as _, Parser};

use super::path::{key, path};
use super::recovery::{close, demand, joined};
use super::token::{is_word, literal, spaced, token};
use crate::lust::ast::{Condition, Operator, Prefix};
use crate::lust::with_stack;
use crate::syntax::combinators::{between, mismatch, nested, spanned, symbol};
use crate::syntax::{Input, Parsed};
use crate::{Span, Spanned};

type Test<'a> = Parsed<'a, Spanned<Condition>>;

const AN_OPERAND: &str = "a path or a quoted value";

/// `Or ::= And ('or' And)*`
pub fn or(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    chain(and, &[("or", Operator::Or)], input)
}

/// `And ::= Compare ('and' Compare)*`
pub fn and(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    chain(compare, &[("and", Operator::And)], input)
}

/// `Compare ::= Sum (('==' | '~=' | '!=' | '<=' | '>=' | '<' | '>') Sum)*`
pub fn compare(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    const RELATIONS: [(&str, Operator); 7] = [
        ("==", Operator::Equal),
        ("~=", Operator::NotEqual),
        ("!=", Operator::NotEqual),
        ("<=", Operator::LessOrEqual),
        (">=", Operator::GreaterOrEqual),
        ("<", Operator::Less),
        (">", Operator::Greater),
    ];
    chain(sum, &RELATIONS, input)
}

/// `Sum ::= Product (('+' | '-') Product)*`
pub fn sum(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    chain(product, &[("+", Operator::Add), ("-", Operator::Subtract)], input)
}

/// `Product ::= Unary (('*' | '/' | '%') Unary)*`
pub fn product(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    chain(unary, &[("*", Operator::Multiply), ("/", Operator::Divide), ("%", Operator::Remainder)], input)
}

/// `Unary ::= ('not' | '#' | '-') Unary | 'length{' Atom '}' | Atom`
pub fn unary(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    if let Ok((rest, opener)) = token("length{", input) {
        let (rest, operand) = enclosed(opener, ["length{", "}", "`}`"], atom, rest)?;
        return Ok((rest, Spanned::new(Condition::Unary(Prefix::Length, operand), between(input, rest))));
    }
    let (length, prefix) = match input.as_bytes().first() {
        Some(b'#') => (1, Prefix::Length),
        Some(b'-') => (1, Prefix::Negate),
        _ if token("not", input).is_ok_and(|(rest, _)| starts_operand(rest)) => (3, Prefix::Not),
        _ => return atom(input),
    };
    let rest = input.take_from(length);
    let (rest, operand) =
        nested(between(input, rest), spaced(rest), |rest| with_stack(|| demand(AN_OPERAND, unary).parse(rest)))?;
    Ok((rest, Spanned::new(Condition::Unary(prefix, Box::new(operand)), between(input, rest))))
}

/// `Atom ::= '?'? '(' Path ')' | '(' Or ')' | Literal | Path`
pub fn atom(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    let (rest, node) = match input.as_bytes().first() {
        Some(b'"' | b'\'') => literal.map(Condition::Literal).parse(input)?,
        Some(b'?') => {
            let (rest, opener) = joined("(", spaced(input.take_from(1)))?;
            let (rest, path) = demand("a path", spanned(path)).parse(spaced(rest))?;
            (close(opener, "(", ")", "`)`", spaced(rest))?.0, Condition::IsTemplate(path))
        }
        Some(b'(') => parenthesized(input)?,
        _ => path.map(Condition::Path).parse(input)?,
    };
    Ok((rest, Spanned::new(node, between(input, rest))))
}

/// A test for a template, a path whose first key is dynamic, or a group.
fn parenthesized(input: Input<'_>) -> Parsed<'_, Condition> {
    let (inside, opener) = symbol("(").parse(input)?;
    match spanned(path).parse(spaced(inside)) {
        Ok((rest, inner)) if spaced(rest).starts_with(')') => {
            let rest = spaced(rest).take_from(1);
            if (symbol("."), key).parse(rest).is_ok() {
                return path.map(Condition::Path).parse(input);
            }
            Ok((rest, Condition::IsTemplate(inner)))
        }
        Err(abort @ nom::Err::Failure(_)) => Err(abort),
        _ => enclosed(opener, ["(", ")", "an operator or `)`"], or, inside)
            .map(|(rest, inner)| (rest, Condition::Group(inner))),
    }
}

/// What follows an opening bracket: `inner`, then the closing one.
pub(super) fn enclosed<'a>(
    opener: Span,
    [open, closer, after]: [&str; 3],
    inner: fn(Input<'a>) -> Test<'a>,
    input: Input<'a>,
) -> Parsed<'a, Box<Spanned<Condition>>> {
    let (rest, inner) = nested(opener, spaced(input), |rest| with_stack(|| demand(AN_OPERAND, inner).parse(rest)))?;
    Ok((close(opener, open, closer, after, spaced(rest))?.0, Box::new(inner)))
}

/// Whether a `not` before `input` is the operator, rather than a field of that name.
fn starts_operand(input: Input<'_>) -> bool {
    let goes_on_as_path = input.strip_prefix('.').is_some_and(|key| key.starts_with(|c| is_word(c) || c == '('));
    !goes_on_as_path && spaced(input).starts_with(|c| is_word(c) || "#-?(.\"'".contains(c))
}

fn chain<'a>(operand: fn(Input<'a>) -> Test<'a>, operators: &[(&'static str, Operator)], input: Input<'a>) -> Test<'a> {
    let (mut rest, first) = operand(input)?;
    let mut others = Vec::new();
    while let Ok((after, operator)) = operator(operators, spaced(rest)) {
        let (after, next) = demand(AN_OPERAND, operand).parse(spaced(after))?;
        others.reserve_exact(usize::from(others.is_empty()));
        others.push((operator, next));
        rest = after;
    }
    if others.is_empty() {
        return Ok((rest, first));
    }
    Ok((rest, Spanned::new(Condition::Chain(Box::new(first), others), between(input, rest))))
}

fn operator<'a>(operators: &[(&'static str, Operator)], input: Input<'a>) -> Parsed<'a, Spanned<Operator>> {
    let read = |&(text, operator)| token(text, input).ok().map(|(rest, span)| (rest, Spanned::new(operator, span)));
    operators
        .iter()
        .filter(|(text, _)| text.as_bytes().first() == input.as_bytes().first())
        .find_map(read)
        .map_or_else(|| mismatch(input), Ok)
}
