//! The text as the search reads it.

use super::ids::{Position, SymbolId};
use crate::grammar::engine::earley::Characters;

/// A row of symbols. After the last stands [`SymbolId::END`].
pub(in crate::grammar::engine) trait Text {
    /// Whether it pays to look up [short calls](super::short_calls), and whether to work out new ones.
    const USES_SHORT_CALLS: bool = false;
    const LEARNS_SHORT_CALLS: bool = false;

    /// The symbol at a position, and the position after it.
    fn at(&self, position: Position) -> (SymbolId, Position);
}

impl Text for Characters<'_> {
    #[inline(always)]
    fn at(&self, position: Position) -> (SymbolId, Position) {
        let (symbol, width) = self.alphabet.read(self.text, position.index());
        (symbol, Position::new(position.index() + width))
    }
}

/// The symbols of all tokens, and then the one for the end.
pub(in crate::grammar::engine) struct Tokens<'a>(pub &'a [SymbolId]);

impl Text for Tokens<'_> {
    const USES_SHORT_CALLS: bool = true;
    const LEARNS_SHORT_CALLS: bool = true;

    #[inline(always)]
    fn at(&self, position: Position) -> (SymbolId, Position) {
        let symbol = self
            .0
            .get(position.index())
            .copied()
            .unwrap_or(SymbolId::END);
        (symbol, position.next())
    }
}
