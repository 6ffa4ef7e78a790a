//! The main loop of the search, which makes moves, pushes choice points and backtracks to them.
//!
//! Three things keep backtracking from going exponential:
//!
//! - A call returns at most once at each end position, since a later path to the same end is less preferred.
//! - Once the search has backtracked past the start of a call, it knows all of that call's matches. They go
//!   into the memo, and the next call of that unit at that position only iterates over them.
//! - Within one call, a fork that the search has backtracked to is not explored again at the same position.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::{FrameId, Index, LogMark, MatchId, MoveId, StateId, SymbolId, UnitId};
use super::left_recursion::Group;
use super::moves::{Action, CallId, Move, Moves, ShortCall, Source};
use super::plan::Calling;
use super::text::Text;
use crate::cancellation::Cancellation;
use crate::grammar::engine::events::Events;
use crate::grammar::engine::ids::LookaheadId;
use crate::grammar::engine::log::{Log, Stretch};

/// How many steps pass between two looks at the limits.
const STEPS_BETWEEN_CHECKS: u64 = 1 << 12;
/// After this many consecutive returns at one position, the search checks whether they lead to a dead end.
const LONG_ROW_OF_RETURNS: u32 = 32;
/// A table of moves that has grown larger than this belongs to a grammar that the search does not suit.
const MAX_TABLE_BYTES: usize = 64 << 20;

/// How much the search may do before it leaves the text to Earley's algorithm.
#[derive(Clone)]
pub(in crate::grammar::engine) struct Allowance<'a> {
    pub steps: u64,
    pub bytes: usize,
    pub cancellation: Option<&'a Cancellation>,
}

/// Why the search has no derivation to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfound {
    /// It has tried every way.
    NoMatch,
    /// It cannot tell within its allowance, or has met a form of grammar that it does not run.
    Undecided,
}

use Unfound::{NoMatch, Undecided};

pub(super) type Searching<T> = Result<T, Unfound>;

/// Tells whether a lookahead matches at a position. `None` means that it cannot tell, and makes the search give up.
pub(in crate::grammar::engine) type IsAhead<'a> =
    &'a mut dyn FnMut(LookaheadId, Index) -> Option<bool>;

/// The current configuration of the search: the running call, the state within it, and the input position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Thread {
    pub frame: FrameId,
    pub state: StateId,
    pub position: Index,
}

/// A call that is under way, or one that backtracking may enter again.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    /// `None` if no unit was called: at the start of the text, and for a step of a [`Group`].
    pub caller: Option<Caller>,
    pub start: Index,
    pub log_start: LogMark,
    /// The height of the stack of choice points when it was made.
    earlier_choices: u32,
    /// Its first match and its latest. Each match links to the next.
    matches: Option<(MatchId, MatchId)>,
    /// Whether the matches so far have strictly decreasing ends. A yet shorter one then needs no check for
    /// duplicates.
    ends_descend: bool,
    /// Whether a table, such as `left_forks` or `is_dead_end`, may refer to this frame. Its id must not be
    /// reused then.
    is_noted: bool,
    /// Whether some of its matches were pruned as dead ends. The remaining ones must then not be memoised.
    is_incomplete: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Caller {
    pub frame: FrameId,
    pub call: CallId,
}

/// One way in which a call can end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub end: Index,
    pub log: Stretch,
    /// The next in the order of preference.
    pub next: Option<MatchId>,
}

