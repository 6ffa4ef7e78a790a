//! The engine at work on one text, with Earley's algorithm.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::budget::{Budget, Work};
use super::compile::Choices;
use super::descent::Moves;
use super::earley::{Automaton, Backward, Characters, Ground, OutputId, Walk};
use super::ids::SymbolId;
use super::lexer::{BAD_INDENTATION, Lexeme, Lexer, LexerTables, Position};
use super::program::Event;
use super::trail::{Extent, Piece, Places, Trail};
use super::transitions::{State, Transition, Transitions};
use super::{Engine, Reads};
use crate::Span;
use crate::grammar::Limits;
use crate::grammar::model::{Model, RuleId};
use crate::ide::Cancellation;

/// Tables that have grown larger than this are not kept for the next text.
const MOST_KEPT: usize = 64 << 20;

#[derive(Debug)]
pub(super) struct Tables {
    pub parser: Automaton,
    /// There is one if the engine reads tokens.
    pub lexer: Option<LexerTables>,
    pub moves: Moves,
    backward: Backward,
    walk: Walk,
}

impl Tables {
    fn new(engine: &Engine) -> Self {
        let lexer = match &engine.reads {
            Reads::Tokens(lexicon) => Some(LexerTables::new(lexicon)),
            Reads::Characters(_) => None,
        };
        let (moves, backward, walk) = Default::default();
        Self {
            parser: Automaton::tracing(&engine.parser),
            lexer,
            moves,
            backward,
            walk,
        }
    }

    fn bytes(&self) -> usize {
        let lexer = self.lexer.as_ref().map_or(0, LexerTables::bytes);
        self.moves.bytes() + self.parser.bytes() + lexer + self.backward.bytes() + self.walk.bytes()
    }
}

/// A state of the recogniser, and the place after the last symbol that it read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cursor {
    pub(super) state: State,
    pub position: Position,
}

impl Cursor {
    /// At the start of the grammar.
    pub fn at(offset: usize) -> Self {
        Self {
            state: Automaton::first_state(),
            position: Position::at(offset),
        }
    }

    pub fn offset(&self) -> usize {
        self.position.offset
    }
}

/// The text, as the parser reads it.
pub(super) enum Text<'a> {
    Characters(Characters<'a>),
    Tokens(Lexer<'a>),
}

/// The parts of a session, borrowed apart.
pub(super) struct Parts<'a> {
    pub text: Text<'a>,
    pub parser: &'a mut Automaton,
    pub moves: &'a mut Moves,
    pub budget: &'a mut Budget,
}

pub(crate) struct Session<'a> {
    pub(super) engine: &'a Engine,
    pub text: &'a str,
    /// The input of a grammar without tokens: the bytes of the text, unless [others](Self::reading) were given.
    pub bytes: &'a [u8],
    /// Taken only by `drop`.
    tables: Option<Tables>,
    pub(super) budget: Budget,
}

impl Engine {
    /// The text must be shorter than 4 GiB.
    pub fn session<'a>(&'a self, text: &'a str, limits: Limits) -> Session<'a> {
        let spare = self.spare.lock().ok().and_then(|mut spare| spare.pop());
        Session {
            engine: self,
            text,
            bytes: text.as_bytes(),
            tables: Some(spare.unwrap_or_else(|| Tables::new(self))),
            budget: Budget::new(limits),
        }
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        let worth_keeping = self
            .tables
            .take()
            .filter(|tables| tables.bytes() <= MOST_KEPT && !std::thread::panicking());
        if let (Some(mut tables), Ok(mut spare)) = (worth_keeping, self.engine.spare.lock()) {
            tables.lexer.iter_mut().for_each(LexerTables::forget_text);
            spare.push(tables);
        }
    }
}

impl<'a> Session<'a> {
    /// Sets the bytes to parse, for a grammar that matches octets. They must have the same length as the text.
    pub fn reading(mut self, bytes: &'a [u8]) -> Self {
        self.bytes = bytes;
        self
    }
}

