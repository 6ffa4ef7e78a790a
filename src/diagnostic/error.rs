use std::fmt::{self, Display};
use std::sync::OnceLock;

use miette::Diagnostic as Drawn;

use super::Diagnostic;
use super::excerpt::Handler;
use super::report::{MAX_SHOWN, Report};
use crate::text::wording::{counted, visible};

/// One or more [`Diagnostic`]s: the error of this crate. The small errors of the parts that need
/// no allocator convert into it.
///
/// It works with `?` in `miette`, `anyhow` and `std`. miette draws the first error, and the other
/// diagnostics as related ones. The spans that it is handed belong to an excerpt made for drawing;
/// for offsets into your text, use [`Error::diagnostics`].
///
/// A diagnostic that has no source yet is drawn in the text of miette's `with_source_code`.
/// [`Diagnostic::in_source`] is the safer way, since miette shows that text as it is, with its
/// control characters and however long its lines are.
pub struct Error(Box<Found>);

struct Found {
    diagnostics: Vec<Diagnostic>,
    first: usize,
    /// The first error, then the rest.
    reports: OnceLock<Vec<Report>>,
}

impl Error {
    fn new(diagnostics: Vec<Diagnostic>, first: usize) -> Self {
        Self(Box::new(Found {
            diagnostics,
            first,
            reports: OnceLock::new(),
        }))
    }

    /// An error that holds all of `diagnostics`, or `None` if none of them is an error.
    pub fn from_diagnostics(diagnostics: &[Diagnostic]) -> Option<Self> {
        let first = diagnostics.iter().position(Diagnostic::is_error)?;
        Some(Self::new(diagnostics.to_vec(), first))
    }

    /// All that was found, warnings too, in source order. Never empty.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// The first error.
    pub fn first(&self) -> &Diagnostic {
        &self.0.diagnostics[self.0.first]
    }

    fn reports(&self) -> &[Report] {
        self.0.reports.get_or_init(|| {
            let others = self
                .diagnostics()
                .iter()
                .enumerate()
                .filter(|&(index, _)| index != self.0.first);
            let ordered = std::iter::once(self.first()).chain(others.map(|(_, found)| found));
            // miette lends the first diagnostic's text to the others, so the host's text reaches
            // them only through that one.
            let gets_host_text = Report::needs_host_text(self.first());
            let report = |found| {
                if gets_host_text && Report::needs_host_text(found) {
                    Report::in_host_text(found)
                } else {
                    Report::new(found, Handler::Unknown)
                }
            };
            ordered.take(MAX_SHOWN).map(report).collect()
        })
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(vec![diagnostic], 0)
    }
}

impl Clone for Error {
    fn clone(&self) -> Self {
        Self::new(self.0.diagnostics.clone(), self.0.first)
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        self.diagnostics() == other.diagnostics()
    }
}

impl Eq for Error {}

/// The first error with its place, on one line. `{:#}` gives a line for each diagnostic.
impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return fmt::Debug::fmt(self, f);
        }
        let first = self.first();
        f.write_str(&visible(first.message()))?;
        if let Some(source) = first.source().filter(|source| !source.text().is_empty()) {
            write!(f, " (at {})", source.place(first.span().start))?;
        }
        match self
            .diagnostics()
            .iter()
            .filter(|found| found.is_error())
            .count()
        {
            0 | 1 => Ok(()),
            errors => write!(f, ", and {}", counted(errors - 1, "more error")),
        }
    }
}

/// A line for each diagnostic, since this is what `unwrap` and `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self
            .diagnostics()
            .iter()
            .take(MAX_SHOWN)
            .map(ToString::to_string)
            .collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}

impl Drawn for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        self.reports()[0].code()
    }

    fn severity(&self) -> Option<miette::Severity> {
        self.reports()[0].severity()
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.reports()[0].help()
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        self.reports()[0].source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        self.reports()[0].labels()
    }

    fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn Drawn> + '_>> {
        let others = &self.reports()[1..];
        (!others.is_empty())
            .then(|| Box::new(others.iter().map(|report| report as &dyn Drawn)) as _)
    }
}
