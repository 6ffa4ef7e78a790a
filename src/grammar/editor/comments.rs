//! Which comments belong to a rule.

use super::highlight::{between_items, comment_length};
use crate::grammar::{Notation, ast};
use crate::ide::Highlight;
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
