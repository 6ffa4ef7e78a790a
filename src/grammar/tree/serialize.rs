//! [`Tree`] and [`Node`] for serde, in the shape of `parsling grammar parse --format json`.

use serde::{Serialize, Serializer};

use super::{Node, NodeKind, Tree};
use crate::text::serialize::one_level_deeper;

#[derive(Serialize)]
#[serde(rename = "Node")]
struct Fields<'a, 't> {
    rule: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    variant: Option<&'a str>,
    start: usize,
    end: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'t str>,
    /// A `Vec` rather than an iterator, since some formats write the length first.
    children: Vec<Node<'a, 't>>,
}

/// Serializes as `{"rule": …, "start": …, "end": …, "children": […]}`. A leaf also has `text`, and a node
/// that is not a match of a rule has `kind`. A node's label is under `field`, and the name of its alternative
/// under `variant`.
impl Serialize for Node<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = Fields {
            rule: self.rule(),
            kind: (self.kind() != NodeKind::Rule).then(|| self.kind().name()),
            field: self.label(),
            variant: self.variant(),
            start: self.span().start,
            end: self.span().end,
            text: self.is_leaf().then(|| self.text()),
            children: self.children().collect(),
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
