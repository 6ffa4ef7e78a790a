//! The engine at work on one text.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::backward::Backward;
use super::forward::{Automaton, END};
use super::lexer::{Lexeme, Lexer};
use super::program::Event;
use super::tables::{State, Steps};
use super::walk::{Ground, Walk};
use super::{Budget, Engine, Work};
use crate::Span;
use crate::grammar::Limits;
use crate::grammar::model::{Model, RuleId};

/// Tables that have grown larger than this are not kept for the next text.
const MOST_KEPT: usize = 16 << 20;

#[derive(Debug)]
pub(super) struct Tables {
    pub parser: Automaton,
    pub lexer: Option<Lexer>,
    backward: Backward,
    walk: Walk,
}

impl Tables {
    fn bytes(&self) -> usize {
        let lexer = self.lexer.as_ref().map_or(0, |lexer| lexer.automaton.bytes());
        self.parser.bytes() + lexer + self.backward.bytes() + self.walk.bytes()
    }
}

/// A state of the recogniser, and the end of the last symbol that it read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub state: State,
    pub offset: usize,
}

impl Cursor {
    pub fn at(offset: usize) -> Self {
        Self { state: Automaton::start(0), offset }
    }
}

/// What the recogniser did, for the passes that make a tree of it.
#[derive(Debug, Default)]
pub(crate) struct Trail {
    /// One for each token, or for each byte: then those within a character are 0.
    pub(super) outputs: Vec<u32>,
    pub places: Places,
}

impl Trail {
    pub fn index(&self) -> u32 {
        self.outputs.len() as u32
    }
}

/// From indices in a trail to offsets in the text.
#[derive(Debug, Default)]
pub(crate) struct Places {
    /// By index, with tokens.
    pub tokens: Vec<(u32, u32)>,
    /// Without tokens: from this index on, the bytes from that offset, but not past the last.
    pub(super) pieces: Vec<(u32, u32, u32)>,
}

impl Places {
    pub fn are_offsets(&self) -> bool {
        self.tokens.is_empty() && matches!(self.pieces[..], [] | [(0, 0, _)])
    }

    /// The text of the symbols from one index up to another.
    pub fn span(&self, from: u32, to: u32) -> Span {
        let start = self.symbol(from).0;
        Span::new(start, if to > from { self.symbol(to - 1).1.max(start) } else { start })
    }

    fn symbol(&self, index: u32) -> (usize, usize) {
        if let Some(&(start, end)) = self.tokens.get(index as usize) {
            return (start as usize, end as usize);
        }
        let (first, offset, last) = self.pieces[self.pieces.partition_point(|piece| piece.0 <= index) - 1];
        let start = offset + (index - first);
        (start.min(last) as usize, (start + 1).min(last) as usize)
    }
}

pub(crate) struct Session<'a> {
    pub(super) engine: &'a Engine,
    pub text: &'a str,
    /// Taken only by `drop`.
    tables: Option<Tables>,
    pub(super) budget: Budget,
}

impl Engine {
    /// The text must be shorter than 4 GiB.
    pub fn session<'a>(&'a self, text: &'a str, limits: Limits) -> Session<'a> {
        let tables = self.spare.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_else(|| Tables {
            parser: Automaton::new(&self.parser, false),
            lexer: self.lexer.as_ref().map(Lexer::new),
            backward: Backward::default(),
            walk: Walk::default(),
        });
        Session { engine: self, text, tables: Some(tables), budget: Budget { limits, spent: 0, reached: 0, held: 0 } }
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        let worth_keeping = |tables: &Tables| tables.bytes() <= MOST_KEPT && !std::thread::panicking();
        if let (Some(mut tables), Ok(mut spare)) = (self.tables.take().filter(worth_keeping), self.engine.spare.lock())
        {
            tables.lexer.iter_mut().for_each(Lexer::forget_text);
            spare.push(tables);
        }
    }
}

