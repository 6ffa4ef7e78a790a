//! Patterns between slashes.

use super::program::Needle;
use crate::{Diagnostic, Spanned};

/// `used` counts the bytes that a formula's regular expressions have compiled to so far.
#[cfg(feature = "regex")]
pub(super) fn compile(regex: &Spanned<String>, used: &mut usize) -> Result<Needle, Diagnostic> {
    const MOST_BYTES: usize = 32 << 20;
    /// What even the smallest one costs, with its caches.
    const LEAST_BYTES: usize = 4 << 10;

    let invalid = |cause: String, place: &regex_syntax::ast::Span| {
        let span = crate::Span::new(regex.span.start + place.start.offset, regex.span.start + place.end.offset);
        Diagnostic::error("lttl::regex", format!("invalid regular expression: {cause}")).at(span, "here")
    };
    let too_large = || {
        Diagnostic::error("lttl::regex", "the regular expressions of this formula are too large")
            .at(regex.span, "with this one")
            .with_help("use smaller repeat counts, or ASCII classes such as `[0-9]`")
    };
    if *used > MOST_BYTES {
        return Err(too_large());
    }
    match regex_automata::meta::Regex::new(regex) {
        Ok(compiled) => {
            *used += compiled.memory_usage().max(LEAST_BYTES);
            Ok(Needle::Regex(compiled))
        }
        Err(error) => Err(match error.syntax_error() {
            Some(regex_syntax::Error::Parse(error)) => invalid(error.kind().to_string(), error.span()),
            Some(regex_syntax::Error::Translate(error)) => invalid(error.kind().to_string(), error.span()),
            _ => {
                *used += error.size_limit().unwrap_or(LEAST_BYTES);
                too_large()
            }
        }),
    }
}

#[cfg(not(feature = "regex"))]
pub(super) fn compile(regex: &Spanned<String>, _: &mut usize) -> Result<Needle, Diagnostic> {
    Err(Diagnostic::error("lttl::regex", "this program was built without regular expressions")
        .at(regex.span, "")
        .with_help("write a linear expression in backticks, or build with the `regex` feature"))
}
