//! What a host can choose about a rendering.

/// How much one rendering may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep applications may nest, inline ones included; and how deep data may. The default is 10,000.
    pub max_depth: usize,
    /// The most steps. An insertion, a round, a key and an operator take about one each. The default is 100 million.
    pub max_steps: u64,
    /// The most bytes to write, counting those that become values of constructed environments. The default is 256 MiB.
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

/// What is done to each text of the data before it is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Escape {
    /// Nothing.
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
    /// Whether anybody takes the files. If not, writing one is an error rather than lost text.
    pub takes_files: bool,
}
