//! The productions that contain no others.

use nom::branch::alt;
use nom::bytes::complete::{is_not, take_while};
use nom::character::complete::{anychar, digit1, one_of, satisfy};
use nom::combinator::{consumed, opt, recognize, success, value};
use nom::multi::{fold_many0, many0_count};
use nom::sequence::preceded;
use nom::{Input as _, Parser};

use crate::lttl::ast::{Case, Constant, Operator, Pattern};
use crate::syntax::{
    Input, Parsed, Production, Token, attempt, between, in_quotes, next_span, report,
    report_skipped, spanned, symbol,
};
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, Spanned, lex};

pub(super) const CURLY_DOUBLE: [char; 5] = ['“', '”', '„', '«', '»'];
pub(super) const CURLY_SINGLE: [char; 3] = ['‘', '’', '‚'];

pub(super) fn is_curly_quote(c: char) -> bool {
    CURLY_DOUBLE.contains(&c) || CURLY_SINGLE.contains(&c)
}

/// The error for what another language, or a word processor, would write.
pub(super) fn foreign(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error("lttl::foreign_syntax", message).at(span, "not LTTL")
}

/// `text`, after any blanks.
pub(super) const fn token(text: &'static str) -> Token {
    symbol(text).after(blanks)
}

pub(super) fn blanks(input: Input<'_>) -> Parsed<'_, ()> {
    take_while(|c| matches!(c, ' ' | '\t'))
        .map(drop)
        .parse(input)
}

/// Blanks, and line breaks that do not go to the output.
pub(super) fn layout(input: Input<'_>) -> Parsed<'_, ()> {
    take_while(|c| matches!(c, ' ' | '\t' | '\n' | '\r'))
        .map(drop)
        .parse(input)
}

/// `Break ::= #xD #xA | #xA | #xD`
pub fn line_break(input: Input<'_>) -> Parsed<'_, Spanned<&'static str>> {
    spanned(alt(
        ["\r\n", "\n", "\r"].map(|text| value(text, symbol(text)))
    ))
    .parse(input)
}

/// `Relation ::= '==' | '!=' | '<=' | '>=' | '<' | '>'`
pub fn relation(input: Input<'_>) -> Parsed<'_, Spanned<Operator>> {
    spanned(alt((
        value(Operator::Equal, symbol("==")),
        value(Operator::NotEqual, symbol("!=")),
        value(Operator::LessOrEqual, symbol("<=")),
        value(Operator::GreaterOrEqual, symbol(">=")),
        value(Operator::Less, symbol("<")),
        value(Operator::Greater, symbol(">")),
    )))
    .parse(input)
}

/// `Contains ::= '^' | '!^'`
pub fn contains(input: Input<'_>) -> Parsed<'_, Spanned<Operator>> {
    spanned(alt((
        value(Operator::Contains, symbol("^")),
        value(Operator::NotContains, symbol("!^")),
    )))
    .parse(input)
}

/// `Mark ::= '+' | '-'`
pub fn mark(input: Input<'_>) -> Parsed<'_, Spanned<Case>> {
    spanned(alt((
        value(Case::Sensitive, symbol("+")),
        value(Case::Insensitive, symbol("-")),
    )))
    .parse(input)
}

/// `Integer ::= '-'? [0-9]+`
pub fn integer(input: Input<'_>) -> Parsed<'_, Spanned<i64>> {
    let saturated = |text: Input<'_>| {
        text.parse().unwrap_or(if text.starts_with('-') {
            i64::MIN
        } else {
            i64::MAX
        })
    };
    spanned(recognize((opt(symbol("-")), digit1)).map(saturated)).parse(input)
}

/// `Decimal ::= Integer ('.' [0-9]+)?`
pub fn decimal(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(
        recognize((integer, opt((symbol("."), digit1)))).map(|text: Input<'_>| text.to_string()),
    )
    .parse(input)
}

fn is_name_start(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

pub(crate) fn is_name_part(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_part)
}

/// `Name`: a Unicode identifier, which may start with `_`.
pub fn name(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spanned(
        recognize((satisfy(is_name_start), take_while(is_name_part)))
            .map(|text: Input<'_>| text.to_string()),
    )
    .parse(input)
}

/// `Variable ::= Name | '[' ([^#x5D#xA#xD] | ']]')+ ']'`
///
/// A broken one yields an empty name.
pub fn variable(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    alt((name, spanned(bracketed_name))).parse(input)
}

fn bracketed_name(input: Input<'_>) -> Parsed<'_, String> {
    let inside = recognize(many0_count(alt((is_not("]\n\r"), recognize(symbol("]]"))))));
    let (rest, (written, inside)) = consumed(in_quotes("[", inside, "]")).parse(input)?;
    let is_closed = written.len() == inside.len() + "[]".len();
    if is_closed && inside.is_empty() {
        let error = Diagnostic::error("syntax::expected", "expected a name between the brackets");
        report(input, error.at(between(input, rest), "no name"));
    }
    Ok((
        rest,
        if is_closed {
            inside.replace("]]", "]")
        } else {
            String::new()
        },
    ))
}

/// `Constant ::= '"' ([^"\#xA#xD] | Escape)* '"' | "'" ([^'\#xA#xD] | Escape)* "'"`
pub fn constant(input: Input<'_>) -> Parsed<'_, Spanned<Constant>> {
    spanned(alt((
        text_in("\"", &CURLY_DOUBLE).map(|text| Constant {
            text,
            case: Case::Sensitive,
        }),
        text_in("'", &CURLY_SINGLE).map(|text| Constant {
            text,
            case: Case::Insensitive,
        }),
    )))
    .parse(input)
}

/// Reads the text between two `quote`s. If the closing one is missing, one of `curly` is accepted
/// in its place, with an error.
fn text_in<'a>(quote: &'static str, curly: &'static [char]) -> impl Production<'a, String> {
    let characters = move |ends: &'static [char]| {
        let plain = satisfy(move |c| {
            !matches!(c, '\\' | '\n' | '\r') && !quote.starts_with(c) && !ends.contains(&c)
        });
        fold_many0(alt((plain, escape)), String::new, |mut text, c| {
            text.push(c);
            text
        })
    };
    let curly_closer = move |input: Input<'a>| {
        let (rest, closer) = spanned(satisfy(|c| curly.contains(&c))).parse(input)?;
        let fix = Fix::guess(
            format!("write a straight quote: `{quote}`"),
            closer.span,
            quote,
        );
        report_skipped(input, rest, || {
            foreign("this quote is curly", closer.span).with_fix(fix)
        });
        Ok((rest, ()))
    };
    alt((
        attempt((symbol(quote), characters(&[]), symbol(quote)).map(|(_, text, _)| text)),
        attempt((symbol(quote), characters(curly), curly_closer).map(|(_, text, ())| text)),
        in_quotes(quote, characters(&[]), quote),
    ))
}

/// `Escape ::= '\' ["'rnt\]`
fn escape(input: Input<'_>) -> Parsed<'_, char> {
    let meaning = alt((
        one_of("\"'\\"),
        value('\r', symbol("r")),
        value('\n', symbol("n")),
        value('\t', symbol("t")),
        |after| unknown_escape(input, after),
    ));
    preceded(symbol("\\"), meaning).parse(input)
}

/// Reports the backslash at `input`, which then stands for itself. `after` is what follows it.
fn unknown_escape<'a>(input: Input<'a>, after: Input<'a>) -> Parsed<'a, char> {
    let span = next_span(input).to(next_span(after));
    if !next_span(after).is_empty() {
        let error = Diagnostic::error(
            "lttl::unknown_escape",
            format!("unknown escape {}", quoted(&input[..span.len()])),
        )
        .at(span, r#"the escapes are \" \' \r \n \t and \\"#)
        .with_fix(Fix::guess(
            r"for a backslash, write `\\`",
            Span::at(span.start),
            "\\",
        ));
        report(input, error);
    }
    Ok((after, '\\'))
}

/// ``Pattern ::= '`' ([^`{\] | '\' Char | Set)* '`' | '/' ([^/\] | '\' Char)* '/'``
///
/// That is a linear expression between backticks, or a regular expression between slashes.
pub fn pattern(input: Input<'_>) -> Parsed<'_, Spanned<Pattern>> {
    let escaped = |marks| recognize((one_of(marks), opt(anychar)));
    let set = recognize((
        symbol("{"),
        many0_count(alt((is_not("}\\@"), escaped("\\@")))),
        opt(symbol("}")),
    ));
    let linear = pattern_in("`", alt((is_not("`{\\"), escaped("\\"), set)));
    let regex = pattern_in("/", alt((is_not("/\\"), escaped("\\"))));
    let (rest, (is_linear, body)) =
        alt(((success(true), linear), (success(false), regex))).parse(input)?;
    let pattern = match body {
        Some(body) if is_linear => Pattern::Linear(Box::new(lex::parser::linted(body)?.1)),
        Some(body) => Pattern::Regex(Spanned::new(
            body.to_string(),
            between(body, body.take_from(body.len())),
        )),
        None => Pattern::Linear(Box::default()),
    };
    Ok((rest, Spanned::new(pattern, between(input, rest))))
}

/// What stands between two `delimiter`s, as an input of its own; nothing if the second is missing.
fn pattern_in<'a, T>(
    delimiter: &'static str,
    piece: impl Production<'a, T>,
) -> impl Production<'a, Option<Input<'a>>> {
    consumed(in_quotes(
        delimiter,
        recognize(many0_count(piece)),
        delimiter,
    ))
    .map(|(written, body): (Input<'a>, Input<'a>)| {
        (written.len() == body.len() + 2).then_some(body)
    })
}
