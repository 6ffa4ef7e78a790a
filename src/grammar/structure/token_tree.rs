//! A full, lossless tree, with its tokens numbered.

use std::ops::Range;

use crate::Span;
use crate::grammar::model::Model;
use crate::grammar::{Node, NodeKind, Tree};

#[derive(Debug)]
pub(in crate::grammar) struct TokenTree<'t> {
    pub tree: Tree<'t>,
    pub text: &'t str,
    pub tokens: Vec<Token>,
    /// The skipped text that is more than white space, without the white space around it.
    pub comments: Vec<Span>,
    /// By node: the number of tokens before it. One more entry has the number of all.
    tokens_before: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::grammar) struct Token {
    start: u32,
    end: u32,
    node: u32,
    pub kind: TokenKind,
    /// Whether white space may stand before it. Without a skip rule, that takes a rule for optional white space.
    pub may_follow_gap: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::grammar) enum TokenKind {
    Written,
    Layout(LayoutToken),
    /// What a repair has put in or left out.
    Repaired,
}

/// A token of `@indent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::grammar) enum LayoutToken {
    Newline,
    Indent,
    Dedent,
}

impl LayoutToken {
    pub fn of(model: &Model, rule: usize) -> Option<Self> {
        let index = model
            .indentation?
            .rules()
            .iter()
            .position(|&own| own == rule)?;
        Some([Self::Newline, Self::Indent, Self::Dedent][index])
    }
}

impl Token {
    pub fn span(self) -> Span {
        Span::new(self.start as usize, self.end as usize)
    }

    pub fn is_layout(self) -> bool {
        matches!(self.kind, TokenKind::Layout(_))
    }
}

impl<'t> TokenTree<'t> {
    pub fn new(tree: Tree<'t>, text: &'t str) -> Self {
        let root = tree.root();
        let model = root.model();
        let mut tokens = Vec::new();
        let mut comments = Vec::new();
        let mut tokens_before = Vec::with_capacity(root.descendants().len() + 1);
        let mut padding_end = None;
        for node in root.descendants() {
            tokens_before.push(tokens.len() as u32);
            if model.skip.is_none() && node.rule_id().is_some_and(|rule| model.is_padding(rule)) {
                padding_end = padding_end.max(Some(node.number() + node.descendants().len()));
            }
            if !node.is_leaf() || padding_end.is_some_and(|end| node.number() < end) {
                continue;
            }
            let span = node.span();
            let kind = match node.kind() {
                NodeKind::Skipped => {
                    let rest = node.text().trim_start();
                    let start = span.end - rest.len();
                    comments.extend(
                        (!rest.is_empty()).then(|| Span::new(start, start + rest.trim_end().len())),
                    );
                    continue;
                }
                NodeKind::Error | NodeKind::Missing => TokenKind::Repaired,
                _ if let Some(layout) =
                    node.rule_id().and_then(|rule| LayoutToken::of(model, rule)) =>
                {
                    TokenKind::Layout(layout)
                }
                _ if span.is_empty() => continue,
                _ => TokenKind::Written,
            };
            tokens.push(Token {
                start: span.start as u32,
                end: span.end as u32,
                node: node.number() as u32,
                kind,
                may_follow_gap: padding_end.take().is_some() || model.skip.is_some(),
            });
        }
        tokens_before.push(tokens.len() as u32);
        Self {
            tree,
            text,
            tokens,
            comments,
            tokens_before,
        }
    }

    pub fn node(&self, number: usize) -> Node<'_, 't> {
        self.tree.root().descendant(number)
    }

    /// The numbers of a node's tokens.
    pub fn range(&self, node: Node<'_, '_>) -> Range<usize> {
        let after = node.number() + node.descendants().len();
        self.tokens_before[node.number()] as usize..self.tokens_before[after] as usize
    }

    /// The children that hold a token.
    pub fn children<'a>(&'a self, node: Node<'a, 't>) -> impl Iterator<Item = Node<'a, 't>> {
        node.children()
            .filter(|&child| !self.range(child).is_empty())
    }

    /// The node, and each below it that has the same tokens.
    pub fn wrapped<'a>(
        &'a self,
        node: Node<'a, 't>,
    ) -> impl Iterator<Item = Node<'a, 't>> + use<'a, 't> {
        std::iter::successors(Some(node), |&outer| {
            self.children(outer)
                .next()
                .filter(|&inner| self.range(inner) == self.range(outer))
        })
    }

    pub fn leaf(&self, token: usize) -> Node<'_, 't> {
        self.node(self.tokens[token].node as usize)
    }

    pub fn text_of(&self, token: usize) -> &'t str {
        &self.text[self.tokens[token].span().range()]
    }

    /// The nodes whose first token this is, outermost first. The last is the token itself.
    pub fn nodes_from(&self, token: usize) -> impl DoubleEndedIterator<Item = Node<'_, 't>> {
        let first = token
            .checked_sub(1)
            .map_or(0, |before| self.tokens[before].node + 1);
        let nodes = (first..=self.tokens[token].node).map(|number| self.node(number as usize));
        nodes.filter(|&node| !self.range(node).is_empty())
    }

    /// The tokens without those of `@indent` at either end.
    pub fn trimmed(&self, range: Range<usize>) -> Range<usize> {
        let is_written = |&token: &usize| !self.tokens[token].is_layout();
        let end = range
            .clone()
            .rfind(is_written)
            .map_or(range.start, |last| last + 1);
        (range.start..end).find(is_written).unwrap_or(end)..end
    }

    /// The bytes from the first of the tokens to the last.
    pub fn span(&self, range: Range<usize>) -> Span {
        match &self.tokens[range.clone()] {
            [] => Span::at(
                range
                    .start
                    .checked_sub(1)
                    .map_or(0, |before| self.tokens[before].span().end),
            ),
            tokens => tokens[0].span().to(tokens[tokens.len() - 1].span()),
        }
    }

    /// The tokens that overlap `span`, without those of `@indent` at either end.
    pub fn tokens_in(&self, span: Span) -> Range<usize> {
        let start = self
            .tokens
            .partition_point(|token| token.span().end <= span.start);
        let end = self
            .tokens
            .partition_point(|token| token.span().start < span.end);
        self.trimmed(start..end.max(start))
    }

    /// An offset in the line that a comment is about: its own or, if it stands alone, that of the next token.
    pub fn subject_of_comment(&self, comment: Span) -> usize {
        let before = self.span(self.tokens_in(Span::new(0, comment.start)));
        if !before.is_empty() && !self.text[before.end..comment.start].contains(['\n', '\r']) {
            return comment.start;
        }
        self.span(self.tokens_in(Span::new(comment.end, self.text.len())))
            .start
    }

    pub fn comments_in(&self, span: Span) -> &[Span] {
        let start = self
            .comments
            .partition_point(|comment| comment.start < span.start);
        let end = self
            .comments
            .partition_point(|comment| comment.start < span.end);
        &self.comments[start..end.max(start)]
    }
}
