use std::cell::OnceCell;
use std::sync::Arc;

use super::parser::is_name_part;
use super::{compile, constant_for, parse, spelled, tree};
use crate::host::ide::{self as declared, SAMPLE_LIMITS, Sample};
use crate::host::{Context, Host, Kind};
use crate::ide::{
    Analyser, Analysis, Completion, Document, Highlight, Hover, Node, Occurrence, typed,
};
use crate::{Diagnostic, Span, Spanned, lex};

/// Editor support for LTTL formulas, using a host's declarations.
///
/// ```
/// use parsling::{host::Host, ide::Language, lttl};
///
/// let ide = lttl::Ide::new(Host::columns(["Event Time"])).with_sample(["06:55"]);
/// assert_eq!(ide.completions("upper(ev", 8)[0].text, "[Event Time]");
/// assert_eq!(ide.diagnostics("time")[0].code(), "lttl::unknown_variable");
/// assert_eq!(ide.hover("[event time]", 3).unwrap().text, "On the sample: `06:55`.");
/// ```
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

    /// Makes hovers show what the formula and its parts evaluate to on `sample`.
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

/// One version of a formula.
struct Reading<'a, K> {
    ide: &'a Ide<K>,
    text: &'a str,
    nodes: OnceCell<Node>,
}

impl<K> Reading<'_, K> {
    fn nodes(&self) -> &Node {
        self.nodes.get_or_init(|| {
            tree::sequence(
                "Formula",
                &parse(self.text).ast,
                Span::new(0, self.text.len()),
            )
        })
    }
}

impl<K: Clone> Analysis for Reading<'_, K> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        let text = self.text;
        super::check_text(text, &self.ide.host).diagnostics
    }

    fn tree(&self) -> Option<Node> {
        Some(self.nodes().clone())
    }

    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        let text = self.text;
        let mut highlights = Vec::new();
        highlight(self.nodes(), text, &mut highlights);
        highlights
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        let text = self.text;
        let offset = text.floor_char_boundary(offset);
        let tree = self.nodes();
        let path: Vec<&Node> = tree.path_to(offset).collect();
        if let Some(members) = path
            .iter()
            .rev()
            .find_map(|node| self.ide.members(node, text, offset))
        {
            return members;
        }
        let word = Span::new(text[..offset].trim_end_matches(is_name_part).len(), offset);
        match path.iter().find(|node| {
            [
                "Variable", "Name", "Constant", "Pattern", "Regex", "Integer", "Decimal",
            ]
            .contains(&&*node.rule)
        }) {
            Some(node)
                if text[node.span.start..offset].starts_with('[') && node.rule == "Variable" =>
            {
                self.ide.bracketed_names(replaced(node, text, offset))
            }
            Some(node) if ["Variable", "Name"].contains(&&*node.rule) => self
                .ide
                .names(&text[..offset], replaced(node, text, offset)),
            Some(node) if offset > node.span.start => Vec::new(),
            _ => self.ide.names(&text[..offset], word),
        }
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let text = self.text;
        let tree = self.nodes();
        let path: Vec<&Node> = tree.path_to(offset).collect();
        if let Some(pattern) = path.iter().find(|node| node.rule == "Pattern") {
            let written = &text[pattern.span.range()];
            return Some(Hover::new(
                pattern.span,
                written,
                lex::explain::explain(&lex::parse(written).ast),
            ));
        }
        let leaf = path.last()?;
        let hover = match &*leaf.rule {
            "Variable" => declared::variable_hover(&self.ide.host, &name_at(leaf, text), leaf.span),
            "Name" => declared::function_hover(&self.ide.host, &text[leaf.span.range()], leaf.span),
            rule => meaning(rule).map(|meaning| Hover::new(leaf.span, "", meaning)),
        };
        let Some(sample) = &self.ide.sample else {
            return hover;
        };
        let part = path.iter().rfind(|node| {
            [
                "Variable",
                "Call",
                "Operand",
                "Group",
                "Conditional",
                "Formula",
            ]
            .contains(&&*node.rule)
        })?;
        let result = |text: &str| {
            compile(text, &self.ide.host)?
                .with_limits(SAMPLE_LIMITS)
                .try_render(&*sample.0)
        };
        declared::with_results(
            hover,
            part.span,
            [&text[part.span.range()], text].map(result),
        )
    }

    fn occurrences(&self) -> Vec<Occurrence> {
        let text = self.text;
        let occurrence =
            |node: &Node| declared::occurrence(&self.ide.host, &name_at(node, text), node.span);
        self.nodes()
            .descendants()
            .filter(|node| node.rule == "Variable")
            .map(occurrence)
            .collect()
    }
}

