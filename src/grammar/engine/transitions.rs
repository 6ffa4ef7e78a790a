//! The table in which a lazily built automaton keeps the steps that it has worked out.

use super::ids::Id;

/// A state of an automaton.
///
/// States are numbered from 0, but the number is kept scrambled. It can then serve as its own hash,
/// which takes a multiplication out of the loop that reads a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State(u32);

impl State {
    /// The state without items, from which no input leads anywhere.
    pub const DEAD: Self = Self(0);
    /// These are multiplicative inverses modulo 2³², so multiplying by one undoes the other.
    const FACTOR: u32 = 0x9E37_79B1;
    const INVERSE: u32 = 0x0E8B_2F51;
}

impl Id for State {
    fn from_index(index: usize) -> Self {
        Self(fold(
            fold((index as u32).wrapping_mul(Self::FACTOR)).wrapping_mul(Self::FACTOR),
        ))
    }

    fn to_index(self) -> usize {
        fold(fold(self.0).wrapping_mul(Self::INVERSE)).wrapping_mul(Self::INVERSE) as usize
    }
}

/// Mixes the high bits into the low ones. Doing it twice gives the word back.
fn fold(word: u32) -> u32 {
    word ^ word >> 16
}

/// Where a step leads, and what it gives on the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Transition<Output> {
    pub next: State,
    pub output: Output,
}

/// A hash table from a state and an input to a transition.
#[derive(Debug)]
pub(super) struct Transitions<Input, Output> {
    /// Open addressing. The length is a power of two, and at least a quarter of the slots are always free.
    slots: Vec<Slot<Output>>,
    len: usize,
    input: std::marker::PhantomData<Input>,
}

#[derive(Clone, Copy, Debug)]
struct Slot<Output> {
    key: Key,
    transition: Transition<Output>,
}

/// A state and an input in one word, so that one comparison tests both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key(u64);

impl Key {
    /// Marks a free slot. No real key has this value, since no input has the id `u32::MAX`.
    const FREE: Self = Self(u64::MAX);

    #[inline]
    fn new(state: State, input: usize) -> Self {
        debug_assert!(input < u32::MAX as usize);
        Self((input as u64) << 32 | u64::from(state.0))
    }

    /// The slot to try first, before it is cut to the size of the table.
    #[inline]
    fn home(self) -> usize {
        (self.0 as u32 ^ ((self.0 >> 32).wrapping_mul(0xC2B2_AE3D_27D4_EB4F) >> 32) as u32) as usize
    }
}

impl<Input: Id, Output: Id> Default for Transitions<Input, Output> {
    fn default() -> Self {
        Self {
            slots: Self::free_slots(256),
            len: 0,
            input: std::marker::PhantomData,
        }
    }
}

impl<Input: Id, Output: Id> Transitions<Input, Output> {
    fn free_slots(count: usize) -> Vec<Slot<Output>> {
        let transition = Transition {
            next: State::DEAD,
            output: Output::from_index(0),
        };
        vec![
            Slot {
                key: Key::FREE,
                transition
            };
            count
        ]
    }

    #[inline]
    pub fn get(&self, state: State, input: Input) -> Option<Transition<Output>> {
        let key = Key::new(state, input.to_index());
        let mut at = key.home();
        loop {
            let slot = self.slots.get(at & self.slots.len().wrapping_sub(1))?;
            if slot.key == key {
                return Some(slot.transition);
            }
            if slot.key == Key::FREE {
                return None;
            }
            at += 1;
        }
    }

    pub fn insert(&mut self, state: State, input: Input, transition: Transition<Output>) {
        debug_assert!(
            self.get(state, input).is_none(),
            "a step is worked out only once"
        );
        self.len += 1;
        // A small table is kept nearly empty, since every collision costs a mispredicted branch.
        let size = self.slots.len();
        if self.len * 4 > size * 3 || (size < 1 << 16 && self.len * 16 > size) {
            let old = std::mem::replace(&mut self.slots, Self::free_slots(size * 2));
            old.into_iter()
                .filter(|slot| slot.key != Key::FREE)
                .for_each(|slot| self.place(slot));
        }
        self.place(Slot {
            key: Key::new(state, input.to_index()),
            transition,
        });
    }

    fn place(&mut self, slot: Slot<Output>) {
        let mask = self.slots.len() - 1;
        let mut at = slot.key.home() & mask;
        while self.slots[at].key != Key::FREE {
            at = (at + 1) & mask;
        }
        self.slots[at] = slot;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;
    use crate::grammar::engine::ids::SymbolId;

    #[test]
    fn scrambling_keeps_the_number_and_the_dead_state() {
        assert_eq!(State::from_index(0), State::DEAD);
        for index in [1, 2, 65_536, u32::MAX as usize] {
            assert_eq!(State::from_index(index).to_index(), index);
        }
    }

    #[test]
    fn a_step_is_found_by_both_its_state_and_its_input() {
        let mut table = Transitions::<SymbolId, SymbolId>::default();
        let step = |number| Transition {
            next: State::from_index(number + 1),
            output: SymbolId::new(number),
        };
        (0..1000).for_each(|number| {
            table.insert(
                State::from_index(number),
                SymbolId::new(number % 7),
                step(number),
            )
        });
        for number in 0..1000 {
            assert_eq!(
                table.get(State::from_index(number), SymbolId::new(number % 7)),
                Some(step(number))
            );
            assert_eq!(table.get(State::from_index(number), SymbolId::new(7)), None);
        }
    }
}
