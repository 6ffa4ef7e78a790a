// Generated from a JSON Schema. Do not edit.

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Audience {
    #[serde(rename = "all-ages")]
    AllAges,
    #[serde(rename = "teen")]
    Teen,
    #[serde(rename = "teen+")]
    TeenPlus,
}
