//! The shape of a table's first rows under one separator: the facts that a layout is guessed from.

use std::collections::HashSet;

use super::row::{self, Dialect, Field, Scanned};
use crate::text::fold::folded;

pub(super) const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
const SAMPLED_ROWS: usize = 50;
const MAX_NAMES_SOUGHT: usize = 50;

/// A row that is not blank. A *figure* is a cell such as a number, a price or a date, and any other
/// cell that is not blank is a *word*.
pub(super) struct Row {
    /// Its offset in the sampled text.
    pub start: usize,
    /// How many fields it has.
    pub width: usize,
    /// Its width without trailing blank fields, which spreadsheets add to pad a title.
    pub reach: usize,
    /// How many of its cells are not blank.
    pub filled: usize,
    pub figures: usize,
    /// How many of the wanted names it holds.
    pub named: usize,
    /// Whether a blank line is above it and none below.
    pub opens_block: bool,
    /// Whether it has a word above a column of nothing but figures.
    pub heads_figures: bool,
    /// Whether an earlier row has the same cells, as the header does in files that were joined.
    pub is_repeated: bool,
    /// Whether a cell without quotes holds what looks like a separator.
    pub holds_other_separator: bool,
    /// The cells, trimmed and case-folded.
    cells: Vec<String>,
}

impl Row {
    pub fn is_all_words(&self) -> bool {
        self.figures == 0
    }

    /// The signs that a row is a header, as a tuple that compares the stronger sign first.
    pub fn header_marks(&self) -> (bool, bool) {
        (self.heads_figures, self.opens_block)
    }

    /// Whether two cells or more are also in `other`, as the names of two related tables are.
    pub fn shares_names_with(&self, other: &Self) -> bool {
        let names: HashSet<_> = self.cells.iter().filter(|cell| !cell.is_empty()).collect();
        other
            .cells
            .iter()
            .filter(|cell| names.contains(cell))
            .count()
            > 1
    }

    pub fn has_header_marks(&self) -> bool {
        self.heads_figures || self.opens_block
    }
}

/// The first rows that are not blank. The names in `wanted` are folded.
pub(super) fn sample(text: &str, dialect: Dialect, wanted: &[String]) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    let (mut fields, mut start, mut follows_gap) = (Vec::new(), 0, false);
    while start < text.len() && rows.len() < SAMPLED_ROWS {
        let rest = &text[start..];
        let length = split_leniently(rest, dialect, &mut fields);
        let cells: Vec<String> = fields
            .iter()
            .map(|field| folded(field.text(rest).trim()))
            .collect();
        if let Some(last_filled) = cells.iter().rposition(|cell| !cell.is_empty()) {
            if let Some(above) = rows.last_mut() {
                above.opens_block &= !follows_gap;
            }
            let sought = wanted.iter().take(MAX_NAMES_SOUGHT);
            rows.push(Row {
                start,
                width: cells.len(),
                reach: last_filled + 1,
                filled: cells.iter().filter(|cell| !cell.is_empty()).count(),
                figures: cells.iter().filter(|cell| is_figure(cell)).count(),
                named: sought.filter(|name| cells.contains(name)).count(),
                opens_block: follows_gap && !rows.is_empty(),
                heads_figures: false,
                is_repeated: rows.iter().any(|above| above.cells == cells),
                holds_other_separator: fields
                    .iter()
                    .any(|field| !field.is_quoted() && holds_separator(&rest[field.span.range()])),
                cells,
            });
            follows_gap = false;
        } else {
            follows_gap = true;
        }
        start += length + 1 + usize::from(rest[length..].starts_with("\r\n"));
    }
    mark_heads_of_figures(&mut rows);
    rows
}

/// Splits a row and gives its length. One with an unclosed quote is split as a line of plain text.
fn split_leniently(text: &str, dialect: Dialect, fields: &mut Vec<Field>) -> usize {
    if let Scanned::Row(length) = row::scan(text, dialect, true, fields) {
        return length;
    }
    let length = text.find(['\n', '\r']).unwrap_or(text.len());
    let plain = Dialect::new(dialect.separator, false);
    row::scan(&text[..length], plain, true, fields);
    length
}

fn mark_heads_of_figures(rows: &mut [Row]) {
    #[derive(Clone, Copy, PartialEq)]
    enum Below {
        Nothing,
        OnlyFigures,
        AWord,
    }
    let width = rows.iter().map(|row| row.width).max().unwrap_or(0);
    let mut columns = vec![Below::Nothing; width];
    for row in rows.iter_mut().rev().filter(|row| !row.is_repeated) {
        for (cell, below) in row.cells.iter().zip(&mut columns) {
            if !cell.is_empty() && !is_figure(cell) {
                row.heads_figures |= *below == Below::OnlyFigures;
                *below = Below::AWord;
            } else if !cell.is_empty() && *below == Below::Nothing {
                *below = Below::OnlyFigures;
            }
        }
    }
}

/// Whether a digit comes before any letter, as in `-1,5`, `$12`, `5 kg` and `2026-01-03T10:00`.
fn is_figure(cell: &str) -> bool {
    cell.chars()
        .find(|c| c.is_alphanumeric())
        .is_some_and(char::is_numeric)
}

/// The commas in `1,5` and in `Lovelace, Ada` are ordinary text, and so do not count.
fn holds_separator(cell: &str) -> bool {
    let bytes = cell.as_bytes();
    bytes.iter().enumerate().any(|(at, byte)| match byte {
        b',' => match (bytes[..at].last(), bytes.get(at + 1)) {
            (_, Some(b' ')) => false,
            (Some(before), Some(after)) => !before.is_ascii_digit() || !after.is_ascii_digit(),
            _ => true,
        },
        _ => SEPARATORS.contains(byte),
    })
}
