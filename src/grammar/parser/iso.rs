//! The EBNF of ISO/IEC 14977.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{one_of, satisfy};
use nom::combinator::{eof, not, opt, peek, recognize, value};
use nom::multi::{many_m_n, many0, many0_count, separated_list1};
use nom::sequence::{preceded, terminated};

use super::iso_names::Names;
use super::printed::{
    blanks, brackets, class, definition, described, first_word, joined_words, layout, of_rules,
    quoted, quoted_quote, special, suffixed, terminal, word,
};
use super::recovery::{body, not_a_rule, stray};
use super::values::{Counts, Part, excepting, is_break, joined, number};
use crate::grammar::ast::{Expression, Grammar, Rule};
use crate::syntax::{Input, Parsed, bracketed, items, spaced, spanned, symbol};
use crate::{Span, Spanned};

/// Each word of a name may start the next rule, so looking for that must have a bound.
const MAX_WORDS: usize = 32;

/// `syntax = {syntax rule};`
pub fn grammar(input: Input<'_>) -> Parsed<'_, Grammar> {
    let (rest, mut rules) = items(layout, rule, not_a_rule("`name = … ;`")).parse(input)?;
    let names = Names::new(&rules, input);
    for rule in &mut rules {
        names.settle(&mut rule.node.body);
    }
    Ok((rest, of_rules(rules)))
}

/// `syntax rule = meta identifier, '=', definitions list, [';' | '.'];`
pub fn rule(input: Input<'_>) -> Parsed<'_, Spanned<Rule>> {
    let end = || spaced(layout, one_of(".;")).map(drop);
    let described = described(alt((end(), spaced(layout, eof).map(drop))));
    let body = alt((described, body(layout, definitions_list)));
    let rule = (name, spaced(layout, defines), body, opt(end()));
    spanned(rule.map(|(name, operator, body, _)| definition(name, operator, body))).parse(input)
}

fn defines(input: Input<'_>) -> Parsed<'_, Span> {
    let colon = terminated(symbol(":"), not(symbol(")")));
    alt((alt(["=", "::=", ":="].map(symbol)), colon)).parse(input)
}

/// `definitions list = single definition, {('|' | '/' | '!'), single definition};`
pub fn definitions_list(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let bar = spaced(layout, preceded(not(symbol("/)")), one_of("|/!")));
    joined(separated_list1(bar, single_definition), Expression::Choice).parse(input)
}

/// `single definition = {term | ','};`. A term may be empty, so commas need nothing between them.
pub fn single_definition(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let stray = preceded(
        not(symbol(":)").after(layout)),
        stray(layout, "|/!}.;", advice),
    );
    let part = preceded(not(next_rule), alt((spaced(layout, term), stray)));
    let commas = || many0_count(symbol(",").after(layout));
    let parts = preceded(commas(), many0(terminated(part, commas())));
    joined(parts, Expression::Sequence).parse(input)
}

/// `term = factor, ['-', [factor]];`
fn term(input: Input<'_>) -> Parsed<'_, Part> {
    let excluded = opt(preceded(not(next_rule), spaced(layout, factor)));
    let exceptions = many0((symbol("-").after(layout), excluded));
    let (rest, (base, exceptions)) = (factor, exceptions).parse(input)?;
    let term = match (base.node, &exceptions[..]) {
        // `{x}-` leaves out the empty text, and is the standard's way to say "one or more".
        (Expression::Repeat(mut repeat), [(minus, None)]) if repeat.max.is_none() => {
            repeat.min = 1;
            Spanned::new(Expression::Repeat(repeat), base.span.to(*minus))
        }
        (node, _) => {
            let or_empty = |(minus, excluded): (Span, Option<Part>)| {
                excluded.unwrap_or(Spanned::new(Expression::Sequence(Vec::new()), minus))
            };
            let excluded = exceptions.into_iter().map(or_empty).collect();
            excepting((Spanned::new(node, base.span), excluded))
        }
    };
    Ok((rest, term))
}

/// `factor = [integer, '*'], primary;`
fn factor(input: Input<'_>) -> Parsed<'_, Part> {
    let counted = (
        number(10),
        symbol("*").after(layout),
        spaced(layout, primary),
    );
    let counted = counted.map(|(count, _, item)| Counts::exactly(count).of(item));
    alt((spanned(counted), suffixed(primary))).parse(input)
}

/// `primary = meta identifier | terminal string | special sequence | optional sequence | repeated sequence | grouped sequence;`
pub fn primary(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let old = |open, close| bracketed(open, definitions_list, symbol(close).after(layout));
    alt((
        name.map(|name| name.map(Expression::Name)),
        terminal(layout, |input| alt((quoted_quote, quoted)).parse(input)),
        special,
        class,
        spanned(old("(/", "/)").map(|inner| Counts::OPTIONAL.of(inner))),
        spanned(old("(:", ":)").map(|inner| Counts::ANY.of(inner))),
        brackets(layout, definitions_list),
    ))
    .parse(input)
}

/// `meta identifier = word, {word};`. It gives the words with `_` between them.
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    // A long name may be wrapped, unless the next line starts a rule.
    let new_line = (blanks, satisfy(is_break), not(next_rule), spaces);
    let gap = alt((new_line.map(drop), blanks));
    let is_count = (number(10), blanks, symbol("*"));
    let more = many_m_n(0, MAX_WORDS, (gap, not(is_count), word));
    spanned(recognize((first_word, more)).map(|name| joined_words(&name))).parse(input)
}

fn spaces(input: Input<'_>) -> Parsed<'_, ()> {
    nom::character::complete::multispace0.map(drop).parse(input)
}

/// A name on one line.
pub(crate) fn unkept_name(input: Input<'_>) -> Parsed<'_, ()> {
    value((), (first_word, many_m_n(0, MAX_WORDS, (blanks, word)))).parse(input)
}

fn next_rule(input: Input<'_>) -> Parsed<'_, ()> {
    value((), (layout, unkept_name, layout, peek(defines))).parse(input)
}

fn advice(rest: &str) -> &'static str {
    match rest.chars().next().unwrap_or_default() {
        '0'..='9' | '*' => "a count stands before its item, as in `3 * digit`",
        '=' => "the rule before this one needs a `;` at its end",
        '@' => super::recovery::NO_DIRECTIVES,
        _ => "put text to match in quotes, and a description between `?` and `?`",
    }
}
