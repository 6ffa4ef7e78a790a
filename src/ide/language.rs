//! The trait that a language implements, and the one through which it is asked.

use super::analysis::Analysis;
use super::answers::{Completion, Formatting, Highlight, Hover, Occurrence, Symbol};
use super::document::Document;
use super::node::Node;
use crate::{Diagnostic, Span, Spanned};

/// A language that reads a document once, and answers every question from what it found.
///
/// This is the trait to implement. Every `Analyser` is a [`Language`].
///
/// ```
/// use parsling::ide::{Analyser, Analysis, Document, Language};
/// use parsling::{Diagnostic, Span};
///
/// struct NoTabs;
/// struct Tabs(Vec<usize>);
///
/// impl Analyser for NoTabs {
///     fn analysis(&self, document: &Document) -> impl Analysis {
///         Tabs(document.text().match_indices('\t').map(|(at, _)| at).collect())
///     }
/// }
///
/// impl Analysis for Tabs {
///     fn diagnostics(&self) -> Vec<Diagnostic> {
///         let warning = Diagnostic::warning("style::tab", "this is a tab");
///         self.0.iter().map(|&at| warning.clone().at(Span::new(at, at + 1), "")).collect()
///     }
/// }
///
/// assert_eq!(NoTabs.diagnostics("a\tb")[0].span(), Span::new(1, 2));
/// ```
pub trait Analyser: Send + Sync {
    /// Analyses one version of a document. The result may borrow from the language and the
    /// document, and may do its work lazily.
    fn analysis<'a>(&'a self, document: &'a Document) -> impl Analysis;
}

/// Any [`Analyser`], as its callers see it. Unlike that trait, it works with `dyn`.
///
/// Each method that takes a text parses it again. For many questions about one text, or to let the
/// language see other files, call [`analyse`](Self::analyse).
pub trait Language: Send + Sync + sealed::IsAnalyser {
    /// Analyses one version of a document.
    fn analyse<'a>(&'a self, document: &'a Document) -> Box<dyn Analysis + 'a>;

    /// See [`Analysis::diagnostics`].
    fn diagnostics(&self, text: &str) -> Vec<Diagnostic> {
        self.analyse(&Document::new(text)).diagnostics()
    }

    /// See [`Analysis::tree`]. A language without a tree gives one node for the whole text.
    fn tree(&self, text: &str) -> Node {
        let tree = self.analyse(&Document::new(text)).tree();
        tree.unwrap_or_else(|| Node::of_whole(text))
    }

    /// See [`Analysis::highlights`].
    fn highlights(&self, text: &str) -> Vec<Spanned<Highlight>> {
        self.analyse(&Document::new(text)).highlights()
    }

    /// See [`Analysis::completions`].
    fn completions(&self, text: &str, offset: usize) -> Vec<Completion> {
        self.analyse(&Document::new(text)).completions(offset)
    }

    /// See [`Analysis::hover`].
    fn hover(&self, text: &str, offset: usize) -> Option<Hover> {
        self.analyse(&Document::new(text)).hover(offset)
    }

    /// See [`Analysis::occurrences`].
    fn occurrences(&self, text: &str) -> Vec<Occurrence> {
        self.analyse(&Document::new(text)).occurrences()
    }

    /// See [`Analysis::symbols`].
    fn symbols(&self, text: &str) -> Vec<Symbol> {
        self.analyse(&Document::new(text)).symbols()
    }

    /// See [`Analysis::folds`].
    fn folds(&self, text: &str) -> Vec<Span> {
        self.analyse(&Document::new(text)).folds()
    }

    /// See [`Analysis::format`].
    fn format(&self, text: &str, formatting: &Formatting) -> Option<String> {
        self.analyse(&Document::new(text)).format(formatting)
    }

    /// See [`Analysis::is_name`].
    fn is_name(&self, name: &str) -> bool {
        self.analyse(&Document::new("")).is_name(name)
    }
}

impl<A: Analyser> Language for A {
    fn analyse<'a>(&'a self, document: &'a Document) -> Box<dyn Analysis + 'a> {
        Box::new(self.analysis(document))
    }
}

mod sealed {
    #[diagnostic::on_unimplemented(note = "implement `ide::Analyser`, which gives `ide::Language`")]
    pub trait IsAnalyser {}

    impl<A: super::Analyser> IsAnalyser for A {}
}
