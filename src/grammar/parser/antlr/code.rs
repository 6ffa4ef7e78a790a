//! Code in the target language. It is passed over, and never run.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_till;
use nom::character::complete::{anychar, char, none_of};
use nom::combinator::{opt, recognize, value};
use nom::multi::many0_count;
use nom::sequence::preceded;

use super::words::{comment, layout, name, token};
use crate::syntax::{
    Input, Parsed, Production, between, give_up, report, required, spaced, symbol, unclosed,
};
use crate::{Diagnostic, Span};

pub(crate) const ACTION: &str = "grammar::action";
pub(crate) const PREDICATE: &str = "grammar::predicate";

pub(super) fn ignore_action(input: Input<'_>, span: Span) {
    let warning = Diagnostic::warning(ACTION, "the grammar's actions are ignored")
        .at(span, "code is never run");
    report(
        input,
        warning.with_help(
            "if an action makes or changes tokens, texts are read otherwise than by ANTLR",
        ),
    );
}

/// `action : ACTION '?'?`
pub(super) fn action(input: Input<'_>) -> Parsed<'_, ()> {
    let (rest, (code, question)) = (braces, opt(token("?"))).parse(input)?;
    let opener = Span::new(code.start, code.start + 1);
    if question.is_none() {
        ignore_action(input, opener);
    } else {
        let warning = Diagnostic::warning(PREDICATE, "the grammar's predicates are taken as true")
            .at(opener, "code is never run");
        report(
            input,
            warning.with_help("so a text may match that ANTLR refuses, or get another tree"),
        );
    }
    Ok((rest, ()))
}

/// `namedAction : '@' (NAME '::')? NAME ACTION`
pub(super) fn named_action(input: Input<'_>) -> Parsed<'_, ()> {
    let name = || spaced(layout, name);
    preceded(
        (
            token("@"),
            opt((name(), token("::"))),
            required("a name", name()),
        ),
        required("`{`", spaced(layout, action)),
    )
    .parse(input)
}

/// `ACTION : '{' (ACTION | QUOTED | COMMENT | .)*? '}'`
pub(super) fn braces(input: Input<'_>) -> Parsed<'_, Span> {
    balanced("{", "}").parse(input)
}

/// `ARGUMENTS : '[' (ARGUMENTS | QUOTED | .)*? ']'`
pub(super) fn arguments(input: Input<'_>) -> Parsed<'_, Span> {
    spaced(layout, balanced("[", "]")).parse(input)
}

/// Brackets are counted, so code may nest to any depth.
fn balanced<'a>(open: &'static str, close: &'static str) -> impl Production<'a, Span> {
    move |input: Input<'a>| {
        let (mut rest, opener) = symbol(open).parse(input)?;
        let mut depth = 1_isize;
        while depth > 0 {
            let plain = take_till(|c| "{}[]'\"/\\".contains(c));
            let opaque = alt((
                comment,
                quoted('"'),
                quoted('\''),
                value((), (char('\\'), anychar)),
                value((), anychar),
            ));
            let Ok((after, change)) = preceded(
                plain,
                alt((
                    value(1, symbol(open)),
                    value(-1, symbol(close)),
                    value(0, opaque),
                )),
            )
            .parse(rest) else {
                let end = input.location_offset() + input.len();
                return give_up(rest, || unclosed(opener, open, close, end));
            };
            (rest, depth) = (after, depth + change);
        }
        Ok((rest, between(input, rest)))
    }
}

/// A string of the target language, on one line.
fn quoted<'a>(quote: char) -> impl Production<'a, ()> {
    let plain = none_of(if quote == '"' { "\"\\\n" } else { "'\\\n" });
    value(
        (),
        recognize((
            char(quote),
            many0_count(alt((preceded(char('\\'), anychar), plain))),
            char(quote),
        )),
    )
}
