//! The text as the search reads it.

use super::ids::{Index, SymbolId};
use crate::grammar::engine::earley::{Characters, Listed};

/// A row of symbols. After the last stands [`SymbolId::END`].
pub(in crate::grammar::engine) trait Text {
    /// Whether it pays to look up [short calls](super::short_calls), and whether to work out new ones.
    const USES_SHORT_CALLS: bool = false;
    const LEARNS_SHORT_CALLS: bool = false;

    /// The symbol at a position, and the position after it.
    fn at(&self, position: Index) -> (SymbolId, Index);
}

impl Text for Characters<'_> {
    #[inline(always)]
    fn at(&self, position: Index) -> (SymbolId, Index) {
        let (symbol, width) = self.alphabet.read(self.text, position.index());
        (symbol, Index::new(position.index() + width))
    }
}

impl Text for Listed<'_> {
    const USES_SHORT_CALLS: bool = true;
    const LEARNS_SHORT_CALLS: bool = true;

    #[inline(always)]
    fn at(&self, position: Index) -> (SymbolId, Index) {
        let symbol = self.symbol(position.index());
        (symbol, position.next())
    }
}
