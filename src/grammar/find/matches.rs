//! One match, and its variables for tests and templates.

use std::fmt;
use std::ops::Range;

use crate::Span;
use crate::grammar::Node;
use crate::grammar::model::Model;
use crate::grammar::structure::{TokenKind, TokenTree};
use crate::host::{self, Context, Host, Value};

/// A part of a text that a [`Pattern`](super::Pattern) has found.
#[derive(Clone)]
pub struct Match<'a, 't> {
    pub(super) tree: &'a TokenTree<'t>,
    pub(super) names: &'a [String],
    pub(super) tokens: Range<usize>,
    /// The number of its node.
    pub(super) node: usize,
    /// The tokens of each name.
    pub(super) holes: Vec<Range<usize>>,
}

impl<'a, 't> Match<'a, 't> {
    /// The bytes from its first token to its last.
    pub fn span(&self) -> Span {
        self.tree.span(self.tokens.clone())
    }

    /// The text of its [span](Self::span).
    pub fn text(&self) -> &'t str {
        &self.tree.text[self.span().range()]
    }

    /// The outermost node that has matched. If only a beginning of a node has, as `a.b` of `a.b.c`, it is that whole node.
    pub fn node(&self) -> Node<'a, 't> {
        self.tree.node(self.node)
    }

    /// The text that the hole `$NAME` or `$$$NAME` holds. `name` has no dollars.
    pub fn hole(&self, name: &str) -> Option<&'t str> {
        let (_, span) = self.holes().find(|&(own, _)| own == name)?;
        Some(&self.tree.text[span.range()])
    }

    /// The name and the span of each named hole, in the order of the pattern.
    pub fn holes(&self) -> impl Iterator<Item = (&'a str, Span)> {
        (self.names.iter().enumerate())
            .map(|(index, name)| (name.as_str(), self.span_of_hole(index)))
    }

    pub(super) fn span_of_hole(&self, index: usize) -> Span {
        self.tree.span(self.tree.trimmed(self.holes[index].clone()))
    }

    pub(super) fn has_repair(&self) -> bool {
        self.tree.tokens[self.tokens.clone()]
            .iter()
            .any(|token| token.kind == TokenKind::Repaired)
    }

    /// The first child with that label, of its node or of another over the same tokens.
    fn labelled(&self, label: &str) -> Option<Node<'a, 't>> {
        let is_hidden = |node: Node<'_, '_>| {
            node.rule_id()
                .is_none_or(|rule| node.model().rules[rule].is_hidden)
        };
        let mut pending = vec![self.node()];
        while let Some(node) = pending.pop() {
            let mut children: Vec<_> = self.tree.children(node).collect();
            if let Some(&child) = children.iter().find(|child| child.label() == Some(label)) {
                return Some(child);
            }
            let covers_all = |child| self.tree.trimmed(self.tree.range(child)) == self.tokens;
            children.retain(|&child| {
                covers_all(child) || (is_hidden(child) && child.label().is_none())
            });
            pending.extend(children.into_iter().rev());
        }
        None
    }
}

impl fmt::Debug for Match<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Match({:?}, {:?})", self.span(), self.text())
    }
}

/// What a name in a formula stands for.
#[derive(Clone, Debug)]
pub(super) enum Variable {
    Text,
    Hole(usize),
    Label(String),
}

/// Declares the variables of the matches of a pattern whose holes have these names.
pub(super) fn host(model: &Model, names: &[String]) -> Host<Variable> {
    let mut labels: Vec<_> = model
        .exprs
        .iter()
        .filter_map(|expr| Some(expr.field.as_ref()?.as_str()))
        .collect();
    labels.sort_unstable();
    labels.dedup();
    labels.retain(|&label| label != "text" && names.iter().all(|name| name != label));
    let labels = labels
        .into_iter()
        .map(|label| (label, Variable::Label(label.to_owned())));
    let holes = names
        .iter()
        .enumerate()
        .map(|(index, name)| (name.as_str(), Variable::Hole(index)));
    let all = holes.chain([("text", Variable::Text)]).chain(labels);
    all.fold(Host::new(), |host, (name, key)| {
        host.variable(host::Variable::untyped(name, key))
    })
}

/// The values of those variables.
pub(super) struct Values<'m, 'a, 't>(pub &'m Match<'a, 't>);

impl Context<Variable> for Values<'_, '_, '_> {
    fn value(&self, variable: &Variable) -> Value<'_> {
        let found = self.0;
        let span = match variable {
            Variable::Text => Some(found.span()),
            Variable::Hole(index) => {
                (*index < found.holes.len()).then(|| found.span_of_hole(*index))
            }
            Variable::Label(label) => found
                .labelled(label)
                .map(|node| found.tree.span(found.tree.trimmed(found.tree.range(node)))),
        };
        span.map(|span| &found.tree.text[span.range()]).into()
    }
}
