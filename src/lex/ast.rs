//! The syntax tree of a pattern, exactly as it is written, including operators that have no effect.
//!
//! Matching works on bytes, but the tree holds whole characters, so that its spans can be shown.

use crate::{Span, Spanned};

/// A whole pattern.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Pattern {
    /// What is matched.
    pub body: Sequence,
    /// The closer that ended it, if the text did not.
    pub closer: Option<Spanned<char>>,
}

/// Items that must match one after the other.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Sequence {
    /// A run of `+` before the first item, which is ignored.
    pub idle_repeat: Option<Span>,
    /// The items.
    pub items: Vec<Spanned<Item>>,
    /// A run of `~` after the last item, which is ignored.
    pub idle_scan: Option<Span>,
}

/// An atom with its operators.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Item {
    /// The run of `~` before it.
    pub scan: Option<Span>,
    /// What is matched.
    pub atom: Spanned<Atom>,
    /// The run of `+` after it.
    pub repeat: Option<Span>,
}

/// A group, or a test of the next input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Atom {
    /// `(…)` or `[…]`
    Group(Box<Group>),
    /// `{…}`
    Set(Set),
    /// One of `# @ $ _ ^ ?`.
    Class(char),
    /// A character after `\`.
    Escape(char),
    /// Any other character.
    Literal(char),
    /// An atom that never matches: a `\` at the very end of the pattern, or the empty place between
    /// `~` and `+` in `~+`.
    Nothing,
}

/// A sequence in brackets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Group {
    /// Whether it opens with `[`.
    pub optional: bool,
    /// What is within.
    pub body: Sequence,
    /// Its closer, of any kind, unless the pattern ended first.
    pub closer: Option<Spanned<char>>,
}

/// One byte out of several.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Set {
    /// Whether it opens with `{^`.
    pub inverted: bool,
    /// What is written within. The `-` of a range is a unit too.
    pub units: Vec<Spanned<Unit>>,
    /// Whether it has its `}`.
    pub closed: bool,
}

/// A character in a [`Set`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Unit {
    /// `x`
    Bare(char),
    /// `\x`
    Escaped(char),
    /// `@x`: its first byte has bit 6 flipped.
    Flipped(char),
}
