//! Which language a file is in, by `parsling.toml` or by its extension.
//!
//! `parsling check` and the language server both ask [`Projects`], so CI sees what the editor sees.

// The playground applies a `parsling.toml` to a language, but reads none of the files that it names.
#![cfg_attr(all(feature = "settings", not(feature = "config")), allow(dead_code))]

pub(crate) mod built_in;
#[cfg(feature = "settings")]
mod config;
mod declarations;
#[cfg(feature = "settings")]
mod highlights;
#[cfg(feature = "config")]
mod ignored;
#[cfg(feature = "settings")]
mod languages;
#[cfg(feature = "config")]
mod loaded;
#[cfg(feature = "settings")]
mod loader;
#[cfg(feature = "settings")]
mod modules;
#[cfg(feature = "settings")]
mod names;
#[cfg(feature = "config")]
mod patterns;
#[cfg(feature = "settings")]
mod places;
#[cfg(feature = "cli")]
mod projects;
#[cfg(feature = "lsp")]
mod provider;
#[cfg(feature = "settings")]
mod role;
#[cfg(feature = "settings")]
mod rules;
#[cfg(feature = "settings")]
mod sample;
#[cfg(feature = "config")]
mod search;
#[cfg(feature = "settings")]
mod style;
#[cfg(feature = "config")]
mod user_language;

#[cfg(any(feature = "cli", feature = "play-answers"))]
pub(crate) use built_in::BuiltIn;
#[cfg(any(feature = "config", feature = "play-answers"))]
pub(crate) use config::configure;
#[cfg(feature = "config")]
pub(crate) use loaded::Project;
#[cfg(feature = "play-answers")]
pub(crate) use {config::reading_options, declarations::Declarations};
#[cfg(feature = "cli")]
pub(crate) use {
    projects::{Choice, Projects},
    search::Search,
};
