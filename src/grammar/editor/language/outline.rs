//! The outline of a text, and the symbols of all files of a language.

use std::collections::VecDeque;

use super::{Index, Language, TextAnalysis, trimmed};
use crate::Span;
use crate::grammar::model::Kind;
use crate::grammar::{Node, Tree};
use crate::ide::{Highlight, Location, Symbol};

const LONGEST_NAME: usize = 80;
/// How many nodes of an entry are looked at to find its name.
const MAX_SOUGHT: usize = 100;

#[derive(Debug)]
pub(super) struct Entry {
    kind: Highlight,
    span: Span,
    name: Span,
}

impl Index {
    pub(super) fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.outline.iter().map(|entry| {
            let line = self.source.text()[entry.name.range()]
                .chars()
                .take_while(|&c| c != '\n' && c != '\r');
            Symbol::new(
                line.take(LONGEST_NAME).collect::<String>(),
                entry.kind,
                entry.span,
                entry.name,
            )
        })
    }
}

impl Language {
    pub(super) fn outline_of(&self, tree: &Tree<'_>, index: &Index) -> Vec<Entry> {
        if self.outline.is_empty() {
            return Vec::new();
        }
        let entry = |node: Node<'_, '_>| {
            let kind = self.outline.get(node, None)?;
            let span = Some(trimmed(node)).filter(|span| !span.is_empty())?;
            let name = index
                .name_defined_by(node.span())
                .or_else(|| called_name(node))
                .or_else(|| self.first_word(node));
            Some(Entry {
                kind,
                span,
                name: name.unwrap_or(span),
            })
        };
        tree.root().descendants().filter_map(entry).collect()
    }

    fn first_word(&self, node: Node<'_, '_>) -> Option<Span> {
        let is_word = |part: &Node<'_, '_>| {
            part.rule_id()
                .is_some_and(|rule| self.grammar.model.facts.leaf[rule])
                && part.text().contains(char::is_alphanumeric)
        };
        node.descendants()
            .take(MAX_SOUGHT)
            .find(is_word)
            .map(trimmed)
    }
}

/// The child with the label `name`, or else the nearest part whose rule is called a name or an identifier.
fn called_name(node: Node<'_, '_>) -> Option<Span> {
    let is_name = |part: &Node<'_, '_>| {
        let rule = part.rule().to_ascii_lowercase();
        ["name", "identifier", "ident", "id"].contains(&&*rule)
            && part.text().contains(char::is_alphanumeric)
    };
    let mut pending = VecDeque::from([node]);
    let by_depth = std::iter::from_fn(|| {
        let next = pending.pop_front()?;
        pending.extend(next.children().take(MAX_SOUGHT));
        Some(next)
    });
    let labelled = node
        .children()
        .take(MAX_SOUGHT)
        .find(|child| child.label() == Some("name") && !child.text().is_empty());
    let first = node.children().next().filter(|child| {
        child.is_leaf()
            && child.label().is_none()
            && child.text().contains(char::is_alphanumeric)
            && !is_fixed(*child)
    });
    labelled
        .or(first)
        .or_else(|| by_depth.take(MAX_SOUGHT).find(is_name))
        .map(trimmed)
}

/// Whether it is a keyword that has a rule of its own.
fn is_fixed(node: Node<'_, '_>) -> bool {
    let model = node.model();
    node.rule_id().is_none_or(|rule| {
        model
            .within(model.body(rule))
            .all(|expr| matches!(model.kind(expr), Kind::Literal(_) | Kind::Choice(_)))
    })
}

impl TextAnalysis<'_> {
    pub(super) fn symbols_of_other_files(&self) -> Vec<(Location, Symbol)> {
        if self.language.outline.is_empty() {
            return Vec::new();
        }
        let directory = self.language.directory(self.document);
        let others = directory
            .files
            .iter()
            .filter(|file| file.path.as_deref() != self.document.path());
        let located = others.flat_map(|file| {
            file.symbols().map(|symbol| {
                (
                    Location {
                        path: file.path.clone(),
                        span: symbol.name_span,
                    },
                    symbol,
                )
            })
        });
        located.collect()
    }
}
