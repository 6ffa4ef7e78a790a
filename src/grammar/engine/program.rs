//! A grammar as a network: each unit, usually a rule, is a small automaton that may call others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::model::graph::{Components, reached};
use crate::grammar::model::{CharSet, RuleId};

pub(super) type Node = u32;
/// The component of a rule, then an expression in it: what a difference excludes comes before it.
pub(super) type Order = (usize, usize);
pub(super) const NONE: u32 = u32::MAX;

/// What a reading of the input does, apart from reading symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Event {
    /// A rule starts.
    Open(u32),
    /// The innermost open rule ends.
    Close,
    /// An alternative is taken. A repetition has two: 0 goes round again, and 1 stops.
    Choose { expr: u32, branch: u32 },
    /// Another branch would have led to a reading too.
    Fork { expr: u32, taken: u32, other: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Pass,
    Mark(Event),
    /// These two enclose a round of a repetition that must not be empty.
    BeginRound,
    EndRound,
    /// `inside` says that this is not the first character of the literal `expr`.
    Read {
        terminal: u32,
        expr: u32,
        inside: bool,
    },
    Call(u32),
}

/// What a `Read` accepts. A symbol is a character, or all the tokens that tie for a piece of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Terminal {
    pub any_of: CharSet,
    pub none_of: CharSet,
}

impl Terminal {
    pub fn matches(&self, symbol: &[u32]) -> bool {
        symbol.iter().any(|&point| self.any_of.contains(point))
            && !symbol.iter().any(|&point| self.none_of.contains(point))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    Rule(RuleId),
    /// The left side of a difference. It ends only where `veto` does not. Lower `order`s are settled first.
    Base {
        veto: u32,
        order: Order,
    },
    /// The right side of a difference.
    Veto,
}

#[derive(Debug)]
pub(super) struct Unit {
    pub role: Role,
    pub entry: Node,
    pub exit: Node,
}

/// The edges from each node, most preferred first. A node with a `Read` or a `Call` has no other.
#[derive(Debug, Default)]
pub(super) struct Network {
    bounds: Vec<u32>,
    edges: Vec<(Step, Node)>,
}

impl Network {
    pub fn new(nodes: usize, mut edges: Vec<(Node, Step, Node)>) -> Self {
        edges.sort_by_key(|edge| edge.0);
        let mut bounds = vec![0; nodes + 1];
        edges.iter().for_each(|edge| bounds[edge.0 as usize + 1] += 1);
        (0..nodes).for_each(|node| bounds[node + 1] += bounds[node]);
        Self { bounds, edges: edges.into_iter().map(|(_, step, to)| (step, to)).collect() }
    }

    #[inline]
    pub fn from(&self, node: Node) -> &[(Step, Node)] {
        &self.edges[self.bounds[node as usize] as usize..self.bounds[node as usize + 1] as usize]
    }
}

/// The program, read forwards or backwards.
#[derive(Debug, Default)]
pub(super) struct Direction {
    pub network: Network,
    /// By unit, its first node.
    pub first: Vec<Node>,
    /// By node, the unit that ends there.
    pub ends: Vec<u32>,
    /// By unit. A unit calls only those of its own or a lower rank before it has read anything.
    pub rank: Vec<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Program {
    pub forwards: Direction,
    pub backwards: Direction,
    pub units: Vec<Unit>,
    pub terminals: Vec<Terminal>,
    pub starts: Vec<Node>,
    /// The nodes below this number accept. A parser has one, and a lexer one for each token.
    pub accepting: u32,
    /// By node: whether it serves only the right side of a difference.
    pub vetoes: Vec<bool>,
    /// By node: the fewest symbols to the end of its unit, or `NONE`; and the edge to take for that.
    pub distance: Vec<(u32, u32)>,
    /// By node: whether its unit surely ends without reading more.
    pub is_tail: Vec<bool>,
    /// By unit: whether it can contain itself and nothing else.
    pub cyclic: Vec<bool>,
    /// By unit, the nodes that call it; by terminal, the nodes that read it.
    callers: Vec<Vec<Node>>,
    readers: Vec<Vec<Node>>,
    /// The nodes at distance 0.
    may_end: NodeSet,
}

#[derive(Clone, Debug, Default)]
pub(super) struct NodeSet(Vec<u64>);

impl NodeSet {
    fn new(nodes: usize) -> Self {
        Self(vec![0; nodes.div_ceil(64)])
    }

    #[inline]
    pub fn contains(&self, node: Node) -> bool {
        self.0[node as usize / 64] >> (node % 64) & 1 == 1
    }

