//! The test of an `@if`.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::satisfy;
use nom::combinator::{not, peek, value};
use nom::sequence::{preceded, terminated};

use super::path::{head_key, head_path};
use super::recovery::{advise_on_condition, attached};
use super::stage::stages;
use super::table::built;
use super::token::{gap, is_word, literal, space, token};
use crate::Spanned;
use crate::lust::ast::{Condition, Operator, Prefix};
use crate::syntax::{
    Input, Parsed, Production, bracketed, chain, keyword, nested, required, spaced, spanned, symbol,
};

type Test<'a> = Parsed<'a, Spanned<Condition>>;

/// `Or ::= And ('or' And)*`
pub fn or(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    level(and, value(Operator::Or, keyword("or"))).parse(input)
}

/// `And ::= Compare ('and' Compare)*`
pub fn and(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    level(compare, value(Operator::And, keyword("and"))).parse(input)
}

/// `Compare ::= Sum (('==' | '~=' | '!=' | '<=' | '>=' | '<' | '>' | 'not'? 'in') Sum)*`
pub fn compare(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    let relation = alt((
        value(Operator::Equal, symbol("==")),
        value(Operator::NotEqual, alt((symbol("~="), symbol("!=")))),
        value(Operator::LessOrEqual, symbol("<=")),
        value(Operator::GreaterOrEqual, symbol(">=")),
        value(Operator::Less, symbol("<")),
        value(Operator::Greater, symbol(">")),
        value(Operator::In, keyword("in")),
        value(Operator::NotIn, (keyword("not"), gap, keyword("in"))),
    ));
    level(sum, relation).parse(input)
}

/// `Sum ::= Product (('+' | '-') Product)*`
pub fn sum(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    let operator = alt((
        value(Operator::Add, symbol("+")),
        value(Operator::Subtract, symbol("-")),
    ));
    level(product, operator).parse(input)
}

/// `Product ::= Unary (('*' | '/' | '%') Unary)*`
pub fn product(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    let operator = alt((
        value(Operator::Multiply, symbol("*")),
        value(Operator::Divide, symbol("/")),
        value(Operator::Remainder, symbol("%")),
    ));
    level(unary, operator).parse(input)
}

/// `Unary ::= ('not' | '#' | '-') Unary | 'length{' Staged '}' | Staged`
pub fn unary(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    let prefix = alt((
        value(Prefix::Not, not_operator),
        value(Prefix::Length, symbol("#")),
        value(Prefix::Negate, symbol("-")),
    ));
    let length = bracketed("length{", operand(staged), token("}")).or_give_up("`}`");
    let prefixed = alt((
        nested(prefix, operand(unary)),
        length.map(|counted| (Prefix::Length, counted)),
    ));
    alt((
        spanned(prefixed.map(|(prefix, operand)| Condition::Unary(prefix, Box::new(operand)))),
        staged,
    ))
    .parse(input)
}

/// `Staged ::= Atom Stage*`
pub fn staged(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    spanned((atom, stages).map(|(source, stages)| match stages[..] {
        [] => source.node,
        _ => Condition::Staged(Box::new(source), stages),
    }))
    .parse(input)
}

/// `Atom ::= '?'? '(' HeadPath ')' | '(' Or ')' | Literal | HeadTable | HeadList | HeadPath`
pub fn atom(input: Input<'_>) -> Parsed<'_, Spanned<Condition>> {
    let marked_test = preceded(
        (symbol("?"), space, peek(attached("("))),
        bracketed(
            "(",
            preceded(space, required("a path", spanned(head_path))),
            token(")"),
        )
        .or_give_up("`)`")
        .with_advice(advise_on_condition),
    );
    // `(a).b` is a path whose first key is dynamic, so it is neither a test nor a group.
    let in_parentheses = || {
        preceded(
            (symbol("("), space),
            terminated(spanned(head_path), token(")")),
        )
    };
    let goes_on = || (symbol("."), head_key);
    spanned(alt((
        alt((marked_test, terminated(in_parentheses(), not(goes_on())))).map(Condition::IsTemplate),
        preceded(not(in_parentheses()), condition_in("("))
            .map(|inner| Condition::Group(Box::new(inner))),
        literal.map(Condition::Literal),
        built.map(Condition::Built),
        head_path.map(Condition::Path),
    )))
    .parse(input)
}

/// `open S Or S ')'`
pub(super) fn condition_in<'a>(open: &'static str) -> impl Production<'a, Spanned<Condition>> {
    bracketed(open, operand(or), token(")"))
        .or_give_up("an operator or `)`")
        .with_advice(advise_on_condition)
}

/// `not` is the operator only if an operand follows. Otherwise it is a field of that name.
fn not_operator(input: Input<'_>) -> Parsed<'_, ()> {
    let more_keys = (symbol("."), satisfy(|c| is_word(c) || c == '('));
    let operand_start = spaced(space, satisfy(|c| is_word(c) || "#-?(.[{\"'".contains(c)));
    value((), (keyword("not"), not(more_keys), peek(operand_start))).parse(input)
}

/// `S inner`, which must come next.
fn operand<'a>(inner: fn(Input<'a>) -> Test<'a>) -> impl Production<'a, Spanned<Condition>> {
    preceded(space, required("a path or a quoted value", inner))
}

/// `tighter (S operator S tighter)*`
fn level<'a>(
    tighter: fn(Input<'a>) -> Test<'a>,
    operator: impl Production<'a, Operator>,
) -> impl Production<'a, Spanned<Condition>> {
    let link = (spaced(space, spanned(operator)), operand(tighter));
    chain(tighter, link, |first, links| {
        Condition::Chain(Box::new(first), links)
    })
}
