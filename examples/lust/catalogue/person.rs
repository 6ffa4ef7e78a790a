// Generated from a JSON Schema. Do not edit.

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Person {
    #[serde(rename = "name")]
    pub name: String,
    #[serde(rename = "born", skip_serializing_if = "Option::is_none")]
    pub born: Option<i64>,
    #[serde(rename = "notes", skip_serializing_if = "Option::is_none")]
    pub notes: Option<serde_json::Value>,
}
