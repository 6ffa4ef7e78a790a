//! A grammar as it is written, in any notation.

use std::ops::RangeInclusive;

use crate::{Span, Spanned};

/// A grammar file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Grammar {
    /// The definitions, in source order.
    pub rules: Vec<Spanned<Rule>>,
    /// Where `@terminals` stands: the rules after it are lexical.
    pub terminals: Option<Span>,
    /// The other lines that start with `@`, in source order.
    pub directives: Vec<Spanned<Directive>>,
}

/// A statement about the grammar as a whole.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Directive {
    /// `@left '+' '-'`: one level of operators. The loosest level comes first.
    Level(Binding, Vec<Spanned<String>>),
    /// `@reserve NAME`: these tokens match no string that the rules of tokens mention.
    Reserve(Vec<Spanned<String>>),
    /// `@contextual`: only the tokens that the parser can take compete.
    Contextual,
    /// `@indent NEWLINE INDENT DEDENT`: the names of the tokens that lines make.
    Indent(Box<[Spanned<String>; 3]>),
    /// `@describe RULE 'a name'`: what messages call a rule.
    Describe(Spanned<String>, Spanned<String>),
    /// `@start RULE`
    Start(Spanned<String>),
    /// `@token RULE…`: these rules are lexical.
    Token(Vec<Spanned<String>>),
    /// `@ignore-case`
    IgnoreCase,
    /// `@keywords do end`: these undefined names stand for their own spelling.
    Keywords(Vec<Spanned<String>>),
    /// `@import 'FILE'`: where to seek the names that this file leaves open.
    Import(Import),
    /// `@extend 'FILE'`: the grammar that this file adds to.
    Extend(Import),
    /// ANTLR's `import` and `tokenVocab`: the rules of that file are this grammar's too, after its own.
    Include(Import),
    /// A lexer rule of ANTLR, apart from what it matches.
    LexerRule(LexerRule),
    /// ANTLR's `tokens { … }`: tokens that have no rule of their own.
    DeclaredTokens(Vec<Spanned<String>>),
    /// A left-recursive rule of ANTLR, in which an earlier alternative binds tighter. The numbers are
    /// the places of the alternatives that have `<assoc=right>`.
    Ranked(Spanned<String>, Vec<usize>),
}

/// What ANTLR says of a lexer rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct LexerRule {
    /// The name in its definition.
    pub name: Spanned<String>,
    /// Whether it is only a part of other rules.
    pub is_fragment: bool,
    /// The mode that it competes in.
    pub mode: String,
    /// Its own `caseInsensitive`, if it has one.
    pub ignores_case: Option<bool>,
    /// What follows its `->`.
    pub commands: Vec<Command>,
}

/// What an ANTLR lexer does when a rule has matched.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Command {
    /// `skip`
    Skip,
    /// `more`: the text is the start of the next token.
    More,
    /// `type(NAME)`
    Type(Spanned<String>),
    /// `channel(NAME)`. The parser sees only the default channel.
    Channel(Spanned<String>),
    /// `mode(NAME)`
    Mode(Spanned<String>),
    /// `pushMode(NAME)`
    PushMode(Spanned<String>),
    /// `popMode`
    PopMode,
}

/// How the operators of one level take their operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Binding {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is an error.
    NonAssociative,
    /// The operator stands before its operand.
    Prefix,
    /// The operator stands after its operand.
    Postfix,
}

/// Another grammar file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Import {
    /// It counts from the folder of the file that names it.
    pub path: Spanned<String>,
    /// The name of its notation, if that is given.
    pub notation: Option<Spanned<String>>,
}

/// A definition. `@pass EXPRESSION` is a rule with the name `@pass`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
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
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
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
    /// `1#x`: a list of HTTP, with commas between its items.
    List(Box<Repeat>),
    /// An expression in parentheses.
    Group(Box<Spanned<Expression>>),
    /// `name:X`: what `X` matches is a field of that name.
    Labelled(Box<Named>),
    /// `X -> Name`: an alternative with a name.
    Variant(Box<Named>),
    /// `&X` or `!X`, which read nothing.
    Lookahead(Box<Lookahead>),
    /// A repetition that would rather stop than go on, such as ANTLR's `.*?`.
    Lazy(Box<Spanned<Expression>>),
    /// Any one token but these: ANTLR's `.` and `~` in a parser rule.
    AnyTokenBut(Vec<Spanned<Expression>>),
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

/// An expression with a label, or with the name of its variant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Named {
    /// The label or the name.
    pub name: Spanned<String>,
    /// What it names.
    pub item: Spanned<Expression>,
}

/// A test of the text that comes next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Lookahead {
    /// What is looked for.
    pub item: Spanned<Expression>,
    /// Whether it must be absent.
    pub negated: bool,
}

/// `x?`, `x*`, `x+`, `[x]` or `2*4x`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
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
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Text {
    /// The characters.
    pub value: String,
    /// Whether ASCII letters match in either case. `None` leaves that to the options.
    pub ignores_case: Option<bool>,
    /// Whether a space stands for any skipped text, as in `%w'INSERT DATA'`.
    pub words: bool,
}

/// `[a-z]`, `[^<&]`, `\p{Greek}` or `%x30-39`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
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
            Self::Choice(parts) | Self::Sequence(parts) | Self::AnyTokenBut(parts) => {
                parts.iter().collect()
            }
            Self::Difference(base, excluded) => std::iter::once(&**base).chain(excluded).collect(),
            Self::Repeat(repeat) | Self::List(repeat) => vec![&repeat.item],
            Self::Group(inner) | Self::Lazy(inner) => vec![inner],
            Self::Labelled(named) | Self::Variant(named) => vec![&named.item],
            Self::Lookahead(lookahead) => vec![&lookahead.item],
            Self::Name(_) | Self::Text(_) | Self::Class(_) | Self::Prose(_) | Self::Invalid => {
                Vec::new()
            }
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

impl Directive {
    /// The names of the rules that it speaks of.
    pub fn rules(&self) -> &[Spanned<String>] {
        match self {
            Self::Reserve(names) | Self::Token(names) => names,
            Self::Indent(names) => &names[..],
            Self::Describe(name, _) | Self::Start(name) => std::slice::from_ref(name),
            _ => &[],
        }
    }
}
