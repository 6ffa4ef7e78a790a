//! The notation of W3C standards, from section 6 of XML 1.0, with what we add for designing a language.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_till, take_until, take_while, take_while_m_n, take_while1};
use nom::character::complete::{alpha0, anychar, one_of, satisfy};
use nom::combinator::{consumed, not, opt, peek, recognize, rest, success, value, verify};
use nom::multi::{many0, many0_count, separated_list1};
use nom::sequence::{delimited, preceded, terminated};

use super::directives::{self, directive};
use super::recovery::{BNF, ISO_EBNF, body, not_a_rule, stray};
use super::unicode::property;
use super::values::{
    Counts, check_range, code_points, invalid, is_break, is_space, joined, line_before, number,
    rest_of_line,
};
use crate::grammar::ast::{
    Class, Directive, Expression, Grammar, Instance, Lookahead, Named, Rule, Text,
};
use crate::syntax::{
    Input, Mismatch, Parsed, Production, Token, between, bracketed, in_quotes, items, report,
    required, spaced, spanned, symbol, too_deep, unclosed,
};
use crate::{Diagnostic, Fix, Span, Spanned};

/// More suffixes than this on one item mean nothing, and would nest without brackets.
const MAX_SUFFIXES: usize = 3;

const NO_TERMINATOR: &str = "a rule needs no terminator: it runs to the next `Name ::=`";

enum Declaration {
    Rule(Spanned<Rule>),
    Terminals(Span),
    Directive(Option<Spanned<Directive>>),
}

