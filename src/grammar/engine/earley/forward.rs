//! The recogniser: a lazily built automaton whose states are sets of Earley items.

use rustc_hash::{FxHashMap, FxHashSet};

use super::closure::{Closure, Task};
use super::contexts::{ContextId, Contexts, Item, Tag};
use super::lookahead::Answers;
use crate::grammar::engine::alphabet::Symbols;
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::ids::{Id, NodeId, SymbolId, id};
use crate::grammar::engine::interner::Interner;
use crate::grammar::engine::prediction::Prediction;
use crate::grammar::engine::program::{Program, Test};
use crate::grammar::engine::transitions::{State, Transition, Transitions};

/// When the cache of states grows past this size, it is cleared. If a grammar has too many states to cache,
/// the recogniser then works like a plain Earley parser.
const MAX_CACHED_BYTES: usize = 32 << 20;

id! {
    /// The *output* of a step: the set of nodes that it visited before consuming its symbol.
    OutputId
}

impl OutputId {
    /// No node. Every step that reads a symbol or accepts has visited some.
    pub const NONE: Self = Self(0);
}

id! {
    /// The *frontier* of a state: the nodes of its items, and of the waiters of every item that can end
    /// without consuming more. It decides which symbols can come next.
    FrontierId
}

#[derive(Debug)]
pub(in crate::grammar::engine) struct Automaton {
    /// The cached transitions. It holds only those that depend on nothing but their state and symbol.
    pub steps: Transitions<SymbolId, OutputId>,
    pub(super) answers: Answers,
    states: Interner<State, Item>,
    pub contexts: Contexts,
    pub outputs: Interner<OutputId, NodeId>,
    /// Whether outputs record the visited nodes, as building a tree needs. If not, they hold only accepting nodes.
    traces: bool,
    /// How often the cache has been cleared. A `State` from an earlier generation is invalid.
    pub generation: usize,
    frontiers: Interner<FrontierId, NodeId>,
    frontier_of: FxHashMap<State, FrontierId>,
    /// By symbol.
    predictions: Vec<Option<Prediction>>,
    prediction_bytes: usize,
    closure: Closure,
    last_tag: Tag,
    nodes: Vec<NodeId>,
}

/// A step that was just worked out.
pub(super) struct NewStep {
    pub transition: Transition<OutputId>,
    /// Whether the step may be cached for other positions. It may not if a difference started in it.
    pub is_general: bool,
}

impl Automaton {
    /// For the parser of a grammar. Its first state is [`Automaton::first_state`].
    pub fn tracing(program: &Program) -> Self {
        let mut automaton = Self {
            traces: true,
            ..Self::accepting()
        };
        automaton.state_at(&program.starts);
        automaton
    }

    /// For a lexer, or for look-ahead.
    pub fn accepting() -> Self {
        Self {
            steps: Transitions::default(),
            answers: Answers::default(),
            states: Interner::default(),
            contexts: Contexts::default(),
            outputs: Interner::default(),
            traces: false,
            generation: 0,
            frontiers: Interner::default(),
            frontier_of: FxHashMap::default(),
            predictions: Vec::new(),
            prediction_bytes: 0,
            closure: Closure::default(),
            last_tag: Tag::NONE,
            nodes: Vec::new(),
        }
    }

    pub fn first_state() -> State {
        State::from_index(1)
    }

    /// The state that starts at all of these nodes.
    pub fn state_at(&mut self, starts: &[NodeId]) -> State {
        let items: Vec<Item> = starts
            .iter()
            .map(|&node| Item {
                node,
                context: ContextId::ROOT,
            })
            .collect();
        self.states.add(&items)
    }

    pub fn items(&self, state: State) -> &[Item] {
        self.states.get(state)
    }

    /// Whether the input before the step that produced `output` is a complete match.
    pub fn accepted(&self, output: OutputId) -> bool {
        self.outputs.get(output).first() == Some(&NodeId::ACCEPT)
    }