impl Session<'_> {
    /// Makes the session stop once `cancellation` is signalled, as if it had exceeded its step limit.
    pub fn stopped_by(mut self, cancellation: &Cancellation) -> Self {
        self.budget.cancellation = Some(cancellation.clone());
        self
    }

    #[inline]
    pub(super) fn parts(&mut self) -> Parts<'_> {
        let (
            Tables {
                parser,
                lexer,
                moves,
                ..
            },
            text,
        ) = (
            self.tables.as_mut().expect("a session has its tables"),
            self.text,
        );
        let text = match (&self.engine.reads, lexer) {
            (Reads::Characters(alphabet), _) => Text::Characters(Characters {
                text: self.bytes,
                alphabet,
            }),
            (Reads::Tokens(lexicon), Some(tables)) => Text::Tokens(Lexer {
                lexicon,
                tables,
                text,
            }),
            (Reads::Tokens(_), None) => unreachable!("an engine with tokens has tables for them"),
        };
        Parts {
            text,
            parser,
            moves,
            budget: &mut self.budget,
        }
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
    pub fn lexeme(&mut self, cursor: Cursor) -> Work<Lexeme> {
        let (
            engine,
            Parts {
                text,
                parser,
                budget,
                ..
            },
        ) = (self.engine, self.parts());
        budget.reached = budget.reached.max(cursor.offset());
        match text {
            Text::Tokens(mut lexer)
                if engine.model.is_contextual && cursor.state != State::DEAD =>
            {
                let frontier = parser.frontier(&engine.parser, cursor.state, budget);
                lexer.offer(frontier, &engine.parser, parser.nodes_of(frontier), budget);
                lexer.next(cursor.position, Some(frontier), budget)
            }
            Text::Tokens(mut lexer) => lexer.next(cursor.position, None, budget),
            Text::Characters(Characters { text, alphabet }) => {
                let (start, layout) = (cursor.offset(), cursor.position.layout);
                let (symbol, width) = alphabet.read(text, start);
                Ok(Lexeme {
                    symbol,
                    start,
                    end: start + width,
                    layout,
                })
            }
        }
    }

    /// The next token or character, whatever the parser could take there.
    pub fn lexeme_at(&mut self, position: Position) -> Work<Lexeme> {
        self.lexeme(Cursor {
            state: State::DEAD,
            position,
        })
    }

    /// Calls `report` with each lexeme, and finally with the end of the text, until it returns false. The
    /// text need not match: a token that the parser rejects is reported and passed over.
    pub fn each_lexeme(&mut self, mut report: impl FnMut(&mut Self, Lexeme) -> bool) -> Work<()> {
        let mut cursor = Cursor::at(0);
        loop {
            let lexeme = self.lexeme(cursor)?;
            if !report(self, lexeme) || lexeme.is_end() {
                return Ok(());
            }
            let advanced = if self.engine.model.is_contextual {
                self.advance(cursor, lexeme)?
            } else {
                None
            };
            cursor = advanced.unwrap_or(Cursor {
                position: lexeme.after(),
                ..cursor
            });
        }
    }

    /// The tokens that tie for a lexeme. There are none for text that is no token.
    pub fn tokens(&mut self, lexeme: Lexeme) -> &[u32] {
        self.tokens_of(lexeme.symbol)
    }

    pub fn tokens_of(&mut self, symbol: SymbolId) -> &[u32] {
        let count = self.engine.model.tokens.len();
        match self.points_of(symbol) {
            [only] if *only as usize >= count => &[],
            tokens => tokens,
        }
    }

    /// Whether it is indentation that matches no open block.
    pub fn is_bad_indentation(&mut self, lexeme: Lexeme) -> bool {
        self.points_of(lexeme.symbol) == [BAD_INDENTATION]
    }

    fn points_of(&self, symbol: SymbolId) -> &[u32] {
        let lexer = self
            .tables
            .as_ref()
            .and_then(|tables| tables.lexer.as_ref());
        lexer.map_or(&[], |lexer| lexer.symbols().get(symbol))
    }

    /// The end of the one match of the skip rule at `offset`; or `offset`, if there is none.
    pub fn skip_once(&mut self, offset: usize) -> Work<usize> {
        match self.parts() {
            Parts {
                text: Text::Tokens(mut lexer),
                budget,
                ..
            } => lexer.skip_once(offset, budget),
            _ => Ok(offset),
        }
    }

    /// The end of the token that starts at `offset`, or else of the character there.
    pub fn token_end(&mut self, offset: usize) -> Work<usize> {
        match self.parts() {
            Parts {
                text: Text::Tokens(mut lexer),
                budget,
                ..
            } => lexer.token_end(offset, budget),
            _ => Ok(self.text.ceil_char_boundary(offset + 1)),
        }
    }

    /// Takes one step of the recogniser. `after` is the position after the symbol, for lookahead, or `None`
    /// for a symbol that a repair inserts.
    #[inline]
    pub(super) fn step(
        &mut self,
        state: State,
        symbol: SymbolId,
        after: Option<Position>,
    ) -> Work<Transition<OutputId>> {
        let (
            program,
            Parts {
                text,
                parser,
                budget,
                ..
            },
        ) = (&self.engine.parser, self.parts());
        match text {
            Text::Tokens(mut lexer) => {
                parser.step(program, &mut lexer, (state, symbol), after, budget)
            }
            Text::Characters(mut text) => parser.step(
                program,
                &mut text,
                (state, symbol),
                after.map(|after| after.offset),
                budget,
            ),
        }
    }

    /// Whether the text would be a sentence if it ended at the cursor.
    pub fn accepts(&mut self, cursor: Cursor) -> Work<bool> {
        let output = self
            .step(
                cursor.state,
                SymbolId::END,
                Some(Position::at(self.text.len())),
            )?
            .output;
        Ok(self.parts().parser.accepted(output))
    }

    /// Whether the cursor is at the end of a text that is a sentence.
    pub fn is_done(&mut self, cursor: Cursor) -> Work<bool> {
        Ok(self.lexeme(cursor)?.is_end() && self.accepts(cursor)?)
    }

    /// Reads one lexeme, if it fits.
    #[inline]
    pub fn advance(&mut self, cursor: Cursor, lexeme: Lexeme) -> Work<Option<Cursor>> {
        let state = self
            .step(cursor.state, lexeme.symbol, Some(lexeme.after()))?
            .next;
        Ok((state != State::DEAD).then_some(Cursor {
            state,
            position: lexeme.after(),
        }))
    }

    /// The end of the longest prefix of the text that matches, if any does.
    pub fn longest(&mut self) -> Work<Option<Position>> {
        let (mut cursor, mut best) = (Cursor::at(0), None);
        while cursor.state != State::DEAD {
            let lexeme = self.lexeme(cursor)?;
            let Transition { next, output } =
                self.step(cursor.state, lexeme.symbol, Some(lexeme.after()))?;
            if self.parts().parser.accepted(output) {
                best = Some(cursor.position);
            }
            cursor = Cursor {
                state: next,
                position: lexeme.after(),
            };
        }
        Ok(best)
    }

    /// Parses until the first error, the end of the text or the offset `until`. It may clear the cache, which
    /// invalidates every cursor but the returned one.
    pub fn read(
        &mut self,
        cursor: Cursor,
        until: usize,
        trail: Option<&mut Trail>,
    ) -> Work<Cursor> {
        self.read_while(cursor, until, trail, |_, _| true)
    }

    /// Like `read`, but stops at a position that an earlier parse has passed. An offset would not do, since
    /// empty tokens give several positions the same offset.
    pub fn read_to(&mut self, cursor: Cursor, end: Position, trail: &mut Trail) -> Work<Cursor> {
        self.read_while(cursor, end.offset, Some(trail), |position, _| {
            position != end
        })
    }

    /// Like `read`. In a grammar with tokens, it also calls `takes` with the position before each valid token
    /// and the token itself, and stops if that returns false.
    pub(super) fn read_while(
        &mut self,
        mut cursor: Cursor,
        until: usize,
        mut trail: Option<&mut Trail>,
        mut takes: impl FnMut(Position, Lexeme) -> bool,
    ) -> Work<Cursor> {
        // Cached transitions never call `Budget::spend`, so check for cancellation here.
        self.budget.heed_cancellation()?;
        if !self.engine.has_tokens() {
            let first_index = trail.as_ref().map_or(0, |trail| trail.index());
            let end = self.read_characters(
                cursor,
                until,
                trail.as_mut().map(|trail| &mut trail.outputs),
            )?;
            let piece = Piece {
                first_index,
                text: Span::new(cursor.offset(), end.offset()).into(),
            };
            trail
                .into_iter()
                .for_each(|trail| trail.places.pieces.push(piece));
            return Ok(end);
        }
        loop {
            cursor.state = self.parts().parser.thin_out(cursor.state, trail.is_some());
            let lexeme = self.lexeme(cursor)?;
            let Transition { next, output } =
                self.step(cursor.state, lexeme.symbol, Some(lexeme.after()))?;
            if next == State::DEAD || lexeme.end > until || !takes(cursor.position, lexeme) {
                return Ok(cursor);
            }
            if let Some(trail) = &mut trail {
                trail.outputs.push(output);
                trail.places.tokens.push(lexeme.span().into());
            }
            cursor = Cursor {
                state: next,
                position: lexeme.after(),
            };
        }
    }

    fn read_characters(
        &mut self,
        cursor: Cursor,
        until: usize,
        mut outputs: Option<&mut Vec<OutputId>>,
    ) -> Work<Cursor> {
        let program = &self.engine.parser;
        let Parts {
            text: Text::Characters(mut characters),
            parser,
            budget,
            ..
        } = self.parts()
        else {
            unreachable!("the engine reads characters")
        };
        let (alphabet, text) = (characters.alphabet, &characters.text[..until]);
        let (mut state, mut offset) = (cursor.state, cursor.offset());
        outputs
            .iter_mut()
            .for_each(|outputs| outputs.reserve(until - offset + 1));
        loop {
            (state, offset) = match &mut outputs {
                Some(outputs) => {
                    known_ascii(alphabet, &parser.steps, text, (state, offset), |block| {
                        outputs.extend_from_slice(block)
                    })
                }
                None => known_ascii(alphabet, &parser.steps, text, (state, offset), |_| ()),
            };
            budget.reached = budget.reached.max(offset);
            let (symbol, width @ 1..) = alphabet.read(text, offset) else {
                break;
            };
            state = parser.thin_out(state, outputs.is_some());
            let Transition { next, output } = parser.step(
                program,
                &mut characters,
                (state, symbol),
                Some(offset + width),
                budget,
            )?;
            if next == State::DEAD {
                break;
            }
            if let Some(outputs) = &mut outputs {
                outputs.push(output);
                outputs.resize(outputs.len() + width - 1, OutputId::NONE);
            }
            (state, offset) = (next, offset + width);
        }
        Ok(Cursor {
            state,
            position: Position::at(offset),
        })
    }

    /// Reads a symbol that is not in the text, if it fits.
    pub(super) fn insert(
        &mut self,
        cursor: Cursor,
        symbol: SymbolId,
    ) -> Work<Option<(Cursor, OutputId)>> {
        let (Transition { next, output }, mut position) =
            (self.step(cursor.state, symbol, None)?, cursor.position);
        if let Text::Tokens(lexer) = self.parts().text {
            position.layout = lexer.layout_after(position.layout, symbol, None);
        }
        Ok((next != State::DEAD).then_some((
            Cursor {
                state: next,
                position,
            },
            output,
        )))
    }

    /// Finds the rules that are open at the symbol index `gap`: those with a tree node that spans the symbols
    /// on both sides of it. Calls `found` with each rule and the index of its first symbol, innermost first,
    /// until it returns `Some`. `outputs` must be the final part of an accepted trail.
    pub(super) fn first_open_rule<T>(
        &mut self,
        outputs: &[OutputId],
        gap: usize,
        found: impl FnMut(RuleId, usize) -> Option<T>,
    ) -> Work<Option<T>> {
        let Tables {
            parser, backward, ..
        } = self.tables.as_mut().expect("a session has its tables");
        backward.first_open_rule(
            &self.engine.parser,
            &parser.outputs,
            (outputs, gap),
            &mut self.budget,
            found,
        )
    }

    pub(super) fn extend_without_text(&self, trail: &mut Trail, output: OutputId, offset: usize) {
        trail.outputs.push(output);
        trail.places.tokens.extend(
            self.engine
                .has_tokens()
                .then(|| Extent::from(Span::at(offset))),
        );
    }

    /// Runs the backward pass and the walk over `trail`, and reports the events of the preferred parse. The
    /// recogniser must accept at `end`.
    pub fn derive(
        &mut self,
        end: Cursor,
        mut trail: Trail,
        report: impl FnMut(u32, &[Event]),
    ) -> Work<Places> {
        // A look-ahead at the end of a prefix sees the text after it.
        let next = self.lexeme(end)?;
        let output = self
            .step(end.state, next.symbol, Some(next.after()))?
            .output;
        self.extend_without_text(&mut trail, output, end.offset());

        let (program, budget) = (&self.engine.parser, &mut self.budget);
        let Tables {
            parser,
            backward,
            walk,
            ..
        } = self.tables.as_mut().expect("a session has its tables");
        debug_assert!(parser.accepted(output));
        budget.held = parser.bytes();
        let steps = backward.run(program, &parser.outputs, trail.outputs, budget)?;
        let reports_forks = self.engine.detail.choices == Choices::TakenAndPossible;
        walk.run(
            Ground {
                program,
                reports_forks,
                outputs: &parser.outputs,
                backward,
            },
            steps,
            budget,
            report,
        )?;
        Ok(trail.places)
    }
}

/// The inner loop: reads on while the text is ASCII and its steps are known. Outputs are recorded in blocks.
#[inline(never)]
fn known_ascii(
    alphabet: &Alphabet,
    steps: &Transitions<SymbolId, OutputId>,
    text: &[u8],
    (mut state, mut offset): (State, usize),
    mut record: impl FnMut(&[OutputId]),
) -> (State, usize) {
    let mut outputs = [OutputId::NONE; 32];
    for block in text[offset..].chunks(outputs.len()) {
        let mut count = 0;
        for (&byte, slot) in block.iter().zip(&mut outputs) {
            match alphabet
                .ascii
                .get(usize::from(byte))
                .and_then(|&symbol| steps.get(state, symbol))
            {
                Some(Transition { next, output }) if next != State::DEAD => {
                    (state, *slot) = (next, output)
                }
                _ => break,
            }
            count += 1;
        }
        record(&outputs[..count]);
        offset += count;
        if count < block.len() {
            break;
        }
    }
    (state, offset)
}