/// A point to backtrack to: an untried option, and the state to restore before trying it.
#[derive(Clone, Copy, Debug)]
struct ChoicePoint {
    way: Way,
    log: LogMark,
    /// The frames from this one on were made after it.
    later_frames: FrameId,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Way {
    /// The other moves of a cell.
    Moves {
        thread: Thread,
        next: MoveId,
        left: u32,
        /// The number of positions directly before this one at which the same fork was passed, with nothing
        /// logged in between. This run-length encoding lets a run of spaces share one choice point.
        run: u32,
    },
    /// The remaining matches of a memoised call.
    Matches {
        caller: Caller,
        start: Index,
        next: MatchId,
    },
    /// The next step of the innermost [`Group`].
    Group,
    /// Ends the search. `all_matches` puts it at the bottom of the stack.
    GiveUp,
}

pub(super) struct Search<'a, T> {
    pub source: Source<'a>,
    pub moves: &'a mut Moves,
    pub text: &'a T,
    is_ahead: IsAhead<'a>,
    pub log: Log,
    pub frames: Vec<Frame>,
    pub matches: Vec<Match>,
    choices: Vec<ChoicePoint>,
    /// The calls whose matches are not all known yet, oldest first.
    open_calls: Vec<FrameId>,
    /// For a unit and a start position, the head of the list of its matches, or `None` if it does not match there.
    memo: FxHashMap<(UnitId, Index), Option<MatchId>>,
    /// Indexed by unit: the memo has no entry at or after this position. Checking that first saves most hash
    /// look-ups.
    memo_ends: Vec<Index>,
    left_forks: FxHashSet<Thread>,
    /// The position of the latest return, and how many consecutive returns have happened there.
    returns_in_a_row: (Index, u32),
    /// For a frame and the next symbol, whether returning from it only leads to a caller that cannot go on.
    is_dead_end: FxHashMap<(FrameId, SymbolId), bool>,
    /// The first `open_groups` are the active groups, innermost last. The rest are kept to reuse their allocations.
    pub groups: Vec<Group>,
    pub open_groups: usize,
    pub allowance: Allowance<'a>,
    pub steps_until_check: i64,
}

/// The emptied lists of an earlier search. A short text would spend much of its time on allocating them.
#[derive(Debug, Default)]
pub(in crate::grammar::engine) struct Buffers {
    frames: Vec<Frame>,
    matches: Vec<Match>,
    choices: Vec<ChoicePoint>,
    open_calls: Vec<FrameId>,
    memo_ends: Vec<Index>,
    groups: Vec<Group>,
}

/// A search that has needed more frames or matches than this leaves no buffers.
const MAX_KEPT_ITEMS: usize = 1 << 14;

/// The first derivation of `text`, if the search finds it within the allowance.
pub(in crate::grammar::engine) fn first_derivation(
    source: Source<'_>,
    moves: &mut Moves,
    buffers: &mut Buffers,
    text: &impl Text,
    is_ahead: IsAhead<'_>,
    allowance: Allowance<'_>,
) -> Searching<Events> {
    let mut search = Search::new(
        source,
        moves,
        std::mem::take(buffers),
        text,
        is_ahead,
        allowance,
    );
    let position = Index::new(0);
    let thread = Thread {
        frame: search.push_frame(None, position),
        state: search.moves.state_at(source.program.starts[0]),
        position,
    };
    let found = search.run(thread);
    // A table that has overflowed lacks moves, so neither result can be trusted then.
    search.check_limits()?;
    found?;
    let Search {
        log,
        moves,
        mut frames,
        mut matches,
        mut choices,
        mut open_calls,
        mut memo_ends,
        groups,
        ..
    } = search;
    if frames
        .capacity()
        .max(matches.capacity())
        .max(choices.capacity())
        <= MAX_KEPT_ITEMS
    {
        frames.clear();
        matches.clear();
        choices.clear();
        open_calls.clear();
        memo_ends.clear();
        *buffers = Buffers {
            frames,
            matches,
            choices,
            open_calls,
            memo_ends,
            groups,
        };
    }
    Ok(Events::new(log, moves.event_lists(), source.program))
}

impl<'a, T: Text> Search<'a, T> {
    pub fn new(
        source: Source<'a>,
        moves: &'a mut Moves,
        mut buffers: Buffers,
        text: &'a T,
        is_ahead: IsAhead<'a>,
        allowance: Allowance<'a>,
    ) -> Self {
        buffers
            .memo_ends
            .resize(source.plan.unit_count(), Index::new(0));
        Self {
            source,
            moves,
            text,
            is_ahead,
            log: Log::with_capacity(64),
            frames: buffers.frames,
            matches: buffers.matches,
            choices: buffers.choices,
            open_calls: buffers.open_calls,
            memo: FxHashMap::default(),
            memo_ends: buffers.memo_ends,
            left_forks: FxHashSet::default(),
            returns_in_a_row: (Index::new(0), 0),
            is_dead_end: FxHashMap::default(),
            groups: buffers.groups,
            open_groups: 0,
            allowance,
            steps_until_check: STEPS_BETWEEN_CHECKS as i64,
        }
    }

