//! The `files` of a `[[language]]` table.

use std::path::Path;

use globset::{GlobBuilder, GlobMatcher};
use toml::Spanned;

use super::loader::Loader;

#[derive(Clone, Default)]
pub(super) struct Patterns {
    included: Vec<GlobMatcher>,
    /// Those that start with `!`. One that matches a folder excludes all that is in it.
    excluded: Vec<GlobMatcher>,
}

impl Patterns {
    /// `path` counts from the folder of the configuration.
    pub fn matches(&self, path: &Path) -> bool {
        let is_excluded = |path| self.excluded.iter().any(|own| own.is_match(path));
        self.included.iter().any(|own| own.is_match(path))
            && !path
                .ancestors()
                .filter(|own| own.file_name().is_some())
                .any(is_excluded)
    }
}

impl Loader {
    pub(super) fn patterns(&mut self, list: &[Spanned<String>]) -> Patterns {
        let mut patterns = Patterns::default();
        for written in list {
            let (pattern, matchers) = match written.get_ref().strip_prefix('!') {
                Some(rest) => (rest.trim_end_matches('/'), &mut patterns.excluded),
                None => (written.get_ref().as_str(), &mut patterns.included),
            };
            match matcher(pattern) {
                Ok(matcher) => matchers.push(matcher),
                Err(error) => {
                    let message = format!("invalid pattern: {}", error.kind());
                    self.refuse(&message, written.span().into());
                }
            }
        }
        patterns
    }
}

/// As in `.gitignore`, a pattern without a `/` matches in every folder.
fn matcher(pattern: &str) -> Result<GlobMatcher, globset::Error> {
    let anchored = if pattern.contains('/') {
        pattern.trim_start_matches("./").trim_start_matches('/')
    } else {
        &format!("**/{pattern}")
    };
    let glob = GlobBuilder::new(anchored)
        .literal_separator(true)
        .case_insensitive(true)
        .build()?;
    Ok(glob.compile_matcher())
}
