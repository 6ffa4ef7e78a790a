//! Lexes a text of a `@contextual` grammar without the parser reading along, which takes several times as long.
//!
//! The lexer is offered every token that can stand directly within the innermost open bracket. Those include all
//! that the parser could take. So if the tokens parse, each was the longest of the parser's own offer too, and
//! they are right. If they do not parse, nothing is known.

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::{Budget, Work};
use super::earley::{Automaton, FrontierId};
use super::ids::{NodeId, SymbolId, TerminalId};
use super::lexer::{Lexer, Position, nesting};
use super::program::{Program, Role, Step};
use super::session::{Reads, Session, Text};
use super::tokens::TokenList;
use crate::grammar::model::Model;

/// How many brackets one rule may have open.
const MAX_DEPTH: i16 = 8;

/// The brackets of a grammar. It has none unless each rule closes all that it opens.
#[derive(Debug)]
pub(super) struct Brackets {
    /// 1 for an opener, -1 for a closer and otherwise 0.
    by_token: Vec<i16>,
    by_terminal: Vec<i16>,
}

impl Brackets {
    fn new(model: &Model, program: &Program) -> Self {
        let by_token: Vec<i16> = model
            .tokens
            .iter()
            .map(|&token| nesting(model, token).signum())
            .collect();
        let by_terminal = program.terminals.iter().map(|terminal| {
            let tokens = terminal.any_of.ranges().flatten();
            let mut changes = tokens.map_while(|token| by_token.get(token as usize).copied());
            let first = changes.next().unwrap_or(0);
            changes.all(|change| change == first).then_some(first)
        });
        let brackets = by_terminal.collect::<Option<_>>().map(|by_terminal| Self {
            by_token,
            by_terminal,
        });
        brackets
            .filter(|brackets| brackets.are_paired(program))
            .unwrap_or_else(|| Self {
                by_token: vec![0; model.tokens.len()],
                by_terminal: vec![0; program.terminals.len()],
            })
    }

    fn change(&self, step: Step) -> i16 {
        match step {
            Step::Read { terminal, .. } => self.by_terminal[terminal],
            _ => 0,
        }
    }

    fn are_paired(&self, program: &Program) -> bool {
        let entries = program
            .units
            .iter()
            .map(|unit| unit.entry)
            .chain(program.starts.iter().copied());
        let mut pending: Vec<(NodeId, i16)> = entries.map(|entry| (entry, 0)).collect();
        let mut seen = FxHashSet::default();
        while let Some((node, depth)) = pending.pop() {
            let edges = program.forwards.network.from(node);
            if !(0..=MAX_DEPTH).contains(&depth) || (edges.is_empty() && depth > 0) {
                return false;
            }
            if seen.insert((node, depth)) {
                pending.extend(
                    edges
                        .iter()
                        .map(|&(step, next)| (next, depth + self.change(step))),
                );
            }
        }
        true
    }

    /// The nodes that read or test something within the same bracket as one of `starts`.
    fn nodes_beside(&self, program: &Program, starts: impl Iterator<Item = NodeId>) -> Vec<NodeId> {
        let mut pending: Vec<(NodeId, i16)> = starts.map(|node| (node, 0)).collect();
        let mut seen = FxHashSet::default();
        let mut nodes = Vec::new();
        while let Some((node, depth)) = pending.pop() {
            if depth < 0 || !seen.insert((node, depth)) {
                continue;
            }
            for &(step, next) in program.forwards.network.from(node) {
                pending.push((next, depth + self.change(step)));
                match step {
                    _ if depth > 0 => {}
                    Step::Read { .. } | Step::Test(_) => nodes.push(node),
                    Step::Call(unit) => {
                        pending.push((program.units[unit].entry, 0));
                        if let Role::Base { veto, .. } = program.units[unit].role {
                            pending.push((program.units[veto].entry, 0));
                        }
                    }
                    _ => {}
                }
            }
        }
        nodes.sort_unstable();
        nodes
    }
}

/// The offer within each opener that was met. `SymbolId::END` stands for none.
#[derive(Debug, Default)]
pub(super) struct Guesses(FxHashMap<SymbolId, FrontierId>);

