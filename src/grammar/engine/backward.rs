//! The second pass towards a tree. It reads the accepted input from its end, through the nodes that
//! the recogniser visited, and so learns at each position which items can still finish.

use super::closure::{Closure, Task};
use super::contexts::{Context, Contexts, Item, ROOT};
use super::program::{Node, Program};
use super::tables::{Interner, State, Steps, pair};
use super::{Budget, Work};

#[derive(Debug, Default)]
pub(super) struct Backward {
    steps: Steps,
    states: Interner<Item>,
    pub contexts: Contexts,
    /// What it takes to work a step out again: its state and the recogniser's output. Its number, from 1, is its tag.
    taken: Vec<(State, u32)>,
    closure: Closure,
    /// By node: whether the recogniser visited it.
    visited: Vec<bool>,
}

/// What can finish from one position.
#[derive(Debug, Default)]
pub(super) struct Prospects {
    /// Sorted.
    pub items: Vec<Item>,
    /// An item that is about to call, and a context in which the callee leads on. Sorted.
    pub links: Vec<(Item, Context)>,
}

impl Backward {
    /// Replaces each output of the recogniser by the number of a step. A zero stays.
    pub fn run(
        &mut self,
        program: &Program,
        outputs: &Interner<Node>,
        trail: &mut [u32],
        budget: &mut Budget,
    ) -> Work<()> {
        let mut state = State::new(self.states.add(&[pair(0, ROOT)]));
        for entry in trail.iter_mut().rev().filter(|entry| **entry != 0) {
            (state, *entry) = match self.steps.get(state, *entry) {
                Some(known) => known,
                None => self.work_out(program, outputs, (state, *entry), budget)?,
            };
        }
        Ok(())
    }

    #[cold]
    fn work_out(
        &mut self,
        program: &Program,
        outputs: &Interner<Node>,
        from: (State, u32),
        budget: &mut Budget,
    ) -> Work<(State, u32)> {
        self.taken.push(from);
        let step = self.taken.len() as u32;
        self.close(program, outputs, step, false);
        let result = (State::new(self.states.add(&self.closure.next)), step);
        if !self.closure.used_tag {
            self.steps.insert(from.0, from.1, result);
        }
        budget.spend(self.closure.work, self.bytes())?;
        Ok(result)
    }

    fn close(&mut self, program: &Program, outputs: &Interner<Node>, step: u32, keeps_links: bool) {
        let (state, output) = self.taken[step as usize - 1];
        self.visited.resize(program.nodes(), false);
        outputs.get(output).iter().for_each(|&node| self.visited[node as usize] = true);
        // The recogniser jumps over tails.
        let admits = |node: Node| self.visited[node as usize] || program.is_tail[node as usize];
        let task =
            Task { program, direction: &program.backwards, admits, drops_tails: false, keeps_links, tag: step.into() };
        self.closure.run(&task, &mut self.contexts, self.states.get(state.id()));
        outputs.get(output).iter().for_each(|&node| self.visited[node as usize] = false);
    }

    /// Fills in the prospects at a step, and gives the work that took.
    pub fn recall(&mut self, program: &Program, outputs: &Interner<Node>, step: u32, prospects: &mut Prospects) -> u64 {
        self.close(program, outputs, step, true);
        let closure = &self.closure;
        prospects.items.clear();
        prospects.items.extend(closure.items.iter().map(|&item| closure.settled(item)));
        prospects.items.sort_unstable();
        prospects.links.clear();
        prospects
            .links
            .extend(closure.links.iter().map(|&(item, ended)| (closure.settled(item), closure.settled_context(ended))));
        prospects.links.sort_unstable();
        2 * closure.work
    }

    pub fn bytes(&self) -> usize {
        self.steps.bytes() + self.states.bytes() + self.contexts.bytes() + size_of_val(&self.taken[..])
    }
}

impl Prospects {
    pub fn has(&self, node: Node, context: Context) -> bool {
        self.items.binary_search(&pair(node, context)).is_ok()
    }

    pub fn callees(&self, node: Node, context: Context) -> impl Iterator<Item = Context> + '_ {
        let caller = pair(node, context);
        let first = self.links.partition_point(|&(item, _)| item < caller);
        self.links[first..].iter().take_while(move |&&(item, _)| item == caller).map(|&(_, callee)| callee)
    }
}
