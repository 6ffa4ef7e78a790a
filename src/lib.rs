//! A toolkit for small languages.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]
// Each language uses a part of the shared modules; only the whole build can tell what is dead.
#![cfg_attr(not(all(feature = "lsp", feature = "play")), allow(dead_code))]

pub mod brace;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "std")]
mod diagnostic;
#[cfg(feature = "cli")]
mod files;
#[cfg(all(fuzzing, feature = "cli"))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "grammar")]
pub mod grammar;
#[cfg(any(feature = "lttl", feature = "brace"))]
pub mod host;
#[cfg(feature = "std")]
pub mod ide;
pub mod lex;
#[cfg(feature = "lsp")]
mod lsp;
#[cfg(feature = "lttl")]
pub mod lttl;
#[cfg(feature = "lust")]
pub mod lust;
#[cfg(feature = "play")]
mod play;
#[cfg(feature = "cli")]
mod project;
#[cfg(feature = "cli")]
mod records;
#[cfg(feature = "grammar")]
pub mod runtime;
#[cfg(feature = "std")]
pub mod syntax;
mod text;
pub mod xml_name;

#[cfg(feature = "std")]
pub use diagnostic::{Diagnostic, Error, Fix, Label, Position, Severity, Source, apply_fixes};
#[cfg(feature = "std")]
pub use syntax::embed;
pub use text::span::{Span, Spanned};
