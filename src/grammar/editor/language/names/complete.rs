//! Completion offers the names in scope, of each kind that can be used at the cursor.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::declaration::Role;
use super::graph::{Graph, Meaning, Sought};
use super::index::Key;
use super::resolution::Resolution;
use crate::Span;
use crate::grammar::editor::language::Index;
use crate::grammar::model::{ExprId, Kind, Model, RuleId};
use crate::grammar::run::{Goal, Parse};
use crate::grammar::{NodeKind, Tree};
use crate::ide::typed::is_word_part;
use crate::ide::{Completion, Document};

/// How many names of other files are offered.
const MAX_OFFERS: usize = 10_000;

impl Resolution<'_> {
    /// `tree` is that of the document.
    pub fn completions(
        &self,
        offset: usize,
        parse: &Parse,
        tree: Option<&Tree<'_>>,
    ) -> Vec<Completion> {
        let Graph {
            language, document, ..
        } = self.graph;
        let name = self.name_at(offset);
        let typed = name.map_or_else(|| word_at(document.text(), offset), |name| name.span);
        let expected = language.expected_at(document, parse, typed.start);
        if !expected.is_some_and(|expected| expected.is_open) {
            return Vec::new();
        }
        let offers = |space| match name {
            Some(_) => offers(&self.graph, space, typed, tree),
            // There is no name at the cursor yet, so insert one and parse again, to learn its scope and its
            // possible roles.
            None => self.probe(space, typed).map_or_else(Vec::new, |probe| {
                let parse = language.parse(&probe, Goal::Events);
                let parsed = language.parsed(&probe, &parse);
                let index = Index::new(language, &probe, &parse, &parsed);
                offers(
                    &Graph::new(language, &probe, Arc::new(index)),
                    space,
                    typed,
                    parsed.tree.as_ref(),
                )
            }),
        };
        each_once(self.graph.naming.space_numbers().flat_map(offers))
    }

    /// The members that can follow, if the cursor is after a separator. A name that is being typed is seldom part
    /// of a sound statement, so this goes by the text alone.
    pub fn member_completions(&self, offset: usize, parse: &Parse) -> Option<Vec<Completion>> {
        let graph = &self.graph;
        let text = graph.document.text();
        let typed = word_at(text, offset);
        let before_separator = |end: usize| {
            graph
                .naming
                .separators
                .iter()
                .find_map(|separator| text[..end].strip_suffix(separator))
        };
        let mut rest = before_separator(typed.start)?;
        let mut parts = Vec::new();
        while let word = Span::new(word_at(text, rest.len()).start, rest.len())
            && !word.is_empty()
        {
            parts.push(word);
            match before_separator(word.start) {
                Some(earlier) => rest = earlier,
                None => break,
            }
        }
        let first = parts.last().copied().unwrap_or(typed);
        graph.language.expected_at(
            graph.document,
            parse,
            before_separator(first.start).map_or(first.start, str::len),
        )?;
        let mut owner = match before_separator(first.start) {
            Some(before) if before.ends_with([' ', '\t', '(']) => Some(Meaning::Package([].into())),
            Some(_) => Some(Meaning::Unknown),
            None => None,
        };
        for &part in parts.iter().rev() {
            owner = Some(self.qualifier(owner.as_ref(), part));
        }
        let owner = owner?;
        let mut listed = kinds_at(self.own(), typed.start);
        if listed.is_empty()
            && let Some(probe) = graph
                .naming
                .space_numbers()
                .find_map(|space| self.probe(space, typed))
        {
            listed = kinds_at(&graph.language.index(&probe), typed.start);
        }
        let offers = |space: u32| {
            let mut names = graph.members(&owner, space, MAX_OFFERS);
            // A name of another kind can only lead to one of the right kind.
            if !listed.is_empty() && !listed.contains(&space) {
                names.retain(|name| self.has_members_in(&owner, space, name, &listed));
            }
            completions(graph, space, names, typed)
        };
        Some(each_once(graph.naming.space_numbers().flat_map(offers)))
    }

    fn has_members_in(&self, owner: &Meaning, space: u32, name: &str, wanted: &[u32]) -> bool {
        let graph = &self.graph;
        let key = &Key::from(graph.naming.names(space).key(name));
        let inner = graph.member(
            self.own(),
            owner,
            Sought {
                space,
                key,
                is_qualifier: true,
            },
        );
        wanted
            .iter()
            .any(|&space| !graph.members(&inner, space, 1).is_empty())
    }

    /// What the word at `span` means as a qualifier, in the first name space that knows it.
    fn qualifier(&self, owner: Option<&Meaning>, span: Span) -> Meaning {
        let graph = &self.graph;
        let own = self.own();
        let mut meanings = graph.naming.space_numbers().map(|space| {
            let key = &Key::from(graph.naming.names(space).key(own.text(span)));
            let sought = Sought {
                space,
                key,
                is_qualifier: true,
            };
            let local = || {
                own.visible_at(space, span.start)
                    .into_iter()
                    .find(|&number| {
                        own.mention(number).key == *key && own.mention(number).span != span
                    })
            };
            match owner {
                Some(owner) => graph.member(own, owner, sought),
                None => local().map_or_else(
                    || graph.free(own, sought),
                    |number| graph.meaning(own, number),
                ),
            }
        });
        meanings
            .find(|meaning| {
                matches!(
                    graph.holder(meaning),
                    Meaning::Defined(_) | Meaning::Module(_) | Meaning::Package(_)
                )
            })
            .unwrap_or(Meaning::Unknown)
    }

    /// The document with some name of that space in place of `typed`.
    fn probe(&self, space: u32, typed: Span) -> Option<Document> {
        let own = self.own();
        let written = own
            .found
            .mentions
            .iter()
            .find(|mention| mention.space == space);
        let sample = written
            .map(|mention| own.text(mention.span).to_owned())
            .or_else(|| {
                self.graph
                    .visible(space, typed.start, MAX_OFFERS)
                    .into_iter()
                    .next()
            })?;
        let document = self.graph.document;
        let mut text = document.text().to_owned();
        text.replace_range(typed.range(), &sample);
        Some(document.path().into_iter().fold(
            self.stand_in(text).with_files(document.files().clone()),
            Document::with_path,
        ))
    }
}

