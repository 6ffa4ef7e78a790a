//! Which language a file is in, by `parsling.toml` or by its extension.
//!
//! `parsling check` and the language server both ask [`Projects`], so CI sees what the editor sees.

pub(crate) mod built_in;
#[cfg(feature = "config")]
mod config;
mod declarations;
#[cfg(feature = "config")]
mod highlights;
#[cfg(feature = "config")]
mod ignored;
#[cfg(feature = "config")]
mod languages;
#[cfg(feature = "config")]
mod loader;
#[cfg(feature = "config")]
mod modules;
#[cfg(feature = "config")]
mod names;
#[cfg(feature = "config")]
mod patterns;
#[cfg(feature = "config")]
mod places;
#[cfg(feature = "cli")]
mod projects;
#[cfg(feature = "lsp")]
mod provider;
#[cfg(feature = "config")]
mod role;
#[cfg(feature = "config")]
mod rules;
#[cfg(feature = "config")]
mod sample;
#[cfg(feature = "config")]
mod search;
#[cfg(feature = "config")]
mod style;

#[cfg(any(feature = "cli", feature = "play-answers"))]
pub(crate) use built_in::BuiltIn;
#[cfg(feature = "config")]
pub(crate) use config::{Project, configure};
#[cfg(feature = "play-answers")]
pub(crate) use declarations::Declarations;
#[cfg(feature = "cli")]
pub(crate) use {
    projects::{Choice, Projects},
    search::Search,
};
