//! Trees for serde. The command prints this form with `--format json`.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::node::Node;
use crate::Span;
use crate::text::serialize::one_level_deeper;

/// A node of any tree. Only that of a grammar has the optional fields.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Node")]
pub(crate) struct NodeFields<'a, Rule, Children> {
    pub rule: Rule,
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    pub kind: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    pub field: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    pub variant: Option<&'a str>,
    pub start: usize,
    pub end: usize,
    #[serde(skip_serializing_if = "Option::is_none", skip_deserializing)]
    pub text: Option<&'a str>,
    pub children: Children,
}

/// `{"rule": …, "start": …, "end": …, "children": […]}`
impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = NodeFields {
            rule: &self.rule,
            kind: None,
            field: None,
            variant: None,
            start: self.span.start,
            end: self.span.end,
            text: None,
            children: &self.children,
        };
        one_level_deeper(|| fields.serialize(serializer))
    }
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let fields: NodeFields<'_, String, Vec<Self>> =
            one_level_deeper(|| NodeFields::deserialize(deserializer))?;
        Ok(Self::new(
            fields.rule,
            Span::new(fields.start, fields.end),
            fields.children,
        ))
    }
}
