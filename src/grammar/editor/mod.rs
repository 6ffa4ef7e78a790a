//! Editor support: for the file of a grammar, and for the language that a grammar describes.

pub(super) mod grammar_file;
pub(super) mod language;
