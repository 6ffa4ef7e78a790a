//! The checked form of a grammar: names resolved, and every expression in one list.

mod facts;
pub(crate) mod graph;
mod lower;
mod tokens;

use std::ops::Range;

pub(crate) use facts::{Facts, NEVER};
pub(crate) use lower::{CORE_RULES, lower};

use super::Notation;
use crate::text::wording::quoted;
use crate::{Source, Span};

pub(crate) type CharSet = crate::text::char_set::CharSet<Vec<u32>>;
pub(crate) type RuleId = usize;
/// An index into [`Model::exprs`]. The parts of an expression come before it.
pub(crate) type ExprId = usize;

#[derive(Debug)]
pub(crate) struct Model {
    pub source: Source,
    pub notation: Notation,
    pub rules: Vec<Rule>,
    pub exprs: Vec<Expr>,
    pub start: RuleId,
    pub skip: Option<RuleId>,
    /// One use of each token. Empty without a skip rule.
    pub tokens: Vec<ExprId>,
    pub facts: Facts,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub name: String,
    /// For a core rule of ABNF, its first use.
    pub name_span: Span,
    /// Its definitions in the source. A core rule has none.
    pub definitions: Vec<Span>,
    /// Its expressions. The last is the body.
    pub exprs: Range<ExprId>,
    /// Whether it is read character by character, and is a leaf in the tree.
    pub lexical: bool,
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: Kind,
    pub span: Span,
    pub rule: RuleId,
    /// The token that it stands for, in a rule that is made of tokens.
    pub token: Option<usize>,
}

#[derive(Debug)]
pub(crate) enum Kind {
    Literal(Literal),
    Class(CharSet),
    Rule(RuleId),
    Sequence(Vec<ExprId>),
    Choice(Vec<ExprId>),
    Repeat {
        item: ExprId,
        min: u32,
        max: Option<u32>,
    },
    Difference([ExprId; 2]),
    /// Prose or an undefined name. It matches nothing.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Literal {
    /// Never empty.
    pub text: String,
    /// Whether it has letters, and they match in either case.
    pub folds: bool,
    /// Whether its spaces stand for skipped text.
    pub words: bool,
}

impl Literal {
    pub fn set_of(&self, c: char) -> CharSet {
        let cases = if self.folds { [c.to_ascii_lowercase(), c.to_ascii_uppercase()] } else { [c, c] };
        CharSet::from_ranges(cases.map(|c| c.into()..=c.into()))
    }
}

impl Kind {
    pub fn parts(&self) -> &[ExprId] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { item, .. } => std::slice::from_ref(item),
            Self::Difference(sides) => sides,
            Self::Literal(_) | Self::Class(_) | Self::Rule(_) | Self::Unknown => &[],
        }
    }
}

impl Rule {
    pub fn body(&self) -> ExprId {
        self.exprs.end - 1
    }

    pub fn is_core(&self) -> bool {
        self.definitions.is_empty()
    }
}

impl Model {
    pub fn kind(&self, expr: ExprId) -> &Kind {
        &self.exprs[expr].kind
    }

    pub fn body(&self, rule: RuleId) -> ExprId {
        self.rules[rule].body()
    }

    pub fn find(&self, name: &str) -> Option<RuleId> {
        let ignores_case = self.notation == Notation::Abnf;
        self.rules.iter().position(|rule| rule.name == name || (ignores_case && rule.name.eq_ignore_ascii_case(name)))
    }

    /// Whether the rule is a sequence of tokens, with skipped text between them.
    pub fn reads_tokens(&self, rule: RuleId) -> bool {
        self.skip.is_some() && !self.rules[rule].lexical
    }

    /// The rules that a rule mentions, with repeats.
    pub fn mentions(&self, rule: RuleId) -> impl Iterator<Item = RuleId> + '_ {
        self.exprs[self.rules[rule].exprs.clone()].iter().filter_map(|expr| match expr.kind {
            Kind::Rule(rule) => Some(rule),
            _ => None,
        })
    }

    /// For each rule, whether one of `roots` leads to it.
    pub fn reached_from(&self, roots: impl IntoIterator<Item = RuleId>) -> Vec<bool> {
        graph::reached(self.rules.len(), roots, |rule| self.mentions(rule))
    }

    /// An expression and all within it, outer ones first.
    pub fn within(&self, expr: ExprId) -> impl Iterator<Item = ExprId> + '_ {
        let mut pending = vec![expr];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(self.kind(next).parts().iter().rev());
            Some(next)
        })
    }

    pub fn text_of(&self, expr: ExprId) -> &str {
        &self.source.text()[self.exprs[expr].span.range()]
    }

    /// What messages call an expression: a literal in backticks, a name, or its text in the grammar.
    pub fn describe(&self, expr: ExprId) -> String {
        let owner = &self.rules[self.exprs[expr].rule];
        match self.kind(expr) {
            Kind::Literal(literal) => describe_text(&literal.text),
            Kind::Rule(rule) => self.rules[*rule].name.clone(),
            _ if owner.is_core() || self.text_of(expr).len() > 40 => owner.name.clone(),
            _ => crate::text::wording::visible(self.text_of(expr)).into_owned(),
        }
    }
}

pub(crate) fn describe_text(text: &str) -> String {
    match text {
        "\n" => "LF".to_owned(),
        "\r\n" => "CRLF".to_owned(),
        "\r" => "CR".to_owned(),
        " " => "a space".to_owned(),
        "\t" => "a tab".to_owned(),
        _ => quoted(text),
    }
}

/// The character of a set that reads best.
pub(crate) fn readable(set: &CharSet) -> Option<char> {
    let liked = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain(' '..='~');
    liked.chain(['\n']).find(|&c| set.contains(c.into())).or_else(|| set.chars().next())
}
