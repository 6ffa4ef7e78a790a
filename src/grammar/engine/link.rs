//! Turns a list of edges into a finished program, and precomputes all that does not depend on the input.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ids::{NodeId, UnitId};
use super::program::{Direction, Edge, Network, NodeSet, Program, Role, Step, WayOut};
use crate::grammar::model::graph::{Components, reached};

/// Prose counts as this many symbols, so that a shortest way avoids it if it can.
const PROSE_LENGTH: u32 = 1 << 16;

/// A call that a unit can make before it has read anything.
pub(super) struct FirstCall {
    pub caller: UnitId,
    pub callee: UnitId,
    /// Where the caller goes on.
    pub after: NodeId,
}

impl Program {
    /// Completes a program in which only the units, terminals, starts, `accepting` and `vetoes` are set.
    pub fn linked(mut self, edges: &[Edge]) -> Self {
        let nodes = self.nodes();
        (self.callers, self.readers) = (
            vec![Vec::new(); self.units.len()],
            vec![Vec::new(); self.terminals.len()],
        );
        for edge in edges {
            match edge.step {
                Step::Call(unit) => self.callers[unit].push(edge.from),
                Step::Read { terminal, .. } => self.readers[terminal].push(edge.from),
                Step::Test(test) => self.tests.push((edge.from, test)),
                _ => {}
            }
        }
        self.forwards.network = Network::new(nodes, edges.iter().copied());
        self.backwards.network = Network::new(
            nodes,
            edges.iter().map(|&edge| Edge {
                from: edge.to,
                to: edge.from,
                ..edge
            }),
        );
        debug_assert!(edges.iter().all(|edge| {
            self.forwards.network.from(edge.from).len() == 1
                || !matches!(edge.step, Step::Read { .. } | Step::Call(_) | Step::Test(_))
        }));
        (self.forwards.first, self.backwards.first) = self
            .units
            .iter()
            .map(|unit| (unit.entry, unit.exit))
            .unzip();
        (self.forwards.ends, self.backwards.ends) = (vec![None; nodes], vec![None; nodes]);
        for (index, unit) in self.units.iter().enumerate() {
            let id = Some(UnitId::new(index));
            (
                self.forwards.ends[unit.exit],
                self.backwards.ends[unit.entry],
            ) = (id, id);
        }

        self.ways_out = self.shortest_ways_out();
        self.may_end = NodeSet::new(nodes);
        for node in (0..nodes)
            .map(NodeId::new)
            .filter(|&node| self.ways_out[node].is_some_and(|way| way.symbols == 0))
        {
            self.may_end.insert(node);
        }
        self.is_tail = self.tails();
        self.forwards.rank = self.first_calls(&self.forwards, |_| true).of;
        self.backwards.rank = self.first_calls(&self.backwards, |_| true).of;
        self.cyclic = self
            .first_calls(&self.forwards, |call| self.may_end.contains(call.after))
            .cyclic;
        self
    }

    fn tails(&self) -> Vec<bool> {
        let exits = self
            .units
            .iter()
            .filter(|unit| matches!(unit.role, Role::Rule(_)))
            .map(|unit| unit.exit.index());
        reached(self.nodes(), exits, |node| {
            let is_only_way = |&&(step, from): &&(Step, NodeId)| {
                matches!(step, Step::Pass | Step::Mark(_))
                    && self.forwards.network.from(from).len() == 1
            };
            self.backwards
                .network
                .from(NodeId::new(node))
                .iter()
                .filter(is_only_way)
                .map(|&(_, from)| from.index())
        })
    }

    /// Finds the shortest path from each node to its unit's exit, with Dijkstra's algorithm from the exits. A
    /// call costs as much as the shortest path through the called unit.
    fn shortest_ways_out(&self) -> Vec<Option<WayOut>> {
        let mut found: Vec<Option<WayOut>> = vec![None; self.nodes()];
        let ends = self
            .units
            .iter()
            .map(|unit| unit.exit)
            .chain((0..self.accepting).map(NodeId::new));
        let mut queue: BinaryHeap<_> = ends.map(|node| Reverse((0_u32, node, node))).collect();
        while let Some(Reverse((symbols, node, via))) = queue.pop() {
            if found[node].is_some() {
                continue;
            }
            let edge = self
                .forwards
                .network
                .from(node)
                .iter()
                .position(|&(_, to)| to == via);
            found[node] = Some(WayOut {
                symbols,
                edge: edge.unwrap_or(0) as u32,
            });
            let into = self
                .backwards
                .network
                .from(node)
                .iter()
                .map(|&(step, from)| (from, (step, node)));
            let calls = self
                .callers_of_entry(node)
                .iter()
                .map(|&from| (from, self.forwards.network.from(from)[0]));
            for (from, (step, to)) in into.chain(calls) {
                let cost = match step {
                    Step::Read { terminal, .. } if self.terminals[terminal].is_prose() => {
                        Some(PROSE_LENGTH)
                    }
                    Step::Read { terminal, .. } => {
                        (!self.terminals[terminal].any_of.is_empty()).then_some(1)
                    }
                    Step::Call(unit) => found[self.units[unit].entry].map(|way| way.symbols),
                    _ => Some(0),
                };
                if let (Some(cost), Some(rest)) = (cost, found[to]) {
                    queue.push(Reverse((cost.saturating_add(rest.symbols), from, to)));
                }
            }
        }
        found
    }

    /// The strongly connected components of the graph in which a unit points to the units that it can call
    /// before consuming anything. A cycle there is left recursion. `counts` filters the calls.
    pub fn first_calls(
        &self,
        direction: &Direction,
        counts: impl Fn(FirstCall) -> bool,
    ) -> Components {
        let mut seen = NodeSet::new(self.nodes());
        let calls_of = |(caller, &first): (usize, &NodeId)| {
            let (mut pending, mut calls) = (vec![first], Vec::new());
            while let Some(node) = pending.pop() {
                for &(step, after) in direction.network.from(node) {
                    if let Step::Call(callee) = step
                        && counts(FirstCall {
                            caller: UnitId::new(caller),
                            callee,
                            after,
                        })
                    {
                        calls.push(callee.index());
                    }
                    if self.may_skip(step) && seen.insert(after) {
                        pending.push(after);
                    }
                }
            }
            calls
        };
        Components::new(
            &direction
                .first
                .iter()
                .enumerate()
                .map(calls_of)
                .collect::<Vec<_>>(),
        )
    }
}
