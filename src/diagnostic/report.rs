//! One diagnostic, as miette sees it.

use std::fmt::{self, Display};
use std::ops::{Deref, DerefMut};
use std::sync::OnceLock;

use miette::LabeledSpan;

use super::excerpt::{Excerpt, Handler, MAX_LABELS, labeled};
use super::{Diagnostic, Label, Severity};
use crate::Span;
use crate::text::wording::visible;

/// The most diagnostics that are shown for one file.
pub(crate) const MAX_SHOWN: usize = 100;

#[derive(Debug)]
pub(super) struct Report {
    diagnostic: Diagnostic,
    /// None if the labels point into a text that the host gives to miette.
    excerpt: Option<Excerpt>,
    labels: Vec<LabeledSpan>,
    /// The notes and the trace. miette has no place for them but the help.
    remarks: Vec<String>,
}

impl Report {
    pub fn new(diagnostic: &Diagnostic, handler: Handler) -> Self {
        let mut excerpt = Excerpt::new(diagnostic, handler);
        Self {
            diagnostic: diagnostic.clone(),
            labels: std::mem::take(&mut excerpt.labels),
            excerpt: Some(excerpt),
            remarks: diagnostic.remarks(),
        }
    }

    /// Whether drawing needs the text that the host gives to miette. It does if the diagnostic has
    /// no source, unless it has labels and each of them has a source of its own.
    pub fn needs_host_text(diagnostic: &Diagnostic) -> bool {
        let labels = diagnostic.labels();
        diagnostic.source().is_none()
            && (labels.is_empty() || labels.iter().any(|label| label.source.is_none()))
    }

    /// A report whose labels keep their offsets, for miette's `with_source_code`.
    pub fn in_host_text(diagnostic: &Diagnostic) -> Self {
        let placed = |label: &Label| {
            let Span { start, end } = label.span;
            // miette drops a label at the end of the text, so move such a label onto the last
            // character.
            let is_at_end = diagnostic.0.text_end == Some(start);
            labeled(
                label,
                start.saturating_sub(usize::from(is_at_end))..end,
                None,
            )
        };
        let own = diagnostic
            .labels()
            .iter()
            .filter(|label| label.source.is_none());
        Self {
            diagnostic: diagnostic.clone(),
            excerpt: None,
            remarks: diagnostic.remarks(),
            labels: own.take(MAX_LABELS).map(placed).collect(),
        }
    }

    #[cfg(feature = "render")]
    pub fn take_remarks(&mut self) -> Vec<String> {
        std::mem::take(&mut self.remarks)
    }

    /// Describes the labels that point into other texts, for the help. With the host's text, miette
    /// can draw only that one.
    fn labels_in_words(&self) -> impl Iterator<Item = String> {
        let labels = self.diagnostic.labels().iter();
        labels
            .filter(|_| self.excerpt.is_none())
            .filter_map(|label| {
                let place = label.source.as_ref()?.place(label.span.start);
                Some(match &*label.message {
                    "" => format!("see {place}"),
                    message => format!("{place}: {}", visible(message)),
                })
            })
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
        let advice = self
            .diagnostic
            .help()
            .into_iter()
            .flat_map(|help| help.split('\n'));
        let lines: Vec<_> = advice
            .map(|line| visible(line).into_owned())
            .chain(self.labels_in_words())
            .chain(self.remarks.iter().cloned())
            .collect();
        (!lines.is_empty()).then(|| Box::new(lines.join("\n")) as _)
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(self.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().cloned()))
    }
}

/// A value with the report that was made of it, which miette can only borrow. A change to the value drops the report.
pub(super) struct Drawable<T>(Box<(T, OnceLock<Box<Report>>)>);

impl<T> Drawable<T> {
    pub fn new(value: T) -> Self {
        Self(Box::new((value, OnceLock::new())))
    }
}

impl<T> Deref for Drawable<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.0
    }
}

impl<T> DerefMut for Drawable<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.1.take();
        &mut self.0.0
    }
}

impl<T: Clone> Clone for Drawable<T> {
    fn clone(&self) -> Self {
        Self::new(T::clone(self))
    }
}

impl<T: PartialEq> PartialEq for Drawable<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Eq> Eq for Drawable<T> {}

impl Diagnostic {
    fn report(&self) -> &Report {
        self.0.0.1.get_or_init(|| {
            Box::new(match Report::needs_host_text(self) {
                true => Report::in_host_text(self),
                false => Report::new(self, Handler::Unknown),
            })
        })
    }
}

/// It is drawn as an [`Error`](super::Error) of it alone would be.
impl miette::Diagnostic for Diagnostic {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        self.report().code()
    }

    fn severity(&self) -> Option<miette::Severity> {
        self.report().severity()
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.report().help()
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        self.report().source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.report().labels()
    }
}

impl From<Span> for miette::SourceSpan {
    fn from(span: Span) -> Self {
        (span.start, span.len()).into()
    }
}
