//! Partitions the characters into equivalence classes. Characters that no rule tells apart are one *symbol*,
//! which keeps the transition tables small.

use super::ids::SymbolId;
use super::interner::Interner;
use super::program::Program;
use crate::grammar::model::CharSet;

/// If merging would take more work than this, equivalent ranges stay separate symbols. That only makes
/// parsing slower.
const MAX_MERGING: usize = 50_000_000;

/// The contents of each symbol: one representative character, or all of the tokens that tie.
pub(super) type Symbols = Interner<SymbolId, u32>;

#[derive(Debug)]
pub(super) struct Alphabet {
    pub ascii: [SymbolId; 128],
    /// Where each range of code points starts, and its symbol.
    starts: Vec<u32>,
    symbol_of: Vec<SymbolId>,
    pub symbols: Symbols,
    /// Whether each byte is read as the code point of its value.
    reads_octets: bool,
}

impl Alphabet {
    /// For a program that reads characters.
    pub fn of(program: &Program) -> Self {
        let sought = program
            .lookaheads
            .iter()
            .flat_map(|sought| &sought.terminals);
        Self::new(
            program
                .terminals
                .iter()
                .chain(sought)
                .map(|terminal| &terminal.any_of),
        )
    }

    pub fn new<'a>(sets: impl Iterator<Item = &'a CharSet> + Clone) -> Self {
        let mut starts: Vec<u32> = sets
            .clone()
            .flat_map(CharSet::bounds)
            .copied()
            .chain([0])
            .collect();
        starts.sort_unstable();
        starts.dedup();
        let (mut groups, mut count) = (vec![0; starts.len()], 1);
        if sets.clone().count().saturating_mul(starts.len()) > MAX_MERGING {
            groups = (0..starts.len()).collect();
        } else {
            for set in sets {
                let mut split = rustc_hash::FxHashMap::default();
                for bounds in set.bounds().chunks_exact(2) {
                    let [from, to] =
                        [0, 1].map(|side| starts.partition_point(|&start| start < bounds[side]));
                    for group in &mut groups[from..to] {
                        let next = count + split.len();
                        *group = *split.entry(*group).or_insert(next);
                    }
                }
                count += split.len();
            }
        }
        let (mut symbols, mut known) = (Symbols::default(), rustc_hash::FxHashMap::default());
        let symbol_of = groups
            .iter()
            .zip(&starts)
            .map(|(group, &start)| *known.entry(group).or_insert_with(|| symbols.add(&[start])));
        let mut alphabet = Self {
            ascii: [SymbolId::END; 128],
            symbol_of: symbol_of.collect(),
            starts,
            symbols,
            reads_octets: false,
        };
        alphabet.ascii = std::array::from_fn(|point| alphabet.symbol(point as u32));
        alphabet
    }

    pub fn with_octets(self, reads_octets: bool) -> Self {
        Self {
            reads_octets,
            ..self
        }
    }

    pub fn symbol(&self, point: u32) -> SymbolId {
        self.symbol_of[self.starts.partition_point(|&start| start <= point) - 1]
    }

    /// The symbol at `offset` and its length in bytes; the end of the text has no length.
    #[inline(always)]
    pub fn read(&self, text: &(impl AsRef<[u8]> + ?Sized), offset: usize) -> (SymbolId, usize) {
        let text = text.as_ref();
        match text.get(offset) {
            Some(&byte @ ..128) => (self.ascii[usize::from(byte)], 1),
            _ => self.read_beyond_ascii(text, offset),
        }
    }

    #[inline(never)]
    fn read_beyond_ascii(&self, text: &[u8], offset: usize) -> (SymbolId, usize) {
        let Some(&first) = text.get(offset) else {
            return (SymbolId::END, 0);
        };
        if self.reads_octets {
            return (self.symbol(first.into()), 1);
        }
        // The text is UTF-8, in which the first byte tells the width, and each of the others has six bits.
        let width = first.leading_ones() as usize;
        let highest = u32::from(first) & (0x7F >> width);
        let point = (text[offset + 1..offset + width].iter())
            .fold(highest, |point, &byte| point << 6 | u32::from(byte & 0x3F));
        (self.symbol(point), width)
    }

    /// By symbol, all of its characters.
    pub fn sets(&self) -> Vec<CharSet> {
        let mut ranges = vec![Vec::new(); self.symbols.len()];
        for (index, (&start, &symbol)) in self.starts.iter().zip(&self.symbol_of).enumerate() {
            ranges[symbol].push(
                start
                    ..=self
                        .starts
                        .get(index + 1)
                        .map_or(0x10_FFFF, |next| next - 1),
            );
        }
        ranges.into_iter().map(CharSet::from_ranges).collect()
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn characters_that_are_in_the_same_sets_are_one_symbol() {
        let sets = [vec!['a'..='f', 'é'..='é'], vec!['d'..='z']].map(|ranges| {
            CharSet::from_ranges(
                ranges
                    .into_iter()
                    .map(|range| (*range.start()).into()..=(*range.end()).into()),
            )
        });
        let alphabet = Alphabet::new(sets.iter());
        let [a, accented, d, g, z, digit] =
            ["a", "é", "d", "g", "z", "1"].map(|text| alphabet.read(text, 0).0);
        assert_eq!((a, g), (accented, z));
        assert!(a != d && d != g && g != digit && digit != a);
        assert_eq!(alphabet.read("é", 2), (SymbolId::END, 0));
    }
}
