//! Longest-match lexing with a lazily built DFA, whose table has a row for each state that some text has reached.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lexicon;
use super::special_steps::{SpecialSteps, Watched};
use super::threads::{Ahead, Threads};

use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::earley::{Automaton, Characters};
use crate::grammar::engine::ids::{NodeId, SymbolId, id};
use crate::grammar::engine::interner::SharedInterner;
use crate::grammar::engine::transitions::State;

/// The distance in bytes between the checkpoints that `Dfa::in_vain` records.
const STRIDE: usize = 256;
/// A longer scan has to keep such checkpoints.
const MAX_SHORT_SCAN: usize = 1024;
const MAX_CHECKPOINTS: usize = 1 << 20;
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
    /// Marks a cell that is not computed yet, or whose step depends on more than its symbol.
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

/// A match that is not finished.
pub(super) struct Broken {
    pub end: usize,
    /// The shortest text that would finish it, and the tokens that it would then be.
    pub closer: String,
    pub symbol: SymbolId,
}

/// Two automata compute the missing transitions side by side. Each token runs in one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct States {
    earley: State,
    threads: State,
}

impl States {
    const DEAD: Self = Self {
        earley: State::DEAD,
        threads: State::DEAD,
    };
}

#[derive(Debug)]
pub(super) struct Dfa {
    earley: Box<Automaton>,
    threads: Box<Threads>,
    /// Each is a set of tokens that end together, or the one ordered rule that has won.
    pub symbols: SharedInterner<SymbolId, u32>,
    /// A row has a cell for each symbol of the alphabet.
    cells: Vec<Cell>,
    special: SpecialSteps<Cell>,
    width: usize,
    /// How often the table has been cleared.
    generation: usize,
    /// In the order of their rows.
    states: Vec<States>,
    rows: FxHashMap<States, Row>,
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
        let width = lexicon.alphabet.symbols.len();
        let mut dfa = Self {
            earley: Box::new(Automaton::accepting()),
            threads: Box::new(Threads::new(lexicon)),
            symbols: lexicon.symbols.clone(),
            cells: Vec::new(),
            special: SpecialSteps::default(),
            width,
            generation: 0,
            states: Vec::new(),
            rows: FxHashMap::default(),
            starts: lexicon.starts.clone(),
            start_rows: Vec::new(),
            in_vain: FxHashSet::default(),
            passed: Vec::new(),
        };
        dfa.row_of(States::DEAD);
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
        self.table_bytes() + self.earley.bytes() + self.threads.bytes() + self.starts.bytes()
    }

    fn table_bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + self.special.bytes()
    }

    /// The longest non-empty match at `offset` from the nodes of `start`. Only matches whose tokens satisfy
    /// `counts` are considered.
    #[inline(always)]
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

    #[inline(always)]
    pub fn longest_or_empty(
        &mut self,
        lexicon: &Lexicon,
        text: &str,
        from: (StartId, usize),
        counts: impl Fn(&[u32]) -> bool,
        budget: &mut Budget,
    ) -> Work<Option<Match>> {
        match self.known_match(lexicon, text, from) {
            Some(found) if found.symbol == SymbolId::END => Ok(None),
            Some(found) if counts(self.symbols.get(found.symbol)) => Ok(Some(found)),
            _ => self.scan(lexicon, text, from, counts, budget),
        }
    }

    /// The longest match, if it is short, in ASCII, and all its steps are in the table. Its symbol is
    /// [`SymbolId::END`] if nothing matches.
    #[inline(always)]
    pub fn known_match(
        &self,
        lexicon: &Lexicon,
        text: &str,
        (start, offset): (StartId, usize),
    ) -> Option<Match> {
        let bytes = &text.as_bytes()[..text.len().min(offset + MAX_SHORT_SCAN)];
        let mut row = *self.start_rows.get(start.index())?;
        let mut best = Match {
            symbol: SymbolId::END,
            end: offset,
        };
        let mut at = offset;
        while row != Row::UNKNOWN {
            let symbol = lexicon.alphabet.ascii.get(usize::from(*bytes.get(at)?))?;
            let cell = self.cells[row.index() + symbol.index()];
            if cell.ended != SymbolId::END {
                best = Match {
                    symbol: cell.ended,
                    end: at,
                };
            }
            if cell.next == Row::DEAD {
                return Some(best);
            }
            at += 1;
            if cell.next == row {
                at += self.length_of_run(lexicon, row, &bytes[at..]);
            }
            row = cell.next;
        }
        None
    }

    /// Most characters lie in runs that stay in one state: a name, a string, the text of a comment. The state
    /// is constant in this loop, so the CPU can overlap the look-ups.
    #[inline(always)]
    fn length_of_run(&self, lexicon: &Lexicon, row: Row, bytes: &[u8]) -> usize {
        let cells = &self.cells[row.index()..];
        let stays = |&&byte: &&u8| {
            (lexicon.alphabet.ascii.get(usize::from(byte)))
                .is_some_and(|symbol| cells[symbol.index()].next == row)
        };
        bytes.iter().take_while(stays).count()
    }

    #[inline(never)]
    fn scan(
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
                (row, cell) = self.work_out(text, lexicon, row, at, budget)?;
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
            if cell.next == row {
                at +=
                    self.length_of_run(lexicon, row, &bytes[at..checkpoint.clamp(at, bytes.len())]);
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
            if self.in_vain.len() > MAX_CHECKPOINTS {
                self.in_vain.clear();
            }
            self.in_vain
                .extend(self.passed.drain(..).filter(|&(_, at)| at > last_end));
        }
        Ok((best.symbol != SymbolId::END).then_some(best))
    }

    /// Where the scan from an offset dies, if that is at `least` or later and not at the end of a match.
    pub fn breaks_off(
        &mut self,
        lexicon: &Lexicon,
        text: &str,
        (start, offset): (StartId, usize),
        least: usize,
        budget: &mut Budget,
    ) -> Work<Option<Broken>> {
        let mut row = *self.start_rows.get(start.index()).unwrap_or(&Row::UNKNOWN);
        if row == Row::UNKNOWN {
            row = self.start_row(lexicon, start, budget)?;
        }
        let mut end = offset;
        loop {
            let cell;
            (row, cell) = self.cell(text, lexicon, row, end, budget)?;
            if cell.next == Row::DEAD {
                budget.spend((end - offset) as u64 / 8, 0)?;
                if end < least || cell.ended != SymbolId::END {
                    return Ok(None);
                }
                let closing = self.shortest_closer(lexicon, row, &text[offset..end], budget)?;
                // A comment that nests may need too many closers to find. Its opener alone tells what it is.
                let opener_end = text.ceil_char_boundary(offset + 2);
                if closing.is_none() && end == text.len() && opener_end < end {
                    let opened =
                        self.breaks_off(lexicon, &text[..opener_end], (start, offset), 0, budget)?;
                    return Ok(opened.map(|opened| Broken { end, ..opened }));
                }
                return Ok(closing.map(|(closer, symbol)| Broken {
                    end,
                    closer,
                    symbol,
                }));
            }
            row = cell.next;
            end = text.ceil_char_boundary(end + 1);
        }
    }

    fn cell(
        &mut self,
        text: &str,
        lexicon: &Lexicon,
        row: Row,
        at: usize,
        budget: &mut Budget,
    ) -> Work<(Row, Cell)> {
        match self.cells[row.index() + lexicon.alphabet.read(text, at).0.index()] {
            Cell {
                next: Row::UNKNOWN, ..
            } => self.work_out(text, lexicon, row, at, budget),
            known => Ok((row, known)),
        }
    }

    /// Searches breadth first for a text that ends a match. The characters of `read` are tried too, since a
    /// back-reference may need them.
    fn shortest_closer(
        &mut self,
        lexicon: &Lexicon,
        from: Row,
        read: &str,
        budget: &mut Budget,
    ) -> Work<Option<(String, SymbolId)>> {
        const MAX_ROWS: usize = 200;
        const OPENER_LENGTH: usize = 40;
        let mut symbols = FxHashSet::default();
        let ascii = "x1"
            .chars()
            .chain(' '..='~')
            .chain(['\n'])
            .filter(|&c| symbols.insert(lexicon.alphabet.symbol(c.into())));
        let characters: Vec<char> = read
            .chars()
            .take(1)
            .chain(ascii)
            .chain(read.chars().take(OPENER_LENGTH))
            .collect();
        let mut queue = VecDeque::from([(from, String::new())]);
        let mut seen = FxHashSet::from_iter([from, Row::DEAD]);
        let generation = self.generation;
        while let Some((row, closer)) = queue.pop_front()
            && seen.len() < MAX_ROWS
        {
            let (_, at_end) = self.cell("", lexicon, row, 0, budget)?;
            if at_end.ended != SymbolId::END {
                return Ok((!closer.is_empty()).then_some((closer, at_end.ended)));
            }
            for &c in &characters {
                // Rows mean nothing once the table has been cleared.
                if self.generation != generation {
                    return Ok(None);
                }
                let (_, cell) = self.cell(c.encode_utf8(&mut [0; 4]), lexicon, row, 0, budget)?;
                queue.extend(
                    seen.insert(cell.next)
                        .then(|| (cell.next, format!("{closer}{c}"))),
                );
            }
            if self.generation != generation {
                break;
            }
        }
        Ok(None)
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
        let (for_threads, for_earley): (Vec<_>, Vec<_>) = (self.starts.get(start).iter())
            .partition(|&&node| lexicon.needs_threads.contains(node));
        let state = States {
            earley: self.earley.state_at(&for_earley),
            threads: self
                .threads
                .state_at(&lexicon.program, &for_threads, budget)?,
        };
        self.start_rows[start] = self.row_of(state);
        Ok(self.start_rows[start])
    }

    fn row_of(&mut self, state: States) -> Row {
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
        text: &str,
        lexicon: &Lexicon,
        mut row: Row,
        at: usize,
        budget: &mut Budget,
    ) -> Work<(Row, Cell)> {
        let character = text[at..].chars().next();
        if let Some(known) = self.special.get(row.0, &text[at..]) {
            return Ok((row, known));
        }
        let mut state = self.states[row.index() / self.width];
        if self.earley.is_crowded(false)
            || self.threads.bytes() > MAX_TABLE_BYTES
            || self.table_bytes() > MAX_TABLE_BYTES
        {
            state.earley = self.earley.forget_all_but(state.earley, false);
            state.threads = self.threads.forget_all_but(state.threads);
            self.generation += 1;
            self.cells.clear();
            self.special = SpecialSteps::default();
            self.states.clear();
            self.rows.clear();
            self.in_vain.clear();
            self.passed.clear();
            self.start_rows.fill(Row::UNKNOWN);
            self.row_of(States::DEAD);
            row = self.row_of(state);
        }
        let Lexicon {
            program, alphabet, ..
        } = lexicon;
        let mut watched = Watched {
            characters: Characters {
                text: text.as_bytes(),
                alphabet,
            },
            furthest: at,
        };
        let (symbol, width) = alphabet.read(text, at);
        let mut next = States::DEAD;
        let mut ended = Vec::new();
        let mut is_by_character = false;
        let differences = self.earley.differences_begun();
        if state.earley != State::DEAD {
            let from = (state.earley, symbol);
            let step = self
                .earley
                .step(program, &mut watched, from, Some(at + width), budget)?;
            next.earley = step.next;
            ended.extend(self.earley.outputs.get(step.output));
        }
        if state.threads != State::DEAD {
            let ahead = Ahead {
                text: &mut watched,
                symbol,
                character,
                after: at + width,
                looker: &mut self.earley,
            };
            let step = self.threads.step(program, state.threads, ahead, budget)?;
            next.threads = step.next;
            ended.extend(step.ended);
            is_by_character = step.is_by_character;
        }
        let mut ended: Vec<u32> = ended.iter().map(|node| node.index() as u32).collect();
        ended.sort_unstable();
        ended.dedup();
        let cell = Cell {
            next: self.row_of(next),
            ended: self.symbols.add(&ended),
        };
        // A step in which a difference begins leads to a new state each time.
        if self.earley.differences_begun() == differences {
            match watched.furthest - at {
                0 if !is_by_character => self.cells[row.index() + symbol.index()] = cell,
                last => self.special.insert(row.0, &text[at..], last, cell),
            }
        }
        Ok((row, cell))
    }
}
