//! The steps that read tokens.

use super::{Compiler, Mode, Sought};
use crate::grammar::engine::ids::NodeId;
use crate::grammar::engine::program::Step;
use crate::grammar::model::{CharSet, ExprId, Kind};

/// How many rules may lie between a choice of tokens and the tokens themselves.
const DEEPEST_CHOICE: usize = 2;

pub(super) fn token_set(tokens: impl IntoIterator<Item = usize>) -> CharSet {
    CharSet::from_ranges(tokens.into_iter().map(|token| token as u32..=token as u32))
}

impl Compiler<'_> {
    /// Compiles a read of the token that `expr` stands for. It fails if the text also matches one of the
    /// tokens in `none_of`.
    pub(super) fn token(
        &mut self,
        expr: ExprId,
        mut none_of: CharSet,
        mode: Mode,
        next: NodeId,
    ) -> NodeId {
        let model = self.model;
        if matches!(*model.kind(expr), Kind::Rule(rule) if model.lexer.as_ref().is_some_and(|lexer| lexer.end == Some(rule)))
        {
            return self.test(Sought::AnyToken, true, mode, next);
        }
        if self.is_reserved(expr) {
            none_of = CharSet::union([&none_of, self.keywords()]);
        }
        let terminal = self.terminal(token_set(model.exprs[expr].token), none_of);
        let first = self.step(
            Step::Read {
                terminal,
                expr: expr as u32,
                inside: false,
            },
            mode,
            next,
        );
        // The lexer gives no empty token, so one that may be empty may be absent.
        let absent = if model.facts.always_nullable[expr] {
            next
        } else if model.facts.nullable[expr] && self.matches_at_end(expr) {
            self.test(Sought::AnyToken, true, mode, next)
        } else {
            return first;
        };
        let fork = self.step(Step::Pass, mode, first);
        self.edge(fork, Step::Pass, absent);
        fork
    }

    fn is_reserved(&self, expr: ExprId) -> bool {
        matches!(*self.model.kind(expr), Kind::Rule(rule) if self.model.rules[rule].is_reserved)
    }

    /// The keywords: the tokens that are string literals in non-lexical rules.
    fn keywords(&mut self) -> &CharSet {
        let model = self.model;
        let is_keyword = |expr: ExprId| {
            matches!(model.kind(expr), Kind::Literal(_))
                && model.reads_tokens(model.exprs[expr].rule)
        };
        self.keywords.get_or_insert_with(|| {
            token_set((0..model.tokens.len()).filter(|&token| is_keyword(model.tokens[token])))
        })
    }

    fn matches_at_end(&mut self, expr: ExprId) -> bool {
        if self.matches_at_end.is_empty() {
            self.matches_at_end = self.model.matches_at_end();
        }
        self.matches_at_end[expr]
    }

    /// The set of every token, including `NO_TOKEN`, so that it matches anything but the end of the text.
    pub(super) fn any_token(&self) -> CharSet {
        CharSet::from_ranges([0..=crate::grammar::engine::lexer::NO_TOKEN])
    }

    /// The set of tokens, if `expr` is just one token or a choice between single tokens.
    pub(super) fn plain_tokens(&self, expr: ExprId) -> Option<CharSet> {
        self.tokens_within(expr, 0)
    }

    fn tokens_within(&self, expr: ExprId, depth: usize) -> Option<CharSet> {
        match (self.model.exprs[expr].token, self.model.kind(expr)) {
            (Some(token), _) => (!self.is_reserved(expr) && !self.model.facts.nullable[expr])
                .then(|| token_set([token])),
            (_, Kind::Rule(rule)) if depth < DEEPEST_CHOICE => {
                self.tokens_within(self.model.body(*rule), depth + 1)
            }
            (_, Kind::Choice(parts)) => {
                let sets: Option<Vec<_>> = parts
                    .iter()
                    .map(|&part| self.tokens_within(part, depth))
                    .collect();
                Some(CharSet::union(&sets?))
            }
            _ => None,
        }
    }
}