/// The graph's document, whose tree is `tree`, has a name at the start of `typed`.
fn offers(graph: &Graph<'_>, space: u32, typed: Span, tree: Option<&Tree<'_>>) -> Vec<Completion> {
    let mut here = graph
        .own
        .found
        .starting_at(typed.start)
        .map(|number| graph.own.mention(number));
    let is_use = here.any(|own| own.space == space && own.definition().is_none());
    // A name that is not a use yet may become one with what is typed next, as `(` makes a call. If
    // recovery has skipped the name, it could become anything.
    let outermost = tree.and_then(|tree| outermost_rule(tree, typed.start));
    let possible = outermost.map(|rule| beginnings(&graph.language.grammar.model, rule));
    let is_possible = |expr| possible.as_ref().is_none_or(|all| all.contains(expr));
    let may_be_use = (graph.naming.spaces[space as usize].exprs.iter())
        .any(|(role, expr)| *role == Role::Uses && is_possible(expr));
    match is_use || may_be_use {
        true => completions(
            graph,
            space,
            graph.visible(space, typed.start, MAX_OFFERS),
            typed,
        ),
        false => Vec::new(),
    }
}

fn completions(
    graph: &Graph<'_>,
    space: u32,
    offered: Vec<String>,
    typed: Span,
) -> Vec<Completion> {
    let names = graph.naming.names(space);
    offered
        .into_iter()
        .map(|name| Completion::new(name, typed, names.highlight, &names.kind))
        .collect()
}

/// The name spaces that have a use at `offset`.
fn kinds_at(index: &Index, offset: usize) -> Vec<u32> {
    let mentions = index
        .found
        .starting_at(offset)
        .map(|number| index.mention(number));
    mentions
        .filter(|mention| mention.definition().is_none())
        .map(|mention| mention.space)
        .collect()
}

/// What an import binds is in every name space.
fn each_once(offers: impl Iterator<Item = Completion>) -> Vec<Completion> {
    let mut seen = FxHashSet::default();
    offers
        .filter(|offer| seen.insert(offer.text.clone()))
        .collect()
}

fn word_at(text: &str, offset: usize) -> Span {
    let start = text[..offset].trim_end_matches(is_word_part).len();
    let rest = text[offset..].trim_start_matches(is_word_part);
    Span::new(start, text.len() - rest.len())
}

/// The rule of the largest match that starts at `offset`.
fn outermost_rule(tree: &Tree<'_>, offset: usize) -> Option<RuleId> {
    let leaf = tree
        .node_at(offset)
        .filter(|leaf| leaf.kind() != NodeKind::Error)?;
    let starting = leaf
        .ancestors()
        .take_while(|node| node.span().start == offset);
    starting.filter_map(|node| node.rule_id()).last()
}

/// The expressions that a match of the rule can begin with.
fn beginnings(model: &Model, rule: RuleId) -> FxHashSet<ExprId> {
    let (mut found, mut pending) = (FxHashSet::default(), vec![model.body(rule)]);
    while let Some(expr) = pending.pop() {
        match model.kind(expr) {
            _ if !found.insert(expr) => {}
            Kind::Rule(rule) => pending.push(model.body(*rule)),
            Kind::Sequence(parts) => {
                let optional = parts.iter().take_while(|&&part| model.facts.nullable[part]);
                pending.extend(parts.iter().take(optional.count() + 1));
            }
            Kind::Lookahead { .. } => {}
            Kind::Difference([kept, _]) => pending.push(*kept),
            other => pending.extend(other.parts()),
        }
    }
    found
}
