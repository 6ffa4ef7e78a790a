//! Reads CSV, TSV, JSON, JSON Lines and plain lines as the command does, in constant memory. The format, the
//! separator and the header are guessed, as `docs/records.md` describes.
//!
//! ```
//! use parsling::{host::Host, lttl, records::Reader};
//!
//! let fields = ["item", "price"];
//! let formula = lttl::compile(r#"item ": " price"#, &Host::columns(fields))?;
//! let table = "Prices\n\nPrice;Item\n1.50;tea\n";
//! for record in Reader::new("prices.csv", table.as_bytes(), fields).records()? {
//!     assert_eq!(formula.render(&record?), "tea: 1.50");
//! }
//! # Ok::<(), parsling::Error>(())
//! ```

// Within the crate, a reader never waits by itself. It answers `Step::NeedsInput`, and its caller flushes what it
// has written and then calls `Records::fill`.

mod fence;
mod guess;
mod header;
mod input;
mod json;
mod json_members;
mod json_path;
mod json_plain;
mod json_stream;
mod json_wrapper;
mod layout;
mod parsed;
mod quotes;
mod reader;
mod rewind;
mod row;
mod sample;
mod scout;
mod shape;
mod skip;
mod stray_quotes;
mod stream;
mod table;

use std::path::Path;
use std::sync::Arc;

pub use reader::{Reader, Record, Rows};

pub(crate) use parsed::Parsing;
#[cfg(feature = "cli")]
pub(crate) use parsed::with_parse_flags;
#[cfg(feature = "settings")]
pub(crate) use sample::{parsed_sample, sample};
#[cfg(feature = "readers")]
pub(crate) use scout::{Scout, Settings};
pub(crate) use stream::Stream;

use crate::files::FileError;
use crate::host::Value;
use crate::{Diagnostic, Span};

pub(crate) const DEFAULT_MAX_RECORD: usize = 16 << 20;

/// The format of a file of records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table, most likely with commas.
    Csv,
    /// A table, most likely with tabs.
    Tsv,
    /// An array of objects, or objects one after another.
    Json,
    /// An object on each line.
    Jsonl,
    /// Lines, each with the one field `line`.
    Lines,
}

impl Format {
    pub(crate) fn of_extension(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }

    /// The format that an extension, or the word after a Markdown fence, stands for.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "csv" => Self::Csv,
            "tsv" | "tab" => Self::Tsv,
            "json" => Self::Json,
            "jsonl" | "ndjson" => Self::Jsonl,
            _ => return None,
        })
    }
}

/// How to read the input. A setting that is `None` is guessed from the first chunk.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub format: Option<Format>,
    pub separator: Option<u8>,
    /// The header's line, from 1; 0 for a table without one.
    pub header_line: Option<usize>,
    pub quotes: bool,
    /// Whether a row of bare separators is a record.
    pub keeps_blank_rows: bool,
    /// The path to records that lie within other JSON. With one, the format is JSON.
    pub json_path: Option<String>,
    pub max_record: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: None,
            separator: None,
            header_line: None,
            quotes: true,
            keeps_blank_rows: false,
            json_path: None,
            max_record: DEFAULT_MAX_RECORD,
        }
    }
}

pub(crate) enum Step {
    /// There is a current record.
    Record,
    /// There is a current record, with a warning about it.
    Doubtful(Diagnostic),
    /// A record was skipped.
    Broken(Diagnostic),
    NeedsInput,
    End,
}

pub(crate) struct Records {
    stream: Stream,
    reader: Decoder,
    names: Arc<[String]>,
    max_record: usize,
}

enum Decoder {
    Lines(Span),
    Table(table::Table),
    Json(json::Json),
    ParsedLines(parsed::ParsedLines),
    Matches(parsed::Matches),
}

impl Records {
    /// Waits for the first chunk and reads the header. `wanted` are the variable names that will be
    /// asked for. They guide the guessing of format and layout, and for JSON they are the list of
    /// fields. Returns `None` for blank input.
    pub fn open(
        mut stream: Stream,
        mut options: Options,
        wanted: &[&str],
    ) -> Result<Option<Self>, FileError> {
        if options.json_path.is_some() {
            options.format = Some(Format::Json);
        }
        wait_until_settled(&mut stream, &options, wanted)?;
        if let Some(opening) = fence::opening(stream.rest())
            && options
                .format
                .map_or(!guess::wants_line(wanted), |format| format != Format::Lines)
        {
            stream.consume(opening.start);
            stream.skip_line();
            stream.end_at(opening.fence);
            options.format = options.format.or(opening.format);
            wait_until_settled(&mut stream, &options, wanted)?;
        }
        let format = guess::format(stream.rest(), &options, wanted);
        let (reader, names) = match format {
            _ if stream.rest().is_empty() => return Ok(None),
            // The header that has the wanted names may be what does not decode.
            Format::Lines
                if !wanted.is_empty()
                    && !guess::wants_line(wanted)
                    && let Some(error) = stream.undecodable(stream.at(), stream.text().len()) =>
            {
                return Err(FileError::Content(error));
            }
            Format::Lines => (Decoder::Lines(Span::default()), vec!["line".to_owned()]),
            Format::Json | Format::Jsonl => (
                Decoder::Json(json::Json::new(
                    format == Format::Jsonl,
                    options.json_path.as_deref(),
                    wanted.len(),
                )),
                wanted.iter().map(|&name| name.to_owned()).collect(),
            ),
            Format::Csv | Format::Tsv => {
                match table::Table::open(
                    &mut stream,
                    Options {
                        format: Some(format),
                        ..options.clone()
                    },
                    wanted,
                )? {
                    Some((table, names)) => (Decoder::Table(table), names),
                    None => return Ok(None),
                }
            }
        };
        Ok(Some(Self {
            stream,
            reader,
            names: names.into(),
            max_record: options.max_record,
        }))
    }

