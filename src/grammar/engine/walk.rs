//! The last pass towards a tree. It walks the program from the start of the input and takes, at each
//! fork, the first branch that can still finish. Like the other passes, it works each step out once.

use rustc_hash::FxHashSet;

use super::backward::{Backward, Prospects};
use super::compile::Detail;
use super::contexts::{Context, Contexts, ROOT};
use super::program::{Event, Node, Program, Step};
use super::tables::{Interner, State, Steps, halves, pair};
use super::{Budget, Work};

/// Where the walk is, between two symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    node: Node,
    /// The backward contexts in which the current unit may end. Each stands for a set of positions.
    endings: u32,
    /// The stack of calls.
    frame: u32,
    /// Whether nothing was read in the current round of a repetition, and in the current unit.
    round_is_empty: bool,
    unit_is_empty: bool,
}

/// A place on the path that is being tried, the next edge to try from it, and the event on the way to it.
type Attempt = (Place, usize, Option<Event>);

#[derive(Debug, Default)]
pub(super) struct Walk {
    steps: Steps,
    /// A node, endings and a frame.
    states: Interner<u32>,
    /// Each ending is a context, and the enclosing units that would have the same text.
    endings: Interner<u64>,
    enclosing: Interner<u32>,
    /// The node of the call, then the caller's endings, frame and `unit_is_empty`.
    frames: Interner<u32>,
    events: Interner<Event>,
    prospects: Prospects,
    dead_ends: FxHashSet<Place>,
    path: Vec<Attempt>,
    list: Vec<u64>,
    found: Vec<Event>,
    work: u64,
}

pub(super) struct Ground<'a> {
    pub program: &'a Program,
    pub detail: &'a Detail,
    pub outputs: &'a Interner<Node>,
    pub backward: &'a mut Backward,
}

impl Walk {
    /// Reports the events before each symbol, with that symbol's index. The trail is used up on the way.
    pub fn run(
        &mut self,
        mut ground: Ground<'_>,
        mut trail: Vec<u32>,
        budget: &mut Budget,
        mut report: impl FnMut(u32, &[Event]),
    ) -> Work<()> {
        const BLOCK: usize = 1 << 20;
        let endings = self.endings.add(&[pair(ROOT, 0)]);
        let (mut state, mut index) = (State::new(self.states.add(&[ground.program.starts[0], endings, 0])), 0);
        trail.reverse();
        while !trail.is_empty() {
            let rest = trail.len().saturating_sub(BLOCK);
            for &step in trail[rest..].iter().rev() {
                if step != 0 {
                    let events;
                    (state, events) = match self.steps.get(state, step) {
                        Some(known) => known,
                        None => self.work_out(&mut ground, state, step, budget)?,
                    };
                    if events != 0 {
                        report(index, self.events.get(events));
                    }
                }
                index += 1;
            }
            trail.truncate(rest);
            trail.shrink_to_fit();
        }
        Ok(())
    }

    #[cold]
    fn work_out(
        &mut self,
        ground: &mut Ground<'_>,
        state: State,
        step: u32,
        budget: &mut Budget,
    ) -> Work<(State, u32)> {
        self.work = ground.backward.recall(ground.program, ground.outputs, step, &mut self.prospects);
        let &[node, endings, frame] = self.states.get(state.id()) else { unreachable!("a state has three parts") };
        if !self.dead_ends.is_empty() {
            self.dead_ends = FxHashSet::default();
        }
        let mut path = std::mem::take(&mut self.path);
        let start = Place { node, endings, frame, round_is_empty: false, unit_is_empty: false };
        let end = self.search(ground, start, &mut path, budget)?.expect("the backward pass has shown a way on");
        self.found.clear();
        for &(place, tried, event) in &path {
            self.found.extend(event);
            if ground.detail.forks {
                let fork = self.other_branch(ground, place, tried, budget)?;
                self.found.extend(fork);
            }
        }
        self.path = path;
        let result = (State::new(self.states.add(&[end.node, end.endings, end.frame])), self.events.add(&self.found));
        self.steps.insert(state, step, result);
        budget.spend(self.work, self.bytes() + ground.backward.bytes())?;
        Ok(result)
    }

    /// Finds the most preferred path from `start` over the next symbol, or to the end of the input.
    /// Only empty rounds and cycles make it turn back.
    fn search(
        &mut self,
        ground: &Ground<'_>,
        start: Place,
        path: &mut Vec<Attempt>,
        budget: &mut Budget,
    ) -> Work<Option<Place>> {
        let program = ground.program;
        path.clear();
        path.push((start, 0, None));
        while let Some((place, tried, _)) = path.last_mut() {
            let (place, edges) = (*place, program.forwards.network.from(place.node));
            match edges {
                [] if place.node < program.accepting => return Ok(Some(place)),
                &[(Step::Read { .. }, node)] => return Ok(Some(Place { node, ..place })),
                _ if *tried == edges.len().max(1) => {
                    self.dead_ends.insert(place);
                    path.pop();
                }
                _ => {
                    *tried += 1;
                    let next = self.follow(ground, place, *tried - 1);
                    path.extend(next.map(|(place, event)| (place, 0, event)));
                }
            }
            // Rules that match nothing can make one step as long as they like.
            if self.work > 1 << 16 {
                let held = size_of_val(&path[..]) + 32 * self.dead_ends.len();
                budget.spend(std::mem::take(&mut self.work), self.bytes() + ground.backward.bytes() + held)?;
            }
        }
        Ok(None)
    }

