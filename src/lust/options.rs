//! What a host can choose about a rendering.

/// Limits on one rendering. Exceeding one is an error. Start from `Limits::default()`, and pass the
/// result to [`Program::with_limits`](super::Program::with_limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The maximum nesting depth of template applications, including inline ones, and of data that
    /// is copied. The default is 10,000.
    pub max_depth: usize,
    /// The maximum number of steps. An insertion, a loop iteration, a key and an operator take
    /// about one each. The default is 100 million.
    pub max_steps: u64,
    /// The maximum number of bytes written, including files and intermediate texts. The default is
    /// 256 MiB.
    pub max_output: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_depth: 10_000,
            max_steps: 100_000_000,
            max_output: 256 << 20,
        }
    }
}

/// How text from the data is escaped when it is written. A template's own text is never escaped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Escape {
    /// No escaping. This is the default.
    #[default]
    None,
    /// `&`, `<`, `>` and both quotes become entities.
    Html,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Options {
    pub limits: Limits,
    pub escape: Escape,
    pub strict: bool,
    pub tidy: bool,
    /// Whether the caller receives output files. If not, writing one is an error, so that its text
    /// is not silently lost.
    pub takes_files: bool,
}
