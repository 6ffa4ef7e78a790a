//! Which algorithm reads a text.
//!
//! The backtracking search is faster on typical source code. Earley's algorithm is faster while it finds its
//! transitions in the cache, as in a file of similar records. So it gets a short trial first where that may
//! pay.

use super::alphabet::Symbols;
use super::budget::{Budget, Work};
use super::descent::{self, Allowance, Plan, Source, Text as _};
use super::earley::Reader;
use super::ids::{LookaheadId, SymbolId};
use super::lexer::{Lexeme, NO_TOKEN, Position};
use super::program::Event;
use super::repair::Repair;
use super::session::{Cursor, Parts, Session, Text};
use super::trail::{Piece, Places, Trail};
use crate::Span;

/// The search may take this many steps for each symbol of a text, and a few for filling its table.
/// Real grammars need under a tenth of that. Past it, Earley's algorithm is likely to be faster.
const SEARCH_STEPS_PER_SYMBOL: u64 = 1000;
const SEARCH_STEPS_TO_START: u64 = 2_000_000;

/// A trial of Earley's algorithm may cost about a fifth of what the search would take for the text.
const BYTES_FOR_A_TRIAL_STEP: u64 = 16;
/// A shorter text does not repay the cost of warming up Earley's cache.
const SHORTEST_TRIAL_TEXT: usize = 1 << 20;
/// The steps that a trial gets even for a short text, when no tree is needed. Callers often check many short
/// texts, so warming up the cache pays off.
const VERDICT_TRIAL_STEPS: u64 = 200_000;

/// The first reading of a whole text, as the search has found it.
pub(crate) struct Found {
    reading: descent::Reading,
    /// The number of tokens, or of bytes.
    pub length: u32,
    places: Places,
}

/// The tokens of a whole text, for look-ahead during the search.
struct TokenList<'a> {
    tokens: &'a [SymbolId],
    symbols: &'a Symbols,
}

impl Reader for TokenList<'_> {
    type Place = usize;

    fn symbols(&self) -> &Symbols {
        self.symbols
    }

    fn read(&mut self, index: usize, _: &mut Budget) -> Work<(SymbolId, usize)> {
        Ok((
            self.tokens.get(index).copied().unwrap_or(SymbolId::END),
            index + 1,
        ))
    }
}

impl<'a> Session<'a> {
    /// The cursor at the first syntax error, or `None` if the text matches.
    ///
    /// Without a tree, Earley's algorithm keeps nothing for each symbol, so it is always tried first.
    pub fn first_misfit(&mut self) -> Work<Option<Cursor>> {
        let read = |session: &mut Self| {
            let end = session.read(Cursor::at(0), session.text.len(), None)?;
            Ok((!session.is_done(end)?).then_some(end))
        };
        if self.engine.model.is_contextual {
            return read(self);
        }
        let steps = VERDICT_TRIAL_STEPS + self.text.len() as u64 / BYTES_FOR_A_TRIAL_STEP;
        match self.trial(steps, read) {
            Some(verdict) => Ok(verdict),
            None if self.search().is_some() => Ok(None),
            None => read(self),
        }
    }

    /// Parses with Earley's algorithm and calls `then`, if the text is long and so repetitive that nearly
    /// every transition is cached. Returns `None` if it is not, and `Some(None)` if the text does not match.
    pub fn if_repetitive<T>(
        &mut self,
        then: impl FnOnce(&mut Self, Cursor, Trail) -> Work<T>,
    ) -> Option<Option<T>> {
        let length = Some(self.text.len()).filter(|&length| length >= SHORTEST_TRIAL_TEXT)?;
        let steps = length as u64 / BYTES_FOR_A_TRIAL_STEP;
        // The recogniser gets only a quarter of the steps: it needs the fewest, and soon shows if the text is
        // not repetitive.
        let (end, trail, is_sentence) = self.trial(steps / 4, |session| {
            let mut trail = Trail::default();
            let end = session.read(Cursor::at(0), length, Some(&mut trail))?;
            Ok((end, trail, session.is_done(end)?))
        })?;
        if !is_sentence {
            return Some(None);
        }
        self.trial(steps, |session| then(session, end, trail))
            .map(Some)
    }

