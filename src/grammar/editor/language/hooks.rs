//! What an application adds to its language, each as a closure over the one parse.

use std::fmt;

use super::{Language, Resolved, TextAnalysis};
use crate::grammar::run::Goal;
use crate::ide::{Analysis, Document, Hover, InlayHint, Signature};
use crate::{Diagnostic, Error};

type OfFile<T> = Box<dyn Fn(&Resolved<'_>) -> Vec<T> + Send + Sync>;
type AtOffset<T> = Box<dyn Fn(&Resolved<'_>, usize) -> Option<T> + Send + Sync>;

#[derive(Default)]
pub(super) struct Hooks {
    pub checks: Vec<OfFile<Diagnostic>>,
    pub inlay_hints: Vec<OfFile<InlayHint>>,
    pub hovers: Vec<AtOffset<Hover>>,
    pub signatures: Vec<AtOffset<Signature>>,
}

impl fmt::Debug for Hooks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hooks").finish_non_exhaustive()
    }
}

impl Language {
    /// Adds a check of your own, whose diagnostics are reported with the built-in ones. It is given the tree
    /// and the resolved names, so it need not parse again.
    ///
    /// It also runs on a text with syntax errors: see [`Resolved::has_syntax_errors`]. It does not run if
    /// there is no tree at all, as when a limit is exceeded. The same holds for the next three.
    #[must_use]
    pub fn with_check(
        mut self,
        check: impl Fn(&Resolved<'_>) -> Vec<Diagnostic> + Send + Sync + 'static,
    ) -> Self {
        self.hooks.checks.push(Box::new(check));
        self
    }

    /// Adds a hover for an offset. Where it has none, the built-in one is shown.
    #[must_use]
    pub fn with_hover(
        mut self,
        hover: impl Fn(&Resolved<'_>, usize) -> Option<Hover> + Send + Sync + 'static,
    ) -> Self {
        self.hooks.hovers.push(Box::new(hover));
        self
    }

    /// Adds remarks that the editor shows within the lines.
    #[must_use]
    pub fn with_inlay_hints(
        mut self,
        hints: impl Fn(&Resolved<'_>) -> Vec<InlayHint> + Send + Sync + 'static,
    ) -> Self {
        self.hooks.inlay_hints.push(Box::new(hints));
        self
    }

    /// Adds the signature of the call around an offset.
    #[must_use]
    pub fn with_signature_help(
        mut self,
        signature: impl Fn(&Resolved<'_>, usize) -> Option<Signature> + Send + Sync + 'static,
    ) -> Self {
        self.hooks.signatures.push(Box::new(signature));
        self
    }

    /// Checks a document, and then calls `evaluate` with the same parse.
    ///
    /// # Errors
    ///
    /// All its diagnostics, if one is an error; then `evaluate` is not called. Otherwise that of `evaluate`.
    pub fn run<T>(
        &self,
        document: &Document,
        evaluate: impl FnOnce(&Resolved<'_>) -> Result<T, Diagnostic>,
    ) -> Result<T, Error> {
        let analysis = TextAnalysis::new(self, document);
        let file = analysis.resolved();
        crate::diagnostic::conclude(document.source(), analysis.diagnostics())?;
        let no_tree = || {
            Diagnostic::error(
                "grammar::limit",
                "the tree of this text takes too much memory",
            )
        };
        let result = file.ok_or_else(no_tree).and_then(|file| evaluate(&file));
        Ok(result.map_err(|error| error.in_source(document.source()))?)
    }
}

impl TextAnalysis<'_> {
    fn resolved(&self) -> Option<Resolved<'_>> {
        Some(Resolved {
            document: self.document,
            tree: self.repaired()?,
            is_sound: self.parsed().is_sound,
            grammar: self.grammar,
            parse: self.parse(Goal::Events),
            resolution: self.resolution(),
        })
    }

    pub(super) fn all_of<T>(&self, hooks: &[OfFile<T>]) -> Vec<T> {
        hooks
            .iter()
            .filter_map(|hook| Some(hook(&self.resolved()?)))
            .flatten()
            .collect()
    }

    pub(super) fn first_of<T>(&self, hooks: &[AtOffset<T>], offset: usize) -> Option<T> {
        hooks
            .iter()
            .find_map(|hook| hook(&self.resolved()?, self.text.floor_char_boundary(offset)))
    }
}
