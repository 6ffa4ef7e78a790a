//! [`Tree`] and [`Node`] for serde.

use serde::{Serialize, Serializer};

use super::{Node, NodeKind, Tree};
use crate::ide::NodeFields;
use crate::text::serialize::one_level_deeper;

/// Serializes as `{"rule": …, "start": …, "end": …, "children": […]}`. A leaf also has `text`, and a node
/// that is not a match of a rule has `kind`. A node's label is under `field`, and the name of its alternative
/// under `variant`.
impl Serialize for Node<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = NodeFields {
            rule: self.rule(),
            kind: (self.kind() != NodeKind::Rule).then(|| self.kind().name()),
            field: self.label(),
            variant: self.variant(),
            start: self.span().start,
            end: self.span().end,
            text: self.is_leaf().then(|| self.text()),
            // Not an iterator, since some formats write the length first.
            children: self.children().collect::<Vec<_>>(),
        };
        one_level_deeper(|| fields.serialize(serializer))
    }
}

/// Serializes as its [root](Tree::root) node.
impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}
