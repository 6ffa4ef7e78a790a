//! The functions that a template may apply: the host's, Lust's own, and those that it shares with LTTL.

use std::ops::RangeInclusive;

use crate::host::{self, Callee};
use crate::text::arithmetic::{CALCULATIONS, calculation};
use crate::text::functions::{BUILTINS, builtin};

/// The search functions. They are Lust's own, because LTTL has operators for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Search {
    Replace,
    Before,
    After,
    Split,
}

const SEARCHES: [Search; 4] = [
    Search::Replace,
    Search::Before,
    Search::After,
    Search::Split,
];

#[derive(Clone, Debug)]
pub(super) enum Function {
    Search(Search),
    Shared(Callee),
}

impl Function {
    pub fn name(&self) -> &str {
        match self {
            Self::Search(Search::Replace) => "replace",
            Self::Search(Search::Before) => "before",
            Self::Search(Search::After) => "after",
            Self::Search(Search::Split) => "split",
            Self::Shared(callee) => callee.name(),
        }
    }

    pub fn doc(&self) -> &str {
        match self {
            Self::Search(Search::Replace) => {
                "The text with each occurrence of one text replaced by another."
            }
            Self::Search(Search::Before) => {
                "The part before the first occurrence of a text; absent if there is none."
            }
            Self::Search(Search::After) => {
                "The part after the first occurrence of a text; absent if there is none."
            }
            Self::Search(Search::Split) => {
                "The list of the parts between the occurrences of a text."
            }
            Self::Shared(callee) => callee.doc(),
        }
    }

    /// How many arguments may stand in its brackets. The value before the `:` is not among them.
    pub fn arity(&self) -> RangeInclusive<usize> {
        match self {
            Self::Search(Search::Replace) => 2..=2,
            Self::Search(_) => 1..=1,
            Self::Shared(callee) => match callee.arity().into_inner() {
                (least, usize::MAX) => least.saturating_sub(1)..=usize::MAX,
                (least, most) => least.saturating_sub(1)..=most.saturating_sub(1),
            },
        }
    }

    pub fn needs_brackets(&self) -> bool {
        !self.arity().contains(&0)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Functions {
    /// A later one wins over an earlier one of its name, and over a built-in one.
    pub hosted: Vec<host::Function>,
}

impl Functions {
    /// The function of that name, whatever its letter case.
    pub fn find(&self, name: &str) -> Option<Function> {
        self.unshared()
            .find(|function| function.name().eq_ignore_ascii_case(name))
            .or_else(|| builtin(name).map(Callee::Builtin).map(Function::Shared))
            .or_else(|| {
                calculation(name)
                    .map(Callee::Calculation)
                    .map(Function::Shared)
            })
    }

    /// Each function that a name can mean.
    pub fn all(&self) -> Vec<Function> {
        let shared = (BUILTINS.iter().map(Callee::Builtin))
            .chain(CALCULATIONS.iter().map(Callee::Calculation));
        let mut all: Vec<Function> = Vec::new();
        for function in self.unshared().chain(shared.map(Function::Shared)) {
            if !all
                .iter()
                .any(|earlier| earlier.name().eq_ignore_ascii_case(function.name()))
            {
                all.push(function);
            }
        }
        all
    }

    fn unshared(&self) -> impl Iterator<Item = Function> {
        let hosted = self.hosted.iter().rev().cloned().map(Callee::Hosted);
        hosted
            .map(Function::Shared)
            .chain(SEARCHES.map(Function::Search))
    }
}
