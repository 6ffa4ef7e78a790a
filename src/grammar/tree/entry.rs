//! How nodes are stored. A tree is a flat list of entries in pre-order.

use crate::grammar::model::{MAX_SITES, SiteId};

/// What a node of a [`Tree`](super::Tree) stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A match of a rule.
    Rule,
    /// Text that the grammar spells out, such as a keyword or a comma, or a character of a class. It is a
    /// node only if it has a label or the tree is lossless.
    Literal,
    /// A part of a rule that has a label, as in `op:('+' | '-')`.
    Group,
    /// White space or a comment between tokens. Only a lossless tree has these.
    Skipped,
    /// Input that error recovery has skipped because it does not match.
    Error,
    /// A token or character that error recovery has inserted. Its text is empty.
    Missing,
}

impl NodeKind {
    /// The lower-case name of the kind, such as `literal`, as JSON and printed trees show it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rule => "rule",
            Self::Literal => "literal",
            Self::Group => "group",
            Self::Skipped => "skipped",
            Self::Error => "error",
            Self::Missing => "missing",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    /// A node that the engine has reported, with the number of its variant or 0.
    Match(SiteId, u16),
    Literal,
    Skipped,
    Error,
    /// With the number of the token, if the grammar has tokens.
    Missing(Option<usize>),
}

/// A [`Label`] in four bytes, since a tree can have more nodes than its text has characters.
///
/// A match has its site in the low bits and its variant above those, which leaves the highest bit clear.
/// The other labels count down from the top.
#[derive(Clone, Copy, Debug)]
pub(super) struct PackedLabel(u32);

const FIRST_NON_MATCH: u32 = 1 << 31;
const SITE_BITS: u32 = MAX_SITES.ilog2();

impl From<Label> for PackedLabel {
    #[inline]
    fn from(label: Label) -> Self {
        Self(match label {
            Label::Match(SiteId(site), variant) => site | u32::from(variant) << SITE_BITS,
            Label::Literal => u32::MAX,
            Label::Skipped => u32::MAX - 1,
            Label::Error => u32::MAX - 2,
            Label::Missing(None) => u32::MAX - 3,
            Label::Missing(Some(token)) => u32::MAX - 4 - token as u32,
        })
    }
}

impl PackedLabel {
    #[inline]
    pub fn get(self) -> Label {
        match u32::MAX - self.0 {
            _ if self.0 < FIRST_NON_MATCH => Label::Match(
                SiteId(self.0 % MAX_SITES as u32),
                (self.0 >> SITE_BITS) as u16,
            ),
            0 => Label::Literal,
            1 => Label::Skipped,
            2 => Label::Error,
            3 => Label::Missing(None),
            token => Label::Missing(Some(token as usize - 4)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub label: PackedLabel,
    /// Byte offsets in a finished tree. While the tree is being built, a `Label::Match` has symbol indices here.
    pub start: u32,
    pub end: u32,
    /// The index just past its last descendant. While the node is still open, this holds its parent's index
    /// instead.
    pub after: u32,
}

/// Writes entries as nodes open and close.
pub(super) struct Entries {
    list: Vec<Entry>,
    /// The innermost entry that is not closed yet.
    open: u32,
}

impl Entries {
    /// Starts with the root open.
    pub fn new(root: Entry, capacity: usize) -> Self {
        let mut list = Vec::with_capacity(capacity);
        list.push(root);
        Self { list, open: 0 }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.list.len()
    }

    #[inline]
    pub fn open(&mut self, label: PackedLabel, start: u32) {
        self.list.push(Entry {
            label,
            start,
            end: start,
            after: self.open,
        });
        self.open = self.list.len() as u32 - 1;
    }

    #[inline]
    pub fn close(&mut self, end: u32) {
        debug_assert!(self.open > 0, "only `finish` closes the root");
        let after = self.list.len() as u32;
        let entry = &mut self.list[self.open as usize];
        (self.open, entry.end, entry.after) = (entry.after, end, after);
    }

    /// Closes an entry whose span is in bytes. An empty node starts at the next token, so those that come last
    /// in this one are moved back into it.
    #[inline]
    pub fn close_after(&mut self, token_end: u32) {
        let end = token_end.max(self.list[self.open as usize].start);

        for empty in self
            .list
            .iter_mut()
            .rev()
            .take_while(|entry| entry.start > end)
        {
            (empty.start, empty.end) = (end, end);
        }
        self.close(end);
    }

    /// Sets the variant of the innermost open entry.
    pub fn set_variant(&mut self, variant: u16) {
        let label = &mut self.list[self.open as usize].label;
        if let Label::Match(site, _) = label.get() {
            *label = Label::Match(site, variant).into();
        }
    }

    pub fn leaf(&mut self, label: Label, start: u32, end: u32) {
        self.open(label.into(), start);
        self.close(end);
    }

    pub fn finish(mut self) -> Vec<Entry> {
        debug_assert_eq!(self.open, 0);
        self.list[0].after = self.list.len() as u32;
        self.list
    }
}
