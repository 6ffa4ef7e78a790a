//! The last of the three passes that build a tree. It walks the program from the start of the input, and at
//! each fork takes the first branch that the backward pass has shown to lead to a complete parse. Like the
//! other passes, it caches its steps.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::backward::{Backward, Outputs, Prospects, StepId};
use super::contexts::{ContextId, Item};
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::events::{EventLists, Events};
use crate::grammar::engine::ids::{EventsId, Index, NodeId, UnitId, id};
use crate::grammar::engine::interner::Interner;
use crate::grammar::engine::log::Log;
use crate::grammar::engine::program::{Event, Program, Role, Step};
use crate::grammar::engine::transitions::{State, Transition, Transitions};

id! {
    /// A sorted list of [`Ending`]s.
    EndingsId
}

id! {
    /// A sorted list of units. The default is the empty one.
    UnitsId
}

id! {
    /// A call stack, interned as a one-element list of its top [`Frame`]. The default is the empty stack.
    StackId
}

/// A way in which the current unit may end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Ending {
    /// A context of the backward pass, which stands for the positions at which the unit may end.
    context: ContextId,
    /// The enclosing rules that would span exactly the same text with this ending. Calling one of them again
    /// would make a cyclic derivation.
    enclosing: UnitsId,
}

impl Ending {
    fn new(context: ContextId) -> Self {
        Self {
            context,
            enclosing: UnitsId::default(),
        }
    }
}

/// Where the walk is, between two symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    node: NodeId,
    endings: EndingsId,
    stack: StackId,
    /// Whether nothing has been consumed yet in the current loop iteration, and in the current unit.
    iteration_is_empty: bool,
    unit_is_empty: bool,
}

/// What a call must restore when it returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Frame {
    call: NodeId,
    endings: EndingsId,
    below: StackId,
    unit_was_empty: bool,
}

/// A place on the path that is being tried.
#[derive(Clone, Copy, Debug)]
struct Attempt {
    place: Place,
    /// How many of its edges have been tried.
    tried: usize,
    /// The event on the edge that led here.
    event: Option<Event>,
}

#[derive(Debug, Default)]
pub(in crate::grammar::engine) struct Walk {
    steps: Transitions<StepId, EventsId>,
    /// Each is a list of one place.
    states: Interner<State, Place>,
    endings: Interner<EndingsId, Ending>,
    enclosing: Interner<UnitsId, UnitId>,
    stacks: Interner<StackId, Frame>,
    events: EventLists,
    /// The remaining fields are scratch space for computing one step.
    prospects: Prospects,
    dead_ends: FxHashSet<Place>,
    path: Vec<Attempt>,
    list: Vec<Ending>,
    found: Vec<Event>,
    work: u64,
}

/// The results of the two earlier passes, which the walk reads.
pub(in crate::grammar::engine) struct Ground<'a> {
    pub program: &'a Program,
    pub reports_forks: bool,
    pub outputs: &'a Outputs,
    pub backward: &'a mut Backward,
}

impl Walk {
    fn first_state(&mut self, program: &Program) -> State {
        let start = Place {
            node: program.starts[0],
            endings: self.endings.add(&[Ending::new(ContextId::ROOT)]),
            stack: StackId::default(),
            iteration_is_empty: false,
            unit_is_empty: false,
        };
        self.states.add(&[start])
    }

    /// `steps` is in reverse order, so that it can be truncated, and its memory freed, while the log grows.
    pub fn run(
        &mut self,
        mut ground: Ground<'_>,
        mut steps: Vec<StepId>,
        budget: &mut Budget,
    ) -> Work<Events> {
        const BLOCK: usize = 1 << 20;
        let mut state = self.first_state(ground.program);
        let mut index = 0;
        let mut log = Log::with_capacity(steps.len() / 4);
        while !steps.is_empty() {
            let rest = steps.len().saturating_sub(BLOCK);
            for &step in steps[rest..].iter().rev() {
                if step != StepId::NONE {
                    let Transition {
                        next,
                        output: events,
                    } = match self.steps.get(state, step) {
                        Some(known) => known,
                        None => self.work_out(&mut ground, state, step, budget)?,
                    };
                    log.write(events, Index::new(index));
                    state = next;
                }
                index += 1;
            }
            steps.truncate(rest);
            steps.shrink_to_fit();
        }
        Ok(Events::new(log, &self.events, ground.program))
    }