struct Guesser<'a> {
    program: &'a Program,
    brackets: &'a Brackets,
    guesses: &'a mut Guesses,
    lexer: Lexer<'a>,
    parser: &'a mut Automaton,
    budget: &'a mut Budget,
    /// The offers outside of all brackets, and within each open one.
    offers: Vec<FrontierId>,
}

impl Guesser<'_> {
    fn enter(&mut self, opener: SymbolId) {
        let Self {
            program,
            lexer,
            parser,
            ..
        } = self;
        let frontier = *self.guesses.0.entry(opener).or_insert_with(|| {
            let tokens = lexer.tables.symbols().get(opener);
            let terminals = (0..program.terminals.len()).map(TerminalId::new);
            let openers = terminals.filter(|&terminal| {
                self.brackets.by_terminal[terminal] > 0
                    && program.terminals[terminal].matches(tokens)
            });
            let insides = openers
                .flat_map(|terminal| &program.readers[terminal])
                .map(|&reader| program.forwards.network.from(reader)[0].1);
            let starts = program
                .starts
                .iter()
                .copied()
                .filter(|_| opener == SymbolId::END);
            let nodes = self.brackets.nodes_beside(program, insides.chain(starts));
            let frontier = parser.frontier_of_nodes(&nodes);
            lexer.offer_as_guess(frontier, program, &nodes, self.budget);
            frontier
        });
        self.offers.push(frontier);
    }

    /// Returns the offer after a token, unless that cannot stand here, or it is unclear whether it is a bracket.
    #[inline]
    fn pass(&mut self, symbol: SymbolId) -> Option<FrontierId> {
        let mut changes = (self.lexer.offered_among(symbol, *self.offers.last()?))
            .map(|token| self.brackets.by_token[token as usize]);
        let change = changes.next()?;
        changes.all(|other| other == change).then_some(())?;
        drop(changes);
        match change {
            0 => {}
            1 => self.enter(symbol),
            _ => _ = self.offers.pop(),
        }
        self.offers.last().copied()
    }

    fn lex_on(&mut self, list: &mut TokenList, mut position: Position) -> Work<bool> {
        self.enter(SymbolId::END);
        let mut offer = list
            .symbols
            .iter()
            .try_fold(self.offers[0], |_, &symbol| self.pass(symbol));
        while offer.is_some() {
            self.budget.reached = position.offset;
            let lexeme = self.lexer.next(position, offer, self.budget)?;
            if lexeme.is_end() {
                return Ok(true);
            }
            list.push(lexeme);
            position = lexeme.after();
            offer = self.pass(lexeme.symbol);
        }
        Ok(false)
    }
}

impl Session<'_> {
    pub fn can_guess_tokens(&self) -> bool {
        // A longer look-ahead is answered by tokens that are read without any offer.
        let looks_further = (self.engine.parser.lookaheads.iter())
            .any(|sought| sought.single_symbols.contains(&None));
        matches!(&self.engine.reads, Reads::Tokens(lexicon) if lexicon.allows_guessing())
            && !looks_further
    }

    /// Guesses the tokens from `position` on, after those of `list`. Returns `None` if they cannot be right.
    pub fn guess_tokens(&mut self, mut list: TokenList, position: Position) -> Option<TokenList> {
        let engine = self.engine;
        let brackets = engine
            .brackets
            .get_or_init(|| Brackets::new(&engine.model, &engine.parser));
        let mut guesses = std::mem::take(&mut self.tables.guesses);
        let before = self.budget.clone();
        let parts = self.parts();
        let Text::Tokens(lexer) = parts.text else {
            unreachable!("the engine reads tokens")
        };
        let mut guesser = Guesser {
            program: &engine.parser,
            brackets,
            guesses: &mut guesses,
            lexer,
            parser: parts.parser,
            budget: parts.budget,
            offers: Vec::new(),
        };
        let is_complete = guesser.lex_on(&mut list, position) == Ok(true);
        self.tables.guesses = guesses;
        self.budget = before;
        is_complete.then_some(list)
    }
}
