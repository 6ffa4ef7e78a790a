//! A pattern as it runs: the steps that the matcher walks, and a plan for searching.

use std::fmt;
use std::sync::Arc;

use memchr::memmem::Finder;

use super::set::Bytes;

pub(super) struct Table {
    pub accepts: [bool; 256],
    pub bytes: Bytes,
}

impl Table {
    #[inline]
    pub fn accepts(&self, byte: u8) -> bool {
        self.accepts[usize::from(byte)]
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bytes.fmt(f)
    }
}

/// A test of one byte, with its offset in the pattern.
#[derive(Clone, Debug)]
pub(super) struct Test {
    pub table: Arc<Table>,
    pub at: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    /// A sequence of tests, each of which consumes one byte.
    Tests(Vec<Test>),
    /// `x+`
    Run(Test),
    /// `[x]`
    MaybeOne(Arc<Table>),
    /// `[x]+` and `[x+]`
    MaybeRun(Arc<Table>),
    /// Any other optional group. It can only take input that starts with one of `first`.
    Maybe {
        first: Arc<Table>,
        body: Vec<Step>,
        repeats: bool,
    },
    /// `(…)+`
    Repeat(Vec<Step>),
    Scan {
        target: Box<Search>,
        repeats: bool,
        at: usize,
    },
}

/// Steps, with a plan for finding the places where they can match.
#[derive(Clone, Debug)]
pub(crate) struct Search {
    pub(super) steps: Vec<Step>,
    pub(super) plan: Plan,
    pub(super) shortest: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Plan {
    Everywhere,
    /// At each byte that a match can start with.
    First(Arc<Table>),
    /// Search for a literal that every match contains, and then walk back over the bytes that can
    /// precede it in a match.
    Literal {
        finder: Box<Finder<'static>>,
        held_before: Arc<Table>,
        shortest_before: usize,
        longest_before: usize,
    },
}
