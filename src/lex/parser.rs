//! One nom parser for each production of `grammar/lex.ebnf`.
//!
//! Every text is a pattern, so nothing here is an error but nesting past the limit. Run any of
//! them on your own input with [`embed`](crate::embed).

use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::{anychar, none_of, one_of};
use nom::combinator::{eof, opt, peek, success};
use nom::multi::many0;
use nom::sequence::preceded;
use nom::{Input as _, Parser};

use super::ast::{Atom, Group, Item, Pattern, Sequence, Set, Unit};
use crate::syntax::{Input, Parsed, Production, between, nested, spanned, symbol};
use crate::{Span, Spanned};

/// `Pattern ::= Sequence Closer?`. What follows the closer is left, for an embedding language.
pub fn pattern(input: Input<'_>) -> Parsed<'_, Pattern> {
    (sequence, opt(closer))
        .map(|(body, closer)| Pattern { body, closer })
        .parse(input)
}

/// All of `input` as a pattern, with its lints reported.
pub(crate) fn linted(input: Input<'_>) -> Parsed<'_, Pattern> {
    let (_, pattern) = pattern(input)?;
    super::lint::lint(&pattern, input);
    Ok((input.take_from(input.len()), pattern))
}

/// ``Sequence ::= '`'? '+'* Item* '~'*``
pub fn sequence(input: Input<'_>) -> Parsed<'_, Sequence> {
    preceded(
        opt(symbol("`")),
        (opt(run_of('+')), many0(item), opt(run_of('~'))),
    )
    .map(|(idle_repeat, items, idle_scan)| Sequence {
        idle_repeat,
        items,
        idle_scan,
    })
    .parse(input)
}

/// `Item ::= '~'* Atom '+'* | '~'+ '+'+`
pub fn item(input: Input<'_>) -> Parsed<'_, Spanned<Item>> {
    let (rest, scan) = opt(run_of('~')).parse(input)?;
    let (rest, atom) = match scan {
        Some(_) => alt((
            atom,
            preceded(peek(symbol("+")), spanned(success(Atom::Nothing))),
        ))
        .parse(rest)?,
        None => atom(rest)?,
    };
    let (rest, repeat) = opt(run_of('+')).parse(rest)?;
    Ok((
        rest,
        Spanned::new(Item { scan, atom, repeat }, between(input, rest)),
    ))
}

/// `Atom ::= Group | Set | Class | Escape | Literal`
pub fn atom(input: Input<'_>) -> Parsed<'_, Spanned<Atom>> {
    spanned(alt((
        literal,
        class,
        escape,
        set.map(Atom::Set),
        group.map(|group| Atom::Group(Box::new(group))),
    )))
    .parse(input)
}

/// `Group ::= ('(' | '[') Sequence Closer?`
pub fn group(input: Input<'_>) -> Parsed<'_, Group> {
    nested(one_of("(["), pattern)
        .map(|(opener, Pattern { body, closer })| Group {
            optional: opener == '[',
            body,
            closer,
        })
        .parse(input)
}

/// ``Closer ::= ')' | ']' | '}' | '`'``
pub fn closer(input: Input<'_>) -> Parsed<'_, Spanned<char>> {
    spanned(one_of(")]}`")).parse(input)
}

/// `Set ::= '{' '^'? Unit* '}'?`
pub fn set(input: Input<'_>) -> Parsed<'_, Set> {
    let dropped = opt((one_of("\\@"), eof));
    (
        symbol("{"),
        opt(symbol("^")),
        many0(unit),
        dropped,
        opt(symbol("}")),
    )
        .map(|(_, caret, units, _, closer)| Set {
            inverted: caret.is_some(),
            units,
            closed: closer.is_some(),
        })
        .parse(input)
}

/// `Unit ::= ('\' | '@') Char | [^}\@]`
pub fn unit(input: Input<'_>) -> Parsed<'_, Spanned<Unit>> {
    spanned(alt((
        none_of("}\\@").map(Unit::Bare),
        preceded(symbol("\\"), anychar).map(Unit::Escaped),
        preceded(symbol("@"), anychar).map(Unit::Flipped),
    )))
    .parse(input)
}

/// `Class ::= '#' | '@' | '$' | '_' | '^' | '?'`
pub fn class(input: Input<'_>) -> Parsed<'_, Atom> {
    one_of("#@$_^?").map(Atom::Class).parse(input)
}

/// `Escape ::= '\' Char?`
pub fn escape(input: Input<'_>) -> Parsed<'_, Atom> {
    preceded(symbol("\\"), opt(anychar))
        .map(|escaped| escaped.map_or(Atom::Nothing, Atom::Escape))
        .parse(input)
}

/// `Literal ::= Char - (Closer | Class | '(' | '[' | '{' | '\' | '~' | '+')`
pub fn literal(input: Input<'_>) -> Parsed<'_, Atom> {
    none_of(")]}`#@$_^?([{\\~+").map(Atom::Literal).parse(input)
}

fn run_of<'a>(operator: char) -> impl Production<'a, Span> {
    spanned(take_while1(move |c| c == operator)).map(|run| run.span)
}
