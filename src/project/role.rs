//! The colours, as `parsling.toml` spells them.

use serde::Deserialize;

use crate::ide::Highlight;

#[derive(Clone, Copy, Deserialize)]
#[serde(transparent)]
pub(super) struct Role(#[serde(with = "RoleName")] pub Highlight);

#[derive(Deserialize)]
#[serde(remote = "Highlight", rename_all = "lowercase")]
enum RoleName {
    Keyword,
    Operator,
    String,
    Number,
    Comment,
    Variable,
    Property,
    Function,
    Type,
    Pattern,
    Module,
    Class,
    Struct,
    Enum,
    Interface,
    Method,
    Constant,
}
