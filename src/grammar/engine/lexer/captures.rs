//! The texts that a thread of the lexer keeps for its back-references.

use crate::grammar::engine::ids::id;
use crate::grammar::engine::interner::Interner;

id! {
    /// All that one thread keeps. The default is nothing.
    KeptId
}

/// The characters of one label lie together, and the labels in order, so that equal texts get equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Kept {
    label: u32,
    item: Item,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Item {
    Character(char),
    /// Follows the characters of a label that is still being read.
    Open,
}

#[derive(Debug, Default)]
pub(super) struct Captures(Interner<KeptId, Kept>);

impl Captures {
    /// Forgets the label's earlier text, and starts a new one.
    pub fn open(&mut self, kept: KeptId, label: u32) -> KeptId {
        let mut items = self.0.get(kept).to_vec();
        items.retain(|kept| kept.label != label);
        let place = items.partition_point(|kept| kept.label < label);
        items.insert(
            place,
            Kept {
                label,
                item: Item::Open,
            },
        );
        self.0.add(&items)
    }

    pub fn close(&mut self, kept: KeptId, label: u32) -> KeptId {
        let mut items = self.0.get(kept).to_vec();
        items.retain(|&kept| {
            kept != Kept {
                label,
                item: Item::Open,
            }
        });
        self.0.add(&items)
    }

    pub fn is_open(&self, kept: KeptId) -> bool {
        self.0.get(kept).iter().any(|kept| kept.item == Item::Open)
    }

    /// Adds a character to each label that is open.
    pub fn push(&mut self, kept: KeptId, character: char) -> KeptId {
        let mut items = Vec::new();
        for &kept in self.0.get(kept) {
            let item = Item::Character(character);
            items.extend((kept.item == Item::Open).then_some(Kept { item, ..kept }));
            items.push(kept);
        }
        self.0.add(&items)
    }

    /// The character at that index of a label's text. A label that has not matched has the empty text.
    pub fn character(&self, kept: KeptId, label: u32, index: u32) -> Option<char> {
        let items = self.0.get(kept);
        let first = items.partition_point(|kept| kept.label < label);
        match *items.get(first + index as usize)? {
            Kept {
                label: own,
                item: Item::Character(character),
            } if own == label => Some(character),
            _ => None,
        }
    }

    pub fn len(&self, kept: KeptId) -> usize {
        self.0.get(kept).len()
    }

    /// The id here of what `other` has under `kept`.
    pub fn adopt(&mut self, other: &Self, kept: KeptId) -> KeptId {
        self.0.add(other.0.get(kept))
    }

    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }
}
