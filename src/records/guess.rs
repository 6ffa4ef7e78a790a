//! What the first chunk of a file says about its format, its separator and its header.
//!
//! The names that the formula asks for are the best evidence: a row that holds them is the header.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::row::{self, Dialect, Scanned};
use super::{Format, Options};
use crate::text::fold::folded;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// No UTF-8 text holds this byte.
pub(super) const NO_SEPARATOR: u8 = 0xFF;
const TITLE_LINES: usize = 5;
const SAMPLED_ROWS: usize = 50;
/// So much JSON on one line is not taken for a line of text that happens to start like it.
const CLEARLY_JSON: usize = 4 << 10;

/// Whether `text` is enough to guess from: it holds a whole line that is not blank.
pub(super) fn has_enough(text: &str, format: Option<Format>) -> bool {
    let start = text.trim_start();
    match format {
        Some(Format::Lines | Format::Json | Format::Jsonl) => !text.is_empty(),
        None if start.len() > CLEARLY_JSON && start.starts_with(['{', '[']) => true,
        _ => start.contains(['\n', '\r']),
    }
}

/// The same, but a table's header is waited for while the first few lines could be its title.
pub(super) fn is_settled(text: &str, options: Options, wanted: &[&str]) -> bool {
    let awaits_header = || {
        let may_be_table = matches!(options.format, Some(Format::Csv | Format::Tsv))
            || (options.format.is_none() && !wants_line(wanted) && json_format(text).is_none());
        may_be_table
            && !wanted.is_empty()
            && options.header_line.is_none()
            && text.lines().nth(TITLE_LINES).is_none()
            && layout(text, options, wanted).named == 0
    };
    has_enough(text, options.format) && !awaits_header()
}

fn wants_line(wanted: &[&str]) -> bool {
    wanted.iter().any(|name| name.eq_ignore_ascii_case("line"))
}

pub(super) fn format(text: &str, options: Options, wanted: &[&str]) -> Format {
    match options.format {
        // An opener alone on its line is indented JSON, whatever the file is called.
        Some(Format::Jsonl) if matches!(text.trim_start().lines().next().map(str::trim), Some("{" | "[")) => {
            return Format::Json;
        }
        Some(format) => return format,
        None => {}
    }
    if options.separator.is_some() || options.header_line.is_some() || declared_separator(text).is_some() {
        return Format::Csv;
    }
    if let Some(json) = json_format(text) {
        return if wanted.len() == 1 && wants_line(wanted) && !text.contains("\"line\"") {
            Format::Lines
        } else {
            json
        };
    }
    let layout = layout(text, options, wanted);
    let is_table = if wants_line(wanted) {
        layout.named == wanted.len() && layout.is_regular
    } else {
        layout.named > 0 || layout.is_regular
    };
    if is_table { Format::Csv } else { Format::Lines }
}

fn json_format(text: &str) -> Option<Format> {
    let text = text.trim_start();
    let mut lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let (first, second) = (lines.next()?, lines.next());
    let parsed = serde_json::from_str::<IgnoredAny>(first);
    match first.as_bytes()[0] {
        b'{' if parsed.is_ok() && second.is_none_or(|line| line.starts_with('{')) => Some(Format::Jsonl),
        b'{' if text[1..].trim_start().starts_with(['"', '}']) => Some(Format::Json),
        b'[' if parsed.is_ok() => Some(if second.is_some() { Format::Jsonl } else { Format::Json }),
        // `[2026-12-25 10:00] started` is a line of a log.
        b'[' if first[1..].trim_start().starts_with("{\"") => Some(Format::Json),
        b'[' => IgnoredAny::deserialize(&mut serde_json::Deserializer::from_str(
            first.trim_end_matches(super::json_path::is_in_number),
        ))
        .is_err_and(|error| error.is_eof())
        .then_some(Format::Json),
        _ => None,
    }
}

/// A first line such as `sep=;`, as spreadsheets write it.
pub(super) fn declared_separator(text: &str) -> Option<u8> {
    let line = text.split(['\n', '\r']).next()?;
    match line.strip_prefix('"').and_then(|line| line.strip_suffix('"')).unwrap_or(line).as_bytes() {
        [name @ .., b'=', separator] if name.eq_ignore_ascii_case(b"sep") && *separator != b'"' => Some(*separator),
        _ => None,
    }
}

