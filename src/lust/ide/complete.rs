//! Completion looks mainly at the characters before the cursor, because the parser reads an
//! incomplete insertion as plain text.

use std::collections::{BTreeSet, HashSet};

use super::place::Place;
use super::words::{INTO, KEYWORDS, OPERATORS, ROUND_NAMES, Word};
use crate::Span;
use crate::ide::{Completion, Highlight, Node};
use crate::lust::names::ROOT;
use crate::lust::parser::{is_name, is_word};

impl Place {
    pub(super) fn complete(&self, text: &str, tree: &Node, offset: usize) -> Vec<Completion> {
        let before = text[..offset].trim_end_matches(is_word);
        let span = Span::new(
            before.len(),
            text.len() - text[offset..].trim_start_matches(is_word).len(),
        );
        let lead = before.trim_end_matches(|c| is_word(c) || c == '.');
        let qualifier = &before[lead.len()..];
        let (is_rooted, lead) = lead
            .strip_suffix('#')
            .map_or((false, lead), |lead| (true, lead));
        let around: Vec<&Node> = tree.path_to(lead.len().saturating_sub(1)).collect();
        let innermost = around.last().map_or("", |node| &node.rule);
        if matches!(innermost, "Comment" | "Literal")
            && around
                .last()
                .is_some_and(|node| offset < node.span.end || offset == text.len())
        {
            return Vec::new();
        }
        let in_insertion = !matches!(innermost, "Text" | "Template" | "Inline" | "Comment");
        let after_environment = lead.strip_suffix(':').is_some_and(|environment| {
            let start = environment.trim_end_matches(|c| is_word(c) || ".()".contains(c));
            in_insertion
                || start.ends_with('@')
                || start.ends_with("@<")
                || environment.ends_with('}')
        });
        let words = |words: &[Word], kind| {
            words
                .iter()
                .map(|(word, _, doc)| Completion::new(*word, span, kind, *doc))
                .collect::<Vec<_>>()
        };
        let insertion = around.iter().rfind(|node| {
            text[node.span.range()].starts_with(['$', '@'])
                && !matches!(&*node.rule, "Template" | "Text")
        });
        let head = insertion
            .and_then(|node| text.get(node.span.start..span.start))
            .unwrap_or_default();
        let last_line = lead.rsplit(['\n', '\r']).next().unwrap_or(lead);
        if lead.ends_with("}} ") && (head.starts_with("@<{{") || last_line.contains("@<{{")) {
            return words(&INTO, Highlight::Keyword);
        }

        if after_environment
            || (in_insertion && lead.ends_with(" else "))
            || ["@", "@<", ")<", "else<"]
                .iter()
                .any(|opener| lead.ends_with(opener))
        {
            let mut found = self.templates(
                if is_rooted { None } else { Some(self.scope) },
                qualifier,
                span,
            );
            if qualifier.is_empty() {
                let is_stage = lead.ends_with(':') && (head.starts_with("@<{{") || is_open(head));
                let functions =
                    self.functions.all().into_iter().filter(|function| {
                        match function.needs_brackets() {
                            true => is_stage,
                            false => self.names.resolve(self.scope, function.name()).is_none(),
                        }
                    });
                found.extend(functions.map(|function| {
                    Completion::new(function.name(), span, Highlight::Function, function.doc())
                }));
                found.extend(words(
                    if before.ends_with('@') {
                        &KEYWORDS
                    } else {
                        &[]
                    },
                    Highlight::Keyword,
                ));
            }
            return found;
        }
        let starts_value = in_insertion
            && lead
                .trim_end()
                .ends_with(|c| is_word(c) || "({[,=<>+-*/%".contains(c));
        if !(starts_value
            || ["$", "$<", "$(", "@(", "@{"]
                .iter()
                .any(|opener| lead.ends_with(opener)))
        {
            return Vec::new();
        }
        let mut found = words(
            if qualifier.is_empty() {
                &ROUND_NAMES
            } else {
                &[]
            },
            Highlight::Variable,
        );
        let used = used_keys(text, tree, qualifier, span)
            .into_iter()
            .filter(|name| found.iter().all(|word| word.text != *name));
        found.extend(
            used.map(|name| Completion::new(name, span, Highlight::Variable, ""))
                .collect::<Vec<_>>(),
        );
        if qualifier.is_empty() && starts_value && (head.contains("if(") || head.contains("if (")) {
            found.extend(words(&OPERATORS, Highlight::Keyword));
        }
        found
    }

    /// The parts that may follow `qualifier`, which is empty or ends in a dot.
    fn templates(&self, scope: Option<usize>, qualifier: &str, span: Span) -> Vec<Completion> {
        let scope = scope.unwrap_or(ROOT);
        let places: Vec<_> = match qualifier.strip_suffix('.') {
            Some(name) => self.names.places(scope, name).collect(),
            None => self.names.outwards(scope).collect(),
        };
        let mut seen = HashSet::new();
        let children = places
            .into_iter()
            .flat_map(|place| self.names.children(place));
        children
            .filter(|&(part, _)| is_name(part) && seen.insert(part))
            .map(|(part, place)| {
                Completion::new(part, span, Highlight::Function, self.names.full_name(place))
            })
            .collect()
    }
}

/// Whether `head`, the start of an insertion, ends within the brackets of a condition or a loop.
fn is_open(head: &str) -> bool {
    !head.starts_with("@{") && head.matches(['(', '{']).count() > head.matches([')', '}']).count()
}

/// The keys that this template uses elsewhere after the same `qualifier`. The data is not known, so
/// these are the best guess.
fn used_keys<'a>(text: &'a str, tree: &Node, qualifier: &str, typed: Span) -> BTreeSet<&'a str> {
    let holders = tree
        .descendants()
        .filter(|node| matches!(&*node.rule, "Path" | "Entry"));
    let keys =
        holders.flat_map(|holder| holder.children.iter().map(|key| (holder.span.start, key)));
    keys.filter(|(start, key)| {
        key.rule == "Name" && key.span != typed && text[*start..key.span.start] == *qualifier
    })
    .map(|(_, key)| &text[key.span.range()])
    .filter(|name| !matches!(*name, "_" | "_separator"))
    .collect()
}
