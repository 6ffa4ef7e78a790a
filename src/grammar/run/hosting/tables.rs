//! A node as the data of a Lust template.

use rustc_hash::FxHashMap;

use super::labels::{self, ChildLabel};
use crate::grammar::Node;
use crate::grammar::model::SiteId;
use crate::host::TreeData;
use crate::host::tables::{Cell, TableId, Tables};

const BUILT_IN_FIELDS: [&str; 5] = ["rule", "variant", "text", "start", "end"];

/// Gives random access to a node's children, which in the flat tree can only be reached one after another.
/// Nodes are numbered in pre-order, from `root`.
struct Index<'a, 't> {
    root: Node<'a, 't>,
    /// Indexed by node: where its children start in the two lists below. An extra entry marks the end.
    starts: Vec<u32>,
    children: Vec<u32>,
    /// Each node's children again, sorted by their labels.
    by_label: Vec<u32>,
    /// By site and variant.
    labels: FxHashMap<(SiteId, Option<&'a str>), Vec<ChildLabel<'a>>>,
}

impl TreeData for Node<'_, '_> {
    fn tables(&self) -> Box<dyn Tables + '_> {
        Box::new(Index::new(*self))
    }
}

impl<'a, 't> Index<'a, 't> {
    fn new(root: Node<'a, 't>) -> Self {
        let count = root.descendants().len();
        let mut index = Self {
            root,
            starts: Vec::with_capacity(count + 1),
            children: Vec::with_capacity(count),
            by_label: Vec::with_capacity(count),
            labels: FxHashMap::default(),
        };
        for node in root.descendants() {
            let start = index.children.len();
            index.starts.push(start as u32);
            let number = |child: Node<'_, '_>| (child.number() - root.number()) as u32;
            index.children.extend(node.children().map(number));
            index.by_label.extend_from_slice(&index.children[start..]);
            index.by_label[start..].sort_by_key(|&child| root.descendant(child as usize).label());
            if let Some(site) = node.site() {
                let labels = || labels::of_children(root.model(), site, node.variant());
                (index.labels.entry((site, node.variant()))).or_insert_with(labels);
            }
        }
        index.starts.push(index.children.len() as u32);
        index
    }

    fn node(&self, number: u32) -> Node<'a, 't> {
        self.root.descendant(number as usize)
    }

    fn labels_in(&self, number: u32) -> &[ChildLabel<'a>] {
        let node = self.node(number);
        (node.site()).map_or(&[], |site| &self.labels[&(site, node.variant())])
    }

    fn share_of<'l>(&self, number: u32, list: &'l [u32]) -> &'l [u32] {
        let number = number as usize;
        &list[self.starts[number] as usize..self.starts[number + 1] as usize]
    }

    fn labelled(&self, number: u32, label: &str) -> &[u32] {
        let sorted = self.share_of(number, &self.by_label);
        let start = sorted.partition_point(|&child| self.node(child).label() < Some(label));
        let end = sorted.partition_point(|&child| self.node(child).label() <= Some(label));
        &sorted[start..end]
    }

    fn items(&self, TableId { node, list }: TableId) -> &[u32] {
        match list.checked_sub(1) {
            None => self.share_of(node, &self.children),
            Some(place) => self.labelled(node, self.labels_in(node)[place as usize].name),
        }
    }
}

fn cell_of(node: Option<&u32>) -> Cell<'static> {
    node.map_or(Cell::Absent, |&node| Cell::Table(TableId { node, list: 0 }))
}

impl Tables for Index<'_, '_> {
    fn count(&self, table: TableId) -> usize {
        self.items(table).len()
    }

    fn item(&self, table: TableId, index: usize) -> Cell<'_> {
        cell_of(self.items(table).get(index))
    }

    fn field(&self, table: TableId, name: &str) -> Cell<'_> {
        if table.list > 0 {
            return Cell::Absent;
        }
        let (node, labels) = (self.node(table.node), self.labels_in(table.node));
        match (labels.iter().position(|label| label.name == name), name) {
            (Some(place), _) if labels[place].is_list => Cell::Table(TableId {
                list: place as u32 + 1,
                ..table
            }),
            (Some(_), _) => cell_of(self.labelled(table.node, name).first()),
            (None, "rule") if !node.rule().is_empty() => Cell::Text(node.rule()),
            (None, "variant") => node.variant().map_or(Cell::Absent, Cell::Text),
            (None, "text") => Cell::Text(node.text()),
            (None, "start") => Cell::Offset(node.span().start),
            (None, "end") => Cell::Offset(node.span().end),
            (None, _) => Cell::Absent,
        }
    }

    fn field_names(&self, table: TableId) -> Vec<&str> {
        if table.list > 0 {
            return Vec::new();
        }
        let labels = self.labels_in(table.node).iter().map(|label| label.name);
        let own = labels.filter(|name| !BUILT_IN_FIELDS.contains(name));
        BUILT_IN_FIELDS.into_iter().chain(own).collect()
    }
}
