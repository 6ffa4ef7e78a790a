//! The two traits for implementing a language, and the adapters between them.

use super::analysis::{Analysis, folds_of};
use super::answers::{Completion, Formatting, Highlight, Hover, Occurrence, Symbol};
use super::document::Document;
use super::node::Node;
use crate::{Diagnostic, Span, Spanned};

/// A language, as an editor sees it.
///
/// Offsets and spans count bytes. Every method must accept any text and any offset without
/// panicking. Unless it says otherwise, an optional method finds nothing by default.
///
/// Each method receives the text, and so has to parse it again. To parse once for all of them, or
/// to see other files, implement [`Analyser`] instead; every `Analyser` is a `Language`.
pub trait Language: Send + Sync {
    /// Errors and warnings, in source order.
    fn diagnostics(&self, text: &str) -> Vec<Diagnostic>;

    /// The syntax tree, as far as it can be read.
    fn tree(&self, text: &str) -> Node;

    /// The parts to colour, in order and without overlap.
    fn highlights(&self, text: &str) -> Vec<Spanned<Highlight>>;

    /// What could be written at `offset`. The editor narrows the list by [`Completion::filter`].
    fn completions(&self, _text: &str, _offset: usize) -> Vec<Completion> {
        Vec::new()
    }

    /// The information to show when the pointer rests at `offset`.
    fn hover(&self, _text: &str, _offset: usize) -> Option<Hover> {
        None
    }

    /// Every definition and use of a name, in source order. Go-to-definition, references and rename
    /// are derived from these.
    fn occurrences(&self, _text: &str) -> Vec<Occurrence> {
        Vec::new()
    }

    /// Whether `name` is valid as the new name in a rename. The default is always false, which
    /// disables renaming.
    fn is_name(&self, _name: &str) -> bool {
        false
    }

    /// The entries of the document's outline, as a flat list. They are nested by their spans.
    fn symbols(&self, _text: &str) -> Vec<Symbol> {
        Vec::new()
    }

    /// The spans that the editor can fold; those within a single line are ignored. By default,
    /// these are the nodes of [`tree`](Self::tree) that have children, except the root.
    fn folds(&self, text: &str) -> Vec<Span> {
        folds_of(&self.tree(text))
    }

    /// The whole text, reformatted. `None`, the default, leaves the text as it is.
    fn format(&self, _text: &str, _formatting: &Formatting) -> Option<String> {
        None
    }

    /// Returns an [`Analysis`] that answers questions about one version of a document. By default
    /// it caches nothing, and forwards each question to this trait's method of the same name.
    fn analyse<'a>(&'a self, document: &'a Document) -> Box<dyn Analysis + 'a> {
        Box::new(AskedAnew {
            language: self,
            text: document.text(),
        })
    }
}

/// A language that reads a document once, and answers every question from what it found.
///
/// Every `Analyser` is a [`Language`].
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

impl<A: Analyser> Language for A {
    fn diagnostics(&self, text: &str) -> Vec<Diagnostic> {
        self.analysis(&Document::new(text)).diagnostics()
    }

    fn highlights(&self, text: &str) -> Vec<Spanned<Highlight>> {
        self.analysis(&Document::new(text)).highlights()
    }

    fn completions(&self, text: &str, offset: usize) -> Vec<Completion> {
        self.analysis(&Document::new(text)).completions(offset)
    }

    fn hover(&self, text: &str, offset: usize) -> Option<Hover> {
        self.analysis(&Document::new(text)).hover(offset)
    }

    fn occurrences(&self, text: &str) -> Vec<Occurrence> {
        self.analysis(&Document::new(text)).occurrences()
    }

    fn symbols(&self, text: &str) -> Vec<Symbol> {
        self.analysis(&Document::new(text)).symbols()
    }

    fn folds(&self, text: &str) -> Vec<Span> {
        self.analysis(&Document::new(text)).folds()
    }

    fn format(&self, text: &str, formatting: &Formatting) -> Option<String> {
        self.analysis(&Document::new(text)).format(formatting)
    }

    fn tree(&self, text: &str) -> Node {
        let tree = self.analysis(&Document::new(text)).tree();
        tree.unwrap_or_else(|| Node::leaf("Text", Span::new(0, text.len())))
    }

    fn is_name(&self, name: &str) -> bool {
        self.analysis(&Document::new("")).is_name(name)
    }

    fn analyse<'a>(&'a self, document: &'a Document) -> Box<dyn Analysis + 'a> {
        Box::new(self.analysis(document))
    }
}

/// The analysis of a language that keeps nothing between questions.
struct AskedAnew<'a, L: ?Sized> {
    language: &'a L,
    text: &'a str,
}

impl<L: Language + ?Sized> Analysis for AskedAnew<'_, L> {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        self.language.diagnostics(self.text)
    }

    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        self.language.highlights(self.text)
    }

    fn completions(&self, offset: usize) -> Vec<Completion> {
        self.language.completions(self.text, offset)
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        self.language.hover(self.text, offset)
    }

    fn occurrences(&self) -> Vec<Occurrence> {
        self.language.occurrences(self.text)
    }

    fn symbols(&self) -> Vec<Symbol> {
        self.language.symbols(self.text)
    }

    fn folds(&self) -> Vec<Span> {
        self.language.folds(self.text)
    }

    fn format(&self, formatting: &Formatting) -> Option<String> {
        self.language.format(self.text, formatting)
    }

    fn tree(&self) -> Option<Node> {
        Some(self.language.tree(self.text))
    }

    fn is_name(&self, name: &str) -> bool {
        self.language.is_name(name)
    }
}
