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

    /// What the extension says if it is YAML's or TOML's, and otherwise what the first lines look like. Sound JSON
    /// is always taken for JSON.
    pub fn guess(path: &Path, text: &str) -> Self {
        let is_content = |line: &&str| !line.is_empty() && !line.starts_with('#');
        let mut lines = text.lines().map(str::trim).filter(is_content);
        let first = lines.clone().next().unwrap_or_default();
        match Self::of(path) {
            Self::Json
                if starts_with_key(first, ':') || first.starts_with("- ") || first == "---" =>
            {
                Self::Yaml
            }
            Self::Json
                if !first.starts_with('{') && lines.any(|line| starts_with_key(line, '=')) =>
            {
                Self::Toml
            }
            named => named,
        }
    }
}

fn starts_with_key(line: &str, mark: char) -> bool {
    let is_of_key = |c: char| c.is_alphanumeric() || "_-.$@/ ".contains(c);
    let after_key = match line.chars().next() {
        Some(quote @ ('"' | '\'')) => line[1..]
            .split_once(quote)
            .filter(|(key, _)| !key.ends_with('\\'))
            .map(|(_, rest)| rest.trim_start()),
        _ => Some(line.trim_start_matches(is_of_key)).filter(|rest| rest.len() < line.len()),
    };
    after_key.is_some_and(|rest| rest.starts_with(mark))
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
