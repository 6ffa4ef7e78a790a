//! Longest-match lexing with a lazily built DFA, whose table has a row for each state that some text has reached.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lexicon;
use super::threads::Threads;

use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::earley::{Automaton, Characters};
use crate::grammar::engine::ids::{NodeId, SymbolId, id};
use crate::grammar::engine::interner::SharedInterner;
use crate::grammar::engine::transitions::State;

/// The distance in bytes between the checkpoints that `Dfa::in_vain` records.
const STRIDE: usize = 256;
const MAX_TABLE_BYTES: usize = 32 << 20;

id! {
    /// The nodes that a search starts from.
    StartId
}

id! {
    /// A state, as the index of its first cell.
    Row
}

impl Row {
    const DEAD: Self = Self(0);
    /// Marks a cell that is not computed yet, or that cannot be cached because it depends on lookahead or on
    /// the position.
    const UNKNOWN: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Cell {
    next: Row,
    /// The tokens that end before this character. [`SymbolId::END`] has none.
    ended: SymbolId,
}

const UNKNOWN: Cell = Cell {
    next: Row::UNKNOWN,
    ended: SymbolId::END,
};

#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub symbol: SymbolId,
    pub end: usize,
}

/// The automaton that computes missing transitions: Earley's for our own lexer, in which tokens tie, or a
/// list of threads for an ANTLR lexer.
#[derive(Debug)]
enum Machine {
    Tying(Box<Automaton>),
    Ordered(Box<Threads>),
}

impl Machine {
    fn bytes(&self) -> usize {
        match self {
            Self::Tying(automaton) => automaton.bytes(),
            Self::Ordered(threads) => threads.bytes(),
        }
    }

    fn is_crowded(&self) -> bool {
        match self {
            Self::Tying(automaton) => automaton.is_crowded(false),
            Self::Ordered(threads) => threads.bytes() > MAX_TABLE_BYTES,
        }
    }

    fn forget_all_but(&mut self, state: State) -> State {
        match self {
            Self::Tying(automaton) => automaton.forget_all_but(state, false),
            Self::Ordered(threads) => threads.forget_all_but(state),
        }
    }
}

#[derive(Debug)]
pub(super) struct Dfa {
    machine: Machine,
    /// Each is a set of tokens that end together, or the one ordered rule that has won.
    pub symbols: SharedInterner<SymbolId, u32>,
    /// A row has a cell for each symbol of the alphabet.
    cells: Vec<Cell>,
    width: usize,
    /// In the order of their rows.
    states: Vec<State>,
    rows: FxHashMap<State, Row>,
    starts: SharedInterner<StartId, NodeId>,
    /// By start, or [`Row::UNKNOWN`].
    start_rows: Vec<Row>,
    /// Pairs of a state and an offset from which scanning is known to find no token. Without them, a text
    /// that opens many comments and closes none would be scanned to its end from each opener, in quadratic
    /// time.
    in_vain: FxHashSet<(Row, usize)>,
    passed: Vec<(Row, usize)>,
}

impl Dfa {
    pub fn new(lexicon: &Lexicon) -> Self {
        let machine = match lexicon.is_ordered() {
            true => Machine::Ordered(Box::new(Threads::new(&lexicon.program))),
            false => Machine::Tying(Box::new(Automaton::accepting())),
        };
        let width = lexicon.alphabet.symbols.len();
        let mut dfa = Self {
            machine,
            symbols: lexicon.symbols.clone(),
            cells: Vec::new(),
            width,
            states: Vec::new(),
            rows: FxHashMap::default(),
            starts: lexicon.starts.clone(),
            start_rows: Vec::new(),
            in_vain: FxHashSet::default(),
            passed: Vec::new(),
        };
        dfa.row_of(State::DEAD);
        dfa
    }

    pub fn start(&mut self, nodes: &[NodeId]) -> StartId {
        self.starts.add(nodes)
    }

