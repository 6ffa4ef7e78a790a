//! What a rewrite asks of the old tree and of the new one.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::units::{Unit, Units};
use crate::Span;

/// The nodes of a text, by their spans.
pub(super) struct Nodes<'a, 't> {
    units: Units<'a, 't>,
    by_start: FxHashMap<usize, Vec<Unit>>,
}

impl<'a, 't> Nodes<'a, 't> {
    pub fn new(units: Units<'a, 't>) -> Self {
        Self {
            units,
            by_start: FxHashMap::default(),
        }
    }

    /// The tokens of `span`, unless one reaches out of it.
    fn tokens(&self, span: Span) -> Option<Range<usize>> {
        let tree = self.units.tree;
        let tokens = tree.tokens_in(span);
        (tokens.is_empty() || span.to(tree.span(tokens.clone())) == span).then_some(tokens)
    }

    pub fn unit(&mut self, span: Span) -> Option<Unit> {
        let tokens = self.tokens(span).filter(|tokens| !tokens.is_empty())?;
        let tree = self.units.tree;
        // A block starts with the tokens of `@indent` before its first line.
        let earlier = (0..tokens.start)
            .rev()
            .take_while(|&token| tree.tokens[token].is_layout());
        let found = [tokens.start]
            .into_iter()
            .chain(earlier)
            .filter_map(|start| {
                let units = self
                    .by_start
                    .entry(start)
                    .or_insert_with(|| self.units.from(start));
                Some(
                    units[units
                        .binary_search_by(|unit| tokens.end.cmp(&unit.end))
                        .ok()?],
                )
            });
        found.min_by_key(|unit| unit.is_list)
    }

    pub fn are_iterations(&self, span: Span) -> bool {
        self.tokens(span)
            .is_some_and(|tokens| tokens.is_empty() || self.units.are_iterations(tokens))
    }

    /// An argument in `f a b` is an iteration too, but neither ends in `;` nor starts a line.
    pub fn is_statement(&self, span: Span) -> bool {
        let text = self.units.tree.text;
        let before = text[..span.start].trim_end_matches([' ', '\t']);
        (text[..span.end].ends_with(';') || before.is_empty() || before.ends_with(['\n', '\r']))
            && self.are_iterations(span)
    }
}

/// Whether the largest node that ends before the match at `span`, and the largest that starts after it, are still
/// nodes of their rule. In Lua, a statement that starts with `(` becomes a part of the one before it.
///
/// `edits` has the old span and the new one of each outermost replacement, in order.
pub(super) fn keeps_neighbours(
    old: &mut Nodes<'_, '_>,
    new: &mut Nodes<'_, '_>,
    edits: &[(Span, Span)],
    span: Span,
) -> bool {
    let tree = old.units.tree;
    let new_tree = new.units.tree;
    let moved =
        |offset: usize| match edits[..edits.partition_point(|(old, _)| old.end <= offset)].last() {
            Some((old, new)) => offset - old.end + new.end,
            None => offset,
        };
    let own = tree.tokens_in(span);
    let is_apart = |range: Range<usize>| range.end <= own.start || own.end <= range.start;
    let edges = [
        own.start.checked_sub(1),
        Some(own.end).filter(|&token| token < tree.tokens.len()),
    ];
    let mut neighbours = edges.into_iter().flatten().filter_map(|token| {
        tree.leaf(token)
            .ancestors()
            .take_while(|&node| is_apart(tree.range(node)))
            .last()
    });
    neighbours.all(|node| {
        let tokens = tree.range(node);
        let old_span = tree.span(tokens.clone());
        let has_layout = tree.trimmed(tokens.clone()) != tokens;
        if tokens.len() == 1 || has_layout || old.unit(old_span).is_none_or(|unit| unit.is_list) {
            return true;
        }
        let new_span = Span::new(moved(old_span.start), moved(old_span.end));
        let tokens = new_tree.tokens_in(new_span);
        let own_edit = edits
            .binary_search_by_key(&old_span.start, |(old, _)| old.start)
            .ok()
            .map(|index| edits[index].0);
        // A statement that is replaced too may have become several, or none.
        own_edit.is_some_and(|edit| {
            edit.end > old_span.end || (edit == old_span && new.are_iterations(new_span))
        }) || (!tokens.is_empty()
            && new_tree
                .nodes_from(tokens.start)
                .any(|other| new_tree.range(other) == tokens && other.rule_id() == node.rule_id()))
    })
}
