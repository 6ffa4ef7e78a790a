//! Streams of records: CSV, TSV, JSON, JSON Lines and plain lines, in constant memory.
//!
//! A reader never waits by itself. It answers [`Step::NeedsInput`], and its caller flushes what it
//! has written and then calls [`Records::fill`].

mod decoding;
mod guess;
mod json;
mod json_path;
mod json_plain;
mod row;
mod sample;
mod stream;
mod table;

use std::path::Path;

pub(crate) use sample::sample;
#[cfg(feature = "play")]
pub(crate) use sample::sample_of;
pub(crate) use stream::Stream;

use crate::files::FileError;
use crate::host::Value;
use crate::{Diagnostic, Span};

pub(crate) const DEFAULT_MAX_RECORD: usize = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// A table with a header; the separator is guessed
    Csv,
    /// A table with a header, separated by tabs
    Tsv,
    /// An array of records, or records one after the other
    Json,
    /// One JSON record a line
    Jsonl,
    /// Each line is the variable `line`
    Lines,
}

impl Format {
    pub fn of_extension(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" => Self::Csv,
            "tsv" | "tab" => Self::Tsv,
            "json" => Self::Json,
            "jsonl" | "ndjson" => Self::Jsonl,
            _ => return None,
        })
    }
}

/// What is not set here is guessed from the first chunk.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub format: Option<Format>,
    pub separator: Option<u8>,
    /// The header's line, from 1; 0 for a table without one.
    pub header_line: Option<usize>,
    pub quotes: bool,
    pub max_record: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { format: None, separator: None, header_line: None, quotes: true, max_record: DEFAULT_MAX_RECORD }
    }
}

pub(crate) enum Step {
    /// There is a current record.
    Record,
    /// There is a current record, and something to say about it.
    Doubtful(Diagnostic),
    /// A record was skipped.
    Broken(Diagnostic),
    NeedsInput,
    End,
}

pub(crate) struct Records {
    stream: Stream,
    reader: Reader,
    names: Vec<String>,
    max_record: usize,
}

enum Reader {
    Lines(Span),
    Table(table::Table),
    Json(json::Json),
}

impl Records {
    /// Waits for the first chunk and reads the header. `wanted` are the names that will be asked
    /// for: they guide the guesses, and are the fields of JSON. Blank input gives nothing.
    pub fn open(mut stream: Stream, options: Options, wanted: &[&str]) -> Result<Option<Self>, FileError> {
        while !guess::is_settled(stream.rest(), options, wanted)
            && !stream.has_ended()
            && stream.rest().len() <= options.max_record
        {
            stream.fill()?;
        }
        let format = guess::format(stream.rest(), options, wanted);
        let (reader, names) = match format {
            _ if stream.rest().is_empty() => return Ok(None),
            Format::Lines => (Reader::Lines(Span::default()), vec!["line".to_owned()]),
            Format::Json | Format::Jsonl => (
                Reader::Json(json::Json::new(format == Format::Jsonl, wanted.len())),
                wanted.iter().map(|&name| name.to_owned()).collect(),
            ),
            Format::Csv | Format::Tsv => {
                match table::Table::open(&mut stream, Options { format: Some(format), ..options }, wanted)? {
                    Some((table, names)) => (Reader::Table(table), names),
                    None => return Ok(None),
                }
            }
        };
        Ok(Some(Self { stream, reader, names, max_record: options.max_record }))
    }

    /// The variables, in the order that [`Records::value`] counts them.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// What the input was taken for, in a word or two.
    pub fn kind(&self) -> &'static str {
        match self.reader {
            Reader::Lines(_) => "lines",
            Reader::Table(_) => "a table",
            Reader::Json(_) => "JSON",
        }
    }

    /// How the input was understood, to go with an unknown variable.
    pub fn reading(&self) -> String {
        match &self.reader {
            Reader::Lines(_) => "as plain lines; `--from` names another format".to_owned(),
            Reader::Table(table) => table.reading(),
            Reader::Json(json) => json.reading(),
        }
    }

    #[inline]
    pub fn advance(&mut self) -> Step {
        let stream = &mut self.stream;
        match &mut self.reader {
            Reader::Table(table) => table.advance(stream, self.max_record),
            Reader::Json(json) => json.advance(stream, self.max_record, &self.names),
            Reader::Lines(current) => match stream.take_line(self.max_record) {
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
            Reader::Lines(line) => text[line.range()].into(),
            Reader::Table(table) => table.field(text, field).into(),
            Reader::Json(json) => json.field(text, &self.names[field]),
        }
    }

    /// Adds a label at the current record.
    pub fn label_record(&mut self, diagnostic: Diagnostic) -> Diagnostic {
        let start = match &self.reader {
            Reader::Lines(line) => line.start,
            Reader::Table(table) => table.start,
            Reader::Json(json) => json.record.start,
        };
        diagnostic.with_label_in(&self.stream.excerpt(start, start), Span::new(0, 1), "for this record")
    }

    /// The fields that no JSON record had, each with the nearest name that some record did have.
    pub fn never_seen(&self) -> Vec<(usize, Option<&str>)> {
        match &self.reader {
            Reader::Json(json) => json.never_seen(&self.names),
            _ => Vec::new(),
        }
    }

    pub fn fill(&mut self) -> Result<(), FileError> {
        self.stream.fill()
    }

    pub fn stream(&mut self) -> &mut Stream {
        &mut self.stream
    }
}
