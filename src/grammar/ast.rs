//! The syntax tree of a grammar file, as [`parse`](super::parse) returns it. All notations share these types.

use std::ops::RangeInclusive;

use crate::{Span, Spanned};

/// A grammar file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Grammar {
    /// The definitions, in source order.
    pub rules: Vec<Spanned<Rule>>,
    /// The span of the `@terminals` line, if there is one. The rules after it are lexical.
    pub terminals: Option<Span>,
    /// The directives other than `@terminals` and `@pass`, in source order. An ANTLR grammar has directives
    /// too, for what it says beyond the bodies of its rules.
    pub directives: Vec<Spanned<Directive>>,
}

/// A statement about the grammar as a whole.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Directive {
    /// `@left '+' '-'`: one precedence level and its operators. A later level binds tighter than an earlier one.
    Level(Binding, Vec<Spanned<String>>),
    /// `@reserve NAME`: these tokens do not match keywords, that is, the string literals of non-lexical rules.
    Reserve(Vec<Spanned<String>>),
    /// `@contextual`: at each position, the lexer prefers the tokens that the parser can accept there.
    Contextual,
    /// `@indent NEWLINE INDENT DEDENT`: names the tokens that the lexer emits at the end of a line, and where
    /// indentation grows or shrinks, as in Python.
    Indent(Box<[Spanned<String>; 3]>),
    /// `@describe RULE 'a name'`: what messages call a rule.
    Describe(Spanned<String>, Spanned<String>),
    /// `@error 'text' 'message' -> 'other'`: what to say where a spelling of another language is the error.
    ForeignSpelling(Box<ForeignSpelling>),
    /// `@error PLACE 'message'`: a form that is parsed, but is an error.
    WrongForm(Box<WrongForm>),
    /// `@start RULE`: the rule that a whole input must match.
    Start(Spanned<String>),
    /// `@token RULE…`: these rules are lexical.
    Token(Vec<Spanned<String>>),
    /// `@hide RULE…`: these rules make no node in a tree. Their children take their place.
    Hide(Vec<Spanned<String>>),
    /// `@ignore-case`: strings outside lexical rules match ASCII letters in either case.
    IgnoreCase,
    /// `@keywords do end`: each of these names, which have no rule, matches its own spelling.
    Keywords(Vec<Spanned<String>>),
    /// `@import 'FILE'`: a grammar that supplies the rules which this file leaves undefined or describes in prose.
    Import(Import),
    /// `@extend 'FILE'`: a grammar whose rules this file inherits, and may replace.
    Extend(Import),
    /// ANTLR's `import` and `tokenVocab`: the rules of that file become part of this grammar, with a lower
    /// priority than its own.
    Include(Import),
    /// The properties of an ANTLR lexer rule. Its body is in [`Grammar::rules`].
    LexerRule(LexerRule),
    /// ANTLR's `tokens { … }`: tokens that have no rule of their own.
    DeclaredTokens(Vec<Spanned<String>>),
    /// Names a left-recursive ANTLR rule, in which an earlier alternative binds tighter. The numbers are the
    /// indices, from 0, of the alternatives that have `<assoc=right>`.
    Ranked(Spanned<String>, Vec<usize>),
}

/// A spelling that the language does not have, such as `&&` in Python.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ForeignSpelling {
    /// The wrong text.
    pub text: Spanned<String>,
    /// The message of the error.
    pub message: Spanned<String>,
    /// The text that the fix writes in its place.
    pub replacement: Option<Spanned<String>>,
}

/// A form that a grammar parses only to explain why it is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct WrongForm {
    /// The [place](super::Grammar::selector) of its nodes.
    pub place: Spanned<String>,
    /// The message of the error.
    pub message: Spanned<String>,
}

/// The properties of an ANTLR lexer rule, apart from its body.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct LexerRule {
    /// The name in its definition.
    pub name: Spanned<String>,
    /// Whether it is a `fragment`, which other lexer rules can use but which is not a token itself.
    pub is_fragment: bool,
    /// The lexer mode in which the rule is active: `DEFAULT_MODE`, unless it follows a `mode` declaration.
    pub mode: String,
    /// The value of the rule's own `caseInsensitive` option, if it sets one.
    pub ignores_case: Option<bool>,
    /// The commands that its actions call, and then those after its `->`.
    pub commands: Vec<Command>,
    /// The index of the alternative that this is about, if the rule has several and their actions call commands.
    /// The rule then has one such directive for each.
    pub alternative: Option<usize>,
    /// The parts of its body that match only if a predicate holds.
    pub guarded: Vec<Span>,
    /// Its first predicate, or action that is not followed.
    pub ignored_code: Option<Span>,
    /// Whether it has so little beside its body that, if the body is one string, ANTLR lets that string
    /// stand for the token in parser rules.
    pub is_plain: bool,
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

