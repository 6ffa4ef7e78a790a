//! Options for the generated module.

use proc_macro2::TokenStream;

use crate::text::wording::quoted;
use crate::{Diagnostic, Error};

/// Every type derives these in any case.
const USUAL_DERIVES: [&str; 4] = ["Clone", "Debug", "PartialEq", "Eq"];

/// Options for the generated module. By default it has no extra derives, no visitor, and one start rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The paths of more traits for each type of the tree to derive, such as `Hash`. `Clone`, `Debug`,
    /// `PartialEq` and `Eq` are always derived. `serde::Serialize` needs this crate's feature `serde`.
    pub derives: Vec<String>,
    /// Whether to generate a module `visit`, with a trait `Visit` that walks the tree.
    pub visitor: bool,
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

    /// All that the types derive, each once.
    pub(super) fn derive_paths(&self) -> Result<Vec<TokenStream>, Error> {
        let mut paths = Vec::from(USUAL_DERIVES);
        for path in &self.derives {
            // The generated module imports nothing of serde.
            let path = match path.trim() {
                "serde" | "Serialize" => "serde::Serialize",
                other => other,
            };
            paths.extend((!paths.contains(&path)).then_some(path));
        }
        paths.into_iter().map(trait_path).collect()
    }
}

fn trait_path(path: &str) -> Result<TokenStream, Error> {
    let is_plain = path
        .chars()
        .all(|c| c.is_alphanumeric() || "_:".contains(c));
    let is_path = is_plain && syn::parse_str::<syn::Path>(path).is_ok();
    path.parse().ok().filter(|_| is_path).ok_or_else(|| {
        let message = format!("{} is not the path of a trait to derive", quoted(path));
        let error = Diagnostic::error("grammar::codegen", message);
        error
            .with_help("write it as in Rust: `Hash`, or `serde::Serialize`")
            .into()
    })
}
