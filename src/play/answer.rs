//! What the page is told. Every list has a cap, and the page says where one was reached.

use serde::Serialize;

use super::texts::{FIND_BOX, Place, REPLACE_BOX, Texts};
use super::work::{Field, INPUT};
use crate::diagnostic::MAX_SHOWN;
use crate::grammar::{self, NodeKind};
use crate::ide::{Analysis, Highlight, Node};
use crate::{Diagnostic, Position, Source, Span};

pub(super) const MAX_ROWS: usize = 1000;
const MAX_NODES: usize = 50_000;
const MAX_HIGHLIGHTS: usize = 50_000;

/// The answer to `run`.
#[derive(Default, Serialize)]
pub(super) struct Answer {
    /// The outcome in a few words. Without one, the problems speak for themselves.
    pub verdict: Option<String>,
    /// Whether the run ended before the input did.
    pub is_partial: bool,
    pub problems: Problems,
    pub highlights: Vec<Highlights>,
    /// The tree of the open source.
    pub syntax: Option<Tree>,
    /// The extension for a download of the open source, if that is a grammar.
    pub extension: Option<&'static str>,
    pub output: Option<Output>,
    /// What a grammar has made of the input, in the tab of another language.
    pub input_tree: Option<Tree>,
    /// The rules of a grammar, as far as it can be read.
    pub rules: Vec<Row>,
    /// The rules and labels that can be records.
    pub selectors: Vec<String>,
    /// The options that name a rule which the grammar no longer has.
    pub stale_options: Vec<&'static str>,
    /// What was guessed for the tab's format or notation, if none was chosen.
    pub guess: Option<&'static str>,
    /// How the records were read, if they are a table.
    pub table: Option<Table>,
    pub doubts: Vec<Doubt>,
}

#[derive(Serialize)]
pub(super) struct Table {
    /// None for a single column.
    pub separator: Option<char>,
    /// From 1; 0 for a table without a header.
    pub header_line: usize,
}

/// Something about a variable that is hardly meant.
#[derive(Serialize)]
pub(super) struct Doubt {
    pub variable: usize,
    /// `names` or `value`.
    pub part: &'static str,
    pub message: String,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum Output {
    Text {
        text: String,
    },
    Rows {
        rows: Vec<Row>,
    },
    /// `text` is what Copy takes. There is none if it would be too large.
    Matches {
        rows: Vec<Row>,
        text: Option<String>,
    },
    Tree {
        tree: Tree,
        repaired: bool,
    },
}

#[derive(Serialize)]
pub(super) struct Row {
    pub text: String,
    pub note: String,
    /// What it was made from.
    pub place: Option<Place>,
    /// Where a row is the verdict on something.
    pub is_valid: Option<bool>,
}

impl Row {
    pub fn new(text: impl Into<String>, place: Option<Place>) -> Self {
        Self {
            text: text.into(),
            note: String::new(),
            place,
            is_valid: None,
        }
    }
}

#[derive(Serialize)]
pub(super) struct Highlights {
    field: Field,
    spans: Vec<(u32, u32, String)>,
}

impl Highlights {
    pub fn new(texts: &Texts, field: Field, analysis: &dyn Analysis) -> Self {
        let found = analysis.highlights();
        let spans = found.into_iter().take(MAX_HIGHLIGHTS).map(|highlight| {
            let place = texts.place(field, highlight.span);
            (place.from, place.to, role(highlight.node))
        });
        Self {
            field,
            spans: spans.collect(),
        }
    }
}

fn role(highlight: Highlight) -> String {
    format!("{:?}", highlight.colour()).to_lowercase()
}

/// Flat, since a tree can be deeper than a reader of JSON allows.
#[derive(Serialize)]
pub(super) struct Tree {
    field: Field,
    /// Depth, rule, start, end and marks; parents first.
    nodes: Vec<(usize, String, u32, u32, Marks)>,
    omitted: usize,
}

/// What a node of a grammar's tree may have besides its rule.
#[derive(Default, Serialize)]
struct Marks {
    /// For a node that does not match a rule.
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    variant: Option<String>,
}

impl Tree {
    fn new<'a, N>(
        texts: &Texts,
        field: Field,
        mut walk: impl Iterator<Item = (usize, N)>,
        describe: impl Fn(N) -> (&'a str, Span, Marks),
    ) -> Self {
        let nodes = walk.by_ref().take(MAX_NODES).map(|(depth, node)| {
            let (rule, span, marks) = describe(node);
            let place = texts.place(field, span);
            (depth, shortened(rule), place.from, place.to, marks)
        });
        Self {
            field,
            nodes: nodes.collect(),
            omitted: walk.count(),
        }
    }

