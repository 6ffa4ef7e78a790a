// Generated from a JSON Schema. Do not edit.

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
pub enum Author {
    Person(Box<super::Person>),
    String(String),
}
