//! Warnings about likely mistakes that show only at run time, such as comparing a non-numeric value
//! with a number. They never make an evaluation fail, but a run over records reports them.

use std::collections::HashSet;

use crate::Diagnostic;

/// The warnings of a run over many records, each given once.
#[derive(Clone, Default)]
pub(crate) struct Doubts {
    raised: HashSet<Subject>,
    /// The warnings that have not been shown yet. Whoever shows one takes it out.
    pub warnings: Vec<Diagnostic>,
}

/// What a warning is about. Offsets are those of the source.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// A column with a non-numeric value, as an index into the source's variables.
    Column(usize),
    /// An operand of a comparison that does not come from a single column, by its offset.
    Side(usize),
    /// A `*` between numbers, by its offset.
    Product(usize),
    /// A calculation that gave nothing, by its offset.
    Call(usize),
}

impl Doubts {
    /// Keeps `warning`, if it is the first about `subject`.
    pub fn raise(&mut self, subject: Subject, warning: impl FnOnce() -> Diagnostic) {
        if self.raised.insert(subject) {
            self.warnings.push(warning());
        }
    }
}
