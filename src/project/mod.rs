//! Which language a file is in, by `parsling.toml` or by its extension.
//!
//! `parsling check` and the language server both ask [`Projects`], so CI sees what the editor sees.

pub(crate) mod built_in;
mod config;
mod declarations;
mod languages;
mod loader;
mod names;
mod projects;
#[cfg(feature = "lsp")]
mod provider;
mod role;
mod sample;

pub(crate) use built_in::BuiltIn;
#[cfg(feature = "play")]
pub(crate) use declarations::Declarations;
pub(crate) use projects::{CONFIG_FILE, Choice, Projects};
