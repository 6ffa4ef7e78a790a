//! What an editor asks of a language, in byte offsets and without protocol types.
//!
//! `parsling check`, the language server and the playground all go through [`Language`]. An
//! application can too, for example to show errors and completions in its own formula field.
//!
//! To write a language, implement [`Analyser`]: it turns a [`Document`] into an [`Analysis`], which
//! answers the questions. The feature `server` serves any language to an editor.

mod analysis;
mod answers;

mod change;
mod document;
mod files;
mod language;
mod node;
mod rename;
#[cfg(feature = "serde")]
mod serialize;
pub(crate) mod typed;

pub use crate::cancellation::Cancellation;
pub use analysis::Analysis;
#[cfg(any(feature = "grammar", feature = "lust"))]
pub(crate) use analysis::renaming;
pub use answers::{
    Completion, Formatting, Highlight, Hover, InlayHint, Occurrence, Signature, Symbol,
};
pub use change::{Change, Edit, Location, Move, Refusal};
pub use document::Document;
pub use files::Files;
pub use language::{Analyser, Language};
pub use node::Node;
pub use rename::checked_rename;
#[cfg(feature = "grammar")]
pub(crate) use rename::edited;
#[cfg(all(feature = "serde", feature = "grammar"))]
pub(crate) use serialize::NodeFields;

#[cfg(doctest)]
#[doc = include_str!("../../docs/editors.md")]
struct Manual;
