//! Earley items and their contexts, which say where parsing continues when a unit ends.
//!
//! A textbook Earley item holds the position at which its rule started, only to look up the items that wait
//! there for the rule to complete. Here an item holds that set of *waiters* itself, interned as a *context*.
//! Items then mention no positions, so the same situation anywhere in the input is the same set of items, and
//! the transitions from it can be cached.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use crate::grammar::engine::ids::{NodeId, UnitId, id};
use crate::grammar::engine::interner::Interner;

/// An Earley item: a node within a unit, and the items that wait for that unit to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::grammar::engine) struct Item {
    pub node: NodeId,
    pub context: ContextId,
}

impl Item {
    fn as_word(self) -> u64 {
        (self.node.index() as u64) << 32 | u64::from(self.context.0)
    }
}

/// Hashes both fields as one word, which takes half the time of hashing two.
impl Hash for Item {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.as_word());
    }
}

/// A set of waiters.
///
/// A context can be interned only when all its waiters are known, which is at the end of the step that
/// creates it. Until then it is *provisional*: the highest bit of its id is set, and the other bits are an
/// index within that step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::grammar::engine) struct ContextId(u32);

impl ContextId {
    /// The context of the start, in which nothing waits.
    pub const ROOT: Self = Self(0);
    const FIRST_PROVISIONAL: u32 = 1 << 31;

    pub(super) fn provisional(place: usize) -> Self {
        debug_assert!(place < Self::FIRST_PROVISIONAL as usize);
        Self(Self::FIRST_PROVISIONAL + place as u32)
    }

    /// Its place within its step, if it is provisional.
    #[inline]
    pub(super) fn place(self) -> Option<usize> {
        self.0
            .checked_sub(Self::FIRST_PROVISIONAL)
            .map(|place| place as usize)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// A later context of the same group.
    pub(super) fn plus(self, count: usize) -> Self {
        Self(self.0 + count as u32)
    }
}

id! {
    /// Stands for a position in the text. The two sides of a difference are compared only if they started
    /// together, so their contexts carry the tag of that step. All other contexts have [`Tag::NONE`].
    Tag
}

impl Tag {
    pub const NONE: Self = Self(0);
}

id! {
    /// Units that call each other before reading (left recursion) wait for each other, so their contexts
    /// can only be numbered together. Most groups have just one context.
    GroupId
}

/// One element of the list by which a group is interned. The list is the group's tag, and then each of its
/// units followed by that unit's waiters. A waiter within the same group has a provisional context, which is
/// an offset from the group's first context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    Tag(Tag),
    Unit(UnitId),
    Waiter(Item),
}

impl Hash for Entry {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(match self {
            Self::Tag(tag) => tag.index() as u64,
            Self::Unit(unit) => unit.index() as u64,
            Self::Waiter(item) => item.as_word(),
        });
    }
}

#[derive(Debug)]
pub(in crate::grammar::engine) struct Contexts {
    groups: Interner<GroupId, Entry>,
    /// By group, its first context.
    first: Vec<ContextId>,
    /// By context.
    records: Vec<Record>,
}

#[derive(Clone, Debug, Default)]
struct Record {
    group: GroupId,
    /// Where its waiters are among the words of the group. Its unit stands just before them.
    waiters: Range<u32>,
}

impl Default for Contexts {
    fn default() -> Self {
        Self {
            groups: Interner::default(),
            first: vec![ContextId::ROOT],
            records: vec![Record::default()],
        }
    }
}

impl Contexts {
    /// Interns a group, and returns its first context. Its other contexts have the following ids.
    pub(super) fn add(&mut self, words: &[Entry]) -> ContextId {
        debug_assert!(matches!(words, [Entry::Tag(_), Entry::Unit(_), ..]));
        let group = self.groups.add(words);
        if group.index() == self.first.len() {
            self.first.push(ContextId(self.records.len() as u32));
            for (after, word) in (1..).zip(words) {
                match (word, self.records.last_mut()) {
                    (Entry::Unit(_), _) => self.records.push(Record {
                        group,
                        waiters: after..after,
                    }),
                    (Entry::Waiter(_), Some(record)) => record.waiters.end = after,
                    _ => {}
                }
            }
        }
        self.first[group]
    }

    pub(super) fn len(&self) -> usize {
        self.records.len()
    }

    fn record(&self, context: ContextId) -> &Record {
        debug_assert!(
            context.place().is_none(),
            "a provisional context is not here yet"
        );
        &self.records[context.0 as usize]
    }

    pub fn waiters(&self, context: ContextId) -> impl Iterator<Item = Item> + '_ {
        let Record { group, waiters } = self.record(context);
        let (first, words) = (
            self.first[*group],
            &self.groups.get(*group)[waiters.start as usize..waiters.end as usize],
        );
        words.iter().filter_map(move |&word| match word {
            Entry::Waiter(Item { node, context }) => Some(Item {
                node,
                context: context.place().map_or(context, |place| first.plus(place)),
            }),
            _ => None,
        })
    }

    pub(super) fn group(&self, context: ContextId) -> GroupId {
        self.record(context).group
    }

    /// The unit that is waited for. The root has none.
    pub fn unit(&self, context: ContextId) -> Option<UnitId> {
        let Record { group, waiters } = self.record(context);
        match self.groups.get(*group)[waiters.start.checked_sub(1)? as usize] {
            Entry::Unit(unit) => Some(unit),
            _ => None,
        }
    }

    pub(super) fn tag(&self, context: ContextId) -> Tag {
        match self.groups.get(self.group(context)) {
            [Entry::Tag(tag), ..] => *tag,
            _ => Tag::NONE,
        }
    }

    pub fn bytes(&self) -> usize {
        self.groups.bytes() + size_of_val(&self.first[..]) + size_of_val(&self.records[..])
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn the_members_of_a_group_wait_for_each_other_under_their_final_numbers() {
        let item = |node, context| Item {
            node: NodeId::new(node),
            context,
        };
        let (sum, product) = (UnitId::new(3), UnitId::new(4));
        let words = [
            Entry::Tag(Tag::NONE),
            Entry::Unit(sum),
            Entry::Waiter(item(10, ContextId::ROOT)),
            Entry::Waiter(item(11, ContextId::provisional(1))),
            Entry::Unit(product),
            Entry::Waiter(item(12, ContextId::provisional(0))),
        ];
        let mut contexts = Contexts::default();
        let first = contexts.add(&words);
        let second = first.plus(1);
        assert_eq!(contexts.add(&words), first);
        assert_eq!(
            Vec::from_iter(contexts.waiters(first)),
            [item(10, ContextId::ROOT), item(11, second)]
        );
        assert_eq!(Vec::from_iter(contexts.waiters(second)), [item(12, first)]);
        assert_eq!(
            [first, second, ContextId::ROOT].map(|context| contexts.unit(context)),
            [Some(sum), Some(product), None]
        );
    }
}
