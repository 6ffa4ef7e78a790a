//! What the notations of books and manuals share. Each manual bends its notation, and they borrow from each other.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_till, take_till1, take_until, take_while, take_while1};
use nom::character::complete::{anychar, one_of, satisfy};
use nom::combinator::{eof, not, opt, peek, recognize, value, verify};
use nom::multi::{many_m_n, many0_count, many1_count};
use nom::sequence::{delimited, preceded, terminated};

use super::ebnf;
use super::values::{
    Counts, Part, check_range, invalid, is_break, is_space, line_before, plain_text, rest_of_line,
};
use crate::grammar::ast::{Class, Expression, Grammar, Rule};
use crate::syntax::{
    Input, Layout, Parsed, Production, between, bracketed, in_quotes, mismatch, report, spaced,
    spanned, symbol,
};
use crate::{Span, Spanned};

/// A grammar that has nothing but rules.
pub(super) fn of_rules(rules: Vec<Spanned<Rule>>) -> Grammar {
    Grammar {
        rules,
        ..Grammar::default()
    }
}

pub(super) fn definition(name: Spanned<String>, operator: Span, body: Part) -> Rule {
    Rule {
        name,
        operator,
        parameters: Vec::new(),
        extends: false,
        body,
    }
}

/// A name as trees and our EBNF spell it, with `_` between its words.
pub(super) fn joined_words(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join("_")
}