    fn insert(&mut self, node: Node) -> bool {
        let is_new = !self.contains(node);
        self.0[node as usize / 64] |= 1 << (node % 64);
        is_new
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl Program {
    /// Works out the rest from the units, terminals, starts, `accepting` and `vetoes`.
    pub fn linked(mut self, edges: Vec<(Node, Step, Node)>) -> Self {
        let nodes = self.nodes();
        (self.callers, self.readers) = (vec![Vec::new(); self.units.len()], vec![Vec::new(); self.terminals.len()]);
        for &(from, step, _) in &edges {
            match step {
                Step::Call(unit) => self.callers[unit as usize].push(from),
                Step::Read { terminal, .. } => self.readers[terminal as usize].push(from),
                _ => {}
            }
        }
        self.backwards.network = Network::new(nodes, edges.iter().map(|&(from, step, to)| (to, step, from)).collect());
        self.forwards.network = Network::new(nodes, edges);
        (self.forwards.first, self.backwards.first) = self.units.iter().map(|unit| (unit.entry, unit.exit)).unzip();
        (self.forwards.ends, self.backwards.ends) = (vec![NONE; nodes], vec![NONE; nodes]);
        for (id, unit) in (0..).zip(&self.units) {
            (self.forwards.ends[unit.exit as usize], self.backwards.ends[unit.entry as usize]) = (id, id);
        }
        self.distance = self.distances();
        self.may_end = NodeSet::new(nodes);
        for node in (0..nodes as u32).filter(|&node| self.distance[node as usize].0 == 0) {
            self.may_end.insert(node);
        }
        let exits = self.units.iter().filter(|unit| matches!(unit.role, Role::Rule(_))).map(|unit| unit.exit as usize);
        self.is_tail = reached(nodes, exits, |node| {
            let before = self.backwards.network.from(node as Node).iter();
            let only_way = |&&(step, from): &&(Step, Node)| {
                matches!(step, Step::Pass | Step::Mark(_)) && self.forwards.network.from(from).len() == 1
            };
            before.filter(only_way).map(|&(_, from)| from as usize)
        });
        self.forwards.rank = self.first_calls(&self.forwards, |_| true).of;
        self.backwards.rank = self.first_calls(&self.backwards, |_| true).of;
        self.cyclic = self.first_calls(&self.forwards, |after| self.may_end.contains(after)).cyclic;
        self
    }

    pub fn nodes(&self) -> usize {
        self.vetoes.len()
    }

    /// Whether the step may read nothing. A difference counts as its left side.
    pub fn may_skip(&self, step: Step) -> bool {
        match step {
            Step::Read { .. } => false,
            Step::Call(unit) => self.may_end.contains(self.units[unit as usize].entry),
            _ => true,
        }
    }

    pub fn is_alive(&self, node: Node) -> bool {
        self.distance[node as usize].0 != NONE
    }

    /// Dijkstra's algorithm from the exits, where a call costs the distance of its unit's entry.
    fn distances(&self) -> Vec<(u32, u32)> {
        let mut found = vec![(NONE, 0); self.nodes()];
        let ends = self.units.iter().map(|unit| unit.exit).chain(0..self.accepting);
        let mut queue: BinaryHeap<_> = ends.map(|node| Reverse((0, node, node))).collect();
        while let Some(Reverse((distance, node, via))) = queue.pop() {
            if found[node as usize].0 != NONE {
                continue;
            }
            let edge = self.forwards.network.from(node).iter().position(|&(_, to)| to == via);
            found[node as usize] = (distance, edge.unwrap_or(0) as u32);
            let callers = self.callers.get(self.backwards.ends[node as usize] as usize).into_iter().flatten();
            let calls = callers.map(|&from| (from, self.forwards.network.from(from)[0]));
            for (from, (step, to)) in
                self.backwards.network.from(node).iter().map(|&(step, from)| (from, (step, node))).chain(calls)
            {
                let cost = match step {
                    Step::Read { terminal, .. } if self.terminals[terminal as usize].any_of.is_empty() => NONE,
                    Step::Read { .. } => 1,
                    Step::Call(unit) => found[self.units[unit as usize].entry as usize].0,
                    _ => 0,
                };
                if cost != NONE && found[to as usize].0 != NONE {
                    queue.push(Reverse((cost.saturating_add(found[to as usize].0).min(NONE - 1), from, to)));
                }
            }
        }
        found
    }

    /// The units, by which may call which before reading anything, at calls whose next node `counts`.
    fn first_calls(&self, direction: &Direction, counts: impl Fn(Node) -> bool) -> Components {
        let mut seen = NodeSet::new(self.nodes());
        let calls_of = |&first: &Node| {
            let (mut pending, mut calls) = (vec![first], Vec::new());
            while let Some(node) = pending.pop() {
                for &(step, to) in direction.network.from(node) {
                    if let Step::Call(unit) = step
                        && counts(to)
                    {
                        calls.push(unit as usize);
                    }
                    if self.may_skip(step) && seen.insert(to) {
                        pending.push(to);
                    }
                }
            }
            calls
        };
        Components::new(&direction.first.iter().map(calls_of).collect::<Vec<_>>())
    }

    /// The nodes that are worth visiting when `symbol` comes next.
    pub fn admitted_before(&self, symbol: &[u32]) -> NodeSet {
        let matching = self.terminals.iter().zip(&self.readers).filter(|(terminal, _)| terminal.matches(symbol));
        let mut pending: Vec<Node> = matching.flat_map(|(_, readers)| readers).copied().collect();
        let mut admitted = NodeSet::new(self.nodes());
        while let Some(node) = pending.pop() {
            if self.is_alive(node) && admitted.insert(node) {
                let before = self.backwards.network.from(node).iter();
                pending.extend(before.filter(|&&(step, _)| self.may_skip(step)).map(|&(_, from)| from));
                pending.extend(self.callers.get(self.backwards.ends[node as usize] as usize).into_iter().flatten());
            }
        }
        admitted.0.iter_mut().zip(&self.may_end.0).for_each(|(word, more)| *word |= more);
        admitted
    }
}
