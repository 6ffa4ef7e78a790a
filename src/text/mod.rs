//! Facts about text that the languages share: spans, lines, character sets, case, names and paths.

#[cfg(feature = "functions")]
pub(crate) mod arithmetic;
#[cfg(feature = "std")]
pub(crate) mod boundary;
pub(crate) mod char_set;
#[cfg(feature = "std")]
pub(crate) mod encoding;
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
#[cfg(feature = "std")]
pub(crate) mod paths;
#[cfg(feature = "serde")]
pub(crate) mod serialize;
pub(crate) mod span;
#[cfg(any(feature = "server", feature = "play-answers"))]
pub(crate) mod utf16;
#[cfg(feature = "std")]
pub(crate) mod wording;
#[cfg(feature = "std")]
pub(crate) mod words;
