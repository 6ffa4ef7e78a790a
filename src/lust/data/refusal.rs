//! Why something cannot be used as data.

use std::fmt;

use crate::{Diagnostic, Span};

#[derive(Debug)]
pub(in crate::lust) enum Refusal {
    Invalid(String),
    TooDeep(usize),
}

impl Refusal {
    pub fn diagnostic(&self, span: Span) -> Diagnostic {
        match self {
            Self::Invalid(message) => Diagnostic::error("data::invalid", message).at(span, ""),
            Self::TooDeep(_) => Diagnostic::error("data::too_deep", self.to_string())
                .at(span, "one level too many")
                .with_help("raise `--max-depth`"),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(message) => f.write_str(message),
            Self::TooDeep(limit) => write!(f, "the data nests more than {limit} levels deep"),
        }
    }
}

impl std::error::Error for Refusal {}

/// The error for a file that is not well-formed in its `format`.
pub(super) fn invalid(format: &str, cause: &str, span: Span) -> Diagnostic {
    Refusal::Invalid(format!("invalid {format}: {cause}")).diagnostic(span)
}

/// The character that holds the byte at `offset`.
pub(super) fn character_at(text: &str, offset: usize) -> Span {
    Span::new(offset, offset + 1).widened(text)
}
