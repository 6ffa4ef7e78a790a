//! A difference without recursion becomes one plain automaton: its left side, run in step with a
//! deterministic automaton for its right side.

use rustc_hash::{FxHashMap, FxHashSet};

use super::alphabet::Alphabet;
use super::compile::{Compiler, Mode, sizes};
use super::program::{Network, Node, Step};
use super::tables::Interner;
use crate::grammar::model::{CharSet, ExprId};

const MOST_INLINED: usize = 20_000;
const DEEPEST_INLINED: usize = 60;
const MOST_NODES: usize = 20_000;

/// The two sides, with nodes counted from 0. Node 0 ends the left side, and node 1 the right.
struct Sides {
    network: Network,
    first: [Node; 2],
}

impl Compiler<'_> {
    /// The first node of the automaton, unless it would be too large.
    pub(super) fn product(&mut self, expr: ExprId, sides: [ExprId; 2], mode: Mode, next: Node) -> Option<Node> {
        if self.inlined.is_empty() {
            self.inlined = sizes(self.model, true);
        }
        let (size, depth) = self.inlined[expr];
        if !self.model.facts.regular[expr] || size > MOST_INLINED || depth > DEEPEST_INLINED {
            return None;
        }
        self.product_work = self.product_work.checked_sub(size)?;
        let sides = self.sides(sides, mode)?;
        let before = (self.program.nodes(), self.edges.len());
        self.in_step(&sides, mode, next).or_else(|| {
            self.program.vetoes.truncate(before.0);
            self.edges.truncate(before.1);
            None
        })
    }

    fn sides(&mut self, [base, excluded]: [ExprId; 2], mode: Mode) -> Option<Sides> {
        let (offset, known) = (self.program.nodes() as Node, self.edges.len());
        let ends = [self.node(mode), self.node(mode)];
        let left = self.expr(base, Mode { inline: true, ..mode }, ends[0]);
        let right = self.expr(excluded, Mode { inline: true, shown: false, ..mode }, ends[1]);
        // An inner difference that stayed a call has units among these nodes, so they must stay too.
        if self.edges[known..].iter().any(|edge| matches!(edge.1, Step::Call(_))) {
            self.product_work = 0;
            return None;
        }
        let edges = self.edges.drain(known..).map(|(from, step, to)| (from - offset, step, to - offset)).collect();
        let nodes = self.program.vetoes.drain(offset as usize..).count();
        Some(Sides { network: Network::new(nodes, edges), first: [left - offset, right - offset] })
    }

    fn in_step(&mut self, sides: &Sides, mode: Mode, next: Node) -> Option<Node> {
        let mut subsets = Interner::default();
        let start = (sides.first[0], subsets.add(&closed(&sides.network, vec![sides.first[1]])));
        let (first, mut pending) = (self.node(mode), vec![start]);
        let (mut nodes, mut moves) = (FxHashMap::from_iter([(start, first)]), FxHashMap::default());
        while let Some((left, subset)) = pending.pop() {
            let from = nodes[&(left, subset)];
            if left == 0 && !subsets.get(subset).contains(&1) {
                self.edges.push((from, Step::Pass, next));
            }
            for &(step, to) in sides.network.from(left) {
                let mut node_for = |compiler: &mut Self, subset| {
                    *nodes.entry((to, subset)).or_insert_with(|| {
                        pending.push((to, subset));
                        compiler.node(mode)
                    })
                };
                let Step::Read { terminal, expr, inside } = step else {
                    let to = node_for(self, subset);
                    self.edges.push((from, step, to));
                    continue;
                };
                let moves = moves.entry(subset).or_insert_with(|| self.moves(&sides.network, &mut subsets, subset));
                for (set, subset) in moves.iter() {
                    let set = set.intersection(&self.program.terminals[terminal as usize].any_of);
                    if !set.is_empty() {
                        let (terminal, reader) = (self.terminal(set, CharSet::default()), self.node(mode));
                        let to = node_for(self, *subset);
                        self.edges
                            .extend([(from, Step::Pass, reader), (reader, Step::Read { terminal, expr, inside }, to)]);
                    }
                }
                self.product_work =
                    self.product_work.checked_sub(10 * moves.len() * (1 + subsets.get(subset).len()))?;
            }
            if nodes.len() > MOST_NODES {
                return None;
            }
        }
        Some(first)
    }

    /// Where the right side goes from `subset`, for each set of characters.
    fn moves(&self, network: &Network, subsets: &mut Interner<Node>, subset: u32) -> Vec<(CharSet, u32)> {
        let reads: Vec<(&CharSet, Node)> = (subsets.get(subset).iter().flat_map(|&node| network.from(node)))
            .filter_map(|&(step, to)| match step {
                Step::Read { terminal, .. } => Some((&self.program.terminals[terminal as usize].any_of, to)),
                _ => None,
            })
            .collect();
        let sets = Alphabet::new(reads.iter().map(|&(set, _)| set)).sets().into_iter().filter(|set| !set.is_empty());
        sets.map(|set| {
            let targets = reads.iter().filter(|(read, _)| read.contains(set.bounds()[0])).map(|&(_, to)| to);
            let target = subsets.add(&closed(network, targets.collect()));
            (set, target)
        })
        .collect()
    }
}

/// The nodes that read or end, which `pending` lead to without reading.
fn closed(network: &Network, mut pending: Vec<Node>) -> Vec<Node> {
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some(node) = pending.pop() {
        match network.from(node) {
            _ if !seen.insert(node) => {}
            [] | [(Step::Read { .. }, _)] => found.push(node),
            edges => pending.extend(edges.iter().map(|&(_, to)| to)),
        }
    }
    found.sort_unstable();
    found
}
