//! Which language a file is in, by `parsling.toml` or by its extension.
//!
//! `parsling check` and the language server both ask [`Projects`], so CI sees what the editor sees.

pub(crate) mod built_in;
#[cfg(feature = "cli")]
mod config;
mod declarations;
#[cfg(feature = "cli")]
mod highlights;
#[cfg(feature = "cli")]
mod ignored;
#[cfg(feature = "cli")]
mod languages;
#[cfg(feature = "cli")]
mod loader;
#[cfg(feature = "cli")]
mod modules;
#[cfg(feature = "cli")]
mod names;
#[cfg(feature = "cli")]
mod patterns;
#[cfg(feature = "cli")]
mod places;
#[cfg(feature = "cli")]
mod projects;
#[cfg(feature = "lsp")]
mod provider;
#[cfg(feature = "cli")]
mod role;
#[cfg(feature = "cli")]
mod rules;
#[cfg(feature = "cli")]
mod sample;
#[cfg(feature = "cli")]
mod search;
#[cfg(feature = "cli")]
mod style;

#[cfg(any(feature = "cli", feature = "play-answers"))]
pub(crate) use built_in::BuiltIn;
#[cfg(feature = "play-answers")]
pub(crate) use declarations::Declarations;
#[cfg(feature = "cli")]
pub(crate) use search::Search;
#[cfg(feature = "cli")]
pub(crate) use {
    config::Project,
    projects::{Choice, Projects},
};
