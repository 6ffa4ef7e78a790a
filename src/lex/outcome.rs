//! How a match ends, for both matchers.

use core::fmt;

/// The result of matching at one place. Offsets count bytes, and may fall inside a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The pattern matched. Input may be left over.
    Match {
        /// The offset just after the match.
        end: usize,
    },
    /// The pattern did not match.
    Mismatch {
        /// Where in the input it failed.
        input_at: usize,
        /// Where in the pattern it failed.
        pattern_at: usize,
    },
}

impl Outcome {
    /// The end of the match, if there is one.
    pub const fn end(self) -> Option<usize> {
        match self {
            Self::Match { end } => Some(end),
            Self::Mismatch { .. } => None,
        }
    }
}

/// How much one match, or one search through an input, may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The steps allowed for any input. The default is 10 million.
    pub max_steps: u64,
    /// The further steps allowed for each byte of input. The default is 100.
    pub max_steps_per_byte: u64,
    /// How deep the interpreter follows groups, which is what it needs stack for. The default is 100.
    pub max_depth: usize,
}

impl Limits {
    pub(super) const DEFAULT: Self = Self {
        max_steps: 10_000_000,
        max_steps_per_byte: 100,
        max_depth: 100,
    };

    #[inline]
    pub(super) const fn budget(&self, input: &[u8]) -> u64 {
        self.max_steps
            .saturating_add(self.max_steps_per_byte.saturating_mul(input.len() as u64))
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Matching was given up, so it is not known whether the pattern matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LimitExceeded {
    /// The step budget ran out.
    Steps,
    /// Groups nest too deep.
    Depth,
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Steps => "the pattern takes too many steps on this input",
            Self::Depth => "the groups of the pattern nest too deep",
        })
    }
}

impl core::error::Error for LimitExceeded {}

#[cfg(feature = "std")]
impl From<LimitExceeded> for crate::Diagnostic {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::error("lex::limit", exceeded.to_string())
            .with_help("see its warnings for the slow part, or raise the limit with `--max-steps` or `lex::Limits`")
    }
}

#[cfg(feature = "std")]
impl From<LimitExceeded> for crate::Error {
    fn from(exceeded: LimitExceeded) -> Self {
        crate::Diagnostic::from(exceeded).into()
    }
}
