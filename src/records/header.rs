//! A table's header: its column names, the rows that are headers too, and the doubt about which it is.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::Stream;
use super::layout::{Layout, NO_SEPARATOR, Rival};
use super::row::Field;
use crate::text::wording::found;
use crate::{Diagnostic, Span};

/// The header of a table with several columns. In one column, a value may well be the column's name.
#[derive(Default)]
pub(super) struct Header {
    /// The whole row, as it is written.
    text: String,
    /// The row up to the end of its first name.
    first: String,
    /// The number of columns, without the unnamed ones at the end.
    reach: usize,
    columns: Vec<String>,
    names: HashSet<String>,
}

impl Header {
    pub fn new(row: &str, fields: &[Field], names: &[String]) -> Self {
        // The first name may be empty, and every row starts with that.
        let first = fields.iter().find(|field| !field.span.is_empty());
        Self {
            first: row[..first.map_or(0, |field| field.span.end)].to_owned(),
            text: row.trim_end_matches(['\n', '\r']).to_owned(),
            reach: (fields.iter().rposition(|field| !field.span.is_empty()))
                .map_or(0, |last| last + 1),
            columns: names.to_vec(),
            names: names.iter().cloned().collect(),
        }
    }

    /// Whether `row` is this header again, as in files that were joined.
    #[inline]
    pub fn is_repeated_by(&self, row: &str) -> bool {
        let row = row.strip_prefix('\u{FEFF}').unwrap_or(row);
        !row.is_empty() && row == self.text
    }

    /// Whether the fields of `row` are this header's names, but for quotes and spaces.
    pub fn is_respelt_by(&self, row: &str, fields: &[Field]) -> bool {
        fields.len() == self.columns.len()
            && (fields.iter().zip(&self.columns))
                .all(|(field, name)| field.text(row).trim() == name)
    }

    /// Whether `row` is the header of another table, as the names that it shares with this one show.
    /// Below a blank row, fewer signs are enough.
    #[inline]
    pub fn is_replaced_by(&self, row: &str, fields: &[Field], follows_gap: bool) -> bool {
        // Spreadsheets pad all rows to one width, so then only the first name gives a header away.
        let is_usual =
            !follows_gap && fields.len() == self.names.len() && !row.starts_with(&self.first);
        !is_usual && !self.names.is_empty() && self.has_names_in(row, fields, follows_gap)
    }

    #[inline(never)]
    fn has_names_in(&self, row: &str, fields: &[Field], follows_gap: bool) -> bool {
        let is_name = |field: &&Field| self.names.contains(field.text(row).trim());
        let is_filled = |field: &Field| !field.text(row).trim().is_empty();
        let reach = fields
            .iter()
            .rposition(is_filled)
            .map_or(0, |last| last + 1);
        let is_all_words = || !row.contains(char::is_numeric);
        match fields.iter().filter(is_name).count() {
            0 => false,
            1 if follows_gap => reach > 1 && reach != self.reach && is_all_words(),
            1 => reach > self.columns.len() && is_all_words(),
            // A full row may hold the names by chance, as in a table that describes columns.
            shared => reach != self.reach || shared == reach || (follows_gap && is_all_words()),
        }
    }
}

pub(super) fn fields_in_words(separator: u8) -> String {
    match separator {
        NO_SEPARATOR => "one column".to_owned(),
        _ => format!(
            "{} between fields",
            found(&char::from(separator).to_string())
        ),
    }
}

/// Says which of two readings of [`Stream::rest`] was taken, and how to get the other.
pub(super) fn two_readings(stream: &mut Stream, taken: &Layout, rival: Rival) -> Diagnostic {
    let last = taken.header_start.max(rival.header_start);
    let source = stream.excerpt(stream.at(), stream.at() + last);
    let line_of = |start: usize| source.position(start).line;
    let line_at = |start: usize| {
        let rest = &source.text()[start..];
        Span::new(start, start + rest.find(['\n', '\r']).unwrap_or(rest.len()))
    };
    let flags = |separator: u8, start: usize| {
        let line = format!("--header-line {}", line_of(start));
        match separator {
            _ if separator == NO_SEPARATOR || taken.separator == rival.separator => line,
            b'\t' => format!("--separator tab {line}"),
            _ => format!("--separator '{}' {line}", char::from(separator)),
        }
    };
    let message = format!(
        "this table can be read in two ways, and is read with {} and the header on line {}",
        fields_in_words(taken.separator),
        line_of(taken.header_start)
    );
    let help = format!(
        "for the other reading pass `{}`; to confirm this one, `{}`",
        flags(rival.separator, rival.header_start),
        flags(taken.separator, taken.header_start)
    );
    let mut warning = Diagnostic::warning("records::two_readings", message)
        .at(line_at(taken.header_start), "taken for the header");
    if rival.header_start != taken.header_start {
        warning = warning.with_label(line_at(rival.header_start), "this could be the header too");
    }
    warning.with_help(help).in_source(&source)
}

/// A repeated name becomes `name_2`, and a missing one `column_3`.
pub(super) fn unique_names<'t>(cells: impl Iterator<Item = Cow<'t, str>>) -> Vec<String> {
    let name = |(index, cell): (usize, Cow<'_, str>)| match cell
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect::<Vec<_>>()
    {
        lines if lines.is_empty() => format!("column_{}", index + 1),
        lines => lines.join(" "),
    };
    let mut names: Vec<String> = cells.enumerate().map(name).collect();
    let written: HashSet<String> = names.iter().cloned().collect();
    let mut numbers: HashMap<String, usize> = HashMap::new();
    for name in &mut names {
        let number = numbers.entry(name.clone()).or_default();
        *number += 1;
        if *number > 1 {
            while written.contains(&format!("{name}_{number}")) {
                *number += 1;
            }
            *name = format!("{name}_{number}");
        }
    }
    names
}
