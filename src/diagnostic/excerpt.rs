//! The text that miette draws: the lines around the labels, made safe first.
//!
//! miette drops a label at the end of the text, panics on a span past the end and on a far column,
//! counts columns in bytes and prints control characters raw. So it never sees a user's text, only
//! this copy, in which every line ends in a break, long lines are windows, and spans are moved to match.

use std::collections::BTreeSet;
use std::ops::Range;

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::{Diagnostic, Label, Source};
use crate::Span;
use crate::text::wording::{stand_in, visible};

/// Lines of up to this many bytes are shown whole.
const WHOLE_LINE: usize = 200;
/// Of a longer line, the bytes shown on each side of a label's edge.
const WINDOW: usize = 40;
const MAX_LINES_IN_LABEL: usize = 8;
pub(super) const MAX_LABELS: usize = 16;
/// For a handler that may count columns, nothing is cut before a label within this many bytes of
/// the start of its line.
const COUNTED_LINE: usize = 1024;

/// The miette handler that will show an excerpt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Handler {
    /// The one that draws. It asks the excerpt for columns, so lines can be cut freely.
    #[cfg_attr(
        not(feature = "render"),
        expect(dead_code, reason = "only `render` picks a handler")
    )]
    Graphical,
    /// The host's choice. It may be the narratable one, which counts columns in the text it is given.
    #[default]
    Unknown,
}

#[derive(Debug, Default)]
pub(super) struct Excerpt {
    handler: Handler,
    text: String,
    lines: Vec<Line>,
    names: Vec<String>,
    /// Where each label starts in `text`, and its true column from 0.
    columns: Vec<(usize, usize)>,
    pub labels: Vec<LabeledSpan>,
}

#[derive(Debug)]
struct Line {
    /// Its place in the excerpt, with the break.
    span: Span,
    file: usize,
    /// Its true number, from 0.
    number: usize,
}

impl Excerpt {
    pub fn new(diagnostic: &Diagnostic, handler: Handler) -> Self {
        let mut labels: Vec<&Label> = diagnostic.labels().iter().collect();
        labels.sort_by_cached_key(|label| !label.primary);
        let mut files: Vec<(&Source, Vec<&Label>)> = Vec::new();
        for label in labels.into_iter().take(MAX_LABELS) {
            let Some(source) = label.source.as_ref().or(diagnostic.source()) else {
                continue;
            };
            match files.iter_mut().find(|(known, _)| *known == source) {
                Some((_, labels)) => labels.push(label),
                None => files.push((source, vec![label])),
            }
        }
        let mut excerpt = Self {
            handler,
            ..Self::default()
        };
        for (source, labels) in files {
            excerpt.add_file(source, &labels);
        }
        excerpt
    }

    fn add_file(&mut self, source: &Source, labels: &[&Label]) {
        let (text, index) = (source.text(), source.lines());
        let spans: Vec<Span> = labels
            .iter()
            .map(|label| drawable(label.span, source))
            .collect();
        let edges: Vec<usize> = spans
            .iter()
            .flat_map(|span| [span.start, span.end])
            .collect();
        let mut moved = vec![0; edges.len()];

        let lines_around =
            |span: &Span| index.line_of(span.start).saturating_sub(1)..=index.line_of(span.end) + 1;
        for number in spans.iter().flat_map(lines_around).collect::<BTreeSet<_>>() {
            let line = index.span(number, text);
            let is_past_text = number >= index.count()
                || (line.start == text.len() && !edges.contains(&line.start));
            if !is_past_text {
                let start = self.text.len();
                self.copy_line(text, line, &edges, &mut moved);
                let span = Span::new(start, self.text.len());
                self.lines.push(Line {
                    span,
                    file: self.names.len(),
                    number: source.origin().lines + number,
                });
            }
        }
        self.names.push(visible(source.name()).into_owned());

        for ((label, span), edges) in labels.iter().zip(spans).zip(moved.chunks_exact(2)) {
            let column = source.position(span.start).column;
            let shown_before = self.text[..edges[0]]
                .chars()
                .rev()
                .take_while(|&c| c != '\n');
            let is_miscounted =
                self.handler == Handler::Unknown && shown_before.count() + 1 != column;
            self.columns.push((edges[0], column - 1));
            self.labels.push(labeled(
                label,
                edges[0]..edges[1],
                is_miscounted.then_some(column),
            ));
        }
    }