    /// Finds all matches of `call` at the start of the text, and returns the head of their list. The call
    /// must return to a dead state (see `Moves::without_sequel`). The outer `None` means that the search gave
    /// up.
    pub fn all_matches(&mut self, call: CallId) -> Option<Option<MatchId>> {
        let (position, called) = (Index::new(0), *self.moves.call(call));
        let caller = Caller {
            frame: self.push_frame(None, position),
            call,
        };
        // Backtracking to this last choice point puts the call into the memo.
        self.note(Way::GiveUp);
        let thread = self.enter(caller, position).unwrap_or(Thread {
            frame: caller.frame,
            state: called.after,
            position,
        });
        self.frames[thread.frame.index()].is_noted = true;
        self.run(thread).err()?;
        self.memo.get(&(called.unit, position)).copied()
    }

    /// The steps that it has made, if it began with that allowance.
    pub fn steps_made(&self, allowance: &Allowance<'_>) -> u64 {
        allowance.steps - self.allowance.steps
            + STEPS_BETWEEN_CHECKS.saturating_add_signed(-self.steps_until_check)
    }

    /// Searches on from `thread` until the text is accepted.
    fn run(&mut self, mut thread: Thread) -> Searching<()> {
        loop {
            let mut chosen = self.read_on(&mut thread);
            thread = loop {
                self.spend(1)?;
                let next = match chosen.take() {
                    Some(Move {
                        action: Action::Accept,
                        events,
                    }) => {
                        self.log.write(events, thread.position);
                        return Ok(());
                    }
                    Some(chosen) => self.make(chosen, thread)?,
                    None => self.backtrack(&mut thread, &mut chosen)?,
                };
                if let Some(next) = next {
                    break next;
                }
            };
        }
    }

    /// The hot loop. It consumes symbols for as long as a read is the only move. Then it returns the
    /// preferred move, after pushing a choice point for any others, or `None` if the search must backtrack.
    #[inline(always)]
    fn read_on(&mut self, thread: &mut Thread) -> Option<Move> {
        let (mut state, mut position) = (thread.state, thread.position);
        let cell = loop {
            let (symbol, after) = self.text.at(position);
            let cell = self.moves.cell(&self.source, state, symbol);
            let (1, Action::Read { next }) = (cell.count, cell.first.action) else {
                break cell;
            };
            self.log.write(cell.first.events, position);
            (state, position) = (next, after);
        };
        self.steps_until_check -= (position.index() - thread.position.index()) as i64;
        (thread.state, thread.position) = (state, position);
        match cell.count {
            0 => return None,
            1 => {}
            _ if self.frames[thread.frame.index()].is_noted && self.left_forks.contains(thread) => {
                return None;
            }
            count => self.note_fork(*thread, MoveId::new(cell.start.index() + 1), count - 1),
        }
        Some(cell.first)
    }

    #[inline]
    fn note_fork(&mut self, here: Thread, other_moves: MoveId, count: u32) {
        let (mark, later_frames) = (self.log.mark(), FrameId::new(self.frames.len()));
        if let Some(last) = self.choices.last_mut()
            && let Way::Moves {
                thread, next, run, ..
            } = &mut last.way
            && (*next, thread.frame, last.log, last.later_frames)
                == (other_moves, here.frame, mark, later_frames)
            && thread.position.index() + 1 == here.position.index()
        {
            (*thread, *run) = (here, *run + 1);
        } else {
            self.note(Way::Moves {
                thread: here,
                next: other_moves,
                left: count,
                run: 0,
            });
        }
    }

    #[inline]
    pub fn note(&mut self, way: Way) {
        self.choices.push(ChoicePoint {
            way,
            log: self.log.mark(),
            later_frames: FrameId::new(self.frames.len()),
        });
    }

