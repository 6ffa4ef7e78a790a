//! Left recursion: units that call themselves before they have consumed anything.
//!
//! Recursive descent would have to guess the depth of the recursion before seeing any text. So such a call
//! opens a *group*, which finds all of the unit's matches bottom-up, and then hands them to the caller in
//! order of preference. For `Sum ::= Sum '+' N | N` and `1+2+3`, it finds `1`, then `1+2`, then `1+2+3`. It
//! works in *steps*, and each step is an ordinary search that runs until it has no choices left:
//!
//! 1. The first steps run each unit of the cycle from its entry. Where one calls a unit of the cycle
//!    at the group's own position, it becomes a *waiter*. Where one ends, that is a first match.
//! 2. Then the shortest match that is not settled yet is settled, and each waiter for its unit goes on
//!    from its end, in a step of its own. That may find longer matches.
//!
//! A match is only ever built on shorter ones, so by the time it is settled its best derivation is known.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::ids::{Index, LogMark, MatchId, UnitId};
use super::moves::CallId;
use super::plan::Calling;
use super::search::{Caller, Match, Search, Searching, Thread, Unfound::Undecided, Way};
use super::text::Text;
use crate::grammar::engine::log::Stretch;

/// An index into [`Group::derivations`]. Of two derivations found by the same step, the earlier is preferred.
pub(super) type DerivationId = usize;

/// A match within a group, and how it came about. In an operator rule, it is one operator or atom.
#[derive(Clone, Copy, Debug)]
pub(super) struct Derivation {
    pub unit: UnitId,
    pub end: Index,
    pub log: Stretch,
    /// The rank of the path through the unit that it starts with. A lower number is preferred.
    pub way: usize,
    /// The shorter derivation that this one extends: its left-recursive child, or the previous item of an
    /// operator row.
    pub inner: Option<DerivationId>,
}

#[derive(Clone, Copy, Debug)]
struct Waiter {
    unit: UnitId,
    call: CallId,
    /// The events that the waiter logged before its left-recursive call.
    log: Stretch,
    way: usize,
}

/// Describes the derivations that the running step will produce.
#[derive(Clone, Copy, Debug)]
pub(super) struct GroupStep {
    pub unit: UnitId,
    /// The `way` of those derivations. It is `None` for a step from a unit's entry, which numbers the paths
    /// as it finds them.
    pub way: Option<usize>,
    pub inner: Option<DerivationId>,
}

#[derive(Debug)]
pub(super) struct Group {
    caller: Caller,
    caller_log: LogMark,
    pub unit: UnitId,
    pub start: Index,
    pub step: GroupStep,
    pub derivations: Vec<Derivation>,
    pub unsettled: Vec<DerivationId>,
    /// The settled derivation that steps are now extending.
    pub current: Option<DerivationId>,
    /// The index of the next waiter, or alternative of an operator rule, to try on `current`.
    pub next_candidate: usize,
    /// The complete matches of the called unit that are followed by a symbol which some caller accepts.
    pub usable: Vec<DerivationId>,
    /// The units of the cycle that were called at `start`, and how many have been run from their entry.
    members: Vec<UnitId>,
    entered: usize,
    waiters: Vec<Waiter>,
    ways: usize,
    /// Cached results of `compare`. Without them, each comparison of two long chains would walk their whole length.
    compared: FxHashMap<(DerivationId, DerivationId), Ordering>,
}

impl Group {
    fn new(caller: Caller, caller_log: LogMark, unit: UnitId, start: Index) -> Self {
        Self {
            caller,
            caller_log,
            unit,
            start,
            step: GroupStep {
                unit,
                way: None,
                inner: None,
            },
            derivations: Vec::new(),
            unsettled: Vec::new(),
            current: None,
            next_candidate: 0,
            usable: Vec::new(),
            members: Vec::new(),
            entered: 0,
            waiters: Vec::new(),
            ways: 0,
            compared: FxHashMap::default(),
        }
    }

    /// Makes a spare group ready for another call. Its lists keep their memory.
    fn reset(&mut self, caller: Caller, caller_log: LogMark, unit: UnitId, start: Index) {
        (self.caller, self.caller_log, self.unit, self.start) = (caller, caller_log, unit, start);
        (self.current, self.next_candidate, self.entered, self.ways) = (None, 0, 0, 0);
        self.derivations.clear();
        self.usable.clear();
        self.members.clear();
        self.members.push(unit);
        self.waiters.clear();
        if !self.compared.is_empty() {
            self.compared = FxHashMap::default();
        }
        debug_assert!(self.unsettled.is_empty());
    }

    fn next_way(&mut self) -> usize {
        self.ways += 1;
        self.ways
    }

