//! The plain data that an editor and a language exchange about one text.

use crate::Span;

/// The role of a piece of text. It selects the colour in highlighting, and the icon of a
/// [`Completion`] or a [`Symbol`].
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
    /// A module or a package. It has the colour of a type, and so do the next four.
    Module,
    /// A class.
    Class,
    /// A struct, record or message.
    Struct,
    /// An enumeration.
    Enum,
    /// An interface, trait or service.
    Interface,
    /// A method. It has the colour of a function.
    Method,
    /// A constant. It has the colour of a variable.
    Constant,
}

impl Highlight {
    /// The role whose colour it has.
    pub(crate) fn colour(self) -> Self {
        match self {
            Self::Module | Self::Class | Self::Struct | Self::Enum | Self::Interface => Self::Type,
            Self::Method => Self::Function,
            Self::Constant => Self::Variable,
            own => own,
        }
    }
}

/// A suggestion for the text at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The text to write.
    pub text: String,
    /// The text that it replaces.
    pub span: Span,
    /// What sort of thing it is.
    pub kind: Highlight,
    /// A one-line description, which may be empty.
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

/// The tooltip for a piece of text. `code` and `text` are plain text, never markup.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The text that the tooltip describes.
    pub span: Span,
    /// A signature or a definition, to show as code. It may be empty.
    pub code: String,
    /// An explanation, which may be empty.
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

/// A remark that the editor shows within a line, such as an inferred type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InlayHint {
    /// The offset at which it is shown.
    pub offset: usize,
    /// Plain text, with any spaces that it needs at its ends.
    pub text: String,
}

impl InlayHint {
    /// Shows `text` at `offset`.
    pub fn new(offset: usize, text: impl Into<String>) -> Self {
        Self {
            offset,
            text: text.into(),
        }
    }
}

/// What the editor shows while the arguments of a call are typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// The function that is called.
    pub name: String,
    /// Each parameter as it is to be shown.
    pub parameters: Vec<String>,
    /// The index of the one that is being typed.
    pub active: usize,
}

impl Signature {
    /// Shows `name(parameters)`, with the `active` one marked.
    pub fn new(
        name: impl Into<String>,
        parameters: impl IntoIterator<Item: Into<String>>,
        active: usize,
    ) -> Self {
        Self {
            name: name.into(),
            parameters: parameters.into_iter().map(Into::into).collect(),
            active,
        }
    }
}

/// A place where a name is defined or used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The full name: equal for all occurrences of one thing, however they spell it.
    pub name: String,
    /// Distinguishes different things with the same name. It is `None` unless
    /// [`Occurrence::in_scope`] sets it.
    pub scope: Option<usize>,
    /// The text that a rename replaces.
    pub span: Span,
    /// Whether the name is defined here.
    pub defines: bool,
}

impl Occurrence {
    /// An occurrence of `name` at `span`, without a scope. `defines` is true for a definition, and
    /// false for a use.
    pub fn new(name: impl Into<String>, span: Span, defines: bool) -> Self {
        Self {
            name: name.into(),
            scope: None,
            span,
            defines,
        }
    }

    /// Sets the scope, which distinguishes things with the same name, such as two local variables.
    /// Occurrences refer to the same thing only if both their names and their scopes are equal. Use
    /// any number that a definition shares with all of its uses, such as the offset of the
    /// definition.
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
    /// The name shown in the outline.
    pub name: String,
    /// What sort of thing it is.
    pub kind: Highlight,
    /// The whole definition, including its body.
    pub span: Span,
    /// The part that the editor jumps to, usually the name.
    pub name_span: Span,
}

impl Symbol {
    /// An entry that covers `span`, and has its name at `name_span`.
    pub fn new(name: impl Into<String>, kind: Highlight, span: Span, name_span: Span) -> Self {
        Self {
            name: name.into(),
            kind,
            span,
            name_span,
        }
    }
}

/// The user's formatting options. The default is to indent by four spaces.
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