    pub fn of_syntax(texts: &Texts, field: Field, root: &Node) -> Self {
        Self::new(texts, field, root.with_depths(), |node| {
            (&*node.rule, node.span, Marks::default())
        })
    }

    /// The tree of the part of the input that starts at `offset`.
    pub fn of_input(texts: &Texts, tree: &grammar::Tree<'_>, offset: usize) -> Self {
        Self::new(texts, INPUT, tree.walk(), |node| {
            let marks = Marks {
                kind: (node.kind() != NodeKind::Rule).then(|| node.kind().name()),
                label: node.label().map(shortened),
                variant: node.variant().map(shortened),
            };
            let span = Span::new(offset + node.span().start, offset + node.span().end);
            (node.rule(), span, marks)
        })
    }
}

/// A name is repeated for each node, so a huge one would multiply.
fn shortened(name: &str) -> String {
    name.char_indices()
        .nth(100)
        .map_or_else(|| name.to_owned(), |(cut, _)| format!("{}…", &name[..cut]))
}

#[derive(Default, Serialize)]
pub(super) struct Problems {
    shown: Vec<Problem>,
    errors: usize,
    warnings: usize,
}

#[derive(Serialize)]
struct Problem {
    severity: String,
    code: &'static str,
    message: String,
    help: Option<String>,
    /// That of the primary label.
    place: Option<Place>,
    labels: Vec<Label>,
    fixes: Vec<Fix>,
}

#[derive(Serialize)]
struct Label {
    place: Place,
    message: String,
    primary: bool,
}

#[derive(Serialize)]
struct Fix {
    place: Place,
    message: String,
    text: String,
    safe: bool,
}

impl Problems {
    /// Errors come first, and warnings never crowd one out.
    pub fn new(texts: &Texts, found: &[Diagnostic]) -> Self {
        let (errors, warnings): (Vec<_>, Vec<_>) = found.iter().partition(|found| found.is_error());
        let shown = errors
            .iter()
            .chain(&warnings)
            .take(MAX_SHOWN)
            .map(|found| Problem::new(texts, found));
        Self {
            shown: shown.collect(),
            errors: errors.len(),
            warnings: warnings.len(),
        }
    }
}

impl Problem {
    fn new(texts: &Texts, found: &Diagnostic) -> Self {
        let labels = found.labels().iter().filter_map(|label| {
            let place = texts.locate(label.source.as_ref().or(found.source())?, label.span)?;
            Some(Label {
                place,
                message: label.message.clone(),
                primary: label.primary,
            })
        });
        let labels: Vec<_> = labels.collect();
        let fixes = found.fixes().iter().filter_map(|fix| {
            let place = texts.locate(found.source()?, fix.span)?;
            Some(Fix {
                place,
                message: fix.message.clone(),
                text: fix.text.clone(),
                safe: fix.safe,
            })
        });
        let is_on_a_button = |help: &str| found.fixes().iter().any(|fix| fix.message == help);
        Self {
            severity: found.severity().to_string(),
            code: found.code(),
            message: message_with_place(found),
            help: found
                .help()
                .filter(|help| !is_on_a_button(help))
                .map(str::to_owned),
            place: labels
                .iter()
                .find(|label| label.primary)
                .map(|label| label.place),
            labels,
            fixes: fixes.collect(),
        }
    }
}

/// A problem in a plain box has no label to show where it is, so its message says that.
fn message_with_place(found: &Diagnostic) -> String {
    let is_in_box = |source: &&Source| [FIND_BOX, REPLACE_BOX].contains(&source.name());
    let Some(source) = found.source().filter(is_in_box) else {
        return found.message().to_owned();
    };
    let Position { line, column } = source.position(found.span().start);
    format!(
        "in {} at {line}:{column}, {}",
        source.name(),
        found.message()
    )
}
