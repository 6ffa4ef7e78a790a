//! Facts about text that the languages share: spans, lines, character sets, case and names.

pub(crate) mod char_set;
#[cfg(feature = "functions")]
pub(crate) mod fold;
#[cfg(feature = "functions")]
pub(crate) mod functions;
#[cfg(feature = "std")]
pub(crate) mod lines;
#[cfg(feature = "std")]
pub(crate) mod nearest;
#[cfg(feature = "functions")]
pub(crate) mod number;
pub(crate) mod span;
#[cfg(feature = "std")]
pub(crate) mod wording;