impl Session<'_> {
    pub(super) fn tables(&mut self) -> (&mut Tables, &mut Budget) {
        (self.tables.as_mut().expect("a session has its tables"), &mut self.budget)
    }

    pub fn model(&self) -> &Arc<Model> {
        &self.engine.model
    }

    pub fn start(&self) -> RuleId {
        self.engine.start
    }

    pub fn limits(&self) -> Limits {
        self.budget.limits
    }

    /// The furthest offset that was worked on.
    pub fn reached(&self) -> usize {
        self.budget.reached
    }

    /// The next token or character.
    #[inline]
    pub fn lexeme(&mut self, offset: usize) -> Work<Lexeme> {
        let (engine, text) = (self.engine, self.text);
        let (tables, budget) = self.tables();
        budget.reached = budget.reached.max(offset);
        if let (Some(lexer), Some(program)) = (&mut tables.lexer, &engine.lexer) {
            return lexer.next(program, &engine.alphabet, text, offset, budget);
        }
        let (symbol, width) = engine.alphabet.read(text, offset);
        Ok(Lexeme { symbol, start: offset, end: offset + width })
    }

    /// The tokens that tie for a lexeme. Where none matched, a number that no token has.
    pub fn tokens(&mut self, lexeme: Lexeme) -> &[u32] {
        self.tables().0.lexer.as_ref().map_or(&[], |lexer| lexer.automaton.outputs.get(lexeme.symbol))
    }

    #[inline]
    pub(super) fn step(&mut self, state: State, symbol: u32) -> Work<(State, u32)> {
        let engine = self.engine;
        let (tables, budget) = self.tables();
        let symbols = tables.lexer.as_ref().map_or(&engine.alphabet.symbols, |lexer| &lexer.automaton.outputs);
        tables.parser.step(&engine.parser, symbols, state, symbol, budget)
    }

    /// Whether the text up to the cursor is a sentence.
    pub fn accepts(&mut self, cursor: Cursor) -> Work<bool> {
        let (_, output) = self.step(cursor.state, END)?;
        Ok(self.tables().0.parser.accepted(output))
    }

    /// Whether the cursor is at the end of a text that is a sentence.
    pub fn is_done(&mut self, cursor: Cursor) -> Work<bool> {
        Ok(self.lexeme(cursor.offset)?.is_end() && self.accepts(cursor)?)
    }

    /// Reads one lexeme, if it fits.
    pub fn advance(&mut self, cursor: Cursor, lexeme: Lexeme) -> Work<Option<Cursor>> {
        let (state, _) = self.step(cursor.state, lexeme.symbol)?;
        Ok((state != State::DEAD).then_some(Cursor { state, offset: lexeme.end }))
    }

    /// The end of the longest sentence that starts at `offset`.
    pub fn longest(&mut self, offset: usize) -> Work<Option<usize>> {
        let (mut cursor, mut best) = (Cursor::at(offset), None);
        while cursor.state != State::DEAD {
            let lexeme = self.lexeme(cursor.offset)?;
            let (state, output) = self.step(cursor.state, lexeme.symbol)?;
            if self.tables().0.parser.accepted(output) {
                best = Some(cursor.offset);
            }
            cursor = Cursor { state, offset: lexeme.end };
        }
        Ok(best)
    }

    /// Reads as far as the text fits, but not past `until`. States other than the result may be forgotten.
    pub fn read(&mut self, cursor: Cursor, until: usize, trail: Option<&mut Trail>) -> Work<Cursor> {
        match trail {
            _ if self.engine.lexer.is_some() => self.read_tokens(cursor, until, trail),
            None => self.read_characters(cursor, until, None),
            Some(trail) => {
                let first = trail.index();
                let end = self.read_characters(cursor, until, Some(&mut trail.outputs))?;
                trail.places.pieces.push((first, cursor.offset as u32, end.offset as u32));
                Ok(end)
            }
        }
    }

    fn read_characters(
        &mut self,
        mut cursor: Cursor,
        until: usize,
        mut outputs: Option<&mut Vec<u32>>,
    ) -> Work<Cursor> {
        let (engine, text) = (self.engine, &self.text[..until]);
        let (Tables { parser, .. }, budget) = self.tables();
        outputs.iter_mut().for_each(|outputs| outputs.reserve(until - cursor.offset + 1));
        loop {
            cursor = match &mut outputs {
                Some(outputs) => {
                    known_ascii(&engine.alphabet, &parser.steps, text, cursor, |block| outputs.extend_from_slice(block))
                }
                None => known_ascii(&engine.alphabet, &parser.steps, text, cursor, |_| ()),
            };
            budget.reached = budget.reached.max(cursor.offset);
            let (symbol, width @ 1..) = engine.alphabet.read(text, cursor.offset) else { return Ok(cursor) };
            cursor.state = parser.thin_out(&engine.parser, cursor.state, outputs.is_some());
            let (state, output) =
                parser.step(&engine.parser, &engine.alphabet.symbols, cursor.state, symbol, budget)?;
            if state == State::DEAD {
                return Ok(cursor);
            }
            outputs.iter_mut().for_each(|outputs| outputs.extend_from_slice(&[output, 0, 0, 0][..width]));
            cursor = Cursor { state, offset: cursor.offset + width };
        }
    }

    fn read_tokens(&mut self, mut cursor: Cursor, until: usize, mut trail: Option<&mut Trail>) -> Work<Cursor> {
        loop {
            let lexeme = self.lexeme(cursor.offset)?;
            let (state, output) = self.step(cursor.state, lexeme.symbol)?;
            if state == State::DEAD || lexeme.end > until {
                return Ok(cursor);
            }
            if let Some(trail) = &mut trail {
                trail.outputs.push(output);
                trail.places.tokens.push((lexeme.start as u32, lexeme.end as u32));
            }
            cursor = Cursor { state, offset: lexeme.end };
        }
    }

    /// Reads symbols that are not in the text. They must fit.
    pub(super) fn insert(&mut self, mut cursor: Cursor, symbols: &[u32], trail: &mut Trail) -> Work<Cursor> {
        for &symbol in symbols {
            let output;
            (cursor.state, output) = self.step(cursor.state, symbol)?;
            trail.outputs.push(output);
            if self.engine.lexer.is_some() {
                trail.places.tokens.push((cursor.offset as u32, cursor.offset as u32));
            }
        }
        Ok(cursor)
    }

    /// Reports the preferred reading of a trail that led to `end`, which accepts.
    pub fn derive(&mut self, end: Cursor, mut trail: Trail, report: impl FnMut(u32, &[Event])) -> Work<Places> {
        self.insert(end, &[END], &mut trail)?;
        let engine = self.engine;
        let (Tables { parser, backward, walk, .. }, budget) = self.tables();
        budget.held = parser.bytes();
        backward.run(&engine.parser, &parser.outputs, &mut trail.outputs, budget)?;
        let ground = Ground { program: &engine.parser, detail: &engine.detail, outputs: &parser.outputs, backward };
        walk.run(ground, trail.outputs, budget, report)?;
        Ok(trail.places)
    }
}

/// The inner loop: reads on while the text is ASCII and its steps are known. Outputs are recorded in blocks.
#[inline(never)]
fn known_ascii(
    alphabet: &Alphabet,
    steps: &Steps,
    text: &str,
    mut cursor: Cursor,
    mut record: impl FnMut(&[u32]),
) -> Cursor {
    let mut outputs = [0; 32];
    for block in text.as_bytes()[cursor.offset..].chunks(outputs.len()) {
        let mut count = 0;
        for (&byte, slot) in block.iter().zip(&mut outputs) {
            match alphabet.ascii.get(usize::from(byte)).and_then(|&symbol| steps.get(cursor.state, symbol)) {
                Some((state, output)) if state != State::DEAD => (cursor.state, *slot) = (state, output),
                _ => break,
            }
            count += 1;
        }
        record(&outputs[..count]);
        cursor.offset += count;
        if count < block.len() {
            break;
        }
    }
    cursor
}
