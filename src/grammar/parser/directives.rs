//! The directives of our EBNF. Each has a line of its own.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_while, take_while1};
use nom::combinator::{eof, not, opt, peek, recognize, value};
use nom::multi::many0;
use nom::sequence::preceded;

use super::ebnf::{comment, name, quoted_text, rule_head};
use super::values::{is_break, is_space, rest_of_line};
use crate::grammar::ast::{Binding, Directive, ForeignSpelling, Import, WrongForm};
use crate::syntax::{
    Input, Parsed, Production, between, did_you_mean, give_up, recover, required, spaced, spanned,
    symbol,
};
use crate::text::wording::{listed, quoted};
use crate::{Diagnostic, Spanned};

/// Every word that may follow an `@`.
pub(crate) const DIRECTIVES: [&str; 19] = [
    "@left",
    "@right",
    "@nonassoc",
    "@prefix",
    "@postfix",
    "@reserve",
    "@contextual",
    "@indent",
    "@describe",
    "@error",
    "@start",
    "@token",
    "@hide",
    "@ignore-case",
    "@keywords",
    "@import",
    "@extend",
    "@pass",
    "@terminals",
];

/// `Directive ::= WORD Arguments`. One that cannot be read is reported, and gives nothing.
pub(super) fn directive(input: Input<'_>) -> Parsed<'_, Option<Spanned<Directive>>> {
    let (rest, word) = word(input)?;
    let (rest, directive) =
        recover(arguments(word).map(Some), rest_of_line.map(|_| None)).parse(rest)?;
    Ok((
        rest,
        directive.map(|directive| Spanned::new(directive, between(input, rest))),
    ))
}

/// `WORD ::= '@' [a-zA-Z_-]+`
pub(super) fn word(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    recognize((
        symbol("@"),
        take_while1(|c: char| c.is_ascii_alphabetic() || "-_".contains(c)),
    ))
    .parse(input)
}

fn arguments<'a>(word: Input<'a>) -> impl Production<'a, Directive> {
    move |input: Input<'a>| {
        let level = |binding| {
            one_or_more("an operator in quotes", string)
                .map(move |operators| Directive::Level(binding, operators))
        };
        let rules = || one_or_more("the name of a rule", argument);
        let rule = || required("the name of a rule", argument);
        let token = || {
            required(
                "three names: for a line's end, for more indentation and for less",
                argument,
            )
        };
        let (rest, directive) = match *word {
            "@left" => level(Binding::Left).parse(input),
            "@right" => level(Binding::Right).parse(input),
            "@nonassoc" => level(Binding::NonAssociative).parse(input),
            "@prefix" => level(Binding::Prefix).parse(input),
            "@postfix" => level(Binding::Postfix).parse(input),
            "@reserve" => rules().map(Directive::Reserve).parse(input),
            "@token" => rules().map(Directive::Token).parse(input),
            "@hide" => rules().map(Directive::Hide).parse(input),
            "@start" => rule().map(Directive::Start).parse(input),
            "@keywords" => one_or_more("a keyword", argument)
                .map(Directive::Keywords)
                .parse(input),
            "@indent" => (token(), token(), token())
                .map(|names| Directive::Indent(Box::new(names.into())))
                .parse(input),
            "@describe" => (rule(), required("a description in quotes", string))
                .map(|(rule, text)| Directive::Describe(rule, text))
                .parse(input),
            "@error" => error(input),
            "@import" => import.map(Directive::Import).parse(input),
            "@extend" => import.map(Directive::Extend).parse(input),
            "@contextual" => Ok((input, Directive::Contextual)),
            "@ignore-case" => Ok((input, Directive::IgnoreCase)),
            _ => give_up(input, || unknown(word, input)),
        }?;
        required("the end of the line", spaced(blanks, peek(end))).parse(rest)?;
        Ok((rest, directive))
    }
}

fn unknown(word: Input<'_>, after: Input<'_>) -> Diagnostic {
    let span = between(word, after);
    let error = Diagnostic::error(
        "syntax::unexpected",
        format!("there is no directive {}", quoted(&word)),
    )
    .at(span, "unknown");
    match did_you_mean(&word, span, DIRECTIVES) {
        Some(fix) => error.with_fix(fix),
        None => error.with_help(format!(
            "the directives are {}",
            listed(DIRECTIVES.map(quoted), "and")
        )),
    }
}

/// `Error ::= STRING STRING ('->' STRING)? | NAME STRING`
fn error(input: Input<'_>) -> Parsed<'_, Directive> {
    let message = || required("a message in quotes", string);
    let replacement = preceded(
        symbol("->").after(blanks),
        required("the right text in quotes", string),
    );
    let spelling = (string, message(), opt(replacement)).map(|(text, message, replacement)| {
        Directive::ForeignSpelling(Box::new(ForeignSpelling {
            text,
            message,
            replacement,
        }))
    });
    let form = (argument, message())
        .map(|(place, message)| Directive::WrongForm(Box::new(WrongForm { place, message })));
    required(
        "a text in quotes, or a place such as `Rule.label`",
        alt((spelling, form)),
    )
    .parse(input)
}

/// `Import ::= STRING NAME?`
fn import(input: Input<'_>) -> Parsed<'_, Import> {
    (required("a file's name in quotes", string), opt(argument))
        .map(|(path, notation)| Import {
            is_vocabulary: false,
            path,
            notation,
        })
        .parse(input)
}

fn one_or_more<'a>(
    what: &'static str,
    item: fn(Input<'a>) -> Parsed<'a, Spanned<String>>,
) -> impl Production<'a, Vec<Spanned<String>>> {
    (required(what, item), many0(item))
        .map(|(first, others)| std::iter::once(first).chain(others).collect())
}

/// A name on this line, unless a rule starts with it.
fn argument(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spaced(blanks, preceded(not(rule_head), name)).parse(input)
}

fn string(input: Input<'_>) -> Parsed<'_, Spanned<String>> {
    spaced(blanks, spanned(quoted_text.map(|text| text.to_string()))).parse(input)
}

/// What may come after the arguments. A grammar in a Rust string often has everything on one line.
fn end(input: Input<'_>) -> Parsed<'_, ()> {
    alt((
        value((), eof),
        value((), take_while1(is_break)),
        comment,
        rule_head,
    ))
    .parse(input)
}

fn blanks(input: Input<'_>) -> Parsed<'_, ()> {
    value((), take_while(|c| is_space(c) && !is_break(c))).parse(input)
}
