use std::path::PathBuf;

use super::Notation;

/// Settings for [`compile`](super::compile). They supply what a standard often says only in prose, such as
/// the start rule or where white space may appear, so that its grammar can be used unchanged.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The notation of the main file. By default, [`Notation::of`] detects it.
    pub notation: Option<Notation>,
    /// The rule that a whole input must match. By default it is the one named by `@start`, or else the first
    /// rule. In GBNF the default is `root`. In ANTLR it is the first parser rule that mentions `EOF`, if no
    /// other rule uses that one, or else the first parser rule.
    pub start: Option<String>,
    /// The rule for text that is skipped between tokens, such as spaces and comments. It overrides `@pass`.
    /// With neither, nothing is skipped and the grammar matches characters directly, unless it has ANTLR
    /// lexer rules.
    pub skip: Option<String>,
    /// More rules to treat as lexical: nothing is skipped inside them, and they are leaves in a tree. With a
    /// skip rule, the rules after `@terminals` are lexical already, or those in ALL CAPS if there is no such
    /// line.
    pub tokens: Vec<String>,
    /// Whether strings outside lexical rules match ASCII letters in either case. It is off by default. It
    /// does not affect the strings of ABNF. For an ANTLR grammar it sets `caseInsensitive`.
    pub ignore_case: bool,
    /// Grammar files that supply the rules which this grammar leaves undefined, as with `@import`. They need
    /// [`compile_with`](super::compile_with), which passes these paths to its `read` function. An ANTLR
    /// grammar finds the files of its `import` and `tokenVocab` among them.
    pub imports: Vec<PathBuf>,
    /// Whether the grammar matches the bytes of a text rather than its code points, so that `%xE9` is one
    /// byte and not `é`. It is off by default, and cannot be combined with a skip rule.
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

/// Bounds on the work and memory for parsing one input. Exceeding one is an error with the code `grammar::limit`.
///
/// To change them, modify [`Limits::default`] and pass it to [`Grammar::with_limits`](super::Grammar::with_limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most engine steps for each mebibyte of input, or part of one. The default is 300,000,000.
    /// Transitions that are already cached, also from earlier inputs, cost no steps.
    pub max_steps: u64,
    /// The most bytes for the engine's tables, and separately the most for a tree. The default is 2 GiB.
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
