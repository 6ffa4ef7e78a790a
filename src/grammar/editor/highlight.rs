//! The colours of a grammar file.

use super::Reading;
use crate::grammar::Notation;
use crate::grammar::ast::{Directive, Expression};
use crate::grammar::parser::{abnf, antlr, bnf, ebnf, gbnf, printed};
use crate::ide::Highlight;
use crate::syntax::matched_length;
use crate::{Span, Spanned};

impl Reading<'_> {
    pub(super) fn colours(&self) -> Vec<Spanned<Highlight>> {
        let text = self.text;
        let ast = self.ast();
        let mut items: Vec<_> = ast
            .terminals
            .map(|span| Spanned::new(Some(Highlight::Keyword), span))
            .into_iter()
            .collect();
        for directive in self.directives() {
            let word = text[directive.span.range()]
                .find(|c: char| !c.is_alphanumeric() && !"@-_".contains(c))
                .unwrap_or(directive.span.len());
            items.push(Spanned::new(
                Some(Highlight::Keyword),
                Span::new(directive.span.start, directive.span.start + word),
            ));
            let strings = match &directive.node {
                Directive::Level(_, strings) | Directive::Keywords(strings) => &strings[..],
                Directive::Describe(_, string) => std::slice::from_ref(string),
                Directive::Import(import) | Directive::Extend(import) => {
                    std::slice::from_ref(&import.path)
                }
                _ => &[],
            };
            items.extend(
                strings
                    .iter()
                    .map(|string| Spanned::new(Some(Highlight::String), string.span)),
            );
            items.extend(
                directive
                    .rules()
                    .iter()
                    .map(|name| Spanned::new(Some(Highlight::Type), name.span)),
            );
        }
        for rule in &ast.rules {
            items.push(Spanned::new(
                Some(if rule.name.starts_with('@') {
                    Highlight::Keyword
                } else {
                    Highlight::Type
                }),
                rule.name.span,
            ));
            items.extend(rule.expressions().filter_map(|expression| {
                let kind = match expression.node {
                    Expression::Name(_) => Some(Highlight::Type),
                    Expression::Text(_) if !is_numeric(&text[expression.span.range()]) => {
                        Some(Highlight::String)
                    }
                    Expression::Text(_) => Some(Highlight::Number),
                    Expression::Class(_) => Some(Highlight::Pattern),
                    Expression::Prose(_) => Some(Highlight::Comment),
                    Expression::Invalid => None,
                    Expression::Labelled(ref named) => {
                        return Some(Spanned::new(Some(Highlight::Property), named.name.span));
                    }
                    Expression::Variant(ref named) if !named.name.is_empty() => {
                        return Some(Spanned::new(Some(Highlight::Function), named.name.span));
                    }
                    _ => return None,
                };
                Some(Spanned::new(kind, expression.span))
            }));
        }
        items.sort_by_key(|item| item.span);
        let (mut highlights, mut from) = (Vec::new(), 0);
        for item in items
            .into_iter()
            .chain([Spanned::new(None, Span::at(text.len()))])
        {
            // Editors refuse colours that overlap, so the earlier item wins.
            if item.span.start < from {
                continue;
            }
            let gap = Span::new(from, item.span.start);
            let before = ast.rules.partition_point(|rule| rule.span.start < gap.end);
            let rule_end = ast.rules[..before].last().map_or(0, |rule| rule.span.end);
            // Between the rules of an RFC, all is commentary.
            let prose_start = match self.notation {
                Notation::Rfc => rule_end.clamp(gap.start, gap.end),
                _ => gap.end,
            };
            highlights.extend(between_items(
                text,
                Span::new(from, prose_start),
                self.notation,
            ));
            let prose = Span::new(prose_start, gap.end);
            if !text[prose.range()].trim().is_empty() {
                highlights.push(Spanned::new(Highlight::Comment, prose));
            }
            highlights.extend(item.node.map(|kind| Spanned::new(kind, item.span)));
            from = item.span.end;
        }
        highlights
    }
}

/// Whether characters are given by their numbers, as in `#x41` or `%x41`.
fn is_numeric(written: &str) -> bool {
    written.len() > 2 && written.starts_with(['#', '%']) && !written.contains(['"', '\''])
}

/// The comments, numbers and operators in a stretch that holds no name, string or class.
pub(super) fn between_items(text: &str, gap: Span, notation: Notation) -> Vec<Spanned<Highlight>> {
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
pub(super) fn comment_length(text: &str, notation: Notation) -> usize {
    match notation {
        Notation::Abnf | Notation::Rfc => matched_length(abnf::comment, text),
        Notation::Iso | Notation::Wirth => matched_length(printed::comment, text),
        Notation::Bnf => matched_length(bnf::comment, text),
        Notation::Gbnf => matched_length(gbnf::comment, text),
        Notation::Antlr => matched_length(antlr::comment, text),
        _ => matched_length(ebnf::comment, text),
    }
}
