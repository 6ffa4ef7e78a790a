//! Where a text does not keep to one encoding, and the warning about it.

use encoding_rs::Encoding;

use crate::{Diagnostic, Span};

/// A place in the decoded text where the bytes did not keep to one encoding.
#[derive(Clone, Copy)]
pub(super) struct Flaw {
    pub at: usize,
    pub kind: FlawKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FlawKind {
    /// Bytes that are not in this encoding became U+FFFD.
    Replaced(&'static Encoding),
    Windows1252AmidUtf8,
    Utf8AfterWindows1252,
}

impl FlawKind {
    pub fn warning(self, span: Span) -> Diagnostic {
        let (message, label) = match self {
            Self::Replaced(encoding) => (
                format!(
                    "some bytes are not {}, and are read as U+FFFD",
                    encoding.name()
                ),
                "the first of them",
            ),
            Self::Windows1252AmidUtf8 => (
                "some lines are not UTF-8, and are read as Windows-1252".to_owned(),
                "as this one is",
            ),
            Self::Utf8AfterWindows1252 => (
                "some earlier bytes were not UTF-8, and were read as Windows-1252".to_owned(),
                "this is UTF-8, and is read so",
            ),
        };
        Diagnostic::warning("records::encoding", message)
            .at(span, label)
            .with_help("name the encoding with `--encoding`, as in `--encoding windows-1252`")
    }
}
