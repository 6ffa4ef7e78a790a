//! Earley's algorithm on a whole text: its verdict, and then the events.

use super::alphabet::Alphabet;
use super::budget::{Budget, Work};
use super::compile::Choices;
use super::earley::{Automaton, Characters, Ground, Listed, OutputId};
use super::events::Events;
use super::ids::SymbolId;
use super::lexer::Position;
use super::program::Program;
use super::session::{Cursor, Reads, Session, Tables};
use super::tokens::{Bytes, TokenList, Tokens};
use super::transitions::{State, Transition, Transitions};

/// What the recogniser did: one output for each symbol, and one for the end. The continuation bytes of a
/// character have [`OutputId::NONE`].
pub(crate) struct Trail(Vec<OutputId>);

/// What is known about some tokens before they are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Certainty {
    Unknown,
    /// The parser has taken them while they were lexed or repaired. A look-ahead saw the plain text then, and
    /// may judge the finished tokens otherwise. If so, it is overruled.
    Accepted,
}

/// The longest start of a text that matches.
pub(crate) enum Prefix {
    Found(Tokens, Trail),
    None { furthest: usize },
}

/// One pass of the recogniser.
struct Pass<'a> {
    program: &'a Program,
    parser: &'a mut Automaton,
    budget: &'a mut Budget,
    trail: Option<&'a mut Vec<OutputId>>,
    /// If not, a look-ahead passes unless its first symbol rules it out.
    looks_ahead: bool,
}

impl Session<'_> {
    /// Whether the tokens match. The trail is empty unless `keeps_trail` is set.
    pub fn recognise(
        &mut self,
        tokens: &Tokens,
        certainty: Certainty,
        keeps_trail: bool,
    ) -> Work<Option<Trail>> {
        for looks_ahead in [true, false] {
            let count = tokens.len() as usize;
            let mut trail = Vec::with_capacity(if keeps_trail { count + 1 } else { 0 });
            if let Some(state) = self.read_symbols(
                tokens,
                count,
                looks_ahead,
                keeps_trail.then_some(&mut trail),
            )? {
                let end = Some(Position::at(self.text.len()));
                let output = self.step(state, SymbolId::END, end)?.output;
                if self.tables.parser.accepted(output) {
                    trail.extend(keeps_trail.then_some(output));
                    return Ok(Some(Trail(trail)));
                }
            }
            if certainty == Certainty::Unknown {
                break;
            }
        }
        Ok(None)
    }

    /// The cursor after the first `count` of some tokens that were accepted. The text goes on at `position`.
    pub(super) fn cursor_after(
        &mut self,
        tokens: &Tokens,
        count: usize,
        position: Position,
    ) -> Work<Option<Cursor>> {
        let state = match self.read_symbols(tokens, count, true, None)? {
            None => self.read_symbols(tokens, count, false, None)?,
            state => state,
        };
        Ok(state.map(|state| Cursor { state, position }))
    }

    /// The state after the first `count` symbols, if they fit.
    fn read_symbols(
        &mut self,
        tokens: &Tokens,
        count: usize,
        looks_ahead: bool,
        trail: Option<&mut Vec<OutputId>>,
    ) -> Work<Option<State>> {
        // Cached transitions never call `Budget::spend`, so check for cancellation here.
        self.budget.heed_cancellation()?;
        let mut pass = Pass {
            program: &self.engine.parser,
            parser: &mut self.tables.parser,
            budget: &mut self.budget,
            trail,
            looks_ahead,
        };
        match (tokens, &self.engine.reads, &self.lexer_tables) {
            (Tokens::List(list), _, Some(lexer)) => {
                let listed = Listed {
                    tokens: &list.symbols,
                    symbols: lexer.symbols(),
                };
                pass.over_tokens(list, listed, count)
            }
            (Tokens::Bytes(bytes), Reads::Characters(alphabet), _) => {
                let text = bytes.of(self.bytes);
                let end =
                    pass.over_characters(Characters { text, alphabet }, Cursor::at(0), count)?;
                Ok((end.offset() == count).then_some(end.state))
            }
            _ => unreachable!("the engines of a start rule all read the same"),
        }
    }

    /// Reads the text until the first error, its end or the offset `until`. It may clear the cache, which
    /// invalidates every cursor but the returned one.
    pub fn read(&mut self, cursor: Cursor, until: usize) -> Work<Cursor> {
        let Reads::Characters(alphabet) = &self.engine.reads else {
            return self.read_tokens(cursor, until, drop);
        };
        self.budget.heed_cancellation()?;
        let mut pass = Pass {
            program: &self.engine.parser,
            parser: &mut self.tables.parser,
            budget: &mut self.budget,
            trail: None,
            looks_ahead: true,
        };
        pass.over_characters(
            Characters {
                text: self.bytes,
                alphabet,
            },
            cursor,
            until,
        )
    }

    /// Reads no further into the text than some parse goes. A look-ahead at the end of the prefix sees the
    /// text after it.
    pub fn longest_prefix(&mut self) -> Work<Prefix> {
        let has_tokens = self.engine.has_tokens();
        let mut cursor = Cursor::at(0);
        let mut list = TokenList::default();
        let mut trail = Vec::new();
        let mut longest = None;
        loop {
            cursor.state = self.tables.parser.thin_out(cursor.state, true);
            let lexeme = self.lexeme(cursor)?;
            let Transition { next, output } =
                self.step(cursor.state, lexeme.symbol, Some(lexeme.after()))?;
            if self.tables.parser.accepted(output) {
                longest = Some(trail.len());
            }
            trail.push(output);
            if next == State::DEAD {
                break;
            } else if has_tokens {
                list.push(lexeme);
            } else {
                trail.resize(lexeme.end, OutputId::NONE);
            }
            cursor = Cursor {
                state: next,
                position: lexeme.after(),
            };
        }
        // With octets, a match may end within a character, where no `&str` can be split.
        let Some(count) = longest.filter(|&count| has_tokens || self.text.is_char_boundary(count))
        else {
            let furthest = self.text.floor_char_boundary(cursor.offset());
            return Ok(Prefix::None { furthest });
        };
        trail.truncate(count + 1);
        list.truncate(count);
        let tokens = if has_tokens {
            Tokens::List(list)
        } else {
            Tokens::Bytes(Bytes::unchanged(count))
        };
        Ok(Prefix::Found(tokens, Trail(trail)))
    }

    /// Runs the backward pass and the walk, which find the first derivation among those of the trail.
    pub fn derive(&mut self, Trail(trail): Trail) -> Work<Events> {
        let program = &self.engine.parser;
        let Tables {
            parser,
            backward,
            walk,
            ..
        } = &mut *self.tables;
        self.budget.held = parser.bytes();
        let steps = backward.run(program, &parser.outputs, trail, &mut self.budget)?;
        let ground = Ground {
            program,
            reports_forks: self.engine.detail.choices == Choices::TakenAndPossible,
            outputs: &parser.outputs,
            backward,
        };
        walk.run(ground, steps, &mut self.budget)
    }
}

