//! The notation of RFCs, from RFC 5234 and RFC 7405.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while, take_while1};
use nom::character::complete::{digit1, one_of, satisfy};
use nom::combinator::{not, opt, peek, recognize, value, verify};
use nom::multi::{many0, many0_count, many1, separated_list1};
use nom::sequence::{delimited, preceded};

use super::recovery::{ISO_EBNF, NO_DIRECTIVES, body, not_a_rule, stray};
use super::values::{
    Counts, check_range, code_points, invalid, is_break, is_space, joined, line_before, number,
    rest_of_line,
};
use crate::grammar::ast::{Class, Expression, Grammar, Repeat, Rule, Text};
use crate::syntax::{
    Input, Parsed, Production, Token, between, bracketed, in_quotes, items, report, required,
    spaced, spanned, symbol,
};
use crate::{Diagnostic, Fix, Span, Spanned};

/// `rulelist = *rule`
pub fn grammar(input: Input<'_>) -> Parsed<'_, Grammar> {
    preceded(
        opt(page_break),
        items(layout, rule, not_a_rule("`name = …`")),
    )
    .map(|rules| Grammar {
        rules,
        ..Grammar::default()
    })
    .parse(input)
}

/// `rule = rulename ("=" / "=/") alternation`
pub fn rule(input: Input<'_>) -> Parsed<'_, Spanned<Rule>> {
    let operator = alt((
        symbol("=/").map(|span| (span, true)),
        alt((symbol("="), misspelt("::=", foreign_operator))).map(|span| (span, false)),
    ));
    let rule = (name, spaced(layout, operator), body(layout, alternation));
    spanned(rule.map(|(name, (operator, extends), body)| Rule {
        parameters: Vec::new(),
        name,
        operator,
        extends,
        body,
    }))
    .parse(input)
}

/// `alternation = concatenation *("/" concatenation)`
pub fn alternation(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let slash = spaced(layout, alt((symbol("/"), misspelt("|", foreign_bar))));
    joined(separated_list1(slash, concatenation), Expression::Choice).parse(input)
}

/// `concatenation = 1*repetition`, up to where the next rule starts.
pub fn concatenation(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let part = preceded(
        not(next_rule),
        alt((spaced(layout, repetition), stray(layout, "/|", advice))),
    );
    required("an element", joined(many1(part), Expression::Sequence))
        .or_missing(|span| Spanned::new(Expression::Invalid, span))
        .parse(input)
}

/// `repetition = list / [repeat] element`
pub fn repetition(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    alt((spanned(list), counted)).parse(input)
}

/// `list = *DIGIT "#" *DIGIT element`, from section 5.6.1 of RFC 9110.
fn list(input: Input<'_>) -> Parsed<'_, Expression> {
    let counts = (opt(number(10)), symbol("#"), opt(number(10))).map(|(min, _, max)| Counts {
        min: min.unwrap_or(0),
        max,
    });
    let (rest, (counts, item)) = (spanned(counts), element).parse(input)?;
    counts.check(input, counts.span);
    // A list expands to two copies of its element, so nested lists would double in size at each level.
    let mut within = vec![&item];
    while let Some(part) = within.pop() {
        if matches!(part.node, Expression::List(_)) {
            let error = invalid(
                part.span,
                "a list cannot stand within a list",
                "the inner list",
            );
            report(input, error.with_help("make it a rule of its own"));
            return Ok((rest, Expression::Invalid));
        }
        within.extend(part.parts());
    }
    let Counts { min, max } = counts.node;
    Ok((rest, Expression::List(Box::new(Repeat { item, min, max }))))
}

fn counted(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    // Some RFCs have a space after the count.
    let (rest, (counts, item)) =
        (opt((spanned(repeat), take_while(|c| c == ' '))), element).parse(input)?;
    let Some((counts, _)) = counts else {
        return Ok((rest, item));
    };
    counts.check(input, counts.span);
    Ok((rest, Spanned::new(counts.of(item), between(input, rest))))
}

/// `repeat = *DIGIT "*" *DIGIT / 1*DIGIT`
fn repeat(input: Input<'_>) -> Parsed<'_, Counts> {
    alt((
        (opt(number(10)), symbol("*"), opt(number(10))).map(|(min, _, max)| Counts {
            min: min.unwrap_or(0),
            max,
        }),
        number(10).map(|count| Counts {
            min: count,
            max: Some(count),
        }),
    ))
    .parse(input)
}

/// `element = rulename / "(" alternation ")" / "[" alternation "]" / char-val / num-val / prose-val`
pub fn element(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let group =
        bracketed("(", alternation, token(")")).map(|inner| Expression::Group(Box::new(inner)));
    let option = bracketed("[", alternation, token("]")).map(|inner| Counts::OPTIONAL.of(inner));
    alt((
        name.map(|name| name.map(Expression::Name)),
        spanned(group),
        spanned(option),
        string,
        numbers,
        prose,
    ))
    .parse(input)
}

/// `rulename = ALPHA *(ALPHA / DIGIT / "-" / "_")`
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(recognize(unkept_name).map(|name| name.to_string())).parse(input)
}

/// Recognises a [`name`] without allocating it, for callers that only ask whether one is there.
pub(crate) fn unkept_name(input: Input<'_>) -> Parsed<'_, ()> {
    let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    value(
        (),
        (satisfy(|c| c.is_ascii_alphabetic()), take_while(is_part)),
    )
    .parse(input)
}

/// `char-val = ["%s" / "%i"] DQUOTE *(%x20-21 / %x23-10FFFF) DQUOTE`
pub fn string(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let string = (
        opt(preceded(symbol("%"), one_of("sSiI"))),
        in_quotes("\"", line_before('"'), "\""),
    );
    spanned(string.map(|(flag, text)| {
        let ignores_case = Some(!matches!(flag, Some('s' | 'S')));
        Expression::Text(Text {
            value: text.to_string(),
            ignores_case,
            words: false,
        })
    }))
    .parse(input)
}

/// `num-val = "%" ("b" / "d" / "x") digits ["-" digits / 1*("." digits)]`
pub fn numbers(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let radix = alt((
        value(2, one_of("bB")),
        value(10, one_of("dD")),
        value(16, one_of("xX")),
    ));
    let (rest, radix) = preceded(symbol("%"), radix).parse(input)?;
    let (rest, (first, last)) =
        (number(radix), opt(preceded(symbol("-"), number(radix)))).parse(rest)?;
    if let Some(last) = last {
        let span = between(input, rest);
        check_range(input, span, first, last);
        let class = Class {
            negated: false,
            from_properties: 0,
            ranges: vec![first..=last],
        };
        return Ok((rest, Spanned::new(Expression::Class(class), span)));
    }
    let (rest, mut points) = many0(preceded(symbol("."), number(radix))).parse(rest)?;
    points.insert(0, first);
    let (span, highest) = (
        between(input, rest),
        points.iter().copied().fold(first, u32::max),
    );
    check_range(input, span, highest, highest);
    Ok((rest, Spanned::new(code_points(&points), span)))
}

/// `prose-val = "<" *(%x0A / %x0D / %x20-3B / %x3D / %x3F-10FFFF) ">"`
pub fn prose(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    // A long description is wrapped like any other text of an RFC. Only on one line may it hold a `<`.
    let wrapped = delimited(
        symbol("<"),
        take_till(|c| matches!(c, '<' | '>')),
        symbol(">"),
    );
    let prose = alt((wrapped, in_quotes("<", line_before('>'), ">")));
    spanned(prose.map(|text: Input<'_>| Expression::Prose(text.to_string()))).parse(input)
}

/// Layout, and then the start of a rule. Rules are indented at will, so that is `name =` at the start of a line.
fn next_rule(input: Input<'_>) -> Parsed<'_, ()> {
    let new_line = verify(recognize(layout), |gap: &Input<'_>| gap.contains(is_break));
    value((), (new_line, unkept_name, alt((token("="), token("::="))))).parse(input)
}

const fn token(text: &'static str) -> Token {
    symbol(text).after(layout)
}

/// `layout = *(WSP / comment / newline [page-break])`
pub(super) fn layout(input: Input<'_>) -> Parsed<'_, ()> {
    let blanks = take_while1(|c| is_space(c) && !ends_line(c));
    let new_line = (satisfy(ends_line), opt(page_break));
    value(
        (),
        many0_count(alt((blanks.map(drop), comment, new_line.map(drop)))),
    )
    .parse(input)
}

/// A form feed starts a new page of an RFC, and so a new line.
fn ends_line(c: char) -> bool {
    is_break(c) || c == '\x0C'
}

/// `comment = ";" *(%x00-09 / %x0B-0C / %x0E-10FFFF)`
pub(crate) fn comment(input: Input<'_>) -> Parsed<'_, ()> {
    value((), (symbol(";"), rest_of_line)).parse(input)
}

/// A line that is the footer or the header of a page of an RFC.
pub(crate) fn page_break(input: Input<'_>) -> Parsed<'_, ()> {
    let is_footer = |line: &Input<'_>| {
        let page = line
            .trim_end()
            .strip_suffix(']')
            .and_then(|line| line.rsplit_once("[Page "));
        page.is_some_and(|(_, page)| page.parse::<u64>().is_ok() && !page.starts_with('+'))
            && !line.contains([';', '='])
    };
    let number = (
        take_while(|c: char| c.is_whitespace() && !ends_line(c)),
        symbol("RFC "),
        digit1,
        symbol("  "),
    );
    let title = alt((number.map(drop), symbol("Internet-Draft  ").map(drop)));
    value(
        (),
        alt((
            verify(take_till(ends_line), is_footer),
            preceded(peek(title), take_till(ends_line)),
        )),
    )
    .parse(input)
}

/// Accepts `written`, the EBNF spelling of an operator, in place of the ABNF one, and reports `error` for it.
fn misspelt<'a>(written: &'static str, error: fn(Span) -> Diagnostic) -> impl Production<'a, Span> {
    move |input| {
        symbol(written)
            .parse(input)
            .inspect(|&(_, span)| report(input, error(span)))
    }
}

fn foreign_operator(span: Span) -> Diagnostic {
    Diagnostic::error("syntax::expected", "expected `=`, found `::=`")
        .at(span, "expected `=`")
        .with_help(
            "this is read as ABNF; for the notation of the W3C, end the file's name in `.ebnf`",
        )
        .with_fix(Fix::guess("write `=`", span, "="))
}

fn foreign_bar(span: Span) -> Diagnostic {
    Diagnostic::error("syntax::expected", "expected `/`, found `|`")
        .at(span, "expected `/`")
        .with_fix(Fix::safe("ABNF has `/` between alternatives", span, "/"))
}

fn advice(rest: &str) -> &'static str {
    match rest.chars().next().unwrap_or_default() {
        '\'' | '‘' | '’' | '“' | '”' => "strings stand in straight double quotes",
        '*' | '+' | '?' => "a count stands before its element: `*x`, `1*x`; an option is `[x]`",
        '%' => "write a value as `%x41`, `%x41-5A` or `%x0D.0A`",
        '-' | '.' => "a range is one value, such as `%x41-5A`",
        '#' => "a list of HTTP has its element right after the `#`; a comment starts with `;`",
        '@' => NO_DIRECTIVES,
        ',' | '{' => ISO_EBNF,
        '=' => "a rule starts on a line of its own",
        '0'..='9' => "a count needs an element after it",
        _ => "put text to match in double quotes",
    }
}