    /// Orders two derivations of one unit by preference: the one that takes the earlier branch at their first
    /// differing choice is less. Also returns the work that the comparison took.
    fn compare(&mut self, first: DerivationId, second: DerivationId) -> (Ordering, usize) {
        let (mut pair, mut work) = ((first, second), 1);
        let order = loop {
            let (left, right) = (self.derivations[pair.0], self.derivations[pair.1]);
            match (left.inner, right.inner) {
                _ if left.way != right.way => break left.way.cmp(&right.way),
                (Some(left), Some(right)) if left != right => pair = (left, right),
                _ => break pair.0.cmp(&pair.1),
            }
            if let Some(&known) = self.compared.get(&pair) {
                break known;
            }
            work += 1;
        };
        if work > 2 {
            self.compared
                .extend([((first, second), order), ((second, first), order.reverse())]);
        }
        (order, work)
    }
}

impl<T: Text> Search<'_, T> {
    pub fn group(&mut self) -> &mut Group {
        &mut self.groups[self.open_groups - 1]
    }

    /// Opens a group for a call. The search must backtrack next, which starts the group's first step.
    pub fn open_group(&mut self, caller: Caller, start: Index) {
        let (unit, log) = (self.moves.call(caller.call).unit, self.log.mark());
        if self.groups.len() == self.open_groups {
            self.groups.push(Group::new(caller, log, unit, start));
        }
        self.open_groups += 1;
        self.group().reset(caller, log, unit, start);
        self.note(Way::Group);
    }

    /// Suspends the running step as a waiter, if it calls a unit of its own cycle at the group's start
    /// position. Returns whether it did.
    pub fn waits_in_group(&mut self, caller: Caller, position: Index) -> Searching<bool> {
        let (plan, called) = (self.source.plan, self.moves.call(caller.call).unit);
        let Some(group) = self.groups[..self.open_groups]
            .last_mut()
            .filter(|group| group.start == position)
        else {
            return Ok(false);
        };
        match (&plan.unit(group.unit).calling, &plan.unit(called).calling) {
            (Calling::LeftRecursive { cycle, .. }, Calling::LeftRecursive { cycle: other, .. })
                if cycle == other => {}
            // An operator rule is left-recursive in some way other than through one of its operators.
            _ if called == group.unit => return Err(Undecided),
            _ => return Ok(false),
        }
        // This step extends an empty match. A waiter added so late would miss the matches that are already settled.
        if group.step.way.is_some() {
            return Err(Undecided);
        }
        let (log, way) = (
            self.log
                .keep_since(self.frames[caller.frame.index()].log_start),
            group.next_way(),
        );
        group.waiters.push(Waiter {
            unit: group.step.unit,
            call: caller.call,
            log,
            way,
        });
        if !group.members.contains(&called) {
            group.members.push(called);
        }
        let members = group.members.len();
        self.spend(members / 4)?;
        Ok(true)
    }

    /// Records the match of the running step, which has reached the end of its unit.
    pub fn end_step(&mut self, thread: Thread) -> Searching<()> {
        let log = self
            .log
            .keep_since(self.frames[thread.frame.index()].log_start);
        let (plan, group) = (self.source.plan, &mut self.groups[self.open_groups - 1]);
        let GroupStep { unit, way, inner } = group.step;
        let way = way.unwrap_or_else(|| group.next_way());
        let found = Derivation {
            unit,
            end: thread.position,
            log,
            way,
            inner,
        };
        if let Calling::Operators(rule) = &plan.unit(unit).calling {
            return self.add_operator(rule, found);
        }
        if let Some(inner) = inner
            .map(|inner| group.derivations[inner])
            .filter(|inner| inner.end == found.end)
        {
            // Drop a cyclic derivation, in which a rule derives itself without consuming anything more.
            if inner.unit == unit {
                return Ok(());
            }
            // In a cycle of several units, which of them may appear in the tree depends on the callers, so give up.
            if self.nesting(inner.unit) >= self.nesting(unit) {
                return Err(Undecided);
            }
        }
        let group = self.group();
        let (new, mut work) = (group.derivations.len(), group.unsettled.len());
        group.derivations.push(found);
        let is_rival = |&other: &DerivationId| {
            (group.derivations[other].unit, group.derivations[other].end) == (unit, found.end)
        };
        match group.unsettled.iter().position(is_rival) {
            None => group.unsettled.push(new),
            Some(place) => {
                let (order, compared) = group.compare(new, group.unsettled[place]);
                work += compared;
                if order.is_lt() {
                    group.unsettled[place] = new;
                }
            }
        }
        self.spend(work)
    }

    fn nesting(&self, unit: UnitId) -> usize {
        match self.source.plan.unit(unit).calling {
            Calling::LeftRecursive { nesting, .. } => nesting,
            _ => unreachable!("the members of a cycle are left-recursive"),
        }
    }

    /// Starts the next step of the innermost group. If there is none, it closes the group and resumes the caller.
    pub fn next_step(&mut self) -> Searching<Option<Thread>> {
        let (plan, unit) = (self.source.plan, self.group().unit);
        let operators = match &plan.unit(unit).calling {
            Calling::Operators(rule) => Some(rule),
            _ => None,
        };
        let step = match operators {
            Some(rule) => self.next_operator_step(rule)?,
            None => self.next_cycle_step()?,
        };
        if step.is_some() {
            return Ok(step);
        }
        let first_match = match operators {
            Some(rule) => self.operator_matches(rule)?,
            None => self.cycle_matches()?,
        };
        let Group {
            caller,
            caller_log,
            start,
            ..
        } = *self.group();
        self.open_groups -= 1;
        self.remember(unit, start, first_match);
        self.log.resume_from(caller_log);
        Ok(self.take_match(caller, start, first_match))
    }

    /// Begins a step. The choice point that it pushes returns control to the group once the step has no
    /// choices left.
    pub fn begin_step(&mut self, step: GroupStep, from: Thread) -> Thread {
        self.group().step = step;
        self.note(Way::Group);
        Thread {
            frame: self.push_frame(None, from.position),
            ..from
        }
    }

    fn next_cycle_step(&mut self) -> Searching<Option<Thread>> {
        let group = self.group();
        let (start, frame) = (group.start, group.caller.frame);
        if let Some(&unit) = group.members.get(group.entered) {
            group.entered += 1;
            let state = self
                .moves
                .state_at(self.source.program.units[unit.index()].entry);
            let step = GroupStep {
                unit,
                way: None,
                inner: None,
            };
            return Ok(Some(self.begin_step(
                step,
                Thread {
                    frame,
                    state,
                    position: start,
                },
            )));
        }
        loop {
            let group = self.group();
            let waiter = group
                .current
                .zip(group.waiters.get(group.next_candidate).copied());
            let Some((current, waiter)) = waiter else {
                if self.settle_next()? {
                    continue;
                } else {
                    return Ok(None);
                }
            };
            group.next_candidate += 1;
            let inner = group.derivations[current];
            let from = self.after_call(
                Caller {
                    frame,
                    call: waiter.call,
                },
                start,
                inner.end,
            );
            self.spend(1)?;
            if self.moves.call(waiter.call).unit == inner.unit
                && self.can_move(from.state, from.position)
            {
                let step = GroupStep {
                    unit: waiter.unit,
                    way: Some(waiter.way),
                    inner: Some(current),
                };
                let thread = self.begin_step(step, from);
                self.log.splice(waiter.log);
                self.log.splice(inner.log);
                return Ok(Some(thread));
            }
        }
    }

    /// Settles the shortest unsettled derivation, preferring the innermost unit among equally long ones.
    /// Returns false if none is left.
    fn settle_next(&mut self) -> Searching<bool> {
        let group = &self.groups[self.open_groups - 1];
        let order = |&place: &usize| {
            let derivation = &group.derivations[group.unsettled[place]];
            (derivation.end, self.nesting(derivation.unit))
        };
        let count = group.unsettled.len();
        let Some(place) = (0..count).min_by_key(order) else {
            return Ok(false);
        };
        let group = self.group();
        let settled = group.unsettled.swap_remove(place);
        (group.current, group.next_candidate) = (Some(settled), 0);
        if group.derivations[settled].unit == group.unit {
            self.note_if_usable(settled);
        }
        self.spend(count)?;
        Ok(true)
    }

    /// Records a complete match of the called unit, unless the next symbol rules it out for every caller.
    pub fn note_if_usable(&mut self, whole: DerivationId) {
        let group = &mut self.groups[self.open_groups - 1];
        let (symbol, _) = self.text.at(group.derivations[whole].end);
        if self.moves.may_follow(&self.source, group.unit, symbol) {
            group.usable.push(whole);
        }
    }

    fn cycle_matches(&mut self) -> Searching<Option<MatchId>> {
        let (group, mut work) = (&mut self.groups[self.open_groups - 1], 0);
        let mut usable = std::mem::take(&mut group.usable);
        usable.sort_by(|&first, &second| {
            let (order, compared) = group.compare(first, second);
            work += compared;
            order
        });
        let mut next = None;
        for &whole in usable.iter().rev() {
            let Derivation { end, log, .. } = group.derivations[whole];
            self.matches.push(Match { end, log, next });
            next = Some(MatchId::new(self.matches.len() - 1));
        }
        group.usable = usable;
        self.spend(work)?;
        Ok(next)
    }
}
