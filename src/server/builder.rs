//! Setting a server up.

use std::fmt;
use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::sync::Arc;

use super::client::Offer;
use super::registry::{Provider, Registry, Selector};
use super::session;
use crate::ide::Language;

/// A builder for a language server. Add languages, and then call
/// [`serve_stdio`](Self::serve_stdio). See [the module](super) for an example.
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
                has_hints: false,
                watched: Vec::new(),
            },
            languages: Vec::new(),
            providers: Vec::new(),
        }
    }

    /// Sets the version that the server reports to the editor. By default it reports none.
    pub fn version(mut self, version: impl Into<String>) -> Self {
        self.offer.version = Some(version.into());
        self
    }

    /// Serves the documents that `selector` matches with `language`. A `&str` selector is a file
    /// pattern, such as `"*.tally"`.
    ///
    /// A document gets the first language whose file pattern matches. If none does, the providers
    /// are asked, and the editor's language id is tried last.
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

    /// Adds a [`Provider`], which chooses languages at run time. Providers are asked in the order
    /// in which they were added.
    pub fn provider(mut self, provider: impl Provider + 'static) -> Self {
        self.providers.push(Box::new(provider));
        self
    }

    /// Asks the editor to report changes to the files that match `patterns`, which are written as
    /// in a [`Selector`]. The selectors' own patterns are always watched.
    ///
    /// This only reduces delay: the server also polls the files that an analysis has read, every
    /// half second.
    pub fn watch(mut self, patterns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.offer
            .watched
            .extend(patterns.into_iter().map(Into::into));
        self
    }

    /// Sets the characters, such as `"."`, that make the editor ask for completions, in addition to
    /// those of words. By default there are none.
    pub fn completion_triggers(mut self, characters: &str) -> Self {
        self.offer.completion_triggers = characters.chars().collect();
        self
    }

    /// Sets whether the server offers formatting. Turn it on if a language implements
    /// [`format`](crate::ide::Analysis::format). It is off by default, because an editor may skip
    /// its other formatters once a server offers formatting.
    pub fn formatting(mut self, is_offered: bool) -> Self {
        self.offer.formats = is_offered;
        self
    }

    /// Sets whether the server offers [inlay hints](crate::ide::Analysis::inlay_hints) and
    /// [signature help](crate::ide::Analysis::signature). It is off by default, which spares the editor those requests.
    pub fn hints(mut self, is_offered: bool) -> Self {
        self.offer.has_hints = is_offered;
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

    /// Serves until the client sends `exit` or the input ends. Returns the exit code that the
    /// protocol prescribes for the process, which is success only if the client sent `shutdown`
    /// first.
    ///
    /// `reader` is moved to a separate thread, which runs until it reads `exit` or the end of the
    /// input.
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
