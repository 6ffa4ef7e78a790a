//! The mutually recursive productions, from a whole formula down to a group.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::one_of;
use nom::combinator::{self, consumed, opt, recognize};
use nom::multi::{fold_many0, many0, many1_count, separated_list1};
use nom::sequence::{delimited, preceded, terminated};

use super::foreign;
use super::recovery::{self, present};
use super::tokens::{
    blanks, constant, contains, decimal, integer, layout, line_break, mark, name, pattern,
    relation, token, variable,
};
use crate::lttl::ast::{
    Atom, Call, Comparand, Comparison, Conditional, Edit, Expression, Extract, Item, Needle,
    Operand, Operator, Replace, Sequence, Step, Term,
};
use crate::lttl::marks;
use crate::syntax::{
    Input, Parsed, Production, between, bracketed, chain, items, nested, report_skipped, spanned,
    symbol,
};
use crate::{Diagnostic, Span, Spanned};

type Part = for<'a> fn(Input<'a>) -> Parsed<'a, Spanned<Expression>>;

/// `Formula ::= Sequence`
pub fn formula(input: Input<'_>) -> Parsed<'_, Spanned<Sequence>> {
    sequence_before("").parse(input)
}

/// `Sequence ::= (Break | Expression)*`
pub fn sequence(input: Input<'_>) -> Parsed<'_, Spanned<Sequence>> {
    sequence_before("),").parse(input)
}

/// A sequence that any of `closers` ends. Other stray text is an error, and is skipped.
fn sequence_before<'a>(closers: &'static str) -> impl Production<'a, Spanned<Sequence>> {
    move |input| {
        let item = alt((
            as_node(line_break, Item::Break),
            as_node(expression, Item::Expression),
        ));
        let (rest, items) = spanned(items(
            blanks,
            item,
            preceded(combinator::not(one_of(closers)), stray),
        ))
        .parse(input)?;
        marks::report_operators(&items, input);
        Ok((rest, items.map(|items| Sequence { items })))
    }
}

/// Text that starts no item. Branches without a test, and steps without a text, are skipped whole.
fn stray(input: Input<'_>) -> Parsed<'_, Diagnostic> {
    let branches = nested(
        symbol("?"),
        (layout, opt(expression), opt((layout, symbol(":")))),
    );
    let steps = (
        alt((symbol("."), symbol(";"))),
        combinator::peek(integer),
        steps,
    );
    alt((
        branches.map(|_| recovery::unexpected(input, "no test stands before it")),
        steps.map(|_| recovery::unexpected(input, "no text to cut stands before it")),
        recovery::stray_character,
    ))
    .parse(input)
}

/// `Expression ::= Or ('?' Expression (':' Expression)?)?`
pub fn expression(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let result = preceded(
        layout,
        present("a result after `?`", expression, Expression::Missing),
    );
    let mut result = opt(nested(symbol("?").after(layout), result).map(|(_, result)| result));
    let mut next_test = opt(preceded(
        (symbol(":").after(layout), layout),
        present("a result after `:`", or, Expression::Missing),
    ));

    // What follows a `:` is read by this loop and not by recursion, so that a long chain costs no depth.
    let (mut rest, mut otherwise) = or.map(Some).parse(input)?;
    let mut branches = Vec::new();
    while otherwise.is_some()
        && let (after, Some(result)) = result.parse(rest)?
    {
        branches.extend(otherwise.map(|test| (test, result)));
        (rest, otherwise) = next_test.parse(after)?;
    }
    Ok(match otherwise {
        Some(only) if branches.is_empty() => (rest, only),
        otherwise => {
            let conditional = Conditional {
                branches,
                otherwise: otherwise.map(Box::new),
            };
            (
                rest,
                Spanned::new(Expression::Conditional(conditional), between(input, rest)),
            )
        }
    })
}

/// `Or ::= And ('||' And)*`
pub fn or(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    tests(
        and,
        alt((symbol("||"), foreign::lookalike("|", "||"))),
        Expression::Or,
    )
    .parse(input)
}

/// `And ::= Not ('&&' Not)*`
pub fn and(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    tests(
        not,
        alt((symbol("&&"), foreign::lookalike("&", "&&"))),
        Expression::And,
    )
    .parse(input)
}

/// `test (operator test)*`, as one list.
fn tests<'a>(
    test: Part,
    operator: impl Production<'a, Span>,
    join: fn(Vec<Spanned<Expression>>) -> Expression,
) -> impl Production<'a, Spanned<Expression>> {
    let link = (
        (blanks, operator, layout),
        present("a test", test, Expression::Missing),
    );
    chain(test, link, move |first, links| {
        join(
            std::iter::once(first)
                .chain(links.into_iter().map(|(_, test)| test))
                .collect(),
        )
    })
}

