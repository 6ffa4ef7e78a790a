//! The style: what may stand in each gap between two tokens, and which gaps break together.

mod classes;
mod corrections;
mod operators;
mod planner;
mod shape;

pub(super) use classes::{Class, classes};
pub use corrections::Correction;
pub(super) use corrections::Corrections;
pub(super) use planner::plan;
pub(super) use shape::Shape;

/// An index into [`Plan::groups`].
pub(super) type GroupId = u32;

/// The group of the whole text.
pub(super) const TOP: GroupId = 0;

pub(super) struct Plan {
    /// By token: the gap before it.
    pub gaps: Vec<Gap>,
    /// A group comes after its parent.
    pub groups: Vec<Group>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gap {
    /// Whether it has a space while it has no line break.
    pub has_space: bool,
    pub breaks: Breaks,
    /// The innermost group that it lies in.
    pub group: GroupId,
    /// Whether the token after it closes that group, and so is not indented with the rest.
    pub is_closing: bool,
    /// Whether a comment in it belongs to a block that has just ended.
    pub ends_block: bool,
    /// Whether it stays exactly as it was written.
    pub is_kept: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Breaks {
    #[default]
    Never,
    WithGroup,
    Always,
}

/// Gaps that break all together or not at all, as in Wadler's printer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    pub parent: GroupId,
    /// Its first and its last token. In a document, they are pieces.
    pub first: usize,
    pub last: usize,
    /// It stays on its line if all up to this token fits, and what cannot be parted from that.
    pub measured_until: usize,
    /// Whether its lines are indented if it breaks.
    pub indents: bool,
    pub fit: Fit,
}

/// When a group breaks. The three in the middle differ only for a group that holds a line break in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fit {
    Broken,
    /// Then it breaks, as a table with a function in it does.
    Whole,
    /// Then only its first line must fit, as in a call whose argument is a function.
    FirstLine,
    /// Then it does not break, as the clauses before a block do not.
    SingleLine,
    Flat,
}
