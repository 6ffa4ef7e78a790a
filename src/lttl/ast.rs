//! The syntax tree of a formula, true to its text. Where a part is missing or broken, the tree
//! says `Missing` and a diagnostic says why.

use crate::{Spanned, lex};

/// Items whose results are concatenated: a whole formula, a group or an argument.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Sequence {
    /// The parts, in order.
    pub items: Vec<Spanned<Item>>,
}

/// A part of a [`Sequence`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Item {
    /// A line break, as it is written.
    Break(&'static str),
    /// Anything else.
    Expression(Expression),
}

/// A text or a test. A production with only one part yields that part.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Expression {
    /// `a ? b : c`
    Conditional(Conditional),
    /// `a || b`
    Or(Vec<Spanned<Expression>>),
    /// `a && b`
    And(Vec<Spanned<Expression>>),
    /// `!a`
    Not(Box<Spanned<Expression>>),
    /// `a < b`, `a ^ b`
    Comparison(Box<Comparison>),
    /// A term with its extractions and replacements.
    Operand(Box<Operand>),
    /// An operator had nothing after it.
    Missing,
}

/// `a ? b : c ? d : e`, as a list, so that a long chain is not a deep tree.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Conditional {
    /// Each test with its result. The first that holds is taken.
    pub branches: Vec<(Spanned<Expression>, Spanned<Expression>)>,
    /// The result when none holds.
    pub otherwise: Option<Box<Spanned<Expression>>>,
}

/// Two sides and an operator.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Comparison {
    /// The left side.
    pub left: Spanned<Operand>,
    /// The operator.
    pub operator: Spanned<Operator>,
    /// The right side.
    pub right: Spanned<Comparand>,
}

/// The operator of a [`Comparison`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Operator {
    /// `==`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
    /// `^`
    Contains,
    /// `!^`
    NotContains,
}

/// The right side of a [`Comparison`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Comparand {
    /// A text.
    Operand(Operand),
    /// A bare number, as it is written.
    Decimal(String),
    /// A pattern to look for.
    Pattern(Pattern),
    /// The operator had nothing after it.
    Missing,
}

/// A term, and what is done to it from left to right.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Operand {
    /// The term that the edits apply to.
    pub term: Spanned<Term>,
    /// Its extractions and replacements.
    pub edits: Vec<Spanned<Edit>>,
}

/// One operation on a text.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Edit {
    /// `.begin.end`
    Extract(Extract),
    /// `*find*replacement`
    Replace(Box<Replace>),
}

/// A part of a text.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Extract {
    /// The steps to its beginning; with none, the start of the text.
    pub begin: Vec<Spanned<Step>>,
    /// The steps from there to its end; with none, the end of the text.
    pub end: Vec<Spanned<Step>>,
}

/// A step of an [`Extract`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Step {
    /// A move by this many characters, backwards if negative. A number too large for `i64`
    /// saturates, which is harmless since a move stops at the edge of the text.
    Move(i64),
    /// Something to look for.
    Search(Needle),
}

/// Every match replaced.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Replace {
    /// What to find.
    pub find: Spanned<Needle>,
    /// What to put there; with none, matches are removed.
    pub replacement: Option<Spanned<Term>>,
}

/// Something to look for.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Needle {
    /// A text.
    Term(Term),
    /// A pattern.
    Pattern(Pattern),
}

/// A pattern of either kind.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Pattern {
    /// A linear expression, from between backticks. Its spans are offsets in the formula.
    Linear(Box<lex::ast::Pattern>),
    /// The text between slashes.
    Regex(Spanned<String>),
}

/// An atom with its case mark.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Term {
    /// The outermost mark, which is the one that counts.
    pub mark: Option<Spanned<Case>>,
    /// What is marked.
    pub atom: Spanned<Atom>,
}

/// Whether letter case matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub enum Case {
    /// `+`, and text in double quotes.
    Sensitive,
    /// `-`, and text in single quotes.
    Insensitive,
}

/// The smallest expression.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Atom {
    /// Quoted text.
    Constant(Constant),
    /// A variable's name, without its brackets.
    Variable(String),
    /// `name(a, b)`
    Call(Call),
    /// `(a b)`
    Group(Sequence),
    /// Something else stood here.
    Missing,
    /// A bare number, as it is written. It is always a whole argument.
    Decimal(String),
}

/// Quoted text.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Constant {
    /// The text, with its escapes resolved.
    pub text: String,
    /// What its quotes say about letter case.
    pub case: Case,
}

/// A call of a function.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Call {
    /// The function.
    pub name: Spanned<String>,
    /// The arguments. `name()` has one, which is empty.
    pub arguments: Vec<Spanned<Sequence>>,
}
