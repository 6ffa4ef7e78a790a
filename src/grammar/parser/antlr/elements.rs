//! What an alternative of ANTLR is made of.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{not, opt, value};
use nom::multi::{many0, many0_count, separated_list1};
use nom::sequence::{preceded, terminated};

use super::code::{arguments, code, named_action};
use super::words::{code_points, keyword, layout, name, set, token, unkept_name};
use super::{is_token_name, option_value, options};
use crate::Spanned;
use crate::grammar::ast::{Class, Expression, Named, Text};
use crate::grammar::parser::values::{Counts, Part, check_range, invalid, joined};
use crate::syntax::{
    Input, Parsed, Production, between, bracketed, report, required, spaced, spanned, symbol,
};

/// The kind of a rule. It decides whether `.` and `~` are about characters or tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Lexer,
    Parser,
}

/// `sequence : (element | code elementOptions?)*`
///
/// In a lexer rule it matters where code stands, so there it leaves an empty sequence with its span.
pub(super) fn sequence<'a>(side: Side) -> impl Production<'a, Part> {
    let stand_in = move |input: Input<'a>| {
        let (rest, code) = terminated(code, opt(element_options)).parse(input)?;
        if side == Side::Parser {
            code.ignore(input);
        }
        let empty = Spanned::new(Expression::Sequence(Vec::new()), code.span);
        Ok((rest, (side == Side::Lexer).then_some(empty)))
    };
    let part = spaced(layout, alt((stand_in, element(side).map(Some))));
    // Where a `;` was forgotten, the next rule must not be taken for more of this one.
    let next_rule = alt((
        value((), keyword("fragment")),
        value((), (spaced(layout, unkept_name), token(":"))),
    ));
    joined(
        many0(preceded(not(next_rule), part)).map(|parts| parts.into_iter().flatten().collect()),
        Expression::Sequence,
    )
}

/// `element : (NAME ('=' | '+='))? atom elementOptions? suffix?`
fn element<'a>(side: Side) -> impl Production<'a, Part> {
    move |input: Input<'a>| {
        let label = terminated(name, (alt((token("="), token("+="))), layout));
        let (rest, (label, mut item, _, suffix)) = (
            opt(label),
            spanned(atom(side)),
            opt(element_options),
            opt(suffix),
        )
            .parse(input)?;
        // A token is a leaf of the tree, so a label in a lexer rule is dropped.
        if let Some(name) = label.filter(|_| side == Side::Parser) {
            let span = name.span.to(item.span);
            item = Spanned::new(Expression::Labelled(Box::new(Named { name, item })), span);
        }
        if let Some((counts, is_lazy)) = suffix {
            item = Spanned::new(counts.of(item), between(input, rest));
            if is_lazy {
                item = Spanned::new(Expression::Lazy(Box::new(item)), between(input, rest));
            }
        }
        Ok((rest, item))
    }
}

/// `suffix : ('?' | '*' | '+') '?'?`, with whether it is lazy.
fn suffix(input: Input<'_>) -> Parsed<'_, (Counts, bool)> {
    let counts = alt((
        value(Counts::OPTIONAL, token("?")),
        value(Counts { min: 0, max: None }, token("*")),
        value(Counts { min: 1, max: None }, token("+")),
    ));
    (counts, opt(token("?")).map(|lazy| lazy.is_some())).parse(input)
}

/// `atom : block | '.' | '~' (member | '(' member ('|' member)* ')') | member ARGUMENTS?`
fn atom<'a>(side: Side) -> impl Production<'a, Expression> {
    move |input: Input<'a>| {
        let one = || terminated(spaced(layout, spanned(member(side))), opt(element_options));
        let several = bracketed(token("("), separated_list1(token("|"), one()), token(")"));
        let excluded = preceded(
            symbol("~"),
            required(
                "what to exclude",
                alt((one().map(|one| vec![one]), several)),
            ),
        );
        let any_but = alt((value(Vec::new(), symbol(".")), excluded)).map(|excluded| match side {
            Side::Parser => Expression::AnyTokenBut(excluded),
            Side::Lexer => any_character_but(input, &excluded),
        });
        let (rest, atom) = alt((member(side), block(side), any_but)).parse(input)?;
        match &atom {
            Expression::Name(name) if side == Side::Parser && !is_token_name(name) => {
                value(atom.clone(), opt(arguments)).parse(rest)
            }
            _ => Ok((rest, atom)),
        }
    }
}

