//! Characters that no rule tells apart are one symbol.

use super::tables::Interner;
use crate::grammar::model::CharSet;

/// Past this much work, alike ranges stay separate symbols, which is only slower.
const MOST_MERGING: usize = 50_000_000;

#[derive(Debug)]
pub(super) struct Alphabet {
    pub ascii: [u32; 128],
    /// Where each range of code points starts, and its symbol.
    starts: Vec<u32>,
    symbol_of: Vec<u32>,
    /// By symbol, one of its characters. Symbol 0 is the end of the text.
    pub symbols: Interner<u32>,
}

impl Alphabet {
    pub fn new<'a>(sets: impl Iterator<Item = &'a CharSet> + Clone) -> Self {
        let mut starts: Vec<u32> = sets.clone().flat_map(CharSet::bounds).copied().chain([0]).collect();
        starts.sort_unstable();
        starts.dedup();
        let (mut groups, mut count) = (vec![0; starts.len()], 1);
        if sets.clone().count().saturating_mul(starts.len()) > MOST_MERGING {
            groups = (0..starts.len()).collect();
        } else {
            for set in sets {
                let mut split = rustc_hash::FxHashMap::default();
                for bounds in set.bounds().chunks_exact(2) {
                    let [from, to] = [0, 1].map(|side| starts.partition_point(|&start| start < bounds[side]));
                    for group in &mut groups[from..to] {
                        let next = count + split.len();
                        *group = *split.entry(*group).or_insert(next);
                    }
                }
                count += split.len();
            }
        }
        let (mut symbols, mut known) = (Interner::default(), rustc_hash::FxHashMap::default());
        let symbol_of = groups
            .iter()
            .zip(&starts)
            .map(|(group, &start)| *known.entry(group).or_insert_with(|| symbols.add(&[start])));
        let mut alphabet = Self { ascii: [0; 128], symbol_of: symbol_of.collect(), starts, symbols };
        alphabet.ascii = std::array::from_fn(|point| alphabet.symbol(point as u32));
        alphabet
    }

    pub fn symbol(&self, point: u32) -> u32 {
        self.symbol_of[self.starts.partition_point(|&start| start <= point) - 1]
    }

    /// The symbol at `offset` and its length in bytes; at the end of the text, zero for both.
    #[inline(always)]
    pub fn read(&self, text: &str, offset: usize) -> (u32, usize) {
        match text.as_bytes().get(offset) {
            Some(&byte @ ..128) => (self.ascii[usize::from(byte)], 1),
            _ => self.read_beyond_ascii(text, offset),
        }
    }

    #[inline(never)]
    fn read_beyond_ascii(&self, text: &str, offset: usize) -> (u32, usize) {
        text[offset..].chars().next().map_or((0, 0), |c| (self.symbol(c.into()), c.len_utf8()))
    }

    /// By symbol, all of its characters.
    pub fn sets(&self) -> Vec<CharSet> {
        let mut ranges = vec![Vec::new(); self.symbols.len()];
        for (index, (&start, &symbol)) in self.starts.iter().zip(&self.symbol_of).enumerate() {
            ranges[symbol as usize].push(start..=self.starts.get(index + 1).map_or(0x10_FFFF, |next| next - 1));
        }
        ranges.into_iter().map(CharSet::from_ranges).collect()
    }
}
