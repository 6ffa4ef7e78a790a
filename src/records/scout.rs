//! Speculative reading of a chunk of the input on another thread, by a *scout*.
//!
//! A chunk starts in the middle of a record, and a line break may lie within quotes, so a scout can
//! only guess where records start. That is safe because a *settled* reader carries no state from
//! earlier records: what it reads depends only on its position. The main reader accepts a scout's
//! record only if it is itself settled at exactly that record's start. It reads everything else on
//! its own, including all broken records.

use std::sync::Arc;

use super::{Decoder, Records, Step, Stream};
use crate::Span;

/// After this many restarts, the rest of a chunk is left to the main reader, since each failed
/// guess may scan to the chunk's end.
const MAX_GUESSES: usize = 256;

/// A snapshot of the reader in a [`Records`], from which another thread can read in the same way.
#[derive(Clone)]
pub(crate) struct Settings {
    reader: Arc<Decoder>,
    names: Arc<[String]>,
    max_record: usize,
}

impl Decoder {
    /// Whether reading from `position` is independent of the records before it.
    fn is_settled(&self, position: usize) -> bool {
        match self {
            Self::Lines(_) | Self::ParsedLines(_) => true,
            Self::Matches(_) => false,
            Self::Table(table) => table.is_settled(position),
            Self::Json(json) => json.is_settled(position),
        }
    }

    /// A copy for a scout. It behaves like this reader only if this one is settled.
    fn fork(&self) -> Self {
        match self {
            Self::Lines(line) => Self::Lines(*line),
            Self::Table(table) => Self::Table(table.fork()),
            Self::Json(json) => Self::Json(json.fork()),
            Self::ParsedLines(lines) => Self::ParsedLines(lines.clone()),
            Self::Matches(matches) => Self::Matches(matches.clone()),
        }
    }

    /// The first offset after `offset` at which a record may well start.
    fn likely_start(&self, text: &str, offset: usize) -> Option<usize> {
        let rest = text.as_bytes().get(offset + 1..)?;
        let length = match self {
            Self::Json(json) if !json.is_one_a_line() => memchr::memchr(b'{', rest)
                .or_else(|| Some(memchr::memchr2(b',', b'\n', rest)? + 1))?,
            _ => memchr::memchr2(b'\n', b'\r', rest)? + 1,
        };
        Some(offset + 1 + length)
    }
}

impl Records {
    /// The settings for scouts, or `None` if the reader is not settled.
    pub fn settings(&self) -> Option<Settings> {
        self.reader
            .is_settled(self.stream.position())
            .then(|| Settings {
                reader: Arc::new(self.reader.fork()),
                names: Arc::clone(&self.names),
                max_record: self.max_record,
            })
    }

    /// Whether this reader would read the same from here as a scout with `settings` did.
    pub fn agrees_with(&self, settings: &Settings) -> bool {
        self.reader.is_settled(self.stream.position())
            && match (&self.reader, &*settings.reader) {
                (Decoder::Json(own), Decoder::Json(theirs)) => own.is_framed_like(theirs),
                _ => true,
            }
    }

    /// Passes over `count` records that a scout has read, which take `length` bytes.
    pub fn pass_over(&mut self, count: usize, length: usize) {
        self.stream.consume(length);
        if let Decoder::Json(json) = &mut self.reader {
            json.count += count;
        }
    }
}

/// Finds the records in one chunk that can be read without a diagnostic or a change of the reader's
/// state.
pub(crate) struct Scout<'s> {
    settings: &'s Settings,
    records: Records,
    guesses: usize,
}

impl<'s> Scout<'s> {
    pub fn new(settings: &'s Settings, chunk: &str) -> Self {
        let mut records = Records {
            stream: Stream::of_window(chunk),
            reader: settings.reader.fork(),
            names: Arc::clone(&settings.names),
            max_record: settings.max_record,
        };
        let start = records.reader.likely_start(chunk, 0);
        records.stream.move_to(start.unwrap_or(chunk.len()));
        Self {
            settings,
            records,
            guesses: 0,
        }
    }

    /// The reader, positioned at the current record, for access to its fields.
    #[inline]
    pub fn records(&self) -> &Records {
        &self.records
    }

    /// Moves to the next record, and returns the span of the chunk that was consumed in reading it.
    #[inline]
    pub fn next(&mut self) -> Option<Span> {
        while self.guesses < MAX_GUESSES {
            let start = self.records.stream.at();
            let step = self.records.advance();
            let Records { stream, reader, .. } = &mut self.records;
            let has_learnt = matches!(reader, Decoder::Json(json) if json.has_learnt);
            match step {
                // A record that ends with the chunk may continue in the next one, if only by the LF
                // of a CRLF, so it is left to the main reader.
                Step::Record if !has_learnt => {
                    return (!stream.rest().is_empty()).then(|| Span::new(start, stream.at()));
                }
                Step::NeedsInput | Step::End => return None,
                Step::Record | Step::Doubtful(_) => {}
                Step::Broken(_) => stream.move_to(reader.likely_start(stream.text(), start)?),
            }
            *reader = self.settings.reader.fork();
            self.guesses += 1;
        }
        None
    }
}