/// `block : '(' (optionsSpec? namedAction* ':')? elementOptions? sequence ('|' elementOptions? sequence)* ')'`
fn block<'a>(side: Side) -> impl Production<'a, Expression> {
    let alternatives = move |input| {
        let alternative = preceded(opt(element_options), sequence(side));
        joined(separated_list1(token("|"), alternative), Expression::Choice).parse(input)
    };
    let inside = preceded(
        opt((opt(options), many0_count(named_action), token(":"))),
        alternatives,
    );
    bracketed("(", inside, token(")")).map(|inner| Expression::Group(Box::new(inner)))
}

/// `member : NAME | STRING ('..' STRING)? | SET`
fn member<'a>(side: Side) -> impl Production<'a, Expression> {
    move |input: Input<'a>| match side {
        Side::Lexer => alt((
            name.map(|name| Expression::Name(name.node)),
            range,
            set.map(Expression::Class),
        ))
        .parse(input),
        Side::Parser => alt((
            name.map(|name| Expression::Name(name.node)),
            code_points.map(text),
        ))
        .parse(input),
    }
}

fn range(input: Input<'_>) -> Parsed<'_, Expression> {
    let last = preceded(
        token(".."),
        required("a character in quotes", spaced(layout, code_points)),
    );
    let (rest, (first, last)) = (code_points, opt(last)).parse(input)?;
    let span = between(input, rest);
    let expression = match (&first[..], last.as_deref()) {
        (&[first], Some(&[last])) => {
            check_range(input, span, first, last);
            Expression::Class(Class {
                negated: false,
                from_properties: 0,
                ranges: vec![first..=last],
            })
        }
        (_, Some(_)) => {
            report(
                input,
                invalid(
                    span,
                    "a range goes from one character to another",
                    "not single characters",
                ),
            );
            Expression::Invalid
        }
        (_, None) => text(first),
    };
    Ok((rest, expression))
}

/// No text holds a surrogate, so a string with one matches nothing.
fn text(points: Vec<u32>) -> Expression {
    match points.into_iter().map(char::from_u32).collect() {
        Some(value) => Expression::Text(Text {
            value,
            ignores_case: None,
            words: false,
        }),
        None => Expression::Class(Class {
            negated: false,
            from_properties: 0,
            ranges: Vec::new(),
        }),
    }
}

fn any_character_but(input: Input<'_>, excluded: &[Part]) -> Expression {
    let mut ranges = Vec::new();
    let mut named = Vec::new();
    for part in excluded {
        match &part.node {
            Expression::Class(class) => {
                ranges.extend_from_slice(class.written());
                named.extend_from_slice(&class.ranges[class.written().len()..]);
            }
            Expression::Text(Text { value, .. }) if value.chars().count() == 1 => {
                ranges.extend(value.chars().map(|c| c.into()..=c.into()))
            }
            _ => report(
                input,
                invalid(
                    part.span,
                    "`~` excludes single characters",
                    "not a character or a set",
                ),
            ),
        }
    }
    Expression::Class(Class {
        negated: true,
        from_properties: named.len(),
        ranges: [ranges, named].concat(),
    })
}

/// `elementOptions : '<' NAME ('=' optionValue)? (',' NAME ('=' optionValue)?)* '>'`
///
/// Returns whether one of the options is `assoc=right`.
pub(super) fn element_options(input: Input<'_>) -> Parsed<'_, bool> {
    let option = (
        spaced(layout, name),
        opt(preceded(token("="), spaced(layout, option_value))),
    )
        .map(|(name, value)| {
            name.node == "assoc" && value.is_some_and(|value| value.node == "right")
        });
    bracketed(token("<"), separated_list1(token(","), option), token(">"))
        .map(|options| options.contains(&true))
        .parse(input)
}
