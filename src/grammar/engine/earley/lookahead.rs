//! Steps with lookahead tests, whose result depends on the text after their symbol.
//!
//! A step is first computed as if all its tests passed. If its symbol alone decides every test that it met,
//! it is cached as usual. Otherwise the undecided tests are the step's *question*. Each time the step is
//! taken, a second automaton reads ahead to answer them, and the result is cached for that set of answers.

use rustc_hash::FxHashMap;

use super::forward::{Automaton, OutputId};
use crate::grammar::engine::alphabet::{Alphabet, Symbols};
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::ids::{LookaheadId, SymbolId, id};
use crate::grammar::engine::interner::Interner;
use crate::grammar::engine::program::{Program, Test};
use crate::grammar::engine::transitions::{State, Transition};

/// A text that can be read from any place on.
pub(in crate::grammar::engine) trait Reader {
    type Place: Copy;

    fn symbols(&self) -> &Symbols;

    /// The symbol at a place, and the place after it.
    fn read(&mut self, at: Self::Place, budget: &mut Budget) -> Work<(SymbolId, Self::Place)>;
}

#[derive(Clone, Copy)]
pub(in crate::grammar::engine) struct Characters<'a> {
    pub text: &'a [u8],
    pub alphabet: &'a Alphabet,
}

impl Reader for Characters<'_> {
    type Place = usize;

    fn symbols(&self) -> &Symbols {
        &self.alphabet.symbols
    }

    fn read(&mut self, offset: usize, _: &mut Budget) -> Work<(SymbolId, usize)> {
        let (symbol, width) = self.alphabet.read(self.text, offset);
        Ok((symbol, offset + width))
    }
}

/// Tokens that are all known.
#[derive(Clone, Copy)]
pub(in crate::grammar::engine) struct Listed<'a> {
    pub tokens: &'a [SymbolId],
    pub symbols: &'a Symbols,
}

impl Listed<'_> {
    #[inline(always)]
    pub fn symbol(&self, index: usize) -> SymbolId {
        self.tokens.get(index).copied().unwrap_or(SymbolId::END)
    }
}

impl Reader for Listed<'_> {
    type Place = usize;

    fn symbols(&self) -> &Symbols {
        self.symbols
    }

    fn read(&mut self, index: usize, _: &mut Budget) -> Work<(SymbolId, usize)> {
        Ok((self.symbol(index), index + 1))
    }
}

id! {
    /// A sorted list of tests.
    TestsId
}

#[derive(Debug, Default)]
pub(super) struct Answers {
    tests: Interner<TestsId, Test>,
    questions: FxHashMap<(State, SymbolId), TestsId>,
    /// The cached steps, keyed by state, symbol and the set of tests that failed.
    steps: FxHashMap<(State, SymbolId, TestsId), Transition<OutputId>>,
    /// The automaton that runs the program of lookaheads. In that automaton itself, `starts` has the start
    /// state of each lookahead.
    looker: Option<Box<Automaton>>,
    starts: Vec<State>,
}

impl Answers {
    pub fn bytes(&self) -> usize {
        const ENTRY_BYTES: usize = 24;
        ENTRY_BYTES * (self.questions.len() + self.steps.len())
            + self.looker.as_ref().map_or(0, |looker| looker.bytes())
    }
}

impl Automaton {
    /// Takes the step over `symbol`. `after` is the position after the symbol, where lookahead continues. It
    /// is `None` for a symbol that a repair inserts, and then every test passes that the symbol does not
    /// decide.
    #[inline]
    pub fn step<R: Reader>(
        &mut self,
        program: &Program,
        text: &mut R,
        (state, symbol): (State, SymbolId),
        after: Option<R::Place>,
        budget: &mut Budget,
    ) -> Work<Transition<OutputId>> {
        match self.steps.get(state, symbol) {
            Some(known) => Ok(known),
            None => self.uncommon_step(program, text, (state, symbol), after, budget),
        }
    }

    #[inline(never)]
    fn uncommon_step<R: Reader>(
        &mut self,
        program: &Program,
        text: &mut R,
        from @ (state, symbol): (State, SymbolId),
        after: Option<R::Place>,
        budget: &mut Budget,
    ) -> Work<Transition<OutputId>> {
        let question = match self.answers.questions.get(&from) {
            Some(&known) => known,
            None => {
                let step = self.work_out(program, text.symbols(), from, &[], budget)?;
                let open = self.open_tests(program, symbol);
                if open.is_empty() {
                    if step.is_general {
                        self.steps.insert(state, symbol, step.transition);
                    }
                    return Ok(step.transition);
                }
                let question = self.answers.tests.add(&open);
                self.answers.questions.insert(from, question);
                question
            }
        };
        let mut failing = Vec::new();
        if let Some(after) = after {
            for index in 0..self.answers.tests.get(question).len() {
                let test = self.answers.tests.get(question)[index];
                if self.is_ahead(program, text, test.lookahead, (symbol, after), budget)?
                    == test.negated
                {
                    failing.push(test);
                }
            }
        }
        let key = (state, symbol, self.answers.tests.add(&failing));
        if let Some(&known) = self.answers.steps.get(&key) {
            return Ok(known);
        }
        let step = self.work_out(program, text.symbols(), from, &failing, budget)?;
        self.answers
            .steps
            .extend(step.is_general.then_some((key, step.transition)));
        Ok(step.transition)
    }

    /// Whether `lookahead` matches a prefix of the remaining text, which is given as its first symbol and the
    /// position after that symbol.
    pub fn is_ahead<R: Reader>(
        &mut self,
        program: &Program,
        text: &mut R,
        lookahead: LookaheadId,
        (mut symbol, mut after): (SymbolId, R::Place),
        budget: &mut Budget,
    ) -> Work<bool> {
        if let Some(sought) = &program.lookaheads {
            // This is an outermost lookahead, so none of the looker's states is in use, and it can safely be
            // dropped.
            self.answers
                .looker
                .take_if(|looker| looker.is_crowded(false));
            let looker = self
                .answers
                .looker
                .get_or_insert_with(|| Box::new(Self::accepting()));
            return looker.is_ahead(sought, text, lookahead, (symbol, after), budget);
        }
        if self.answers.starts.is_empty() {
            self.answers.starts = program
                .starts
                .iter()
                .map(|&start| self.state_at(&[start]))
                .collect();
        }
        let mut state = self.answers.starts[lookahead];
        loop {
            let Transition { next, output } =
                self.step(program, text, (state, symbol), Some(after), budget)?;
            if self.accepted(output) || next == State::DEAD {
                return Ok(self.accepted(output));
            }
            budget.spend(1, 0)?;
            (state, (symbol, after)) = (next, text.read(after, budget)?);
        }
    }
}
