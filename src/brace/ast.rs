//! The syntax tree of brace calls.

use crate::Spanned;

/// Text and calls: a whole template, or an argument.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Sequence {
    /// The parts, in order.
    pub parts: Vec<Spanned<Part>>,
}

/// A part of a [`Sequence`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Part {
    /// Text, with its escapes resolved.
    Text(String),
    /// `{name,argument}`
    Call(Call),
}

/// A variable, or a call of a function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Call {
    /// The name, as it is written.
    pub name: Spanned<String>,
    /// The arguments. `{name}` has none, and `{name,}` has one.
    pub arguments: Vec<Spanned<Sequence>>,
    /// Whether it has its `}`.
    pub closed: bool,
}
