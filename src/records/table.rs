//! CSV and TSV: a header, then rows.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::row::{self, Dialect, Field, Scanned};
use super::{Options, Step, Stream, guess};
use crate::files::FileError;
use crate::text::wording::{counted, found};
use crate::{Diagnostic, Span};

pub(super) struct Table {
    dialect: Dialect,
    header_line: usize,
    width: usize,
    fields: Vec<Field>,
    /// Where the current row starts in the window.
    pub start: usize,
    /// Before this place in the stream a quote was sought in vain. Rows there keep to one line,
    /// so that no text is searched again and again.
    searched_to: usize,
    has_warned_of_long_row: bool,
    /// Whether the header has a space after each separator, which is then no part of a field.
    is_spaced: bool,
}

impl Table {
    /// Reads up to and including the header, and gives the column names.
    pub fn open(
        stream: &mut Stream,
        mut options: Options,
        wanted: &[&str],
    ) -> Result<Option<(Self, Vec<String>)>, FileError> {
        if let Some(declared) = guess::declared_separator(stream.rest()) {
            options.separator = options.separator.or(Some(declared));
            stream.skip_line();
        }
        if let Some(line) = options.header_line {
            while stream.origin().lines + 1 < line && !(stream.rest().is_empty() && stream.has_ended()) {
                if matches!(stream.take_line(options.max_record), Err(Step::NeedsInput)) {
                    stream.fill()?;
                }
            }
        }
        while !guess::has_enough(stream.rest(), options.format)
            && !stream.has_ended()
            && stream.rest().len() <= options.max_record
        {
            stream.fill()?;
        }
        if let Some(line) = options.header_line.filter(|&line| line > 1 && stream.rest().is_empty()) {
            return Err(FileError::Access(format!("`--header-line {line}` is past the end of the input")));
        }
        let layout = guess::layout(stream.rest(), options, wanted);
        stream.consume(layout.header_start);

        let dialect = Dialect { separator: layout.separator, quotes: options.quotes };
        let header_line = if options.header_line == Some(0) { 0 } else { stream.origin().lines + 1 };
        let mut table = Self {
            dialect,
            header_line,
            width: usize::MAX,
            fields: Vec::new(),
            start: 0,
            searched_to: 0,
            has_warned_of_long_row: false,
            is_spaced: false,
        };
        if header_line == 0 {
            return Ok(Some((table, unique_names((0..layout.width).map(|_| "".into())))));
        }
        loop {
            match table.advance(stream, options.max_record) {
                Step::NeedsInput => stream.fill()?,
                Step::Broken(error) => return Err(FileError::Content(error)),
                Step::End => return Ok(None),
                Step::Record | Step::Doubtful(_) => break,
            }
        }
        table.width = table.fields.len();
        let header = &stream.text()[table.start..];
        table.is_spaced =
            table.width > 1 && table.fields[1..].iter().all(|field| header[field.span.range()].starts_with(' '));
        let names = unique_names((0..table.width).map(|column| table.field(stream.text(), column)));
        Ok(Some((table, names)))
    }

    pub fn reading(&self) -> String {
        let header = if self.header_line == 0 {
            "no header".to_owned()
        } else {
            format!("the header on line {}", self.header_line)
        };
        let fields = match self.dialect.separator {
            guess::NO_SEPARATOR => "one column".to_owned(),
            separator => format!("{} between fields", found(&char::from(separator).to_string())),
        };
        format!(
            "as a table with {fields} and {header}; `--separator`, `--header-line` (0 for none) and `--from` say otherwise"
        )
    }

    #[inline]
    pub fn advance(&mut self, stream: &mut Stream, max_record: usize) -> Step {
        loop {
            let (mut rest, mut is_whole) = (stream.rest(), stream.has_ended());
            if rest.is_empty() {
                return stream.starved();
            }
            if stream.position() < self.searched_to
                && let Some(length) = rest.find(['\n', '\r'])
            {
                (rest, is_whole) = (&rest[..length], true);
            }
            let length = match row::scan(rest, self.dialect, is_whole, &mut self.fields) {
                Scanned::Row(length) if length <= max_record => length,
                Scanned::Incomplete { .. } if rest.len() <= max_record => return Step::NeedsInput,
                Scanned::Unclosed { quote, reached } => return self.unclosed(stream, quote, reached),
                Scanned::Incomplete { quote: Some(quote) } if rest[quote..].contains(['\n', '\r']) => {
                    return self.unclosed(stream, quote, rest.len());
                }
                Scanned::Row(_) | Scanned::Incomplete { .. } => return stream.refuse_record(max_record),
            };
            let is_filled = |field: &&Field| !rest[field.span.range()].trim_start().is_empty();
            let is_blank = !self.fields.iter().any(|field| is_filled(&field));
            let extra =
                self.fields.iter().skip(self.width).find(is_filled).filter(|_| !self.has_warned_of_long_row).copied();
            self.start = stream.at();
            stream.consume(length);
            stream.consume_break();
            match extra {
                Some(extra) => return self.long_row(stream, extra.span),
                None if is_blank => {}
                None => return Step::Record,
            }
        }
    }

    fn unclosed(&mut self, stream: &mut Stream, quote: usize, reached: usize) -> Step {
        self.searched_to = self.searched_to.max(stream.position() + reached);
        let error = Diagnostic::error("records::unclosed_quote", "this quote is never closed")
            .at(Span::new(quote, quote + 1), "the record is skipped")
            .with_help("a quote within a quoted field is written twice; if quotes are plain text in this file, pass `--no-quotes`")
            .in_source(&stream.excerpt(stream.at(), stream.at() + quote));
        stream.consume(quote);
        stream.skip_line();
        Step::Broken(error)
    }

    fn long_row(&mut self, stream: &mut Stream, extra: Span) -> Step {
        self.has_warned_of_long_row = true;
        let message = format!("this row has {}, and the header {}", counted(self.fields.len(), "field"), self.width);
        let warning = Diagnostic::warning("records::long_row", message)
            .at(extra, "no column has this")
            .with_help("a field that holds the separator needs quotes; further rows like this one are not reported");
        Step::Doubtful(warning.in_source(&stream.excerpt(self.start, self.start + extra.end)))
    }

    /// A field that a short row lacks is empty.
    #[inline]
    pub fn field<'t>(&self, window: &'t str, column: usize) -> Cow<'t, str> {
        self.fields.get(column).map_or("".into(), |field| match field.text(&window[self.start..]) {
            Cow::Borrowed(text) if self.is_spaced && column > 0 => text.strip_prefix(' ').unwrap_or(text).into(),
            text => text,
        })
    }
}

/// A repeated name becomes `name_2`, and a missing one `column_3`.
fn unique_names<'t>(cells: impl Iterator<Item = Cow<'t, str>>) -> Vec<String> {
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
