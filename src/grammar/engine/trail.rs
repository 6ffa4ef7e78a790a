//! The record of a recognised text, and the way from its symbols back to offsets.

use super::earley::OutputId;
use crate::Span;

/// What the recogniser did, for the passes that make a tree of it.
#[derive(Debug, Default)]
pub(crate) struct Trail {
    /// One output for each token, or without tokens for each byte. The continuation bytes of a character have
    /// [`OutputId::NONE`].
    pub(super) outputs: Vec<OutputId>,
    pub places: Places,
}

impl Trail {
    /// The index of the next symbol.
    pub fn index(&self) -> u32 {
        self.outputs.len() as u32
    }
}

/// A span in half the memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    start: u32,
    end: u32,
}

impl From<Span> for Extent {
    #[inline]
    fn from(span: Span) -> Self {
        Self {
            start: span.start as u32,
            end: span.end as u32,
        }
    }
}

impl Extent {
    #[inline]
    pub fn span(self) -> Span {
        Span::new(self.start as usize, self.end as usize)
    }
}

/// A stretch of text that was parsed byte by byte, between repairs. Symbols that a repair inserted after it
/// map to an empty span at its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub first_index: u32,
    pub text: Extent,
}

/// From indices in a trail to offsets in the text.
#[derive(Debug, Default)]
pub(crate) struct Places {
    /// The span of each token, if the grammar has tokens. The last entry is the end of the text.
    pub tokens: Vec<Extent>,
    /// The stretches of the text, if the grammar has no tokens.
    pub(super) pieces: Vec<Piece>,
}

impl Places {
    /// Whether each index is its own offset.
    pub fn are_offsets(&self) -> bool {
        self.tokens.is_empty()
            && matches!(
                self.pieces[..],
                [] | [Piece {
                    first_index: 0,
                    text: Extent { start: 0, .. }
                }]
            )
    }

    /// The text of the symbols from one index up to another.
    #[inline]
    pub fn span(&self, from: u32, to: u32) -> Span {
        let start = self.symbol(from).start;
        Span::new(
            start,
            if to > from {
                self.symbol(to - 1).end.max(start)
            } else {
                start
            },
        )
    }

    #[inline]
    fn symbol(&self, index: u32) -> Span {
        if let Some(token) = self.tokens.get(index as usize) {
            return token.span();
        }
        let Piece { first_index, text } = self.pieces[self
            .pieces
            .partition_point(|piece| piece.first_index <= index)
            - 1];
        let start = text.start + (index - first_index);
        Extent {
            start: start.min(text.end),
            end: (start + 1).min(text.end),
        }
        .span()
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn a_repair_shifts_the_indices_after_it() {
        // Three bytes were read, two symbols put in, four bytes left out, and two more read.
        let piece = |first_index, start, end| Piece {
            first_index,
            text: Span::new(start, end).into(),
        };
        let places = Places {
            tokens: Vec::new(),
            pieces: vec![piece(0, 0, 3), piece(5, 7, 9)],
        };
        assert_eq!(
            [places.span(1, 3), places.span(3, 5), places.span(2, 7)],
            [Span::new(1, 3), Span::at(3), Span::new(2, 9)]
        );
    }
}
