//! The automaton of a lexer with ordered rules. It makes the same steps as ANTLR's.
//!
//! A state is a list of NFA threads, the most preferred first. The order decides which of two equally long
//! matches wins. It also ends non-greedy loops: once a rule has matched, its less preferred threads that have
//! passed through a non-greedy loop are dropped.

use rustc_hash::FxHashSet;

use crate::grammar::engine::alphabet::Symbols;
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::ids::{NodeId, SymbolId, id};
use crate::grammar::engine::interner::Interner;
use crate::grammar::engine::program::{NodeSet, Program, Step};
use crate::grammar::engine::transitions::State;

id! {
    /// A call stack, interned as a one-element list of its top [`Call`]. The default is the empty stack.
    StackId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Call {
    after: NodeId,
    below: StackId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Thread {
    node: NodeId,
    stack: StackId,
    /// The node that its rule starts at.
    rule: NodeId,
    was_lazy: bool,
}

#[derive(Debug)]
pub(super) struct Threads {
    /// The states. Each keeps only the threads that are at a read, a test or an accepting node.
    states: Interner<State, Thread>,
    stacks: Interner<StackId, Call>,
    is_lazy: NodeSet,
    /// The state under construction, and the threads that its closure has visited.
    made: Vec<Thread>,
    seen: FxHashSet<Thread>,
}

impl Threads {
    pub fn new(program: &Program) -> Self {
        let mut is_lazy = NodeSet::new(program.nodes());
        program
            .lazy_forks
            .iter()
            .for_each(|&fork| _ = is_lazy.insert(fork));
        Self {
            states: Interner::default(),
            stacks: Interner::default(),
            is_lazy,
            made: Vec::new(),
            seen: FxHashSet::default(),
        }
    }

    pub fn state_at(
        &mut self,
        program: &Program,
        starts: &[NodeId],
        budget: &mut Budget,
    ) -> Work<State> {
        (self.made, self.seen) = Default::default();
        for &node in starts {
            self.add(
                program,
                Thread {
                    node,
                    stack: StackId::default(),
                    rule: node,
                    was_lazy: false,
                },
                false,
                budget,
            )?;
        }
        Ok(self.states.add(&self.made))
    }

    /// The state after a symbol, and the accepting node of the rule that has matched before it.
    pub fn step(
        &mut self,
        program: &Program,
        symbols: &Symbols,
        (state, symbol): (State, SymbolId),
        budget: &mut Budget,
    ) -> Work<(State, Option<NodeId>)> {
        (self.made, self.seen) = Default::default();
        let (threads, mut matched_rule) = (self.states.get(state).to_vec(), None);
        for &thread in &threads {
            let has_matched = matched_rule == Some(thread.rule);
            let node = match *program.forwards.network.from(thread.node) {
                _ if has_matched && thread.was_lazy => continue,
                [(Step::Read { terminal, .. }, node)]
                    if program.terminals[terminal].matches(symbols.get(symbol)) =>
                {
                    node
                }
                // The only test here is `EOF`, which is read as if it were a character.
                [(Step::Test(_), node)] if symbol == SymbolId::END => node,
                _ => continue,
            };
            if self.add(program, Thread { node, ..thread }, has_matched, budget)? {
                matched_rule = Some(thread.rule);
            }
        }
        budget.spend(threads.len() as u64, self.bytes())?;
        let winner = |threads: &[Thread]| {
            threads
                .iter()
                .map(|thread| thread.node)
                .find(|&node| program.is_accepting(node))
        };
        Ok(match symbol {
            SymbolId::END => (State::DEAD, winner(&self.made).or(winner(&threads))),
            _ => (self.states.add(&self.made), winner(&threads)),
        })
    }

    /// Adds the epsilon closure of a thread to `made`. Returns whether the thread's rule has matched by then.
    fn add(
        &mut self,
        program: &Program,
        first: Thread,
        mut has_matched: bool,
        budget: &mut Budget,
    ) -> Work<bool> {
        let mut pending = vec![first];
        while let Some(mut thread) = pending.pop() {
            thread.was_lazy |= self.is_lazy.contains(thread.node);
            let is_new = self.seen.insert(thread);
            // A left-recursive lexer rule would loop here forever, so the budget has to stop it.
            budget.spend(4, self.bytes() + 2 * size_of::<Thread>() * self.seen.len())?;
            match *program.forwards.network.from(thread.node) {
                [] if program.is_accepting(thread.node) => {
                    has_matched = true;
                    self.made.extend(is_new.then_some(thread));
                }
                _ if !is_new || !program.is_alive(thread.node) => {}
                [] => {
                    let Call { after, below } = self.stacks.get(thread.stack)[0];
                    pending.push(Thread {
                        node: after,
                        stack: below,
                        ..thread
                    });
                }
                [(Step::Read { .. } | Step::Test(_), _)] => self
                    .made
                    .extend((!has_matched || !thread.was_lazy).then_some(thread)),
                [(Step::Call(unit), after)] => {
                    let stack = self.stacks.add(&[Call {
                        after,
                        below: thread.stack,
                    }]);
                    pending.push(Thread {
                        node: program.units[unit].entry,
                        stack,
                        ..thread
                    });
                }
                ref edges => pending.extend(
                    edges
                        .iter()
                        .rev()
                        .map(|&(_, node)| Thread { node, ..thread }),
                ),
            }
        }
        Ok(has_matched)
    }

    /// Forgets all states but one, whose new number it gives.
    pub fn forget_all_but(&mut self, state: State) -> State {
        let kept = self.states.get(state).to_vec();
        self.states = Interner::default();
        self.states.add(&kept)
    }

    pub fn bytes(&self) -> usize {
        self.states.bytes() + self.stacks.bytes()
    }
}
