//! Numbers for lists, such that equal lists have equal numbers.

use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use rustc_hash::FxBuildHasher;

use super::ids::Id;

/// Numbers lists in the order in which they are first added. The empty list is always there, as number 0.
#[derive(Clone, Debug)]
pub(super) struct Interner<I, T> {
    items: Vec<T>,
    /// List `n` is `items[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
    /// A hash table with open addressing. Its length is a power of two, and it is never full.
    slots: Vec<Slot>,
    id: PhantomData<I>,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    /// The empty list needs no slot, so its number marks a free one.
    number: u32,
}

const FREE: Slot = Slot { hash: 0, number: 0 };

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            bounds: vec![0, 0],
            slots: vec![FREE; 16],
            id: PhantomData,
        }
    }
}

impl<I: Id, T: Copy + Eq + Hash> Interner<I, T> {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn get(&self, id: I) -> &[T] {
        &self.items[self.bounds[id.to_index()]..self.bounds[id.to_index() + 1]]
    }

    pub fn add(&mut self, list: &[T]) -> I {
        if list.is_empty() {
            return I::from_index(0);
        }
        let (hash, mask) = (FxBuildHasher.hash_one(list) as u32, self.slots.len() - 1);
        let mut at = hash as usize & mask;
        while self.slots[at].number != FREE.number {
            let known = I::from_index(self.slots[at].number as usize);
            if self.slots[at].hash == hash && self.get(known) == list {
                return known;
            }
            at = (at + 1) & mask;
        }
        let number = self.len();
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
        self.slots[at] = Slot {
            hash,
            number: number as u32,
        };
        if self.len() * 4 > self.slots.len() * 3 {
            self.grow();
        }
        I::from_index(number)
    }

    fn grow(&mut self) {
        let mask = self.slots.len() * 2 - 1;
        let old = std::mem::replace(&mut self.slots, vec![FREE; mask + 1]);
        for slot in old.into_iter().filter(|slot| slot.number != FREE.number) {
            let mut at = slot.hash as usize & mask;
            while self.slots[at].number != FREE.number {
                at = (at + 1) & mask;
            }
            self.slots[at] = slot;
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.items[..]) + size_of_val(&self.bounds[..]) + size_of_val(&self.slots[..])
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;
    use crate::grammar::engine::ids::SymbolId;

    #[test]
    fn equal_lists_keep_their_number_while_the_table_grows() {
        let mut lists = Interner::<SymbolId, usize>::default();
        assert_eq!(lists.add(&[]).index(), 0);
        for _ in 0..2 {
            for number in 1..500 {
                let id = lists.add(&[number, 7]);
                assert_eq!((id.index(), lists.get(id)), (number, &[number, 7][..]));
            }
        }
    }
}
