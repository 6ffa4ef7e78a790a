//! The comments of a grammar file, and which of them belong to a rule.

use super::{abnf, antlr, bnf, ebnf, gbnf, printed};
use crate::grammar::{Notation, ast};
use crate::ide::Highlight;
use crate::syntax::matched_length;
use crate::{Span, Spanned};

/// Extends the span of a multi-line definition over the comment that ends its last line. Such a comment
/// describes that line, not the whole rule.
pub(crate) fn with_last_comment(text: &str, definition: Span, notation: Notation) -> Span {
    let rest = text[definition.end..].trim_start_matches([' ', '\t']);
    let length = match notation {
        _ if !text[definition.range()].contains(['\n', '\r']) => 0,
        Notation::Ebnf if !rest.starts_with('/') => 0,
        _ => comment_length(rest, notation),
    };
    if length == 0 {
        definition
    } else {
        Span::new(definition.start, text.len() - rest.len() + length)
    }
}

/// What the comments about a rule say: those on the lines before it, and those after it up to a blank line.
pub(crate) fn remarks(
    text: &str,
    ast: &ast::Grammar,
    index: usize,
    notation: Notation,
) -> Vec<String> {
    // Splits the comments between two rules into those that trail the first and those that lead the second. A
    // comment trails if it is on the first rule's last line, or is indented more than the second rule.
    let split = |before: Option<&Spanned<ast::Rule>>, after: Option<&Spanned<ast::Rule>>| {
        let gap = Span::new(
            before.map_or(0, |rule| rule.span.end),
            after.map_or(text.len(), |rule| rule.span.start),
        );
        let indent = |at: usize| {
            text[..at]
                .chars()
                .rev()
                .take(200)
                .take_while(|&c| c != '\n' && c != '\r')
                .count()
        };
        let mut comments = between_items(text, gap, notation);
        comments.retain(|item| item.node == Highlight::Comment);
        if notation == Notation::Rfc {
            // Once the prose has begun, a semicolon starts no comment.
            let mut end = gap.start;
            comments.retain(|item| {
                let is_next = text[end..item.span.start].trim_start().is_empty();
                end = if is_next { item.span.end } else { end };
                is_next
            });
        }
        let trails = |span: Span| {
            let lead = &text[gap.start..span.start];
            before.is_some()
                && (!lead.contains(['\n', '\r'])
                    || indent(span.start) > after.map_or(0, |_| indent(gap.end)))
        };
        let leading =
            comments.split_off(comments.iter().take_while(|item| trails(item.span)).count());
        (comments, leading)
    };
    let rule = &ast.rules[index];
    let (_, mut leading) = split(
        index.checked_sub(1).map(|before| &ast.rules[before]),
        Some(rule),
    );
    let ends = leading
        .iter()
        .skip(1)
        .map(|item| item.span.start)
        .chain([rule.span.start]);
    let is_apart: Vec<_> = leading
        .iter()
        .zip(ends)
        .map(|(item, next)| text[item.span.end..next].matches('\n').count() > 1)
        .collect();
    leading.drain(
        ..is_apart
            .iter()
            .rposition(|&apart| apart)
            .map_or(0, |last| last + 1),
    );
    let (mut trailing, _) = split(Some(rule), ast.rules.get(index + 1));
    trailing.retain(|item| item.span.end > with_last_comment(text, rule.span, notation).end);
    let words = |item: &Spanned<Highlight>| {
        let comment = &text[item.span.range()];
        let inside = match notation {
            Notation::Abnf | Notation::Rfc => comment.strip_prefix(';')?.trim_start_matches(';'),
            _ if comment.starts_with("(*") => comment[2..].trim_end_matches("*)"),
            Notation::Ebnf if comment.starts_with('[') => comment,
            _ => comment
                .trim_start_matches(['/', '*', '#', ';'])
                .trim_end_matches("*/"),
        };
        Some(inside.split_whitespace().collect::<Vec<_>>().join(" "))
            .filter(|words| !words.is_empty())
    };
    leading.iter().chain(&trailing).filter_map(words).collect()
}

/// The comments, numbers and operators in a stretch that holds no name, string or class.
pub(crate) fn between_items(text: &str, gap: Span, notation: Notation) -> Vec<Spanned<Highlight>> {
    let (mut found, mut at) = (Vec::new(), gap.start);
    while let Some(rest) = text.get(at..gap.end).filter(|rest| !rest.is_empty()) {
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let comment = match notation {
            // A comment that is never closed runs to the end.
            Notation::Ebnf if rest.starts_with("/*") && !rest[2..].contains("*/") => rest.len(),
            Notation::Abnf | Notation::Rfc
                if !rest.starts_with(';')
                    && (at == 0 || text[..at].ends_with(['\n', '\r', '\x0C'])) =>
            {
                matched_length(abnf::page_break, rest)
            }
            _ => comment_length(rest, notation),
        };
        let (kind, length) = match rest.chars().next() {
            _ if comment > 0 => (Some(Highlight::Comment), comment),
            Some('0'..='9') => (Some(Highlight::Number), run(char::is_alphanumeric)),
            Some(':' | '=') => (Some(Highlight::Operator), run(|c| matches!(c, ':' | '='))),
            Some('|' | '/' | '*' | '+' | '?' | '-' | '&' | '!' | '~' | '>') => {
                (Some(Highlight::Operator), 1)
            }
            other => (None, other.map_or(1, char::len_utf8)),
        };
        found.extend(kind.map(|kind| Spanned::new(kind, Span::new(at, at + length))));
        at += length;
    }
    found
}

/// The length of the comment that the text starts with, or 0.
fn comment_length(text: &str, notation: Notation) -> usize {
    match notation {
        Notation::Abnf | Notation::Rfc => matched_length(abnf::comment, text),
        Notation::Iso | Notation::Wirth => matched_length(printed::comment, text),
        Notation::Bnf => matched_length(bnf::comment, text),
        Notation::Gbnf => matched_length(gbnf::comment, text),
        Notation::Antlr => matched_length(antlr::comment, text),
        _ => matched_length(ebnf::comment, text),
    }
}
