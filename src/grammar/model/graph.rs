//! Graph searches without recursion, since a grammar can chain any number of rules.

/// For each of `count` nodes, whether a root leads to it.
pub(crate) fn reached<I: IntoIterator<Item = usize>>(
    count: usize,
    roots: impl IntoIterator<Item = usize>,
    successors: impl Fn(usize) -> I,
) -> Vec<bool> {
    let (mut seen, mut pending) = (vec![false; count], Vec::from_iter(roots));
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            pending.extend(successors(node));
        }
    }
    seen
}

/// The strongly connected components of a graph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Components {
    /// Each node's component. Edges lead only to the same number or a lower one.
    pub of: Vec<usize>,
    /// Whether the node lies on a cycle.
    pub cyclic: Vec<bool>,
    /// The nodes, by ascending component.
    pub order: Vec<usize>,
}

impl Components {
    /// Tarjan's algorithm.
    pub fn new(edges: &[Vec<usize>]) -> Self {
        const UNSEEN: usize = usize::MAX;
        let count = edges.len();
        let mut found = Self {
            of: vec![UNSEEN; count],
            cyclic: vec![false; count],
            order: Vec::new(),
        };
        let (mut index, mut low) = (vec![UNSEEN; count], vec![0; count]);
        let (mut open, mut components) = (Vec::new(), 0);
        for root in 0..count {
            let mut path = if index[root] == UNSEEN {
                vec![(root, 0)]
            } else {
                continue;
            };
            while let Some((node, next)) = path.pop() {
                if next == 0 {
                    (index[node], low[node]) = (open.len(), open.len());
                    open.push(node);
                } else if found.of[edges[node][next - 1]] == UNSEEN {
                    low[node] = low[node].min(low[edges[node][next - 1]]);
                }
                if let Some(&target) = edges[node].get(next) {
                    path.push((node, next + 1));
                    if index[target] == UNSEEN {
                        path.push((target, 0));
                    }
                } else if low[node] == index[node] {
                    let cyclic = open.len() - index[node] > 1 || edges[node].contains(&node);
                    for member in open.drain(index[node]..).rev() {
                        (found.of[member], found.cyclic[member]) = (components, cyclic);
                        found.order.push(member);
                    }
                    components += 1;
                }
            }
        }
        found
    }

    pub fn groups(&self) -> impl Iterator<Item = &[usize]> {
        self.order.chunk_by(|&a, &b| self.of[a] == self.of[b])
    }
}
