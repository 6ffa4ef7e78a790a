//! Text that belongs to no production, and what it may have been meant as.

use nom::Parser;
use nom::bytes::complete::take_till;
use nom::character::complete::{none_of, one_of};
use nom::multi::many0;
use nom::sequence::preceded;

use super::values::{Part, is_space, joined, rest_of_line};
use crate::grammar::ast::Expression;
use crate::syntax::{
    Input, Layout, Parsed, Production, between, leaves_rest_to_host, mismatch, next_span,
    report_skipped,
};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span, Spanned};

pub(super) const BNF: &str = "this looks like BNF: if the whole grammar is, pass `--notation bnf`";
pub(super) const ISO_EBNF: &str =
    "this looks like ISO EBNF: if the whole grammar is, pass `--notation iso`";
pub(super) const NO_DIRECTIVES: &str = "directives are for EBNF: pass `--skip` and `--token`, or put them in an EBNF file that says `@extend 'FILE'`";

/// Recovers from a character that starts no item, after any layout. It is reported with `advice`, and parsing
/// resumes where an item may start. A closing bracket or one of `bars` is left for the enclosing production.
pub(super) fn stray<'a>(
    layout: Layout,
    bars: &'static str,
    advice: fn(&str) -> &'static str,
) -> impl Production<'a, Part> {
    move |input: Input<'a>| {
        let (start, ()) = layout(input)?;
        if leaves_rest_to_host(start) || start.starts_with(|c| bars.contains(c)) {
            return mismatch(start);
        }
        let (rest, _) = preceded(
            none_of(")]"),
            take_till(|c| is_space(c) || "()[]'\"|/".contains(c)),
        )
        .parse(start)?;
        report_skipped(start, rest, || {
            let first = next_span(start);
            Diagnostic::error(
                "syntax::unexpected",
                format!("did not expect {} in a rule", quoted(&start[..first.len()])),
            )
            .at(first, "not part of the notation")
            .with_help(advice(&start))
        });
        Ok((
            rest,
            Spanned::new(Expression::Invalid, between(start, rest)),
        ))
    }
}

/// The right side of a rule. An unmatched closing bracket is reported and skipped, so that the rest of the
/// rule is still parsed as a part of it.
pub(super) fn body<'a>(
    layout: Layout,
    choice: fn(Input<'a>) -> Parsed<'a, Part>,
) -> impl Production<'a, Part> {
    let unopened = move |input: Input<'a>| {
        let (start, ()) = layout(input)?;
        if leaves_rest_to_host(start) {
            return mismatch(start);
        }
        let (rest, closer) = one_of(")]").parse(start)?;
        report_skipped(start, rest, || {
            Diagnostic::error(
                "syntax::unexpected",
                format!("this `{closer}` closes nothing"),
            )
            .at(between(start, rest), "no bracket is open")
        });
        Ok((rest, ()))
    };
    let more = many0(preceded(unopened, choice));
    let parts = (choice, more).map(|(first, more)| std::iter::once(first).chain(more).collect());
    joined(parts, Expression::Sequence)
}

/// Text where a rule should start: the rest of the line. `form` shows what a rule looks like.
pub(super) fn not_a_rule<'a>(form: &'static str) -> impl Production<'a, Diagnostic> {
    rest_of_line.map(move |line: Input<'a>| {
        let help = match *line {
            line if line.starts_with('<') && line.contains("::=") => BNF.to_owned(),
            line if line.starts_with("(*") => ISO_EBNF.to_owned(),
            line if line.starts_with('@') && !form.contains("::=") => NO_DIRECTIVES.to_owned(),
            _ => format!("a rule has the form {form}; put any other text in a comment"),
        };
        let (start, word) = (
            line.location_offset(),
            line.find(is_space).unwrap_or(line.len()),
        );
        Diagnostic::error("syntax::expected", "expected a rule")
            .at(Span::new(start, start + word), "no rule starts here")
            .with_help(help)
    })
}
