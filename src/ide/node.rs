use std::borrow::Cow;

use crate::Span;

/// A syntax tree of any language, without its types: production names and spans.
///
/// Children come in source order, and lie within their parent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The production.
    pub rule: Cow<'static, str>,
    /// The text it read.
    pub span: Span,
    /// The productions within.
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

    /// This node and all below it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        self.with_depths().map(|(_, node)| node)
    }

    /// The same, each with its number of levels below this one.
    pub fn with_depths(&self) -> impl Iterator<Item = (usize, &Node)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, node) = pending.pop()?;
            pending.extend(node.children.iter().rev().map(|child| (depth + 1, child)));
            Some((depth, node))
        })
    }

    /// The nodes around `offset`, from this one inwards.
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
