//! Setting a server up.

use std::fmt;
use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::sync::Arc;

use super::client::Offer;
use super::registry::{Provider, Registry, Selector};
use super::session;
use crate::ide::Language;

/// A language server. See [the module](super) for an example.
#[must_use = "a server does nothing until it is told to serve"]
pub struct Server {
    offer: Offer,
    languages: Vec<(Selector, Arc<dyn Language>)>,
    providers: Vec<Box<dyn Provider>>,
}

impl Server {
    /// A server without languages. Editors show `name` beside its diagnostics.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            offer: Offer {
                name: name.into(),
                version: None,
                completion_triggers: Vec::new(),
                formats: false,
                watched: Vec::new(),
            },
            languages: Vec::new(),
            providers: Vec::new(),
        }
    }

    /// Sets the version that the server reports.
    pub fn version(mut self, version: impl Into<String>) -> Self {
        self.offer.version = Some(version.into());
        self
    }

    /// Serves the documents that `selector` picks in `language`. A text stands for a file pattern.
    ///
    /// The first language whose pattern matches wins. If there is none, the providers are asked,
    /// and last the language id decides.
    pub fn language(
        mut self,
        selector: impl Into<Selector>,
        language: impl Language + 'static,
    ) -> Self {
        let selector = selector.into();
        self.offer.watched.extend(selector.patterns.iter().cloned());
        self.languages.push((selector, Arc::new(language)));
        self
    }

    /// Adds a source of languages that are not known in advance.
    pub fn provider(mut self, provider: impl Provider + 'static) -> Self {
        self.providers.push(Box::new(provider));
        self
    }

    /// Asks the editor to report changes to more files than those of the selectors, by patterns
    /// like theirs. A change is then noticed at once, and not only within half a second.
    pub fn watch(mut self, patterns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.offer
            .watched
            .extend(patterns.into_iter().map(Into::into));
        self
    }

    /// Sets the characters, besides those of words, after which the editor asks for completions.
    pub fn completion_triggers(mut self, characters: &str) -> Self {
        self.offer.completion_triggers = characters.chars().collect();
        self
    }

    /// Sets whether the server offers formatting. Turn that on if a language has
    /// [`format`](crate::ide::Analysis::format). It is off by default, since an editor that takes
    /// the server for a formatter may ask no other.
    pub fn formatting(mut self, is_offered: bool) -> Self {
        self.offer.formats = is_offered;
        self
    }

    /// Serves over standard input and output, so a language must not print to standard output.
    ///
    /// # Errors
    ///
    /// As for [`serve`](Self::serve).
    pub fn serve_stdio(self) -> io::Result<ExitCode> {
        self.serve(io::stdin(), io::stdout())
    }

    /// Serves until the client says `exit`, or its input ends. The status is the one that the
    /// protocol asks the process to end with: success only if the client said `shutdown` first.
    ///
    /// `reader` goes to a thread of its own, which lives until it has read `exit` or the end.
    ///
    /// # Errors
    ///
    /// [`InvalidInput`](io::ErrorKind::InvalidInput) for a selector's invalid pattern,
    /// [`InvalidData`](io::ErrorKind::InvalidData) if the input cannot be split into messages, and
    /// any error of the writer.
    pub fn serve(
        self,
        reader: impl Read + Send + 'static,
        mut writer: impl Write,
    ) -> io::Result<ExitCode> {
        let registry = Registry::new(self.languages, self.providers)?;
        session::run(self.offer, registry, reader, &mut writer)
    }
}

impl fmt::Debug for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut server = f.debug_struct("Server");
        server
            .field("name", &self.offer.name)
            .finish_non_exhaustive()
    }
}
