//! Parses up to an error while recording the recent states, so that a repair can start a little before the error.

use crate::Span;
use crate::grammar::engine::earley::OutputId;
use crate::grammar::engine::ids::SymbolId;
use crate::grammar::engine::transitions::{State, Transition};
use crate::grammar::engine::{Cursor, Lexeme, Position, Session, TokenList, Work};
use crate::grammar::model::RuleId;

/// About this many symbols are remembered.
const MAX_STEPS: usize = 1 << 17;
/// How far back to look for the start of the rule that is open at an error, in tokens or in characters.
const TOKENS_SOUGHT: usize = 200;
const CHARACTERS_SOUGHT: usize = 2000;
const LONGEST_CLOSING: usize = 400;

/// One symbol that was read. It has no text if a repair has put it in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Consumed {
    pub before: Cursor,
    pub output: OutputId,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct History {
    pub(super) steps: Vec<Consumed>,
    /// The first step at which an edit may start. Earlier steps precede the last repair, or their states were
    /// dropped from the cache.
    pub(super) floor: usize,
    pub cursor: Cursor,
    /// All tokens that were read or put in, if the grammar has tokens.
    pub(super) tokens: Option<TokenList>,
}

impl History {
    pub fn new(session: &Session<'_>) -> Self {
        Self {
            steps: Vec::with_capacity(MAX_STEPS.min(session.text.len() / 8)),
            floor: 0,
            cursor: Cursor::at(0),
            tokens: session
                .engine
                .has_tokens()
                .then(|| TokenList::for_text(session.text)),
        }
    }

    /// The cursor before a step. After the last, it is the current one.
    pub(super) fn before(&self, step: usize) -> Cursor {
        debug_assert!(step >= self.floor);
        self.steps.get(step).map_or(self.cursor, |step| step.before)
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        lexeme: Lexeme,
        Transition { next, output }: Transition<OutputId>,
    ) {
        if let Some(tokens) = &mut self.tokens {
            tokens.push(lexeme);
        }
        let after = Cursor {
            state: next,
            position: lexeme.after(),
        };
        if self.steps.len() == 2 * MAX_STEPS {
            self.steps.drain(..MAX_STEPS);
            self.floor = self.floor.saturating_sub(MAX_STEPS);
        }
        self.steps.push(Consumed {
            before: std::mem::replace(&mut self.cursor, after),
            output,
            span: lexeme.span(),
        });
    }

    pub(super) fn go_back_to(&mut self, step: usize) {
        self.cursor = self.before(step);
        if let Some(tokens) = &mut self.tokens {
            tokens.truncate(tokens.len() - (self.steps.len() - step));
        }
        self.steps.truncate(step);
    }

    pub(super) fn resume_at(&mut self, cursor: Cursor) {
        self.cursor = cursor;
        self.floor = self.steps.len();
    }

    /// The spans of the symbols that were read from the text, the latest first.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.steps
            .iter()
            .rev()
            .map(|step| step.span)
            .filter(|span| !span.is_empty())
    }

    /// The cursor before the last symbol, unless a repair has come since.
    pub fn previous(&self) -> Option<Cursor> {
        self.steps[self.floor..].last().map(|step| step.before)
    }
}

impl Session<'_> {
    /// Reads as far as the text fits.
    pub fn read_on(&mut self, history: &mut History) -> Work<()> {
        self.budget.heed_cancellation()?;
        if !self.engine.has_tokens() {
            self.skip_ahead(history)?;
        }
        loop {
            if self.parts().parser.is_crowded(true) {
                let state = self
                    .parts()
                    .parser
                    .forget_all_but(history.cursor.state, true);
                history.resume_at(Cursor {
                    state,
                    ..history.cursor
                });
            }
            let lexeme = self.lexeme(history.cursor)?;
            let transition =
                self.step(history.cursor.state, lexeme.symbol, Some(lexeme.after()))?;
            if transition.next == State::DEAD {
                return Ok(());
            }
            history.push(lexeme, transition);
        }
    }

    /// Parses most of a long error-free stretch without recording history, which for characters is many times
    /// faster. It stops some way before the error, so that the history still covers that part.
    fn skip_ahead(&mut self, history: &mut History) -> Work<()> {
        let generation = self.parts().parser.generation;
        let mut cursor = self.read(history.cursor, self.text.len())?;
        // Going back to `history.cursor` is possible only if the cache was not cleared, which would
        // invalidate its state.
        if self.parts().parser.generation == generation {
            let near = self
                .text
                .floor_char_boundary(cursor.offset().saturating_sub(MAX_STEPS / 4));
            if near <= history.cursor.offset() {
                return Ok(());
            }
            cursor = self.read(history.cursor, near)?;
        }
        history.steps.clear();
        history.resume_at(cursor);
        Ok(())
    }

    /// The innermost rule that is open at the error, and the offset at which it starts. Only rules that make
    /// a tree node and have consumed more than white space count.
    pub fn open_rule(&mut self, history: &History) -> Work<Option<(RuleId, usize)>> {
        let (mut cursor, mut ending) = (history.cursor, Vec::new());
        for symbol in self
            .shortest_ending(cursor.state, LONGEST_CLOSING)
            .into_iter()
            .flat_map(|word| word.symbols.to_vec())
        {
            let Some((next, output)) = self.insert(cursor, symbol)? else {
                return Ok(None);
            };
            ending.push(output);
            cursor = next;
        }
        let output = self
            .step(
                cursor.state,
                SymbolId::END,
                Some(Position::at(self.text.len())),
            )?
            .output;
        if ending.is_empty() || !self.parts().parser.accepted(output) {
            return Ok(None);
        }
        let sought = if self.engine.has_tokens() {
            TOKENS_SOUGHT
        } else {
            CHARACTERS_SOUGHT
        };
        let (steps, text) = (
            &history.steps[history.steps.len().saturating_sub(sought)..],
            self.text,
        );
        let outputs: Vec<OutputId> = steps
            .iter()
            .map(|step| step.output)
            .chain(ending)
            .chain([output])
            .collect();
        let end = text.floor_char_boundary(history.cursor.offset());
        self.first_open_rule(&outputs, steps.len(), |rule, first| {
            let read =
                text[text.floor_char_boundary(steps[first].span.start).min(end)..end].trim_start();
            (!read.is_empty()).then(|| (rule, end - read.len()))
        })
    }
}