    /// The records that a grammar finds. Only the variables that the `wanted` names stand for have values.
    pub fn parsed(stream: Stream, parsing: &Parsing, max_record: usize, wanted: &[&str]) -> Self {
        let reader = match &parsing.record {
            Some(record) => Decoder::Matches(parsed::Matches::new(parsing, record, wanted)),
            None => Decoder::ParsedLines(parsed::ParsedLines::new(parsing, wanted)),
        };
        Self {
            stream,
            reader,
            names: parsing.names().into(),
            max_record,
        }
    }

    /// The variables, in the order that [`Records::value`] counts them.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// What the input was taken for, in a word or two.
    pub fn kind(&self) -> &'static str {
        match self.reader {
            Decoder::Lines(_) | Decoder::ParsedLines(_) => "lines",
            Decoder::Matches(_) => "a tree",
            Decoder::Table(_) => "a table",
            Decoder::Json(_) => "JSON",
        }
    }

    /// For a table: its separator, unless it has one column, and the line of its header, or 0.
    pub fn table_layout(&self) -> Option<(Option<u8>, usize)> {
        match &self.reader {
            Decoder::Table(table) => Some(table.layout()),
            _ => None,
        }
    }

    /// Describes how the input was interpreted, for the help of an unknown-variable error.
    pub fn reading(&self) -> String {
        match &self.reader {
            Decoder::Lines(_) => "as plain lines; `--from` names another format".to_owned(),
            Decoder::Table(table) => table.reading(),
            Decoder::Json(json) => json.reading(),
            Decoder::ParsedLines(_) | Decoder::Matches(_) => {
                "with a grammar, whose labels and rules are the variables".to_owned()
            }
        }
    }

    #[inline]
    pub fn advance(&mut self) -> Step {
        let step = self.read_record();
        if self.stream.has_flaws() {
            return self.refuse_undecodable(step);
        }
        step
    }

    /// Turns `step` into an error if its record has bytes that do not decode.
    #[cold]
    fn refuse_undecodable(&mut self, step: Step) -> Step {
        let error = match &step {
            Step::Record | Step::Doubtful(_) => {
                (self.stream).undecodable(self.record_start(), self.stream.at())
            }
            Step::Broken(error) => self.stream.undecodable_before(error),
            Step::NeedsInput | Step::End => None,
        };
        error.map_or(step, Step::Broken)
    }

    #[inline]
    fn read_record(&mut self) -> Step {
        let stream = &mut self.stream;
        match &mut self.reader {
            Decoder::Table(table) => table.advance(stream, self.max_record),
            Decoder::Json(json) => json.advance(stream, self.max_record, &self.names),
            Decoder::ParsedLines(lines) => lines.advance(stream, self.max_record),
            Decoder::Matches(matches) => matches.advance(stream),
            Decoder::Lines(current) => match stream.take_line(self.max_record) {
                Ok(line) => {
                    *current = line;
                    Step::Record
                }
                Err(step) => step,
            },
        }
    }

    /// [`Records::advance`], for a caller that can wait.
    pub fn next(&mut self) -> Result<Step, FileError> {
        loop {
            match self.advance() {
                Step::NeedsInput => self.fill()?,
                step => return Ok(step),
            }
        }
    }

    /// A field of the current record.
    #[inline]
    pub fn value(&self, field: usize) -> Value<'_> {
        let text = self.stream.text();
        match &self.reader {
            Decoder::Lines(line) => text[line.range()].into(),
            Decoder::Table(table) => table.field(text, field).into(),
            Decoder::Json(json) => json.field(text, &self.names[field]),
            Decoder::ParsedLines(lines) => lines.field(text, field).into(),
            Decoder::Matches(matches) => matches.field(text, field).into(),
        }
    }

    /// The window offset of the current record.
    fn record_start(&self) -> usize {
        match &self.reader {
            Decoder::Lines(line) => line.start,
            Decoder::Table(table) => table.start,
            Decoder::Json(json) => json.record.start,
            Decoder::ParsedLines(lines) => lines.line.start,
            Decoder::Matches(matches) => matches.start(),
        }
    }

    /// Adds a label at the current record.
    pub fn label_record(&mut self, diagnostic: Diagnostic) -> Diagnostic {
        let start = self.record_start();
        diagnostic.with_label_in(
            &self.stream.excerpt(start, start),
            Span::new(0, 1),
            "for this record",
        )
    }

    /// The fields that no JSON record had, each with the nearest name that some record did have.
    pub fn never_seen(&self) -> Vec<(usize, Option<&str>)> {
        match &self.reader {
            Decoder::Json(json) => json.never_seen(&self.names),
            _ => Vec::new(),
        }
    }

    /// For a field that no JSON record had: the path of an array within them whose items have it.
    pub fn array_with(&self, field: usize) -> Option<&str> {
        match &self.reader {
            Decoder::Json(json) => json.array_with(&self.names[field]),
            _ => None,
        }
    }

    /// What diagnostics call the input.
    pub fn name(&self) -> String {
        self.stream.name()
    }

    pub fn fill(&mut self) -> Result<(), FileError> {
        self.stream.fill()
    }

    pub fn stream(&mut self) -> &mut Stream {
        &mut self.stream
    }
}

/// Reads until there is enough to guess from.
fn wait_until_settled(
    stream: &mut Stream,
    options: &Options,
    wanted: &[&str],
) -> Result<(), FileError> {
    while !guess::is_settled(stream.rest(), options, wanted)
        && !stream.has_ended()
        && stream.rest().len() <= options.max_record
    {
        stream.fill()?;
    }
    Ok(())
}
