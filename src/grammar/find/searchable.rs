//! A text that is parsed for searching.

use crate::Diagnostic;
use crate::grammar::structure::TokenTree;
use crate::grammar::{Grammar, Subject, Tree};

/// A text with its tree, for any number of searches by patterns of one grammar.
/// [`Pattern::parse`](super::Pattern::parse) makes one.
#[derive(Debug)]
pub struct Searchable<'t> {
    pub(super) tokens: TokenTree<'t>,
    pub(super) subject: Subject<'t>,
    pub(super) is_sound: bool,
    errors: Vec<Diagnostic>,
}

impl<'t> Searchable<'t> {
    pub(super) fn parse(grammar: &Grammar, subject: Subject<'t>) -> Self {
        let read = grammar
            .clone()
            .with_lossless(true)
            .parse_full_recovering(subject);
        let is_sound = read.diagnostics.is_empty();
        Self {
            errors: read.diagnostics,
            ..Self::of_tree(read.ast, subject, is_sound)
        }
    }

    /// `tree` is full and lossless.
    pub(in crate::grammar) fn of_tree(
        tree: Tree<'t>,
        subject: Subject<'t>,
        is_sound: bool,
    ) -> Self {
        Self {
            tokens: TokenTree::new(tree, subject.text),
            subject,
            is_sound,
            errors: Vec::new(),
        }
    }

    /// The tree. It is [full](Grammar::parse_full) and [lossless](Grammar::with_lossless).
    pub fn tree(&self) -> &Tree<'t> {
        &self.tokens.tree
    }

    /// The syntax errors. A text that has some is searched in its repaired tree, and is never rewritten.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }
}
