//! Finds the lexer rule of an ANTLR grammar whose ignored code may be the cause of a mistake.

use super::Grammar;
use super::mistake::Mistake;
use crate::grammar::engine::{Cursor, Expectation, History, Session};
use crate::grammar::model::{ExprId, Kind, Outcome, RuleId};

/// How many stretches of skipped text before a mistake count as near it.
const NEAREST_SKIPPED: usize = 3;

impl Grammar {
    /// A rule with ignored code that makes the unexpected token, the one before it or the skipped text between
    /// them, or that was expected and could start there.
    pub(super) fn rule_with_ignored_code(
        &self,
        session: &mut Session<'_>,
        history: &History,
        mistake: &Mistake,
    ) -> Option<RuleId> {
        let model = &self.model;
        let lexer = model.lexer.as_ref()?;
        (session.has_tokens() && !lexer.ignored_code.is_empty()).then_some(())?;
        let has_code = |rule: &RuleId| lexer.ignored_code.contains_key(rule);
        // The rule itself, or else a fragment that it uses.
        let culprit = |pattern: ExprId| {
            let rule = match *model.kind(pattern) {
                Kind::Rule(rule) => rule,
                _ => Some(model.exprs[pattern].rule).filter(has_code)?,
            };
            Some(rule).filter(has_code).or_else(|| {
                let is_used = model.reached_from([rule]);
                (0..is_used.len()).find(|rule| is_used[*rule] && has_code(rule))
            })
        };
        let text = session.text;
        let starts_at = |pattern: ExprId, offset: usize| {
            let first = text.get(offset..).and_then(|rest| rest.chars().next());
            first.is_some_and(|first| model.may_start_with(pattern, first))
        };
        let mut skipped_starts = Vec::new();
        let mut position = history.cursor.position;
        while let Ok(Some(after)) = session.skip_once(position) {
            skipped_starts.push(position.offset);
            position = after;
        }
        let mut maker_at = |cursor: Cursor| {
            let lexeme = session.lexeme(cursor).ok()?;
            let is_its_token = |expr: ExprId| {
                let token = model.exprs[expr].token;
                token.is_some_and(|token| session.tokens(lexeme).contains(&(token as u32)))
            };
            let makers = lexer.rules.iter().filter(|rule| {
                matches!(rule.outcome, Outcome::Token(token) if is_its_token(token))
                    && starts_at(rule.pattern, lexeme.start)
            });
            makers.map(|rule| rule.pattern).find_map(culprit)
        };
        let expected = || {
            mistake.expected.iter().find_map(|expectation| {
                let rule = match *expectation {
                    Expectation::Rule(rule) if has_code(&rule) => rule,
                    _ => return None,
                };
                let is_unmade = model.rules[rule].is_core();
                (is_unmade || starts_at(model.body(rule), mistake.span.start)).then_some(rule)
            })
        };
        let skipped = || {
            let nearest = skipped_starts.iter().rev().take(NEAREST_SKIPPED);
            let skippers = lexer.rules.iter().filter(|rule| {
                rule.is_skipped() && nearest.clone().any(|&start| starts_at(rule.pattern, start))
            });
            skippers.map(|rule| rule.pattern).find_map(culprit)
        };
        expected()
            .or_else(|| maker_at(history.cursor))
            .or_else(|| maker_at(history.previous()?))
            .or_else(skipped)
    }
}
