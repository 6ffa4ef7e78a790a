//! Which language a document is in.

use std::io;
use std::sync::Arc;

use globset::{GlobBuilder, GlobMatcher};

use crate::Diagnostic;
use crate::ide::{Document, Language};

/// The documents of a language: by file pattern, by the editor's language id, or by either.
///
/// A pattern is a case-insensitive glob that is matched against the end of a path: `*.tally`
/// matches in every folder, and `rules/*.txt` in every folder called `rules`. A pattern that starts
/// with `/` must match the whole path. An invalid pattern is an error when the server starts.
///
/// Ids ignore ASCII case. Add one to serve new, unsaved documents, which have no file name to
/// match.
///
/// ```
/// # use parsling::server::Selector;
/// let selector = Selector::files("*.tally").or_files("Tallyfile").or_id("tally");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Selector {
    pub(super) patterns: Vec<String>,
    ids: Vec<String>,
}

impl Selector {
    /// The files that match `pattern`.
    pub fn files(pattern: impl Into<String>) -> Self {
        Self {
            patterns: vec![pattern.into()],
            ids: Vec::new(),
        }
    }

    /// The documents that the editor opens with this language id.
    pub fn id(id: impl Into<String>) -> Self {
        Self {
            patterns: Vec::new(),
            ids: vec![id.into()],
        }
    }

    /// Also the files that match `pattern`.
    pub fn or_files(mut self, pattern: impl Into<String>) -> Self {
        self.patterns.push(pattern.into());
        self
    }

    /// Also the documents with this language id.
    pub fn or_id(mut self, id: impl Into<String>) -> Self {
        self.ids.push(id.into());
        self
    }
}

impl From<&str> for Selector {
    fn from(pattern: &str) -> Self {
        Self::files(pattern)
    }
}

/// Chooses or builds the language of a document at run time, for example from a configuration file.
///
/// The server calls it for each version of a document, and again whenever a file that it read
/// through [`Document::files`] changes.
pub trait Provider: Send + Sync {
    /// The language of `document`, which the editor has opened with the language id `id`. Return
    /// `None` to leave the choice to later providers, and then to the selectors' ids.
    fn language(&self, document: &Document, id: &str) -> Option<Arc<dyn Language>>;

    /// The diagnostics for the files that configure `document`; by default there are none. Each
    /// must have [a source](Diagnostic::in_source) whose name is the path of its file, or it is
    /// dropped.
    ///
    /// They are shown while `document` is open and the configuration file is not. Once that file is
    /// open, it gets the diagnostics of its own language instead.
    fn configuration_diagnostics(&self, _document: &Document) -> Vec<Diagnostic> {
        Vec::new()
    }
}

/// A selector's pattern as a glob for whole paths.
pub(super) fn in_any_folder(pattern: &str) -> String {
    if pattern.starts_with('/') || pattern.starts_with("**/") {
        pattern.to_owned()
    } else {
        format!("**/{pattern}")
    }
}

pub(super) struct Registry {
    by_pattern: Vec<(GlobMatcher, Arc<dyn Language>)>,
    providers: Vec<Box<dyn Provider>>,
    by_id: Vec<(String, Arc<dyn Language>)>,
}

impl Registry {
    pub fn new(
        languages: Vec<(Selector, Arc<dyn Language>)>,
        providers: Vec<Box<dyn Provider>>,
    ) -> io::Result<Self> {
        let (mut by_pattern, mut by_id) = (Vec::new(), Vec::new());
        for (selector, language) in languages {
            for pattern in selector.patterns {
                by_pattern.push((matcher(&pattern)?, language.clone()));
            }
            by_id.extend(selector.ids.into_iter().map(|id| (id, language.clone())));
        }
        Ok(Self {
            by_pattern,
            providers,
            by_id,
        })
    }

    pub fn language(&self, document: &Document, id: &str) -> Option<Arc<dyn Language>> {
        let name = document.source().name();
        let by_pattern = self.by_pattern.iter().find(|(own, _)| own.is_match(name));
        let by_id = self
            .by_id
            .iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(id));
        let provided = || {
            self.providers
                .iter()
                .find_map(|own| own.language(document, id))
        };
        by_pattern
            .map(|(_, language)| language.clone())
            .or_else(provided)
            .or_else(|| by_id.map(|(_, language)| language.clone()))
    }

    pub fn configuration_diagnostics(&self, document: &Document) -> Vec<Diagnostic> {
        let providers = self.providers.iter();
        providers
            .flat_map(|own| own.configuration_diagnostics(document))
            .collect()
    }
}

fn matcher(pattern: &str) -> io::Result<GlobMatcher> {
    GlobBuilder::new(&in_any_folder(pattern))
        .literal_separator(true)
        .case_insensitive(true)
        .build()
        .map(|glob| glob.compile_matcher())
        .map_err(|error| {
            let message = format!("invalid pattern `{pattern}`: {}", error.kind());
            io::Error::new(io::ErrorKind::InvalidInput, message)
        })
}
