//! Going on after an error: the smallest edit after which the text fits for a good while.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::contexts::{Item, ROOT};
use super::program::{NONE, Step};
use super::tables::{State, halves, pair};
use super::{Cursor, Session, Trail, Work};

/// An edit that reads on for this many symbols is taken at once.
const FAR_ENOUGH: usize = 2000;
/// An edit that reads on for fewer symbols has not got past the mistake.
const NEAR: usize = 8;
const MOST_DELETED: usize = 48;
const MOST_INSERTIONS: usize = 400;
const LONGEST_CLOSING: usize = 24;
const LONGEST_ENDING: usize = 1 << 20;

/// At `at`, symbols are read that are not there; then the text goes on at `resume`.
#[derive(Clone, Debug)]
pub(crate) struct Repair {
    pub at: usize,
    inserted: Vec<u32>,
    pub resume: usize,
    /// Whether the text fits again after it. If not, the next error is a part of the same mistake.
    pub settles: bool,
}

impl Session<'_> {
    /// The edit that ends the text at the cursor with as few symbols as it takes.
    pub fn ending(&mut self, cursor: Cursor) -> Work<Option<Repair>> {
        let inserted = self.shortest_ending(cursor.state, LONGEST_ENDING);
        let mut end = cursor;
        for &symbol in &inserted {
            end.state = self.step(end.state, symbol)?.0;
        }
        // A difference may forbid just that ending.
        Ok(self.accepts(end)?.then_some(Repair { at: cursor.offset, inserted, resume: self.text.len(), settles: true }))
    }

    /// The best edit where the text does not fit, and the cursor after it. There is none at the end of the text.
    pub fn repair(&mut self, cursor: Cursor) -> Work<Option<(Repair, Cursor)>> {
        let mut resumes = vec![cursor.offset];
        while resumes.len() <= MOST_DELETED {
            let lexeme = self.lexeme(resumes[resumes.len() - 1])?;
            if lexeme.is_end() {
                break;
            }
            resumes.push(lexeme.end);
        }
        if resumes.len() == 1 {
            return Ok(None);
        }
        let insertions = self.insertions(cursor.state)?;
        let mut edits: Vec<_> = (0..insertions.len())
            .flat_map(|insertion| (0..resumes.len()).map(move |deleted| (insertion, deleted)))
            .collect();
        let cost = |(insertion, deleted): (usize, usize)| insertions[insertion].1.len() + deleted;
        edits.sort_by_key(|&edit| (cost(edit), edit.1));

        // Without a better edit, all that was looked at is dropped.
        let (mut best, mut best_score, mut settles) = ((0, resumes.len() - 1), i64::MIN, false);
        let mut known = FxHashMap::default();
        for edit in edits {
            let fits = self.fitting(Cursor { state: insertions[edit.0].0, offset: resumes[edit.1] }, &mut known)?;
            let score = (fits + edit.1) as i64 - 4 * cost(edit) as i64;
            if fits > 0 && score > best_score {
                (best, best_score, settles) =
                    (edit, score, fits >= if self.engine.lexer.is_some() { NEAR / 2 } else { NEAR });
            }
            if fits >= FAR_ENOUGH {
                break;
            }
        }
        let ((state, inserted), resume) = (insertions[best.0].clone(), resumes[best.1]);
        Ok(Some((Repair { at: cursor.offset, inserted, resume, settles }, Cursor { state, offset: resume })))
    }

    /// How many symbols fit from the cursor on. Many edits soon lead to the same cursor, so those are `known`.
    fn fitting(&mut self, mut cursor: Cursor, known: &mut FxHashMap<(State, usize), usize>) -> Work<usize> {
        let (mut count, mut passed) = (0, Vec::new());
        while count < FAR_ENOUGH {
            if count > 0 && cursor.offset.is_multiple_of(16) {
                if let Some(more) = known.get(&(cursor.state, cursor.offset)) {
                    count += more;
                    break;
                }
                passed.push((cursor, count));
            }
            let lexeme = self.lexeme(cursor.offset)?;
            match self.advance(cursor, lexeme)? {
                Some(next) => (cursor, count) = (next, count + 1),
                None => {
                    count += if self.is_done(cursor)? { NEAR } else { 0 };
                    break;
                }
            }
            self.budget.spent += 1;
        }
        known.extend(passed.into_iter().map(|(cursor, before)| ((cursor.state, cursor.offset), count - before)));
        Ok(count)
    }

    /// The states that few symbols lead to, each with those symbols: any two, or the start of the
    /// shortest ending and any one more. The first is the state itself.
    fn insertions(&mut self, state: State) -> Work<Vec<(State, Vec<u32>)>> {
        let symbols: Vec<u32> = match self.engine.lexer {
            Some(_) => (0..self.engine.model.tokens.len() as u32).map(|token| self.symbol_for(token)).collect(),
            None => (1..self.engine.alphabet.symbols.len() as u32).collect(),
        };
        let mut found = vec![(state, Vec::new())];
        let mut seen = FxHashSet::from_iter([state, State::DEAD]);
        let closing = self.shortest_ending(state, LONGEST_CLOSING);
        let mut closed = state;
        for (count, &symbol) in (1..).zip(&closing) {
            closed = self.step(closed, symbol)?.0;
            found.extend(seen.insert(closed).then(|| (closed, closing[..count].to_vec())));
        }
        let (closings, mut index) = (found.len(), 0);
        while index < found.len() && found.len() < MOST_INSERTIONS {
            if index < closings || found[index].1.len() < 2 {
                for &symbol in &symbols {
                    let (next, _) = self.step(found[index].0, symbol)?;
                    if found.len() < MOST_INSERTIONS && seen.insert(next) {
                        found.push((next, [&found[index].1[..], &[symbol]].concat()));
                    }
                }
            }
            index += 1;
        }
        Ok(found)
    }

    /// The symbol for a token, or for a character.
    fn symbol_for(&mut self, point: u32) -> u32 {
        let alphabet = &self.engine.alphabet;
        self.tables()
            .0
            .lexer
            .as_mut()
            .map_or_else(|| alphabet.symbol(point), |lexer| lexer.automaton.outputs.add(&[point]))
    }

    /// The first symbols, up to `most`, of a shortest text that makes a sentence.
    fn shortest_ending(&mut self, state: State, most: usize) -> Vec<u32> {
        let program = &self.engine.parser;
        let (tables, budget) = self.tables();
        let distance = |item: Item| u64::from(program.distance[halves(item).0 as usize].0);
        let is_useful = |&item: &Item| !program.vetoes[halves(item).0 as usize] && program.is_alive(halves(item).0);

        // Dijkstra's algorithm over the contexts, from the items out to the root.
        let items = tables.parser.items(state).iter().copied().filter(is_useful);
        let mut queue: BinaryHeap<_> = items.map(|item| Reverse((distance(item), item, NONE))).collect();
        let mut way_to = FxHashMap::default();
        while let Some(Reverse((cost, item, inner))) = queue.pop().filter(|_| !way_to.contains_key(&ROOT)) {
            let (node, context) = halves(item);
            way_to.entry(context).or_insert_with(|| {
                let waiters = tables.parser.contexts.waiters(context).filter(is_useful);
                queue.extend(waiters.map(|waiter| Reverse((cost + distance(waiter), waiter, context))));
                pair(node, inner)
            });
            budget.spent += 4;
        }
        let ways = std::iter::successors(way_to.get(&ROOT), |&&way| way_to.get(&halves(way).1));
        let mut stack: Vec<_> = ways.map(|&way| halves(way).0).collect();

        let mut points = Vec::new();
        while let Some(node) = stack.pop().filter(|_| points.len() < most) {
            let (left, edge) = program.distance[node as usize];
            let Some(&(step, to)) = program.forwards.network.from(node).get(edge as usize).filter(|_| left > 0) else {
                continue;
            };
            stack.push(to);
            match step {
                Step::Call(unit) => stack.push(program.units[unit as usize].entry),
                Step::Read { terminal, .. } => points.push(program.terminals[terminal as usize].any_of.bounds()[0]),
                _ => {}
            }
        }
        points.into_iter().map(|point| self.symbol_for(point)).collect()
    }

    /// The trail of the text with these edits, the cursor at its end, and where in the trail each edit is.
    pub fn replay(&mut self, repairs: &[Repair]) -> Work<(Trail, Cursor, Vec<u32>)> {
        let (mut trail, mut cursor, mut indices) = (Trail::default(), Cursor::at(0), Vec::new());
        for repair in repairs {
            cursor = self.read(cursor, repair.at, Some(&mut trail))?;
            indices.push(trail.index());
            cursor = Cursor { offset: repair.resume, ..self.insert(cursor, &repair.inserted, &mut trail)? };
        }
        cursor = self.read(cursor, self.text.len(), Some(&mut trail))?;
        Ok((trail, cursor, indices))
    }
}
