//! The colours of a grammar file.

use super::FileAnalysis;
use crate::grammar::Notation;
use crate::grammar::ast::{Directive, Expression};
use crate::grammar::parser::comments::between_items;
use crate::ide::Highlight;

use crate::{Span, Spanned};

impl FileAnalysis<'_> {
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
            let strings: Vec<_> = match &directive.node {
                Directive::Level(_, strings) | Directive::Keywords(strings) => {
                    strings.iter().collect()
                }
                Directive::Describe(_, string) => vec![string],
                Directive::ForeignSpelling(foreign) => [&foreign.text, &foreign.message]
                    .into_iter()
                    .chain(&foreign.replacement)
                    .collect(),
                Directive::WrongForm(form) => {
                    items.push(Spanned::new(Some(Highlight::Type), form.place.span));
                    vec![&form.message]
                }
                Directive::Import(import) | Directive::Extend(import) => vec![&import.path],
                _ => Vec::new(),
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
            let parameters = rule.parameters.iter();
            items.extend(parameters.map(|name| Spanned::new(Some(Highlight::Variable), name.span)));
            items.extend(rule.expressions().filter_map(|expression| {
                let kind = match expression.node {
                    Expression::Name(ref name) if rule.parameter(name).is_some() => {
                        Some(Highlight::Variable)
                    }
                    Expression::Instance(ref instance) => {
                        return Some(Spanned::new(Some(Highlight::Type), instance.name.span));
                    }
                    Expression::Name(_) => Some(Highlight::Type),
                    Expression::Backreference(_) => Some(Highlight::Property),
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
        items.sort_by_cached_key(|item| item.span);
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
