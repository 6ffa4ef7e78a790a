//! With `@contextual`, a keyword does not match the start of a longer word, although the parser has no use
//! for that word.

use super::Lexer;
use super::dfa::Match;
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::model::{ExprId, Kind, Model};
use crate::text::words::is_word_part;

/// What a token has to do with words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// A string, or a rule that only lists strings.
    Fixed,
    /// A token with `@reserve`. All that it matches is one word, whatever its characters.
    Name,
    /// It can start with a space, as the text within a string does, so it says nothing of where a word ends.
    Text,
    Other,
}

/// By token.
pub(super) fn token_kinds(model: &Model) -> Vec<TokenKind> {
    let is_fixed = model.solve(false, |expr, known| match *model.kind(expr) {
        Kind::Literal(_) => true,
        Kind::Rule(rule) => known[model.body(rule)],
        Kind::Choice(ref parts) => parts.iter().all(|&part| known[part]),
        _ => false,
    });
    let kind = |&token: &ExprId| match *model.kind(token) {
        _ if is_fixed[token] => TokenKind::Fixed,
        _ if model.may_start_with(token, ' ') => TokenKind::Text,
        Kind::Rule(rule) if model.rules[rule].is_reserved => TokenKind::Name,
        _ => TokenKind::Other,
    };
    model.tokens.iter().map(kind).collect()
}

pub(in crate::grammar::engine) fn is_within_word(text: &str, offset: usize) -> bool {
    let (before, after) = text.split_at(offset);
    before.ends_with(is_word_part) && after.starts_with(is_word_part)
}

impl Lexer<'_> {
    /// Whether fixed text from `start` to `end` is a keyword, and another token makes a longer word of it.
    pub(super) fn splits_word(
        &mut self,
        start: usize,
        end: usize,
        budget: &mut Budget,
    ) -> Work<bool> {
        let keyword = &self.text[start..end];
        let is_word = keyword.ends_with(is_word_part) && keyword.contains(char::is_alphabetic);
        // The `n` in `"a\nb"` is an escape.
        if !is_word || self.text[..start].ends_with('\\') {
            return Ok(false);
        }
        let rivals = match self.text[end..].chars().next() {
            None | Some(' ' | '\n') => return Ok(false),
            Some(next) if is_word_part(next) || next == '-' => self.tables.words,
            // A token such as `LABEL ::= NAME ':'` does not make `default:` one word.
            Some(_) => self.tables.names,
        };
        let longest = self.longest(rivals, start, budget)?;
        Ok(longest.is_some_and(|Match { end: further, .. }| further > end))
    }
}
