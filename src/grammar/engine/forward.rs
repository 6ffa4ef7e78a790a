//! The recogniser: an automaton whose states are sets of Earley items, built as the input needs them.

use super::Budget;
use super::Work;
use super::closure::{Closure, Task};
use super::contexts::{Contexts, Item, ROOT};
use super::program::{Node, NodeSet, Program};
use super::tables::{Interner, State, Steps, halves, pair};

/// The symbol for the end of the text.
pub(super) const END: u32 = 0;

#[derive(Debug)]
pub(super) struct Automaton {
    pub steps: Steps,
    states: Interner<Item>,
    pub contexts: Contexts,
    /// What steps give: the nodes that were visited before the symbol. A lexer keeps only the accepting ones.
    pub outputs: Interner<Node>,
    is_lexer: bool,
    /// By symbol.
    admitted: Vec<Option<NodeSet>>,
    admitted_bytes: usize,
    closure: Closure,
    tags: u64,
    nodes: Vec<Node>,
}

impl Automaton {
    pub fn new(program: &Program, is_lexer: bool) -> Self {
        let (steps, states, contexts, outputs, admitted, closure, nodes) = Default::default();
        let mut automaton =
            Self { steps, states, contexts, outputs, is_lexer, admitted, admitted_bytes: 0, closure, tags: 0, nodes };
        automaton.add_starts(program);
        automaton
    }

    fn add_starts(&mut self, program: &Program) {
        program.starts.iter().for_each(|&start| _ = self.states.add(&[pair(start, ROOT)]));
    }

    pub fn start(index: u32) -> State {
        State::new(index + 1)
    }

    pub fn items(&self, state: State) -> &[Item] {
        self.states.get(state.id())
    }

    /// Whether the text before the step that gave `output` is a sentence.
    pub fn accepted(&self, output: u32) -> bool {
        self.outputs.get(output).first() == Some(&0)
    }

    #[inline]
    pub fn step(
        &mut self,
        program: &Program,
        symbols: &Interner<u32>,
        state: State,
        symbol: u32,
        budget: &mut Budget,
    ) -> Work<(State, u32)> {
        match self.steps.get(state, symbol) {
            Some(known) => Ok(known),
            None => self.work_out(program, symbols, state, symbol, budget),
        }
    }

    #[cold]
    fn work_out(
        &mut self,
        program: &Program,
        symbols: &Interner<u32>,
        state: State,
        symbol: u32,
        budget: &mut Budget,
    ) -> Work<(State, u32)> {
        self.admitted.resize(symbols.len().max(self.admitted.len()), None);
        let admitted = self.admitted[symbol as usize].get_or_insert_with(|| {
            let admitted = program.admitted_before(symbols.get(symbol));
            self.admitted_bytes += admitted.bytes();
            budget.spent += (program.terminals.len() + admitted.bytes() / 8) as u64;
            admitted
        });
        self.tags += 1;
        let admits = |node| admitted.contains(node);
        let task = Task {
            program,
            direction: &program.forwards,
            admits,
            drops_tails: true,
            keeps_links: false,
            tag: self.tags,
        };
        self.closure.run(&task, &mut self.contexts, self.states.get(state.id()));

        let is_alive = self.closure.next.iter().any(|&item| !program.vetoes[halves(item).0 as usize]);
        let next = if is_alive { State::new(self.states.add(&self.closure.next)) } else { State::DEAD };
        let is_kept =
            |&node: &Node| if self.is_lexer { node < program.accepting } else { !program.is_tail[node as usize] };
        self.nodes.clear();
        self.nodes.extend(self.closure.items.iter().map(|&item| halves(item).0).filter(is_kept));
        self.nodes.sort_unstable();
        self.nodes.dedup();
        let result = (next, self.outputs.add(&self.nodes));
        if !self.closure.used_tag {
            self.steps.insert(state, symbol, result);
        }
        budget.spend(self.closure.work, self.bytes())?;
        Ok(result)
    }

    /// Forgets all states but this one and the starts, when they have grown many. An automaton
    /// that explodes is then only simulated.
    pub fn thin_out(&mut self, program: &Program, state: State, keeps_outputs: bool) -> State {
        let outputs = if keeps_outputs { 0 } else { self.outputs.bytes() };
        if self.states.bytes() + self.steps.bytes() + outputs < 32 << 20 {
            return state;
        }
        let items = self.items(state).to_vec();
        (self.states, self.steps) = Default::default();
        if !keeps_outputs {
            self.outputs = Interner::default();
        }
        self.add_starts(program);
        State::new(self.states.add(&items))
    }

    pub fn bytes(&self) -> usize {
        self.steps.bytes() + self.states.bytes() + self.contexts.bytes() + self.outputs.bytes() + self.admitted_bytes
    }
}
