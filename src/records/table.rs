//! CSV and TSV: a header, then rows.

use std::borrow::Cow;
use std::sync::Arc;

use super::header::{Header, fields_in_words, two_readings, unique_names};
use super::layout::{self, NO_SEPARATOR};
use super::quotes::Quoting;
use super::row::{self, Dialect, Field, Scanned};
use super::skip::{RowEvent, RowSkip};
use super::{Format, Options, Step, Stream, guess, stray_quotes};
use crate::files::FileError;
use crate::text::wording::counted;
use crate::{Diagnostic, Span};

/// Programs that date from DOS end a file with this character, on a line of its own.
const DOS_END_OF_FILE: &str = "\x1A";

pub(super) struct Table {
    dialect: Dialect,
    header_line: usize,
    width: usize,
    fields: Vec<Field>,
    /// Where the current row starts in the window.
    pub start: usize,
    /// The stream position up to which a closing quote was sought in vain. Rows that start before
    /// it are confined to one line, so that the same text is not searched repeatedly.
    searched_to: usize,
    has_warned_of_long_row: bool,
    has_warned_of_joined_rows: bool,
    is_tsv: bool,
    header: Arc<Header>,
    /// Whether the header of another table has come, which ends this one.
    has_ended: bool,
    /// Whether a blank row was skipped since the last record.
    follows_gap: bool,

    /// Whether the header has a space after each separator, which is then no part of a field.
    is_spaced: bool,
    /// Whether this is a Markdown table, whose cells are padded with spaces on both sides.
    is_markdown: bool,
    keeps_blank_rows: bool,
    /// With one column, an empty line is a blank row. With more, it is not a row at all.
    is_one_column: bool,
    oversized: Option<Box<Oversized>>,
}

/// A row that has outgrown the limit, while its end is sought.
struct Oversized {
    skip: RowSkip,
    too_large: Diagnostic,
    /// What to say instead if the quote that was open at the limit is never closed.
    unclosed: Option<Diagnostic>,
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
            while stream.origin().lines + 1 < line
                && !(stream.rest().is_empty() && stream.has_ended())
            {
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
        if let Some(line) = options
            .header_line
            .filter(|&line| line > 1 && stream.rest().is_empty())
        {
            return Err(FileError::Access(format!(
                "`--header-line {line}` is past the end of the input"
            )));
        }
        let layout = layout::guess(stream.rest(), &options, wanted);
        if let Some(rival) = layout.rival {
            let warning = two_readings(stream, &layout, rival);
            stream.warnings.push(warning);
        }
        stream.consume(layout.header_start);

        let dialect = Dialect::new(layout.separator, options.quotes);
        let header_line = if options.header_line == Some(0) {
            0
        } else {
            stream.origin().lines + 1
        };
        let mut table = Self {
            dialect,
            header_line,
            width: usize::MAX,
            fields: Vec::new(),
            start: 0,
            searched_to: 0,
            has_warned_of_long_row: false,
            has_warned_of_joined_rows: false,
            header: Arc::default(),
            has_ended: false,
            follows_gap: false,
            is_tsv: layout.separator == b'\t'
                || (layout.separator == NO_SEPARATOR && options.format == Some(Format::Tsv)),
            is_spaced: false,
            is_markdown: false,
            keeps_blank_rows: options.keeps_blank_rows && header_line == 0,
            is_one_column: false,
            oversized: None,
        };
        if header_line == 0 {
            table.is_one_column = layout.width == 1;
            return Ok(Some((
                table,
                unique_names((0..layout.width).map(|_| "".into())),
            )));
        }
        loop {
            match table.advance(stream, options.max_record) {
                Step::NeedsInput => stream.fill()?,
                Step::Broken(error) => return Err(FileError::Content(error)),
                Step::End => return Ok(None),
                // The guess has passed over a row such as `"",""` only if the header came in the same chunk.
                Step::Record | Step::Doubtful(_) if table.is_blank(stream.text()) => {}
                Step::Record | Step::Doubtful(_) => break,
            }
        }
        if let Some(error) = stream.undecodable(table.start, stream.at()) {
            return Err(FileError::Content(error));
        }
        table.width = table.fields.len();
        let header = &stream.text()[table.start..];
        let follows_space = |field: &Field| match field.quoting {
            Quoting::Bare => header[field.span.range()].starts_with(' '),
            _ => dialect.separator != b' ' && header[..field.span.start].ends_with(" \""),
        };
        table.is_spaced = table.width > 1 && table.fields[1..].iter().all(follows_space);
        table.keeps_blank_rows = options.keeps_blank_rows;
        table.is_one_column = table.width == 1;
        let names = unique_names((0..table.width).map(|column| table.field(stream.text(), column)));
        if table.width > 1 {
            let row = &stream.text()[table.start..stream.at()];
            table.header = Arc::new(Header::new(row, &table.fields, &names));
        }
        if dialect.separator == b'|' {
            table.skip_markdown_rule(stream, options.max_record)?;
        }
        Ok(Some((table, names)))
    }

