use std::sync::Arc;

use super::parser::is_name_part;
use super::{check, compile, constant_for, parse, spelled, tree};
use crate::host::ide::{self as declared, SAMPLE_LIMITS, Sample};
use crate::host::{Context, Host, Kind};
use crate::ide::{Completion, Highlight, Hover, Language, Node, Occurrence};
use crate::{Diagnostic, Span, Spanned, lex};

/// LTTL for an editor, with a host's declarations.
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

    /// Makes hover show results on this context.
    #[must_use]
    pub fn with_sample(self, sample: impl Context<K> + Send + Sync + 'static) -> Self {
        Self { sample: Some(Sample(Arc::new(sample))), ..self }
    }
}

impl<K: Clone + Send + Sync> Language for Ide<K> {
    fn diagnostics(&self, text: &str) -> Vec<Diagnostic> {
        check::check(parse(text), &self.host).diagnostics
    }

    fn tree(&self, text: &str) -> Node {
        tree::sequence("Formula", &parse(text).ast, Span::new(0, text.len()))
    }

    fn highlights(&self, text: &str) -> Vec<Spanned<Highlight>> {
        let mut highlights = Vec::new();
        highlight(&self.tree(text), text, &mut highlights);
        highlights
    }

    fn completions(&self, text: &str, offset: usize) -> Vec<Completion> {
        let offset = text.floor_char_boundary(offset);
        let tree = self.tree(text);
        let path: Vec<&Node> = tree.path_to(offset).collect();
        if let Some(members) = path.iter().rev().find_map(|node| self.members(node, text, offset)) {
            return members;
        }
        let word = Span::new(text[..offset].trim_end_matches(is_name_part).len(), offset);
        match path.iter().find(|node| {
            ["Variable", "Name", "Constant", "Pattern", "Regex", "Integer", "Decimal"].contains(&&*node.rule)
        }) {
            Some(node) if ["Variable", "Name"].contains(&&*node.rule) => {
                let is_open = text[node.span.range()].starts_with('[') && !text[node.span.range()].ends_with(']');
                declared::completions(
                    &self.host,
                    Span::new(node.span.start, if is_open { offset } else { node.span.end }),
                    spelled,
                )
            }
            Some(node) if offset > node.span.start => Vec::new(),
            _ => declared::completions(&self.host, word, spelled),
        }
    }

    fn hover(&self, text: &str, offset: usize) -> Option<Hover> {
        let tree = self.tree(text);
        let path: Vec<&Node> = tree.path_to(offset).collect();
        if let Some(pattern) = path.iter().find(|node| node.rule == "Pattern") {
            let written = &text[pattern.span.range()];
            return Some(Hover::new(pattern.span, written, lex::explain::explain(&lex::parse(written).ast)));
        }
        let leaf = path.last()?;
        let hover = match &*leaf.rule {
            "Variable" => declared::variable_hover(&self.host, &name_at(leaf, text), leaf.span),
            "Name" => declared::function_hover(&self.host, &text[leaf.span.range()], leaf.span),
            rule => meaning(rule).map(|meaning| Hover::new(leaf.span, "", meaning)),
        };
        let Some(sample) = &self.sample else { return hover };
        let part = path
            .iter()
            .rfind(|node| ["Variable", "Call", "Operand", "Group", "Conditional", "Formula"].contains(&&*node.rule))?;
        let result = |text: &str| compile(text, &self.host)?.with_limits(SAMPLE_LIMITS).try_render(&*sample.0);
        declared::with_results(hover, part.span, [&text[part.span.range()], text].map(result))
    }

    fn occurrences(&self, text: &str) -> Vec<Occurrence> {
        let occurrence = |node: &Node| declared::occurrence(&self.host, &name_at(node, text), node.span);
        self.tree(text).descendants().filter(|node| node.rule == "Variable").map(occurrence).collect()
    }
}

impl<K> Ide<K> {
    /// The members of an enumeration, on the right of a comparison with it.
    fn members(&self, node: &Node, text: &str, offset: usize) -> Option<Vec<Completion>> {
        let [left, _, right] = &node.children[..] else { return None };
        let is_after_variable = node.rule == "Comparison" && left.rule == "Variable" && right.span.touches(offset);
        let variable = self.host.declared(&name_at(left, text)).filter(|_| is_after_variable)?;
        let Kind::Enumeration(members) = &variable.kind else { return None };
        Some(
            members
                .iter()
                .map(|member| Completion::new(constant_for(member), right.span, Highlight::String, ""))
                .collect(),
        )
    }
}

fn name_at(variable: &Node, text: &str) -> String {
    let written = &text[variable.span.range()];
    written.strip_prefix('[').map_or(written, |name| name.strip_suffix(']').unwrap_or(name)).replace("]]", "]")
}

fn meaning(rule: &str) -> Option<&'static str> {
    Some(match rule {
        "Extract" => "Extraction: `.begin.end`. Each is a list of steps with `;` between them.",
        "Integer" => "Moves by this many characters. A list that starts below zero starts from the end of the text.",
        "Replace" => "Replacement: `*find*replacement`. Without a replacement, the matches are removed.",
        "Contains" => "`^` holds when the left side contains the right, and `!^` when it does not.",
        "Relation" => {
            "Compares as text; as numbers when one side is a bare number, `len(…)`, `num(…)` or a number variable."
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
                out.extend(
                    operators
                        .map(|(offset, _)| Spanned::new(Highlight::Operator, Span::new(at + offset, at + offset + 1))),
                );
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