impl<K> Ide<K> {
    /// The variables and functions, in place of `word`. `before` is the text up to the cursor.
    fn names(&self, before: &str, word: Span) -> Vec<Completion> {
        let variables = declared::variable_offers(&self.host, word).map(|offer| {
            // The user may have started a name that needs brackets without them, as in `Event T`,
            // and the completion then replaces all of it. That does not apply if the earlier words
            // are a variable of their own.
            let is_begun_at = |&start: &usize| {
                start < word.start
                    && self
                        .host
                        .declared(before[start..word.start].trim_end())
                        .is_none()
            };
            let start = typed::starts(before, &offer.text)
                .into_iter()
                .find(is_begun_at);
            Completion {
                text: spelled(&offer.text),
                span: Span::new(start.unwrap_or(word.start), word.end),
                ..offer
            }
        });
        variables
            .chain(declared::function_offers(&self.host, word))
            .collect()
    }

    /// The variables, in place of a name that was begun with `[`.
    fn bracketed_names(&self, span: Span) -> Vec<Completion> {
        declared::variable_offers(&self.host, span)
            .map(|offer| Completion {
                text: spelled(&offer.text),
                filter: format!("[{}]", offer.text.replace(']', "]]")),
                ..offer
            })
            .collect()
    }

    /// The members of an enumeration, on the right of a comparison with it.
    fn members(&self, node: &Node, text: &str, offset: usize) -> Option<Vec<Completion>> {
        let [left, _, right] = &node.children[..] else {
            return None;
        };
        let is_after_variable =
            node.rule == "Comparison" && left.rule == "Variable" && right.span.touches(offset);
        let variable = self
            .host
            .declared(&name_at(left, text))
            .filter(|_| is_after_variable)?;
        let Kind::Enumeration(members) = &variable.kind else {
            return None;
        };
        let span = replaced(right, text, offset);
        let offer = |member: &String| {
            let offer = Completion::new(constant_for(member), span, Highlight::String, "");
            match text[span.start..offset].chars().next() {
                Some('"') => offer,
                Some('\'') => offer.with_filter(format!("'{member}'")),
                _ => offer.with_filter(member),
            }
        };
        Some(members.iter().map(offer).collect())
    }
}

/// The part of `node` that a completion replaces. An unclosed bracket or quote extends to the end
/// of the line, so only the part up to the cursor is replaced.
fn replaced(node: &Node, text: &str, offset: usize) -> Span {
    let written = &text[node.span.range()];
    let is_open = [('[', ']'), ('"', '"'), ('\'', '\'')]
        .into_iter()
        .any(|(opener, closer)| {
            written
                .strip_prefix(opener)
                .is_some_and(|rest| !rest.ends_with(closer))
        });
    Span::new(
        node.span.start,
        if is_open { offset } else { node.span.end },
    )
}

fn name_at(variable: &Node, text: &str) -> String {
    let written = &text[variable.span.range()];
    written
        .strip_prefix('[')
        .map_or(written, |name| name.strip_suffix(']').unwrap_or(name))
        .replace("]]", "]")
}

fn meaning(rule: &str) -> Option<&'static str> {
    Some(match rule {
        "Extract" => "Extraction: `.begin.end`. Each is a list of steps with `;` between them.",
        "Integer" => {
            "Moves by this many characters. A list that starts below zero starts from the end of the text."
        }
        "Replace" => {
            "Replacement: `*find*replacement`. Without a replacement, the matches are removed."
        }
        "Contains" => "`^` holds when the left side contains the right, and `!^` when it does not.",
        "Relation" => {
            "Compares as text; as numbers when one side is a bare number, a number variable, or a call such as `len(…)`, `num(…)` or `add(…)`."
        }
        "Mark" => "A case mark: `+` respects letter case, and `-` ignores it.",
        _ => return None,
    })
}

fn highlight(node: &Node, text: &str, out: &mut Vec<Spanned<Highlight>>) {
    let own = match &*node.rule {
        "Constant" => Highlight::String,
        "Variable" => Highlight::Variable,
        "Name" => Highlight::Function,
        "Integer" | "Decimal" => Highlight::Number,
        "Pattern" | "Regex" => Highlight::Pattern,
        "Relation" | "Contains" | "Mark" => Highlight::Operator,
        "Missing" => return,
        _ => {
            // What stands between the children is this node's own punctuation.
            let mut at = node.span.start;
            for child in node.children.iter().map(Some).chain([None]) {
                let gap = &text[at..child.map_or(node.span.end, |child| child.span.start)];
                let operators = gap.match_indices(['?', ':', '.', ';', '*', '!', '&', '|']);
                out.extend(operators.map(|(offset, _)| {
                    Spanned::new(Highlight::Operator, Span::new(at + offset, at + offset + 1))
                }));
                if let Some(child) = child {
                    highlight(child, text, out);
                    at = child.span.end;
                }
            }
            return;
        }
    };
    out.push(Spanned::new(own, node.span));
}
