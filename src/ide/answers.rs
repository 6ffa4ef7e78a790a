//! The plain data that an editor and a language exchange about one text.

use crate::Span;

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
    /// What the editor compares with the text from the start of `span` to the cursor, to decide
    /// whether to show this offer. It equals `text` unless [`Completion::with_filter`] sets it.
    pub filter: String,
}

impl Completion {
    /// Offers `text` in place of `span`.
    pub fn new(
        text: impl Into<String>,
        span: Span,
        kind: Highlight,
        detail: impl Into<String>,
    ) -> Self {
        let text = text.into();
        Self {
            filter: text.clone(),
            text,
            span,
            kind,
            detail: detail.into(),
        }
    }

    /// Sets the filter, for an offer that the user has begun to spell in another way. For example,
    /// `city` needs the filter `[city]` to be shown after `[ci`.
    #[must_use]
    pub fn with_filter(self, filter: impl Into<String>) -> Self {
        Self {
            filter: filter.into(),
            ..self
        }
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
        Self {
            span,
            code: code.into(),
            text: text.into(),
        }
    }
}

/// A place where a name is defined or used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The full name: equal for all occurrences of one thing, however they spell it.
    pub name: String,
    /// What tells this thing from others of the same name. See [`Occurrence::in_scope`].
    pub scope: Option<usize>,
    /// The text that a rename replaces.
    pub span: Span,
    /// Whether the name is defined here.
    pub defines: bool,
}

impl Occurrence {
    /// An occurrence of `name`.
    pub fn new(name: impl Into<String>, span: Span, defines: bool) -> Self {
        Self {
            name: name.into(),
            scope: None,
            span,
            defines,
        }
    }

    /// Tells apart things of one name: occurrences are of one thing only if their scopes are equal
    /// too. Any number will do that is the same for a definition and all of its uses, such as the
    /// offset of that definition.
    ///
    /// ```
    /// use parsling::{Span, ide::Occurrence};
    ///
    /// let x = |at| Occurrence::new("x", Span::new(at, at + 1), false);
    /// assert!(x(10).in_scope(4).is_same_thing(&x(20).in_scope(4)));
    /// assert!(!x(10).in_scope(4).is_same_thing(&x(20).in_scope(16)));
    /// ```
    #[must_use]
    pub fn in_scope(self, scope: usize) -> Self {
        Self {
            scope: Some(scope),
            ..self
        }
    }

    /// Whether both have the same name and the same scope.
    pub fn is_same_thing(&self, other: &Self) -> bool {
        self.name == other.name && self.scope == other.scope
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
        Self {
            name: name.into(),
            kind,
            span,
            name_span,
        }
    }
}

/// How the user wants a text to be laid out. By default, a level is indented by four spaces.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formatting {
    /// The width of one level of indentation, in columns.
    pub indent_width: usize,
    /// Whether to indent with tabs, and not with spaces.
    pub uses_tabs: bool,
}

impl Default for Formatting {
    fn default() -> Self {
        Self {
            indent_width: 4,
            uses_tabs: false,
        }
    }
}
