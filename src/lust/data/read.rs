//! Data files.

use std::path::Path;

use super::value::Data;
use super::{json, toml, yaml};
use crate::{Diagnostic, Source};

/// The format of a data file, for [`Program::read`](crate::lust::Program::read).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[allow(
    missing_docs,
    reason = "clap would show a doc in the help, where the names say all"
)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Format {
    #[default]
    Json,
    Yaml,
    Toml,
}

impl Format {
    /// What the extension says, in any letter case; otherwise JSON.
    pub fn of(path: &Path) -> Self {
        match path
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase()
            .to_str()
        {
            Some("yaml" | "yml") => Self::Yaml,
            Some("toml") => Self::Toml,
            _ => Self::Json,
        }
    }
}

/// Reads data that nests at most `max_depth` levels deep, with fields in their written order.
pub(crate) fn read(source: &Source, format: Format, max_depth: usize) -> Result<Data, Diagnostic> {
    let read = match format {
        Format::Json => json::read,
        Format::Yaml => yaml::read,
        Format::Toml => toml::read,
    };
    read(source.text(), max_depth).map_err(|error| error.in_source(source))
}