/// `Grammar ::= (Rule | Terminals | Directive)*`
pub fn grammar(input: Input<'_>) -> Parsed<'_, Grammar> {
    let declaration = alt((
        rule.map(Declaration::Rule),
        terminals.map(Declaration::Terminals),
        directive.map(Declaration::Directive),
    ));
    let (rest, declarations) = items(
        layout,
        declaration,
        alt((unclosed_comment, not_a_rule("`Name ::= …`"))),
    )
    .parse(input)?;
    let mut grammar = Grammar::default();
    for declaration in declarations {
        match declaration {
            Declaration::Rule(rule) => grammar.rules.push(rule),
            Declaration::Directive(directive) => grammar.directives.extend(directive),
            Declaration::Terminals(mark) => grammar.terminals = grammar.terminals.or(Some(mark)),
        }
    }
    report_terminators(input, &grammar.rules);
    Ok((rest, grammar))
}

/// `Terminals ::= '@terminals' | 'Productions for terminals' ':'?`
///
/// The second is the line above the lexical rules in the tables of RDF and SPARQL.
fn terminals(input: Input<'_>) -> Parsed<'_, Span> {
    alt((
        symbol("@terminals"),
        terminated(symbol("Productions for terminals"), opt(symbol(":"))),
    ))
    .parse(input)
}

/// `Rule ::= NUMBER? (NAME Parameters? '::=' | '@pass' '::='?) Choice`
pub fn rule(input: Input<'_>) -> Parsed<'_, Spanned<Rule>> {
    let pass = spanned(value("@pass".to_owned(), symbol("@pass")));
    let no_operator = spanned(success(())).map(|nothing| nothing.span);
    let head = alt((
        (name, opt(parameters), operator),
        (pass, success(None), alt((operator, no_operator))),
    ));
    let rule = (opt((rule_number, layout)), head, body(layout, choice));
    spanned(rule.map(|(_, (name, parameters, operator), body)| Rule {
        name,
        parameters: parameters.unwrap_or_default(),
        operator,
        extends: false,
        body,
    }))
    .parse(input)
}

/// `Parameters ::= '<' NAME (',' NAME)* '>'`, directly after a name.
fn parameters(input: Input<'_>) -> Parsed<'_, Vec<Spanned<String>>> {
    let names = separated_list1(token(","), spaced(layout, name));
    delimited(symbol("<"), names, token(">")).parse(input)
}

/// `'::='`. What other notations have in its place is reported, and read as that.
fn operator(input: Input<'_>) -> Parsed<'_, Span> {
    let (rest, (written, span)) = spaced(layout, consumed(any_operator)).parse(input)?;
    if *written != "::=" {
        let line = input[..input.floor_char_boundary(500)]
            .lines()
            .next()
            .unwrap_or_default()
            .trim_end();
        let help = if line.ends_with(';') || line.contains(", ") {
            ISO_EBNF
        } else {
            "this is read as W3C EBNF; for the notation of RFCs, end the file's name in `.abnf`"
        };
        let error = Diagnostic::error(
            "syntax::expected",
            format!("expected `::=`, found `{}`", *written),
        )
        .at(span, "expected `::=`")
        .with_help(help);
        report(
            input,
            error.with_fix(Fix::guess("write `::=`", span, "::=")),
        );
    }
    Ok((rest, span))
}

fn any_operator(input: Input<'_>) -> Parsed<'_, Span> {
    alt((symbol("::="), symbol(":="), symbol("="))).parse(input)
}

/// `Choice ::= Alternative ('|' Alternative)*`
pub fn choice(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    choice_before("|").parse(input)
}

/// A choice that ends at a closing bracket, or at one of these characters.
fn choice_before<'a>(ends: &'static str) -> impl Production<'a, Spanned<Expression>> {
    let alternative = move |input| alternative(input, ends);
    joined(separated_list1(token("|"), alternative), Expression::Choice)
}

/// `Alternative ::= Sequence ('->' NAME)?`
fn alternative<'a>(input: Input<'a>, ends: &'static str) -> Parsed<'a, Spanned<Expression>> {
    let variant = preceded(not(next_rule(After::Operator)), spaced(layout, name));
    let variant = required("a name for the alternative", variant)
        .or_missing(|span| Spanned::new(String::new(), span));
    (
        |input| sequence(input, ends),
        opt(preceded(token("->"), variant)),
    )
        .map(|(item, name)| match name {
            Some(name) => {
                let span = item.span.to(name.span);
                Spanned::new(Expression::Variant(Box::new(Named { name, item })), span)
            }
            None => item,
        })
        .parse(input)
}

/// `Sequence ::= Difference*`, up to where the next rule starts.
fn sequence<'a>(input: Input<'a>, ends: &'static str) -> Parsed<'a, Spanned<Expression>> {
    let part = |after: After| {
        let part = alt((
            spaced(layout, difference),
            preceded(
                not(alt((token("/*"), token("->")))),
                stray(layout, ends, advice),
            ),
        ));
        preceded(not(next_rule(after)), part)
    };
    let parts = opt((part(After::Operator), many0(part(After::Item))));
    let parts = parts.map(|parts| {
        parts.map_or_else(Vec::new, |(first, others)| {
            std::iter::once(first).chain(others).collect()
        })
    });
    joined(parts, Expression::Sequence).parse(input)
}

/// `Difference ::= Item ('-' Item)*`
pub fn difference(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let excluded = operand("an item after `-`", item);
    let minus = preceded(not(token("->")), token("-"));
    let (rest, (base, excluded)) = (item, many0(preceded(minus, excluded))).parse(input)?;
    if excluded.is_empty() {
        return Ok((rest, base));
    }
    Ok((
        rest,
        Spanned::new(
            Expression::Difference(Box::new(base), excluded),
            between(input, rest),
        ),
    ))
}

/// `Item ::= ('&' | '!')? Repeated`
pub fn item(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let is_negated = alt((value(false, symbol("&")), value(true, symbol("!"))));
    let lookahead = (is_negated, operand("what to look for", repeated))
        .map(|(negated, item)| Expression::Lookahead(Box::new(Lookahead { item, negated })));
    alt((repeated, spanned(lookahead))).parse(input)
}

/// `inner`, which an operator before it needs.
fn operand<'a>(
    what: &'static str,
    inner: fn(Input<'a>) -> Parsed<'a, Spanned<Expression>>,
) -> impl Production<'a, Spanned<Expression>> {
    required(
        what,
        preceded(not(next_rule(After::Operator)), spaced(layout, inner)),
    )
    .or_missing(|span| Spanned::new(Expression::Invalid, span))
}

/// `Labelled ::= (NAME ':')? Primary`
fn labelled(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let label = preceded(
        peek((unkept_name, symbol(":"), not(one_of(":=")))),
        terminated(name, symbol(":")),
    );
    let labelled = (label, operand("an item after the label", primary))
        .map(|(name, item)| Expression::Labelled(Box::new(Named { name, item })));
    alt((spanned(labelled), primary)).parse(input)
}

/// `Repeated ::= Labelled Suffix{0,3}`
fn repeated(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (rest, (mut item, suffixes)) =
        (labelled, many0(spaced(layout, spanned(suffix)))).parse(input)?;
    if let Some(excess) = suffixes.get(MAX_SUFFIXES) {
        report(
            input,
            too_deep(excess.span).with_help("one suffix is enough"),
        );
        return Err(nom::Err::Failure(Mismatch::final_at(excess.span.start)));
    }
    for suffix in suffixes {
        suffix.check(input, suffix.span);
        let span = item.span.to(suffix.span);
        item = Spanned::new(suffix.of(item), span);
    }
    Ok((rest, item))
}

/// `Suffix ::= '?' | '*' | '+' | '{' [0-9]+ (',' [0-9]*)? '}'`
fn suffix(input: Input<'_>) -> Parsed<'_, Counts> {
    let counts = (number(10), opt(preceded(symbol(","), opt(number(10)))));
    alt((
        value(Counts::OPTIONAL, symbol("?")),
        value(Counts { min: 0, max: None }, symbol("*")),
        value(Counts { min: 1, max: None }, symbol("+")),
        delimited(symbol("{"), counts, symbol("}")).map(|(min, max)| Counts {
            min,
            max: max.unwrap_or(Some(min)),
        }),
    ))
    .parse(input)
}

/// `Primary ::= Use | STRING | CODE_POINT | CLASS | PROPERTY | '.' | '$' NAME | '(' Choice ')'`
pub fn primary(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let group = bracketed("(", choice, token(")")).map(|inner| Expression::Group(Box::new(inner)));
    alt((
        spanned(use_of_rule),
        string,
        code_point,
        class,
        spanned(property),
        any_character,
        spanned(preceded(symbol("$"), name).map(|label| Expression::Backreference(label.node))),
        spanned(group),
    ))
    .parse(input)
}

/// `Use ::= NAME ('<' Choice (',' Choice)* '>')?`
fn use_of_rule(input: Input<'_>) -> Parsed<'_, Expression> {
    fn arguments(input: Input<'_>) -> Parsed<'_, Vec<Spanned<Expression>>> {
        separated_list1(token(","), choice_before("|,>")).parse(input)
    }
    (name, opt(bracketed("<", arguments, token(">"))))
        .map(|(name, arguments)| match arguments {
            Some(arguments) => Expression::Instance(Box::new(Instance { name, arguments })),
            None => Expression::Name(name.node),
        })
        .parse(input)
}

/// `'.'`. Two dots are a range in other notations.
fn any_character(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let any = Expression::Class(Class {
        negated: true,
        from_properties: 0,
        ranges: Vec::new(),
    });
    spanned(value(any, terminated(symbol("."), not(symbol("."))))).parse(input)
}

/// Other notations end each rule in a dot, which here would quietly read one more character.
fn report_terminators(input: Input<'_>, rules: &[Spanned<Rule>]) {
    let last_dot = |rule: &Spanned<Rule>| {
        let last = rule.expressions().last()?;
        (last.is_dot() && last.span.end == rule.span.end).then_some(last.span)
    };
    let dots: Option<Vec<Span>> = rules.iter().map(last_dot).collect();
    for dot in dots.into_iter().filter(|dots| dots.len() > 1).flatten() {
        let error = Diagnostic::error("syntax::unexpected", "did not expect `.` after each rule");
        report(
            input,
            error
                .at(dot, "this would match any character")
                .with_help(NO_TERMINATOR),
        );
    }
}

/// `NAME ::= [a-zA-Z_] [a-zA-Z0-9_]* ([.-] [a-zA-Z0-9_]+)*`
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(recognize(unkept_name).map(|name| name.to_string())).parse(input)
}

/// Reads a [`name`] without copying it, for those who only ask whether one is there.
pub(crate) fn unkept_name(input: Input<'_>) -> Parsed<'_, ()> {
    let word = || take_while1(|c: char| c.is_alphanumeric() || c == '_');
    let first = peek(satisfy(|c| c.is_alphabetic() || c == '_'));
    value((), (first, word(), many0_count((one_of(".-"), word())))).parse(input)
}

/// `STRING ::= ('%' ([is] 'w'? | 'w'))? ('"' [^"]* '"' | "'" [^']* "'")`
pub fn string(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let case = alt((value(true, symbol("i")), value(false, symbol("s"))));
    let flags = preceded(
        symbol("%"),
        alt((
            (case.map(Some), opt(symbol("w"))),
            (success(None), symbol("w").map(Some)),
        )),
    );
    let string = (opt(flags), quoted_text).map(|(flags, text)| {
        let (ignores_case, words) = flags.unwrap_or_default();
        Expression::Text(Text {
            value: text.to_string(),
            ignores_case,
            words: words.is_some(),
        })
    });
    spanned(string).parse(input)
}

pub(super) fn quoted_text(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    alt((
        in_quotes("\"", line_before('"'), "\""),
        in_quotes("'", line_before('\''), "'"),
    ))
    .parse(input)
}

/// `CODE_POINT ::= '#x' [0-9a-fA-F]+`
pub fn code_point(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (rest, point) = spanned(hexadecimal).parse(input)?;
    check_range(input, point.span, point.node, point.node);
    Ok((rest, point.map(|point| code_points(&[point]))))
}

fn hexadecimal(input: Input<'_>) -> Parsed<'_, u32> {
    preceded(symbol("#x"), number(16)).parse(input)
}

/// `CLASS ::= '[' [^#x5D#xA#xD]+ ']'`
pub fn class(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let inside = || line_before(']');
    // Standards cite each other's rules by address, with the rule's name after it.
    let address = preceded(peek(alt((symbol("http://"), symbol("https://")))), inside());
    let citation = delimited(symbol("["), address, (symbol("]"), opt(unkept_name)));
    spanned(alt((
        citation.map(|address| Expression::Prose(address.to_string())),
        delimited(symbol("["), inside(), symbol("]")).and_then(members),
        value(Expression::Invalid, in_quotes("[", inside(), "]")),
    )))
    .parse(input)
}

/// `'^'? (Character ('-' Character)?)+`, where `inside` is all that stands between the brackets.
fn members(inside: Input<'_>) -> Parsed<'_, Expression> {
    let character = || alt((hexadecimal, anychar.map(u32::from)));
    let range = (character(), opt(preceded(symbol("-"), character())))
        .map(|(first, last)| first..=last.unwrap_or(first));
    let caret = terminated(symbol("^"), peek(anychar));
    let (rest, (caret, ranges)) = (opt(caret), many0(spanned(range))).parse(inside)?;
    for range in &ranges {
        check_range(inside, range.span, *range.start(), *range.end());
    }
    if ranges.is_empty() {
        let brackets = Span::new(inside.location_offset() - 1, inside.location_offset() + 1);
        report(
            inside,
            invalid(brackets, "this class is empty", "no character")
                .with_help("in a class, write `]` as `#x5D`"),
        );
    }
    let ranges = ranges.into_iter().map(|range| range.node).collect();
    Ok((
        rest,
        Expression::Class(Class {
            negated: caret.is_some(),
            from_properties: 0,
            ranges,
        }),
    ))
}

/// `NUMBER ::= '[' [A-Z]? [0-9] [0-9a-zA-Z.]* ']'`
fn rule_number(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    let start = (
        opt(satisfy(|c| c.is_ascii_uppercase())),
        satisfy(|c| c.is_ascii_digit()),
    );
    recognize((
        symbol("["),
        start,
        take_while(|c: char| c.is_ascii_alphanumeric() || c == '.'),
        symbol("]"),
    ))
    .parse(input)
}

/// What was parsed last. It helps to tell whether `[12]` is a class or the number of the next rule: after an
/// operator an item is needed, so a class is likelier.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Operator,
    Item,
}

/// Layout, and then the start of a rule. Rules have no terminator, so this is what ends one.
fn next_rule<'a>(after: After) -> impl Production<'a, ()> {
    // A rule's number looks like a class, so it counts as one only where a class is unlikely.
    let is_number = move |(before, number, behind): &(Input<'a>, Input<'a>, Input<'a>)| {
        if behind.contains(is_break) {
            before.ends_with(is_break) && after == After::Item
        } else {
            before.contains(is_break) || (after == After::Item && !number.starts_with("[0"))
        }
    };
    let numbered = verify(
        (recognize(layout), rule_number, recognize(layout)),
        is_number,
    );
    value((), (alt((numbered.map(drop), layout)), rule_head))
}

/// The start of a rule or of a directive, after any number.
pub(super) fn rule_head(input: Input<'_>) -> Parsed<'_, ()> {
    alt((
        value((), directives::word),
        value((), terminals),
        value(
            (),
            (unkept_name, opt(parameters), spaced(layout, any_operator)),
        ),
    ))
    .parse(input)
}

const fn token(text: &'static str) -> Token {
    symbol(text).after(layout)
}

/// `@pass Space | Comment | Constraint`
fn layout(input: Input<'_>) -> Parsed<'_, ()> {
    let spaces = || take_while(is_space);
    value(
        (),
        (
            spaces(),
            many0_count((peek(one_of("/#[")), comment, spaces())),
        ),
    )
    .parse(input)
}

/// `Comment ::= '/*' … '*/' | ('//' | '#' Space) [^#xA#xD]*`, or a constraint, which is read like one.
pub(crate) fn comment(input: Input<'_>) -> Parsed<'_, ()> {
    let line_mark = alt((
        symbol("//"),
        terminated(symbol("#"), peek(satisfy(is_space))),
    ));
    alt((
        value((), (symbol("/*"), take_until("*/"), symbol("*/"))),
        value((), (line_mark, rest_of_line)),
        constraint,
    ))
    .parse(input)
}

/// `Constraint ::= '[' Space* ((%i'wfc' | %i'vc') ':' | [A-Z]{2,4} ':' Space [a-zA-Z]) [^#x5B#x5D]* ']'`
fn constraint(input: Input<'_>) -> Parsed<'_, ()> {
    let known = verify(alpha0, |kind: &Input<'_>| {
        ["wfc", "vc"]
            .iter()
            .any(|known| kind.eq_ignore_ascii_case(known))
    });
    let capitals = take_while_m_n(2, 4, |c: char| c.is_ascii_uppercase());
    let kind = alt((
        value((), (known, symbol(":"))),
        value(
            (),
            (
                capitals,
                symbol(":"),
                satisfy(is_space),
                satisfy(char::is_alphabetic),
            ),
        ),
    ));
    value(
        (),
        (
            symbol("["),
            take_while(is_space),
            kind,
            take_till(|c| matches!(c, '[' | ']')),
            symbol("]"),
        ),
    )
    .parse(input)
}

/// A `/*` that is left over when layout has been skipped. It swallows the rest of the text.
fn unclosed_comment(input: Input<'_>) -> Parsed<'_, Diagnostic> {
    let (end, opener) = terminated(symbol("/*"), rest).parse(input)?;
    Ok((end, unclosed(opener, "/*", "*/", end.location_offset())))
}

fn advice(rest: &str) -> &'static str {
    match rest.chars().next().unwrap_or_default() {
        '.' if rest.starts_with("..") => "a range is written as a class, such as `[a-z]`",
        ';' => NO_TERMINATOR,
        ',' => "items follow each other without commas",
        '{' | '}' => "write `( … )*` for a repetition",
        '/' => "write `|` between alternatives",
        '<' if rest[1..].starts_with(['\'', '"', '(', '[']) => {
            "no space stands before the arguments of a rule: `List<'a'>`"
        }
        '<' | '>' => BNF,
        '$' => "to repeat the text of a label, write `$name`",
        '#' | '%' | '0'..='9' => "write a character by its number as `#x20`, with a small `x`",
        '\\' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
            "to repeat a text, label it, as in `mark:[a-z]+`, and write `$mark`"
        }
        '\\' => "strings have no escapes: write a character by its number, such as `#xA`",
        '‘' | '’' | '“' | '”' => "write straight quotes",
        ':' if rest.starts_with("::=") => {
            "a rule starts with its name, and any parameters in angle brackets: `List<X> ::= …`"
        }
        ':' => "a label is one name, with its colon right after it: `name:Item`",
        '*' | '+' | '?' | '-' => "this needs an item before it; in quotes it is a character",
        _ => "put text to match in quotes",
    }
}
