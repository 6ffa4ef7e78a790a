//! Runs a grammar on a text: the `Grammar`, the parse, and its diagnostics.

pub(super) mod advice;
mod captures;
pub(super) mod failure;
pub(super) mod grammar;
pub(super) mod prose;
pub(super) mod recovery;
mod selecting;

pub use captures::{Captures, Extractor};
pub use grammar::{Grammar, Subject};
