//! Steps that depend on the text after their symbol.
//!
//! A step is first worked out as if all its tests passed. If it met none that its symbol leaves open,
//! that is the step. Otherwise those tests are the step's *question*. Each time, they are answered by
//! reading ahead with a second automaton, and the step is remembered for that answer.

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

id! {
    /// A sorted list of tests.
    TestsId
}

#[derive(Debug, Default)]
pub(super) struct Answers {
    tests: Interner<TestsId, Test>,
    questions: FxHashMap<(State, SymbolId), TestsId>,
    /// By the tests that failed.
    steps: FxHashMap<(State, SymbolId, TestsId), Transition<OutputId>>,
    /// The automaton for the program of look-aheads, and its state for each of them.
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
    /// The step over `symbol`, after which the text goes on at `after`. A symbol that a repair has put in
    /// has no text after it, and passes every test that it does not settle itself.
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

    /// Whether a look-ahead of this automaton's program matches some start of a text. That text is
    /// given as its first symbol, and the place after that.
    pub fn is_ahead<R: Reader>(
        &mut self,
        program: &Program,
        text: &mut R,
        lookahead: LookaheadId,
        (mut symbol, mut after): (SymbolId, R::Place),
        budget: &mut Budget,
    ) -> Work<bool> {
        if let Some(sought) = &program.lookaheads {
            // This is no look-ahead within another, so none of the looker's states is in use.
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
