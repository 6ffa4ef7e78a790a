//! The syntax tree of a template, true to its text.

use crate::Spanned;

/// A named or an inline template.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Template {
    /// Its text, comments and insertions, in order.
    pub pieces: Vec<Spanned<Piece>>,
}

/// A part of a template.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Piece {
    /// Text that is written as it stands.
    Text(String),
    /// `@-- …`, with its line break.
    Comment,
    /// `$a.b` or `$<a.b>`.
    Index(Index),
    /// `@<"…">`, with its escapes decoded.
    Literal(Spanned<String>),
    /// `@a:b` or `@<a:b>`.
    Apply(Box<Apply>),
    /// `@if(…)<…>`.
    If(Box<If>),
    /// `@map{…}:…` and its kin.
    Map(Box<Map>),
    /// `@iter{…}:…`.
    Iter(Box<Iter>),
    /// An insertion with a mistake, and the bodies that could be read after it.
    Broken(Vec<Spanned<Body>>),
    /// `@if(…):…`.
    With(Box<Branch>),
    /// `@<{{…}}:f>` or `@<{{…}} into …>`.
    Pipe(Box<Pipe>),
}

/// A value of the environment, or its length.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Index {
    /// Whether `#` comes first.
    pub length: bool,
    /// Where the value is.
    pub path: Spanned<Path>,
}

/// A way into the environment.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Path {
    /// The steps. `.` has none.
    pub keys: Vec<Spanned<Key>>,
}

/// A step of a [`Path`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Key {
    /// A field.
    Name(String),
    /// The digits of an item's position.
    Integer(String),
    /// A quoted key.
    Literal(String),
    /// `(path)`: the key is that value.
    Dynamic(Spanned<Path>),
}

/// A template applied to an environment.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Apply {
    /// What stands before the colon. Without it, the environment stays.
    pub environment: Option<Spanned<Environment>>,
    /// The template.
    pub body: Spanned<Body>,
}

/// What a template is applied to.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Environment {
    /// A constructed table.
    Table(Table),
    /// A value of the current environment.
    Path(Path),
}

/// The template that an insertion applies.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Body {
    /// `a.(b).c`
    Named(TemplateName),
    /// `{{…}}`
    Inline(Template),
}

/// The name of a template or a function.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct TemplateName {
    /// Whether `#` comes first, so that the name is sought only at the root.
    pub rooted: bool,
    /// What stands between the dots.
    pub parts: Vec<Spanned<Part>>,
}

/// A part of a [`TemplateName`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Part {
    /// A part that is written out.
    Name(String),
    /// `(path)`: the part is that value.
    Dynamic(Spanned<Path>),
}

/// `@if(condition)<then>else<otherwise>`
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct If {
    /// The test.
    pub condition: Spanned<Condition>,
    /// Applied when it holds.
    pub then: Spanned<Body>,
    /// The tests after `else if`, which are tried in turn when it fails.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub others: Vec<Branch>,
    /// Applied when all fail.
    pub otherwise: Option<Spanned<Body>>,
}

/// A test, and what is applied when it holds.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Branch {
    /// The test.
    pub condition: Spanned<Condition>,
    /// The template.
    pub body: Spanned<Body>,
}

/// `@<{{text}}:f:g into path>`
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Pipe {
    /// The application of the inline template that writes the text.
    pub source: Spanned<Value>,
    /// What the text goes through.
    pub stages: Vec<Spanned<Stage>>,
    /// The path of the file that takes the result, in place of the output.
    pub file: Option<Spanned<Value>>,
}

/// What stands after a `:`, and makes a new value from the one before it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Stage {
    /// A template, or a function without further arguments.
    Apply(Body),
    /// `name(a, b)`
    Call(Call),
}

/// A function, and its arguments after the first.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Call {
    /// The function.
    pub name: Spanned<String>,
    /// What stands in the brackets.
    pub arguments: Vec<Spanned<Value>>,
}

/// A loop over lists or fields.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Map {
    /// Its keyword.
    pub kind: Loop,
    /// What it goes through, with the separator.
    pub table: Spanned<Table>,
    /// The test after `if`, which a round must pass.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub filter: Option<Spanned<Condition>>,
    /// Applied in each round.
    pub body: Spanned<Body>,
}

/// The keyword of a [`Map`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Loop {
    /// `@map`: every position.
    Map,
    /// `@rest`: all but the first.
    Rest,
    /// `@first`
    First,
    /// `@last`
    Last,
    /// `@each`: every field.
    Each,
}

/// A loop that counts.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Iter {
    /// Where it starts, if not at 1.
    pub first: Option<Spanned<Bound>>,
    /// Where it ends.
    pub last: Spanned<Bound>,
    /// The entry `_` or `_separator`.
    pub separator: Option<Spanned<Entry>>,
    /// The test after `if`, which a round must pass.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub filter: Option<Spanned<Condition>>,
    /// Applied in each round.
    pub body: Spanned<Body>,
}

/// An end of an [`Iter`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Bound {
    /// The digits between the quotes.
    Integer(String),
    /// The length of a value.
    Path(Path),
}

/// `{a, b=c}`
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Table {
    /// Its items and fields.
    pub entries: Vec<Spanned<Entry>>,
}

/// An item or a field of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Entry {
    /// What stands before `=`.
    pub name: Option<Spanned<String>>,
    /// Its value.
    pub value: Spanned<Value>,
}

/// What a table or a list holds.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Value {
    /// The text that an application writes.
    Apply(Box<Apply>),
    /// `{…}`
    Table(Table),
    /// `[…]`
    List(Vec<Spanned<Value>>),
    /// Quoted text, with its escapes decoded.
    Literal(String),
    /// A value of the environment, or its length.
    Index(Index),
    /// `a:f:g(b)`. A path or a table with a single template after it is an [`Apply`](Self::Apply).
    Staged(Box<Spanned<Value>>, Vec<Spanned<Stage>>),
}

/// The test of an [`If`], or a part of it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Condition {
    /// Operands with operators of one precedence between them, read from the left.
    Chain(
        Box<Spanned<Condition>>,
        Vec<(Spanned<Operator>, Spanned<Condition>)>,
    ),
    /// A prefix and its operand.
    Unary(Prefix, Box<Spanned<Condition>>),
    /// `?(path)` or `(path)`: whether the value names a template.
    IsTemplate(Spanned<Path>),
    /// `(condition)`
    Group(Box<Spanned<Condition>>),
    /// Quoted text or a quoted integer.
    Literal(String),
    /// A value of the environment.
    Path(Path),
    /// A table or a list.
    Built(Value),
    /// `a:f:g(b)`
    Staged(Box<Spanned<Condition>>, Vec<Spanned<Stage>>),
}

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Prefix {
    /// `not`
    Not,
    /// `#` or `length{…}`
    Length,
    /// `-`
    Negate,
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Operator {
    /// `or`
    Or,
    /// `and`
    And,
    /// `==`
    Equal,
    /// `~=` or `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `%`
    Remainder,
    /// `in`
    In,
    /// `not in`
    NotIn,
}