    fn is_blank(&self, window: &str) -> bool {
        (0..self.fields.len()).all(|column| self.field(window, column).trim().is_empty())
    }

    /// Passes over the `|---|---|` that a Markdown table has below its header.
    fn skip_markdown_rule(
        &mut self,
        stream: &mut Stream,
        max_record: usize,
    ) -> Result<(), FileError> {
        let line = loop {
            let rest = stream.rest();
            match rest.find(['\n', '\r']) {
                Some(length) => break &rest[..length],
                None if stream.has_ended() || rest.len() > max_record => break rest,
                None => stream.fill()?,
            }
        };
        let line = line.trim();
        let inner = line.strip_prefix('|').unwrap_or(line);
        // A lone dash is how many exports write a missing value.
        let is_rule = |cell: &str| {
            let dashes = cell.trim_matches(':');
            cell.len() >= 3 && !dashes.is_empty() && dashes.bytes().all(|byte| byte == b'-')
        };
        let mut cells = inner.strip_suffix('|').unwrap_or(inner).split('|');
        if line.split('|').count() == self.width && cells.all(|cell| is_rule(cell.trim())) {
            self.is_markdown = true;
            self.dialect.quotes = false;
            // What follows the closing bar is in no column, so a row that has text there is too long.
            self.width -= usize::from(line.ends_with('|'));
            stream.skip_line();
        }
        Ok(())
    }

    /// Whether reading from `position` is independent of earlier rows, so that a scout can do it.
    pub fn is_settled(&self, position: usize) -> bool {
        !self.has_ended
            && !self.follows_gap
            && self.oversized.is_none()
            && position >= self.searched_to
    }

    pub fn fork(&self) -> Self {
        Self {
            fields: Vec::with_capacity(self.fields.len()),
            searched_to: 0,
            oversized: None,
            header: Arc::clone(&self.header),
            ..*self
        }
    }

    pub fn layout(&self) -> (Option<u8>, usize) {
        let separator = Some(self.dialect.separator).filter(|&byte| byte != NO_SEPARATOR);
        (separator, self.header_line)
    }

    pub fn reading(&self) -> String {
        let header = if self.header_line == 0 {
            "no header".to_owned()
        } else {
            format!("the header on line {}", self.header_line)
        };
        let fields = fields_in_words(self.dialect.separator);
        format!(
            "as a table with {fields} and {header}; `--separator`, `--header-line` (0 for none) and `--from` say otherwise"
        )
    }

