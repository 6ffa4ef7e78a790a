//! A toolkit for small languages, with errors that point at the cause.
//!
//! | Module | Feature | For |
//! |---|---|---|
//! | [`lttl`] | `lttl`, and `regex` for `/…/` | Formulas that turn records into text |
//! | [`lust`] | `lust` | Templates that generate indented code from trees |
//! | [`brace`] | `brace` | Text with `{name,argument}` calls |
//! | [`lex`] | `lex` | Patterns without backtracking |
//! | [`xml_name`] | `xml-name` | The names of XML |
//! | [`grammar`] | `grammar`, `diagram` | A parser, names and a [formatter](grammar::format) from any grammar, as published |
//! | [`grammar::find`] | `find` | Search, rewriting and lint rules by example |
//! | [`codegen`] | `codegen` | Generating a parser with a typed tree |
//! | [`syntax`] | `syntax` | Writing a parser of your own that recovers from errors |
//! | [`eval`] | `std`, `grammar` | Writing an evaluator: a budget, variables and stack traces |
//! | [`records`], [`config`] | `records`, `config` | Reading CSV and JSON records, and `parsling.toml` |
//! | [`Tool`] | `tool` | A command for a language of your own |
//! | [`ide`] | `std` | Diagnostics, completion and navigation for any language |
//! | [`server`] | `server` | A language server for a language of your own |
//!
//! The default features build the `parsling` command. A library picks its languages, with
//! `default-features = false, features = ["lttl"]`. With no feature at all the crate is `no_std`
//! and needs no allocator: it then has the pattern interpreter, the brace tokenizer and XML names.
//!
//! # Three calls
//!
//! The languages are used in the same way, except that [`xml_name`] has nothing to compile or run.
//! `parse` returns a syntax tree *and* diagnostics, even for broken text. `compile` returns an
//! immutable `Send + Sync` program, or an [`Error`] that lists every mistake. The third call runs
//! that program, as `render` does here.
//!
//! ```
//! # #[cfg(feature = "lttl")] {
//! use parsling::{host::Host, lttl};
//!
//! assert_eq!(lttl::parse("upper(name").diagnostics[0].message(), "this `(` is never closed");
//!
//! let formula = lttl::compile(r#""Hello, " upper(name)"#, &Host::columns(["name"]))?;
//! assert_eq!(formula.render(&["world"]), "Hello, WORLD");
//! # }
//! # Ok::<(), parsling::Error>(())
//! ```
//!
//! Each language also has the same parts: `ast`, its typed tree with byte [`Span`]s; `parser`, one
//! nom parser for each production, which [`embed`] runs inside your own; `Limits`, where it has any;
//! and `Ide`, which answers an editor's questions. The manual, in the crate's `docs` folder, teaches the
//! syntax of each.
//!
//! # Errors
//!
//! [`Error`] works with `?` in `miette`, `anyhow` and `std`. With the feature `render`,
//! [`Error::render`] draws it with its labels, as miette's own handlers do too. As data, it is a list of
//! [`Diagnostic`]s, each with a stable code, labels, help and [`Fix`]es.
//!
//! # Serde
//!
//! The feature `serde` makes spans, diagnostics and trees `Serialize`. Diagnostics and untyped trees
//! have the fields of the command's `--format json`.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]
// Each language uses a part of the shared modules; only the whole build can tell what is dead.
#![cfg_attr(not(all(feature = "lsp", feature = "play")), allow(dead_code))]

pub mod brace;
#[cfg(feature = "std")]
mod cancellation;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "codegen")]
pub mod codegen;
#[cfg(feature = "config")]
pub mod config;
#[cfg(feature = "std")]
mod diagnostic;
#[cfg(feature = "std")]
pub mod eval;
#[cfg(feature = "records")]
mod files;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "grammar")]
pub mod grammar;
#[cfg(feature = "functions")]
pub mod host;
#[cfg(feature = "std")]
pub mod ide;
pub mod lex;
#[cfg(feature = "lttl")]
pub mod lttl;
#[cfg(feature = "lust")]
pub mod lust;
#[cfg(feature = "grammar")]
mod parallel;
#[cfg(feature = "play-answers")]
#[doc(hidden)]
pub mod play;
#[cfg(feature = "readers")]
mod project;
#[cfg(feature = "records")]
pub mod records;
#[cfg(feature = "grammar")]
pub mod runtime;
#[cfg(feature = "server")]
pub mod server;
#[cfg(feature = "std")]
pub mod syntax;
mod text;
#[cfg(feature = "readers")]
mod transform;
pub mod xml_name;

#[cfg(feature = "tool")]
pub use cli::tool::Tool;
#[cfg(feature = "std")]
pub use diagnostic::{
    Diagnostic, Error, Fix, Frame, Label, Position, Severity, Source, apply_fixes,
};
#[cfg(feature = "std")]
pub use syntax::embed;
pub use text::span::{Span, Spanned};
/// Re-exported because its types appear in this crate's API, so that you can use the same version.
#[cfg(feature = "std")]
pub use {miette, nom, nom_locate};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "lttl"))]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingManual;

#[cfg(all(doctest, feature = "cli"))]
#[doc = include_str!("../docs/text-to-text.md")]
struct TextToTextManual;

#[cfg(all(doctest, feature = "serde"))]
#[doc = include_str!("../docs/serde.md")]
struct SerdeManual;
