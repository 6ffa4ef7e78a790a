//! Sets of code points, as sorted range bounds behind a table for ASCII.

#[cfg(feature = "grammar")]
use std::ops::RangeInclusive;

/// `bounds` ascend, and each one toggles membership: `[a, b, c, d]` holds `a..b` and `c..d`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct CharSet<Bounds> {
    ascii: u128,
    bounds: Bounds,
}

const fn ascii_table(bounds: &[u32]) -> u128 {
    let (mut table, mut index) = (0, 0);
    while index < bounds.len() && bounds[index] < 128 {
        table ^= u128::MAX << bounds[index];
        index += 1;
    }
    table
}

impl CharSet<&'static [u32]> {
    pub const fn from_bounds(bounds: &'static [u32]) -> Self {
        Self {
            ascii: ascii_table(bounds),
            bounds,
        }
    }
}

impl<Bounds: AsRef<[u32]>> CharSet<Bounds> {
    #[inline]
    pub fn contains(&self, point: u32) -> bool {
        if point < 128 {
            self.ascii >> point & 1 == 1
        } else {
            self.bounds
                .as_ref()
                .partition_point(|&bound| bound <= point)
                % 2
                == 1
        }
    }
}

#[cfg(feature = "grammar")]
impl CharSet<Vec<u32>> {
    /// The ranges may overlap and come in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = RangeInclusive<u32>>) -> Self {
        let mut ranges: Vec<_> = ranges
            .into_iter()
            .filter(|range| !range.is_empty())
            .collect();
        ranges.sort_unstable_by_key(|range| *range.start());
        let mut bounds: Vec<u32> = Vec::new();
        for range in ranges {
            let end = range.end().saturating_add(1);
            match bounds.last_mut() {
                Some(last) if *range.start() <= *last => *last = end.max(*last),
                _ => bounds.extend([*range.start(), end]),
            }
        }
        Self {
            ascii: ascii_table(&bounds),
            bounds,
        }
    }

    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<u32>> + '_ {
        self.bounds
            .chunks_exact(2)
            .map(|pair| pair[0]..=pair[1] - 1)
    }

    /// Every character: the code points without the surrogates.
    pub fn any() -> Self {
        Self::from_ranges([0..=0xD7FF, 0xE000..=0x10_FFFF])
    }

    pub fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    pub fn len(&self) -> u32 {
        self.bounds
            .chunks_exact(2)
            .map(|pair| pair[1] - pair[0])
            .sum()
    }

    pub fn bounds(&self) -> &[u32] {
        &self.bounds
    }

    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        self.ranges().flatten().filter_map(char::from_u32)
    }

    pub fn union<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::from_ranges(sets.into_iter().flat_map(Self::ranges))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.filtered(other, true)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.filtered(other, false)
    }

    fn filtered(&self, other: &Self, inside: bool) -> Self {
        let mut cuts = [&self.bounds[..], &other.bounds[..]].concat();
        cuts.sort_unstable();
        cuts.dedup();
        let kept = cuts
            .windows(2)
            .filter(|cut| self.contains(cut[0]) && other.contains(cut[0]) == inside);
        Self::from_ranges(kept.map(|cut| cut[0]..=cut[1] - 1))
    }
}
