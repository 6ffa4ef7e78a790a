//! A text to parse.

use crate::{Diagnostic, Source};

/// Offsets are kept in 32 bits, with room for what a repair adds.
pub(super) const MAX_BYTES: usize = 3 << 30;

/// A text to parse, converted from a `&str`, a `&String` or a [`&Source`](Source). With a `Source`, errors
/// carry its name.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'t> {
    pub(crate) text: &'t str,
    /// The input for a grammar that matches octets. It differs from `text` only where it is not valid UTF-8.
    pub(super) bytes: &'t [u8],
    source: Option<&'t Source>,
}

impl<'t> From<&'t str> for Subject<'t> {
    fn from(text: &'t str) -> Self {
        Self {
            text,
            bytes: text.as_bytes(),
            source: None,
        }
    }
}

impl<'t> From<&'t String> for Subject<'t> {
    fn from(text: &'t String) -> Self {
        text.as_str().into()
    }
}

impl<'t> From<&'t Source> for Subject<'t> {
    fn from(source: &'t Source) -> Self {
        Self {
            text: source.text(),
            bytes: source.text().as_bytes(),
            source: Some(source),
        }
    }
}

impl<'t> Subject<'t> {
    /// Sets the input for a grammar that matches octets, which need not be UTF-8. The text is then only for
    /// messages, and has a one-byte character in place of each invalid byte, so that offsets agree.
    pub(crate) fn reading(self, bytes: &'t [u8]) -> Self {
        assert_eq!(bytes.len(), self.text.len());
        Self { bytes, ..self }
    }

    pub(crate) fn source(self) -> Source {
        self.source.cloned().unwrap_or_else(|| self.text.into())
    }

    /// Attaches this text to diagnostics about it.
    pub(crate) fn attach(self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        if diagnostics.is_empty() {
            return diagnostics;
        }
        let source = match self.is_too_long() {
            true => Source::new(self.source.map_or("<input>", Source::name), ""),
            false => self.source(),
        };
        diagnostics
            .into_iter()
            .map(|found| found.in_source(&source))
            .collect()
    }

    pub(super) fn is_too_long(self) -> bool {
        self.text.len() > MAX_BYTES
    }
}