    /// Makes a move. Returns `None` if the search must backtrack.
    #[inline(always)]
    fn make(&mut self, chosen: Move, thread: Thread) -> Searching<Option<Thread>> {
        self.log.write(chosen.events, thread.position);
        match chosen.action {
            Action::Read { next } => Ok(Some(Thread {
                state: next,
                position: self.text.at(thread.position).1,
                ..thread
            })),
            Action::Call(call) => self.call(
                Caller {
                    frame: thread.frame,
                    call,
                },
                thread.position,
            ),
            Action::Test(test) => {
                let (test, state) = self.moves.test(test);
                let is_ahead = (self.is_ahead)(test.lookahead, thread.position).ok_or(Undecided)?;
                Ok((is_ahead != test.negated).then_some(Thread { state, ..thread }))
            }
            Action::Return | Action::AwaitOperand => match self.frames[thread.frame.index()].caller
            {
                Some(caller) => Ok(self.return_to(caller, thread)),
                None => self.end_step(thread).map(|()| None),
            },
            Action::Accept => unreachable!("the loop ends at an accepting move"),
        }
    }

    #[inline(always)]
    fn call(&mut self, caller: Caller, position: Index) -> Searching<Option<Thread>> {
        let (call, frame) = (
            *self.moves.call(caller.call),
            &self.frames[caller.frame.index()],
        );
        let is_plain = matches!(self.source.plan.unit(call.unit).calling, Calling::Plain);
        if !is_plain {
            if let Calling::Difference = self.source.plan.unit(call.unit).calling {
                return Err(Undecided);
            }
            if frame.caller.is_none() && self.waits_in_group(caller, position)? {
                return Ok(None);
            }
        }
        // A tail call to itself before consuming anything would be a cyclic derivation, which no tree has.
        if is_plain && call.is_own_tail && self.frames[caller.frame.index()].start == position {
            return Ok(None);
        }
        if T::USES_SHORT_CALLS {
            match self.short_call(caller, &call, position) {
                ShortCall::Fails => return Ok(None),
                ShortCall::Matches(short) => {
                    return Ok(Some(self.take_short_match(caller, position, short)));
                }
                ShortCall::Unsettled => {}
            }
        }
        if position < self.memo_ends[call.unit.index()]
            && let Some(&known) = self.memo.get(&(call.unit, position))
        {
            return Ok(self.take_match(caller, position, known));
        }
        Ok(self.enter(caller, position))
    }

    /// Starts a call whose matches are not known.
    #[inline(always)]
    fn enter(&mut self, caller: Caller, position: Index) -> Option<Thread> {
        let call = *self.moves.call(caller.call);
        if !matches!(self.source.plan.unit(call.unit).calling, Calling::Plain) {
            self.open_group(caller, position);
            return None;
        }
        let frame = self.push_frame(Some(caller), position);
        self.open_calls.push(frame);
        Some(Thread {
            frame,
            state: call.entry,
            position,
        })
    }

    #[inline]
    pub fn push_frame(&mut self, caller: Option<Caller>, start: Index) -> FrameId {
        self.frames.push(Frame {
            caller,
            start,
            log_start: self.log.mark(),
            earlier_choices: self.choices.len() as u32,
            matches: None,
            ends_descend: true,
            is_noted: false,
            is_incomplete: false,
        });
        FrameId::new(self.frames.len() - 1)
    }

    #[inline(always)]
    fn return_to(&mut self, caller: Caller, thread: Thread) -> Option<Thread> {
        let (frame, end) = (self.frames[thread.frame.index()], thread.position);
        let had_no_choice = frame.earlier_choices as usize == self.choices.len()
            && thread.frame.index() + 1 == self.frames.len()
            && frame.matches.is_none()
            && !frame.is_noted;
        if had_no_choice {
            // The call left no choice point, so backtracking cannot re-enter it. It is not memoised, since
            // running it again costs no more than it did this time.
            self.frames.pop();
            let popped = self.open_calls.pop();
            debug_assert_eq!(popped, Some(thread.frame));
        } else if !self.add_match(thread.frame, end) || self.is_long_way_to_nowhere(thread) {
            return None;
        }
        Some(self.after_call(caller, frame.start, end))
    }

