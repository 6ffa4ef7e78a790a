//! What counts as a node in a search, and what as a list.

use std::cell::Cell;
use std::ops::Range;

use crate::grammar::Node;
use crate::grammar::model::{ExprId, Model};
use crate::grammar::structure::{Positions, TokenTree};

/// A node, or the beginning of one that ends in a repetition. Nodes over the same tokens are one unit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unit {
    /// The token after it, if those of `@indent` at its end are left out.
    pub end: usize,
    /// The same with those tokens.
    pub untrimmed_end: usize,
    /// The number of the outermost of its nodes.
    pub node: usize,
    /// The number of the innermost.
    pub inner_node: usize,
    pub is_list: bool,
}

pub(super) struct Units<'a, 't> {
    pub tree: &'a TokenTree<'t>,
    model: &'a Model,
    positions: &'a Positions,
    /// By node, once it is known.
    is_list: Vec<Cell<Option<bool>>>,
}

impl<'a, 't> Units<'a, 't> {
    pub fn new(tree: &'a TokenTree<'t>, positions: &'a Positions) -> Self {
        let root = tree.tree.root();
        Self {
            tree,
            model: root.model(),
            positions,
            is_list: vec![Cell::new(None); root.descendants().len()],
        }
    }

    fn end_of(&self, range: Range<usize>) -> usize {
        self.tree.trimmed(range).end
    }

    /// The units that start with a token, longest first.
    pub fn from(&self, token: usize) -> Vec<Unit> {
        let mut units: Vec<Unit> = Vec::new();
        for node in self.tree.nodes_from(token) {
            let range = self.tree.range(node);
            let unit = Unit {
                end: self.end_of(range.clone()),
                untrimmed_end: range.end,
                node: node.number(),
                inner_node: node.number(),
                is_list: self.is_list(node),
            };
            match units.last_mut() {
                Some(outer) if outer.end == unit.end => {
                    outer.inner_node = unit.node;
                    outer.is_list |= unit.is_list;
                }
                _ => units.push(unit),
            }
            let beginning = |untrimmed_end| Unit {
                end: self.end_of(token..untrimmed_end),
                untrimmed_end,
                ..unit
            };
            units.extend(
                self.ends_of_beginnings(node)
                    .into_iter()
                    .rev()
                    .map(beginning),
            );
        }
        units
    }

    fn positions_of(&self, node: Node<'a, 't>) -> Option<(Vec<Node<'a, 't>>, Vec<ExprId>)> {
        let children: Vec<_> = self.tree.children(node).collect();
        let positions = self.positions.of_children(node, &children)?;
        Some((children, positions))
    }

    /// In `a.b.c()`, by `NAME ('.' NAME | '(' ')')*`, these are the ends of `a.b` and `a.b.c`.
    fn ends_of_beginnings(&self, node: Node<'a, 't>) -> Vec<usize> {
        let Some((children, positions)) = self
            .tree
            .children(node)
            .nth(2)
            .and_then(|_| self.positions_of(node))
        else {
            return Vec::new();
        };
        let ends_before = |&index: &usize| {
            let previous = positions[index - 1];
            // In some languages `a < b < c` is two tests, and `a < b` no part of it.
            let chains_comparisons =
                is_comparison(children[index]) && is_comparison(children[index - 2]);
            !chains_comparisons
                && self.positions.may_end(self.model, previous)
                && self
                    .positions
                    .iterations_between(self.model, previous, positions[index])
                    .next()
                    .is_some()
        };
        (2..children.len())
            .filter(ends_before)
            .map(|index| self.tree.range(children[index]).start)
            .collect()
    }

    fn is_separator(&self, node: Node<'_, '_>) -> bool {
        let range = self.tree.range(node);
        range.len() == 1
            && (self.tree.tokens[range.start].is_layout() || matches!(node.text(), "," | ";"))
    }

    /// Whether the node has several items and nothing else, bare or with `,` or `;` between them.
    fn is_list(&self, node: Node<'a, 't>) -> bool {
        let known = &self.is_list[node.number()];
        let is_list = known.get().unwrap_or_else(|| {
            self.tree.children(node).nth(1).is_some() && self.only_repeats(node)
        });
        known.set(Some(is_list));
        is_list
    }

    fn only_repeats(&self, node: Node<'a, 't>) -> bool {
        let children: Vec<_> = self.tree.children(node).collect();
        let items = || children.iter().filter(|&&child| !self.is_separator(child));
        if self.is_separator(children[0]) || items().nth(1).is_none() {
            return false;
        }
        let is_separated = children
            .windows(2)
            .all(|pair| pair.iter().any(|&child| self.is_separator(child)));
        // As in `Items ::= Items Item | Item`.
        let is_recursive = node.rule_id().is_some_and(|rule| {
            let mut others = self.model.mentions(rule).filter(|&used| used != rule);
            let item = others.next();
            others.all(|other| Some(other) == item)
                && items().all(|child| child.rule_id().is_some())
                && items().any(|child| child.rule_id() == Some(rule))
        });
        is_separated
            || is_recursive
            || self
                .positions
                .of_children(node, &children)
                .is_some_and(|positions| self.is_bare_list(&children, &positions))
    }

