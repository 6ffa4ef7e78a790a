//! How unlikely each kind of slip is. A repair undoes the likeliest one that lets the text go on.
//!
//! The cost of an edit is that of its slip, plus the change that it makes to how unusual the text is, which
//! `habits` works out.

/// Ten times the negative logarithm of a probability. So costs add up, and 7 more is half as likely.
pub(super) type Cost = i32;

pub(super) fn surprise(probability: f32) -> Cost {
    (-10.0 * probability.ln()).round() as Cost
}

pub(super) const LEFT_OUT: Cost = 0;
/// These two come on top of the surprise at the word that was typed.
pub(super) const STRAY: Cost = 25;
pub(super) const REPLACED: Cost = 15;
pub(super) const DOUBLED: Cost = 2;
/// A piece that the parser has accepted, or a value, is seldom there by accident.
pub(super) const MEANT: Cost = 15;
pub(super) const NEAR_MISS: Cost = 20;
/// A word that the text has nowhere else is far likelier a keyword with a typo than a new name.
pub(super) const MISSPELT: Cost = -60;
pub(super) const GLUED: Cost = -40;
/// The grammar's author has foreseen it, or it is a line end of another system.
pub(super) const FORESEEN: Cost = -200;

/// White space that the grammar reads, for which there are no habits to go by.
pub(super) const BLANK_LEFT_OUT: Cost = 20;
pub(super) const STRAY_BLANK: Cost = 15;
/// Each word of an edit that has several.
pub(super) const ONE_OF_SEVERAL: Cost = 60;
pub(super) const ONE_OF_SEVERAL_CLOSERS: Cost = 42;
pub(super) const TWO_SMALL_EDITS: Cost = 130;

/// For each bracket or quote that an edit leaves without a partner. Finding one a partner earns half of this.
pub(super) const UNPAIRED: Cost = 30;
/// The edit opens a comment or a string, after which any text would match.
pub(super) const OPENS_TEXT: Cost = 100;
/// The edit would lose meaning, and so cannot be offered as a fix.
pub(super) const HARMFUL: Cost = 15;
/// A slip mostly shows soon. This is for each word between it and the error.
pub(super) const DISTANCE: Cost = 2;

/// An edit that costs this much more than the best is not worth offering.
pub(super) const WORTH_OFFERING: Cost = 55;
/// If every other edit costs this much more, the best is taken for what was meant.
pub(super) const CLEAR_LEAD: Cost = 12;
