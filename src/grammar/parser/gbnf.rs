//! GBNF, in which llama.cpp and whisper.cpp are told what a model may write.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_while, take_while1};
use nom::character::complete::none_of;
use nom::combinator::{not, opt, recognize, value};
use nom::multi::{many_m_n, many0, many0_count, separated_list1};
use nom::sequence::{delimited, preceded};

use super::escapes::{escape, number_escape};
use super::printed::{blanks, definition, group, of_rules, repeated, suffix};
use super::recovery::{body, not_a_rule, stray};
use super::values::{
    Counts, Part, check_range, code_points, invalid, is_space, joined, line_before, number,
    plain_text, rest_of_line,
};
use crate::Spanned;
use crate::grammar::ast::{Class, Expression, Grammar, Rule};
use crate::syntax::{
    Input, Parsed, Production, Token, bracketed, in_quotes, items, matched_length, report, spaced,
    spanned, symbol,
};

/// More suffixes than this on one item mean nothing, and would nest without brackets.
const MAX_SUFFIXES: usize = 3;

/// `root ::= rule*`
pub fn grammar(input: Input<'_>) -> Parsed<'_, Grammar> {
    items(layout, rule, not_a_rule("`name ::= …`"))
        .map(of_rules)
        .parse(input)
}

/// `rule ::= name "::=" alternatives`
pub fn rule(input: Input<'_>) -> Parsed<'_, Spanned<Rule>> {
    let rule = (name, token("::="), body(layout, alternatives));
    spanned(rule.map(|(name, operator, body)| definition(name, operator, body))).parse(input)
}

/// `alternatives ::= sequence ("|" sequence)*`
pub fn alternatives(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    joined(separated_list1(token("|"), sequence), Expression::Choice).parse(input)
}

/// `sequence ::= item*`, up to where the next rule starts.
pub fn sequence(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let next_rule = (layout, unkept_name, token("::="));
    let part = alt((spaced(layout, item), stray(layout, "|", advice)));
    joined(many0(preceded(not(next_rule), part)), Expression::Sequence).parse(input)
}

/// `item ::= primary ("?" | "*" | "+" | counts){0,3}`
fn item(input: Input<'_>) -> Parsed<'_, Part> {
    let suffixes = many_m_n(
        0,
        MAX_SUFFIXES,
        spaced(layout, spanned(alt((suffix, counts)))),
    );
    let (rest, (item, suffixes)) = (primary, suffixes).parse(input)?;
    let item = suffixes.into_iter().fold(item, |item, counts| {
        counts.check(input, counts.span);
        repeated((item, Some(counts)))
    });
    Ok((rest, item))
}

/// `counts ::= "{" (number | number? "," number?) "}"`
fn counts(input: Input<'_>) -> Parsed<'_, Counts> {
    let count = || spaced(blanks, number(10));
    let range = (opt(count()), token(","), opt(count())).map(|(min, _, max)| Counts {
        min: min.unwrap_or(0),
        max,
    });
    delimited(
        symbol("{"),
        alt((range, count().map(Counts::exactly))),
        token("}"),
    )
    .parse(input)
}

/// `primary ::= name | string | class | "." | model-token | "(" alternatives ")"`
pub fn primary(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let any = Class {
        negated: true,
        from_properties: 0,
        ranges: Vec::new(),
    };
    // Only a model's vocabulary says which text one of its tokens is.
    let model_token = recognize((opt(symbol("!")), in_quotes("<", line_before('>'), ">")));
    spanned(alt((
        name.map(|name| Expression::Name(name.node)),
        string,
        class.map(Expression::Class),
        value(Expression::Class(any), symbol(".")),
        model_token.map(|token| Expression::Prose(token.to_string())),
        bracketed("(", alternatives, token(")")).map(group),
    )))
    .parse(input)
}

/// `string ::= "\"" character* "\""`
fn string(input: Input<'_>) -> Parsed<'_, Expression> {
    let stops = if runs_on(&input, '"', '"') {
        "\""
    } else {
        "\"\r\n"
    };
    let text = |points: Vec<u32>| {
        let text = points
            .iter()
            .map(|&point| char::from_u32(point))
            .collect::<Option<_>>();
        text.map_or_else(|| code_points(&points), plain_text)
    };
    in_quotes("\"", many0(character(stops)), "\"")
        .map(text)
        .parse(input)
}

/// Whether the string or class that starts the text may hold line breaks. It may if it is closed before
/// another rule starts. Otherwise its closer was more likely forgotten.
fn runs_on(text: &str, opener: char, closer: char) -> bool {
    /// Each of many unclosed classes would otherwise be searched to the end of the file.
    const LONGEST: usize = 16 << 10;
    let inside = text.strip_prefix(opener).unwrap_or_default();
    let mut characters = inside.char_indices().take(LONGEST);
    while let Some((at, c)) = characters.next() {
        match c {
            '\\' => _ = characters.next(),
            '\n' | '\r' if matched_length(rule_head, &inside[at + 1..]) > 0 => break,
            _ if c == closer => return true,
            _ => {}
        }
    }
    false
}

fn rule_head(input: Input<'_>) -> Parsed<'_, ()> {
    value((), (blanks, unkept_name, blanks, symbol("::="))).parse(input)
}

/// `class ::= "[" "^"? (character ("-" character)?)* "]"`
fn class(input: Input<'_>) -> Parsed<'_, Class> {
    let stops = if runs_on(&input, '[', ']') {
        "]"
    } else {
        "]\r\n"
    };
    let member = || character(stops);
    let range = (member(), opt(preceded(symbol("-"), member())))
        .map(|(first, last)| first..=last.unwrap_or(first));
    let (rest, (caret, ranges)) =
        in_quotes("[", (opt(symbol("^")), many0(spanned(range))), "]").parse(input)?;
    for range in &ranges {
        check_range(input, range.span, *range.start(), *range.end());
    }
    let class = Class {
        negated: caret.is_some(),
        from_properties: 0,
        ranges: ranges.into_iter().map(|range| range.node).collect(),
    };
    Ok((rest, class))
}

/// An escape, or a character that is none of `stops`, as a code point. It may be a surrogate.
fn character<'a>(stops: &'static str) -> impl Production<'a, u32> {
    let unknown = |input: Input<'a>| {
        let (rest, written) = spanned((symbol("\\"), opt(none_of("\r\n")))).parse(input)?;
        let error = invalid(written.span, "GBNF has no such escape", "unknown").with_help(
            r#"the escapes are `\n`, `\r`, `\t`, `\\`, `\"`, `\[`, `\]`, `\xHH`, `\uHHHH` and `\UHHHHHHHH`"#,
        );
        report(input, error);
        Ok((rest, written.1.unwrap_or('\\')))
    };
    // In a class, `\b` would be taken for the boundary of a word, and not for a backspace.
    let known = preceded(
        not(alt([r"\a", r"\b", r"\f", r"\v"].map(symbol))),
        escape("\\\"[]-"),
    );
    let by_number = alt((number_escape("u", 4), number_escape("U", 8)));
    alt((
        by_number,
        alt((known, unknown, none_of(stops))).map(u32::from),
    ))
}

/// `name ::= [a-zA-Z0-9_-]+`
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(recognize(unkept_name).map(|name| name.to_string())).parse(input)
}

/// Reads a [`name`] without copying it.
pub(crate) fn unkept_name(input: Input<'_>) -> Parsed<'_, ()> {
    let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    value((), take_while1(is_part)).parse(input)
}

const fn token(text: &'static str) -> Token {
    symbol(text).after(layout)
}

fn layout(input: Input<'_>) -> Parsed<'_, ()> {
    let spaces = || take_while(is_space);
    value((), (spaces(), many0_count((comment, spaces())))).parse(input)
}

/// `comment ::= "#" [^\r\n]*`
pub(crate) fn comment(input: Input<'_>) -> Parsed<'_, ()> {
    value((), (symbol("#"), rest_of_line)).parse(input)
}

fn advice(rest: &str) -> &'static str {
    match rest.chars().next().unwrap_or_default() {
        '\'' | '‘' | '“' => "strings stand in straight double quotes",
        '{' => "a count follows its item, as in `x{2}` or `x{1,3}`",
        '*' | '+' | '?' => "this needs an item before it",
        '/' => "write `|` between alternatives, and `#` before a comment",
        '@' => super::recovery::NO_DIRECTIVES,
        _ => "put text to match in double quotes",
    }
}
