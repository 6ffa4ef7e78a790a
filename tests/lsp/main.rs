//! The language server: the command over its standard streams, and the library over pipes.
#![cfg(feature = "lsp")]

mod blocks;
mod client;
#[path = "../common/mod.rs"]
mod common;
mod completion;
mod features;
mod files;
mod library;
mod names;
mod protocol;
mod rename;
mod user_language;
