//! The types that are passed to an application's own checks and hints.

use std::fmt;

use super::names::{Meaning, Resolution};
use crate::grammar::run::Parse;
use crate::grammar::{Grammar, Tree};
use crate::ide::{Document, Location};
use crate::text::words::is_word_part;
use crate::{Source, Span};

/// One version of a document, parsed and with its names resolved. It is the argument of
/// [`Language::with_check`](super::Language::with_check) and its like. A generated module's `tree` gives its typed tree.
pub struct Resolved<'a> {
    pub(super) document: &'a Document,
    pub(super) tree: &'a Tree<'a>,
    pub(super) is_sound: bool,
    pub(crate) grammar: &'a Grammar,
    pub(crate) parse: &'a Parse,
    pub(super) resolution: &'a Resolution<'a>,
}

/// A definition or a use of a name in a [`Resolved`] document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Name<'a> {
    /// The kind of name, such as `variable`, as it was given to [`Names::new`](super::Names::new).
    pub kind: &'a str,
    /// The name, as this occurrence spells it.
    pub text: &'a str,
    /// The span of this occurrence in the document.
    pub span: Span,
    /// Whether this occurrence is a definition rather than a use.
    pub defines: bool,
    /// Whether it refers to one of the [built-in names](super::Names::builtins).
    pub is_builtin: bool,
    /// The definition that it resolves to, or `None` if the name is built in, undefined or not known, or
    /// stands for a package or a module.
    pub definition: Option<Definition<'a>>,
}

/// Where a [`Name`] is defined, in the document or in another file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Definition<'a> {
    /// The place of the name itself.
    pub location: Location,
    /// The file that contains the definition.
    pub source: &'a Source,
    /// The whole match of the defining rule, in `source`.
    pub rule_span: Span,
}

/// A call whose arguments are being typed. [`Resolved::open_call`] finds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpenCall<'a> {
    /// The word before its bracket.
    pub name: &'a str,
    /// The index of the argument at the cursor.
    pub argument: usize,
}

impl<'a> Definition<'a> {
    /// The text of the defining rule. To look into one from another file, parse this with
    /// [`Grammar::starting_at`](crate::grammar::Grammar::starting_at).
    pub fn text(&self) -> &'a str {
        &self.source.text()[self.rule_span.range()]
    }
}

impl<'a> Resolved<'a> {
    /// The document being checked. [`Document::files`] gives access to other files.
    pub fn document(&self) -> &'a Document {
        self.document
    }

    /// The tree. With syntax errors, it has [nodes](crate::grammar::NodeKind) for what recovery did.
    pub fn tree(&self) -> &'a Tree<'a> {
        self.tree
    }

    /// Whether the text has syntax errors.
    pub fn has_syntax_errors(&self) -> bool {
        !self.is_sound
    }

    /// Whether a repair has put something in or left something out, within `span` or at its edge. A node there may
    /// not be what was meant, so a check had better say nothing of it.
    pub fn is_repaired(&self, span: Span) -> bool {
        self.parse
            .repairs
            .iter()
            .any(|repair| repair.removed.start <= span.end && span.start <= repair.removed.end)
    }

    /// The innermost `name(` that is open at `offset`, for signature help. It goes by the tokens as they were typed,
    /// since the repair of a call that is not finished may be no call at all.
    pub fn open_call(&self, offset: usize) -> Option<OpenCall<'a>> {
        let text = self.document.text();
        let tokens = &self.parse.tokens;
        let single = (0..tokens.len())
            .map(|token| tokens.span(token, token + 1))
            .filter(|span| span.len() == 1)
            .map(|span| span.start);
        let left_out = self
            .parse
            .repairs
            .iter()
            .flat_map(|repair| repair.removed.range());
        let mut marks: Vec<_> = single
            .chain(left_out)
            .filter(|&at| at < offset.min(text.len()))
            .collect();
        marks.sort_unstable();
        marks.dedup();
        let mut depth = 0_usize;
        let mut argument = 0;
        for at in marks.into_iter().rev() {
            match text.as_bytes()[at] {
                b')' | b']' | b'}' => depth += 1,
                b'(' | b'[' | b'{' if depth > 0 => depth -= 1,
                b',' if depth == 0 => argument += 1,
                b';' | b'{' if depth == 0 => return None,
                bracket @ (b'(' | b'[') => {
                    let before = text[..at].trim_end();
                    let name = &before[before.trim_end_matches(is_word_part).len()..];
                    if bracket == b'(' && !name.is_empty() {
                        return Some(OpenCall { name, argument });
                    }
                    argument = 0;
                }
                _ => {}
            }
        }
        None
    }

    /// Every definition and use of a name, in order.
    pub fn names(&self) -> impl Iterator<Item = Name<'a>> {
        self.resolution.names.iter().map(|name| self.public(name))
    }

    /// The name that contains `offset` or ends there. If one name ends where the next starts, it is the later one.
    pub fn name_at(&self, offset: usize) -> Option<Name<'a>> {
        self.resolution
            .name_at(offset)
            .map(|name| self.public(name))
    }

    fn public(&self, name: &'a super::names::Name) -> Name<'a> {
        let resolution = self.resolution;
        Name {
            kind: &resolution.declared(name).kind,
            text: resolution.spelling(name),
            span: name.span,
            defines: name.defines,
            is_builtin: matches!(name.meaning, Meaning::Builtin),
            definition: name.meaning.definition().map(|first| Definition {
                location: resolution.location(first),
                source: &first.file.source,
                rule_span: first.rule(),
            }),
        }
    }
}

impl fmt::Debug for Resolved<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Resolved({:?})", self.document.source())
    }
}
