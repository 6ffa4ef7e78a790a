//! The two tables that everything in the engine is kept in.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

/// Gives equal slices equal numbers, from 0 up. Number 0 is the empty slice.
#[derive(Clone, Debug)]
pub(super) struct Interner<T> {
    items: Vec<T>,
    /// Slice `id` is `items[bounds[id]..bounds[id + 1]]`.
    bounds: Vec<usize>,
    /// Open addressing: a hash and a number, with 0 for a free slot.
    slots: Vec<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0, 0], slots: vec![(0, 0); 16] }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[T] {
        &self.items[self.bounds[id as usize]..self.bounds[id as usize + 1]]
    }

    pub fn add(&mut self, slice: &[T]) -> u32 {
        if slice.is_empty() {
            return 0;
        }
        let (hash, mask) = (FxBuildHasher.hash_one(slice) as u32, self.slots.len() - 1);
        let mut at = hash as usize & mask;
        while let (known, id @ 1..) = self.slots[at] {
            if known == hash && self.get(id) == slice {
                return id;
            }
            at = (at + 1) & mask;
        }
        let id = self.len() as u32;
        self.items.extend_from_slice(slice);
        self.bounds.push(self.items.len());
        self.slots[at] = (hash, id);
        if self.len() * 4 > self.slots.len() * 3 {
            self.grow();
        }
        id
    }

    fn grow(&mut self) {
        let mask = self.slots.len() * 2 - 1;
        for slot in std::mem::replace(&mut self.slots, vec![(0, 0); mask + 1]).into_iter().filter(|slot| slot.1 != 0) {
            let mut at = slot.0 as usize & mask;
            while self.slots[at].1 != 0 {
                at = (at + 1) & mask;
            }
            self.slots[at] = slot;
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.bounds[..]) + size_of_val(&self.slots[..])
    }
}

/// A state of an automaton. Its number is kept scrambled, so that a step need not hash it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State(u32);

impl State {
    /// The state without items, from which no input leads anywhere.
    pub(super) const DEAD: Self = Self(0);
    const FACTOR: u32 = 0x9E37_79B1;
    const INVERSE: u32 = 0x0E8B_2F51;

    pub(super) fn new(id: u32) -> Self {
        Self(fold(fold(id.wrapping_mul(Self::FACTOR)).wrapping_mul(Self::FACTOR)))
    }

    pub(super) fn id(self) -> u32 {
        fold(fold(self.0).wrapping_mul(Self::INVERSE)).wrapping_mul(Self::INVERSE)
    }
}

/// Its own inverse.
fn fold(word: u32) -> u32 {
    word ^ word >> 16
}

const _: () = assert!(State::FACTOR.wrapping_mul(State::INVERSE) == 1);

/// The steps of an automaton that have been worked out: from a state and an input, the next state and an output.
#[derive(Debug)]
pub(super) struct Steps {
    slots: Vec<Slot>,
    len: usize,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    key: u64,
    next: State,
    output: u32,
}

const FREE: Slot = Slot { key: u64::MAX, next: State::DEAD, output: 0 };

impl Default for Steps {
    fn default() -> Self {
        Self { slots: vec![FREE; 256], len: 0 }
    }
}

impl Steps {
    #[inline]
    fn home(state: u32, input: u32) -> usize {
        (state ^ (u64::from(input).wrapping_mul(0xC2B2_AE3D_27D4_EB4F) >> 32) as u32) as usize
    }

    #[inline]
    pub fn get(&self, state: State, input: u32) -> Option<(State, u32)> {
        let (key, mut at) = (pair(input, state.0), Self::home(state.0, input));
        loop {
            let slot = self.slots.get(at & self.slots.len().wrapping_sub(1))?;
            if slot.key == key {
                return Some((slot.next, slot.output));
            }
            if slot.key == FREE.key {
                return None;
            }
            at += 1;
        }
    }

    pub fn insert(&mut self, state: State, input: u32, (next, output): (State, u32)) {
        self.len += 1;
        // A small table is kept nearly empty, since every collision costs a mispredicted branch.
        let size = self.slots.len();
        if self.len * 4 > size * 3 || (size < 1 << 16 && self.len * 16 > size) {
            let old = std::mem::replace(&mut self.slots, vec![FREE; size * 2]);
            old.into_iter().filter(|slot| slot.key != FREE.key).for_each(|slot| self.place(slot));
        }
        self.place(Slot { key: pair(input, state.0), next, output });
    }

    fn place(&mut self, slot: Slot) {
        let ((input, state), mask) = (halves(slot.key), self.slots.len() - 1);
        let mut at = Self::home(state, input) & mask;
        while self.slots[at].key != FREE.key {
            at = (at + 1) & mask;
        }
        self.slots[at] = slot;
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }
}

#[inline]
pub(super) fn pair(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

#[inline]
pub(super) fn halves(word: u64) -> (u32, u32) {
    ((word >> 32) as u32, word as u32)
}
