use core::fmt;

use super::described::Described;
use super::{Edition, Rule};
use crate::Span;

/// Why a text is not a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameError {
    /// What is wrong.
    pub problem: Problem,
    /// The offending character, or half of a surrogate pair. The empty text has none.
    pub code_point: Option<u32>,
    /// Where it stands: in bytes, or in code units for UTF-16.
    pub span: Span,
    pub(super) rule: Rule,
    pub(super) edition: Edition,
}

/// The kinds of [`NameError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// There is no text.
    Empty,
    /// The character is part of no name.
    NotAllowed,
    /// The character may only come later in a name.
    NotAtStart,
    /// An `NCName` has no colon, and a `QName` at most one, between two names.
    Colon,
}

impl fmt::Display for NameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point = Described(self.code_point.unwrap_or_default());
        match self.problem {
            Problem::Empty => f.write_str("a name cannot be empty"),
            Problem::NotAllowed => write!(f, "{point} cannot be part of a name"),
            Problem::NotAtStart => write!(f, "{point} cannot start a name"),
            Problem::Colon if self.rule == Rule::NcName => {
                f.write_str("U+003A, the colon, cannot be part of an NCName")
            }
            Problem::Colon => {
                f.write_str("U+003A, the colon, stands only once in a QName, between two names")
            }
        }
    }
}

impl core::error::Error for NameError {}
