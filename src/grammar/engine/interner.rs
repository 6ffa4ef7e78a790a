//! Numbers for lists, such that equal lists have equal numbers.

use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::ids::Id;

/// Numbers lists in the order in which they are first added. The empty list is always there, as number 0.
#[derive(Clone, Debug)]
pub(super) struct Interner<I, T> {
    items: Vec<T>,
    /// List `n` is `items[bounds[n - 1]..bounds[n]]`. This is empty until a list is added, so that an interner
    /// which is never used costs no allocation.
    bounds: Vec<usize>,
    table: HashTable<Slot>,
    id: PhantomData<I>,
}

/// It keeps the hash, so that the table can grow without reading the lists again.
#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    number: u32,
}

fn short_hash(list: &[impl Hash]) -> u32 {
    FxBuildHasher.hash_one(list) as u32
}

/// The table looks at both the highest and the lowest bits of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            bounds: Vec::new(),
            table: HashTable::new(),
            id: PhantomData,
        }
    }
}

impl<I: Id, T: Copy + Eq + Hash> Interner<I, T> {
    pub fn len(&self) -> usize {
        self.table.len() + 1
    }

    #[inline]
    pub fn get(&self, id: I) -> &[T] {
        match id.to_index() {
            0 => &[],
            number => &self.items[self.bounds[number - 1]..self.bounds[number]],
        }
    }

    fn find(&self, hash: u32, list: &[T]) -> Option<I> {
        if list.is_empty() {
            return Some(I::from_index(0));
        }
        let id = |slot: &Slot| I::from_index(slot.number as usize);
        let is_same = |slot: &Slot| slot.hash == hash && self.get(id(slot)) == list;
        self.table.find(widened(hash), is_same).map(id)
    }

    pub fn add(&mut self, list: &[T]) -> I {
        let hash = short_hash(list);
        if let Some(known) = self.find(hash, list) {
            return known;
        }
        let number = self.len() as u32;
        self.bounds.extend((number == 1).then_some(0));
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
        let slot = Slot { hash, number };
        self.table
            .insert_unique(widened(hash), slot, |slot| widened(slot.hash));
        I::from_index(number as usize)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.items[..])
            + size_of_val(&self.bounds[..])
            + self.table.capacity() * size_of::<Slot>()
    }
}

/// An [`Interner`] whose numbers mean the same in all its clones. Each clone reads from a copy of its own, and
/// takes a lock only for a list that is new to it.
#[derive(Clone, Debug)]
pub(super) struct SharedInterner<I, T> {
    copy: Interner<I, T>,
    original: Arc<Mutex<Interner<I, T>>>,
}

impl<I, T> Default for SharedInterner<I, T> {
    fn default() -> Self {
        Self {
            copy: Interner::default(),
            original: Arc::default(),
        }
    }
}

impl<I, T> Deref for SharedInterner<I, T> {
    type Target = Interner<I, T>;

    #[inline]
    fn deref(&self) -> &Interner<I, T> {
        &self.copy
    }
}

impl<I: Id, T: Copy + Eq + Hash> SharedInterner<I, T> {
    pub fn add(&mut self, list: &[T]) -> I {
        let known = self.copy.find(short_hash(list), list);
        known.unwrap_or_else(|| self.add_to_original(list))
    }

    /// Learns the lists that other clones have added.
    pub fn catch_up(&mut self) {
        self.add_to_original(&[]);
    }

    fn add_to_original(&mut self, list: &[T]) -> I {
        let mut original = self.original.lock().unwrap_or_else(PoisonError::into_inner);
        let id = original.add(list);
        for number in self.copy.len()..original.len() {
            self.copy.add(original.get(I::from_index(number)));
        }
        id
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

    #[test]
    fn clones_of_a_shared_interner_agree() {
        let mut one = SharedInterner::<SymbolId, u32>::default();
        let mut other = one.clone();
        let first = one.add(&[1]);
        let second = other.add(&[2]);
        assert_eq!([other.add(&[1]), one.add(&[2])], [first, second]);
        let third = one.add(&[3]);
        other.catch_up();
        assert_eq!(other.get(third), [3]);
    }
}
