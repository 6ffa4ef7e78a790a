use super::Diagnostic;
use crate::Span;
use crate::text::wording::quoted;

/// An edit that resolves a [`Diagnostic`]. It applies to that diagnostic's [source](Diagnostic::source).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What the edit does, to show in a menu.
    pub message: String,
    /// The bytes to replace.
    pub span: Span,
    /// What to put there.
    pub text: String,
    /// Whether it is certainly what the author meant. [`apply_fixes`] applies only such fixes.
    pub safe: bool,
}

impl Fix {
    /// An edit that is surely what the author meant.
    pub fn safe(message: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span,
            text: text.into(),
            safe: true,
        }
    }

    /// An edit that a person should look at first.
    pub fn guess(message: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        Self {
            safe: false,
            ..Self::safe(message, span, text)
        }
    }

    /// The guess that the name at `span` is a slip for `name`.
    pub(crate) fn did_you_mean(span: Span, name: &str) -> Self {
        Self::guess(format!("did you mean {}?", quoted(name)), span, name)
    }
}

/// Applies the first safe fix of each diagnostic, and returns the new text and the number of fixes
/// applied.
///
/// A fix that overlaps or touches an earlier one is skipped. Check the new text again to get an
/// updated fix for it. A diagnostic whose [source](Diagnostic::source) is another text, such as an
/// imported file, is skipped too.
///
/// ```
/// use parsling::{Diagnostic, Fix, Span, apply_fixes};
///
/// let found = Diagnostic::error("demo::equals", "").with_fix(Fix::safe("", Span::new(2, 3), "=="));
/// assert_eq!(apply_fixes("a = b", &[found]), ("a == b".to_owned(), 1));
/// ```
pub fn apply_fixes(text: &str, diagnostics: &[Diagnostic]) -> (String, usize) {
    let fixes = safe_fixes(text, diagnostics);
    let mut fixed = String::new();
    let mut copied = 0;
    for fix in &fixes {
        fixed.extend([&text[copied..fix.span.start], &fix.text]);
        copied = fix.span.end;
    }
    (fixed + &text[copied..], fixes.len())
}

/// The fixes that [`apply_fixes`] applies, in order.
pub(crate) fn safe_fixes<'d>(text: &str, diagnostics: &'d [Diagnostic]) -> Vec<&'d Fix> {
    let mut fixes: Vec<&Fix> = diagnostics
        .iter()
        .filter(|found| !found.fixes().is_empty() && found.fits(text))
        .filter_map(|found| found.fixes().iter().find(|fix| fix.safe))
        .filter(|fix| text.get(fix.span.range()).is_some())
        .collect();
    fixes.sort_by_cached_key(|fix| fix.span);
    fixes.dedup_by(|later, earlier| later.span.start <= earlier.span.end);
    fixes
}
