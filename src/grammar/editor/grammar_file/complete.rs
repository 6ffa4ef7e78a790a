//! Completion of directives and of the names of rules.

use rustc_hash::FxHashSet;

use super::FileAnalysis;
use crate::grammar::Notation;
use crate::grammar::parser::directives::DIRECTIVES;
use crate::ide::{Analysis, Completion, Highlight};
use crate::{Span, Spanned};

impl FileAnalysis<'_> {
    pub(super) fn complete(&self, offset: usize) -> Vec<Completion> {
        let text = self.text;
        let offset = text.floor_char_boundary(offset);
        let word = text[..offset].trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '-');
        if let Some(line) = word.strip_suffix('@').filter(|line| {
            self.notation == Notation::Ebnf
                && line
                    .trim_end_matches([' ', '\t'])
                    .chars()
                    .next_back()
                    .is_none_or(|c| c == '\n')
        }) {
            let offer = |directive| {
                Completion::new(
                    directive,
                    Span::new(line.len(), offset),
                    Highlight::Keyword,
                    "a directive",
                )
            };
            return DIRECTIVES.map(offer).into();
        }
        let around = self
            .highlights()
            .into_iter()
            .find(|item| item.span.start < offset && offset <= item.span.end);
        let span = match around.map(|item| (item.node, item.span)) {
            Some((Highlight::Type, span)) => span,
            Some((Highlight::Comment | Highlight::String | Highlight::Pattern, _)) => {
                return Vec::new();
            }
            _ => Span::at(offset),
        };
        let (ast, mut seen) = (self.ast(), FxHashSet::default());
        let own = ast
            .rules
            .iter()
            .filter(|rule| self.is_name(&rule.name) && rule.name.span != span);
        let imported = self.imported();
        let others = imported
            .iter()
            .flat_map(|files| &files[1..])
            .flat_map(|file| {
                file.syntax.rules.iter().map(|rule| {
                    (
                        rule.name.as_str(),
                        &file.source.text()[rule.body.span.range()],
                    )
                })
            });
        let names = own
            .map(|rule| (self.spelling(&rule.name), &text[rule.body.span.range()]))
            .chain(others.filter(|(name, _)| self.is_name(name)))
            .chain(self.core_rules());
        let offer = |(name, body): (&str, &str)| {
            let detail: String = body
                .split_whitespace()
                .flat_map(|word| word.chars().chain([' ']))
                .take(80)
                .collect();
            // Half of a name, such as `field-`, may have been read as a name and an operator.
            let start = crate::ide::typed::starts(&text[..offset], name)
                .into_iter()
                .fold(span.start, usize::min);
            let replaced = Span::new(start, span.end);
            Completion::new(name, replaced, Highlight::Type, detail.trim_end())
        };
        names
            .filter(|(name, _)| seen.insert(self.notation.key(name)))
            .map(offer)
            .collect()
    }

    /// A rule's name as this notation spells it, which may be with spaces.
    fn spelling<'t>(&'t self, name: &'t Spanned<String>) -> &'t str {
        Some(&self.text[name.span.range()])
            .filter(|written| !written.contains(['\n', '\r']))
            .unwrap_or(name)
    }
}
