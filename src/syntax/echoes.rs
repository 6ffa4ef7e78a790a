//! Dropping the follow-on errors ("echoes") of a missing or stray quote.
//!
//! After such a mistake, strings are read as code and code as strings for the rest of the line. The
//! real cause shows only at the end of the line, as a quote that is never closed.

use crate::{Diagnostic, Span};

/// Tells which line of a text an offset is on.
pub(crate) struct Lines {
    breaks: Vec<usize>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        Self {
            breaks: memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).collect(),
        }
    }

    /// An id for the line of `offset`. Ids increase through the text, but are not line numbers:
    /// CRLF counts as two breaks.
    pub fn of(&self, offset: usize) -> usize {
        self.breaks
            .partition_point(|&line_break| line_break < offset)
    }

    /// The line with that number, in a text of `length` bytes.
    pub fn span(&self, line: usize, length: usize) -> Span {
        let start = line
            .checked_sub(1)
            .map_or(0, |before| self.breaks[before] + 1);
        Span::new(start, self.breaks.get(line).copied().unwrap_or(length))
    }
}

fn is_unclosed(diagnostic: &Diagnostic) -> bool {
    diagnostic.code() == "syntax::unclosed"
}

/// On a line with an unclosed quote, drops every diagnostic but that one. Also drops the errors for
/// unclosed brackets around the quote, since the string may have swallowed their closers.
pub(crate) fn drop_quote_echoes(text: &str, found: &mut Vec<Diagnostic>) {
    let is_quote = |diagnostic: &Diagnostic| {
        is_unclosed(diagnostic)
            && text
                .get(diagnostic.span().range())
                .is_some_and(|opener| ["\"", "'", "`"].contains(&opener))
    };
    let mut quotes: Vec<usize> = found
        .iter()
        .filter(|found| is_quote(found))
        .map(|quote| quote.span().start)
        .collect();
    if quotes.is_empty() || found.len() == 1 {
        return;
    }
    quotes.sort_unstable();
    let lines = Lines::new(text);
    // For each unclosed quote, the span of the first error before it on its line.
    let mut first_echoes: Vec<Option<Span>> = vec![None; quotes.len()];
    found.retain(|diagnostic| {
        let span = diagnostic.span();
        let line = lines.of(span.start);
        let next = quotes.partition_point(|&quote| lines.of(quote) < line);
        let Some(&quote) = quotes.get(next).filter(|_| !is_quote(diagnostic)) else {
            return true;
        };
        let is_on_line = lines.of(quote) == line;
        if is_on_line && diagnostic.is_error() && !is_unclosed(diagnostic) && span.end <= quote {
            first_echoes[next] = Some(first_echoes[next].map_or(span, |first| first.min(span)));
        }
        let surrounds = is_unclosed(diagnostic)
            && diagnostic
                .labels()
                .iter()
                .any(|label| label.span.start > quote);
        !is_on_line && !surrounds
    });
    for diagnostic in found.iter_mut().filter(|found| is_quote(found)) {
        let index = quotes.partition_point(|&quote| quote < diagnostic.span().start);
        // LTTL runs this again after its check step. A third label means that the first run has
        // already added the hint.
        if let Some(echo) = first_echoes[index].filter(|_| diagnostic.labels().len() <= 2) {
            *diagnostic = diagnostic
                .clone()
                .with_label(echo, "this is read outside quotes")
                .with_help("a quote may be missing, or one too many, earlier on this line");
        }
    }
}
