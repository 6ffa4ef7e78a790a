//! Diagnostics and fixes as data. Only this module knows miette.

mod error;
mod excerpt;
mod fix;
mod nom_error;
#[cfg(feature = "render")]
pub(crate) mod render;
mod report;
#[cfg(feature = "serde")]
mod serialize;
mod source;
mod trace;

use std::fmt;

pub use error::Error;
#[cfg(feature = "server")]
pub(crate) use fix::safe_fixes;
pub use fix::{Fix, apply_fixes};
#[cfg(any(feature = "server", feature = "cli", feature = "play-answers"))]
pub(crate) use report::MAX_SHOWN;
#[cfg(feature = "records")]
pub(crate) use source::Origin;
pub use source::{Position, Source};
pub use trace::Frame;

use crate::Span;
use crate::text::lines::without_final_break;
use crate::text::wording::visible;

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Severity {
    /// The text cannot be used.
    Error,
    /// The text can be used, but probably does not do what its author meant.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// A place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The bytes to underline.
    pub span: Span,
    /// What to say there. It may be empty.
    pub message: String,
    /// Whether this is the mistake itself, and not a cause of it.
    pub primary: bool,
    /// The text that `span` lies in, when that is not the diagnostic's own.
    pub source: Option<Source>,
}

/// One error or warning: a stable code, a message, labels, help and fixes.
///
/// It is plain data, and a `miette::Diagnostic`. With the feature `render`, `render` draws it. It is also an error type for nom
/// parsers on located text, with `context` and `map_res`.
///
/// ```
/// use parsling::{Diagnostic, Fix, Source, Span};
///
/// let found = Diagnostic::error("shop::unknown_unit", "unknown unit `kgs`")
///     .at(Span::new(3, 6), "not a unit")
///     .with_fix(Fix::guess("write `kg`", Span::new(3, 6), "kg"))
///     .in_source(&Source::new("order.txt", "12 kgs"));
/// assert_eq!(found.to_string(), "order.txt:1:4: error: unknown unit `kgs`");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostic(report::Drawable<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    severity: Severity,
    code: &'static str,
    message: String,
    labels: Vec<Label>,
    help: Option<String>,
    fixes: Vec<Fix>,
    notes: Vec<String>,
    frames: Vec<Frame>,
    source: Option<Source>,
    /// The length of the text, if there is no source yet and a label lies at the very end. miette
    /// would drop that label when it draws in a text of the host's.
    text_end: Option<usize>,
}

impl Diagnostic {
    fn new(severity: Severity, code: &'static str, message: String) -> Self {
        Self(report::Drawable::new(Parts {
            severity,
            code,
            message,
            labels: Vec::new(),
            help: None,
            fixes: Vec::new(),
            notes: Vec::new(),
            frames: Vec::new(),
            source: None,
            text_end: None,
        }))
    }

