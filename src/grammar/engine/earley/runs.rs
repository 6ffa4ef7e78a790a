//! The three Earley passes (recognise, backward, walk), specialised for many short texts without tokens.
//!
//! Within a word or a number, each character takes the same transition as the one before it. The recogniser
//! records such a run once, and the two later passes skip the rest of a run as soon as a step changes
//! nothing.

use super::backward::{Backward, StepId};
use super::forward::{Automaton, OutputId};
use super::lookahead::Characters;
use super::walk::{Ground, Walk};
use crate::grammar::engine::alphabet::Alphabet;
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::events::Events;
use crate::grammar::engine::ids::{EventsId, Index, SymbolId};
use crate::grammar::engine::log::Log;
use crate::grammar::engine::program::Program;
use crate::grammar::engine::transitions::{State, Transition};

/// Consecutive characters that take the same step. If there are several, each is one byte long.
#[derive(Clone, Copy, Debug)]
struct Run<Step> {
    step: Step,
    start: u32,
    count: u32,
}

/// The tables and the buffers of the passes, which serve one text after another.
#[derive(Debug)]
pub(in crate::grammar::engine) struct Passes {
    parser: Automaton,
    backward: Backward,
    walk: Walk,
    first_backward: State,
    first_of_walk: State,
    recognised: Vec<Run<OutputId>>,
    /// The steps of the backward pass, from the end of the text to its start.
    finishing: Vec<Run<StepId>>,
}

impl Passes {
    pub fn new(program: &Program) -> Self {
        let (mut backward, mut walk) = (Backward::default(), Walk::default());
        Self {
            parser: Automaton::tracing(program),
            first_backward: backward.first_state(),
            first_of_walk: walk.first_state(program),
            backward,
            walk,
            recognised: Vec::new(),
            finishing: Vec::new(),
        }
    }

    /// The size of the tables.
    pub fn bytes(&self) -> usize {
        self.parser.bytes() + self.backward.bytes() + self.walk.bytes()
    }

    /// The events of the text's first derivation, if it matches.
    pub fn read(
        &mut self,
        program: &Program,
        text: Characters<'_>,
        budget: &mut Budget,
    ) -> Work<Option<Events>> {
        if !self.recognise(program, text, budget)? {
            return Ok(None);
        }
        self.go_back(program, budget)?;
        self.go_forth(program, budget).map(Some)
    }

    fn recognise(
        &mut self,
        program: &Program,
        mut characters: Characters<'_>,
        budget: &mut Budget,
    ) -> Work<bool> {
        let Characters { text, alphabet } = characters;
        let (mut state, mut offset) = (Automaton::first_state(), 0);
        self.recognised.clear();
        loop {
            (state, offset) = self.known_ascii(alphabet, text, state, offset);
            let (symbol, width) = alphabet.read(text, offset);
            let after = Some(offset + width);
            let Transition { next, output } =
                (self.parser).step(program, &mut characters, (state, symbol), after, budget)?;
            self.recognised.push(Run {
                step: output,
                start: offset as u32,
                count: 1,
            });
            if symbol == SymbolId::END {
                return Ok(self.parser.accepted(output));
            }
            if next == State::DEAD {
                return Ok(false);
            }
            (state, offset) = (next, offset + width);
        }
    }

    /// The inner loop: reads on while the text is ASCII and its steps are known.
    fn known_ascii(
        &mut self,
        alphabet: &Alphabet,
        text: &[u8],
        mut state: State,
        mut offset: usize,
    ) -> (State, usize) {
        let steps = &self.parser.steps;
        let step_at = |state: State, offset: usize| {
            let symbol = *alphabet.ascii.get(usize::from(*text.get(offset)?))?;
            steps.get(state, symbol)
        };
        let mut coming = step_at(state, offset);
        while let Some(step) = coming.filter(|step| step.next != State::DEAD) {
            let start = offset;
            state = step.next;
            // The state is constant in this loop, so the CPU can overlap the look-ups.
            loop {
                offset += 1;
                coming = step_at(state, offset);
                if coming != Some(step) {
                    break;
                }
            }
            self.recognised.push(Run {
                step: step.output,
                start: start as u32,
                count: (offset - start) as u32,
            });
        }
        (state, offset)
    }

    fn go_back(&mut self, program: &Program, budget: &mut Budget) -> Work<()> {
        let (backward, outputs) = (&mut self.backward, &self.parser.outputs);
        let mut state = self.first_backward;
        self.finishing.clear();
        for run in self.recognised.iter().rev() {
            let mut left = run.count;
            while left > 0 {
                let (transition, count) = match backward.steps.get(state, run.step) {
                    Some(known) if known.next == state => (known, left),
                    Some(known) => (known, 1),
                    None => (
                        backward.work_out(program, outputs, state, run.step, budget)?,
                        1,
                    ),
                };
                (state, left) = (transition.next, left - count);
                self.finishing.push(Run {
                    step: transition.output,
                    start: run.start + left,
                    count,
                });
            }
        }
        Ok(())
    }

    fn go_forth(&mut self, program: &Program, budget: &mut Budget) -> Work<Events> {
        let mut log = Log::with_capacity(64);
        let mut ground = Ground {
            program,
            reports_forks: false,
            outputs: &self.parser.outputs,
            backward: &mut self.backward,
        };
        let (walk, mut state) = (&mut self.walk, self.first_of_walk);
        for run in self.finishing.iter().rev() {
            for offset in run.start..run.start + run.count {
                let Transition { next, output } = match walk.steps.get(state, run.step) {
                    Some(known) => known,
                    None => walk.work_out(&mut ground, state, run.step, budget)?,
                };
                if output != EventsId::NONE {
                    log.write(output, Index::new(offset as usize));
                } else if next == state {
                    break;
                }
                state = next;
            }
        }
        Ok(Events::new(log, &walk.events, program))
    }
}
