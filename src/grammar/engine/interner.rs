//! Numbers for lists, such that equal lists have equal numbers.

use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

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
