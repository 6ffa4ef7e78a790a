//! One nom parser for each production of `grammar/lttl.ebnf`.
//!
//! Run any of them on your own input with [`embed`](crate::embed). Spaces and tabs may stand
//! between tokens; the quoted rules leave them out.

mod mistakes;
mod operands;
mod tokens;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::preceded;
pub use operands::{call, extract, group, operand, replace, step, steps, term};
pub use tokens::{constant, contains, decimal, integer, line_break, mark, name, pattern, relation, variable};
pub(crate) use tokens::{is_name, is_name_part};

use self::mistakes::{lookalike, or_missing};
use self::tokens::{blanks, layout};
use super::ast::{Comparand, Comparison, Conditional, Expression, Item, Operator, Sequence};
use crate::syntax::combinators::{between, items, nested, spanned, symbol};
use crate::syntax::{Input, Parsed};
use crate::{Span, Spanned};

/// `Formula ::= Sequence`
pub fn formula(input: Input<'_>) -> Parsed<'_, Spanned<Sequence>> {
    sequence_before(&[], input)
}

/// `Sequence ::= (Break | Expression)*`
pub fn sequence(input: Input<'_>) -> Parsed<'_, Spanned<Sequence>> {
    sequence_before(&[')', ','], input)
}

/// A sequence that any of `closers` ends. Other stray text is an error, and is skipped.
fn sequence_before<'a>(closers: &'static [char], input: Input<'a>) -> Parsed<'a, Spanned<Sequence>> {
    let item = alt((line_break.map(|text| text.map(Item::Break)), expression.map(|node| node.map(Item::Expression))));
    let (rest, sequence) = spanned(items(blanks, item, |input| mistakes::stray(closers, input))).parse(input)?;
    mistakes::warn_of_arithmetic(&sequence, input);
    Ok((rest, sequence.map(|items| Sequence { items })))
}

/// `Expression ::= Or ('?' Expression (':' Expression)?)?`
pub fn expression(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (mut rest, mut test) = or(input)?;
    let mut branches = Vec::new();
    // The expression after `:` is read by this loop, so that a chain costs no depth.
    let otherwise = loop {
        let Ok((after, question)) = preceded(layout, symbol("?")).parse(rest) else { break Some(test) };
        let (after, _) = layout(after)?;
        let (after, result) = nested(question, after, |input| present("a result after `?`", expression, input))?;
        branches.push((test, result));
        rest = after;
        let Ok((after, _)) = (layout, symbol(":"), layout).parse(rest) else { break None };
        (rest, test) = present("a result after `:`", or, after)?;
    };
    Ok(match otherwise {
        Some(only) if branches.is_empty() => (rest, only),
        otherwise => {
            let conditional = Conditional { branches, otherwise: otherwise.map(Box::new) };
            (rest, Spanned::new(Expression::Conditional(conditional), between(input, rest)))
        }
    })
}

/// `Or ::= And ('||' And)*`
pub fn or(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    chain(and, "||", Expression::Or, input)
}

/// `And ::= Not ('&&' Not)*`
pub fn and(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    chain(not, "&&", Expression::And, input)
}

/// `Not ::= '!' Not | Comparison`
pub fn not(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    if !input.starts_with('!') || input.starts_with("!=") || input.starts_with("!^") {
        return comparison(input);
    }
    let (rest, (bang, _)) = (symbol("!"), blanks).parse(input)?;
    let (rest, test) = nested(bang, rest, |input| present("a test after `!`", not, input))?;
    Ok((rest, Spanned::new(Expression::Not(Box::new(test)), between(input, rest))))
}

/// `Comparison ::= Operand (Relation (Operand | Decimal) | Contains (Operand | Pattern))?`
pub fn comparison(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (rest, left) = operand(input)?;
    let (mut rest, Some((operator, right))) = opt(operator_and_comparand).parse(rest)? else {
        return Ok((rest, left.map(|left| Expression::Operand(Box::new(left)))));
    };
    while let (after, Some((second, _))) = opt(operator_and_comparand).parse(rest)? {
        rest.extra
            .recover(rest.location_offset(), after.location_offset(), || mistakes::chained(operator.span, second.span));
        rest = after;
    }
    Ok((
        rest,
        Spanned::new(Expression::Comparison(Box::new(Comparison { left, operator, right })), between(input, rest)),
    ))
}

fn operator_and_comparand(input: Input<'_>) -> Parsed<'_, (Spanned<Operator>, Spanned<Comparand>)> {
    let (rest, operator) = preceded(blanks, alt((mistakes::foreign_operator, relation, contains))).parse(input)?;
    let (rest, _) = layout(rest)?;
    let text = operand.map(|operand| operand.map(Comparand::Operand));
    let (rest, right) = if matches!(operator.node, Operator::Contains | Operator::NotContains) {
        let pattern = pattern.map(|pattern| pattern.map(Comparand::Pattern));
        or_missing("a text or a pattern to look for", alt((pattern, text)), Comparand::Missing, rest)?
    } else {
        let number = decimal.map(|number| number.map(Comparand::Decimal));
        or_missing("a text or a number to compare with", alt((number, text)), Comparand::Missing, rest)?
    };
    Ok((rest, (operator, right)))
}

type Part = for<'a> fn(Input<'a>) -> Parsed<'a, Spanned<Expression>>;

fn present<'a>(what: &str, part: Part, input: Input<'a>) -> Parsed<'a, Spanned<Expression>> {
    or_missing(what, part, Expression::Missing, input)
}

/// `part (operator part)*`, as a list.
fn chain<'a>(
    part: Part,
    operator: &'static str,
    join: fn(Vec<Spanned<Expression>>) -> Expression,
    input: Input<'a>,
) -> Parsed<'a, Spanned<Expression>> {
    let link = |input| -> Parsed<'a, (_, Span, _)> {
        (blanks, alt((symbol(operator), |input| lookalike(&operator[..1], operator, input))), layout).parse(input)
    };
    let (mut rest, first) = part(input)?;
    let mut others = Vec::new();
    while let Ok((after, _)) = link(rest) {
        let (after, next) = present("a test", part, after)?;
        others.push(next);
        rest = after;
    }
    if others.is_empty() {
        return Ok((rest, first));
    }
    others.insert(0, first);
    Ok((rest, Spanned::new(join(others), between(input, rest))))
}
