//! A grammar as a network: each unit, usually a rule, is a small automaton that may call others.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ids::{LookaheadId, NodeId, TerminalId, UnitId};
use crate::grammar::model::{CharSet, ExprId, Fixity, Level, RuleId, SiteId};

/// What a parse reports besides consuming symbols: the structure of the tree, and the choices that it made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Event {
    /// A node of the tree starts.
    Open(SiteId),
    /// The innermost open node ends.
    Close,
    /// The innermost open node is the variant with this number.
    Variant(u16),
    /// A branch of the choice or repetition `expr` is taken. For a repetition, 0 is another iteration and 1 stops.
    Choose {
        expr: u32,
        branch: u32,
    },
    /// The text is ambiguous here: the branch `other` would have led to a complete parse, as `taken` does.
    Fork {
        expr: u32,
        taken: u32,
        other: u32,
    },
    /// An expression that is [measured](super::Detail::measured) ends.
    Measured,
    /// A part starts that `@error` may have declared wrong. It is certain unless that depends on the nodes around it.
    WrongForm {
        is_certain: bool,
    },
    /// A row of operators starts, goes on with an entry of [`Program::row_items`], or ends. Only `rows` sees these.
    RowStart,
    RowItem(u32),
    RowEnd,
}

/// An operator or an atom of a row. Its operands are not among its steps, and so neither are the events around them.
#[derive(Debug)]
pub(super) struct RowItem {
    pub fixity: Fixity,
    pub level: Level,
    pub before_left_operand: Vec<Event>,
    pub after_right_operand: Vec<Event>,
}

/// What an edge of the network does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Pass,
    Mark(Event),
    /// These two enclose an iteration of a repetition whose item is nullable. `EndIteration` fails if nothing was
    /// consumed since `BeginIteration`, so that a tree has no empty iterations.
    BeginIteration,
    EndIteration,
    Test(Test),
    /// Consumes one symbol. `expr` is the expression that it was compiled from, and `inside` is true for each
    /// character of a literal after the first.
    Read {
        terminal: TerminalId,
        expr: u32,
        inside: bool,
    },
    Call(UnitId),
}

impl Step {
    /// Whether it leads into a form that must never be suggested.
    pub fn enters_wrong_form(self) -> bool {
        self == Self::Mark(Event::WrongForm { is_certain: true })
    }
}

/// A place after an item of a row, as far as messages must know it.
#[derive(Debug)]
pub(super) struct RowGap {
    pub rule: RuleId,
    pub awaits_operand: bool,
    /// The literals of the operators that do not chain with an earlier one.
    pub barred: Vec<ExprId>,
}

/// A lookahead, `&X` or `!X`. It consumes nothing, and passes or fails depending on the text that follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Test {
    pub lookahead: LookaheadId,
    pub negated: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Capturing {
    Open(u32),
    Close(u32),
    /// Reads the text of that label again, and goes on at `after`.
    Recall {
        label: u32,
        after: NodeId,
    },
}

/// What a `Read` accepts: code points, or the numbers of tokens.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Terminal {
    pub any_of: CharSet,
    /// Several tokens may tie for a piece of text. If one of these is among them, the terminal does not match.
    pub none_of: CharSet,
}

/// Prose reads one of these, which no text holds: a surrogate, or a token that the lexer never makes. So a parse
/// gets as far as the prose, and a repair can put it in.
pub(super) const PROSE_CHARACTER: u32 = 0xD800;
pub(super) const PROSE_TOKEN: u32 = u32::MAX - 3;

impl Terminal {
    pub fn is_prose(&self) -> bool {
        matches!(*self.any_of.bounds(), [first @ (PROSE_CHARACTER | PROSE_TOKEN), end] if end == first + 1)
    }

    pub fn matches(&self, symbol: &[u32]) -> bool {
        symbol.iter().any(|&point| self.any_of.contains(point))
            && !symbol.iter().any(|&point| self.none_of.contains(point))
    }
}

/// The order in which differences that end at the same position are decided. A difference that is used on the
/// right side of another comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Order {
    /// The strongly connected component of its rule, from `Facts::recursion`.
    pub component: usize,
    pub expr: ExprId,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    Rule(RuleId),
    /// The left side of a difference. It may end only where the unit `veto`, started at the same position,
    /// does not.
    Base {
        veto: UnitId,
        order: Order,
    },
    /// The right side of a difference.
    Veto,
}

#[derive(Debug)]
pub(super) struct Unit {
    pub role: Role,
    pub entry: NodeId,
    pub exit: NodeId,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub from: NodeId,
    pub step: Step,
    pub to: NodeId,
}

/// The edges from each node, most preferred first. Forwards, a node that reads, calls or tests has no other edge.
#[derive(Debug, Default)]
pub(super) struct Network {
    /// The edges of node `n` are `edges[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    edges: Vec<(Step, NodeId)>,
}

impl Network {
    /// The edges from one node keep their order.
    pub fn new(nodes: usize, edges: impl Iterator<Item = Edge> + Clone) -> Self {
        let mut bounds = vec![0; nodes + 1];
        edges
            .clone()
            .for_each(|edge| bounds[edge.from.index() + 1] += 1);
        (0..nodes).for_each(|node| bounds[node + 1] += bounds[node]);
        let (mut sorted, mut next) = (
            vec![(Step::Pass, NodeId::ACCEPT); bounds[nodes] as usize],
            bounds.clone(),
        );
        for Edge { from, step, to } in edges {
            sorted[next[from] as usize] = (step, to);
            next[from] += 1;
        }
        Self {
            bounds,
            edges: sorted,
        }
    }

