//! The search's parse table: for a state and the next symbol, the possible moves, the most preferred first.
//!
//! A move stands for a whole path through forks, marks and inlined rules, up to the next read, call or
//! return. Paths that the next symbol rules out are omitted, so most cells hold one move, which the search
//! makes without pushing a choice point. Cells are computed lazily and cached for later texts. A state is a
//! position in the grammar, without a call stack, so the size of the table depends on the grammar alone.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::{EventsId, MoveId, StateId, SymbolId, UnitId};
use super::plan::{Calling, Plan, tail_owner};
use crate::grammar::engine::alphabet::Symbols;
use crate::grammar::engine::events::EventLists;
use crate::grammar::engine::ids::NodeId;
use crate::grammar::engine::prediction::Prediction;
use crate::grammar::engine::program::{Event, Program, Step, Test};

/// The most places to visit while computing one cell. Nested optional parts can have exponentially many.
const MAX_VISITS: usize = 1 << 20;

/// A node that no program has, and from which there is no move.
const NOWHERE: NodeId = NodeId::new(u32::MAX as usize);

#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    /// The tree events to log before the action.
    pub events: EventsId,
    pub action: Action,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Read {
        next: StateId,
    },
    Call(CallId),
    /// A look-ahead that the next symbol does not settle.
    Test(TestId),
    Return,
    /// An alternative of an operator rule has come to its right operand.
    AwaitOperand,
    Accept,
}

/// An index into [`Moves::tests`].
#[derive(Clone, Copy, Debug)]
pub(super) struct TestId(u32);

/// An index into [`Moves::calls`].
#[derive(Clone, Copy, Debug)]
pub(super) struct CallId(u32);

#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    pub unit: UnitId,
    pub entry: StateId,
    pub after: StateId,
    /// The state to continue in if the unit matched the empty text. It differs from `after` inside a loop
    /// iteration that must consume something.
    pub after_nothing: StateId,
    /// Whether this is a tail call of the unit to itself.
    pub is_own_tail: bool,
    /// Its row of [`Moves::short_calls`]. A call belongs to one cell, so its first symbol is fixed.
    short_call_row: u32,
}

/// What a call does, as far as the next two tokens tell.
#[derive(Clone, Copy, Debug)]
pub(super) enum ShortCall {
    Fails,
    /// The call has exactly one match.
    Matches(ShortMatch),
    Unsettled,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ShortMatch {
    pub before: EventsId,
    /// Whether the match consumes the first token. If not, it is empty.
    pub reads_token: bool,
    pub after: EventsId,
}

/// The moves for one state and one symbol.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    /// A copy of the first move, which saves the inner loop a look-up. It means nothing if there is none.
    pub first: Move,
    pub start: MoveId,
    pub count: u32,
}

const NOT_WORKED_OUT: Cell = Cell {
    first: Move {
        events: EventsId::NONE,
        action: Action::Accept,
    },
    start: MoveId::new(0),
    count: u32::MAX,
};

/// What a state stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    node: NodeId,
    /// The innermost call of an inlined unit that this place lies in, as an index into [`Moves::inlined_calls`].
    inlined_in: Option<u32>,
    /// Whether this place is in a loop iteration that must consume something, and has not yet.
    iteration_is_empty: bool,
}

impl Place {
    fn at(node: NodeId) -> Self {
        Self {
            node,
            inlined_in: None,
            iteration_is_empty: false,
        }
    }
}

/// All that is known for one symbol.
#[derive(Debug, Default)]
struct Column {
    /// By state.
    cells: Vec<Cell>,
    /// The nodes from which this symbol can be the next to be read.
    viable: Option<Prediction>,
}

/// The compiled grammar that the table is filled from.
#[derive(Clone, Copy)]
pub(in crate::grammar::engine) struct Source<'a> {
    pub program: &'a Program,
    pub plan: &'a Plan,
    pub symbols: &'a Symbols,
}

#[derive(Debug, Default)]
pub(in crate::grammar::engine) struct Moves {
    /// By symbol.
    columns: Vec<Column>,
    moves: Vec<Move>,
    calls: Vec<Call>,
    /// Each lookahead test, with the state to continue in if it passes.
    tests: Vec<(Test, StateId)>,
    events: EventLists,
    /// A row for each unit and first symbol, which holds what is known for each second symbol.
    short_calls: Vec<Vec<Option<ShortCall>>>,
    short_call_rows: FxHashMap<(UnitId, SymbolId), u32>,
    /// By state.
    places: Vec<Place>,
    states: FxHashMap<Place, StateId>,
    /// By node: the state for that node outside inlined units and iterations, once it has one.
    plain_states: Vec<Option<StateId>>,
    /// The return address of each inlined call: the node to continue at, and the enclosing inlined call.
    inlined_calls: Vec<(NodeId, Option<u32>)>,
    inlined_call_ids: FxHashMap<(NodeId, Option<u32>), u32>,
    column_bytes: usize,
    /// The work of filling cells that the search has not been charged for yet.
    unpaid_work: u64,
    /// Whether a cell was too large to fill. The table is then incomplete, and must not be trusted.
    has_overflowed: bool,
}

