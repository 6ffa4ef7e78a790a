use std::cell::OnceCell;

use super::{Edition, Rule, q_name};
use crate::ide::{Analyser, Analysis, Document, Highlight, Hover, Node};
use crate::text::lines::LineIndex;
use crate::{Diagnostic, Span, Spanned};

/// A list of XML names, one a line, for an editor. Empty lines are left out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ide {
    edition: Edition,
    /// Without one, any `Name` is valid, and one that is a `QName` too is shown with its parts.
    rule: Option<Rule>,
}

impl Ide {
    /// Tests names by `edition`.
    pub fn new(edition: Edition) -> Self {
        Self {
            edition,
            rule: None,
        }
    }

    /// Tests names against one production.
    pub(crate) fn with_rule(self, rule: Rule) -> Self {
        Self {
            rule: Some(rule),
            ..self
        }
    }
}

pub(crate) fn lines(text: &str) -> impl Iterator<Item = Spanned<&str>> {
    let index = LineIndex::new(text);
    (0..index.count())
        .map(move |line| index.span(line, text))
        .filter(|span| !span.is_empty())
        .map(|span| Spanned::new(&text[span.range()], span))
}

impl Analyser for Ide {
    fn analysis(&self, document: &Document) -> impl Analysis {
        Reading {
            edition: self.edition,
            rule: self.rule.unwrap_or(Rule::Name),
            shows_parts: matches!(self.rule, None | Some(Rule::QName)),
            text: document.text(),
            nodes: OnceCell::new(),
        }
    }
}

/// One version of a list of names.
struct Reading<'a> {
    edition: Edition,
    rule: Rule,
    shows_parts: bool,
    text: &'a str,
    nodes: OnceCell<Node>,
}

impl Reading<'_> {
    fn nodes(&self) -> &Node {
        self.nodes.get_or_init(|| self.parse(self.text))
    }

    fn parse(&self, text: &str) -> Node {
        let node = |line: Spanned<&str>| {
            let part = |rule, span: Span| {
                Node::leaf(
                    rule,
                    Span::new(line.span.start + span.start, line.span.start + span.end),
                )
            };
            match q_name(line.node, self.edition).map(|name| (name.prefix, name.local)) {
                Ok((Some(prefix), local)) if self.shows_parts => Node::new(
                    "QName",
                    line.span,
                    [part("Prefix", prefix), part("LocalPart", local)],
                ),
                _ if self.rule.test(line.node, self.edition).is_err() => {
                    Node::leaf("Invalid", line.span)
                }
                _ => Node::leaf(production(self.rule), line.span),
            }
        };
        Node::new("Names", Span::new(0, text.len()), lines(text).map(node))
    }
}

fn production(rule: Rule) -> &'static str {
    match rule {
        Rule::Name => "Name",
        Rule::NcName => "NCName",
        Rule::QName => "QName",
        Rule::Nmtoken => "Nmtoken",
    }
}

impl Analysis for Reading<'_> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let text = self.text;
        lines(text)
            .filter_map(|line| {
                Some(
                    self.rule
                        .test(line.node, self.edition)
                        .err()?
                        .diagnostic_at(&line, line.span.start),
                )
            })
            .collect()
    }

    fn tree(&self) -> Option<Node> {
        Some(self.nodes().clone())
    }

    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        let highlight = |node: &Node| match &*node.rule {
            "Prefix" => Some(Spanned::new(Highlight::Type, node.span)),
            "Names" | "Invalid" => None,
            _ if node.children.is_empty() => Some(Spanned::new(Highlight::Property, node.span)),
            _ => None,
        };
        self.nodes().descendants().filter_map(highlight).collect()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let text = self.text;
        let line = lines(text).find(|line| line.span.touches(offset))?;
        Some(Hover::new(
            line.span,
            line.node,
            self.rule.test(line.node, self.edition).ok()?.to_string(),
        ))
    }
}