    /// Detects a long chain of returns that ends in a caller which cannot go on. In `if a else if b else …`,
    /// each branch may end all the calls around it, only for the outermost to fail at the next `else`.
    /// Returning through all of them each time would be quadratic.
    #[inline]
    fn is_long_way_to_nowhere(&mut self, returning: Thread) -> bool {
        let (position, count) = self.returns_in_a_row;
        let count = if position == returning.position {
            count + 1
        } else {
            1
        };
        self.returns_in_a_row = (returning.position, count);
        count == LONG_ROW_OF_RETURNS && self.leads_nowhere(returning)
    }

    /// Follows the chain of callers while each can only return, and tells whether the last one has no move.
    /// The answer depends only on the next symbol, so it is cached for each frame and symbol.
    #[cold]
    fn leads_nowhere(&mut self, returning: Thread) -> bool {
        let (symbol, _) = self.text.at(returning.position);
        let (mut frame, mut passed) = (returning.frame, Vec::new());
        let is_dead_end = loop {
            if let Some(&known) = self.is_dead_end.get(&(frame, symbol)) {
                break known;
            }
            let Frame {
                caller: Some(caller),
                start,
                ..
            } = self.frames[frame.index()]
            else {
                break false;
            };
            // After an empty match the caller may continue in another state, so the answer would not hold at
            // later positions.
            if start == returning.position {
                return false;
            }
            passed.push(frame);
            let cell = self
                .moves
                .cell(&self.source, self.moves.call(caller.call).after, symbol);
            match (cell.count, cell.first.action) {
                (1, Action::Return) => frame = caller.frame,
                (count, _) => break count == 0,
            }
        };
        self.steps_until_check -= passed.len() as i64;
        for frame in passed {
            self.is_dead_end.insert((frame, symbol), is_dead_end);
            let frame = &mut self.frames[frame.index()];
            (frame.is_noted, frame.is_incomplete) = (true, frame.is_incomplete || is_dead_end);
        }
        is_dead_end
    }

    /// Records that a call can end at `end`. Returns false if an earlier, more preferred match already ends there.
    fn add_match(&mut self, frame: FrameId, end: Index) -> bool {
        let (frame, new) = (
            &mut self.frames[frame.index()],
            MatchId::new(self.matches.len()),
        );
        if let Some((first, last)) = frame.matches {
            if !frame.ends_descend || end >= self.matches[last.index()].end {
                let mut known =
                    std::iter::successors(Some(first), |known| self.matches[known.index()].next);
                if known.any(|known| {
                    self.steps_until_check -= 1;
                    self.matches[known.index()].end == end
                }) {
                    return false;
                }
                frame.ends_descend = false;
            }
            self.matches[last.index()].next = Some(new);
        }
        frame.matches = Some((frame.matches.map_or(new, |(first, _)| first), new));
        self.matches.push(Match {
            end,
            log: self.log.keep_since(frame.log_start),
            next: None,
        });
        true
    }

    #[inline]
    pub fn after_call(&self, caller: Caller, start: Index, end: Index) -> Thread {
        let call = self.moves.call(caller.call);
        let state = if start == end {
            call.after_nothing
        } else {
            call.after
        };
        Thread {
            frame: caller.frame,
            state,
            position: end,
        }
    }

    /// Whether there is any move from that state at that position.
    #[inline]
    pub fn can_move(&mut self, state: StateId, position: Index) -> bool {
        self.moves
            .cell(&self.source, state, self.text.at(position).0)
            .count
            > 0
    }

    /// Resumes the caller after the first known match, from `next` on, after which it has a move. A choice
    /// point is pushed for the remaining matches.
    pub fn take_match(
        &mut self,
        caller: Caller,
        start: Index,
        mut next: Option<MatchId>,
    ) -> Option<Thread> {
        loop {
            let known = self.matches[next?.index()];
            let thread = self.after_call(caller, start, known.end);
            next = known.next;
            self.steps_until_check -= 1;
            if self.can_move(thread.state, thread.position) {
                if let Some(next) = next {
                    self.note(Way::Matches {
                        caller,
                        start,
                        next,
                    });
                }
                self.log.splice(known.log);
                return Some(thread);
            }
        }
    }