    /// Creates an error without labels. `code` names its kind, such as `shop::unknown_unit`.
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message.into())
    }

    /// Creates a warning without labels. `code` names its kind, such as `style::tab`.
    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message.into())
    }

    fn labeled(
        mut self,
        span: Span,
        message: String,
        primary: bool,
        source: Option<Source>,
    ) -> Self {
        self.0.labels.push(Label {
            span,
            message,
            primary,
            source,
        });
        self
    }

    /// Adds the primary label.
    #[must_use]
    pub fn at(self, span: Span, message: impl Into<String>) -> Self {
        self.labeled(span, message.into(), true, None)
    }

    /// Adds a secondary label.
    #[must_use]
    pub fn with_label(self, span: Span, message: impl Into<String>) -> Self {
        self.labeled(span, message.into(), false, None)
    }

    /// Adds a secondary label in another text.
    #[must_use]
    pub fn with_label_in(self, source: &Source, span: Span, message: impl Into<String>) -> Self {
        self.labeled(span, message.into(), false, Some(source.clone()))
    }

    /// Sets the help text, which says what to do about the problem.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Adds a fix. Several fixes are alternatives, the likeliest first.
    #[must_use]
    pub fn with_fix(mut self, fix: Fix) -> Self {
        self.0.fixes.push(fix);
        self
    }

    /// Adds any number of fixes, such as the one that [`did_you_mean`](crate::syntax::did_you_mean) may give.
    #[must_use]
    pub fn with_fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.0.fixes.extend(fixes);
        self
    }

    pub(crate) fn clear_fixes(&mut self) {
        self.0.fixes.clear();
    }

    /// The same, for a text that has `offset` more bytes before it.
    #[cfg(feature = "grammar")]
    pub(crate) fn shifted(mut self, offset: usize) -> Self {
        let parts = &mut *self.0;
        let labels = parts.labels.iter_mut().map(|label| &mut label.span);
        for span in labels.chain(parts.fixes.iter_mut().map(|fix| &mut fix.span)) {
            *span = Span::new(span.start + offset, span.end + offset);
        }
        self
    }

    /// For a diagnostic about several texts that were joined into one. `locate` gives the source
    /// that a span lies in, and the span there. A fix is kept only if it is in the diagnostic's own source.
    #[cfg(feature = "grammar")]
    pub(crate) fn relocated<'a>(mut self, locate: impl Fn(Span) -> (&'a Source, Span)) -> Self {
        let (own, _) = locate(self.span());
        for label in self
            .0
            .labels
            .iter_mut()
            .filter(|label| label.source.is_none())
        {
            let (source, span) = locate(label.span);
            (label.source, label.span) = ((source != own).then(|| source.clone()), span);
        }
        self.0.fixes.retain_mut(|fix| {
            let (source, span) = locate(fix.span);
            fix.span = span;
            source == own
        });
        self.in_source(own)
    }

    /// Names the text that the spans lie in.
    ///
    /// A diagnostic that already lies in a named text stays there, with its labels and fixes. So
    /// one about an imported file is never taken for one about the file that imports it.
    #[must_use]
    pub fn in_source(mut self, source: &Source) -> Self {
        if self.source().is_none_or(Source::is_nameless) {
            self.0.source = Some(source.clone());
        }
        self.0.text_end = None;
        self
    }

    /// Notes where the text ends, for a parser that has the text but no [`Source`].
    pub(crate) fn in_text_ending_at(mut self, end: usize) -> Self {
        if self
            .labels()
            .iter()
            .any(|label| label.span == Span::at(end))
        {
            self.0.text_end = Some(end);
        }
        self
    }

    /// Whether its spans can be applied to `text`. A file may have been read without its final line break.
    pub(crate) fn fits(&self, text: &str) -> bool {
        let is_same = |own: &str| own == text || own == without_final_break(text);
        self.source().is_none_or(|source| is_same(source.text()))
    }

    /// Error or warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether the severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// The stable name of this kind of diagnostic, such as `lttl::unknown_variable`.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The places, in the order they were added.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// The span of the primary label; without one, the start of the text.
    pub fn span(&self) -> Span {
        self.labels()
            .iter()
            .find(|label| label.primary)
            .map_or(Span::at(0), |label| label.span)
    }

    /// The help text or, if none was set, the message of the first fix.
    pub fn help(&self) -> Option<&str> {
        self.0
            .help
            .as_deref()
            .or_else(|| Some(&self.fixes().first()?.message))
    }

    /// The edits that would resolve it. They are alternatives, the likeliest first.
    pub fn fixes(&self) -> &[Fix] {
        &self.0.fixes
    }

    /// The text that the spans lie in. `compile` sets it; `parse` leaves that to the caller.
    pub fn source(&self) -> Option<&Source> {
        self.0.source.as_ref()
    }
}

/// `file:line:column: severity: message`
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(source) = self.source() {
            write!(f, "{}: ", source.place(self.span().start))?;
        }
        write!(f, "{}: {}", self.severity(), visible(self.message()))
    }
}

impl std::error::Error for Diagnostic {}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Puts the diagnostics of one source in the order of its text. Those that start together keep their order.
pub(crate) fn sort_by_start(diagnostics: &mut [Diagnostic]) {
    diagnostics.sort_by_cached_key(|diagnostic| diagnostic.span().start);
}

/// Sorts the diagnostics of one source and attaches the source to them. Returns them as an
/// [`Error`] if any is an error, and otherwise as warnings.
pub(crate) fn conclude(
    source: &Source,
    mut found: Vec<Diagnostic>,
) -> Result<Vec<Diagnostic>, Error> {
    sort_by_start(&mut found);
    let found: Vec<_> = found
        .into_iter()
        .map(|diagnostic| diagnostic.in_source(source))
        .collect();
    match Error::from_diagnostics(&found) {
        Some(error) => Err(error),
        None => Ok(found),
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/diagnostics/general.md")]
struct Catalogue;
