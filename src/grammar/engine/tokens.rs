//! A text as the parser reads it, and the way from its symbols back to offsets.

use super::ids::SymbolId;
use super::lexer::{Layout, Lexeme, Position, Stacks};
use crate::Span;

/// The symbols of a text, with its repairs applied. Events count in these. They suit every engine of the grammar.
#[derive(Debug)]
pub(crate) enum Tokens {
    List(TokenList),
    /// Without a lexer, there is a symbol for each byte.
    Bytes(Bytes),
}

impl Tokens {
    pub fn len(&self) -> u32 {
        match self {
            Self::List(list) => list.len() as u32,
            Self::Bytes(bytes) => bytes.len,
        }
    }

    /// The text of the symbols from one index up to another. What a repair has put in has no text.
    #[inline]
    pub fn span(&self, from: u32, to: u32) -> Span {
        let start = self.span_of(from).start;
        if to > from {
            Span::new(start, self.span_of(to - 1).end.max(start))
        } else {
            Span::at(start)
        }
    }

    /// The offset of a node that starts before the symbol at `index`.
    #[inline(always)]
    pub fn start_at(&self, index: u32) -> u32 {
        self.span_of(index).start as u32
    }

    /// The offset of a node that ends before the symbol at `index`, unless it is empty.
    #[inline(always)]
    pub fn end_before(&self, index: u32) -> u32 {
        index
            .checked_sub(1)
            .map_or(0, |last| self.span_of(last).end as u32)
    }

    #[inline(always)]
    fn span_of(&self, index: u32) -> Span {
        match self {
            Self::List(list) => list.span_of(index as usize),
            Self::Bytes(bytes) => bytes.span_of(index),
        }
    }
}

/// A span in half the memory.
#[derive(Clone, Copy, Debug)]
struct Extent {
    start: u32,
    end: u32,
}

impl Extent {
    #[inline]
    fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    #[inline]
    fn span(self) -> Span {
        Span::new(self.start as usize, self.end as usize)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TokenList {
    pub(super) symbols: Vec<SymbolId>,
    extents: Vec<Extent>,
    /// The lexer's state after each token. It stays empty while all are the default, as in most grammars.
    layouts: Vec<Layout>,
    /// What those layouts refer to, unless that is nothing.
    pub(super) stacks: Option<Box<Stacks>>,
}

impl TokenList {
    pub fn for_text(text: &str) -> Self {
        const USUAL_TOKEN_BYTES: usize = 8;
        let tokens = text.len() / USUAL_TOKEN_BYTES + 16;
        Self {
            symbols: Vec::with_capacity(tokens),
            extents: Vec::with_capacity(tokens),
            ..Self::default()
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    #[inline]
    pub(super) fn push(&mut self, lexeme: Lexeme) {
        if lexeme.layout != Layout::default() || !self.layouts.is_empty() {
            self.layouts.resize(self.len(), Layout::default());
            self.layouts.push(lexeme.layout);
        }
        self.symbols.push(lexeme.symbol);
        self.extents.push(Extent::new(lexeme.start, lexeme.end));
    }

    pub(super) fn extend_from(&mut self, other: &Self, first: usize) {
        if !self.layouts.is_empty() || !other.layouts.is_empty() {
            self.layouts.resize(self.len(), Layout::default());
            self.layouts.extend(other.layouts.iter().skip(first));
            self.layouts
                .resize(self.len() + other.len() - first, Layout::default());
        }
        self.symbols.extend(&other.symbols[first..]);
        self.extents.extend(&other.extents[first..]);
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.symbols.truncate(len);
        self.extents.truncate(len);
        self.layouts.truncate(len);
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Lexeme> {
        let Span { start, end } = self.extents.get(index)?.span();
        Some(Lexeme {
            symbol: self.symbols[index],
            start,
            end,
            layout: self.layouts.get(index).copied().unwrap_or_default(),
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = Lexeme> {
        (0..self.len()).filter_map(|index| self.get(index))
    }

    /// The place right after the token before this one.
    #[inline]
    pub fn position_before(&self, index: usize) -> Position {
        let earlier = index.checked_sub(1).and_then(|earlier| self.get(earlier));
        earlier.map_or_else(Position::default, |earlier| earlier.after())
    }

    /// How many tokens end at `offset` or before it.
    pub fn count_until(&self, offset: usize) -> usize {
        self.extents
            .partition_point(|extent| extent.end as usize <= offset)
    }

    /// The index of the token that comes next at `position`, if the lexer has passed there.
    #[inline]
    pub(super) fn index_at(&self, position: Position, guess: usize) -> Option<usize> {
        if self.position_before(guess) == position && guess <= self.len() {
            return Some(guess);
        }
        // Empty tokens share an offset, and differ in their layouts.
        (0..=self.count_until(position.offset))
            .rev()
            .take_while(|&index| self.position_before(index).offset == position.offset)
            .find(|&index| self.position_before(index) == position)
    }

    /// Past the last token, it is the empty span at that token's end.
    #[inline]
    fn span_of(&self, index: usize) -> Span {
        match self.extents.get(index) {
            Some(extent) => extent.span(),
            None => Span::at(self.position_before(self.len()).offset),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Bytes {
    len: u32,
    /// `None` if they are those of the text.
    repaired: Option<Box<RepairedBytes>>,
}

#[derive(Debug, Default)]
pub(super) struct RepairedBytes {
    bytes: Vec<u8>,
    stretches: Vec<Stretch>,
}

/// A part of the text between two repairs. What is put in after it stands at its end.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    first_index: u32,
    text: Extent,
}

impl RepairedBytes {
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn copy(&mut self, text: &[u8], span: Span) {
        self.stretches.push(Stretch {
            first_index: self.bytes.len() as u32,
            text: Extent::new(span.start, span.end),
        });
        self.bytes.extend_from_slice(&text[span.range()]);
    }

    pub fn insert(&mut self, bytes: impl IntoIterator<Item = u8>) {
        self.bytes.extend(bytes);
    }
}

impl From<RepairedBytes> for Bytes {
    fn from(repaired: RepairedBytes) -> Self {
        Self {
            len: repaired.bytes.len() as u32,
            repaired: Some(Box::new(repaired)),
        }
    }
}

impl Bytes {
    /// The first `len` bytes of the text.
    pub fn unchanged(len: usize) -> Self {
        Self {
            len: len as u32,
            repaired: None,
        }
    }

    pub(super) fn of<'a>(&'a self, text: &'a [u8]) -> &'a [u8] {
        self.repaired
            .as_ref()
            .map_or(text, |repaired| &repaired.bytes)
    }

    #[inline]
    fn span_of(&self, index: u32) -> Span {
        let whole = Stretch {
            first_index: 0,
            text: Extent {
                start: 0,
                end: self.len,
            },
        };
        let Stretch { first_index, text } = self.repaired.as_ref().map_or(whole, |repaired| {
            let stretches = &repaired.stretches;
            stretches[stretches.partition_point(|stretch| stretch.first_index <= index) - 1]
        });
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
        let text = b"abc----de";
        let mut repaired = RepairedBytes::default();
        repaired.copy(text, Span::new(0, 3));
        repaired.insert(*b"()");
        repaired.copy(text, Span::new(7, 9));
        let tokens = Tokens::Bytes(repaired.into());
        assert_eq!(
            [tokens.span(1, 3), tokens.span(3, 5), tokens.span(2, 7)],
            [Span::new(1, 3), Span::at(3), Span::new(2, 9)]
        );
    }
}
