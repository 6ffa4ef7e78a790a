//! Puts trees in the place of leaves.

use std::sync::Arc;

use super::entry::{Entry, Label, NodeKind};
use super::nodes::{Node, Tree};

impl<'t> Tree<'t> {
    /// Returns a copy of the tree in which each leaf is expanded with the subtree that `inside` returns for
    /// it. A token gets the children of the subtree's root, and skipped text gets the root itself. With
    /// `drops_extras`, the nodes that only a lossless tree has are removed, and their children move up.
    pub(in crate::grammar) fn grafted(
        &self,
        inside: impl Fn(Node<'_, 't>) -> Option<Self>,
        drops_extras: bool,
    ) -> Self {
        let mut entries: Vec<Entry> = Vec::with_capacity(self.entries.len());
        // The indices of the nodes above the current one.
        let mut open: Vec<usize> = Vec::new();
        for (depth, node) in self.walk() {
            for parent in open.drain(depth..) {
                entries[parent].after = entries.len() as u32;
            }
            let is_skipped = node.kind() == NodeKind::Skipped;
            let is_extra =
                is_skipped || (node.kind() == NodeKind::Literal && node.site().is_none());
            if !(drops_extras && is_extra) {
                open.push(entries.len());
                entries.push(node.entry());
            }
            if let Some(tree) = node.is_leaf().then(|| inside(node)).flatten() {
                let (left_out, shift) = (usize::from(!is_skipped), node.entry().start);
                // The lexer does not say which alternative a token has matched.
                if let (Some(site), Label::Match(_, variant)) =
                    (node.site(), tree.entries[0].label.get())
                    && let Some(token) = entries.last_mut()
                {
                    token.label = Label::Match(site, variant).into();
                }
                let first = (entries.len() - left_out) as u32;
                entries.extend(tree.entries[left_out..].iter().map(|entry| Entry {
                    label: entry.label,
                    start: entry.start + shift,
                    end: entry.end + shift,
                    after: entry.after + first,
                }));
            }
        }
        for parent in open {
            entries[parent].after = entries.len() as u32;
        }
        Self::new(Arc::clone(&self.model), self.text, entries)
    }
}
