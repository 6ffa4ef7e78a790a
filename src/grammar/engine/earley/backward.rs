//! The second of the three passes that build a tree. It runs Earley's algorithm backwards over the accepted
//! input, restricted to the nodes that the recogniser visited. That tells, at each position, which items are
//! part of some complete parse.

use rustc_hash::FxHashSet;

use super::closure::{Closure, Link, Task};
use super::contexts::{ContextId, Contexts, Item, Tag};
use super::forward::OutputId;
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::ids::{NodeId, id};
use crate::grammar::engine::interner::Interner;
use crate::grammar::engine::program::{Event, Program, Role, Step};
use crate::grammar::engine::transitions::{State, Transition, Transitions};
use crate::grammar::model::RuleId;

id! {
    /// A step of this pass. They are numbered from 1.
    StepId
}

impl StepId {
    /// The placeholder for the continuation bytes of a multi-byte character.
    pub const NONE: Self = Self(0);
}

pub(super) type Outputs = Interner<OutputId, NodeId>;

#[derive(Debug, Default)]
pub(in crate::grammar::engine) struct Backward {
    steps: Transitions<OutputId, StepId>,
    states: Interner<State, Item>,
    pub(super) contexts: Contexts,
    /// The state and recogniser output of each step, from which `recall` computes the step's items again.
    taken: Vec<(State, OutputId)>,
    closure: Closure,
    /// By node: whether the recogniser visited it.
    visited: Vec<bool>,
}

/// The items at one position from which the parse can be completed.
#[derive(Debug, Default)]
pub(super) struct Prospects {
    /// Sorted.
    items: Vec<Item>,
    /// Pairs of an item that is about to call a unit, and a context in which that call leads to a complete
    /// parse. Sorted.
    links: Vec<Link>,
}

impl Backward {
    fn first_state(&mut self) -> State {
        self.states.add(&[Item {
            node: NodeId::ACCEPT,
            context: ContextId::ROOT,
        }])
    }

    /// The step for each of the recogniser's outputs, from the last to the first.
    pub fn run(
        &mut self,
        program: &Program,
        outputs: &Outputs,
        mut trail: Vec<OutputId>,
        budget: &mut Budget,
    ) -> Work<Vec<StepId>> {
        let mut state = self.first_state();
        let step_for = |output: OutputId| {
            if output == OutputId::NONE {
                return Ok(StepId::NONE);
            }
            let transition = match self.steps.get(state, output) {
                Some(known) => known,
                None => self.work_out(program, outputs, state, output, budget)?,
            };
            state = transition.next;
            Ok(transition.output)
        };
        // The steps take over the memory of the trail.
        trail.reverse();
        trail.into_iter().map(step_for).collect()
    }

    #[cold]
    fn work_out(
        &mut self,
        program: &Program,
        outputs: &Outputs,
        state: State,
        output: OutputId,
        budget: &mut Budget,
    ) -> Work<Transition<StepId>> {
        self.taken.push((state, output));
        let step = StepId::new(self.taken.len());
        self.close(program, outputs, step, false);
        let transition = Transition {
            next: self.states.add(&self.closure.next),
            output: step,
        };
        if !self.closure.used_tag {
            self.steps.insert(state, output, transition);
        }
        budget.spend(self.closure.work, self.bytes())?;
        Ok(transition)
    }

    fn close(&mut self, program: &Program, outputs: &Outputs, step: StepId, keeps_links: bool) {
        let (state, output) = self.taken[step.index() - 1];
        self.visited.resize(program.nodes(), false);
        outputs
            .get(output)
            .iter()
            .for_each(|&node| self.visited[node] = true);
        let task = Task {
            program,
            direction: &program.backwards,
            // The recogniser skips tail nodes, so they are missing from its output and are always admitted.
            admits: |node: NodeId| self.visited[node] || program.is_tail[node],
            drops_tails: false,
            keeps_links,
            tag: Tag::new(step.index()),
        };
        self.closure
            .run(&task, &mut self.contexts, self.states.get(state));
        outputs
            .get(output)
            .iter()
            .for_each(|&node| self.visited[node] = false);
    }

    /// See `Session::first_open_rule`. It reads backwards only as far as it must.
    pub fn first_open_rule<T>(
        &mut self,
        program: &Program,
        outputs: &Outputs,
        (trail, gap): (&[OutputId], usize),
        budget: &mut Budget,
        mut found: impl FnMut(RuleId, usize) -> Option<T>,
    ) -> Work<Option<T>> {
        let (mut state, mut open) = (
            self.states.add(&[Item {
                node: NodeId::ACCEPT,
                context: ContextId::ROOT,
            }]),
            FxHashSet::default(),
        );
        for (index, &output) in trail.iter().enumerate().rev() {
            if index == gap {
                let mut pending = self.states.get(state).to_vec();
                while let Some(Item { context, .. }) = pending.pop() {
                    pending.extend(
                        open.insert(context)
                            .then(|| self.contexts.waiters(context))
                            .into_iter()
                            .flatten(),
                    );
                }
            }
            let Transition { next, output: step } = match self.steps.get(state, output) {
                Some(known) => known,
                None => self.work_out(program, outputs, state, output, budget)?,
            };
            state = next;
            if index > gap {
                continue;
            }
            self.close(program, outputs, step, false);
            budget.spend(self.closure.work, self.bytes())?;
            for item in self
                .closure
                .items
                .iter()
                .map(|&item| self.closure.settled(item))
            {
                let makes_node = |call: Item| {
                    program
                        .backwards
                        .network
                        .from(call.node)
                        .iter()
                        .any(|edge| matches!(edge.0, Step::Mark(Event::Open(_))))
                };
                if let Some(Role::Rule(rule)) =
                    program.backwards.ends[item.node].map(|unit| program.units[unit].role)
                    && open.remove(&item.context)
                    && index < gap
                    && self.contexts.waiters(item.context).any(makes_node)
                    && let Some(result) = found(rule, index)
                {
                    return Ok(Some(result));
                }
            }
        }
        Ok(None)
    }

    /// Fills in the prospects at a step, and gives the work that took.
    pub(super) fn recall(
        &mut self,
        program: &Program,
        outputs: &Outputs,
        step: StepId,
        prospects: &mut Prospects,
    ) -> u64 {
        self.close(program, outputs, step, true);
        let closure = &self.closure;
        prospects.items.clear();
        prospects
            .items
            .extend(closure.items.iter().map(|&item| closure.settled(item)));
        prospects.items.sort_unstable();
        let settled = |link: &Link| Link {
            waiter: closure.settled(link.waiter),
            ended: closure.settled_context(link.ended),
        };
        prospects.links.clear();
        prospects.links.extend(closure.links.iter().map(settled));
        prospects.links.sort_unstable();
        2 * closure.work
    }

    pub fn bytes(&self) -> usize {
        self.steps.bytes()
            + self.states.bytes()
            + self.contexts.bytes()
            + size_of_val(&self.taken[..])
    }
}

impl Prospects {
    pub fn has(&self, node: NodeId, context: ContextId) -> bool {
        self.items.binary_search(&Item { node, context }).is_ok()
    }

    pub fn callees(&self, caller: Item) -> impl Iterator<Item = ContextId> + '_ {
        let first = self.links.partition_point(|link| link.waiter < caller);
        self.links[first..]
            .iter()
            .take_while(move |link| link.waiter == caller)
            .map(|link| link.ended)
    }
}