    /// Computes a step. The lookahead tests in `failing` fail, and any other test that the symbol alone does
    /// not decide is assumed to pass.
    #[cold]
    pub(super) fn work_out(
        &mut self,
        program: &Program,
        symbols: &Symbols,
        (state, symbol): (State, SymbolId),
        failing: &[Test],
        budget: &mut Budget,
    ) -> Work<NewStep> {
        self.predictions
            .resize_with(symbols.len().max(self.predictions.len()), || None);
        let prediction = self.predictions[symbol].get_or_insert_with(|| {
            let prediction = program.admitted_before(symbols.get(symbol));
            self.prediction_bytes += prediction.bytes();
            budget.spent += (program.terminals.len() + prediction.bytes() / 8) as u64;
            prediction
        });
        let fails = |node| {
            !failing.is_empty()
                && program
                    .test_at(node)
                    .is_some_and(|test| failing.contains(&test))
        };
        let task = Task {
            program,
            direction: &program.forwards,
            admits: |node| prediction.nodes.contains(node) && !fails(node),
            drops_tails: true,
            keeps_links: false,
            tag: Tag::new(self.last_tag.index() + 1),
        };
        self.closure
            .run(&task, &mut self.contexts, self.states.get(state));
        if self.closure.used_tag {
            self.last_tag = task.tag;
        }

        let is_alive = self
            .closure
            .next
            .iter()
            .any(|item| !program.vetoes[item.node]);
        let next = if is_alive {
            self.states.add(&self.closure.next)
        } else {
            State::DEAD
        };
        // Tail nodes are left out, since this pass skips some of them and the backward pass admits them all anyway.
        let is_kept = |&node: &NodeId| {
            if self.traces {
                !program.is_tail[node]
            } else {
                program.is_accepting(node)
            }
        };
        self.nodes.clear();
        self.nodes.extend(
            self.closure
                .items
                .iter()
                .map(|item| item.node)
                .filter(is_kept),
        );
        self.nodes.sort_unstable();
        self.nodes.dedup();
        let transition = Transition {
            next,
            output: self.outputs.add(&self.nodes),
        };
        budget.spend(self.closure.work, self.bytes())?;
        Ok(NewStep {
            transition,
            is_general: !self.closure.used_tag,
        })
    }

    /// The lookahead tests that the latest step met, and assumed to pass because its symbol does not decide them.
    pub(super) fn open_tests(&self, program: &Program, symbol: SymbolId) -> Vec<Test> {
        let Some(prediction) = self.predictions[symbol]
            .as_ref()
            .filter(|_| !program.tests.is_empty())
        else {
            return Vec::new();
        };
        let met = self
            .closure
            .items
            .iter()
            .filter_map(|item| program.test_at(item.node));
        let mut open: Vec<Test> = met
            .filter(|test| prediction.lookaheads[test.lookahead].is_none())
            .collect();
        open.sort_unstable();
        open.dedup();
        open
    }

    pub fn frontier(&mut self, program: &Program, state: State, budget: &mut Budget) -> FrontierId {
        if let Some(&known) = self.frontier_of.get(&state) {
            return known;
        }
        let (mut pending, mut ended) = (self.items(state).to_vec(), FxHashSet::default());
        self.nodes.clear();
        while let Some(Item { node, context }) = pending.pop() {
            self.nodes.push(node);
            if program.may_end.contains(node) && ended.insert(context) {
                pending.extend(self.contexts.waiters(context));
            }
        }
        budget.spent += self.nodes.len() as u64;
        self.nodes.sort_unstable();
        self.nodes.dedup();
        let frontier = self.frontiers.add(&self.nodes);
        self.frontier_of.insert(state, frontier);
        frontier
    }

    /// A frontier that no state need have.
    pub fn frontier_of_nodes(&mut self, nodes: &[NodeId]) -> FrontierId {
        self.frontiers.add(nodes)
    }

    /// In how many steps a difference has begun.
    pub fn differences_begun(&self) -> usize {
        self.last_tag.index()
    }

    pub fn nodes_of(&self, frontier: FrontierId) -> &[NodeId] {
        self.frontiers.get(frontier)
    }

    /// Whether what [`Self::thin_out`] would forget has passed its bound.
    #[inline]
    pub fn is_crowded(&self, keeps_outputs: bool) -> bool {
        let outputs = if keeps_outputs {
            0
        } else {
            self.outputs.bytes()
        };
        self.states.bytes() + self.steps.bytes() + self.answers.bytes() + outputs
            >= MAX_CACHED_BYTES
    }

    /// Clears the cache if it has grown too large, keeping only the first state and `state`. Returns the id
    /// of `state`, which may have changed.
    #[inline]
    pub fn thin_out(&mut self, state: State, keeps_outputs: bool) -> State {
        if self.is_crowded(keeps_outputs) {
            self.forget_all_but(state, keeps_outputs)
        } else {
            state
        }
    }

    #[cold]
    pub fn forget_all_but(&mut self, state: State, keeps_outputs: bool) -> State {
        let [first, kept] = [Self::first_state(), state].map(|state| self.items(state).to_vec());
        (self.states, self.steps, self.answers, self.frontier_of) = Default::default();
        if !keeps_outputs {
            self.outputs = Interner::default();
        }
        self.generation += 1;
        self.states.add(&first);
        self.states.add(&kept)
    }

    pub fn bytes(&self) -> usize {
        self.steps.bytes()
            + self.answers.bytes()
            + self.states.bytes()
            + self.contexts.bytes()
            + self.outputs.bytes()
            + self.frontiers.bytes()
            + self.prediction_bytes
    }
}
