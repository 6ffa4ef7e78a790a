//! [`Node`] for serde, in the shape of `parsling ast --format json`.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::node::Node;
use crate::Span;
use crate::text::serialize::one_level_deeper;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Node")]
struct Fields<Rule, Children> {
    rule: Rule,
    start: usize,
    end: usize,
    children: Children,
}

/// `{"rule": …, "start": …, "end": …, "children": […]}`
impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = Fields {
            rule: &self.rule,
            start: self.span.start,
            end: self.span.end,
            children: &self.children,
        };
        one_level_deeper(|| fields.serialize(serializer))
    }
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields: Fields<String, Vec<Self>> =
            one_level_deeper(|| Fields::deserialize(deserializer))?;
        Ok(Self::new(
            fields.rule,
            Span::new(fields.start, fields.end),
            fields.children,
        ))
    }
}
