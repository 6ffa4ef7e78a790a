//! The checked form of a grammar: names resolved, and every expression in one list.

mod facts;
mod files;
pub(crate) mod graph;
mod lexer;
mod operators;
pub(crate) mod places;
mod rule_names;
mod shapes;
mod sites;
mod sizes;
mod slips;
mod words;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use facts::{Facts, NEVER};
pub(crate) use files::{File, FileId, Files};
pub(crate) use lexer::{Channel, Lexer, LexerRule, ModeChange, Outcome};
pub(crate) use operators::{Associativity, Fixity, Form, Level, Piece, Reach, Restriction};
pub(crate) use sites::{MAX_SITES, MAX_VARIANTS, Site, SiteId};
pub(crate) use sizes::{Size, sizes};
pub(crate) use slips::{ForeignSpelling, WrongForm};
pub(crate) use words::{describe_text, readable, typical};

use super::Notation;
use crate::{Span, Spanned};

pub(crate) type CharSet = crate::text::char_set::CharSet<Vec<u32>>;
pub(crate) type RuleId = usize;
/// An index into [`Model::exprs`]. The parts of an expression come before it.
pub(crate) type ExprId = usize;

#[derive(Clone, Debug)]
pub(crate) struct Model {
    /// Every span in the model counts in the joined text of these.
    pub files: Arc<Files>,
    /// The notation of the main file, or of the file that it extends. It decides which spellings of a name
    /// are equal.
    pub notation: Notation,
    /// What the grammar was read with.
    pub options: super::Options,
    /// The rules of the main file come first. Of an imported file, only those that are used are here.
    pub rules: Vec<Rule>,
    pub exprs: Vec<Expr>,
    pub start: RuleId,
    pub skip: Option<RuleId>,
    /// Indexed by token number: one expression that stands for the token. It is empty without a skip rule.
    pub tokens: Vec<ExprId>,
    /// Whether the grammar has `@contextual`, so that the lexer prefers the tokens that the parser can accept.
    pub is_contextual: bool,
    pub indentation: Option<Indentation>,
    /// The ANTLR-style lexer, if the grammar has one. It then produces the tokens, and the skip rule only
    /// describes what may be skipped.
    pub lexer: Option<Lexer>,
    /// The sites that are not plain rules. See [`SiteId`].
    pub sites: Vec<Site>,
    pub facts: Facts,
    /// The prose and the undefined names, in the order of the rules.
    pub gaps: Vec<Gap>,
    pub foreign_spellings: Vec<ForeignSpelling>,
    pub wrong_forms: Vec<WrongForm>,
}

/// A part of the grammar that its files do not spell out.
#[derive(Clone, Debug)]
pub(crate) struct Gap {
    pub expr: ExprId,
    pub kind: GapKind,
}

#[derive(Clone, Debug)]
pub(crate) enum GapKind {
    /// With the number of the RFC that it cites.
    Prose(Option<String>),
    Undefined(String),
}

/// The three tokens of `@indent`. Each is a lexical rule that only the lexer's layout logic produces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Indentation {
    pub newline: RuleId,
    pub indent: RuleId,
    pub dedent: RuleId,
}

impl Indentation {
    pub fn rules(self) -> [RuleId; 3] {
        [self.newline, self.indent, self.dedent]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub name: String,
    /// The name in its definition, or the first use if the rule has no definition.
    pub name_span: Span,
    /// Its definitions in the source. A core rule of ABNF has none, and neither has a token of `@indent`.
    pub definitions: Vec<Span>,
    /// Its expressions. The last is the body.
    pub exprs: Range<ExprId>,
    /// Whether it is read character by character, and is a leaf in the tree.
    pub lexical: bool,
    /// Whether, as a token, it matches no keyword.
    pub is_reserved: bool,
    /// Whether `@hide` names it, so that its children take the place of its node.
    pub is_hidden: bool,
    /// What messages call it in place of its name.
    pub description: Option<String>,
    /// Its alternatives as operators and atoms, if the rule has precedence levels. Otherwise this is empty.
    pub forms: Vec<Form>,
    /// The expressions in it that have a variant.
    pub variants: Vec<ExprId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: Kind,
    pub span: Span,
    pub rule: RuleId,
    /// Its token number, if it is a literal or a use of a lexical rule within a rule that is made of tokens.
    pub token: Option<usize>,
    /// For a repetition: whether it is non-greedy.
    pub is_lazy: bool,
    pub capture: Option<Capture>,

    /// Its label. What it matches is then a node of its own.
    pub field: Option<Box<Spanned<String>>>,
    /// Its `-> Name`, which becomes the variant of the enclosing node.
    pub variant: Option<Box<Spanned<String>>>,
}

/// The part that an expression has in a back-reference. The labels that are referred to are numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Capture {
    /// The lexer keeps its text.
    Keep(u32),
    /// It is `$label`. Only the lexer knows the text, so to every other pass the expression is `.*`.
    Recall(u32),
}

impl Expr {
    /// Whether it is a lazy repeat or a back-reference, and so matches less than its [`Kind`] says.
    pub fn needs_threads(&self) -> bool {
        self.is_lazy || matches!(self.capture, Some(Capture::Recall(_)))
    }
}

