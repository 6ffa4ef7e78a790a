//! Options for the generated module.

use proc_macro2::TokenStream;

use super::values::TokenValue;
use crate::text::wording::quoted;
use crate::{Diagnostic, Error};

/// Options for the generated module. By default it has no extra derives, no visitor, and one start rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// More traits for each type of the tree to derive: `Hash`, `PartialOrd`, `Ord`, and with this crate's feature
    /// `serde` also `serde::Serialize` and, for an owned tree, `serde::Deserialize`. `Clone`, `Debug` and `PartialEq`
    /// are always derived, and so is `Eq` unless there are [values](Self::values).
    pub derives: Vec<String>,
    /// Whether to generate a module `visit`, with a trait `Visit` that walks the tree.
    pub visitor: bool,
    /// Whether to generate a module `visit_mut`, with a trait `VisitMut` that may change the tree.
    pub mutable_visitor: bool,
    /// Whether the tree has its own copy of each text, and so no lifetime.
    pub owned: bool,
    /// Tokens that become values, each as `TOKEN: Type = function`, such as `NUMBER: f64 = str::parse`. The function
    /// takes a `&str` and returns a `Result`, whose error is shown as a diagnostic. The type must have the derived
    /// traits, and a `Default` for where there is no value. Both paths count from the generated module.
    pub values: Vec<String>,
    /// Further start rules. A rule `Expr` gets `parse_expr` and `parse_expr_recovering`.
    pub entries: Vec<String>,
}

impl Options {
    /// Adds to [`Options::derives`].
    #[must_use]
    pub fn with_derive(mut self, path: impl Into<String>) -> Self {
        self.derives.push(path.into());
        self
    }

    /// Sets [`Options::visitor`].
    #[must_use]
    pub fn with_visitor(self, visitor: bool) -> Self {
        Self { visitor, ..self }
    }

    /// Adds to [`Options::entries`].
    #[must_use]
    pub fn with_entry(mut self, rule: impl Into<String>) -> Self {
        self.entries.push(rule.into());
        self
    }

    /// Sets [`Options::mutable_visitor`].
    #[must_use]
    pub fn with_mutable_visitor(self, mutable_visitor: bool) -> Self {
        Self {
            mutable_visitor,
            ..self
        }
    }

    /// Sets [`Options::owned`].
    #[must_use]
    pub fn with_owned(self, owned: bool) -> Self {
        Self { owned, ..self }
    }

    /// Adds to [`Options::values`].
    #[must_use]
    pub fn with_value(mut self, value: impl Into<String>) -> Self {
        self.values.push(value.into());
        self
    }

    /// All that the types derive, each once.
    pub(super) fn derive_paths(&self, values: &[TokenValue]) -> Result<Vec<TokenStream>, Error> {
        // A value may be a float.
        let mut paths =
            Vec::from(&["Clone", "Debug", "PartialEq", "Eq"][..3 + usize::from(values.is_empty())]);
        for written in &self.derives {
            let refusal = |help: &str| {
                Diagnostic::error(
                    "grammar::codegen",
                    format!("the tree cannot derive {}", quoted(written)),
                )
                .with_help(help)
            };
            let name = written.trim().rsplit("::").next().unwrap_or_default();
            let needed: &[&str] = match name {
                "Clone" | "Debug" | "PartialEq" => &[],
                "Eq" | "Hash" | "Ord" if values.iter().any(TokenValue::is_float) => return Err(refusal("one of its values is a float").into()),
                "Deserialize" if !self.owned => return Err(refusal("only an owned tree can: add `--owned`, or `with_owned(true)`").into()),
                "Eq" => &["Eq"],
                "Hash" => &["Eq", "Hash"],
                "PartialOrd" => &["PartialOrd"],
                "Ord" => &["Eq", "PartialOrd", "Ord"],
                "serde" | "Serialize" => &["serde::Serialize"],
                "Deserialize" => &["serde::Deserialize"],
                _ => return Err(refusal("its parts have `Eq`, `Hash`, `PartialOrd`, `Ord`, `serde::Serialize` and `serde::Deserialize`").into()),
            };
            for path in needed {
                paths.extend((!paths.contains(path)).then_some(*path));
            }
        }
        Ok(paths
            .into_iter()
            .filter_map(|path| path.parse().ok())
            .collect())
    }
}
