//! A grammar as it is written, in either notation.

use std::ops::RangeInclusive;

use crate::{Span, Spanned};

/// A grammar file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grammar {
    /// The definitions, in source order.
    pub rules: Vec<Spanned<Rule>>,
    /// Where `@terminals` stands: the rules after it are lexical.
    pub terminals: Option<Span>,
}

/// A definition. `@pass EXPRESSION` is a rule with the name `@pass`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// What it defines.
    pub name: Spanned<String>,
    /// The `::=`, `=` or `=/`.
    pub operator: Span,
    /// Whether it adds alternatives to an earlier definition, as `=/` does.
    pub extends: bool,
    /// What it matches.
    pub body: Spanned<Expression>,
}

/// The right side of a rule, or a part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expression {
    /// Any of two or more alternatives.
    Choice(Vec<Spanned<Expression>>),
    /// Items in a row. Without items it matches the empty text.
    Sequence(Vec<Spanned<Expression>>),
    /// What the first matches, unless one of the others matches the same text.
    Difference(Box<Spanned<Expression>>, Vec<Spanned<Expression>>),
    /// An item, several times or not at all.
    Repeat(Box<Repeat>),
    /// An expression in parentheses.
    Group(Box<Spanned<Expression>>),
    /// A use of a rule.
    Name(String),
    /// A string, or characters given by number.
    Text(Text),
    /// One character out of a set.
    Class(Class),
    /// A description for people, such as `<any character>`, without its brackets.
    Prose(String),
    /// What stands in for text that could not be read.
    Invalid,
}

/// `x?`, `x*`, `x+`, `[x]` or `2*4x`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repeat {
    /// What is repeated.
    pub item: Spanned<Expression>,
    /// The fewest times.
    pub min: u32,
    /// The most times, if there is a bound.
    pub max: Option<u32>,
}

/// Fixed text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Text {
    /// The characters.
    pub value: String,
    /// Whether ASCII letters match in either case. `None` leaves that to the options.
    pub ignores_case: Option<bool>,
    /// Whether a space stands for any skipped text, as in `%w'INSERT DATA'`.
    pub words: bool,
}

/// `[a-z]`, `[^<&]` or `%x30-39`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// Whether it matches the characters outside the ranges.
    pub negated: bool,
    /// Code points, as written.
    pub ranges: Vec<RangeInclusive<u32>>,
}

impl Expression {
    /// The expressions directly within this one, in source order.
    pub fn parts(&self) -> Vec<&Spanned<Expression>> {
        match self {
            Self::Choice(parts) | Self::Sequence(parts) => parts.iter().collect(),
            Self::Difference(base, excluded) => std::iter::once(&**base).chain(excluded).collect(),
            Self::Repeat(repeat) => vec![&repeat.item],
            Self::Group(inner) => vec![inner],
            Self::Name(_) | Self::Text(_) | Self::Class(_) | Self::Prose(_) | Self::Invalid => Vec::new(),
        }
    }
}

impl Rule {
    /// The body and everything in it, in source order, outer parts first.
    pub fn expressions(&self) -> impl Iterator<Item = &Spanned<Expression>> {
        let mut pending = vec![&self.body];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().into_iter().rev());
            Some(next)
        })
    }
}