/// `Not ::= '!' Not | Comparison`
pub fn not(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let bang = terminated(symbol("!"), combinator::not(one_of("=^")));
    let negated = nested(
        bang,
        preceded(
            blanks,
            present("a test after `!`", not, Expression::Missing),
        ),
    );
    alt((
        spanned(negated.map(|(_, test)| Expression::Not(Box::new(test)))),
        comparison,
    ))
    .parse(input)
}

/// `Comparison ::= Operand (Relation (Operand | Decimal) | Contains (Operand | Pattern))?`
pub fn comparison(input: Input<'_>) -> Parsed<'_, Spanned<Expression>> {
    let (mut rest, (left, compared)) = (operand, opt(comparand)).parse(input)?;
    let Some((operator, right)) = compared else {
        return Ok((rest, left.map(|left| Expression::Operand(Box::new(left)))));
    };
    while let (after, Some((second, _))) = opt(comparand).parse(rest)? {
        report_skipped(rest, after, || foreign::chained(operator.span, second.span));
        rest = after;
    }
    let comparison = Box::new(Comparison {
        left,
        operator,
        right,
    });
    Ok((
        rest,
        Spanned::new(Expression::Comparison(comparison), between(input, rest)),
    ))
}

/// `Relation (Operand | Decimal) | Contains (Operand | Pattern)`
fn comparand(input: Input<'_>) -> Parsed<'_, (Spanned<Operator>, Spanned<Comparand>)> {
    let (rest, (_, operator, _)) =
        (blanks, alt((foreign::operator, relation, contains)), layout).parse(input)?;
    let text = as_node(operand, Comparand::Operand);
    let (rest, right) = if matches!(operator.node, Operator::Contains | Operator::NotContains) {
        let sought = alt((as_node(pattern, Comparand::Pattern), text));
        present(
            "a text or a pattern to look for",
            sought,
            Comparand::Missing,
        )
        .parse(rest)?
    } else {
        let other = alt((as_node(decimal, Comparand::Decimal), text));
        present(
            "a text or a number to compare with",
            other,
            Comparand::Missing,
        )
        .parse(rest)?
    };
    Ok((rest, (operator, right)))
}

/// `Operand ::= Term (Extract | Replace)*`
pub fn operand(input: Input<'_>) -> Parsed<'_, Spanned<Operand>> {
    let edit = alt((
        as_node(extract, Edit::Extract),
        as_node(replace, |replace| Edit::Replace(Box::new(replace))),
    ));
    spanned(
        (term_or_dotted_name, many0(preceded(blanks, edit)))
            .map(|(term, edits)| Operand { term, edits }),
    )
    .parse(input)
}

/// Reads a term. `user.name` and `name.upper()` are reported as errors, and yield
/// [`Atom::Missing`].
fn term_or_dotted_name(input: Input<'_>) -> Parsed<'_, Spanned<Term>> {
    let (end, term) = term(input)?;
    let Atom::Variable(head) = &term.atom.node else {
        return Ok((end, term));
    };
    let names = recognize(many1_count((symbol("."), name)));
    let (rest, Some((names, arguments))) = opt((names, opt(group))).parse(end)? else {
        return Ok((end, term));
    };
    let whole = term.atom.span.to(between(end, rest));
    report_skipped(end, rest, || {
        foreign::dotted_name(head, names, arguments.as_deref(), whole)
    });
    let missing = Term {
        mark: term.mark,
        atom: Spanned::new(Atom::Missing, whole),
    };
    Ok((rest, Spanned::new(missing, term.span.to(whole))))
}

/// `Extract ::= '.' Steps ('.' Steps)? | '.' '.' Steps`
pub fn extract(input: Input<'_>) -> Parsed<'_, Spanned<Extract>> {
    let required_steps = || separated_steps(required_step);
    // After the steps to the beginning, `..` starts the next extraction.
    let end = preceded((token("."), combinator::not(token("."))), required_steps());
    let from_start =
        preceded((symbol("."), token(".")), required_steps()).map(|end| (Vec::new(), end));
    let from_begin = preceded(
        symbol("."),
        (required_steps(), opt(end).map(Option::unwrap_or_default)),
    );
    spanned(alt((from_start, from_begin)).map(|(begin, end)| Extract { begin, end })).parse(input)
}

/// `Steps ::= Step (';' Step)*`
pub fn steps(input: Input<'_>) -> Parsed<'_, Vec<Spanned<Step>>> {
    separated_steps(step).parse(input)
}

fn separated_steps<'a>(
    first: impl Production<'a, Spanned<Step>>,
) -> impl Production<'a, Vec<Spanned<Step>>> {
    (first, many0(preceded(token(";"), required_step))).map(|(first, mut steps)| {
        steps.insert(0, first);
        steps
    })
}

/// `Step ::= Integer | Pattern | Mark* (Constant | Group)`
pub fn step(input: Input<'_>) -> Parsed<'_, Spanned<Step>> {
    let text = alt((
        as_node(constant, Atom::Constant),
        as_node(group, Atom::Group),
        name_as_step,
        foreign::atom,
    ));
    alt((
        as_node(integer, Step::Move),
        as_node(pattern, |pattern| Step::Search(Needle::Pattern(pattern))),
        as_node(marked(text), |term| Step::Search(Needle::Term(term))),
    ))
    .parse(input)
}

fn required_step(input: Input<'_>) -> Parsed<'_, Spanned<Step>> {
    let (input, ()) = blanks(input)?;
    present(
        "a number, or something to search for",
        step,
        Step::Search(Needle::Term(missing_term(input))),
    )
    .parse(input)
}

/// A name where a step belongs, as in `a.1;b`.
fn name_as_step(input: Input<'_>) -> Parsed<'_, Spanned<Atom>> {
    let (rest, (written, _)) = consumed((variable, opt(group))).parse(input)?;
    let span = between(input, rest);
    report_skipped(input, rest, || foreign::name_as_step(&written, span));
    Ok((rest, Spanned::new(Atom::Missing, span)))
}

/// `Replace ::= '*' (Term | Pattern) ('*' Term)?`
pub fn replace(input: Input<'_>) -> Parsed<'_, Spanned<Replace>> {
    let find = |input| {
        let needle = alt((
            as_node(pattern, Needle::Pattern),
            as_node(term, Needle::Term),
        ));
        present(
            "a text or a pattern to replace",
            needle,
            Needle::Term(missing_term(input)),
        )
        .parse(input)
    };
    let replacement =
        |input| present("the text to put in its place", term, missing_term(input)).parse(input);
    let parts = (
        preceded((symbol("*"), blanks), find),
        opt(preceded((token("*"), blanks), replacement)),
    );
    spanned(parts.map(|(find, replacement)| Replace { find, replacement })).parse(input)
}

/// `Term ::= Mark* (Constant | Call | Variable | Group)`
pub fn term(input: Input<'_>) -> Parsed<'_, Spanned<Term>> {
    marked(alt((
        as_node(constant, Atom::Constant),
        as_node(call, Atom::Call),
        as_node(variable, Atom::Variable),
        as_node(group, Atom::Group),
        foreign::atom,
    )))
    .parse(input)
}

/// `Mark* atom`. Of several marks, the outermost counts.
fn marked<'a>(mut atom: impl Production<'a, Spanned<Atom>>) -> impl Production<'a, Spanned<Term>> {
    spanned(move |input| {
        let marks = terminated(mark, blanks);
        let (rest, mark) =
            fold_many0(marks, || None, |outer, inner| outer.or(Some(inner))).parse(input)?;
        let (rest, atom) = match mark {
            None => atom.parse(rest)?,
            Some(_) => present(
                "a text after the case mark",
                |rest| atom.parse(rest),
                Atom::Missing,
            )
            .parse(rest)?,
        };
        Ok((rest, Term { mark, atom }))
    })
}

fn missing_term(input: Input<'_>) -> Term {
    Term {
        mark: None,
        atom: Spanned::new(Atom::Missing, Span::at(input.location_offset())),
    }
}

/// `Group ::= '(' Sequence ')'`
pub fn group(input: Input<'_>) -> Parsed<'_, Spanned<Sequence>> {
    spanned(bracketed(
        "(",
        sequence_before(")").map(|sequence| sequence.node),
        ")",
    ))
    .parse(input)
}

/// `Call ::= Name '(' Argument (',' Argument)* ')'`, with no space before the bracket.
pub fn call(input: Input<'_>) -> Parsed<'_, Spanned<Call>> {
    let arguments = bracketed("(", separated_list1((symbol(","), layout), argument), ")");
    spanned((name, arguments).map(|(name, arguments)| Call { name, arguments })).parse(input)
}

/// `Argument ::= Decimal | Sequence`
pub fn argument(input: Input<'_>) -> Parsed<'_, Spanned<Sequence>> {
    let end = alt((one_of(",)").map(drop), combinator::eof.map(drop)));
    let number = delimited(layout, decimal, (layout, combinator::peek(end)));
    alt((number.map(sole_number), sequence)).parse(input)
}

fn sole_number(number: Spanned<String>) -> Spanned<Sequence> {
    let (span, atom) = (number.span, number.map(Atom::Decimal));
    let operand = Operand {
        term: Spanned::new(Term { mark: None, atom }, span),
        edits: Vec::new(),
    };
    let item = Item::Expression(Expression::Operand(Box::new(operand)));
    let items = vec![Spanned::new(item, span)];
    Spanned::new(Sequence { items }, span)
}

/// What `inner` gives as a variant of a wider type, with the same span.
fn as_node<'a, T, N>(
    inner: impl Production<'a, Spanned<T>>,
    variant: fn(T) -> N,
) -> impl Production<'a, Spanned<N>> {
    inner.map(move |node| node.map(variant))
}
