//! Code in the target language. It is never run, but an action that only calls lexer commands is understood.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_till;
use nom::character::complete::{anychar, char, none_of};
use nom::combinator::{opt, recognize, value};
use nom::multi::{many0_count, many1};
use nom::sequence::{delimited, preceded, terminated};

use super::words::{comment, keyword, layout, name, token};
use crate::grammar::ast::Command;
use crate::syntax::{
    Input, Parsed, Production, between, give_up, report, required, spaced, symbol, unclosed,
};
use crate::{Diagnostic, Span, Spanned};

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

/// An action or a predicate in a rule.
pub(super) struct Code {
    pub span: Span,
    pub kind: CodeKind,
}

pub(super) enum CodeKind {
    Predicate,
    /// An action that does nothing but call these.
    Calls(Vec<Command>),
    Action,
}

impl Code {
    pub fn is_predicate(&self) -> bool {
        matches!(self.kind, CodeKind::Predicate)
    }

    pub fn opener(&self) -> Span {
        Span::new(self.span.start, self.span.start + 1)
    }

    /// Warns that it is not run.
    pub fn ignore(&self, input: Input<'_>) {
        if !self.is_predicate() {
            return ignore_action(input, self.opener());
        }
        let warning = Diagnostic::warning(PREDICATE, "the grammar's predicates are not checked")
            .at(self.opener(), "code is never run");
        report(
            input,
            warning.with_help("so a text may match that ANTLR refuses, or get another tree"),
        );
    }
}

/// `code : ACTION '?'?`
pub(super) fn code(input: Input<'_>) -> Parsed<'_, Code> {
    let (rest, (_, question)) = (braces, opt(token("?"))).parse(input)?;
    let calls = || delimited(symbol("{"), many1(call), token("}")).parse(input);
    let kind = match question {
        Some(_) => CodeKind::Predicate,
        None => calls().map_or(CodeKind::Action, |(_, calls)| CodeKind::Calls(calls)),
    };
    let span = between(input, rest);
    Ok((rest, Code { span, kind }))
}

/// Code outside a lexer rule, which is always ignored.
pub(super) fn action(input: Input<'_>) -> Parsed<'_, ()> {
    code.map(|code| code.ignore(input)).parse(input)
}

/// `call : (('this' | 'self' | '$this' | 'l') member)? NAME '(' ((NAME member)* NAME)? ')' ';'?`
///
/// These are the spellings of ANTLR's target languages, some of which start a method with a capital.
fn call(input: Input<'_>) -> Parsed<'_, Command> {
    let word = || spaced(layout, name);
    let member = || alt([".", "->", "::"].map(token));
    let lexer = (
        opt(token("$")),
        alt(["this", "self", "l"].map(keyword)),
        member(),
    );
    let constant = preceded(many0_count((word(), member())), word());
    let argument = delimited(token("("), opt(constant), token(")"));
    let command = |(method, argument): (Spanned<String>, _)| {
        Some(match (method.to_ascii_lowercase().as_str(), argument) {
            ("skip", None) => Command::Skip,
            ("popmode", None) => Command::PopMode,
            ("pushmode", Some(mode)) => Command::PushMode(mode),
            ("mode" | "setmode", Some(mode)) => Command::Mode(mode),
            ("settype", Some(token)) => Command::Type(token),
            _ => return None,
        })
    };
    terminated(preceded(opt(lexer), (word(), argument)), opt(token(";")))
        .map_opt(command)
        .parse(input)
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
