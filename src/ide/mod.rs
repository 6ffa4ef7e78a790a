//! What an editor asks of a language, in byte offsets and without protocol types.
//!
//! `parsling check`, the language server and the playground all go through [`Language`]. So can a
//! host, to give its own formula box errors and completion.

mod node;

pub use node::Node;

use crate::{Diagnostic, Span, Spanned};

/// A language, as an editor sees it. Any text and any offset is a fine argument.
pub trait Language: Send + Sync {
    /// Errors and warnings, in source order.
    fn diagnostics(&self, text: &str) -> Vec<Diagnostic>;

    /// The syntax tree, as far as it can be read.
    fn tree(&self, text: &str) -> Node;

    /// The parts to colour, in order and without overlap.
    fn highlights(&self, text: &str) -> Vec<Spanned<Highlight>>;

    /// What could be written at `offset`. The editor filters by what is typed already.
    fn completions(&self, _text: &str, _offset: usize) -> Vec<Completion> {
        Vec::new()
    }

    /// What to say about the thing at `offset`.
    fn hover(&self, _text: &str, _offset: usize) -> Option<Hover> {
        None
    }

    /// Every definition and use of a name, in order: the ground for definition, references and rename.
    fn occurrences(&self, _text: &str) -> Vec<Occurrence> {
        Vec::new()
    }

    /// Whether a definition may be renamed to `name`.
    fn is_name(&self, _name: &str) -> bool {
        false
    }

    /// The outline.
    fn symbols(&self, _text: &str) -> Vec<Symbol> {
        Vec::new()
    }

    /// The parts that can be folded away, if they span lines.
    fn folds(&self, text: &str) -> Vec<Span> {
        let tree = self.tree(text);
        tree.descendants().skip(1).filter(|node| !node.children.is_empty()).map(|node| node.span).collect()
    }
}

/// The role of a piece of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Highlight {
    /// A word of the language.
    Keyword,
    /// Punctuation with a meaning.
    Operator,
    /// Quoted text.
    String,
    /// A number.
    Number,
    /// A comment.
    Comment,
    /// A variable, or a path into data.
    Variable,
    /// A field or key.
    Property,
    /// A function or template.
    Function,
    /// A type, or a rule of a grammar.
    Type,
    /// A pattern or a class of characters.
    Pattern,
}

/// Something that could be written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The text to write.
    pub text: String,
    /// The text that it replaces.
    pub span: Span,
    /// What sort of thing it is.
    pub kind: Highlight,
    /// A line about it, or nothing.
    pub detail: String,
}

impl Completion {
    /// Offers `text` in place of `span`.
    pub fn new(text: impl Into<String>, span: Span, kind: Highlight, detail: impl Into<String>) -> Self {
        Self { text: text.into(), span, kind, detail: detail.into() }
    }
}

/// What to show while the pointer rests on something. Both parts are plain text, never markup.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The thing it is about.
    pub span: Span,
    /// A signature or a definition, to show as code; or nothing.
    pub code: String,
    /// An explanation, or nothing.
    pub text: String,
}

impl Hover {
    /// Describes what stands at `span`.
    pub fn new(span: Span, code: impl Into<String>, text: impl Into<String>) -> Self {
        Self { span, code: code.into(), text: text.into() }
    }
}

/// A place where a name is defined or used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The full name: equal for all occurrences of one thing, however they spell it.
    pub name: String,
    /// The text that a rename replaces.
    pub span: Span,
    /// Whether the name is defined here.
    pub defines: bool,
}

impl Occurrence {
    /// An occurrence of `name`.
    pub fn new(name: impl Into<String>, span: Span, defines: bool) -> Self {
        Self { name: name.into(), span, defines }
    }
}

/// An entry of the outline. One whose span lies within another's is its child.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// What to call it.
    pub name: String,
    /// What sort of thing it is.
    pub kind: Highlight,
    /// All of it.
    pub span: Span,
    /// The part to put the cursor on.
    pub name_span: Span,
}

impl Symbol {
    /// An entry for `span`.
    pub fn new(name: impl Into<String>, kind: Highlight, span: Span, name_span: Span) -> Self {
        Self { name: name.into(), kind, span, name_span }
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/editors.md")]
struct Manual;