pub(super) struct Layout {
    pub separator: u8,
    pub header_start: usize,
    /// The most fields in a sampled row.
    pub width: usize,
    /// How many of the wanted names the header holds.
    named: usize,
    /// How many rows are as wide as the header, if that has several columns.
    agreeing: usize,
    /// Whether most are.
    is_regular: bool,
}

struct Row {
    start: usize,
    width: usize,
    filled: usize,
    named: usize,
    follows_gap: bool,
}

pub(super) fn layout(text: &str, options: Options, wanted: &[&str]) -> Layout {
    let wanted: Vec<String> = wanted.iter().map(|name| folded(name)).collect();
    let with = |separator| {
        layout_with(text, Dialect { separator, quotes: options.quotes }, &wanted, options.header_line.is_none())
    };
    let usual = with(options.separator.unwrap_or(if options.format == Some(Format::Tsv) { b'\t' } else { b',' }));
    let others = SEPARATORS.into_iter().filter(|_| options.separator.is_none()).map(with);
    let evidence = |layout: &Layout| (layout.named, layout.agreeing);
    let best = others.fold(usual, |best, other| if evidence(&other) > evidence(&best) { other } else { best });
    // Under a header of one column, a comma is part of the value, as in `3,50`.
    let is_one_column = best.agreeing == 0 && options.separator.is_none() && options.header_line != Some(0);
    Layout { separator: if is_one_column { NO_SEPARATOR } else { best.separator }, ..best }
}

fn layout_with(text: &str, dialect: Dialect, wanted: &[String], may_have_title: bool) -> Layout {
    let rows = sample(text, dialect, wanted);
    let rows = &rows[if may_have_title { header(&rows) } else { 0 }..];
    let (header_start, named, header_width) =
        rows.first().map_or((0, 0, 0), |header| (header.start, header.named, header.width));
    let agreeing = rows.iter().filter(|row| header_width > 1 && row.width == header_width).count();
    let width = rows.iter().map(|row| row.width).max().unwrap_or(0);
    Layout {
        separator: dialect.separator,
        header_start,
        width,
        named,
        agreeing,
        is_regular: 4 * agreeing > 3 * rows.len(),
    }
}

/// The header's index: the first row that is as wide as most and more than half filled, unless a
/// row above it, or one below mere titles, holds more of the wanted names.
fn header(rows: &[Row]) -> usize {
    let usual_width = rows
        .iter()
        .map(|row| row.width)
        .max_by_key(|&width| (rows.iter().filter(|row| row.width == width).count(), width));
    let most_filled = rows.iter().map(|row| row.filled).max().unwrap_or(0);
    let by_shape =
        rows.iter().position(|row| Some(row.width) >= usual_width && 2 * row.filled > most_filled).unwrap_or(0);
    let is_below_titles = |index: usize| rows[..index].iter().all(|above| above.filled < rows[index].filled);
    let is_set_apart = |row: &Row, index| index <= TITLE_LINES && (row.named > 1 || row.follows_gap);
    (0..rows.len())
        .filter(|&index| {
            index <= by_shape
                || is_below_titles(index)
                || (rows[by_shape].named == 0 && is_set_apart(&rows[index], index))
        })
        .fold(by_shape, |best, index| if rows[index].named > rows[best].named { index } else { best })
}

/// The first rows that are not blank.
fn sample(text: &str, dialect: Dialect, wanted: &[String]) -> Vec<Row> {
    let (mut rows, mut fields, mut start, mut gap) = (Vec::new(), Vec::new(), 0, false);
    while start < text.len() && rows.len() < SAMPLED_ROWS {
        let rest = &text[start..];
        let line_length = rest.find(['\n', '\r']).unwrap_or(rest.len());
        let length = match row::scan(rest, dialect, true, &mut fields) {
            Scanned::Row(length) => length,
            _ => {
                row::scan(&rest[..line_length], Dialect { quotes: false, ..dialect }, true, &mut fields);
                line_length
            }
        };
        let cells: Vec<String> =
            fields.iter().map(|field| folded(field.text(rest).trim())).filter(|cell| !cell.is_empty()).collect();
        if !cells.is_empty() {
            let named = wanted.iter().take(SAMPLED_ROWS).filter(|name| cells.contains(name)).count();
            rows.push(Row {
                start,
                width: fields.len(),
                filled: cells.len(),
                named,
                follows_gap: std::mem::take(&mut gap),
            });
        } else {
            gap = true;
        }
        start += length + if rest[length..].starts_with("\r\n") { 2 } else { 1 };
    }
    rows
}
