//! Contexts: what happens when a unit ends.
//!
//! Earley's algorithm tags an item with the position where its rule started, only to look up who
//! waits there. Here the tag is that set of waiters itself, numbered by content. So the same
//! situation anywhere in the input is the same set of items, and the step from it is worked out once.

use super::program::NONE;
use super::tables::{Interner, halves, pair};

pub(super) type Context = u32;
/// A node in the high half, and the context of its unit in the low half.
pub(super) type Item = u64;

/// The context of the start, in which nothing waits.
pub(super) const ROOT: Context = 0;
/// Marks a context that is still being made, or one in the same group.
pub(super) const LOCAL: u32 = 1 << 31;

/// Units that call each other before reading (left recursion) wait for each other, so their
/// contexts are numbered together, as a group: a tag, then a heading and the waiters of each unit.
#[derive(Debug)]
pub(super) struct Contexts {
    groups: Interner<u64>,
    /// By group, its first context.
    first: Vec<Context>,
    records: Vec<Record>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    group: u32,
    /// Its waiters in the group; the heading is just before them.
    start: u32,
    end: u32,
}

impl Default for Contexts {
    fn default() -> Self {
        Self { groups: Interner::default(), first: vec![ROOT], records: vec![Record::default()] }
    }
}

pub(super) fn heading(unit: u32) -> u64 {
    pair(NONE, unit)
}

impl Contexts {
    /// The first context of the group. The others follow it.
    pub fn add(&mut self, words: &[u64]) -> Context {
        let group = self.groups.add(words);
        if group as usize == self.first.len() {
            self.first.push(self.records.len() as Context);
            for (at, &word) in (1..).zip(&words[1..]) {
                match self.records.last_mut() {
                    Some(record) if halves(word).0 != NONE => record.end = at + 1,
                    _ => self.records.push(Record { group, start: at + 1, end: at + 1 }),
                }
            }
        }
        self.first[group as usize]
    }

    pub fn waiters(&self, context: Context) -> impl ExactSizeIterator<Item = Item> + '_ {
        let Record { group, start, end } = self.records[context as usize];
        let first = self.first[group as usize];
        self.groups.get(group)[start as usize..end as usize].iter().map(move |&item| match halves(item) {
            (node, local @ LOCAL..) => pair(node, first + (local - LOCAL)),
            _ => item,
        })
    }

    pub fn group(&self, context: Context) -> u32 {
        self.records[context as usize].group
    }

    /// Not for the root.
    pub fn unit(&self, context: Context) -> u32 {
        let Record { group, start, .. } = self.records[context as usize];
        halves(self.groups.get(group)[start as usize - 1]).1
    }

    /// The two sides of a difference that started together have the same tag. Others have 0.
    pub fn tag(&self, context: Context) -> u64 {
        self.groups.get(self.group(context))[0]
    }

    pub fn bytes(&self) -> usize {
        self.groups.bytes() + size_of_val(&self.first[..]) + size_of_val(&self.records[..])
    }
}