    pub fn forget_text(&mut self) {
        if !self.in_vain.is_empty() {
            self.in_vain = FxHashSet::default();
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + self.machine.bytes() + self.starts.bytes()
    }

    /// The longest non-empty match at `offset` from the nodes of `start`. Only matches whose tokens satisfy
    /// `counts` are considered.
    #[inline]
    pub fn longest(
        &mut self,
        lexicon: &Lexicon,
        text: &str,
        from @ (_, offset): (StartId, usize),
        counts: impl Fn(&[u32]) -> bool,
        budget: &mut Budget,
    ) -> Work<Option<Match>> {
        Ok(self
            .longest_or_empty(lexicon, text, from, counts, budget)?
            .filter(|found| found.end > offset))
    }

    #[inline]
    pub fn longest_or_empty(
        &mut self,
        lexicon: &Lexicon,
        text: &str,
        (start, offset): (StartId, usize),
        counts: impl Fn(&[u32]) -> bool,
        budget: &mut Budget,
    ) -> Work<Option<Match>> {
        let (alphabet, bytes) = (&lexicon.alphabet, text.as_bytes());
        let mut row = *self.start_rows.get(start.index()).unwrap_or(&Row::UNKNOWN);
        let mut at = offset;
        if row == Row::UNKNOWN {
            row = self.start_row(lexicon, start, budget)?;
        }
        let (mut best, mut last_end) = (
            Match {
                symbol: SymbolId::END,
                end: offset,
            },
            offset,
        );
        let mut checkpoint = (offset / STRIDE + 2) * STRIDE;
        // A scan that hit a limit may have left checkpoints behind.
        self.passed.clear();
        loop {
            let (symbol, width) = alphabet.read(text, at);
            let mut cell = self.cells[row.index() + symbol.index()];
            if cell.next == Row::UNKNOWN {
                (row, cell) = self.work_out(
                    Characters {
                        text: text.as_bytes(),
                        alphabet,
                    },
                    lexicon,
                    row,
                    at,
                    budget,
                )?;
            }
            if cell.ended != SymbolId::END {
                last_end = at;
                if counts(self.symbols.get(cell.ended)) {
                    best = Match {
                        symbol: cell.ended,
                        end: at,
                    };
                }
            }
            if cell.next == Row::DEAD {
                break;
            }
            at += width;
            // Most characters lie in runs that stay in one state: a name, a string, the text of a comment.
            // The state is constant in this loop, so the CPU can overlap the look-ups.
            if cell.next == row {
                let stays = |byte: &u8| {
                    alphabet
                        .ascii
                        .get(usize::from(*byte))
                        .is_some_and(|symbol| self.cells[row.index() + symbol.index()].next == row)
                };
                at += bytes[at..checkpoint.clamp(at, bytes.len())]
                    .iter()
                    .take_while(|byte| stays(byte))
                    .count();
            }
            row = cell.next;
            if at >= checkpoint {
                checkpoint += STRIDE;
                if self.is_in_vain(row, at, budget)? {
                    break;
                }
            }
        }
        if !self.passed.is_empty() {
            self.in_vain
                .extend(self.passed.drain(..).filter(|&(_, at)| at > last_end));
        }
        Ok((best.symbol != SymbolId::END).then_some(best))
    }

    #[cold]
    fn is_in_vain(&mut self, row: Row, at: usize, budget: &mut Budget) -> Work<bool> {
        budget.reached = budget.reached.max(at);
        budget.spend(16, 0)?;
        self.passed.push((row, at));
        Ok(self.in_vain.contains(&(row, at)))
    }

    #[cold]
    fn start_row(&mut self, lexicon: &Lexicon, start: StartId, budget: &mut Budget) -> Work<Row> {
        // A parser may have got the start while it worked with other tables.
        self.starts.catch_up();
        self.start_rows.resize(self.starts.len(), Row::UNKNOWN);
        let state = match &mut self.machine {
            Machine::Tying(automaton) => automaton.state_at(self.starts.get(start)),
            Machine::Ordered(threads) => {
                threads.state_at(&lexicon.program, self.starts.get(start), budget)?
            }
        };
        self.start_rows[start] = self.row_of(state);
        Ok(self.start_rows[start])
    }

    fn row_of(&mut self, state: State) -> Row {
        *self.rows.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.cells.resize(self.cells.len() + self.width, UNKNOWN);
            Row::new(self.cells.len() - self.width)
        })
    }

    /// Computes the cell for the character at `at`. Also returns the current state's row, which changes if
    /// the table was full and had to be cleared.
    #[cold]
    fn work_out(
        &mut self,
        mut text: Characters<'_>,
        lexicon: &Lexicon,
        mut row: Row,
        at: usize,
        budget: &mut Budget,
    ) -> Work<(Row, Cell)> {
        let mut state = self.states[row.index() / self.width];
        if self.machine.is_crowded() || size_of_val(&self.cells[..]) > MAX_TABLE_BYTES {
            state = self.machine.forget_all_but(state);
            (
                self.cells,
                self.states,
                self.rows,
                self.in_vain,
                self.passed,
            ) = Default::default();
            self.start_rows.fill(Row::UNKNOWN);
            self.row_of(State::DEAD);
            row = self.row_of(state);
        }
        let (symbol, width) = text.alphabet.read(text.text, at);
        let (next, ended, holds_anywhere) = match &mut self.machine {
            Machine::Tying(automaton) => {
                let step = automaton.step(
                    &lexicon.program,
                    &mut text,
                    (state, symbol),
                    Some(at + width),
                    budget,
                )?;
                (
                    step.next,
                    automaton.outputs.get(step.output).to_vec(),
                    automaton.steps.get(state, symbol).is_some(),
                )
            }
            Machine::Ordered(threads) => {
                let (next, winner) = threads.step(
                    &lexicon.program,
                    &text.alphabet.symbols,
                    (state, symbol),
                    budget,
                )?;
                (next, Vec::from_iter(winner), true)
            }
        };
        let ended: Vec<u32> = ended.iter().map(|node| node.index() as u32).collect();
        let cell = Cell {
            next: self.row_of(next),
            ended: self.symbols.add(&ended),
        };
        if holds_anywhere {
            self.cells[row.index() + symbol.index()] = cell;
        }
        Ok((row, cell))
    }
}
