//! The sorts of tokens that a style tells apart.

use crate::grammar::Node;
use crate::grammar::structure::{Spellings, TokenTree};
use crate::text::words::is_word_part;

use super::shape::{Shape, Traits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::grammar::format) enum Class {
    /// A name, a number, a string, or a keyword that stands where those may.
    Value,
    Keyword,
    Operator,
    Comma,
    Semicolon,
    /// With the opening bracket, also for a closer.
    Opener(char),
    Closer(char),
    /// White space that is a token, and does not end a line.
    Blank,
    /// A token that ends with a line break.
    LineEnd,
    /// A token of `@indent`.
    Layout,
}

impl Class {
    /// The class of a token that the grammar spells out.
    pub fn of_spelling(text: &str) -> Self {
        let opener = text.chars().rfind(|c| "([{".contains(*c));
        let closer = text
            .chars()
            .find_map(|c| Some(char::from(b"([{"[")]}".find(c)?])));
        match (text, opener, closer) {
            _ if let Some(class) = Self::of_white_space(text) => class,
            (",", ..) => Self::Comma,
            (";", ..) => Self::Semicolon,
            (_, Some(opener), None) => Self::Opener(opener),
            (_, None, Some(opener)) => Self::Closer(opener),
            (_, Some(_), Some(_)) => Self::Value,
            _ if text.contains(is_word_part) => Self::Keyword,
            _ => Self::Operator,
        }
    }

    /// The class of a token that can be written in many ways.
    pub fn of_text(text: &str) -> Self {
        let is_mark = |c: char| c.is_ascii_punctuation() && !"\"'`_".contains(c);
        Self::of_white_space(text).unwrap_or_else(|| {
            if text.len() <= 3 && text.chars().all(is_mark) {
                Self::of_spelling(text)
            } else {
                Self::Value
            }
        })
    }

    fn of_white_space(text: &str) -> Option<Self> {
        if text.trim_end_matches([' ', '\t']).ends_with(['\n', '\r']) {
            return Some(Self::LineEnd);
        }
        text.trim_start().is_empty().then_some(Self::Blank)
    }
}

/// The class of each token.
pub(in crate::grammar::format) fn classes(
    tree: &TokenTree<'_>,
    spellings: &Spellings,
    shape: &Shape,
) -> Vec<Class> {
    let class = |token: usize| {
        let leaf = tree.leaf(token);
        let class = match tree.tokens[token].is_layout() {
            true => Class::Layout,
            false if spellings.is_fixed(leaf) => Class::of_spelling(leaf.text()),
            false => Class::of_text(leaf.text()),
        };
        let may_be_name = |node: Node<'_, '_>| {
            node.rule_id()
                .is_some_and(|rule| shape.first[node.model().body(rule)].has(Traits::NAME))
        };
        let mut wrappers = tree
            .nodes_from(token)
            .rev()
            .take_while(|&node| tree.range(node).len() == 1);
        match class {
            Class::Keyword | Class::Operator if wrappers.any(may_be_name) => Class::Value,
            _ => class,
        }
    };
    let mut classes: Vec<_> = (0..tree.tokens.len()).map(class).collect();
    for token in (0..classes.len()).filter(|&token| tree.text_of(token) == "<") {
        if let Some(closer) = closing_angle(tree, shape, token) {
            classes[token] = Class::Opener('<');
            classes[closer] = Class::Closer('<');
        }
    }
    classes
}

/// The `>` of a `<`, if their rule has the two as brackets.
fn closing_angle(tree: &TokenTree<'_>, shape: &Shape, token: usize) -> Option<usize> {
    let leaf = tree.leaf(token);
    leaf.parent()?
        .rule_id()
        .filter(|&rule| shape.has_angles[rule])?;
    let later = std::iter::successors(leaf.next_sibling(), |node| node.next_sibling());
    let closer = later
        .filter(|node| node.is_leaf())
        .find(|node| matches!(node.text(), "<" | ">"))?;
    (closer.text() == ">").then(|| tree.range(closer).start)
}
