//! Which bytes a set, or any other one-byte test, accepts.

use std::ops::{BitOr, RangeInclusive};

use super::ast::{Atom, Item, Sequence, Set, Unit};
use super::class;
use crate::{Span, Spanned};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Bytes([u64; 4]);

impl Bytes {
    pub const ALL: Self = Self([u64::MAX; 4]);

    pub fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut set = Self::default();
        bytes
            .into_iter()
            .for_each(|byte| set.0[usize::from(byte / 64)] |= 1 << (byte % 64));
        set
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub fn holds_all_of(self, other: Self) -> bool {
        self | other == self
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// The byte, if there is exactly one.
    pub fn only(self) -> Option<u8> {
        let word = self.0.iter().position(|&word| word != 0)?;
        let count: u32 = self.0.iter().map(|word| word.count_ones()).sum();
        (count == 1).then(|| word as u8 * 64 + self.0[word].trailing_zeros() as u8)
    }
}

impl BitOr for Bytes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

/// A member of a set, as resolved from its units. `a-z` gives `Byte(b'a')` followed by
/// `Range(b'a', b'z')`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Member {
    Byte(u8),
    Range(u8, u8),
    BeyondAscii,
    /// A trailing `-` that has no upper bound, and so adds nothing.
    Dropped,
}

impl Member {
    pub fn range(self) -> Option<RangeInclusive<u8>> {
        match self {
            Self::Byte(byte) => Some(byte..=byte),
            Self::Range(low, high) => Some(low..=high),
            Self::BeyondAscii => Some(0x80..=0xFF),
            Self::Dropped => None,
        }
    }
}

impl Set {
    pub(super) fn members(&self) -> Vec<Spanned<Member>> {
        let mut bytes = self.units.iter().flat_map(|unit| {
            let (Unit::Bare(c) | Unit::Escaped(c) | Unit::Flipped(c)) = unit.node;
            let (flip, is_bare) = (
                if unit.node == Unit::Flipped(c) {
                    0x40
                } else {
                    0
                },
                unit.node == Unit::Bare(c),
            );
            utf8(c).enumerate().map(move |(index, byte)| {
                (
                    if index == 0 { byte ^ flip } else { byte },
                    is_bare,
                    unit.span,
                )
            })
        });
        let (mut members, mut low) = (Vec::new(), None::<(u8, Span)>);
        while let Some((byte, is_bare, span)) = bytes.next() {
            let (member, span, next_low) = match (byte, low) {
                (b'?', _) if is_bare => (Member::BeyondAscii, span, None),
                (b'-', Some((low, from))) if is_bare => match bytes.next() {
                    Some((high, _, to)) => {
                        (Member::Range(low, high), from.to(to), Some((high, to)))
                    }
                    None => (Member::Dropped, span, None),
                },
                _ => (Member::Byte(byte), span, Some((byte, span))),
            };
            members.push(Spanned::new(member, span));
            low = next_low;
        }
        members
    }
}

pub(super) fn utf8(c: char) -> impl Iterator<Item = u8> {
    let mut buffer = [0; 4];
    let length = c.encode_utf8(&mut buffer).len();
    buffer.into_iter().take(length)
}

impl Atom {
    /// What it accepts, if it tests exactly one byte.
    pub(super) fn accepted(&self) -> Option<Bytes> {
        match *self {
            Self::Group(_) => None,
            Self::Nothing => Some(Bytes::default()),
            Self::Literal(c) | Self::Escape(c) => c.is_ascii().then(|| Bytes::of([c as u8])),
            Self::Class(c) => Some(Bytes::of(
                (0..=255).filter(|&byte| class::accepts(c as u8, byte)),
            )),
            Self::Set(ref set) => {
                let listed = Bytes::of(
                    set.members()
                        .iter()
                        .filter_map(|member| member.range())
                        .flatten(),
                );
                Some(if set.inverted {
                    Bytes(listed.0.map(|word| !word))
                } else {
                    listed
                })
            }
        }
    }

    /// Whether it matches everywhere, if need be without any input.
    pub(super) fn always_matches(&self) -> bool {
        matches!(self, Self::Group(group) if group.optional || group.body.always_matches())
    }
}

impl Item {
    pub(super) fn is_plain(&self) -> bool {
        self.scan.is_none() && self.repeat.is_none()
    }
}

impl Sequence {
    pub(super) fn always_matches(&self) -> bool {
        self.items.iter().all(|item| item.atom.always_matches())
    }
}
