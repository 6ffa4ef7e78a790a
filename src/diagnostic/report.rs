//! One diagnostic, as miette sees it.

use std::fmt::{self, Display};

use super::excerpt::Excerpt;
use super::{Diagnostic, Severity};
use crate::text::wording::visible;

/// The most diagnostics that are shown for one file.
pub(crate) const MOST_SHOWN: usize = 100;

#[derive(Debug)]
pub(super) struct Report {
    diagnostic: Diagnostic,
    excerpt: Excerpt,
}

impl Report {
    pub fn new(diagnostic: &Diagnostic) -> Self {
        Self { diagnostic: diagnostic.clone(), excerpt: Excerpt::new(diagnostic) }
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&visible(self.diagnostic.message()))
    }
}

impl std::error::Error for Report {}

impl miette::Diagnostic for Report {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.diagnostic.code()))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.diagnostic.severity() {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let lines: Vec<_> = self.diagnostic.help()?.split('\n').map(visible).collect();
        Some(Box::new(lines.join("\n")))
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(&self.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.labels.iter().cloned()))
    }
}