impl Moves {
    #[inline(always)]
    pub(super) fn cell(&mut self, source: &Source<'_>, state: StateId, symbol: SymbolId) -> Cell {
        let known = self
            .columns
            .get(symbol.index())
            .and_then(|column| column.cells.get(state.index()));
        match known {
            Some(&cell) if cell.count != NOT_WORKED_OUT.count => cell,
            _ => self.fill(source, state, symbol),
        }
    }

    #[inline]
    pub(super) fn get(&self, id: MoveId) -> Move {
        self.moves[id.index()]
    }

    #[inline]
    pub(super) fn call(&self, id: CallId) -> &Call {
        &self.calls[id.0 as usize]
    }

    pub(super) fn test(&self, id: TestId) -> (Test, StateId) {
        self.tests[id.0 as usize]
    }

    #[inline]
    pub(super) fn events(&self, id: EventsId) -> &[Event] {
        self.events.get(id)
    }

    pub(super) fn events_id(&mut self, events: &[Event]) -> EventsId {
        Arc::make_mut(&mut self.events).add(events)
    }

    pub(super) fn event_lists(&self) -> &EventLists {
        &self.events
    }

    #[inline]
    pub(super) fn state_at(&mut self, node: NodeId) -> StateId {
        if let Some(&Some(known)) = self.plain_states.get(node.index()) {
            return known;
        }
        let state = self.state(Place::at(node));
        self.plain_states
            .resize(self.plain_states.len().max(node.index() + 1), None);
        self.plain_states[node] = Some(state);
        state
    }

    /// Whether `symbol` can follow a left-recursive unit in some caller outside its own recursion.
    #[inline]
    pub(super) fn may_follow(
        &mut self,
        source: &Source<'_>,
        unit: UnitId,
        symbol: SymbolId,
    ) -> bool {
        let viable = self.viable(source, symbol);
        source
            .plan
            .unit(unit)
            .outside_returns
            .iter()
            .any(|&node| viable.nodes.contains(node))
    }

    #[inline]
    pub(super) fn short_call(&self, call: &Call, second: SymbolId) -> Option<ShortCall> {
        *self.short_calls[call.short_call_row as usize].get(second.index())?
    }

    pub(super) fn set_short_call(&mut self, call: CallId, second: SymbolId, outcome: ShortCall) {
        let row = self.call(call).short_call_row as usize;
        let row = &mut self.short_calls[row];
        let added = (second.index() + 1).saturating_sub(row.len());
        row.resize(row.len() + added, None);
        self.column_bytes += added * size_of::<Option<ShortCall>>();
        row[second.index()] = Some(outcome);
    }

    /// A copy of the call that returns to a dead state, so that the search backtracks through all of its matches.
    pub(super) fn without_sequel(&mut self, call: CallId) -> CallId {
        let stuck = self.state(Place::at(NOWHERE));
        self.calls.push(Call {
            after: stuck,
            after_nothing: stuck,
            is_own_tail: false,
            ..*self.call(call)
        });
        CallId(self.calls.len() as u32 - 1)
    }

    pub(super) fn take_unpaid_work(&mut self) -> u64 {
        std::mem::take(&mut self.unpaid_work)
    }

    pub(super) fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    pub fn bytes(&self) -> usize {
        self.column_bytes
            + size_of_val(&self.moves[..])
            + size_of_val(&self.calls[..])
            + self.events.bytes()
            + 3 * (size_of_val(&self.places[..]) + size_of_val(&self.inlined_calls[..]))
    }

    fn state(&mut self, place: Place) -> StateId {
        *self.states.entry(place).or_insert_with(|| {
            self.places.push(place);
            StateId::new(self.places.len() - 1)
        })
    }

    fn viable(&mut self, source: &Source<'_>, symbol: SymbolId) -> &Prediction {
        if self.columns.len() <= symbol.index() {
            self.columns
                .resize_with(symbol.index() + 1, Column::default);
        }
        self.columns[symbol.index()].viable.get_or_insert_with(|| {
            let viable = source.program.viable_before(source.symbols.get(symbol));
            self.column_bytes += viable.bytes();
            self.unpaid_work += (source.program.terminals.len() + viable.bytes()) as u64 / 8;
            viable
        })
    }

    #[cold]
    fn fill(&mut self, source: &Source<'_>, state: StateId, symbol: SymbolId) -> Cell {
        self.viable(source, symbol);
        let viable = self.columns[symbol.index()]
            .viable
            .take()
            .unwrap_or_default();
        let start = self.moves.len();
        self.add_moves(source, self.places[state.index()], symbol, &viable);
        let cell = Cell {
            first: self
                .moves
                .get(start)
                .copied()
                .unwrap_or(NOT_WORKED_OUT.first),
            start: MoveId::new(start),
            count: (self.moves.len() - start) as u32,
        };
        let column = &mut self.columns[symbol.index()];
        column.viable = Some(viable);
        let added = (state.index() + 1).saturating_sub(column.cells.len());
        column
            .cells
            .resize(column.cells.len() + added, NOT_WORKED_OUT);
        self.column_bytes += added * size_of::<Cell>();
        column.cells[state.index()] = cell;
        cell
    }

