// Generated from a JSON Schema. Do not edit.

/// One edition.
/// A translation is an edition of its own.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Book {
    #[serde(rename = "title")]
    pub title: String,
    #[serde(rename = "type")]
    pub r#type: super::Audience,
    #[serde(rename = "author")]
    pub author: super::Author,
    #[serde(rename = "page-count", skip_serializing_if = "Option::is_none")]
    pub page_count: Option<u64>,
    /// The number of a library card.
    #[serde(rename = "lentTo")]
    pub lent_to: Option<String>,
    #[serde(rename = "translationOf", skip_serializing_if = "Option::is_none")]
    pub translation_of: Option<Box<super::Book>>,
}
