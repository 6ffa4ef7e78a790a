//! The language server, driven over its standard streams.
#![cfg(feature = "lsp")]

mod client;
#[path = "../common/mod.rs"]
mod common;
mod features;
mod protocol;
mod user_language;
