//! Sets of symbols that share their memory.
//!
//! A grammar has two sets for each expression, and each may hold most of its tokens, so separate
//! copies would grow with the square of its size. Here a set is a binary tree over all symbols, and
//! equal subtrees are stored once. A set that differs from a known one in one symbol costs one path
//! from the root, and a union or intersection that was made before costs one look-up.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::grammar::model::CharSet;

/// How many symbols the root spans: the least power of two beyond all characters.
const ALL_SYMBOLS: u32 = 1 << 21;
const SYMBOLS_IN_A_LEAF: u32 = u64::BITS;

/// A set, or a subtree of one, in a [`Store`]. Equal sets have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SetId(u32);

impl SetId {
    pub const EMPTY: Self = Self(0);
    const FULL: Self = Self(1);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    /// No symbol of its span, or all of them. It may stand at any level.
    Uniform(bool),
    /// A bit for each symbol, the lowest first.
    Leaf(u64),
    Halves(SetId, SetId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Union,
    Intersection,
}

pub(super) struct Store {
    /// By id.
    nodes: Vec<Node>,
    ids: FxHashMap<Node, SetId>,
    results: FxHashMap<(Operation, SetId, SetId), SetId>,
    added: FxHashMap<CharSet, SetId>,
}

impl Store {
    pub fn new() -> Self {
        Self {
            nodes: vec![Node::Uniform(false), Node::Uniform(true)],
            ids: FxHashMap::default(),
            results: FxHashMap::default(),
            added: FxHashMap::default(),
        }
    }

    fn node(&self, set: SetId) -> Node {
        self.nodes[set.0 as usize]
    }

    fn id(&mut self, node: Node) -> SetId {
        match node {
            Node::Leaf(0) | Node::Halves(SetId::EMPTY, SetId::EMPTY) => SetId::EMPTY,
            Node::Leaf(u64::MAX) | Node::Halves(SetId::FULL, SetId::FULL) => SetId::FULL,
            _ => *self.ids.entry(node).or_insert_with(|| {
                self.nodes.push(node);
                SetId(self.nodes.len() as u32 - 1)
            }),
        }
    }

    pub fn single(&mut self, symbol: u32) -> SetId {
        self.add(&CharSet::from_ranges([symbol..=symbol]))
    }

    pub fn add(&mut self, members: &CharSet) -> SetId {
        if let Some(&known) = self.added.get(members) {
            return known;
        }
        let set = self.subtree(members.bounds(), 0, ALL_SYMBOLS);
        self.added.insert(members.clone(), set);
        set
    }

    /// Builds the subtree for the `width` symbols from `start`, of the set whose membership toggles at each
    /// of `bounds`.
    fn subtree(&mut self, bounds: &[u32], start: u32, width: u32) -> SetId {
        let passed = bounds.partition_point(|&bound| bound <= start);
        let within = &bounds[passed..bounds.partition_point(|&bound| bound < start + width)];
        let starts_inside = passed % 2 == 1;
        if within.is_empty() {
            return if starts_inside {
                SetId::FULL
            } else {
                SetId::EMPTY
            };
        }
        let node = if width == SYMBOLS_IN_A_LEAF {
            let bits = if starts_inside { u64::MAX } else { 0 };
            let toggle = |bits: u64, bound: &u32| bits ^ (u64::MAX << (bound - start));
            Node::Leaf(within.iter().fold(bits, toggle))
        } else {
            let half = width / 2;
            Node::Halves(
                self.subtree(bounds, start, half),
                self.subtree(bounds, start + half, half),
            )
        };
        self.id(node)
    }

    pub fn union(&mut self, one: SetId, other: SetId) -> SetId {
        self.combine(Operation::Union, one, other)
    }

    pub fn intersection(&mut self, one: SetId, other: SetId) -> SetId {
        self.combine(Operation::Intersection, one, other)
    }

    pub fn overlap(&mut self, one: SetId, other: SetId) -> bool {
        self.intersection(one, other) != SetId::EMPTY
    }

    fn combine(&mut self, operation: Operation, one: SetId, other: SetId) -> SetId {
        // The uniform sets have the lowest ids, so if either is uniform, the first is.
        let (one, other) = (one.min(other), one.max(other));
        let is_union = operation == Operation::Union;
        match (self.node(one), self.node(other)) {
            _ if one == other => one,
            (Node::Uniform(is_full), _) if is_full == is_union => one,
            (Node::Uniform(_), _) => other,
            (Node::Leaf(a), Node::Leaf(b)) => {
                self.id(Node::Leaf(if is_union { a | b } else { a & b }))
            }
            (Node::Halves(low, high), Node::Halves(other_low, other_high)) => {
                if let Some(&known) = self.results.get(&(operation, one, other)) {
                    return known;
                }
                let low = self.combine(operation, low, other_low);
                let high = self.combine(operation, high, other_high);
                let result = self.id(Node::Halves(low, high));
                self.results.insert((operation, one, other), result);
                result
            }
            _ => unreachable!("all leaves lie at one level"),
        }
    }

    pub fn contains(&self, mut set: SetId, symbol: u32) -> bool {
        let mut half = ALL_SYMBOLS / 2;
        loop {
            set = match self.node(set) {
                Node::Uniform(is_full) => return is_full,
                Node::Leaf(bits) => return bits >> (symbol % SYMBOLS_IN_A_LEAF) & 1 == 1,
                Node::Halves(low, _) if symbol & half == 0 => low,
                Node::Halves(_, high) => high,
            };
            half /= 2;
        }
    }

    /// A copy of the set that needs no store.
    pub fn members(&self, set: SetId) -> CharSet {
        let mut ranges = Vec::new();
        self.collect(set, 0, ALL_SYMBOLS, &mut ranges);
        CharSet::from_ranges(ranges)
    }

    fn collect(&self, set: SetId, start: u32, width: u32, ranges: &mut Vec<RangeInclusive<u32>>) {
        match self.node(set) {
            Node::Uniform(false) => {}
            Node::Uniform(true) => ranges.push(start..=start + width - 1),
            Node::Leaf(bits) => {
                let present = (0..SYMBOLS_IN_A_LEAF).filter(|bit| bits >> bit & 1 == 1);
                ranges.extend(present.map(|bit| start + bit..=start + bit));
            }
            Node::Halves(low, high) => {
                self.collect(low, start, width / 2, ranges);
                self.collect(high, start + width / 2, width / 2, ranges);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::{CharSet, Store};

    #[test]
    fn it_agrees_with_plain_sets() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut store = Store::new();
        for most in [70, 300, 0x11_0000].repeat(100) {
            let [one, other] = [(); 2].map(|()| {
                let count = random.usize(..6);
                CharSet::from_ranges((0..count).map(|_| random.u32(..=most)..=random.u32(..=most)))
            });
            let (a, b) = (store.add(&one), store.add(&other));
            let (union, intersection) = (store.union(a, b), store.intersection(a, b));
            assert_eq!(store.members(union), CharSet::union([&one, &other]));
            assert_eq!(intersection, store.add(&one.intersection(&other)));
            for symbol in one
                .bounds()
                .iter()
                .flat_map(|&bound| [bound.saturating_sub(1), bound])
            {
                assert_eq!(store.contains(a, symbol), one.contains(symbol));
            }
        }
    }
}
