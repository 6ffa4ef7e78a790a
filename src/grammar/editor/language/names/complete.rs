//! Completion offers the names in scope, of each kind that can be used at the cursor.

use rustc_hash::FxHashSet;

use super::declaration::Role;
use super::index::Index;
use super::resolution::Resolution;
use crate::Span;
use crate::grammar::model::{ExprId, Kind, Model, RuleId};
use crate::grammar::run::{Goal, Parse};
use crate::grammar::{NodeKind, Tree};
use crate::ide::typed::is_word_part;
use crate::ide::{Completion, Document};

impl Resolution<'_> {
    /// `tree` is that of the document.
    pub fn completions(
        &self,
        offset: usize,
        parse: &Parse,
        tree: Option<&Tree<'_>>,
    ) -> Vec<Completion> {
        let (language, name) = (self.language, self.name_at(offset));
        let typed = name.map_or_else(|| word_at(self.document.text(), offset), |name| name.span);
        let expected = language.expected_at(self.document, parse, typed.start);
        if !expected.is_some_and(|expected| expected.is_open) {
            return Vec::new();
        }
        let offers = |space| match name {
            Some(_) => self.offers(space, typed, self.own(), tree),
            // There is no name at the cursor yet, so insert one and parse again, to learn its scope and its
            // possible roles.
            None => self.probe(space, typed).map_or_else(Vec::new, |probe| {
                let parsed = language.parsed(&probe, &language.parse(&probe, Goal::Events));
                let index = Index::new(&language.spaces, probe.source(), &parsed);
                self.offers(space, typed, &index, parsed.tree.as_ref())
            }),
        };
        (0..language.spaces.len()).flat_map(offers).collect()
    }

    /// `index` and `tree` are of a text that has a name at the start of `typed`.
    fn offers(
        &self,
        number: usize,
        typed: Span,
        index: &Index,
        tree: Option<&Tree<'_>>,
    ) -> Vec<Completion> {
        let (space, model) = (&self.language.spaces[number], &self.language.grammar.model);
        let is_use = (index.tables[number].mentions.iter())
            .any(|own| own.span.start == typed.start && own.definition.is_none());
        // A name that is not a use yet may become one with what is typed next, as `(` makes a call. If
        // recovery has skipped the name, it could become anything.
        let outermost = tree.and_then(|tree| outermost_rule(tree, typed.start));
        let possible = outermost.map(|rule| beginnings(model, rule));
        let is_possible = |expr| possible.as_ref().is_none_or(|all| all.contains(expr));
        let may_be_use =
            (space.exprs.iter()).any(|(role, expr)| *role == Role::Uses && is_possible(expr));
        if !is_use && !may_be_use {
            return Vec::new();
        }
        let offer = |name| Completion::new(name, typed, space.names.highlight, &space.names.kind);
        let visible = self.visible(index, number, typed.start);
        visible.into_iter().map(offer).collect()
    }

    /// The document with some name of that space in place of `typed`.
    fn probe(&self, space: usize, typed: Span) -> Option<Document> {
        let files = [0].into_iter().chain(self.others(space));
        let mut mentions = files.flat_map(|file| self.mentions(file, space));
        let builtin = self.language.spaces[space].names.builtins.first();
        let sample = mentions.next().map(|(id, _)| self.spelling(id));
        let mut text = self.document.text().to_owned();
        text.replace_range(typed.range(), sample.or(builtin.map(String::as_str))?);
        Some(self.stand_in(text))
    }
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
