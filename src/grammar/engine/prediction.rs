//! Uses the next symbol to prune the nodes that a parser visits. These are FIRST and FOLLOW sets, inverted:
//! for each symbol, the set of nodes at which it can come next.

use super::ids::NodeId;
use super::program::{NodeSet, Program, Step};

/// The nodes that are worth visiting when a certain symbol comes next.
#[derive(Debug, Default)]
pub(super) struct Prediction {
    /// The nodes, without those whose lookahead test this symbol is known to fail.
    pub nodes: NodeSet,
    /// Indexed by lookahead: whether it matches, or `None` if this one symbol does not decide that.
    pub lookaheads: Vec<Option<bool>>,
}

impl Prediction {
    pub fn bytes(&self) -> usize {
        self.nodes.bytes() + self.lookaheads.len()
    }
}

impl Program {
    /// The nodes from which `symbol` can be read first, before their own unit ends.
    fn first_before(&self, symbol: &[u32]) -> NodeSet {
        let matching = self
            .terminals
            .iter()
            .zip(&self.readers)
            .filter(|(terminal, _)| terminal.matches(symbol));
        let mut pending: Vec<NodeId> = matching.flat_map(|(_, readers)| readers).copied().collect();
        let mut first = NodeSet::new(self.nodes());
        while let Some(node) = pending.pop() {
            if self.is_alive(node) && first.insert(node) {
                let before = self.backwards.network.from(node).iter();
                pending.extend(
                    before
                        .filter(|&&(step, _)| self.may_skip(step))
                        .map(|&(_, from)| from),
                );
                pending.extend(self.callers_of_entry(node));
            }
        }
        first
    }

    /// The nodes from which `symbol` can be read first, and those from which the unit can end. FOLLOW sets
    /// are not used, since Earley's algorithm knows the actual callers.
    pub fn admitted_before(&self, symbol: &[u32]) -> Prediction {
        let mut admitted = self.first_before(symbol);
        admitted.add_all(&self.may_end);
        self.without_failing_tests(admitted, symbol)
    }

    /// The nodes from which `symbol` can be read next, within their unit or by some caller after it.
    /// The empty symbol is the end of the text.
    pub fn viable_before(&self, symbol: &[u32]) -> Prediction {
        let mut viable = self.first_before(symbol);
        let mut pending: Vec<NodeId> = viable.iter().collect();
        if symbol.is_empty() {
            pending.extend(
                (0..self.accepting)
                    .map(NodeId::new)
                    .filter(|&node| viable.insert(node)),
            );
        }
        while let Some(node) = pending.pop() {
            for &(step, from) in self.backwards.network.from(node) {
                if let Step::Call(unit) = step
                    && viable.insert(self.units[unit].exit)
                {
                    pending.push(self.units[unit].exit);
                }
                if self.may_skip(step) && viable.insert(from) {
                    pending.push(from);
                }
            }
        }
        self.without_failing_tests(viable, symbol)
    }

    fn without_failing_tests(&self, mut nodes: NodeSet, symbol: &[u32]) -> Prediction {
        if self.tests.is_empty() {
            return Prediction {
                nodes,
                lookaheads: Vec::new(),
            };
        }
        let sought = self.lookaheads.as_deref().unwrap_or(self);
        let first = sought.first_before(symbol);
        let lookaheads: Vec<Option<bool>> = (sought.starts.iter().zip(&sought.single_symbols))
            .map(|(&start, single)| match single {
                Some(terminal) => Some(terminal.matches(symbol)),
                None => {
                    (!first.contains(start) && !sought.may_end.contains(start)).then_some(false)
                }
            })
            .collect();
        for &(node, test) in &self.tests {
            if lookaheads[test.lookahead] == Some(test.negated) {
                nodes.remove(node);
            }
        }
        Prediction { nodes, lookaheads }
    }
}
