//! What `parsling lsp` adds to the public server.

use std::path::Path;
use std::sync::Arc;

use super::built_in::BuiltIn;
use super::declarations::Declarations;
use super::projects::{Choice, Projects};
use crate::Diagnostic;
use crate::ide::{Analyser, Analysis, Document, Language};
use crate::server::Provider;
use crate::text::boundary::CONFIG_FILE;

impl Provider for Projects {
    fn language(&self, document: &Document, id: &str) -> Option<Arc<dyn Language>> {
        let named = BuiltIn::named(id);
        let Some(path) = document.path() else {
            let name = Path::new(document.source().name());
            let built_in = named.or_else(|| BuiltIn::of_path(name))?;
            return Some((built_in.make)(Declarations::default(), None));
        };
        let files = document.files();
        if path.ends_with(CONFIG_FILE) {
            let project = self.project_of(path, files)?;
            return Some(Arc::new(Configuration(project.diagnostics.clone())));
        }
        let choice = Choice {
            language: named.filter(|_| !self.knows(path, files)),
            ..Choice::default()
        };
        self.language_of(path, files, choice)
    }

    fn configuration_diagnostics(&self, document: &Document) -> Vec<Diagnostic> {
        let path = document.path();
        let project = path.and_then(|path| self.project_of(path, document.files()));
        project.map_or_else(Vec::new, |project| project.diagnostics.clone())
    }
}

/// An open `parsling.toml`, with the mistakes that loading its project has found.
struct Configuration(Vec<Diagnostic>);

impl Analyser for Configuration {
    fn analysis(&self, _: &Document) -> impl Analysis {
        self
    }
}

impl Analysis for &Configuration {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        self.0.clone()
    }
}
