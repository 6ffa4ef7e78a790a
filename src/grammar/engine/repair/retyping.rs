//! Edits to characters in a grammar with tokens, such as a quote that is put in. The lexer reads the changed
//! text, and the tokens that it finds stand in for the old ones.

use super::Slip;
use super::costs::Cost;
use super::edits::{Edit, Writing};
use super::history::History;
use super::scene::Scene;
use crate::Span;
use crate::grammar::engine::{Layout, Position, Session, Work};

/// How many bytes after the change the lexer may read until it is in step again, and how many tokens.
const MAX_BYTES_AFTER: usize = 1000;
const MAX_TOKENS: usize = 12;
/// The gain if the characters around the change, so many on each side, then read as they do somewhere nearby.
const SEEN_NEARBY: Cost = 15;
const CONTEXT: usize = 3;
const NEARBY: usize = 2000;

/// A change to the text.
pub(super) struct Retyping {
    pub span: Span,
    pub text: String,
    pub slip: Slip,
    /// The lexer reads again from here, since the change may join all that follows into one token.
    pub from: usize,
    pub cost: Cost,
}

impl Retyping {
    pub fn new(span: Span, text: impl Into<String>, cost: Cost) -> Self {
        Self {
            span,
            text: text.into(),
            slip: Slip::Unknown,
            from: span.start,
            cost,
        }
    }

    pub fn with_slip(self, slip: Slip) -> Self {
        Self { slip, ..self }
    }

    fn is_seen_nearby(&self, text: &str) -> bool {
        let around = |reach: usize| {
            [
                text.floor_char_boundary(self.span.start.saturating_sub(reach)),
                text.ceil_char_boundary(self.span.end + reach),
            ]
        };
        let [start, end] = around(CONTEXT);
        let [first, last] = around(NEARBY);
        text[first..last].contains(
            &[
                &text[start..self.span.start],
                &self.text,
                &text[self.span.end..end],
            ]
            .concat(),
        )
    }
}

impl Session<'_> {
    /// The edits for those of the changes that give tokens which the parser takes.
    pub(super) fn retyped(
        &mut self,
        scene: &Scene<'_>,
        history: &History,
        changes: Vec<Retyping>,
    ) -> Work<Vec<Edit>> {
        let mut edits = Vec::new();
        for change in changes {
            if let Some(edit) = self.relexed(history, &change)? {
                let gain = if change.is_seen_nearby(scene.text) {
                    SEEN_NEARBY
                } else {
                    0
                };
                edits.push(Edit {
                    slip: change.slip,
                    cost: change.cost - gain,
                    writing: Writing::Text(change.span, change.text),
                    ..edit
                });
            }
        }
        Ok(edits)
    }

    fn relexed(&mut self, history: &History, change: &Retyping) -> Work<Option<Edit>> {
        let text = self.text;
        let Span { start, end } = change.span;
        let recent = &history.steps[history.floor..];
        // A token that only touches the change may grow by it.
        let is_before = |span: Span| {
            span.end < change.from
                || (span.end == change.from
                    && (!self.has_tokens() || text[span.range()].trim().is_empty()))
        };
        let step = history.floor + recent.partition_point(|step| is_before(step.span));
        let cursor = history.before(step);
        if cursor.offset() > start {
            return Ok(None);
        }
        if !self.has_tokens() {
            let words = Vec::from_iter(self.word_of_text(
                &text[text.floor_char_boundary(cursor.offset())..start],
                &change.text,
            ));
            return Ok(Some(Edit {
                words,
                removed: Span::new(cursor.offset(), end),
                resume: Some(Position::at(end)),
                ..Edit::at(history, step)
            }));
        }
        let first = self.lexeme(cursor)?.start.min(start);
        let last = text.floor_char_boundary(end + MAX_BYTES_AFTER);
        let window = [&text[first..start], &change.text, &text[end..last]].concat();
        let changed_until = start - first + change.text.len();
        self.budget.spend(window.len() as u64 / 64, 0)?;
        let mut lexer = self.session_for(&window);
        let mut position = Position {
            offset: 0,
            layout: Layout::within_line_of(cursor.position.layout),
        };
        let mut symbols = Vec::new();
        // After a deletion, what has come together may be one token.
        while position.offset < changed_until
            || (symbols.is_empty()
                && position.offset == changed_until
                && change.text.is_empty()
                && first < start)
        {
            if let Some(after) = lexer.skip_once(position)? {
                position = after;
                continue;
            }
            let lexeme = lexer.lexeme_at(position)?;
            if lexer.tokens(lexeme).is_empty()
                || lexeme.end == position.offset
                || symbols.len() == MAX_TOKENS
            {
                return Ok(None);
            }
            symbols.push((lexeme.symbol, lexer.tokens(lexeme)[0] as usize));
            position = lexeme.after();
        }
        drop(lexer);
        self.catch_up_with_lexers();
        let resume = end + (position.offset - changed_until);
        let words = symbols
            .into_iter()
            .map(|(symbol, token)| self.word_of_token(symbol, token))
            .collect();
        let mut edit = Edit {
            words,
            ..Edit::at(history, step)
        };
        let Some(after) = self
            .after_edit(history, &edit)?
            .filter(|_| resume < last || last == text.len())
        else {
            return Ok(None);
        };
        edit.removed = Span::new(first, resume);
        edit.resume = Some(Position {
            offset: resume,
            ..after.position
        });
        Ok(Some(edit))
    }
}
