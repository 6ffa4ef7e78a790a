//! Square brackets that were meant as something other than what W3C EBNF makes of them.

use std::ops::RangeInclusive;

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{anychar, char, one_of, space0};
use nom::combinator::{all_consuming, opt};
use nom::multi::many1;
use nom::sequence::{delimited, preceded};
use rustc_hash::FxHashMap;

use super::escapes::spell_class;
use super::warning::slip;
use crate::grammar::ast::{self, Expression};
use crate::grammar::model::Model;
use crate::grammar::parser::ebnf;
use crate::text::wording::quoted;
use crate::{Diagnostic, Fix, Span, syntax};

pub(super) struct Brackets<'a> {
    /// By the name of each rule, whether the start or the skip rule leads to it.
    is_used: FxHashMap<&'a str, bool>,
}

impl<'a> Brackets<'a> {
    pub fn new(model: &'a Model) -> Self {
        let used = model.reached_from([model.start].into_iter().chain(model.skip));
        let names = model.rules.iter().map(|rule| rule.name.as_str());
        Self {
            is_used: names.zip(used).collect(),
        }
    }

    /// `inside` is what stands between the brackets of the class at `span`.
    pub fn lint(&self, span: Span, inside: &str) -> Option<Diagnostic> {
        quoted_members(span, inside).or_else(|| self.option(span, inside))
    }

    /// `[ 'else' s ]` and `[sign]`, which are options in most other notations.
    fn option(&self, span: Span, inside: &str) -> Option<Diagnostic> {
        let inside = inside.trim();
        let read = syntax::parse_once(inside, |input| {
            all_consuming(ebnf::choice).map(Some).parse(input)
        });
        let body = read.ast.filter(|_| read.diagnostics.is_empty())?;
        let (mut pending, mut is_telling) = (vec![&body], false);
        while let Some(part) = pending.pop() {
            match &part.node {
                // A short name such as `[ab]` may really be a class of letters, unless nothing else uses the rule.
                Expression::Name(name) => {
                    let is_used = *self.is_used.get(name.as_str())?;
                    is_telling |= name.len() > 2 || !is_used || span.len() > name.len() + 2;
                }
                Expression::Text(text) => {
                    is_telling |=
                        !text.value.is_empty() && inside[part.span.range()].ends_with(['\'', '"'])
                }
                other => pending.extend(other.parts()),
            }
        }
        let written = match body.node {
            Expression::Name(_) | Expression::Text(_) | Expression::Group(_) => {
                format!("{inside}?")
            }
            _ => format!("({inside})?"),
        };
        // The replacement may touch a name before it, which parentheses keep apart.
        let fix = Fix::guess(
            format!("for an option, write {}", quoted(&written)),
            span,
            format!("({inside})?"),
        );
        let message = "square brackets make a class of characters, not an option";
        let help = "if that is how the whole grammar writes its options, pass `--notation wirth`";
        is_telling.then(|| {
            slip(message, span, "this matches one character")
                .with_fix(fix)
                .with_help(help)
        })
    }
}

/// `['a'-'z', '_']`, as JavaCC and OCaml write a class.
fn quoted_members(span: Span, inside: &str) -> Option<Diagnostic> {
    let character = || {
        let between = |quote| delimited(char::<_, ()>(quote), anychar, char(quote));
        delimited(
            space0,
            alt((between('\''), between('"'))).map(u32::from),
            space0,
        )
    };
    let member = (
        character(),
        opt(preceded(char('-'), character())),
        opt(one_of(",|")),
    );
    let (_, (caret, members)) = all_consuming((opt(char('^')), many1(member)))
        .parse(inside)
        .ok()?;
    // Without one of these signs, `['+' | '-']` is an option.
    let is_class = caret.is_some()
        || members
            .iter()
            .any(|&(_, last, separator)| last.is_some() || separator == Some(','));
    let ranges: Vec<RangeInclusive<u32>> = members
        .iter()
        .map(|&(first, last, _)| first..=last.unwrap_or(first))
        .collect();
    let warning = slip(
        "a class has no quotes around its members",
        span,
        "the quotes are members too",
    );
    if ranges.iter().any(RangeInclusive::is_empty) {
        return is_class.then_some(warning);
    }
    let written = spell_class(caret.is_some(), &ranges);
    is_class.then(|| {
        warning.with_fix(Fix::guess(
            format!("write {}", quoted(&written)),
            span,
            written,
        ))
    })
}

/// A `[12]` that is taken as the number of the next rule, but could as well end the rule before it.
pub(super) fn doubtful_numbers<'a>(
    text: &'a str,
    syntax: &'a ast::Grammar,
) -> impl Iterator<Item = Diagnostic> + 'a {
    syntax.rules.windows(2).filter_map(|pair| {
        let (before, rule) = (&pair[0], &pair[1]);
        let is_numbered = |rule: &crate::Spanned<ast::Rule>| rule.span.start < rule.name.span.start;
        if is_numbered(before) || !is_numbered(rule) {
            return None;
        }
        let end = rule.span.start + text[rule.span.start..].find(']')? + 1;
        let breaks = |from: usize, to: usize| text[from..to].contains(['\n', '\r']);
        if breaks(before.span.end, rule.span.start) && !breaks(end, rule.name.span.start) {
            return None;
        }
        let number = Span::new(rule.span.start, end);
        let message = format!("this is read as the number of {}", quoted(&rule.name));
        let class = format!("({})", &text[number.range()]);
        let fix = Fix::guess(
            format!(
                "for a class that ends {}, write {}",
                quoted(&before.name),
                quoted(&class)
            ),
            number,
            class,
        );
        Some(slip(message, number, "it matches nothing").with_fix(fix))
    })
}