    fn other_branch(
        &mut self,
        ground: &Ground<'_>,
        place: Place,
        tried: usize,
        budget: &mut Budget,
    ) -> Work<Option<Event>> {
        for edge in tried.max(1)..ground.program.forwards.network.from(place.node).len() {
            if let Some((next, Some(Event::Choose { expr, branch }))) = self.follow(ground, place, edge)
                && self.search(ground, next, &mut Vec::new(), budget)?.is_some()
            {
                return Ok(Some(Event::Fork { expr, taken: tried as u32 - 1, other: branch }));
            }
        }
        Ok(None)
    }

    /// Where an edge leads, if the input can be finished from there. A unit's exit has one way on: back.
    fn follow(&mut self, ground: &Ground<'_>, place: Place, edge: usize) -> Option<(Place, Option<Event>)> {
        let (next, event) = match ground.program.forwards.network.from(place.node).get(edge) {
            None => (self.leave(ground, place), None),
            Some(&(Step::Call(unit), _)) => (self.enter(ground, place, unit), None),
            Some(&(Step::EndRound, _)) if place.round_is_empty => return None,
            Some(&(Step::BeginRound, node)) => (Place { node, round_is_empty: true, ..place }, None),
            Some(&(Step::Mark(event), node)) => (Place { node, ..place }, Some(event)),
            Some(&(_, node)) => (Place { node, ..place }, None),
        };
        let endings = self.endings.get(next.endings);
        self.work += 4 + endings.len() as u64;
        let can_finish = endings.iter().any(|&ending| self.prospects.has(next.node, halves(ending).0));
        (can_finish && !self.dead_ends.contains(&next)).then_some((next, event))
    }

    fn enter(&mut self, ground: &Ground<'_>, place: Place, unit: u32) -> Place {
        let may_cycle = ground.program.cyclic[unit as usize] && place.unit_is_empty;
        self.list.clear();
        for &ending in self.endings.get(place.endings) {
            for callee in self.prospects.callees(place.node, halves(ending).0) {
                let contexts = &ground.backward.contexts;
                self.list.extend(if may_cycle {
                    inner_ending(contexts, &mut self.enclosing, ending, callee)
                } else {
                    Some(pair(callee, 0))
                });
            }
        }
        self.work += self.list.len() as u64;
        self.list.sort_unstable();
        self.list.dedup();
        let frame = self.frames.add(&[place.node, place.endings, place.frame, place.unit_is_empty.into()]);
        let node = ground.program.units[unit as usize].entry;
        Place { node, endings: self.endings.add(&self.list), frame, unit_is_empty: true, ..place }
    }

    fn leave(&mut self, ground: &Ground<'_>, place: Place) -> Place {
        let &[call, mut endings, frame, was_empty] = self.frames.get(place.frame) else {
            unreachable!("a unit was called")
        };
        let (program, contexts) = (ground.program, &ground.backward.contexts);
        if was_empty == 1 && program.cyclic[program.forwards.ends[place.node as usize] as usize] {
            // The caller may no longer end here if that would close a cycle.
            let inner = self.endings.get(place.endings);
            let ended: Vec<u64> =
                inner.iter().copied().filter(|&ending| self.prospects.has(place.node, halves(ending).0)).collect();
            let mut kept = self.endings.get(endings).to_vec();
            kept.retain(|&outer| {
                ended
                    .iter()
                    .any(|&ending| inner_ending(contexts, &mut self.enclosing, outer, halves(ending).0) == Some(ending))
            });
            endings = self.endings.add(&kept);
        }
        let node = program.forwards.network.from(call)[0].1;
        Place { node, endings, frame, unit_is_empty: place.unit_is_empty && was_empty == 1, ..place }
    }

    pub fn bytes(&self) -> usize {
        self.steps.bytes() + self.states.bytes() + self.endings.bytes() + self.frames.bytes() + self.events.bytes()
    }
}

/// The ending of a unit that starts where its caller does, unless it would lie within itself over the
/// same text. The two end together exactly when their contexts were made together.
fn inner_ending(contexts: &Contexts, enclosing: &mut Interner<u32>, outer: u64, callee: Context) -> Option<u64> {
    let (caller, above) = halves(outer);
    if contexts.group(caller) != contexts.group(callee) {
        return Some(pair(callee, 0));
    }
    let mut units = [enclosing.get(above), &[contexts.unit(caller)]].concat();
    units.sort_unstable();
    (!units.contains(&contexts.unit(callee))).then(|| pair(callee, enclosing.add(&units)))
}
