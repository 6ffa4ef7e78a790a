//! Compiles a difference without recursion into one finite automaton, by the product construction: the left
//! side runs in step with a DFA for the right side, and accepts only where that DFA does not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Compiler, Mode};
use crate::grammar::engine::alphabet::Alphabet;
use crate::grammar::engine::ids::{NodeId, id};
use crate::grammar::engine::interner::Interner;
use crate::grammar::engine::program::{Edge, Network, Step};
use crate::grammar::model::{CharSet, ExprId, Size, sizes};

const MAX_INLINED: usize = 20_000;
const DEEPEST_INLINED: usize = 60;
const MAX_NODES: usize = 20_000;

id! {
    /// A state of the right side's DFA: the set of nodes that the right side may be at.
    SubsetId
}

type Subsets = Interner<SubsetId, NodeId>;

/// The two sides, in a network of their own.
struct Sides {
    network: Network,
    left: NodeId,
    right: NodeId,
}

const END_OF_LEFT: NodeId = NodeId::new(0);
const END_OF_RIGHT: NodeId = NodeId::new(1);

impl Compiler<'_> {
    /// Compiles the product automaton, and returns its first node. Returns `None` if the difference is
    /// recursive, has a lookahead on its right side, or would be too large.
    pub(super) fn product(
        &mut self,
        expr: ExprId,
        sides @ [_, excluded]: [ExprId; 2],
        mode: Mode,
        next: NodeId,
    ) -> Option<NodeId> {
        if self.inlined.is_empty() {
            self.inlined = sizes(self.model, true);
        }
        let (Size { parts, depth }, facts) = (self.inlined[expr], &self.model.facts);
        if !facts.regular[expr]
            || facts.looks_ahead[excluded]
            || parts > MAX_INLINED
            || depth > DEEPEST_INLINED
        {
            return None;
        }
        self.product_work = self.product_work.checked_sub(parts)?;
        let sides = self.sides(sides, mode)?;
        let (nodes, edges) = (self.program.nodes(), self.edges.len());
        self.in_step(&sides, mode, next).or_else(|| {
            self.program.vetoes.truncate(nodes);
            self.edges.truncate(edges);
            None
        })
    }

    fn sides(&mut self, [base, excluded]: [ExprId; 2], mode: Mode) -> Option<Sides> {
        let (first_node, first_edge) = (self.program.nodes(), self.edges.len());
        let (end_of_left, end_of_right) = (self.node(mode), self.node(mode));
        let left = self.expr(
            base,
            Mode {
                inline: true,
                ..mode
            },
            end_of_left,
        );
        let right = self.expr(
            excluded,
            Mode {
                inline: true,
                shown: false,
                ..mode
            },
            end_of_right,
        );
        // A nested difference was compiled as a call. Its units refer to these nodes, so they cannot be split off.
        if self.edges[first_edge..]
            .iter()
            .any(|edge| matches!(edge.step, Step::Call(_)))
        {
            self.product_work = 0;
            return None;
        }
        let own = |node: NodeId| NodeId::new(node.index() - first_node);
        let edges = self.edges.split_off(first_edge);
        let edges = edges.iter().map(|&edge| Edge {
            from: own(edge.from),
            to: own(edge.to),
            ..edge
        });
        let nodes = self.program.vetoes.drain(first_node..).count();
        Some(Sides {
            network: Network::new(nodes, edges),
            left: own(left),
            right: own(right),
        })
    }

    fn in_step(&mut self, sides: &Sides, mode: Mode, next: NodeId) -> Option<NodeId> {
        let mut subsets = Subsets::default();
        let start = (
            sides.left,
            subsets.add(&closed(&sides.network, vec![sides.right])),
        );
        let (first, mut pending) = (self.node(mode), vec![start]);
        let (mut nodes, mut moves) = (FxHashMap::from_iter([(start, first)]), FxHashMap::default());
        while let Some((left, subset)) = pending.pop() {
            let from = nodes[&(left, subset)];
            if left == END_OF_LEFT && !subsets.get(subset).contains(&END_OF_RIGHT) {
                self.edge(from, Step::Pass, next);
            }
            for &(step, to) in sides.network.from(left) {
                let mut node_for = |compiler: &mut Self, subset| {
                    *nodes.entry((to, subset)).or_insert_with(|| {
                        pending.push((to, subset));
                        compiler.node(mode)
                    })
                };
                let Step::Read {
                    terminal,
                    expr,
                    inside,
                } = step
                else {
                    let to = node_for(self, subset);
                    self.edge(from, step, to);
                    continue;
                };
                let moves = moves
                    .entry(subset)
                    .or_insert_with(|| self.moves(&sides.network, &mut subsets, subset));
                for (set, subset) in moves.iter() {
                    let set = set.intersection(&self.program.terminals[terminal].any_of);
                    if !set.is_empty() {
                        let to = node_for(self, *subset);
                        let reader = self.read(set, expr as ExprId, inside, mode, to);
                        self.edge(from, Step::Pass, reader);
                    }
                }
                self.product_work = self
                    .product_work
                    .checked_sub(10 * moves.len() * (1 + subsets.get(subset).len()))?;
            }
            if nodes.len() > MAX_NODES {
                return None;
            }
        }
        Some(first)
    }

    /// The DFA's transitions from `subset`: disjoint sets of characters, each with the subset that it leads to.
    fn moves(
        &self,
        network: &Network,
        subsets: &mut Subsets,
        subset: SubsetId,
    ) -> Vec<(CharSet, SubsetId)> {
        let reads: Vec<(&CharSet, NodeId)> = (subsets
            .get(subset)
            .iter()
            .flat_map(|&node| network.from(node)))
        .filter_map(|&(step, to)| match step {
            Step::Read { terminal, .. } => Some((&self.program.terminals[terminal].any_of, to)),
            _ => None,
        })
        .collect();
        let sets = Alphabet::new(reads.iter().map(|&(set, _)| set))
            .sets()
            .into_iter()
            .filter(|set| !set.is_empty());
        sets.map(|set| {
            let targets = reads
                .iter()
                .filter(|(read, _)| read.contains(set.bounds()[0]))
                .map(|&(_, to)| to);
            let target = subsets.add(&closed(network, targets.collect()));
            (set, target)
        })
        .collect()
    }
}

/// The epsilon closure of `pending`, keeping only the nodes that read a symbol or end a side.
fn closed(network: &Network, mut pending: Vec<NodeId>) -> Vec<NodeId> {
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
