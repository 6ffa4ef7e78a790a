//! What one tab of the page holds.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::text::boundary::CONFIG_FILE;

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
    /// The first is the formula, the root template or the main grammar.
    pub sources: Vec<Named>,
    /// The one that is shown, if the tab has several.
    #[serde(default)]
    pub input: String,
    /// Its extension says what format the input has, unless an option does.
    #[serde(default)]
    pub input_name: String,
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
    /// In the tab of another language: whether this is a file of the grammar that reads the input.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_grammar: bool,
}

impl Named {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            is_grammar: false,
        }
    }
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
    Untyped,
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

    /// Whether the source at `index` is a file of a grammar.
    pub fn is_grammar(&self, index: usize) -> bool {
        match self.language {
            Tab::Grammar => index == 0 || self.sources[index].name.trim() != CONFIG_FILE,
            _ => index > 0 && self.sources[index].is_grammar,
        }
    }

    /// The index of the Grammar tab's `parsling.toml`.
    pub fn configuration(&self) -> Option<usize> {
        (0..self.sources.len())
            .find(|&index| self.language == Tab::Grammar && !self.is_grammar(index))
    }

    /// The indices of the grammar's files. The first is its main file.
    pub fn grammar_files(&self) -> impl Iterator<Item = usize> {
        (0..self.sources.len()).filter(|&index| self.is_grammar(index))
    }
}

/// The parts of a list with commas between.
pub(super) fn listed(list: &str) -> impl Iterator<Item = &str> {
    list.split(',')
        .map(str::trim)
        .filter(|part| !part.is_empty())
}
