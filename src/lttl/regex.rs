//! Patterns between slashes.

#[cfg(feature = "regex")]
use std::{ops::ControlFlow, ops::Range, sync::OnceLock};

#[cfg(feature = "regex")]
use regex_automata::{Input, hybrid::dfa::DFA, meta};

use crate::{Diagnostic, Spanned};

#[cfg(feature = "regex")]
#[derive(Debug)]
pub(super) struct Regex {
    searcher: meta::Regex,
    source: String,
    /// A lazy DFA that measures how far a search reads, which `searcher` does not report.
    scout: OnceLock<Option<DFA>>,
}

#[cfg(feature = "regex")]
impl Regex {
    /// Visits the matches from `from` on. One search is linear, but each may read to the end of the
    /// text, as with `.*x|.`, so finding all matches can be quadratic. After the first few searches
    /// in a long text, `spend` is therefore charged for the bytes that each one reads.
    pub fn each_match<E>(
        &self,
        text: &str,
        from: usize,
        mut spend: impl FnMut(usize) -> Result<(), E>,
        mut visit: impl FnMut(Range<usize>) -> ControlFlow<()>,
    ) -> Result<(), E> {
        const FREE_SEARCHES: usize = 16;
        const SHORT_TEXT: usize = 1 << 10;

        let (mut scouting, mut searched_from) = (None, from);
        for (count, found) in self
            .searcher
            .find_iter(Input::new(text).range(from..))
            .enumerate()
        {
            if count >= FREE_SEARCHES && text.len() > SHORT_TEXT {
                let scout = self.scout.get_or_init(|| {
                    DFA::builder()
                        .configure(DFA::config().unicode_word_boundary(true))
                        .build(&self.source)
                        .ok()
                });
                let read = scout.as_ref().and_then(|scout| {
                    let cache = scouting.get_or_insert_with(|| scout.create_cache());
                    let before = cache.search_total_len();
                    scout
                        .try_search_fwd(cache, &Input::new(text).range(searched_from..))
                        .ok()?;
                    cache.search_total_len().checked_sub(before)
                });
                spend(read.unwrap_or(text.len() - searched_from))?;
            }
            searched_from = found.end();
            if visit(found.range()).is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// `used` counts the bytes that a formula's regular expressions have compiled to so far.
#[cfg(feature = "regex")]
pub(super) fn compile(regex: &Spanned<String>, used: &mut usize) -> Result<Regex, Diagnostic> {
    const MAX_BYTES: usize = 32 << 20;
    /// The minimum that is counted for one regular expression, to allow for its caches.
    const LEAST_BYTES: usize = 4 << 10;

    let invalid = |cause: String, place: &regex_syntax::ast::Span| {
        let span = crate::Span::new(
            regex.span.start + place.start.offset,
            regex.span.start + place.end.offset,
        );
        Diagnostic::error(
            "lttl::regex",
            format!("invalid regular expression: {cause}"),
        )
        .at(span, "here")
    };
    let too_large = || {
        Diagnostic::error(
            "lttl::regex",
            "the regular expressions of this formula are too large",
        )
        .at(regex.span, "with this one")
        .with_help("use smaller repeat counts, or ASCII classes such as `[0-9]`")
    };
    if *used > MAX_BYTES {
        return Err(too_large());
    }
    match meta::Regex::new(regex) {
        Ok(compiled) => {
            *used += compiled.memory_usage().max(LEAST_BYTES);
            Ok(Regex {
                searcher: compiled,
                source: regex.node.clone(),
                scout: OnceLock::new(),
            })
        }
        Err(error) => Err(match error.syntax_error() {
            Some(regex_syntax::Error::Parse(error)) => {
                invalid(error.kind().to_string(), error.span())
            }
            Some(regex_syntax::Error::Translate(error)) => {
                invalid(error.kind().to_string(), error.span())
            }
            _ => {
                *used += error.size_limit().unwrap_or(LEAST_BYTES);
                too_large()
            }
        }),
    }
}

#[cfg(not(feature = "regex"))]
pub(super) fn unavailable(regex: &Spanned<String>) -> Diagnostic {
    Diagnostic::error(
        "lttl::regex",
        "this program was built without regular expressions",
    )
    .at(regex.span, "")
    .with_help("write a linear expression in backticks, or build with the `regex` feature")
}