    #[inline]
    pub fn advance(&mut self, stream: &mut Stream, max_record: usize) -> Step {
        if let Some(oversized) = self.oversized.take() {
            return self.pass_over(stream, oversized);
        }
        if self.has_ended {
            return Step::End;
        }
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
            let mut scanned = row::scan(rest, self.dialect, is_whole, &mut self.fields);
            if self.is_tsv {
                let tsv = stray_quotes::Tsv {
                    dialect: self.dialect,
                    width: self.width,
                    max_record,
                };
                scanned = tsv.reconsider(scanned, rest, is_whole, &mut self.fields);
            }
            let length = match scanned {
                Scanned::Row(length) if length <= max_record => length,
                Scanned::Incomplete { .. } if rest.len() <= max_record => return Step::NeedsInput,
                Scanned::Unclosed { quote, reached } => {
                    return self.unclosed(stream, quote, reached);
                }
                Scanned::Row(length) => {
                    let error = stream.too_large(max_record);
                    stream.consume(length);
                    stream.consume_break();
                    return Step::Broken(error);
                }
                Scanned::Incomplete { quote } => return self.refuse(stream, quote, max_record),
            };
            let row = &rest[..length];
            if row == DOS_END_OF_FILE || self.header.is_repeated_by(row) {
                stream.consume(length);
                stream.consume_break();
                continue;
            }
            if self.is_markdown {
                self.join_escaped_bars(rest);
            }
            if self.fields.len() < self.width {
                self.reconsider_backslashes(row);
            }
            let follows_gap = std::mem::take(&mut self.follows_gap);
            if self.header.is_replaced_by(row, &self.fields, follows_gap) {
                if !self.header.is_respelt_by(row, &self.fields) {
                    return self.second_table(stream);
                }
                stream.consume(length);
                stream.consume_break();
                continue;
            }
            let is_filled = |field: &&Field| !rest[field.span.range()].trim_start().is_empty();
            let is_record = self
                .fields
                .iter()
                .any(|field| field.is_quoted() || is_filled(&field))
                || (self.keeps_blank_rows && (self.fields.len() > 1 || self.is_one_column));
            let extra = self
                .fields
                .iter()
                .skip(self.width)
                .find(is_filled)
                .filter(|_| !self.has_warned_of_long_row)
                .copied();
            let joins_rows = self.joins_rows(row);
            self.start = stream.at();
            stream.consume(length);
            stream.consume_break();
            match extra {
                Some(extra) => return self.long_row(stream, extra.span),
                None if joins_rows => return self.joined_rows(stream),
                None if is_record => return Step::Record,
                None => self.follows_gap = true,
            }
        }
    }

    #[cold]
    fn second_table(&mut self, stream: &mut Stream) -> Step {
        self.has_ended = true;
        let line = stream.origin().lines + 1;
        let message = "a table with other columns starts here, and is not read";
        let error = Diagnostic::error("records::second_table", message)
            .at(Span::new(0, 1), "its header")
            .with_help(format!("to read that table, pass `--header-line {line}`"));
        Step::Broken(error.in_source(&stream.excerpt(stream.at(), stream.at())))
    }

    /// Whether the quotes of `row` join lines that look like rows. Two such lines happen by chance,
    /// as in an address.
    #[inline]
    fn joins_rows(&self, row: &str) -> bool {
        !self.has_warned_of_joined_rows
            && self.width > 1
            && self.fields.iter().any(|field| field.is_quoted())
            && memchr::memchr2(b'\n', b'\r', row.as_bytes()).is_some()
            && stray_quotes::count_whole_rows(row, self.dialect.separator, self.width) > Some(2)
    }

    #[cold]
    fn joined_rows(&mut self, stream: &mut Stream) -> Step {
        self.has_warned_of_joined_rows = true;
        let message = "quotes make one record of several lines that each look like a row";
        let warning = Diagnostic::warning("records::joined_rows", message)
            .at(Span::new(0, 1), "the record starts here")
            .with_help("if quotes are plain text in this file, pass `--no-quotes`; further records like this one are not reported");
        Step::Doubtful(warning.in_source(&stream.excerpt(self.start, self.start)))
    }

    /// In Markdown, `\|` is a bar within a cell.
    fn join_escaped_bars(&mut self, row: &str) {
        self.fields.dedup_by(|next, cell| {
            let is_escaped = row[cell.span.range()].ends_with('\\');
            if is_escaped {
                cell.span.end = next.span.end;
            }
            is_escaped
        });
    }

    /// Reads a short row again without `\"` escapes. In `"C:\temp\",5"` the backslash looks like an
    /// escape, but that reading leaves the row one field short.
    #[inline(never)]
    fn reconsider_backslashes(&mut self, row: &str) {
        if self
            .fields
            .iter()
            .any(|field| field.quoting == Quoting::Backslashed)
        {
            let standard = Dialect {
                backslashes: false,
                ..self.dialect
            };
            let mut fields = Vec::new();
            if row::scan(row, standard, true, &mut fields) == Scanned::Row(row.len())
                && fields.len() == self.width
            {
                self.fields = fields;
            }
        }
    }

    /// Starts to skip a row whose end is not within the limit. `quote` is the one still open there.
    #[cold]
    fn refuse(&mut self, stream: &mut Stream, quote: Option<usize>, max_record: usize) -> Step {
        if !self.dialect.quotes || stream.position() < self.searched_to {
            return stream.refuse_record(max_record);
        }
        let oversized = Oversized {
            skip: RowSkip::new(self.dialect.separator),
            too_large: stream.too_large(max_record),
            unclosed: quote.map(|quote| unclosed_quote(stream, quote)),
        };
        self.pass_over(stream, Box::new(oversized))
    }

    #[cold]
    fn pass_over(&mut self, stream: &mut Stream, mut row: Box<Oversized>) -> Step {
        loop {
            let (length, event) = row.skip.feed(stream.rest()).unzip();
            stream.consume(length.unwrap_or(stream.rest().len()));
            let is_unclosed = match event {
                Some(RowEvent::BreakInQuotes) => {
                    stream.set_bookmark();
                    continue;
                }
                Some(RowEvent::End) => false,
                Some(RowEvent::Unclosed) => true,
                None if stream.has_ended() => row.skip.is_in_quotes_over_lines(),
                None => {
                    self.oversized = Some(row);
                    return Step::NeedsInput;
                }
            };
            if is_unclosed {
                self.searched_to = stream.position();
                stream.rewind();
                return Step::Broken(row.unclosed.unwrap_or(row.too_large));
            }
            stream.drop_bookmark();
            stream.consume_break();
            return Step::Broken(row.too_large);
        }
    }

    #[cold]
    fn unclosed(&mut self, stream: &mut Stream, quote: usize, reached: usize) -> Step {
        self.searched_to = self.searched_to.max(stream.position() + reached);
        let error = unclosed_quote(stream, quote);
        stream.consume(quote);
        stream.skip_line();
        Step::Broken(error)
    }

    #[cold]
    fn long_row(&mut self, stream: &mut Stream, extra: Span) -> Step {
        self.has_warned_of_long_row = true;
        // The outer bars of a Markdown row make fields that its reader would not count.
        let message = if self.is_markdown {
            "this row has more cells than the header".to_owned()
        } else {
            format!(
                "this row has {}, and the header {}",
                counted(self.fields.len(), "field"),
                self.width
            )
        };
        let warning = Diagnostic::warning("records::long_row", message)
            .at(extra, "no column has this")
            .with_help("a field that holds the separator needs quotes; further rows like this one are not reported");
        Step::Doubtful(warning.in_source(&stream.excerpt(self.start, self.start + extra.end)))
    }

    /// A field that a short row lacks is empty.
    #[inline]
    pub fn field<'t>(&self, window: &'t str, column: usize) -> Cow<'t, str> {
        let Some(field) = self.fields.get(column) else {
            return "".into();
        };
        let written = &window[self.start + field.span.start..self.start + field.span.end];
        match field.quoting {
            Quoting::Bare if self.is_markdown => {
                written.trim_matches(' ').replace("\\|", "|").into()
            }
            Quoting::Bare if self.is_spaced && column > 0 => {
                written.strip_prefix(' ').unwrap_or(written).into()
            }
            quoting => quoting.unescape(written),
        }
    }
}

fn unclosed_quote(stream: &mut Stream, quote: usize) -> Diagnostic {
    Diagnostic::error("records::unclosed_quote", "this quote is never closed")
        .at(Span::new(quote, quote + 1), "the record is skipped")
        .with_help("a quote within a quoted field is written twice; if quotes are plain text in this file, pass `--no-quotes`")
        .in_source(&stream.excerpt(stream.at(), stream.at() + quote))
}
