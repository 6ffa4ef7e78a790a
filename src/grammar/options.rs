use std::path::PathBuf;

use super::Notation;

/// What a standard says in prose about its grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// By default, [`Notation::of`] the source.
    pub notation: Option<Notation>,
    /// The rule that a whole input must match. By default, the first.
    pub start: Option<String>,
    /// The rule for text between tokens, such as spaces and comments. It replaces `@pass`.
    pub skip: Option<String>,
    /// More lexical rules: nothing is skipped inside them, and a tree does not show their parts.
    pub tokens: Vec<String>,
    /// Whether strings outside lexical rules match ASCII letters in either case.
    pub ignore_case: bool,
    /// Files in which to seek the names that the grammar leaves undefined, as with `@import`.
    /// [`compile_with`](super::compile_with) reads them by these paths.
    pub imports: Vec<PathBuf>,
    /// Whether the grammar is about the bytes of a text, and not about its code points.
    pub octets: bool,
}

impl Options {
    /// Sets [`Options::notation`].
    #[must_use]
    pub fn with_notation(self, notation: Notation) -> Self {
        Self {
            notation: Some(notation),
            ..self
        }
    }

    /// Sets [`Options::start`].
    #[must_use]
    pub fn with_start(self, rule: impl Into<String>) -> Self {
        Self {
            start: Some(rule.into()),
            ..self
        }
    }

    /// Sets [`Options::skip`].
    #[must_use]
    pub fn with_skip(self, rule: impl Into<String>) -> Self {
        Self {
            skip: Some(rule.into()),
            ..self
        }
    }

    /// Adds to [`Options::tokens`].
    #[must_use]
    pub fn with_token(mut self, rule: impl Into<String>) -> Self {
        self.tokens.push(rule.into());
        self
    }

    /// Adds to [`Options::imports`].
    #[must_use]
    pub fn with_import(mut self, path: impl Into<PathBuf>) -> Self {
        self.imports.push(path.into());
        self
    }

    /// Sets [`Options::octets`].
    #[must_use]
    pub fn with_octets(self, octets: bool) -> Self {
        Self { octets, ..self }
    }

    /// Sets [`Options::ignore_case`].
    #[must_use]
    pub fn with_ignore_case(self, ignore_case: bool) -> Self {
        Self {
            ignore_case,
            ..self
        }
    }
}

/// How much one input may cost. What the engine has worked out before is free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most steps for each mebibyte of input, or part of one.
    pub max_steps: u64,
    /// The most bytes in the engine's tables, and the most in a tree.
    pub max_memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_steps: 300_000_000,
            max_memory: usize::try_from(2_u64 << 30).unwrap_or(usize::MAX),
        }
    }
}
