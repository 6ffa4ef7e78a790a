use super::ast::{Atom, Item, Pattern, Sequence};
use super::{explain, parse};
use crate::ide::{Analyser, Analysis, Completion, Document, Highlight, Hover, Node};
use crate::syntax::Syntax;
use crate::{Diagnostic, Span, Spanned};

/// Editor support for linear expressions.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Ide;

impl Ide {
    /// Creates it. There is nothing to configure, since patterns have no names to declare.
    pub fn new() -> Self {
        Self
    }

    pub(crate) fn analyse_text<'a>(&'a self, text: &'a str) -> Box<dyn Analysis + 'a> {
        Box::new(Reading::of(text))
    }
}

impl Analyser for Ide {
    fn analysis(&self, document: &Document) -> impl Analysis {
        Reading::of(document.text())
    }
}

/// One version of a pattern.
struct Reading<'a> {
    text: &'a str,
    syntax: Syntax<Pattern>,
}

impl<'a> Reading<'a> {
    fn of(text: &'a str) -> Self {
        Self {
            text,
            syntax: parse(text),
        }
    }
}

impl Analysis for Reading<'_> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        self.syntax.diagnostics.clone()
    }

    fn tree(&self) -> Option<Node> {
        Some(tree(&self.syntax.ast, Span::new(0, self.text.len())))
    }

    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        let mut highlights = Vec::new();
        highlight(&self.syntax.ast.body, &mut highlights);
        highlights
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        let text = self.text;
        let here = Span::at(text.floor_char_boundary(offset));
        let is_in_set = |item: &Spanned<Item>| match &item.atom.node {
            Atom::Set(set) => !set.closed || here.start < item.atom.span.end,
            _ => false,
        };
        if explain::items_at(&self.syntax.ast.body, here.start.wrapping_sub(1))
            .any(|item| here.start > item.atom.span.start && is_in_set(item))
        {
            let members = [
                ("0-9", "the digits"),
                ("a-z", "the small letters"),
                ("A-Z", "the capitals"),
                ("@I", "a tab"),
                ("@J", "a line feed"),
            ];
            let offer = |(member, detail): (&str, &str)| {
                let typed = (1..member.len())
                    .rfind(|&length| text[..here.end].ends_with(&member[..length]))
                    .unwrap_or(0);
                let span = Span::new(here.end - typed, here.end);
                Completion::new(member, span, Highlight::Pattern, detail)
            };
            return members.map(offer).to_vec();
        }
        let classes = "#@$_^?"
            .chars()
            .map(|class| Completion::new(class, here, Highlight::Pattern, explain::class(class).0));
        let operators = [
            ("+", "repeats what is before it"),
            ("~", "skips input until what follows matches"),
        ];
        classes
            .chain(
                operators
                    .map(|(text, detail)| Completion::new(text, here, Highlight::Operator, detail)),
            )
            .collect()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let text = self.text;
        let pattern = &self.syntax.ast;
        let item = explain::items_at(&pattern.body, offset).last()?;
        let words = format!(
            "Here: {}.\n{}",
            explain::item(item),
            explain::explain(pattern)
        );
        Some(Hover::new(item.span, &text[item.span.range()], words))
    }
}

pub(crate) fn tree(pattern: &Pattern, span: Span) -> Node {
    Node::new("Pattern", span, pattern.body.items.iter().map(item))
}

fn item(node: &Spanned<Item>) -> Node {
    let span = node.atom.span;
    let mut inner = match &node.atom.node {
        Atom::Group(group) => Node::new(
            if group.optional {
                "Optional"
            } else {
                "Required"
            },
            span,
            group.body.items.iter().map(item),
        ),
        Atom::Set(set) => Node::new(
            "Set",
            span,
            set.units.iter().map(|unit| Node::leaf("Unit", unit.span)),
        ),
        Atom::Class(_) => Node::leaf("Class", span),
        Atom::Escape(_) => Node::leaf("Escape", span),
        Atom::Literal(_) => Node::leaf("Literal", span),
        Atom::Nothing => Node::leaf("Nothing", span),
    };
    if let Some(repeat) = node.repeat {
        inner = Node::new("Repeat", span.to(repeat), [inner]);
    }
    if node.scan.is_some() {
        Node::new("Scan", node.span, [inner])
    } else {
        inner
    }
}

fn highlight(sequence: &Sequence, out: &mut Vec<Spanned<Highlight>>) {
    for item in &sequence.items {
        let span = item.atom.span;
        out.extend(item.scan.map(|scan| Spanned::new(Highlight::Keyword, scan)));
        match &item.atom.node {
            Atom::Group(group) => {
                out.push(Spanned::new(
                    Highlight::Operator,
                    Span::new(span.start, span.start + 1),
                ));
                highlight(&group.body, out);
                out.extend(
                    group
                        .closer
                        .map(|closer| closer.map(|_| Highlight::Operator)),
                );
            }
            Atom::Set(_) | Atom::Class(_) => out.push(Spanned::new(Highlight::Pattern, span)),
            Atom::Escape(_) | Atom::Literal(_) => out.push(Spanned::new(Highlight::String, span)),
            Atom::Nothing => {}
        }
        out.extend(
            item.repeat
                .map(|repeat| Spanned::new(Highlight::Keyword, repeat)),
        );
    }
}
