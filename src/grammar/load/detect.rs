//! Tells which notation a text is in.
//!
//! A text that parses without errors as W3C EBNF or ABNF is taken as that. Another notation is chosen only if
//! the text has features typical of it, and far fewer errors when read that way.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_till, take_until, take_while1};
use nom::combinator::opt;
use nom::multi::many0_count;

use super::foreign::Foreign;
use super::read::parse_once;
use crate::Source;
use crate::grammar::Notation;
use crate::grammar::ast::{self, Expression};
use crate::syntax::{Input, Parsed, keyword, matched_length, symbol};

const PAGE_BYTES: usize = 4096;
/// Truncating a valid grammar can leave a string and some brackets open, but causes no more errors than this.
const MAX_ERRORS_OF_A_CUT: usize = 10;

impl Notation {
    /// Detects the notation of a grammar from the extension of the source's name and from its content.
    ///
    /// `.g4` always means ANTLR, `.gbnf` GBNF and `.isoebnf` ISO EBNF. Otherwise the first guess is W3C EBNF for `.ebnf`, ABNF
    /// for `.abnf`, and for any other name W3C EBNF if the text has a rule with `::=`, or else ABNF. Another
    /// notation is chosen only if that guess gives syntax errors and the text looks like the other notation.
    pub fn of(source: &Source) -> Self {
        Self::of_text(&extension(source.name()), source.text())
    }

    /// Like [`Notation::of`], given the extension in lower case.
    pub(crate) fn of_text(extension: &str, text: &str) -> Self {
        let usual = match extension {
            "g4" => return Self::Antlr,
            "gbnf" => return Self::Gbnf,
            "isoebnf" => return Self::Iso,
            "ebnf" => Self::Ebnf,
            "abnf" => Self::Abnf,
            _ if has_w3c_rule(text) => Self::Ebnf,
            _ => Self::Abnf,
        };
        let is_rfc = is_rfc(text);
        // Finding every error in all the prose of an RFC would take far longer than reading its rules.
        let first_page = &text[..text.floor_char_boundary(PAGE_BYTES)];
        if is_rfc && Trial::new(first_page, usual).errors > MAX_ERRORS_OF_A_CUT {
            return Self::Rfc;
        }
        let mut usual = Trial::new(text, usual);
        // A dot is at home in other notations too, so it settles nothing.
        usual.errors += usual.dots();
        if usual.errors == 0 {
            return usual.notation;
        } else if matched_length(antlr_header, text) > 0 {
            return Self::Antlr;
        } else if is_rfc {
            return Self::Rfc;
        } else if extension == "abnf"
            || usual.has_directives()
            || Foreign::of(extension, text).is_some()
        {
            return usual.notation;
        }
        [Self::Bnf, Self::Gbnf, Self::Wirth, Self::Iso]
            .into_iter()
            .map(|notation| Trial::new(text, notation))
            .filter(|trial| trial.errors * 2 < usual.errors && trial.has_marks(extension, text))
            .min_by_key(|trial| trial.errors)
            .map_or(usual.notation, |trial| trial.notation)
    }
}

/// What follows the last dot of a name, in small letters.
pub(in crate::grammar) fn extension(name: &str) -> String {
    let after = name.rsplit('.').next().unwrap_or_default();
    after.to_ascii_lowercase()
}

/// The result of parsing a text in one candidate notation.
struct Trial {
    notation: Notation,
    syntax: ast::Grammar,
    errors: usize,
}

impl Trial {
    fn new(text: &str, notation: Notation) -> Self {
        let read = parse_once(text, notation);
        Self {
            notation,
            errors: read
                .diagnostics
                .iter()
                .filter(|found| found.is_error())
                .count(),
            syntax: read.ast,
        }
    }

    fn dots(&self) -> usize {
        let parts = self.syntax.rules.iter().flat_map(|rule| rule.expressions());
        parts.filter(|part| part.is_dot()).count()
    }

    fn has_directives(&self) -> bool {
        let has_pass = self
            .syntax
            .rules
            .iter()
            .any(|rule| rule.name.node == "@pass");
        has_pass || !self.syntax.directives.is_empty() || self.syntax.terminals.is_some()
    }

    /// Whether the text has what is typical of the notation, and is not just W3C EBNF or ABNF with a slip.
    fn has_marks(&self, extension: &str, text: &str) -> bool {
        let rules = &self.syntax.rules;
        let most = |has: &dyn Fn(&str, &str) -> bool| {
            let marked = rules
                .iter()
                .filter(|rule| has(&text[rule.operator.range()], &text[rule.span.range()]));
            marked.count() * 2 > rules.len()
        };
        let is_typical = |part: &crate::Spanned<Expression>| {
            let written = &text[part.span.range()];
            match part.node {
                Expression::Repeat(_) => written.starts_with('{'),
                Expression::Class(_) => written.starts_with(['"', '\'', '‘', '“']),
                _ => false,
            }
        };
        match self.notation {
            _ if rules.is_empty() => false,
            // BNF with unquoted terminals reads almost anything without errors, so most `::=` must have made
            // a rule.
            Notation::Bnf => rules.len() * 2 > text.matches("::=").count(),
            Notation::Gbnf => {
                rules.iter().any(|rule| rule.name.node == "root") && text.contains(['\\', '#'])
            }
            _ => {
                rules
                    .iter()
                    .flat_map(|rule| rule.expressions())
                    .any(is_typical)
                    || most(&|operator, rule| operator != "::=" && rule.ends_with([';', '.']))
                    || (rules.len() > 2 && most(&|_, rule| rule.ends_with([';', '.'])))
                    || (rules.len() > 2
                        && extension == "ebnf"
                        && most(&|operator, _| operator != "::="))
            }
        }
    }
}

/// Whether the text starts as an RFC or a draft of one does.
fn is_rfc(text: &str) -> bool {
    const MARKS: [&str; 6] = [
        "request for comments",
        "network working group",
        "internet engineering task force",
        "internet-draft",
        "rfc:",
        "rfc #",
    ];
    let mut first_lines = text
        .lines()
        .map(|line| line.trim_start_matches(['\u{FEFF}', ' ']))
        .filter(|line| !line.trim().is_empty())
        .take(12);
    first_lines.any(|line| {
        let start = line[..line.floor_char_boundary(40)].to_ascii_lowercase();
        MARKS.iter().any(|mark| start.starts_with(mark))
    })
}

fn has_w3c_rule(text: &str) -> bool {
    text.lines()
        .filter(|line| !line.trim_start().starts_with(';'))
        .filter_map(|line| line.split_once("::="))
        .any(|(head, _)| !head.contains(['=', '"']))
}

/// `('lexer' | 'parser')? 'grammar' NAME ';'`
fn antlr_header(input: Input<'_>) -> Parsed<'_, ()> {
    let word = |word| keyword(word).after(spaces_and_comments);
    let name = take_while1(|c: char| c.is_alphanumeric() || c == '_');
    (
        opt(alt((word("lexer"), word("parser")))),
        word("grammar"),
        (spaces_and_comments, name),
        symbol(";").after(spaces_and_comments),
    )
        .map(drop)
        .parse(input)
}

fn spaces_and_comments(input: Input<'_>) -> Parsed<'_, ()> {
    many0_count(alt((
        take_while1(|c: char| c.is_whitespace() || c == '\u{FEFF}').map(drop),
        (symbol("/*"), take_until("*/"), symbol("*/")).map(drop),
        (symbol("//"), take_till(|c| matches!(c, '\n' | '\r'))).map(drop),
    )))
    .map(drop)
    .parse(input)
}
