//! From byte offsets to lines. LF, CRLF and a lone CR each end a line.

use crate::Span;

#[derive(Clone, Debug)]
pub(crate) struct LineIndex {
    starts: Vec<usize>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        Self {
            starts: std::iter::once(0).chain(breaks.map(|at| at + 1)).collect(),
        }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The line, from 0, that holds `offset`.
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The line without its line break; past the last line, the end of the text.
    pub fn span(&self, line: usize, text: &str) -> Span {
        let start_of = |line: usize| self.starts.get(line).copied().unwrap_or(text.len());
        let start = start_of(line);
        let whole = &text[start..start_of(line.saturating_add(1))];
        Span::new(start, start + without_final_break(whole).len())
    }
}

pub(crate) fn without_final_break(text: &str) -> &str {
    let text = text.strip_suffix('\n').unwrap_or(text);
    text.strip_suffix('\r').unwrap_or(text)
}

/// The spaces and tabs at the start of the line that holds `offset`.
pub(crate) fn indentation_at(text: &str, offset: usize) -> &str {
    let line = &text[text[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// How the first line of `text` ends. Without a line break, it is LF.
pub(crate) fn line_end_of(text: &str) -> &'static str {
    match memchr::memchr2(b'\n', b'\r', text.as_bytes()).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pretty_assertions::assert_eq;

    #[test]
    fn every_kind_of_break_ends_one_line() {
        let text = "a\nb\r\nc\rd\n";
        let index = LineIndex::new(text);
        let lines: Vec<_> = (0..index.count())
            .map(|line| &text[index.span(line, text).range()])
            .collect();
        assert_eq!(lines, ["a", "b", "c", "d", ""]);
        assert_eq!(
            [3, 4, 5, 7].map(|offset| index.line_of(offset)),
            [1, 1, 2, 3]
        );
    }
}
