//! `@contextual`: the lexer first tries only the tokens that the parser can accept next.

use std::convert::identity;

use super::dfa::{Match, StartId};
use super::keywords::TokenKind;
use super::{BAD_INDENTATION, Lexer};
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::earley::FrontierId;
use crate::grammar::engine::ids::{NodeId, SymbolId};
use crate::grammar::engine::program::{NodeSet, Program, Role, Step};
use crate::grammar::model::CharSet;

/// The tokens that the lexer tries for one frontier of the parser.
#[derive(Debug)]
pub(super) struct Offer {
    /// The lexer's start for these tokens. It also includes tokens that the parser cannot accept but must
    /// see, such as a keyword whose tie rules out a reserved name.
    pub start: StartId,
    /// The tokens that the parser can accept, as their accepting nodes.
    taken: NodeSet,
    /// Whether the parser may be able to take only some of them.
    is_guess: bool,
}

impl Offer {
    pub fn takes(&self, token: u32) -> bool {
        token < BAD_INDENTATION && self.taken.contains(NodeId::new(token as usize))
    }
}

/// The offers that were made to one parser.
#[derive(Debug, Default)]
pub(in crate::grammar::engine) struct Offers {
    by_frontier: Vec<Option<Offer>>,
    bytes: usize,
}

impl Offers {
    #[inline]
    pub(super) fn get(&self, frontier: FrontierId) -> Option<&Offer> {
        self.by_frontier.get(frontier.index())?.as_ref()
    }

    fn insert(&mut self, frontier: FrontierId, offer: Offer) {
        let count = self.by_frontier.len().max(frontier.index() + 1);
        self.by_frontier.resize_with(count, || None);
        self.bytes += offer.taken.bytes();
        self.by_frontier[frontier] = Some(offer);
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Lexer<'_> {
    /// Computes and caches the tokens that the parser can accept at `frontier`, whose nodes are `nodes`.
    #[inline]
    pub fn offer(
        &mut self,
        frontier: FrontierId,
        parser: &Program,
        nodes: &[NodeId],
        budget: &mut Budget,
    ) {
        if self.offers.get(frontier).is_none() {
            let offer = self.new_offer(parser, nodes, budget);
            self.offers.insert(frontier, offer);
        }
    }

    /// Like [`Self::offer`], for nodes of which the parser may have reached only some.
    pub fn offer_as_guess(
        &mut self,
        frontier: FrontierId,
        parser: &Program,
        nodes: &[NodeId],
        budget: &mut Budget,
    ) {
        let offer = self.new_offer(parser, nodes, budget);
        self.offers.insert(
            frontier,
            Offer {
                is_guess: true,
                ..offer
            },
        );
    }

    /// The tokens of a symbol that were offered at a frontier.
    pub fn offered_among(
        &self,
        symbol: SymbolId,
        frontier: FrontierId,
    ) -> impl Iterator<Item = u32> {
        let offer = self.offers.get(frontier).expect("the frontier was offered");
        self.tables
            .symbols()
            .get(symbol)
            .iter()
            .copied()
            .filter(|&token| offer.takes(token))
    }

    #[cold]
    fn new_offer(&mut self, parser: &Program, nodes: &[NodeId], budget: &mut Budget) -> Offer {
        let count = self.lexicon.token_count;
        let add = |set: &mut NodeSet, tokens: &CharSet| {
            for range in tokens.ranges() {
                range
                    .take_while(|&token| (token as usize) < count)
                    .for_each(|token| _ = set.insert(NodeId::new(token as usize)));
            }
        };
        let (mut taken, mut tried, mut looks_ahead) =
            (NodeSet::new(count), NodeSet::new(count), false);
        let (mut pending, mut seen) = (nodes.to_vec(), NodeSet::new(parser.nodes()));
        while let Some(node) = pending.pop() {
            budget.spent += 1;
            for &(step, next) in parser
                .forwards
                .network
                .from(node)
                .iter()
                .filter(|_| parser.is_alive(node))
            {
                let mut visit = |node| pending.extend(seen.insert(node).then_some(node));
                match step {
                    Step::Read { terminal, .. } => {
                        add(
                            if parser.vetoes[node] {
                                &mut tried
                            } else {
                                &mut taken
                            },
                            &parser.terminals[terminal].any_of,
                        );
                        add(&mut tried, &parser.terminals[terminal].none_of);
                    }
                    Step::Call(unit) => {
                        visit(parser.units[unit].entry);
                        if let Role::Base { veto, .. } = parser.units[unit].role {
                            visit(parser.units[veto].entry);
                        }
                    }
                    Step::Test(_) => looks_ahead = true,
                    _ => {}
                }
                if parser.may_skip(step) {
                    visit(next);
                }
            }
        }
        for terminal in parser
            .lookaheads
            .iter()
            .filter(|_| looks_ahead)
            .flat_map(|sought| &sought.terminals)
        {
            add(&mut tried, &terminal.any_of);
            add(&mut tried, &terminal.none_of);
        }
        tried.add_all(&taken);
        // Ordered rules are not tried by their tokens.
        let starts: Vec<NodeId> = tried
            .iter()
            .filter(|_| !self.lexicon.is_ordered())
            .map(|token| self.lexicon.program.starts[token])
            .collect();
        Offer {
            start: self.tables.dfa.start(&starts),
            taken,
            is_guess: false,
        }
    }

    pub(super) fn longest_offered(
        &mut self,
        frontier: FrontierId,
        offset: usize,
        budget: &mut Budget,
    ) -> Work<Option<Match>> {
        let offer = self.offers.get(frontier).expect("the frontier was offered");
        let counts = |tokens: &[u32]| tokens.iter().any(|&token| offer.takes(token));
        let from = (offer.start, offset);
        let dfa = &mut self.tables.dfa;
        let Some(found) = dfa.longest(self.lexicon, self.text, from, counts, budget)? else {
            return Ok(None);
        };
        let mut are_fixed = (dfa.symbols.get(found.symbol).iter())
            .filter(|&&token| offer.takes(token))
            .map(|&token| self.lexicon.kinds[token as usize] == TokenKind::Fixed);
        let is_fixed = if offer.is_guess {
            are_fixed.any(identity)
        } else {
            are_fixed.all(identity)
        };
        let splits_word = is_fixed && self.splits_word(offset, found.end, budget)?;
        Ok((!splits_word).then_some(found))
    }
}