    pub fn remember(&mut self, unit: UnitId, start: Index, first_match: Option<MatchId>) {
        self.memo.insert((unit, start), first_match);
        let end = &mut self.memo_ends[unit.index()];
        *end = Index::new(end.index().max(start.index() + 1));
    }

    /// Resumes the latest choice point. It either returns a thread to run, or sets `thread` and the move
    /// `chosen` to make from it. If it does neither, the caller must backtrack again.
    #[inline(always)]
    fn backtrack(
        &mut self,
        thread: &mut Thread,
        chosen: &mut Option<Move>,
    ) -> Searching<Option<Thread>> {
        let point = self.choices.pop().ok_or(NoMatch)?;
        while let Some(finished) = self.open_calls.pop_if(|frame| *frame >= point.later_frames) {
            let frame = self.frames[finished.index()];
            if let Some(caller) = frame.caller.filter(|_| !frame.is_incomplete) {
                self.remember(
                    self.moves.call(caller.call).unit,
                    frame.start,
                    frame.matches.map(|(first, _)| first),
                );
            }
        }
        // Those calls are now memoised, so their frames can go, except for any whose id a table still refers to.
        while self.frames.len() > point.later_frames.index()
            && self.frames.pop_if(|frame| !frame.is_noted).is_some()
        {}
        match point.way {
            Way::Moves {
                thread: fork,
                next,
                left,
                run,
            } => {
                self.log.resume_from(point.log);
                self.leave_fork(fork);
                if run > 0 {
                    let thread = Thread {
                        position: Index::new(fork.position.index() - 1),
                        ..fork
                    };
                    self.choices.push(ChoicePoint {
                        way: Way::Moves {
                            thread,
                            next,
                            left,
                            run: run - 1,
                        },
                        ..point
                    });
                }
                if left > 1 {
                    self.note(Way::Moves {
                        thread: fork,
                        next: MoveId::new(next.index() + 1),
                        left: left - 1,
                        run: 0,
                    });
                }
                (*thread, *chosen) = (fork, Some(self.moves.get(next)));
                Ok(None)
            }
            Way::Matches {
                caller,
                start,
                next,
            } => {
                self.log.resume_from(point.log);
                Ok(self.take_match(caller, start, Some(next)))
            }
            Way::GiveUp => Err(Undecided),
            Way::Group => {
                self.log.discard_since(point.log);
                self.next_step()
            }
        }
    }

    /// Records that the search has backtracked to this fork, so that other paths do not explore it again. A
    /// fork at the call's start position is not recorded, since the search cannot reach it a second time.
    #[inline]
    fn leave_fork(&mut self, fork: Thread) {
        let frame = &mut self.frames[fork.frame.index()];
        if fork.position != frame.start {
            frame.is_noted = true;
            self.left_forks.insert(fork);
        }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Searching<()> {
        self.steps_until_check -= steps as i64;
        if self.steps_until_check < 0 {
            self.check_limits()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn check_limits(&mut self) -> Searching<()> {
        let made = STEPS_BETWEEN_CHECKS.saturating_add_signed(-self.steps_until_check)
            + self.moves.take_unpaid_work();
        self.steps_until_check = STEPS_BETWEEN_CHECKS as i64;
        self.allowance.steps = self.allowance.steps.checked_sub(made).ok_or(Undecided)?;
        let bytes = self.log.bytes()
            + size_of_val(&self.frames[..])
            + size_of_val(&self.matches[..])
            + size_of_val(&self.choices[..])
            + self.memo.capacity() * size_of::<(UnitId, Index, Option<MatchId>)>()
            + (self.left_forks.capacity() + self.is_dead_end.capacity()) * size_of::<Thread>();
        let is_within = bytes + self.moves.bytes() <= self.allowance.bytes
            && self.moves.bytes() <= MAX_TABLE_BYTES
            && !self.moves.has_overflowed()
            && !self
                .allowance
                .cancellation
                .is_some_and(Cancellation::is_cancelled);
        is_within.then_some(()).ok_or(Undecided)
    }
}