    #[cold]
    fn work_out(
        &mut self,
        ground: &mut Ground<'_>,
        state: State,
        step: StepId,
        budget: &mut Budget,
    ) -> Work<Transition<EventsId>> {
        self.work =
            ground
                .backward
                .recall(ground.program, ground.outputs, step, &mut self.prospects);
        if !self.dead_ends.is_empty() {
            self.dead_ends = FxHashSet::default();
        }
        let mut path = std::mem::take(&mut self.path);
        let end = self.search(ground, self.states.get(state)[0], &mut path, budget)?;
        let end = end.expect("the backward pass has shown a way on");
        self.found.clear();
        for (index, attempt) in path.iter().enumerate() {
            self.found.extend(attempt.event);
            if let (true, Some(Event::Choose { branch, .. })) = (
                ground.reports_forks,
                path.get(index + 1).and_then(|next| next.event),
            ) {
                let fork = self.other_branch(ground, attempt, branch, budget)?;
                self.found.extend(fork);
            }
        }
        self.path = path;
        let next = self.states.add(&[Place {
            iteration_is_empty: false,
            unit_is_empty: false,
            ..end
        }]);
        let transition = Transition {
            next,
            output: Arc::make_mut(&mut self.events).add(&self.found),
        };
        self.steps.insert(state, step, transition);
        budget.spend(self.work, self.bytes() + ground.backward.bytes())?;
        Ok(transition)
    }

    /// Finds the most preferred path from `start` over the next symbol, or to the end of the input. It has to
    /// backtrack only out of empty loop iterations and cyclic derivations.
    fn search(
        &mut self,
        ground: &Ground<'_>,
        start: Place,
        path: &mut Vec<Attempt>,
        budget: &mut Budget,
    ) -> Work<Option<Place>> {
        let program = ground.program;
        path.clear();
        path.push(Attempt {
            place: start,
            tried: 0,
            event: None,
        });
        while let Some(Attempt { place, tried, .. }) = path.last_mut() {
            let (place, edges) = (*place, program.forwards.network.from(place.node));
            match edges {
                [] if program.is_accepting(place.node) => return Ok(Some(place)),
                &[(Step::Read { .. }, node)] => return Ok(Some(Place { node, ..place })),
                _ if *tried == edges.len().max(1) => {
                    self.dead_ends.insert(place);
                    path.pop();
                }
                _ => {
                    *tried += 1;
                    let next = self.follow(ground, place, *tried - 1);
                    path.extend(next);
                }
            }
            // Nullable rules can make a single step arbitrarily long, so check the limits within it.
            if self.work > 1 << 16 {
                let held = size_of_val(&path[..]) + 32 * self.dead_ends.len();
                budget.spend(
                    std::mem::take(&mut self.work),
                    self.bytes() + ground.backward.bytes() + held,
                )?;
            }
        }
        Ok(None)
    }

    /// Looks for a later branch of `fork` that also leads to a complete parse, which makes the text ambiguous.
    fn other_branch(
        &mut self,
        ground: &Ground<'_>,
        fork: &Attempt,
        taken: u32,
        budget: &mut Budget,
    ) -> Work<Option<Event>> {
        for edge in fork.tried..ground.program.forwards.network.from(fork.place.node).len() {
            if let Some(Attempt {
                place,
                event: Some(Event::Choose { expr, branch }),
                ..
            }) = self.follow(ground, fork.place, edge)
                && self
                    .search(ground, place, &mut Vec::new(), budget)?
                    .is_some()
            {
                return Ok(Some(Event::Fork {
                    expr,
                    taken,
                    other: branch,
                }));
            }
        }
        Ok(None)
    }

