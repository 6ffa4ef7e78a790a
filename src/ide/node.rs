use std::borrow::Cow;

use crate::Span;

/// An untyped syntax tree of any language, made of production names and spans.
///
/// Children come in source order, and lie within their parent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The name of the production.
    pub rule: Cow<'static, str>,
    /// The text that the production matched.
    pub span: Span,
    /// The nodes directly inside this one.
    pub children: Vec<Node>,
}

impl Node {
    /// A node with children.
    pub fn new(
        rule: impl Into<Cow<'static, str>>,
        span: Span,
        children: impl IntoIterator<Item = Node>,
    ) -> Self {
        Self {
            rule: rule.into(),
            span,
            children: children.into_iter().collect(),
        }
    }

    /// A node without children.
    pub fn leaf(rule: impl Into<Cow<'static, str>>, span: Span) -> Self {
        Self::new(rule, span, [])
    }

    /// The tree of a language that has none.
    pub(crate) fn of_whole(text: &str) -> Self {
        Self::leaf("Text", Span::new(0, text.len()))
    }

    /// This node and all below it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        self.with_depths().map(|(_, node)| node)
    }

    /// Like [`descendants`](Self::descendants), with each node's depth. This node has depth 0.
    pub fn with_depths(&self) -> impl Iterator<Item = (usize, &Node)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, node) = pending.pop()?;
            pending.extend(node.children.iter().rev().map(|child| (depth + 1, child)));
            Some((depth, node))
        })
    }

    /// The chain of nodes from this one down to the innermost that touches `offset`. Where two
    /// siblings meet at `offset`, the later one is taken.
    pub fn path_to(&self, offset: usize) -> impl Iterator<Item = &Node> {
        std::iter::successors(Some(self), move |node| {
            node.children
                .iter()
                .rfind(|child| child.span.touches(offset))
        })
    }
}

/// A user's grammar can nest without bound, so dropping must not recurse.
impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.children);
        while let Some(mut node) = pending.pop() {
            pending.append(&mut node.children);
        }
    }
}
