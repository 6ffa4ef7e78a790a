//! How matches and rewrites are printed.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Serialize;

use crate::cli::console::Format;
use crate::cli::diff::Screen;
use crate::grammar::find::{Match, Rewrite};
use crate::text::wording::visible;
use crate::{Position, Source, Span};

/// For people, a match shows this many lines, and of each this many bytes on either side of its start.
const MAX_LINES: usize = 8;
const MAX_BYTES: usize = 160;
const MATCH_COLOUR: &str = "1;31";
const HOLE_COLOURS: [&str; 4] = ["1;32", "1;33", "1;36", "1;35"];

#[derive(Clone, Copy)]
pub(super) struct Listing {
    pub format: Format,
    pub screen: Screen,
}

#[derive(Serialize)]
struct Record<'a> {
    file: &'a str,
    start: usize,
    end: usize,
    line: usize,
    column: usize,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    holes: Option<BTreeMap<&'a str, &'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    replacement: Option<&'a str>,
}

/// Gives the places of spans that come in order, in time linear in the text however long its lines are.
struct Cursor<'a> {
    source: &'a Source,
    offset: usize,
    position: Position,
}

impl<'a> Cursor<'a> {
    fn new(source: &'a Source) -> Self {
        Self {
            source,
            offset: 0,
            position: source.position(0),
        }
    }

    fn record(&mut self, span: Span) -> Record<'a> {
        let text = self.source.text();
        match text.get(self.offset..span.start) {
            Some(passed) if !passed.contains(['\n', '\r']) => {
                self.position.column += passed.chars().count()
            }
            _ => self.position = self.source.position(span.start),
        }
        self.offset = span.start;
        Record {
            file: self.source.name(),
            start: span.start,
            end: span.end,
            line: self.position.line,
            column: self.position.column,
            text: &text[span.range()],
            holes: None,
            replacement: None,
        }
    }
}

fn json_line(record: &Record<'_>) -> String {
    serde_json::to_string(record).unwrap_or_default() + "\n"
}

impl Listing {
    pub fn matches(self, source: &Source, matches: &[Match<'_, '_>]) -> String {
        let mut out = String::new();
        let mut cursor = Cursor::new(source);
        for found in matches {
            let record = cursor.record(found.span());
            let place = || format!("{}:{}:{}", visible(record.file), record.line, record.column);
            match self.format {
                Format::Json => {
                    let holes = found
                        .holes()
                        .map(|(name, span)| (name, &source.text()[span.range()]));
                    out += &json_line(&Record {
                        holes: Some(holes.collect()),
                        ..record
                    });
                }
                Format::Short => {
                    _ = writeln!(
                        out,
                        "{}: {}",
                        place(),
                        self.screen
                            .painted(record.text.lines().next().unwrap_or_default(), "")
                    )
                }
                Format::Human => {
                    _ = writeln!(out, "{}", self.screen.painted(&place(), "1"));
                    self.write_lines(&mut out, source, found, record.line - 1);
                }
            }
        }
        out
    }

    fn write_lines(self, out: &mut String, source: &Source, found: &Match<'_, '_>, first: usize) {
        let text = source.text();
        let span = found.span();
        let last = source
            .lines()
            .line_of(span.end.saturating_sub(1).max(span.start));
        let holes = found
            .holes()
            .zip(HOLE_COLOURS.into_iter().cycle())
            .map(|((_, span), colour)| (span, colour));
        let colours: Vec<_> = holes.chain([(span, MATCH_COLOUR)]).collect();
        for line in (first..=last).take(MAX_LINES) {
            let whole = source.lines().span(line, text);
            let middle = span.start.max(whole.start);
            let shown = Span::new(
                middle.saturating_sub(MAX_BYTES).max(whole.start),
                (middle + MAX_BYTES).min(whole.end),
            )
            .widened(text);
            let mut cuts: Vec<_> = colours
                .iter()
                .flat_map(|(span, _)| [span.start, span.end])
                .filter(|cut| shown.range().contains(cut))
                .collect();
            cuts.extend([shown.start, shown.end]);
            cuts.sort_unstable();
            _ = write!(
                out,
                "{:>5} │ {}",
                line + 1,
                if shown.start > whole.start { "…" } else { "" }
            );
            for part in cuts.windows(2) {
                let colour = colours
                    .iter()
                    .find(|(span, _)| span.range().contains(&part[0]));
                *out += &self.screen.painted(
                    &text[part[0]..part[1]],
                    colour.map_or("", |&(_, colour)| colour),
                );
            }
            *out += if shown.end < whole.end { "…\n" } else { "\n" };
        }
        if last - first >= MAX_LINES {
            *out += "      ⋮\n";
        }
    }

    pub fn rewrite(self, source: &Source, rewrite: &Rewrite) -> String {
        if self.format != Format::Json {
            return self
                .screen
                .diff(source.name(), source.text(), &rewrite.text);
        }
        let mut cursor = Cursor::new(source);
        rewrite
            .edits
            .iter()
            .map(|edit| {
                json_line(&Record {
                    replacement: Some(&edit.node),
                    ..cursor.record(edit.span)
                })
            })
            .collect()
    }
}