    /// Follows an edge, if the parse can be completed from its target. A unit's exit has no edges, and
    /// following it returns to the caller.
    fn follow(&mut self, ground: &Ground<'_>, from: Place, edge: usize) -> Option<Attempt> {
        let (place, event) = match ground.program.forwards.network.from(from.node).get(edge) {
            None => (self.leave(ground, from), None),
            Some(&(Step::Call(unit), _)) => (self.enter(ground, from, unit), None),
            Some(&(Step::EndIteration, _)) if from.iteration_is_empty => return None,
            Some(&(Step::BeginIteration, node)) => (
                Place {
                    node,
                    iteration_is_empty: true,
                    ..from
                },
                None,
            ),
            Some(&(Step::Mark(event), node)) => (Place { node, ..from }, Some(event)),
            Some(&(_, node)) => (Place { node, ..from }, None),
        };
        let endings = self.endings.get(place.endings);
        self.work += 4 + endings.len() as u64;
        let can_finish = endings
            .iter()
            .any(|ending| self.prospects.has(place.node, ending.context));
        (can_finish && !self.dead_ends.contains(&place)).then_some(Attempt {
            place,
            tried: 0,
            event,
        })
    }

    fn enter(&mut self, ground: &Ground<'_>, place: Place, unit: UnitId) -> Place {
        let may_cycle = ground.program.cyclic[unit] && place.unit_is_empty;
        self.list.clear();
        for &ending in self.endings.get(place.endings) {
            for callee in self.prospects.callees(Item {
                node: place.node,
                context: ending.context,
            }) {
                self.list.extend(match may_cycle {
                    true => inner_ending(ground, &mut self.enclosing, ending, callee),
                    false => Some(Ending::new(callee)),
                });
            }
        }
        self.work += self.list.len() as u64;
        self.list.sort_unstable();
        self.list.dedup();
        let frame = Frame {
            call: place.node,
            endings: place.endings,
            below: place.stack,
            unit_was_empty: place.unit_is_empty,
        };
        Place {
            node: ground.program.units[unit].entry,
            endings: self.endings.add(&self.list),
            stack: self.stacks.add(&[frame]),
            unit_is_empty: true,
            ..place
        }
    }

    fn leave(&mut self, ground: &Ground<'_>, place: Place) -> Place {
        let Frame {
            call,
            mut endings,
            below,
            unit_was_empty,
        } = self.stacks.get(place.stack)[0];
        let program = ground.program;
        if unit_was_empty
            && program.forwards.ends[place.node].is_some_and(|unit| program.cyclic[unit])
        {
            // Keep only the caller's endings that are consistent with how the callee ended, so that no cyclic
            // derivation arises.
            let mut ended = self.endings.get(place.endings).to_vec();
            ended.retain(|ending| self.prospects.has(place.node, ending.context));
            let mut kept = self.endings.get(endings).to_vec();
            kept.retain(|&outer| {
                ended.iter().any(|&ending| {
                    inner_ending(ground, &mut self.enclosing, outer, ending.context) == Some(ending)
                })
            });
            endings = self.endings.add(&kept);
        }
        let (_, node) = program.forwards.network.from(call)[0];
        Place {
            node,
            endings,
            stack: below,
            unit_is_empty: place.unit_is_empty && unit_was_empty,
            ..place
        }
    }

    pub fn bytes(&self) -> usize {
        self.steps.bytes()
            + self.states.bytes()
            + self.endings.bytes()
            + self.stacks.bytes()
            + self.events.bytes()
    }
}

/// The ending for a callee that starts at the same position as its caller. Returns `None` if the callee would
/// then be nested in itself with the same span, which is a cyclic derivation. Caller and callee end at the
/// same position exactly when their contexts are in the same group.
fn inner_ending(
    ground: &Ground<'_>,
    enclosing: &mut Interner<UnitsId, UnitId>,
    outer: Ending,
    callee: ContextId,
) -> Option<Ending> {
    let contexts = &ground.backward.contexts;
    if contexts.group(outer.context) != contexts.group(callee) {
        return Some(Ending::new(callee));
    }
    let mut units = enclosing.get(outer.enclosing).to_vec();
    // A difference is a unit too, but makes no node. It may be nested in itself as long as no rule is.
    let is_rule = |&unit: &UnitId| matches!(ground.program.units[unit].role, Role::Rule(_));
    units.extend(contexts.unit(outer.context).filter(is_rule));
    units.sort_unstable();
    (!units.contains(&contexts.unit(callee)?)).then(|| Ending {
        context: callee,
        enclosing: enclosing.add(&units),
    })
}
