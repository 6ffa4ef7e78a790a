//! Which separator a table has, and which of its rows is the header.
//!
//! The two are guessed together. Each separator gives one reading of the first rows, and the
//! readings are compared. The names that the formula asks for are the best evidence; where a title
//! holds them too, the shape of the rows decides.

use super::row::Dialect;
use super::shape::{self, Row, SEPARATORS};
use super::{Format, Options};
use crate::text::fold::folded;

/// The separator of a table with one column. UTF-8 never contains this byte, so it splits nothing.
pub(super) const NO_SEPARATOR: u8 = 0xFF;
/// How many rows may be skipped as titles without further evidence, such as a blank line above the
/// header or a column of numbers below it.
pub(super) const TITLE_LINES: usize = 5;

pub(super) struct Layout {
    pub separator: u8,
    pub header_start: usize,
    /// The most fields in a sampled row.
    pub width: usize,
    /// How many of the wanted names the header holds.
    pub named: usize,
    /// Whether most rows are as wide as the header, and that has several columns.
    pub is_regular: bool,
    pub has_records: bool,
    pub rival: Option<Rival>,
}

/// Another reading, which the rows support about as well as the one that was taken.
#[derive(Clone, Copy)]
pub(super) struct Rival {
    pub separator: u8,
    pub header_start: usize,
}

pub(super) fn guess(text: &str, options: &Options, wanted: &[&str]) -> Layout {
    let wanted: Vec<String> = wanted.iter().map(|name| folded(name)).collect();
    let may_have_title = options.header_line.is_none();
    let read_with = |separator| {
        let rows = shape::sample(text, Dialect::new(separator, options.quotes), &wanted);
        Reading {
            separator,
            header: if may_have_title { header(&rows) } else { 0 },
            rows,
        }
    };
    let usual = match options.format {
        Some(Format::Tsv) => b'\t',
        _ => b',',
    };
    let mut taken = read_with(options.separator.unwrap_or(usual));
    let mut others = Vec::new();
    for separator in SEPARATORS {
        if options.separator.is_none() && separator != usual {
            let mut other = read_with(separator);
            if other.evidence() > taken.evidence() {
                std::mem::swap(&mut other, &mut taken);
            }
            others.push(other);
        }
    }

    let rival = match others.iter().find(|other| other.rivals(&taken)) {
        Some(other) => Some(other.with_header(other.header)),
        None if may_have_title => {
            rival_header(&taken.rows, taken.header).map(|index| taken.with_header(index))
        }
        None => None,
    };
    let (table, agreeing) = (taken.table(), taken.agreeing().count());
    // Under a header of one column, a comma is part of the value, as in `3,50`.
    let is_one_column =
        agreeing == 0 && options.separator.is_none() && options.header_line != Some(0);
    Layout {
        separator: if is_one_column {
            NO_SEPARATOR
        } else {
            taken.separator
        },
        header_start: table.first().map_or(0, |header| header.start),
        width: table.iter().map(|row| row.width).max().unwrap_or(0),
        named: taken.evidence().named,
        is_regular: 4 * agreeing > 3 * table.len(),
        has_records: table.len() > 1,
        rival,
    }
}

/// The first rows, as one separator splits them.
struct Reading {
    separator: u8,
    rows: Vec<Row>,
    /// An index into `rows`.
    header: usize,
}

/// The evidence for a reading. The derived ordering compares the fields from top to bottom.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    /// The wanted names that the header holds.
    named: usize,
    /// The rows that are as wide as the header, and hold no other separator.
    clean: usize,
    /// The rows that are as wide as the header.
    agreeing: usize,
}

impl Reading {
    /// The header and the rows below it.
    fn table(&self) -> &[Row] {
        &self.rows[self.header..]
    }

    /// The rows that are as wide as the header. There are none if the header has one column, since
    /// any text would agree with that.
    fn agreeing(&self) -> impl Iterator<Item = &Row> {
        let width = self.table().first().map_or(0, |header| header.width);
        self.table()
            .iter()
            .filter(move |row| width > 1 && row.width == width)
    }

    fn evidence(&self) -> Evidence {
        let header = self.table().first();
        let has_a_word = header.is_some_and(|header| header.figures < header.filled);
        Evidence {
            named: header.map_or(0, |header| header.named),
            clean: self
                .agreeing()
                .filter(|row| has_a_word && !row.holds_other_separator)
                .count(),
            agreeing: self.agreeing().count(),
        }
    }

    /// Whether this reading deserves a warning: it ties with `taken`, or its rows are more regular
    /// and it lost only because its header has fewer of the wanted names.
    fn rivals(&self, taken: &Self) -> bool {
        let (own, theirs) = (self.evidence(), taken.evidence());
        let Some(header) = self.table().first().filter(|_| own.agreeing > 1) else {
            return false;
        };
        let is_taken_ragged = (1..taken.table().len()).contains(&theirs.agreeing);
        let has_better_shape = own.clean > theirs.clean
            && header.is_all_words()
            && (header.heads_figures || is_taken_ragged);
        (own == theirs && own.named > 0) || has_better_shape
    }