    /// As in `Statement*`, `Item Item*` and `Statement* Return?`, but not in `Primary Suffix*` or `Modifier* Member`.
    fn is_bare_list(&self, children: &[Node<'a, 't>], positions: &[ExprId]) -> bool {
        let is_repeated = |index: usize| {
            self.positions
                .repetition(self.model, positions[index])
                .is_some()
        };
        let Some(repeated) = (0..children.len()).find(|&index| is_repeated(index)) else {
            return false;
        };
        let is_like_an_item = |child: Node<'_, '_>| {
            child.rule_id().is_some() && child.rule_id() == children[repeated].rule_id()
        };
        let parts_items = |index: usize| {
            let mut iterations = self.positions.iterations_between(
                self.model,
                positions[index - 1],
                positions[index],
            );
            !is_repeated(index - 1) || !is_repeated(index) || iterations.next().is_some()
        };
        (1..children.len()).any(parts_items)
            && (0..children.len()).all(|index| {
                is_repeated(index)
                    || self.is_separator(children[index])
                    || self.positions.is_optional(self.model, positions[index])
                    || is_like_an_item(children[index])
            })
    }

    /// Whether the token is a `;` that stands between the statements of a list, and is not part of one.
    pub fn parts_statements(&self, token: usize) -> bool {
        let is_repeated = || {
            let own = self.tree.nodes_from(token).next()?;
            let (children, positions) = self.positions_of(own.parent()?)?;
            let index = children.partition_point(|child| child.number() < own.number());
            self.positions.repetition(self.model, positions[index])
        };
        let is_known_list = || {
            self.tree
                .nodes_from(token)
                .next()
                .and_then(|own| own.parent())
                .is_some_and(|parent| self.is_list(parent))
        };
        token < self.tree.tokens.len()
            && self.tree.text_of(token) == ";"
            && (is_known_list() || is_repeated().is_some())
    }

    fn next_sibling(&self, node: Node<'a, 't>) -> Option<Node<'a, 't>> {
        std::iter::successors(node.next_sibling(), |node| node.next_sibling())
            .find(|&node| !self.tree.range(node).is_empty())
    }

    /// The ends of the rows of neighbours that start with a token, shortest first. A list within a list counts
    /// as its items, since a grammar often needs several rules for one list.
    pub fn ends_of_rows(&self, token: usize, limit: usize) -> Vec<usize> {
        let mut ends = Vec::new();
        let mut pending: Vec<_> = self.tree.nodes_from(token).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(node) = pending.pop() {
            let range = self.tree.range(node);
            if range.start >= limit || !seen.insert(node.number()) {
                continue;
            }
            if self.is_list(node) {
                pending.extend(self.tree.children(node).next());
            }
            ends.extend([self.end_of(range.clone()), range.end]);
            pending.extend(self.next_sibling(node).or_else(|| self.list_around(node)));
        }
        ends.retain(|&end| token < end && end <= limit);
        ends.sort_unstable();
        ends.dedup();
        ends
    }

    /// The outermost node over the same tokens as the list that `item` is in.
    fn list_around(&self, item: Node<'a, 't>) -> Option<Node<'a, 't>> {
        let list = item.parent().filter(|&parent| self.is_list(parent))?;
        let wrappers = list
            .ancestors()
            .take_while(|&outer| self.tree.range(outer) == self.tree.range(list));
        wrappers
            .last()
            .filter(|outer| outer.parent().is_some_and(|parent| self.is_list(parent)))
    }

    /// Whether the tokens are whole iterations of a repetition that has no commas, as statements are.
    pub fn are_iterations(&self, tokens: Range<usize>) -> bool {
        self.tree.nodes_from(tokens.start).any(|first| {
            let Some((children, positions)) =
                first.parent().and_then(|parent| self.positions_of(parent))
            else {
                return false;
            };
            let start = children.partition_point(|child| child.number() < first.number());
            let count = children[start..]
                .partition_point(|&child| self.tree.range(child).start < tokens.end);
            let is_iteration = |index: usize| {
                let position = positions[index];
                let own = self.tree.range(children[index]);
                let is_parted = || {
                    [own.start.saturating_sub(1), own.start, own.end]
                        .into_iter()
                        .any(|token| {
                            self.parts_statements(token)
                                && self
                                    .tree
                                    .nodes_from(token)
                                    .next()
                                    .and_then(|own| own.parent())
                                    .map(|parent| parent.number())
                                    == first.parent().map(|parent| parent.number())
                        })
                };
                children[index].text() != ","
                    && (self
                        .positions
                        .iterations_between(self.model, position, position)
                        .next()
                        .is_some()
                        || is_parted())
            };
            self.end_of(tokens.start..self.tree.range(children[start + count - 1]).end)
                == tokens.end
                && (start..start + count).all(is_iteration)
        })
    }
}

fn is_comparison(operator: Node<'_, '_>) -> bool {
    let first_word = operator.text().split_whitespace().next();
    matches!(
        first_word,
        Some("<" | ">" | "<=" | ">=" | "==" | "!=" | "in" | "is" | "not")
    )
}