/// A reference to another grammar file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Import {
    /// The file's path, relative to the folder of the importing file.
    pub path: Spanned<String>,
    /// The [name](super::Notation::name) of the file's notation. If it is `None`, the notation is detected.
    pub notation: Option<Spanned<String>>,
    /// Whether ANTLR's `tokenVocab` names the file. Its options then hold, unlike those of an `import`.
    pub is_vocabulary: bool,
}

/// A definition. `@pass EXPRESSION` is a rule with the name `@pass`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Rule {
    /// The name of the rule.
    pub name: Spanned<String>,
    /// The names in `Name<A, B>`. Most rules have none.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub parameters: Vec<Spanned<String>>,
    /// The span of the sign between the name and the body, such as `::=`, `=` or `=/`.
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
    /// `A - B - C`: matches what `A` matches, unless `B` or `C` matches the same text.
    Difference(Box<Spanned<Expression>>, Vec<Spanned<Expression>>),
    /// A repeated or optional item.
    Repeat(Box<Repeat>),
    /// `1#x` in ABNF: a comma-separated list, as the HTTP standards write it.
    List(Box<Repeat>),
    /// An expression in parentheses.
    Group(Box<Spanned<Expression>>),
    /// `name:X`: what `X` matches is a field of that name.
    Labelled(Box<Named>),
    /// `X -> Name`: an alternative with a name.
    Variant(Box<Named>),
    /// `&X` or `!X`: tests whether `X` matches next, without consuming input.
    Lookahead(Box<Lookahead>),
    /// A non-greedy repetition, such as ANTLR's `.*?`.
    Lazy(Box<Spanned<Expression>>),
    /// Any one token but these: ANTLR's `.` and `~` in a parser rule.
    AnyTokenBut(Vec<Spanned<Expression>>),
    /// A use of a rule, or of a parameter.
    Name(String),
    /// `Name<x, y>`: a use of a rule with parameters.
    Instance(Box<Instance>),
    /// `$name`: the text that the label `name` has matched earlier in the same token.
    Backreference(String),
    /// A string, or characters given by number.
    Text(Text),
    /// One character out of a set.
    Class(Class),
    /// A description for people, such as `<any character>`, without its brackets.
    Prose(String),
    /// A placeholder for text with a syntax error.
    Invalid,
}

/// A use of a rule with parameters. It stands for that rule's body, with the arguments put in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Instance {
    /// The name of the rule.
    pub name: Spanned<String>,
    /// One for each parameter.
    pub arguments: Vec<Spanned<Expression>>,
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

/// `&X` or `!X`: a test of the input that comes next, which consumes none of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Lookahead {
    /// What is looked for.
    pub item: Spanned<Expression>,
    /// Whether the test is `!X`, which passes only if the item does not match.
    pub negated: bool,
}

/// `x?`, `x*`, `x+`, `[x]` or `2*4x`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Repeat {
    /// What is repeated.
    pub item: Spanned<Expression>,
    /// The minimum number of repetitions.
    pub min: u32,
    /// The maximum number of repetitions, or `None` if there is no bound.
    pub max: Option<u32>,
}

/// Fixed text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Text {
    /// The characters.
    pub value: String,
    /// Whether ASCII letters match in either case. If it is `None`,
    /// [`Options::ignore_case`](super::Options::ignore_case) and `@ignore-case` decide.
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
    /// In a set of ANTLR: how many of the ranges, at the end, come from `\p{…}`. `caseInsensitive` leaves
    /// those as they are.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) from_properties: usize,
}

impl Class {
    /// The ranges that do not come from a property in a set of ANTLR.
    pub(crate) fn written(&self) -> &[RangeInclusive<u32>] {
        &self.ranges[..self.ranges.len() - self.from_properties]
    }
}

impl Expression {
    /// Whether it is `.`, any one character.
    pub(crate) fn is_dot(&self) -> bool {
        matches!(self, Self::Class(class) if class.negated && class.ranges.is_empty())
    }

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
            Self::Instance(instance) => instance.arguments.iter().collect(),
            Self::Lookahead(lookahead) => vec![&lookahead.item],
            Self::Name(_)
            | Self::Backreference(_)
            | Self::Text(_)
            | Self::Class(_)
            | Self::Prose(_)
            | Self::Invalid => Vec::new(),
        }
    }
}

impl Rule {
    /// The place of a parameter among those of this rule.
    pub(crate) fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|own| own.node == name)
    }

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
    /// The rule names in `@reserve`, `@token`, `@hide`, `@indent`, `@describe` or `@start`. For any other directive it
    /// is empty.
    pub fn rules(&self) -> &[Spanned<String>] {
        match self {
            Self::Reserve(names) | Self::Token(names) | Self::Hide(names) => names,
            Self::Indent(names) => &names[..],
            Self::Describe(name, _) | Self::Start(name) => std::slice::from_ref(name),
            _ => &[],
        }
    }
}
