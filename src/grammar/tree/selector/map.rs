//! Many selectors, tested against a node at once.

use rustc_hash::FxHashMap;

use super::Selector;
use crate::grammar::Node;
use crate::grammar::model::SiteId;

/// Selectors, each with a value.
#[derive(Debug)]
pub(in crate::grammar) struct SelectorMap<T> {
    entries: Vec<(Selector, T)>,
    /// The indices of the entries that may find a node of the site.
    by_site: FxHashMap<SiteId, Vec<usize>>,
}

/// An entry that has found a node.
pub(in crate::grammar) struct Found<'m, 'a, 't, T> {
    pub selector: &'m Selector,
    pub value: T,
    /// The node that the first name of the place stands for.
    pub head: Node<'a, 't>,
}

impl<T: Copy> SelectorMap<T> {
    pub fn new() -> Self {
        Self {
            entries: Vec::new(),
            by_site: FxHashMap::default(),
        }
    }

    pub fn insert(&mut self, selector: Selector, value: T) {
        for &site in &selector.last().sites {
            self.by_site
                .entry(site)
                .or_default()
                .push(self.entries.len());
        }
        self.entries.push((selector, value));
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn selectors(&self) -> impl Iterator<Item = &Selector> {
        self.entries.iter().map(|(selector, _)| selector)
    }

    fn at_site(&self, site: Option<SiteId>) -> impl Iterator<Item = &(Selector, T)> {
        let indices = site.and_then(|site| self.by_site.get(&site));
        indices
            .into_iter()
            .flatten()
            .map(|&index| &self.entries[index])
    }

    /// The last value that holds for all nodes of the site, wherever they stand.
    pub fn of_site(&self, site: SiteId) -> Option<T> {
        let entries = self.at_site(Some(site));
        entries
            .filter(|(selector, _)| selector.goes_by_site())
            .last()
            .map(|&(_, value)| value)
    }

    /// The entries that find `node`, in the order of their insertion. If `node` is of the tree of a token's
    /// own text, `token` is that token in the tree of the whole text.
    pub fn matching<'a, 't>(
        &self,
        node: Node<'a, 't>,
        token: Option<Node<'a, 't>>,
    ) -> impl Iterator<Item = Found<'_, 'a, 't, T>> {
        self.at_site(node.site())
            .filter_map(move |&(ref selector, value)| {
                // The token stands in for the root of its own tree.
                let within = node
                    .ancestors()
                    .filter(|own| token.is_none() || own.number() > 0);
                let above = within
                    .chain(token.into_iter().flat_map(Node::ancestors))
                    .skip(1);
                let head = selector.head(node, above)?;
                Some(Found {
                    selector,
                    value,
                    head,
                })
            })
    }

    /// The value of the most specific entry that finds `node`, and among equals of the last.
    pub fn get<'a, 't>(&self, node: Node<'a, 't>, token: Option<Node<'a, 't>>) -> Option<T> {
        let best = self
            .matching(node, token)
            .max_by_key(|found| found.selector.specificity());
        best.map(|found| found.value)
    }
}
