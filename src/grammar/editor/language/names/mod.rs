//! The names of a user's language: where each is defined, and what each use stands for.
//!
//! A [`Names`] is what the language's author declares, and a [`Space`] is that declaration checked against
//! the grammar. An [`Index`] holds the names of one text alone, so it can be cached while other files change.
//! A [`Resolution`] combines the index of a document with those of the language's other files.

mod complete;
mod declaration;
mod diagnose;
mod hover;
mod index;
mod navigate;
mod peers;

mod resolution;

pub use declaration::Names;
pub(super) use declaration::Space;
pub(super) use index::Index;
pub(super) use peers::Peers;

pub(super) use resolution::{Meaning, Name, Resolution};
