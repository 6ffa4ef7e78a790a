//! Tokens: the longest wins, and in a tie all count.

use rustc_hash::FxHashSet;

use super::alphabet::Alphabet;
use super::forward::{Automaton, END};
use super::program::{NONE, Program};
use super::tables::State;
use super::{Budget, Work};

/// A symbol of the input and its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub symbol: u32,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    pub fn is_end(&self) -> bool {
        self.symbol == END
    }
}

/// How far apart the positions are at which a vain search is remembered.
const STRIDE: usize = 64;

#[derive(Debug)]
pub(super) struct Lexer {
    /// Its outputs, which are sets of tokens, are the parser's symbols.
    pub automaton: Automaton,
    /// States and positions from which no token ended. Without them, a token that starts again
    /// and again but never ends would take quadratic time.
    in_vain: FxHashSet<(State, usize)>,
    passed: Vec<(State, usize)>,
}

impl Lexer {
    pub fn new(program: &Program) -> Self {
        Self { automaton: Automaton::new(program, true), in_vain: FxHashSet::default(), passed: Vec::new() }
    }

    pub fn forget_text(&mut self) {
        if !self.in_vain.is_empty() {
            self.in_vain = FxHashSet::default();
        }
    }

    /// The token after the skipped text at `offset`. Where none starts, a character that matches nothing.
    pub fn next(
        &mut self,
        program: &Program,
        alphabet: &Alphabet,
        text: &str,
        offset: usize,
        budget: &mut Budget,
    ) -> Work<Lexeme> {
        // One match at a time, so that a line comment hides the opener of another comment.
        let mut start = offset;
        while let (_, end) = self.longest(program, alphabet, text, (Automaton::start(1), start), budget)?
            && end > start
        {
            start = end;
        }
        Ok(match self.longest(program, alphabet, text, (Automaton::start(0), start), budget)? {
            _ if start == text.len() => Lexeme { symbol: END, start, end: start },
            (symbol, end) if end > start => Lexeme { symbol, start, end },
            _ => Lexeme { symbol: self.automaton.outputs.add(&[NONE]), start, end: text.ceil_char_boundary(start + 1) },
        })
    }

    #[inline]
    fn longest(
        &mut self,
        program: &Program,
        alphabet: &Alphabet,
        text: &str,
        from: (State, usize),
        budget: &mut Budget,
    ) -> Work<(u32, usize)> {
        let (mut state, mut at) = from;
        let mut best = (END, at);
        loop {
            let (symbol, width) = alphabet.read(text, at);
            let ended;
            (state, ended) = self.automaton.step(program, &alphabet.symbols, state, symbol, budget)?;
            if ended != END {
                best = (ended, at);
            }
            if state == State::DEAD {
                break;
            }
            at += width;
            if at - best.1 > STRIDE && at % STRIDE < width {
                budget.reached = budget.reached.max(at);
                budget.spend(4, 0)?;
                if self.in_vain.contains(&(state, at)) {
                    break;
                }
                self.passed.push((state, at));
            }
        }
        if !self.passed.is_empty() {
            self.in_vain.extend(self.passed.drain(..).filter(|&(_, at)| at > best.1));
        }
        Ok(best)
    }
}
