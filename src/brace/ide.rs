use std::cell::OnceCell;
use std::sync::Arc;

use super::ast::{Part, Sequence};
use super::check::{IF_DOC, check};
use super::{compile, parse};
use crate::host::ide::{self as declared, SAMPLE_LIMITS, Sample};
use crate::host::{Context, Host};
use crate::ide::{Analyser, Analysis, Completion, Document, Highlight, Hover, Node, Occurrence};
use crate::{Diagnostic, Span, Spanned};

/// Editor support for brace calls, using a host's declarations.
#[derive(Clone, Debug)]
pub struct Ide<K> {
    host: Host<K>,
    sample: Option<Sample<K>>,
}

impl<K> Ide<K> {
    /// Checks names against `host`, and offers them.
    pub fn new(host: Host<K>) -> Self {
        Self { host, sample: None }
    }

    /// Makes hovers show what a call and the whole template evaluate to on `sample`.
    #[must_use]
    pub fn with_sample(self, sample: impl Context<K> + Send + Sync + 'static) -> Self {
        Self {
            sample: Some(Sample(Arc::new(sample))),
            ..self
        }
    }
}

impl<K: Clone> Ide<K> {
    pub(crate) fn analyse_text<'a>(&'a self, text: &'a str) -> Box<dyn Analysis + 'a> {
        Box::new(self.reading(text))
    }

    fn reading<'a>(&'a self, text: &'a str) -> Reading<'a, K> {
        Reading {
            ide: self,
            text,
            nodes: OnceCell::new(),
        }
    }
}

impl<K: Clone + Send + Sync> Analyser for Ide<K> {
    fn analysis<'a>(&'a self, document: &'a Document) -> impl Analysis {
        self.reading(document.text())
    }
}

/// One version of a template.
struct Reading<'a, K> {
    ide: &'a Ide<K>,
    text: &'a str,
    nodes: OnceCell<Node>,
}

impl<K> Reading<'_, K> {
    fn nodes(&self) -> &Node {
        self.nodes.get_or_init(|| {
            sequence(
                "Template",
                &parse(self.text).ast,
                Span::new(0, self.text.len()),
            )
        })
    }
}

impl<K: Clone> Analysis for Reading<'_, K> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let text = self.text;
        check(parse(text), &self.ide.host).diagnostics
    }

    fn tree(&self) -> Option<Node> {
        Some(self.nodes().clone())
    }

    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        let text = self.text;
        let mut highlights = Vec::new();
        for call in self
            .nodes()
            .descendants()
            .filter(|node| node.rule == "Call")
        {
            let name = call.children[0].span;
            let role = match call.children.len() {
                1 => Highlight::Variable,
                _ if text[name.range()].eq_ignore_ascii_case("if") => Highlight::Keyword,
                _ => Highlight::Function,
            };
            let after_parts = call
                .children
                .iter()
                .map(|part| part.span.end)
                .filter(|&end| end < call.span.end);
            let punctuation = after_parts
                .chain([call.span.start])
                .map(|at| Spanned::new(Highlight::Operator, Span::new(at, at + 1)));
            highlights
                .extend(punctuation.chain((!name.is_empty()).then_some(Spanned::new(role, name))));
        }
        highlights.sort_unstable_by_key(|highlight| highlight.span);
        highlights
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        let text = self.text;
        let (tree, offset) = (self.nodes(), text.floor_char_boundary(offset));
        let Some(name) = tree.path_to(offset).find(|node| node.rule == "Name") else {
            return Vec::new();
        };
        // An unclosed name extends over the text after it, which a completion must not replace.
        let written = &text[name.span.range()];
        let is_whole = self.ide.host.declared(written).is_some()
            || self.ide.host.callee(written).is_some()
            || text[offset..name.span.end]
                .chars()
                .all(char::is_alphanumeric);
        let end = if is_whole { name.span.end } else { offset };
        let span = Span::new(name.span.start, end);
        let mut completions: Vec<_> = declared::variable_offers(&self.ide.host, span)
            .chain(declared::function_offers(&self.ide.host, span))
            .collect();
        completions.push(Completion::new("if", span, Highlight::Keyword, IF_DOC));
        completions
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let text = self.text;
        let tree = self.nodes();
        let call = tree
            .path_to(offset)
            .filter(|node| node.rule == "Call")
            .last()?;
        let (span, name) = (call.children[0].span, &text[call.children[0].span.range()]);
        let hover = (declared::variable_hover(&self.ide.host, name, span)
            .filter(|_| call.children.len() == 1))
        .or_else(|| declared::function_hover(&self.ide.host, name, span))
        .or_else(|| {
            name.eq_ignore_ascii_case("if")
                .then(|| Hover::new(span, "if: 2 or 3 arguments", IF_DOC))
        });
        let Some(sample) = &self.ide.sample else {
            return hover;
        };
        let result = |text: &str| {
            compile(text, &self.ide.host)?
                .with_limits(SAMPLE_LIMITS)
                .try_render(&*sample.0)
        };
        declared::with_results(
            hover,
            call.span,
            [&text[call.span.range()], text].map(result),
        )
    }

    fn occurrences(&self) -> Vec<Occurrence> {
        let text = self.text;
        let tree = self.nodes();
        let names = tree
            .descendants()
            .filter(|node| node.rule == "Call" && node.children.len() == 1)
            .map(|call| call.children[0].span);
        names
            .map(|span| declared::occurrence(&self.ide.host, &text[span.range()], span))
            .collect()
    }
}

fn sequence(rule: &'static str, parts: &Sequence, span: Span) -> Node {
    let part = |part: &Spanned<Part>| match &part.node {
        Part::Text(_) => Node::leaf("Text", part.span),
        Part::Call(call) => {
            let arguments = call
                .arguments
                .iter()
                .map(|argument| sequence("Argument", argument, argument.span));
            Node::new(
                "Call",
                part.span,
                std::iter::once(Node::leaf("Name", call.name.span)).chain(arguments),
            )
        }
    };
    Node::new(rule, span, parts.parts.iter().map(part))
}