impl Pass<'_> {
    fn over_tokens(
        &mut self,
        list: &TokenList,
        mut listed: Listed<'_>,
        count: usize,
    ) -> Work<Option<State>> {
        let mut state = Automaton::first_state();
        for (index, &symbol) in list.symbols[..count].iter().enumerate() {
            let Transition { next, output } = match self.parser.steps.get(state, symbol) {
                Some(known) => known,
                None => {
                    self.budget.reached =
                        self.budget.reached.max(list.position_before(index).offset);
                    state = self.parser.thin_out(state, self.trail.is_some());
                    let after = self.looks_ahead.then_some(index + 1);
                    self.parser.step(
                        self.program,
                        &mut listed,
                        (state, symbol),
                        after,
                        self.budget,
                    )?
                }
            };
            if next == State::DEAD {
                return Ok(None);
            }
            if let Some(trail) = &mut self.trail {
                trail.push(output);
            }
            state = next;
        }
        self.budget.reached = self.budget.reached.max(list.position_before(count).offset);
        Ok(Some(state))
    }

    fn over_characters(
        &mut self,
        mut characters: Characters<'_>,
        cursor: Cursor,
        until: usize,
    ) -> Work<Cursor> {
        let alphabet = characters.alphabet;
        let text = &characters.text[..until];
        let mut state = cursor.state;
        let mut offset = cursor.offset();
        loop {
            let steps = &self.parser.steps;
            (state, offset) = match &mut self.trail {
                Some(trail) => known_ascii(alphabet, steps, text, (state, offset), |block| {
                    trail.extend_from_slice(block)
                }),
                None => known_ascii(alphabet, steps, text, (state, offset), |_| ()),
            };
            self.budget.reached = self.budget.reached.max(offset);
            let (symbol, width @ 1..) = alphabet.read(text, offset) else {
                break;
            };
            state = self.parser.thin_out(state, self.trail.is_some());
            let after = self.looks_ahead.then_some(offset + width);
            let Transition { next, output } = self.parser.step(
                self.program,
                &mut characters,
                (state, symbol),
                after,
                self.budget,
            )?;
            if next == State::DEAD {
                break;
            }
            if let Some(trail) = &mut self.trail {
                trail.push(output);
                trail.resize(trail.len() + width - 1, OutputId::NONE);
            }
            state = next;
            offset += width;
        }
        Ok(Cursor {
            state,
            position: Position::at(offset),
        })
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
