// Generated from a JSON Schema. Do not edit.

/// What a library lends.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Catalogue {
    #[serde(rename = "books")]
    pub books: Vec<super::Book>,
    #[serde(rename = "shelves", skip_serializing_if = "Option::is_none")]
    pub shelves: Option<std::collections::BTreeMap<String, super::IsbnList>>,
}
