//! Terms, and the operators that cut and change them.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{not, opt};
use nom::multi::{fold_many0, many0, separated_list1};
use nom::sequence::{preceded, terminated};

use super::mistakes::{self, or_missing};
use super::tokens::{blanks, constant, integer, layout, mark, name, pattern, variable};
use super::{sequence, sequence_before};
use crate::lttl::ast::{Atom, Call, Edit, Extract, Needle, Operand, Replace, Sequence, Step, Term};
use crate::syntax::combinators::{Production, between, bracketed, spanned, symbol};
use crate::syntax::{Input, Parsed};
use crate::{Span, Spanned};

/// `Operand ::= Term (Extract | Replace)*`
pub fn operand(input: Input<'_>) -> Parsed<'_, Spanned<Operand>> {
    let (rest, term) = term(input)?;
    let (rest, term) = mistakes::dotted_name(term, rest)?;
    let extract = extract.map(|extract| extract.map(Edit::Extract));
    let replace = replace.map(|replace| replace.map(|replace| Edit::Replace(Box::new(replace))));
    let (rest, edits) = many0(preceded(blanks, alt((extract, replace)))).parse(rest)?;
    Ok((rest, Spanned::new(Operand { term, edits }, between(input, rest))))
}

/// `Extract ::= '.' Steps ('.' Steps)? | '.' '.' Steps`
pub fn extract(input: Input<'_>) -> Parsed<'_, Spanned<Extract>> {
    let dot = || (symbol("."), blanks);
    let (rest, _) = dot().parse(input)?;
    let (rest, begin) = if rest.starts_with('.') { (rest, Vec::new()) } else { steps_from(required_step, rest)? };
    // After the begin steps, `..` starts the next extraction.
    let (rest, end) =
        opt(preceded((blanks, dot(), not(symbol("."))), |input| steps_from(required_step, input))).parse(rest)?;
    let (rest, end) = match end {
        None if begin.is_empty() => preceded(dot(), required_step.map(|step| vec![step])).parse(rest)?,
        end => (rest, end.unwrap_or_default()),
    };
    Ok((rest, Spanned::new(Extract { begin, end }, between(input, rest))))
}

/// `Steps ::= Step (';' Step)*`
pub fn steps(input: Input<'_>) -> Parsed<'_, Vec<Spanned<Step>>> {
    steps_from(step, input)
}

fn steps_from<'a>(first: impl Production<'a, Spanned<Step>>, input: Input<'a>) -> Parsed<'a, Vec<Spanned<Step>>> {
    let (rest, (first, mut steps)) =
        (first, many0(preceded((blanks, symbol(";"), blanks), required_step))).parse(input)?;
    steps.insert(0, first);
    Ok((rest, steps))
}

/// `Step ::= Integer | Pattern | Mark* (Constant | Group)`
pub fn step(input: Input<'_>) -> Parsed<'_, Spanned<Step>> {
    let text = |input| marked(alt((constant_atom, group_atom, mistakes::bare_search, mistakes::foreign_atom)), input);
    alt((
        integer.map(|count| count.map(Step::Move)),
        pattern.map(|pattern| pattern.map(|pattern| Step::Search(Needle::Pattern(pattern)))),
        text.map(|term: Spanned<Term>| term.map(|term| Step::Search(Needle::Term(term)))),
    ))
    .parse(input)
}

fn required_step(input: Input<'_>) -> Parsed<'_, Spanned<Step>> {
    or_missing("a number, or something to search for", step, Step::Search(Needle::Term(missing_term(input))), input)
}

/// `Replace ::= '*' (Term | Pattern) ('*' Term)?`
pub fn replace(input: Input<'_>) -> Parsed<'_, Spanned<Replace>> {
    let star = || (symbol("*"), blanks);
    let needle = alt((pattern.map(|pattern| pattern.map(Needle::Pattern)), term.map(|term| term.map(Needle::Term))));
    let (rest, _) = star().parse(input)?;
    let (rest, find) = or_missing("a text or a pattern to replace", needle, Needle::Term(missing_term(rest)), rest)?;
    let replacement = |input| or_missing("the text to put in its place", term, missing_term(input), input);
    let (rest, replacement) = opt(preceded((blanks, star()), replacement)).parse(rest)?;
    Ok((rest, Spanned::new(Replace { find, replacement }, between(input, rest))))
}

/// `Term ::= Mark* (Constant | Call | Variable | Group)`
pub fn term(input: Input<'_>) -> Parsed<'_, Spanned<Term>> {
    let call = call.map(|call| call.map(Atom::Call));
    let variable = variable.map(|name| name.map(Atom::Variable));
    marked(alt((constant_atom, call, variable, group_atom, mistakes::foreign_atom)), input)
}

fn marked<'a>(mut atom: impl Production<'a, Spanned<Atom>>, input: Input<'a>) -> Parsed<'a, Spanned<Term>> {
    let (rest, mark) =
        fold_many0(terminated(mark, blanks), || None, |outer, inner| outer.or(Some(inner))).parse(input)?;
    let (rest, atom) = match mark {
        None => atom.parse(rest)?,
        Some(_) => or_missing("a text after the case mark", atom, Atom::Missing, rest)?,
    };
    Ok((rest, Spanned::new(Term { mark, atom }, between(input, rest))))
}

fn missing_term(input: Input<'_>) -> Term {
    Term { mark: None, atom: Spanned::new(Atom::Missing, Span::at(input.location_offset())) }
}

fn constant_atom(input: Input<'_>) -> Parsed<'_, Spanned<Atom>> {
    constant.map(|constant| constant.map(Atom::Constant)).parse(input)
}

fn group_atom(input: Input<'_>) -> Parsed<'_, Spanned<Atom>> {
    group.map(|group| group.map(Atom::Group)).parse(input)
}

/// `Group ::= '(' Sequence ')'`
pub fn group(input: Input<'_>) -> Parsed<'_, Spanned<Sequence>> {
    let inner = |input| sequence_before(&[')'], input);
    spanned(bracketed("(", inner.map(|sequence: Spanned<Sequence>| sequence.node), ")")).parse(input)
}

/// `Call ::= Name '(' Sequence (',' Sequence)* ')'`, with no space before the bracket.
pub fn call(input: Input<'_>) -> Parsed<'_, Spanned<Call>> {
    let arguments = bracketed("(", separated_list1((symbol(","), layout), sequence), ")");
    spanned((name, arguments).map(|(name, arguments)| Call { name, arguments })).parse(input)
}
