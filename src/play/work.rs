//! What one tab of the page holds.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Tab {
    Lttl,
    Lust,
    Brace,
    Lex,
    XmlName,
    Grammar,
}

#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Work {
    pub language: Tab,
    /// Only Lust has more than one. The first is its root.
    pub sources: Vec<Named>,
    #[serde(default)]
    pub input: String,
    #[serde(default)]
    pub variables: Vec<Variable>,
    /// Named as the command's flags are. One that is empty or unknown counts as not given.
    #[serde(default)]
    pub options: BTreeMap<String, String>,
}

#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Named {
    #[serde(default)]
    pub name: String,
    pub text: String,
}

#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Variable {
    /// The name and its synonyms, with commas between.
    pub names: String,
    pub kind: VariableKind,
    /// Those of an enumeration, with commas between.
    pub members: String,
    /// `\r`, `\n`, `\t` and `\\` are escapes, since the page has one line for it.
    pub value: String,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum VariableKind {
    Text,
    Number,
    Boolean,
    Enumeration,
}

/// One of the texts of a [`Work`]: a source by its index, or `null` for the input.
pub(super) type Field = Option<usize>;

pub(super) const INPUT: Field = None;

impl Work {
    pub fn option(&self, name: &str) -> Option<&str> {
        self.options
            .get(name)
            .map(|value| value.trim())
            .filter(|value| !value.is_empty())
    }

    pub fn flag(&self, name: &str) -> bool {
        self.option(name).is_some()
    }

    pub fn choice<T: clap::ValueEnum>(&self, name: &str) -> Option<T> {
        T::from_str(self.option(name)?, true).ok()
    }
}

/// The parts of a list with commas between.
pub(super) fn listed(list: &str) -> impl Iterator<Item = &str> {
    list.split(',')
        .map(str::trim)
        .filter(|part| !part.is_empty())
}