    fn with_header(&self, index: usize) -> Rival {
        Rival {
            separator: self.separator,
            header_start: self.rows[index].start,
        }
    }
}

/// The index of the header row. By default, it is the first row that has at least the most common
/// width, and more than half as many filled cells as the fullest row. A plausible header that
/// contains wanted names takes precedence.
fn header(rows: &[Row]) -> usize {
    let usual_width = rows
        .iter()
        .map(|row| row.width)
        .max_by_key(|&width| (rows.iter().filter(|row| row.width == width).count(), width));
    let most_filled = rows.iter().map(|row| row.filled).max().unwrap_or(0);
    let by_shape = rows
        .iter()
        .position(|row| Some(row.width) >= usual_width && 2 * row.filled > most_filled)
        .unwrap_or(0);
    let could_be_header = |&index: &usize| {
        let row = &rows[index];
        let is_below_titles = rows[..index].iter().all(|above| above.filled < row.filled);
        let is_set_apart =
            rows[by_shape].named == 0 && index <= TITLE_LINES && (row.named > 1 || row.opens_block);
        row.named > 0
            && (index <= by_shape || is_below_titles || is_set_apart || starts_table(rows, index))
    };
    (0..rows.len())
        .filter(could_be_header)
        .reduce(|earlier, later| {
            if displaces(rows, later, earlier) {
                later
            } else {
                earlier
            }
        })
        .unwrap_or(by_shape)
}

/// Whether a row looks like a header by its shape alone: it has only words, repeats no earlier row,
/// and has the same width as most rows below it.
fn starts_table(rows: &[Row], index: usize) -> bool {
    let (row, below) = (&rows[index], &rows[index + 1..]);
    let fitting = below.iter().filter(|next| next.width == row.width).count();
    row.is_all_words()
        && !row.is_repeated
        && 2 * fitting > below.len()
        && (index <= TITLE_LINES || row.has_header_marks())
}

/// Whether the row at `later` is the header, and the one at `earlier` only a title.
fn displaces(rows: &[Row], later: usize, earlier: usize) -> bool {
    let (row, above) = (&rows[later], &rows[earlier]);
    if row.named != above.named {
        return row.named > above.named;
    }
    if heads_own_table(rows, earlier, later) {
        return false;
    }
    let is_last = later + 1 == rows.len();
    if row.reach > above.reach && (starts_table(rows, later) || (is_last && later == earlier + 1)) {
        return row.is_all_words();
    }
    let has_most_rows = rows.len() - later >= later - earlier;
    starts_table(rows, later)
        && row.reach == above.reach
        && row.header_marks() > above.header_marks()
        && has_most_rows
}

/// Whether the row at `earlier` has records of its own, so that the one at `later` starts a summary or
/// a second table.
fn heads_own_table(rows: &[Row], earlier: usize, later: usize) -> bool {
    let header = &rows[earlier];
    let is_record = |row: &&Row| row.width == header.width && row.reach <= header.reach;
    let below = rows[earlier + 1..later].iter();
    let records: Vec<&Row> = below.take_while(is_record).collect();
    let is_first = earlier == 0 || header.opens_block || rows[earlier - 1].filled < header.filled;
    if !header.is_all_words() || !is_first || records.is_empty() {
        return false;
    }
    // Lines such as `Name;Ann`, `Town;Oslo` and `Year;2026` above a table look much like one. But they
    // are few, and either mix words with figures or are fewer than its records. A column of figures
    // above a block as short as a summary is a table all the same.
    let is_mixed = header.reach == 2 && records.iter().any(|row| row.figures != records[0].figures);
    let later_records = rows.len() - later - 1;
    let has_figures = records.len() > 1 && records.iter().all(|row| row.figures > 0);
    let is_shorter =
        records.len() < later_records && !(has_figures && later_records <= 2 * TITLE_LINES);
    let may_be_title = records.len() <= 2 * TITLE_LINES && (is_mixed || is_shorter);
    !may_be_title || header.shares_names_with(&rows[later])
}

/// A row that could be the header as well as the one that was taken.
fn rival_header(rows: &[Row], taken: usize) -> Option<usize> {
    let header = rows.get(taken).filter(|header| header.named > 0)?;
    let is_rival = |&index: &usize| {
        let row = &rows[index];
        let is_as_full = row.reach >= header.reach && row.filled >= header.filled;
        let is_as_marked = row.header_marks() >= header.header_marks();
        let is_as_named = row.named == header.named;
        if index < taken {
            let has_own_records = taken - index > 2;
            is_as_full && (is_as_marked || (is_as_named && has_own_records))
        } else if row.reach > header.reach {
            row.has_header_marks()
        } else {
            is_as_full && is_as_marked && is_as_named && row.width > 1
        }
    };
    (0..rows.len())
        .filter(|&index| index != taken && starts_table(rows, index))
        .find(is_rival)
}