/// `WORD ::= [a-zA-Z0-9_]+ ('-' [a-zA-Z0-9_]+)*`
pub(super) fn word(input: Input<'_>) -> Parsed<'_, ()> {
    let part = || take_while1(|c: char| c.is_alphanumeric() || c == '_');
    value((), (part(), many0_count((symbol("-"), part())))).parse(input)
}

/// A [`word`] that does not start with a digit.
pub(crate) fn first_word(input: Input<'_>) -> Parsed<'_, ()> {
    preceded(peek(satisfy(|c| c.is_alphabetic() || c == '_')), word).parse(input)
}

/// Spaces within a line.
pub(super) fn blanks(input: Input<'_>) -> Parsed<'_, ()> {
    value((), take_while(|c| is_space(c) && !is_break(c))).parse(input)
}

/// `@pass Space | Comment`
pub(super) fn layout(input: Input<'_>) -> Parsed<'_, ()> {
    let spaces = || take_while(is_space);
    value((), (spaces(), many0_count((comment, spaces())))).parse(input)
}

/// `Comment ::= BlockComment | ('//' | '#' Space) [^#xA#xD]*`
pub(crate) fn comment(input: Input<'_>) -> Parsed<'_, ()> {
    let hash = terminated(symbol("#"), peek(satisfy(|c| is_space(c) || c == '#')));
    let line = (alt((symbol("//"), hash)), rest_of_line);
    alt((block_comment.map(drop), line.map(drop))).parse(input)
}

/// `BlockComment ::= '/*' … '*/' | '(*' (BlockComment | …)* '*)'`. It gives what is inside.
pub(super) fn block_comment(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    let to_the_end = nom::combinator::rest;
    alt((
        in_quotes("/*", alt((take_until("*/"), to_the_end)), "*/"),
        in_quotes("(*", nesting_comment_text, "*)"),
    ))
    .parse(input)
}

/// The text up to the `*)` that closes a comment, which may nest. If the nesting never balances, as when a
/// comment only mentions `(*`, it ends at the first `*)`.
fn nesting_comment_text(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    /// Looking further for the end of each of many comments would take quadratic time.
    const DEEPEST: usize = 8;
    let (mut depth, mut first_closer, mut length) = (1, None, None);
    for (at, _) in input.match_indices('*') {
        if input[at + 1..].starts_with(')') {
            first_closer = first_closer.or(Some(at));
            depth -= 1;
        } else if input[..at].ends_with('(') {
            depth += 1;
        }
        if depth == 0 || (depth > DEEPEST && first_closer.is_some()) {
            length = (depth == 0).then_some(at);
            break;
        }
    }
    let length = length.or(first_closer).unwrap_or(input.len());
    Ok(nom::Input::take_split(&input, length))
}

/// `STRING ::= '"' [^"]* '"' | "'" [^']* "'" | '‘' [^’]* '’' | '“' [^”]* '”'`, on one line.
pub(super) fn quoted(input: Input<'_>) -> Parsed<'_, String> {
    // Typeset manuals often use the closing quote on both sides.
    alt((
        ebnf::quoted_text,
        in_quotes("‘", line_before('’'), "’"),
        in_quotes("“", line_before('”'), "”"),
        in_quotes("’", line_before('’'), "’"),
        in_quotes("”", line_before('”'), "”"),
    ))
    .map(|text| text.to_string())
    .parse(input)
}

/// `'''` or `"""`, which is how many manuals show a quote.
pub(super) fn quoted_quote(input: Input<'_>) -> Parsed<'_, String> {
    let ends = peek(alt((
        eof.map(drop),
        satisfy(|c| is_space(c) || "|,;.)]}".contains(c)).map(drop),
    )));
    let quote = alt((value("'", symbol("'''")), value("\"", symbol("\"\"\""))));
    terminated(quote, ends).map(str::to_owned).parse(input)
}

/// `'…' | '...' | '..'`
pub(super) fn ellipsis(input: Input<'_>) -> Parsed<'_, Span> {
    alt((symbol("…"), symbol("..."), symbol(".."))).parse(input)
}

/// `Terminal ::= Character ('|'? ELLIPSIS '|'? Character)?`, where `string` reads a string.
pub(super) fn terminal<'a>(
    layout: Layout,
    string: fn(Input<'a>) -> Parsed<'a, String>,
) -> impl Production<'a, Part> {
    move |input: Input<'a>| {
        let text = || alt((spanned(string.map(plain_text)), ebnf::code_point));
        let bar = || opt(symbol("|").after(layout));
        let dots = (bar(), spaced(layout, ellipsis), bar());
        let (rest, (first, last)) =
            (text(), opt(preceded(dots, spaced(layout, text())))).parse(input)?;
        Ok((
            rest,
            last.into_iter()
                .fold(first, |first, last| range(input, &first, &last)),
        ))
    }
}

/// The characters from one string to another.
pub(super) fn range(input: Input<'_>, first: &Part, last: &Part) -> Part {
    let span = first.span.to(last.span);
    let point = |end: &Part| match &end.node {
        Expression::Text(text) => text.value.parse::<char>().ok().map(u32::from),
        _ => None,
    };
    let Some((first, last)) = point(first).zip(point(last)) else {
        let message = "a range runs from one character to another";
        report(input, invalid(span, message, "not single characters"));
        return Spanned::new(Expression::Invalid, span);
    };
    check_range(input, span, first, last);
    let class = Class {
        negated: false,
        from_properties: 0,
        ranges: vec![first..=last],
    };
    Spanned::new(Expression::Class(class), span)
}

/// `[a-z0-9_]` or `[^"]`: brackets that cannot be meant as an option.
pub(super) fn class(input: Input<'_>) -> Parsed<'_, Part> {
    let end = || satisfy(|c| c.is_ascii_alphanumeric());
    let range = || verify((end(), symbol("-"), end()), |(first, _, last)| first < last);
    let signs = || take_while(|c: char| "_-+.$ ".contains(c));
    let ranges = (signs(), many1_count((range(), signs())));
    let negated = (symbol("^"), take_till1(|c| c == ']' || is_break(c)));
    let shape = (
        symbol("["),
        alt((ranges.map(drop), negated.map(drop))),
        symbol("]"),
    );
    preceded((not(symbol("[ ")), peek(shape)), ebnf::class).parse(input)
}

/// `'(' Choice ')' | '[' Choice ']' | '{' Choice '}'`
pub(super) fn brackets<'a>(
    layout: Layout,
    choice: impl Fn(Input<'a>) -> Parsed<'a, Part> + Copy,
) -> impl Production<'a, Part> {
    let closer = move |text| symbol(text).after(layout);
    // `{x}+` is one or more. The braces of such a manual only group.
    let braces = (
        bracketed("{", choice, closer("}")),
        opt(peek(one_of("*+?"))),
    );
    spanned(alt((
        bracketed("(", choice, closer(")")).map(group),
        bracketed("[", choice, closer("]")).map(|inner| Counts::OPTIONAL.of(inner)),
        braces.map(|(inner, suffix)| match suffix {
            Some(_) => group(inner),
            None => Counts::ANY.of(inner),
        }),
    )))
}

pub(super) fn group(inner: Part) -> Expression {
    Expression::Group(Box::new(inner))
}

/// `item ('?' | '*' | '+')?`, with no space before the suffix.
pub(super) fn suffixed<'a>(item: impl Production<'a, Part>) -> impl Production<'a, Part> {
    (item, opt(spanned(suffix))).map(repeated)
}

pub(super) fn suffix(input: Input<'_>) -> Parsed<'_, Counts> {
    alt((
        value(Counts::OPTIONAL, symbol("?")),
        value(Counts::ANY, symbol("*")),
        value(Counts::SOME, symbol("+")),
    ))
    .parse(input)
}

pub(super) fn repeated((item, counts): (Part, Option<Spanned<Counts>>)) -> Part {
    counts.into_iter().fold(item, |item, counts| {
        let span = item.span.to(counts.span);
        Spanned::new(counts.of(item), span)
    })
}

/// `Special ::= '?' [^?]* '?'`
pub(super) fn special(input: Input<'_>) -> Parsed<'_, Part> {
    /// A longer special sequence has most likely lost its closing `?`.
    const MAX_LINES: usize = 8;
    let line = || take_till(|c| c == '?' || c == '\n');
    let lines = recognize((line(), many_m_n(0, MAX_LINES, (symbol("\n"), line()))));
    let special = alt((
        delimited(symbol("?"), lines, symbol("?")),
        in_quotes("?", line_before('?'), "?"),
    ));
    spanned(special.map(|text| Expression::Prose(text.trim().to_owned()))).parse(input)
}

/// A block comment that is all of a rule's body, as in `newline = /* U+000A */ .` It is that rule's prose.
pub(super) fn described<'a>(mut end: impl Production<'a, ()>) -> impl Production<'a, Part> {
    move |input: Input<'a>| {
        let (start, ()) = blanks(input)?;
        let (rest, text) =
            crate::syntax::attempt(terminated(block_comment, peek(|rest| end.parse(rest))))
                .parse(start)?;
        let words = text.trim();
        if ["", "empty", "nothing", "epsilon", "ε"].contains(&words.to_lowercase().as_str()) {
            return mismatch(input);
        }
        Ok((
            rest,
            Spanned::new(Expression::Prose(words.to_owned()), between(start, rest)),
        ))
    }
}

/// `'ε'`, the empty text.
pub(super) fn epsilon(input: Input<'_>) -> Parsed<'_, Part> {
    let alone = not(verify(anychar, |c| c.is_alphanumeric()));
    spanned(value(
        Expression::Sequence(Vec::new()),
        (one_of("εϵ"), alone),
    ))
    .parse(input)
}
