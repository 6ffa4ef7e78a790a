//! The form that runs: names are resolved, comments are gone, and indentation is attached.
//!
//! The enums that the evaluator branches on are `repr(u8)`, because an explicit tag takes one load
//! to read, while a tag in a niche has to be decoded.

use std::sync::Arc;

use super::ast::{Loop, Operator, Prefix};
use super::data::{Data, Number, Numeral};
use super::functions::Function;
use super::names::{Names, Scope};
use crate::{Diagnostic, Source, Span, Spanned};

pub(super) struct Definition {
    pub name: String,
    pub source: Source,
    pub block: Block,
    pub handler: Option<Handler>,
}

pub(super) struct Compiled {
    pub definitions: Vec<Definition>,
    pub names: Names,
    pub warnings: Vec<Diagnostic>,
}

/// Makes the new environment from the old, nesting no deeper than the given limit.
pub(super) type Handler =
    Arc<dyn Fn(&serde_json::Value, usize) -> Result<Data, String> + Send + Sync>;

/// A named template.
#[derive(Debug, Default)]
pub(super) struct Block {
    pub steps: Vec<Step>,
    /// A last line that has no line break and that `tidy` may drop.
    pub last_line: Vec<Step>,
}

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Step {
    Text(Text),
    Insert(Insertion),
    /// Insertions and blanks alone on a line, then its line break. `tidy` may drop it.
    Line(Vec<Step>, Text),
}

#[derive(Debug)]
pub(super) struct Text {
    pub text: String,
    pub has_line_feed: bool,
    pub span: Span,
}

#[derive(Debug)]
pub(super) struct Insertion {
    pub action: Action,
    /// Repeated after each line feed that it writes.
    pub indent: Box<str>,
    pub span: Span,
}

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Action {
    Print(Expression),
    Apply(Box<Apply>),
    If(Box<Choice>),
    Loop(Box<Repeat>),
    /// `@if(x):t`, which applies `t` to `x` only if `x` holds.
    With(Box<Apply>),
    Write(Box<File>),
}

#[derive(Debug)]
pub(super) struct Choice {
    /// The first whose test holds is taken.
    pub branches: Vec<(Expression, Body)>,
    pub otherwise: Option<Body>,
}

#[derive(Debug)]
pub(super) struct File {
    pub path: Spanned<Expression>,
    pub content: Expression,
}

#[derive(Debug)]
pub(super) struct Call {
    pub function: Function,
    /// Those after the value that the function is applied to.
    pub arguments: Vec<Spanned<Expression>>,
}

#[derive(Debug)]
pub(super) struct Apply {
    pub environment: Expression,
    pub body: Body,
}

#[derive(Debug)]
pub(super) struct Body {
    pub target: Target,
    pub span: Span,
}

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Target {
    Inline(Vec<Step>),
    Template(usize),
    Function(Box<Call>),
    /// The parts of a name, and where to seek it.
    Dynamic(Vec<Expression>, Scope),
}

#[derive(Debug)]
pub(super) struct Repeat {
    pub over: Over,
    pub named: Vec<(String, Expression)>,
    pub filter: Option<Expression>,
    pub separator: Option<(Expression, Span)>,
    pub body: Body,
}

#[derive(Debug)]
pub(super) enum Over {
    /// The lists among the named entries, side by side.
    Named(Loop),
    Items(Loop, Expression),
    Fields(Expression),
    Count(Expression, Expression),
}

/// Anything that has a value: an index, an entry or a condition.
#[derive(Debug)]
#[repr(u8)]
pub(super) enum Expression {
    Path(Path),
    Text(String),
    Number(Number),
    /// A quoted integer.
    Numeral(Numeral),
    Table(Vec<Expression>, Vec<(String, Expression)>),
    Apply(Box<Apply>),
    Unary(Prefix, Box<Expression>),
    Chain(Box<Expression>, Vec<(Spanned<Operator>, Expression)>),
    IsTemplate(Path, Scope),
    /// A value, and the functions and templates that it goes through.
    Staged(Box<Expression>, Vec<Body>),
}

#[derive(Debug)]
pub(super) struct Path {
    pub keys: Vec<(Key, Span)>,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum Key {
    /// A written key, with its value as an item position if it is a number such as `2`.
    Fixed(String, Option<usize>),
    Dynamic(Path),
}