#[derive(Clone, Debug)]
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
    /// `&item`, or `!item` if it is negated. It consumes nothing. `item` uses no recursive rule, except
    /// inside a token.
    Lookahead {
        item: ExprId,
        negated: bool,
    },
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
        let cases = if self.folds {
            [c.to_ascii_lowercase(), c.to_ascii_uppercase()]
        } else {
            [c, c]
        };
        CharSet::from_ranges(cases.map(|c| c.into()..=c.into()))
    }
}

impl Kind {
    pub fn parts(&self) -> &[ExprId] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { item, .. } | Self::Lookahead { item, .. } => std::slice::from_ref(item),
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

    /// The rule that the expression is a use of.
    pub fn used_rule(&self, expr: ExprId) -> Option<RuleId> {
        match *self.kind(expr) {
            Kind::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    /// The text of the expression, if it is a string.
    pub fn literal_text(&self, expr: ExprId) -> Option<&str> {
        match self.kind(expr) {
            Kind::Literal(literal) => Some(&literal.text),
            _ => None,
        }
    }

    /// The parts of the expression if it is a sequence, and otherwise none.
    pub fn sequence_parts(&self, expr: ExprId) -> &[ExprId] {
        match self.kind(expr) {
            Kind::Sequence(parts) => parts,
            _ => &[],
        }
    }

    pub fn body(&self, rule: RuleId) -> ExprId {
        self.rules[rule].body()
    }

    /// The first rule of that name. An imported file may have another.
    pub fn find(&self, name: &str) -> Option<RuleId> {
        self.rules_named(name).next()
    }

    pub fn rules_named(&self, name: &str) -> impl Iterator<Item = RuleId> {
        let name = name.replace(' ', "_");
        (0..self.rules.len()).filter(move |&id| {
            let rule = &self.rules[id];
            rule.name == name
                || (rule.name.eq_ignore_ascii_case(&name)
                    && (self.notation.ignores_case_of_names()
                        || self
                            .files
                            .at(rule.name_span)
                            .notation
                            .ignores_case_of_names()))
        })
    }

    /// The text of all files, joined.
    pub fn text(&self) -> &str {
        self.files.text()
    }

    /// What messages about a user's text call a rule.
    pub fn describe_rule(&self, rule: RuleId) -> &str {
        let rule = &self.rules[rule];
        rule.description.as_ref().unwrap_or(&rule.name)
    }

    pub fn is_prose(&self, expr: ExprId) -> bool {
        let gap = self.gaps.binary_search_by_key(&expr, |gap| gap.expr);
        gap.is_ok_and(|gap| matches!(self.gaps[gap].kind, GapKind::Prose(_)))
    }

    /// Whether it is one of the tokens that `@indent` makes.
    pub fn is_layout(&self, rule: RuleId) -> bool {
        self.indentation
            .is_some_and(|tokens| tokens.rules().contains(&rule))
    }

    /// Whether the rule is a sequence of tokens, with skipped text between them.
    pub fn reads_tokens(&self, rule: RuleId) -> bool {
        self.skip.is_some() && !self.rules[rule].lexical
    }

    /// The rules that a rule mentions, with repeats.
    pub fn mentions(&self, rule: RuleId) -> impl Iterator<Item = RuleId> + '_ {
        self.exprs[self.rules[rule].exprs.clone()]
            .iter()
            .filter_map(|expr| match expr.kind {
                Kind::Rule(rule) => Some(rule),
                _ => None,
            })
    }

    /// For each rule, whether one of `roots` leads to it.
    pub fn reached_from(&self, roots: impl IntoIterator<Item = RuleId>) -> Vec<bool> {
        graph::reached(self.rules.len(), roots, |rule| self.mentions(rule))
    }

    /// For each rule, whether it uses a `wanted` rule, directly or not. The rules in `containers`, and those
    /// that use them, count too.
    pub fn containers(&self, wanted: impl Fn(RuleId) -> bool, containers: &[RuleId]) -> Vec<bool> {
        let count = self.rules.len();
        let mut users = vec![Vec::new(); count];
        (0..count).for_each(|rule| self.mentions(rule).for_each(|used| users[used].push(rule)));
        let above = (0..count)
            .filter(|&rule| wanted(rule))
            .flat_map(|rule| &users[rule]);
        graph::reached(count, above.chain(containers).copied(), |rule| {
            users[rule].clone()
        })
    }

    /// For each rule, whether parsing can reach it from the start rule, the skip rule or a lexer rule.
    pub fn needed_rules(&self) -> Vec<bool> {
        let patterns = self.lexer.iter().flat_map(|lexer| &lexer.rules);
        let competing = patterns.filter_map(|rule| match *self.kind(rule.pattern) {
            Kind::Rule(rule) => Some(rule),
            _ => Some(self.exprs[rule.pattern].rule).filter(|&rule| !self.rules[rule].is_core()),
        });
        self.reached_from([self.start].into_iter().chain(self.skip).chain(competing))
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
        &self.text()[self.exprs[expr].span.range()]
    }
}