    #[inline]
    pub fn from(&self, node: NodeId) -> &[(Step, NodeId)] {
        &self.edges[self.bounds[node] as usize..self.bounds[node.index() + 1] as usize]
    }
}

/// The program, read forwards or backwards.
#[derive(Debug, Default)]
pub(super) struct Direction {
    pub network: Network,
    /// By unit, its first node.
    pub first: Vec<NodeId>,
    /// By node, the unit that ends there.
    pub ends: Vec<Option<UnitId>>,
    /// Indexed by unit. Before it has consumed anything, a unit calls only units of the same or a lower rank.
    pub rank: Vec<usize>,
}

/// The shortest way from a node to the end of its unit.
#[derive(Clone, Copy, Debug)]
pub(super) struct WayOut {
    pub symbols: u32,
    /// The edge that it starts with.
    pub edge: u32,
}

#[derive(Debug, Default)]
pub(super) struct Program {
    pub forwards: Direction,
    pub backwards: Direction,
    pub units: Vec<Unit>,
    pub terminals: Vec<Terminal>,
    pub starts: Vec<NodeId>,
    /// `None` if no row reports events.
    pub row_items: Option<Arc<[RowItem]>>,
    pub row_gaps: FxHashMap<NodeId, RowGap>,
    /// How many nodes accept. They have the lowest numbers.
    pub accepting: usize,
    /// By node: whether it serves only the right side of a difference.
    pub vetoes: Vec<bool>,
    /// Indexed by node: its shortest path to the end of its unit. A node without one is dead, and no parse
    /// passes it.
    pub ways_out: Vec<Option<WayOut>>,
    /// Indexed by node: whether only a single path of marks and empty edges remains before its rule's exit. A
    /// call that returns to such a node is a tail call.
    pub is_tail: Vec<bool>,
    /// Indexed by unit: whether it can derive itself without consuming anything else, as in `A ::= B | 'x'`
    /// with `B ::= A`.
    pub cyclic: Vec<bool>,
    /// By unit, the nodes that call it; by terminal, the nodes that read it.
    pub callers: Vec<Vec<NodeId>>,
    pub readers: Vec<Vec<NodeId>>,
    /// The fork nodes of non-greedy repetitions.
    pub lazy_forks: Vec<NodeId>,
    /// The nodes at which the lexer's threads keep or compare text. Other algorithms pass over them.
    pub capturing: FxHashMap<NodeId, Capturing>,
    /// The nodes whose step is a test.
    pub tests: Vec<(NodeId, Test)>,
    /// The nodes from which the unit can end without reading more.
    pub may_end: NodeSet,
    /// A separate program with a start for each lookahead, if there are any. Nested lookaheads refer to the
    /// starts of that same program.
    pub lookaheads: Option<Box<Program>>,
    /// Set only in the program of lookaheads. For each start, it has the terminal if that lookahead tests
    /// just one symbol.
    pub single_symbols: Vec<Option<Terminal>>,
}

impl Program {
    pub fn nodes(&self) -> usize {
        self.vetoes.len()
    }

    pub fn is_accepting(&self, node: NodeId) -> bool {
        node.index() < self.accepting
    }

    /// Whether the step can be taken without consuming input. It errs towards true: a difference counts as
    /// its left side, and a lookahead as passing.
    pub fn may_skip(&self, step: Step) -> bool {
        match step {
            Step::Read { .. } => false,
            Step::Call(unit) => self.may_end.contains(self.units[unit].entry),
            _ => true,
        }
    }

    pub fn is_alive(&self, node: NodeId) -> bool {
        self.ways_out[node].is_some()
    }

    pub fn test_at(&self, node: NodeId) -> Option<Test> {
        match self.forwards.network.from(node) {
            &[(Step::Test(test), _)] => Some(test),
            _ => None,
        }
    }

    /// The nodes that call the unit which starts at `node`, if one does.
    pub fn callers_of_entry(&self, node: NodeId) -> &[NodeId] {
        self.backwards.ends[node].map_or(&[], |unit| &self.callers[unit])
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct NodeSet(Vec<u64>);

impl NodeSet {
    pub fn new(nodes: usize) -> Self {
        Self(vec![0; nodes.div_ceil(64)])
    }

    #[inline]
    pub fn contains(&self, node: NodeId) -> bool {
        self.0[node.index() / 64] >> (node.index() % 64) & 1 == 1
    }

    /// Adds the node, and returns whether it was absent.
    #[inline]
    pub fn insert(&mut self, node: NodeId) -> bool {
        let is_new = !self.contains(node);
        self.0[node.index() / 64] |= 1 << (node.index() % 64);
        is_new
    }

    pub fn remove(&mut self, node: NodeId) {
        self.0[node.index() / 64] &= !(1 << (node.index() % 64));
    }

    pub fn add_all(&mut self, other: &Self) {
        self.0
            .iter_mut()
            .zip(&other.0)
            .for_each(|(word, more)| *word |= more);
    }

    pub fn iter(&self) -> impl Iterator<Item = NodeId> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            // Each step clears the lowest bit that is set.
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
                .take_while(|&rest| rest != 0);
            rests.map(move |rest| NodeId::new(64 * index + rest.trailing_zeros() as usize))
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}
