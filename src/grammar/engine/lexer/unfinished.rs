//! Tokens that start well and break off, and the shortest text that would finish each.

use super::{Lexer, Position};
use crate::grammar::engine::budget::{Budget, Work};
use crate::grammar::engine::earley::FrontierId;

pub(in crate::grammar::engine) struct Unfinished {
    /// The offset of the first character that cannot belong to it.
    pub end: usize,
    /// `None` for skipped text.
    pub token: Option<usize>,
    pub closer: String,
}

impl Lexer<'_> {
    /// What starts right at `from`, and breaks off at `least` or later.
    pub fn unfinished(
        &mut self,
        from: Position,
        frontier: Option<FrontierId>,
        least: usize,
        budget: &mut Budget,
    ) -> Work<Vec<Unfinished>> {
        let lexicon = self.lexicon;
        let offered = frontier
            .and_then(|frontier| self.offers.get(frontier))
            .map(|offer| offer.start);
        let starts = match lexicon.is_ordered() {
            true => vec![self.start_of_mode(from.layout)],
            false => vec![
                self.tables.skipped,
                offered.unwrap_or(self.tables.all_tokens),
            ],
        };
        let mut found = Vec::new();
        for start in starts {
            let dfa = &mut self.tables.dfa;
            let Some(broken) =
                dfa.breaks_off(lexicon, self.text, (start, from.offset), least, budget)?
            else {
                continue;
            };
            for &rule in dfa.symbols.get(broken.symbol) {
                let token = if lexicon.is_ordered() {
                    lexicon.actions[rule as usize].visible_token()
                } else {
                    Some(rule)
                };
                found.push(Unfinished {
                    end: broken.end,
                    token: token
                        .map(|token| token as usize)
                        .filter(|&token| token < lexicon.token_count),
                    closer: broken.closer.clone(),
                });
            }
        }
        Ok(found)
    }
}
