//! Lust: templates that generate well-indented code from trees.
//!
//! ```
//! use parsling::lust::Templates;
//! use serde_json::json;
//!
//! let program = Templates::new()
//!     .root("enum $name {\n    @map{variants, _='\\n'}:variant\n}")
//!     .define("variant", "@pascal,")
//!     .compile()?;
//! let code = program.render_json(&json!({"name": "Light", "variants": ["red", "dark green"]}))?;
//! assert_eq!(code, "enum Light {\n    Red,\n    DarkGreen,\n}");
//! # Ok::<(), parsling::Error>(())
//! ```

pub mod ast;
mod check;
pub(crate) mod data;
mod eval;
pub(crate) mod folder;
mod functions;
mod ide;
mod lint;
mod model;
mod names;
mod options;
pub mod parser;
mod program;
mod rendering;
mod templates;

#[cfg(feature = "data")]
pub use data::Format;
pub use ide::Ide;
pub use options::{Escape, Limits};
pub use program::{Prepared, Program};
pub use rendering::{OutputFile, Rendering};
pub use templates::Templates;

use crate::eval::with_stack;
use crate::syntax::{self, Syntax};
use crate::{Error, Source};

/// Parses one template into a tree and its syntax diagnostics. Template names are not resolved.
pub fn parse(text: &str) -> Syntax<ast::Template> {
    syntax::parse(text, parser::template)
}

/// Compiles a single template, which cannot apply any named template. For several, see
/// [`Templates`].
///
/// Returns an [`Error`] with all diagnostics if the template has an error.
///
/// ```
/// let program = parsling::lust::compile("$1 and $2")?;
/// assert_eq!(program.render(&["this", "that"])?, "this and that");
/// # Ok::<(), parsling::Error>(())
/// ```
pub fn compile(source: impl Into<Source>) -> Result<Program, Error> {
    Templates::new().root(source).compile()
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/lust.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/diagnostics/lust.md")]
struct Catalogue;
