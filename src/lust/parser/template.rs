//! Templates, their insertions and applications.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_till;
use nom::character::complete::{anychar, one_of};
use nom::combinator::{eof, not, opt, peek, recognize, value};
use nom::multi::{fold_many0, many0_count};
use nom::sequence::{preceded, terminated};

use super::control::{iter, map, with_or_if};
use super::path::{Rule, dotted, dynamic, head_path, index, path, quoted_index};
use super::recovery::{attached, in_angles, or_text};
use super::stage::pipe;
use super::table::table;
use super::token::{literal, name};
use crate::Spanned;
use crate::lust::ast::{Apply, Body, Environment, Part, Piece, Template, TemplateName};
use crate::syntax::{
    Input, Parsed, Production, attempt_once, bracketed, recover, required, spanned, symbol,
};

/// `Template ::= (Insertion | Comment | Text)*`
pub fn template(input: Input<'_>) -> Parsed<'_, Template> {
    pieces_before(eof).parse(input)
}

/// `Inline ::= '{{' (Insertion | Comment | InlineText)* '}}'`
pub fn inline(input: Input<'_>) -> Parsed<'_, Template> {
    bracketed("{{", pieces_before(symbol("}}")), "}}").parse(input)
}

fn pieces_before<'a, T>(end: impl Production<'a, T>) -> impl Production<'a, Template> {
    let marked = preceded(peek(one_of("$@")), alt((comment, insertion)));
    let piece = preceded(not(end), spanned(alt((marked, text))));
    fold_many0(piece, Vec::new, joined).map(|pieces| Template { pieces })
}

/// Reads one character, and then everything up to the next `$`, `@` or `}`.
fn text(input: Input<'_>) -> Parsed<'_, Piece> {
    recognize((anychar, take_till(|c| matches!(c, '$' | '@' | '}'))))
        .map(|text: Input<'_>| Piece::Text((*text).to_owned()))
        .parse(input)
}

/// Adds a piece. Text joins the text before it.
fn joined(mut pieces: Vec<Spanned<Piece>>, next: Spanned<Piece>) -> Vec<Spanned<Piece>> {
    match (pieces.last_mut(), &next.node) {
        (
            Some(Spanned {
                node: Piece::Text(text),
                span,
            }),
            Piece::Text(more),
        ) => {
            text.push_str(more);
            span.end = next.span.end;
        }
        _ => pieces.push(next),
    }
    pieces
}

/// `Comment ::= '@--' [^#xA#xD]* Break?`
pub fn comment(input: Input<'_>) -> Parsed<'_, Piece> {
    let line_break = alt((symbol("\r\n"), symbol("\n"), symbol("\r")));
    value(
        Piece::Comment,
        (
            symbol("@--"),
            take_till(|c| matches!(c, '\n' | '\r')),
            opt(line_break),
        ),
    )
    .parse(input)
}

/// `Insertion ::= '$' Index | '$<' QuotedIndex '>' | '@' Apply | '@<' (Apply | Literal | Pipe) '>' | If | Map | Iter`
pub fn insertion(input: Input<'_>) -> Parsed<'_, Piece> {
    let applied = || apply.map(|apply| Piece::Apply(Box::new(apply)));
    // As after a bare `@`, `{{` is read as a nested table only if the whole insertion then parses,
    // as in `@<{{a}}:t>`.
    let whole_table =
        terminated(to_table, peek(symbol(">"))).map(|apply| Piece::Apply(Box::new(apply)));
    let in_angles_after_at = alt((
        spanned(literal).map(Piece::Literal),
        preceded(
            peek(symbol("{{")),
            alt((attempt_once("a table in angles", whole_table), pipe)),
        ),
        applied(),
    ));
    let insertion = alt((
        preceded(symbol("$"), index).map(Piece::Index),
        or_text("$<", in_angles("$<", quoted_index)).map(Piece::Index),
        with_or_if,
        map.map(|map| Piece::Map(Box::new(map))),
        iter.map(|iter| Piece::Iter(Box::new(iter))),
        or_text("@<", in_angles("@<", in_angles_after_at)),
        or_text("@{", preceded(symbol("@"), applied())),
        preceded((symbol("@"), not(symbol("{"))), applied()),
    ));
    recover(insertion, broken).parse(input)
}

/// Recovers from a broken insertion by parsing the inline templates that follow on its line.
/// Otherwise their `}}` would close an enclosing template.
fn broken(input: Input<'_>) -> Parsed<'_, Piece> {
    let end_of_head = alt((
        value((), one_of("$@\n\r")),
        value((), symbol("{{")),
        value((), symbol("}}")),
    ));
    let head = many0_count((not(end_of_head), anychar));
    let body = || spanned(inline.map(Body::Inline));
    let bodies = (
        preceded(head, body()),
        opt(preceded(symbol(">else<"), body())),
    );
    opt(bodies.map(|(first, second)| std::iter::once(first).chain(second).collect()))
        .map(|bodies| Piece::Broken(bodies.unwrap_or_default()))
        .parse(input)
}

/// `Apply ::= ((Table | Path) ':')? Body`
pub fn apply(input: Input<'_>) -> Parsed<'_, Apply> {
    let to_path = (
        spanned(path.map(Environment::Path)).map(Some),
        preceded(symbol(":"), spanned(body)),
    );
    let to_same = spanned(body).map(|body| (None, body));
    alt((
        preceded(not(symbol("{{")), to_table),
        // `{{` opens an inline template, unless it opens a table whose first entry is a table.
        preceded(peek(symbol("{{")), attempt_once("a table", to_table)),
        alt((to_path, to_same)).map(|(environment, body)| Apply { environment, body }),
    ))
    .parse(input)
}

/// `Table ':' Body`
fn to_table(input: Input<'_>) -> Parsed<'_, Apply> {
    (
        spanned(table.map(Environment::Table)).map(Some),
        preceded(attached(":"), required_body),
    )
        .map(|(environment, body)| Apply { environment, body })
        .parse(input)
}

/// `Body ::= '#'? Part ('.' Part)* | Inline`
pub fn body(input: Input<'_>) -> Parsed<'_, Body> {
    body_of(part).parse(input)
}

/// `HeadBody ::= '#'? HeadPart ('.' HeadPart)* | Inline`
pub fn head_body(input: Input<'_>) -> Parsed<'_, Body> {
    body_of(head_part).parse(input)
}

fn body_of<'a>(part: Rule<Part>) -> impl Production<'a, Body> {
    let name = (opt(symbol("#")), dotted(part)).map(|(mark, parts)| TemplateName {
        rooted: mark.is_some(),
        parts,
    });
    alt((name.map(Body::Named), inline.map(Body::Inline)))
}

pub(super) fn required_head_body(input: Input<'_>) -> Parsed<'_, Spanned<Body>> {
    required("a template's name or `{{`", spanned(head_body)).parse(input)
}

pub(super) fn required_body(input: Input<'_>) -> Parsed<'_, Spanned<Body>> {
    required("a template's name or `{{`", spanned(body)).parse(input)
}

/// `Part ::= Name | '(' Path ')'`
pub fn part(input: Input<'_>) -> Parsed<'_, Part> {
    alt((name.map(Part::Name), dynamic(path).map(Part::Dynamic))).parse(input)
}

/// `HeadPart ::= Name | '(' HeadPath ')'`
fn head_part(input: Input<'_>) -> Parsed<'_, Part> {
    alt((name.map(Part::Name), dynamic(head_path).map(Part::Dynamic))).parse(input)
}
