//! The notation of language manuals, after Niklaus Wirth: `[ ]` is an option, and `{ }` a repetition.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{none_of, one_of, satisfy};
use nom::combinator::{eof, not, opt, peek, recognize, value};
use nom::multi::{many0, separated_list1};
use nom::sequence::{preceded, terminated};

use super::abnf::prose;
use super::escapes::escape;
use super::printed::{
    brackets, class, definition, described, epsilon, first_word, layout, of_rules, quoted,
    quoted_quote, repeated, special, suffix, terminal,
};
use super::recovery::{body, not_a_rule, stray};
use super::values::{Part, excepting, is_break, is_space, joined, line_before};
use crate::grammar::ast::{Expression, Grammar, Rule};
use crate::syntax::{
    Input, Parsed, Production, in_quotes, items, required, spaced, spanned, symbol,
};
use crate::{Span, Spanned};

/// `Grammar ::= Rule*`
pub fn grammar(input: Input<'_>) -> Parsed<'_, Grammar> {
    items(layout, rule, not_a_rule("`Name = … .`"))
        .map(of_rules)
        .parse(input)
}

/// `Rule ::= NAME Defines (Described | Choice) ('.' | ';')?`
pub fn rule(input: Input<'_>) -> Parsed<'_, Spanned<Rule>> {
    let end = || spaced(layout, one_of(".;")).map(drop);
    let described = described(alt((end(), next_rule, spaced(layout, eof).map(drop))));
    let body = alt((described, body(layout, choice)));
    let rule = (name, spaced(layout, defines), body, opt(end()));
    spanned(rule.map(|(name, operator, body, _)| definition(name, operator, body))).parse(input)
}

/// `Defines ::= '=' | '::=' | ':=' | ':' | '->' | '→'`
fn defines(input: Input<'_>) -> Parsed<'_, Span> {
    let signs = ["=", "::=", ":=", ":", "->", "→"];
    alt(signs.map(symbol)).parse(input)
}

/// `Choice ::= '|'? Sequence ('|' Sequence)*`
pub fn choice(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let bar = || symbol("|").after(layout);
    // Manuals that give each alternative a line often put a bar before the first one too.
    let new_line = (super::printed::blanks, satisfy(is_break));
    let alternatives = preceded(
        opt((peek(new_line), bar())),
        separated_list1(bar(), sequence),
    );
    joined(alternatives, Expression::Choice).parse(input)
}

/// `Sequence ::= Difference*`, up to where the next rule starts.
pub fn sequence(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let part = alt((spaced(layout, difference), stray(layout, "|}.;", advice)));
    joined(many0(preceded(not(next_rule), part)), Expression::Sequence).parse(input)
}

/// `Difference ::= Item ('-' Item)*`
fn difference(input: Input<'_>) -> Parsed<'_, Part> {
    let excluded = required(
        "an item after `-`",
        preceded(not(next_rule), spaced(layout, item)),
    )
    .or_missing(|span| Spanned::new(Expression::Invalid, span));
    (item, many0(preceded(symbol("-").after(layout), excluded)))
        .map(excepting)
        .parse(input)
}

/// `Item ::= Primary ('?' | '*' | '+')?`
fn item(input: Input<'_>) -> Parsed<'_, Part> {
    let apart = preceded(peek(one_of("*+")), spanned(suffix));
    (primary, opt(alt((spanned(suffix), spaced(layout, apart)))))
        .map(repeated)
        .parse(input)
}

/// `Primary ::= 'ε' | NAME | Terminal | CLASS | Brackets | PROSE | SPECIAL`
pub fn primary(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    alt((
        epsilon,
        name.map(|name| name.map(Expression::Name)),
        terminal(layout, string),
        class,
        brackets(layout, choice),
        prose,
        special,
    ))
    .parse(input)
}

/// `NAME ::= [a-zA-Z_] [a-zA-Z0-9_]* ('-' [a-zA-Z0-9_]+)*`
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(recognize(first_word).map(|name| name.to_string())).parse(input)
}

/// A string in straight quotes has the escapes of Go. One in backticks or curly quotes has none.
fn string(input: Input<'_>) -> Parsed<'_, String> {
    alt((
        quoted_quote,
        escaped("\"", "\"\r\n"),
        escaped("'", "'\r\n"),
        in_quotes("`", line_before('`'), "`").map(|text| text.to_string()),
        quoted,
    ))
    .parse(input)
}

/// A backslash that starts no escape stands for itself. So does the one in `"\"`, as Python's manual has it.
fn escaped<'a>(quote: &'static str, stops: &'static str) -> impl Production<'a, String> {
    let after_item = alt((
        eof.map(drop),
        satisfy(|c| is_space(c) || "|)]}".contains(c)).map(drop),
    ));
    let last_backslash = terminated(one_of("\\"), peek((symbol(quote), after_item)));
    let character = alt((last_backslash, escape("\\'\""), none_of(stops)));
    in_quotes(quote, many0(character), quote).map(String::from_iter)
}

fn next_rule(input: Input<'_>) -> Parsed<'_, ()> {
    value((), (layout, first_word, layout, defines)).parse(input)
}

fn advice(rest: &str) -> &'static str {
    match rest.chars().next().unwrap_or_default() {
        ',' => {
            "items follow each other without commas; if all rules have them, pass `--notation iso`"
        }
        '/' => "write `|` between alternatives",
        '…' => "a range stands between two characters in quotes",
        '@' => super::recovery::NO_DIRECTIVES,
        _ => "put text to match in quotes",
    }
}