    /// Adds the moves from `from` by a depth-first walk in order of preference. If two paths reach the same
    /// place, only the first is followed.
    fn add_moves(
        &mut self,
        source: &Source<'_>,
        from: Place,
        symbol: SymbolId,
        viable: &Prediction,
    ) {
        let program = source.program;
        // Each entry is a place to visit, the length of `events` before the edge that leads to it, and that
        // edge's event.
        let mut pending: Vec<(Place, usize, Option<Event>)> = vec![(from, 0, None)];
        let (mut events, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((place, earlier_events, event)) = pending.pop() {
            if place.node == NOWHERE || !viable.nodes.contains(place.node) || !seen.insert(place) {
                continue;
            }
            self.unpaid_work += 1;
            if seen.len() > MAX_VISITS {
                self.has_overflowed = true;
                return;
            }
            events.truncate(earlier_events);
            events.extend(event);
            let mut go_to = |place, event| pending.push((place, events.len(), event));
            let action = match *program.forwards.network.from(place.node) {
                [] if program.is_accepting(place.node) => Action::Accept,
                [] if program.forwards.ends[place.node].is_none() => continue,
                [] => {
                    let Some(call) = place.inlined_in else {
                        self.add_move(&events, Action::Return);
                        continue;
                    };
                    let (node, inlined_in) = self.inlined_calls[call as usize];
                    go_to(
                        Place {
                            node,
                            inlined_in,
                            ..place
                        },
                        None,
                    );
                    continue;
                }
                [(Step::Read { terminal, .. }, node)] => {
                    debug_assert!(program.terminals[terminal].matches(source.symbols.get(symbol)));
                    Action::Read {
                        next: self.state(Place {
                            node,
                            iteration_is_empty: false,
                            ..place
                        }),
                    }
                }
                [(Step::Call(unit), after)] => {
                    let entry = program.units[unit].entry;
                    if let Calling::Inline = source.plan.unit(unit).calling {
                        let inlined_in = Some(self.inlined_call(after, place.inlined_in));
                        go_to(
                            Place {
                                node: entry,
                                inlined_in,
                                ..place
                            },
                            None,
                        );
                        continue;
                    }
                    self.call_action(
                        source,
                        unit,
                        symbol,
                        Place {
                            node: after,
                            ..place
                        },
                    )
                }
                [(Step::Test(test), node)] if viable.lookaheads[test.lookahead].is_none() => {
                    let next = self.state(Place { node, ..place });
                    self.tests.push((test, next));
                    Action::Test(TestId(self.tests.len() as u32 - 1))
                }
                ref edges => {
                    for &(step, node) in edges.iter().rev() {
                        let next = Place { node, ..place };
                        match step {
                            Step::EndIteration if place.iteration_is_empty => {}
                            Step::BeginIteration => go_to(
                                Place {
                                    iteration_is_empty: true,
                                    ..next
                                },
                                None,
                            ),
                            Step::Mark(event) => go_to(next, Some(event)),
                            _ => go_to(next, None),
                        }
                    }
                    continue;
                }
            };
            self.add_move(&events, action);
        }
    }

    fn add_move(&mut self, events: &[Event], action: Action) {
        self.unpaid_work += events.len() as u64;
        let events = self.events_id(events);
        self.moves.push(Move { events, action });
    }

    fn inlined_call(&mut self, after: NodeId, outer: Option<u32>) -> u32 {
        *self
            .inlined_call_ids
            .entry((after, outer))
            .or_insert_with(|| {
                self.inlined_calls.push((after, outer));
                self.inlined_calls.len() as u32 - 1
            })
    }

    fn call_action(
        &mut self,
        source: &Source<'_>,
        unit: UnitId,
        symbol: SymbolId,
        after: Place,
    ) -> Action {
        let is_own_tail = tail_owner(source.program, after.node) == Some(unit);
        if is_own_tail && matches!(source.plan.unit(unit).calling, Calling::Operators(_)) {
            return Action::AwaitOperand;
        }
        let short_call_row = *self
            .short_call_rows
            .entry((unit, symbol))
            .or_insert_with(|| {
                self.short_calls.push(Vec::new());
                self.short_calls.len() as u32 - 1
            });
        let call = Call {
            unit,
            short_call_row,
            entry: self.state_at(source.program.units[unit.index()].entry),
            after: self.state(Place {
                iteration_is_empty: false,
                ..after
            }),
            after_nothing: self.state(after),
            is_own_tail,
        };
        self.calls.push(call);
        Action::Call(CallId(self.calls.len() as u32 - 1))
    }
}
