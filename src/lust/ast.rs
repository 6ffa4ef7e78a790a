//! The syntax tree of a template, exactly as it is written.
//!
//! A template is text with *insertions*, which start with `$` or `@`. It runs on an *environment*:
//! the current value, which paths start from. A *table* is a value with *items*, numbered from 1,
//! and named *fields*.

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
    /// `@map{…}:…`, or another [`Loop`] of the same form.
    Map(Box<Map>),
    /// `@iter{…}:…`.
    Iter(Box<Iter>),
    /// An insertion with a syntax error. It holds the inline templates that were recovered after
    /// the error.
    Broken(Vec<Spanned<Body>>),
    /// `@if(…):…`, which applies a template to the condition's value if that holds.
    IfValue(Box<Branch>),
    /// `@<{{…}}:f>` or `@<{{…}} into …>`.
    Pipe(Box<Pipe>),
}

/// A value of the environment, or its length.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Index {
    /// Whether the path is preceded by `#`, which asks for the length.
    pub length: bool,
    /// Where the value is.
    pub path: Spanned<Path>,
}

/// A path from the environment to a value, such as `a.b.1`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Path {
    /// The keys, in order. The path `.`, which is the environment itself, has none.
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
    /// `(path)`: the value at that path is used as the key.
    Dynamic(Spanned<Path>),
}

/// A template applied to an environment.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Apply {
    /// The part before the colon. If there is none, the template runs on the current environment.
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
    /// Whether the name is preceded by `#`, so that it is looked up only from the root.
    pub rooted: bool,
    /// The dot-separated parts.
    pub parts: Vec<Spanned<Part>>,
}

/// A part of a [`TemplateName`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Part {
    /// A part that is written out.
    Name(String),
    /// `(path)`: the value at that path is used as the part.
    Dynamic(Spanned<Path>),
}

/// `@if(condition)<then>else<otherwise>`
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct If {
    /// The test.
    pub condition: Spanned<Condition>,
    /// The template that is applied if `condition` holds.
    pub then: Spanned<Body>,
    /// The `else if` branches, which are tried in order if `condition` fails.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub else_ifs: Vec<Branch>,
    /// The `else` template, which is applied if every condition fails.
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
    /// The functions and templates that the text is passed through, in order.
    pub stages: Vec<Spanned<Stage>>,
    /// The path after `into`. If it is present, the result goes to that file instead of the output.
    pub file: Option<Spanned<Value>>,
}

/// One step of a pipeline such as `a:f:g(b)`. It makes a new value from the one before its `:`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Stage {
    /// A template, or a function without further arguments.
    Apply(Body),
    /// `name(a, b)`
    Call(Call),
}

/// A call in a [`Stage`], such as `replace("a", "b")`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Call {
    /// The function.
    pub name: Spanned<String>,
    /// The arguments in the brackets. The value before the `:` is passed ahead of them.
    pub arguments: Vec<Spanned<Value>>,
}

/// A loop over lists or fields.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Map {
    /// Its keyword.
    pub kind: Loop,
    /// The entries in braces: what to iterate over, and the separator.
    pub table: Spanned<Table>,
    /// The condition after `if`. Iterations in which it fails are skipped.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub filter: Option<Spanned<Condition>>,
    /// The template that is applied in each iteration.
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
    /// The lower bound. Without one, counting starts at 1.
    pub first: Option<Spanned<Bound>>,
    /// The upper bound, which is inclusive.
    pub last: Spanned<Bound>,
    /// The entry `_` or `_separator`.
    pub separator: Option<Spanned<Entry>>,
    /// The condition after `if`. Iterations in which it fails are skipped.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub filter: Option<Spanned<Condition>>,
    /// The template that is applied in each iteration.
    pub body: Spanned<Body>,
}

/// A bound of an [`Iter`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Bound {
    /// The digits between the quotes.
    Integer(String),
    /// A path. The bound is its value if that is numeric, and otherwise its number of items.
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
    /// The name before `=`, for a field. An item has none.
    pub name: Option<Spanned<String>>,
    /// Its value.
    pub value: Spanned<Value>,
}

/// An entry of a table or a list, or an argument of a call.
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
    /// A pipeline, `a:f:g(b)`. A path or a table followed by a single template is an
    /// [`Apply`](Self::Apply) instead.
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
