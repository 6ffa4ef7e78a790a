//! The table in which a lazily built automaton keeps the steps that it has worked out.

use std::marker::PhantomData;

use rustc_hash::FxHashMap;

use super::ids::{Id, id};

id! {
    /// A state of an automaton.
    State
}

impl State {
    /// The state without items, from which no input leads anywhere.
    pub const DEAD: Self = Self(0);
    const UNKNOWN: Self = Self(u32::MAX);
}

/// Where a step leads, and what it gives on the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Transition<Output> {
    pub next: State,
    pub output: Output,
}

/// The first states have a row with a cell for each of the first inputs. A text that repeats itself stays among
/// those, and a cell is found faster than an entry of a hash table. The rows take a mebibyte at most.
const ROWS: usize = 1024;
const ROW_WIDTH: usize = 128;

/// A map from a state and an input to a transition.
#[derive(Debug)]
pub(super) struct Transitions<Input, Output> {
    cells: Vec<Transition<Output>>,
    others: FxHashMap<u64, Transition<Output>>,
    input: PhantomData<Input>,
}

impl<Input, Output> Default for Transitions<Input, Output> {
    fn default() -> Self {
        Self {
            cells: Vec::new(),
            others: FxHashMap::default(),
            input: PhantomData,
        }
    }
}

impl<Input: Id, Output: Id> Transitions<Input, Output> {
    #[inline]
    fn cell(state: State, input: Input) -> Option<usize> {
        let has_cell = state.index() < ROWS && input.to_index() < ROW_WIDTH;
        has_cell.then(|| state.index() * ROW_WIDTH + input.to_index())
    }

    /// Both in one word, which is hashed and compared at once.
    #[inline]
    fn key(state: State, input: Input) -> u64 {
        (input.to_index() as u64) << 32 | state.index() as u64
    }

    #[inline]
    pub fn get(&self, state: State, input: Input) -> Option<Transition<Output>> {
        match Self::cell(state, input) {
            Some(cell) => self
                .cells
                .get(cell)
                .copied()
                .filter(|known| known.next != State::UNKNOWN),
            None => self.others.get(&Self::key(state, input)).copied(),
        }
    }

    pub fn insert(&mut self, state: State, input: Input, transition: Transition<Output>) {
        debug_assert!(
            self.get(state, input).is_none(),
            "a step is worked out only once"
        );
        let Some(cell) = Self::cell(state, input) else {
            self.others.insert(Self::key(state, input), transition);
            return;
        };
        let unknown = Transition {
            next: State::UNKNOWN,
            output: Output::from_index(0),
        };
        self.cells.resize(self.cells.len().max(cell + 1), unknown);
        self.cells[cell] = transition;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..])
            + self.others.capacity() * size_of::<(u64, Transition<Output>)>()
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;
    use crate::grammar::engine::ids::SymbolId;

    #[test]
    fn a_step_is_found_by_both_its_state_and_its_input() {
        let mut table = Transitions::<SymbolId, SymbolId>::default();
        let step = |number| Transition {
            next: State::from_index(number + 1),
            output: SymbolId::new(number),
        };
        (0..2000).for_each(|number| {
            table.insert(
                State::from_index(number),
                SymbolId::new(number % 7),
                step(number),
            )
        });
        for number in 0..2000 {
            assert_eq!(
                table.get(State::from_index(number), SymbolId::new(number % 7)),
                Some(step(number))
            );
            assert_eq!(table.get(State::from_index(number), SymbolId::new(7)), None);
        }
    }
}