    /// Runs `work` with a budget of `steps`. If it exceeds a limit, this returns `None` and refunds the steps.
    fn trial<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> Work<T>) -> Option<T> {
        let spent = self.budget.spent;
        self.budget.trial_steps = Some(spent + steps);
        let result = work(self).ok();
        self.budget.trial_steps = None;
        if result.is_none() {
            (self.budget.spent, self.budget.held) = (spent, 0);
        }
        result
    }

    /// Searches for the first reading of the whole text. If there is no result, the text may still match.
    pub fn search(&mut self) -> Option<Found> {
        let (mut tokens, mut places) = (Vec::new(), Places::default());
        if self.engine.has_tokens() {
            self.read_all_tokens(&mut tokens, &mut places)?;
        } else {
            places.pieces.push(Piece {
                first_index: 0,
                text: Span::new(0, self.text.len()).into(),
            });
        }
        self.search_in(&tokens, places)
    }

    /// Like `search`, over the tokens of the text with `repairs` applied. Also returns the token index of
    /// each repair. It always returns `None` for a grammar without tokens.
    pub fn search_repaired(&mut self, repairs: &[Repair]) -> Option<(Found, Vec<u32>)> {
        self.engine.has_tokens().then_some(())?;
        let mut tokens = Vec::new();
        let (Trail { mut places, .. }, end, indices) =
            self.replay_with(repairs, &mut tokens).ok()?;
        tokens.push(SymbolId::END);
        places.tokens.push(Span::at(end.offset()).into());
        Some((self.search_in(&tokens, places)?, indices))
    }

    fn plan(&self) -> &'a Plan {
        self.engine
            .plan
            .get_or_init(|| Plan::new(&self.engine.model, &self.engine.parser))
    }

    /// `tokens` is empty if the engine reads characters.
    fn search_in(&mut self, tokens: &[SymbolId], places: Places) -> Option<Found> {
        let (program, plan, bytes) = (&self.engine.parser, self.plan(), self.text.len());
        let length = tokens.len().checked_sub(1).unwrap_or(bytes);

        let Parts {
            text,
            parser,
            moves,
            budget,
        } = self.parts();
        let cancellation = budget.cancellation.clone();
        let allowance = Allowance {
            steps: budget
                .steps_for(bytes)
                .min(SEARCH_STEPS_TO_START + SEARCH_STEPS_PER_SYMBOL * length as u64),
            // The search indexes its lists with 32 bits.
            bytes: budget.limits.max_memory.min(u32::MAX as usize),
            cancellation: cancellation.as_ref(),
        };
        // If the search gives up, what it has spent on look-ahead must not count against Earley's algorithm.
        let mut budget = Budget {
            reached: bytes,
            ..budget.clone()
        };
        let reading = match text {
            Text::Tokens(lexer) => {
                let (symbols, text) = (lexer.tables.symbols(), descent::Tokens(tokens));
                let mut is_ahead = |sought: LookaheadId, at| {
                    let (first, after) = text.at(at);
                    parser
                        .is_ahead(
                            program,
                            &mut TokenList { tokens, symbols },
                            sought,
                            (first, after.index()),
                            &mut budget,
                        )
                        .ok()
                };
                descent::first_reading(
                    Source {
                        program,
                        plan,
                        symbols,
                    },
                    moves,
                    &text,
                    &mut is_ahead,
                    allowance,
                )
            }
            Text::Characters(text) => {
                let mut is_ahead = |sought: LookaheadId, at| {
                    let (first, after) = text.at(at);
                    parser
                        .is_ahead(
                            program,
                            &mut { text },
                            sought,
                            (first, after.index()),
                            &mut budget,
                        )
                        .ok()
                };
                descent::first_reading(
                    Source {
                        program,
                        plan,
                        symbols: &text.alphabet.symbols,
                    },
                    moves,
                    &text,
                    &mut is_ahead,
                    allowance,
                )
            }
        }?;
        Some(Found {
            reading,
            length: length as u32,
            places,
        })
    }

    /// The symbol and the span of each token, and last those of the end. It fails at text that is no token.
    fn read_all_tokens(&mut self, tokens: &mut Vec<SymbolId>, places: &mut Places) -> Option<()> {
        const BYTES_OF_A_TOKEN: usize = 8;
        tokens.reserve(self.text.len() / BYTES_OF_A_TOKEN);
        places.tokens.reserve(self.text.len() / BYTES_OF_A_TOKEN);
        let mut add = |lexeme: Lexeme| {
            tokens.push(lexeme.symbol);
            places.tokens.push(lexeme.span().into());
            true
        };
        let end = if self.engine.model.is_contextual {
            // Contextual lexing needs the set of acceptable tokens, which only Earley's algorithm knows.
            let end = self
                .read_while(Cursor::at(0), self.text.len(), None, |_, lexeme| {
                    add(lexeme)
                })
                .ok()?;
            self.is_done(end).ok()?.then_some(end.position)?
        } else {
            let Parts {
                text: Text::Tokens(mut lexer),
                budget,
                ..
            } = self.parts()
            else {
                return None;
            };
            let (mut position, no_token) = (Position::default(), lexer.tables.symbol_for(NO_TOKEN));
            loop {
                budget.reached = budget.reached.max(position.offset);
                match lexer.next(position, None, budget).ok()? {
                    lexeme if lexeme.is_end() => break position,
                    lexeme if lexeme.symbol == no_token => return None,
                    lexeme => (_, position) = (add(lexeme), lexeme.after()),
                }
            }
        };
        add(Lexeme {
            symbol: SymbolId::END,
            start: end.offset,
            end: end.offset,
            layout: end.layout,
        });
        Some(())
    }

    /// Reports the reading that the search has found.
    pub fn replay_found(&mut self, found: Found, report: impl FnMut(u32, &[Event])) -> Places {
        found.reading.replay(self.parts().moves, report);
        found.places
    }
}