    /// Copies the visible parts of a line, and notes in `moved` where each of its `edges` lands.
    fn copy_line(&mut self, text: &str, line: Span, edges: &[usize], moved: &mut [usize]) {
        let mut copied = line.start;
        for window in windows(text, line, edges, self.handler) {
            if window.start > copied {
                self.text.push('…');
            }
            let from = window.start.max(copied);
            let characters = text[from..window.end]
                .char_indices()
                .map(|(at, c)| (from + at, Some(c)));
            for (at, c) in characters.chain([(window.end, None)]) {
                for (_, target) in edges
                    .iter()
                    .zip(moved.iter_mut())
                    .filter(|&(&edge, _)| edge == at)
                {
                    *target = self.text.len();
                }
                self.text.extend(c.map(|c| {
                    if c == '\t' {
                        c
                    } else {
                        stand_in(c).unwrap_or(c)
                    }
                }));
            }
            copied = window.end;
        }
        // miette is not given the break of the last line that it shows (see `read_span`). The space
        // stands in for it, so that an empty line and a label at the end of a line are still drawn.
        let starts_label_at_end = edges.iter().step_by(2).any(|&start| start == line.end);
        self.text.push_str(if copied < line.end {
            "…\n"
        } else if line.is_empty() || starts_label_at_end {
            " \n"
        } else {
            "\n"
        });
    }

    fn line_at(&self, offset: usize) -> Result<usize, MietteError> {
        self.lines
            .iter()
            .position(|line| offset < line.span.end)
            .ok_or(MietteError::OutOfBounds)
    }

    /// Whether the line at `index` and the next are neighbours in their file.
    fn continues(&self, index: usize) -> bool {
        matches!(&self.lines[index..], [line, next, ..] if line.file == next.file && line.number + 1 == next.number)
    }
}

/// `label` for miette, at `range`. A `column` is added to its text, where the handler would count another.
pub(super) fn labeled(label: &Label, range: Range<usize>, column: Option<usize>) -> LabeledSpan {
    let message = match (visible(&label.message), column) {
        (message, None) => (!message.is_empty()).then(|| message.into_owned()),
        (message, Some(column)) => {
            let noted = format!("{message} (column {column} of the whole line)");
            Some(noted.trim_start().to_owned())
        }
    };
    if label.primary {
        LabeledSpan::new_primary_with_span(message, range)
    } else {
        LabeledSpan::new_with_span(message, range)
    }
}

/// `span` within the text, a few lines at most, with neither edge inside or after a line break.
fn drawable(span: Span, source: &Source) -> Span {
    let (text, index) = (source.text(), source.lines());
    let span = span.widened(text);
    let first = index.line_of(span.start);
    let mut last = index.line_of(span.end.saturating_sub(1).max(span.start));
    if last - first >= MAX_LINES_IN_LABEL {
        last = first;
    }
    Span::new(
        span.start.min(index.span(first, text).end),
        span.end.min(index.span(last, text).end),
    )
}

/// The parts of a line to show, in order. They may overlap.
fn windows(text: &str, line: Span, edges: &[usize], handler: Handler) -> Vec<Span> {
    let within = |start: usize, end: usize| {
        Span::new(start.max(line.start), end.min(line.end)).widened(text)
    };
    let mut windows: Vec<Span> = (edges
        .iter()
        .filter(|&&edge| line.len() > WHOLE_LINE && line.touches(edge)))
    .map(|&edge| {
        let is_counted = handler == Handler::Unknown && edge - line.start <= COUNTED_LINE;
        let start = if is_counted {
            line.start
        } else {
            edge.saturating_sub(WINDOW)
        };
        within(start, edge + WINDOW)
    })
    .collect();
    if windows.is_empty() {
        windows.push(within(
            line.start,
            line.start
                + if line.len() > WHOLE_LINE {
                    2 * WINDOW
                } else {
                    WHOLE_LINE
                },
        ));
    }
    windows.sort_unstable();
    windows
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let mut first = self.line_at(span.offset())?;
        let mut last = self.line_at(span.offset() + span.len())?;
        // On this error miette draws the two labels apart, which is what a gap calls for.
        if !(first..last).all(|index| self.continues(index)) {
            return Err(MietteError::OutOfBounds);
        }
        let known = self
            .columns
            .iter()
            .find(|&&(offset, _)| offset == span.offset() && lines_before == 0);
        first -= (0..first)
            .rev()
            .take(lines_before)
            .take_while(|&index| self.continues(index))
            .count();
        last += (last..self.lines.len())
            .take(lines_after)
            .take_while(|&index| self.continues(index))
            .count();

        // The narratable handler takes a final break for the end of the whole text, and then puts
        // every later label on that line, even one of another file. So that break is left out.
        let line = &self.lines[first];
        let shown = Span::new(line.span.start, self.lines[last].span.end - 1);
        Ok(Box::new(MietteSpanContents::new_named(
            self.names[line.file].clone(),
            &self.text.as_bytes()[shown.range()],
            shown.range().into(),
            line.number,
            known.map_or(0, |&(_, column)| column),
            last - first + 1,
        )))
    }
}
