//! Bytes in any encoding, as a window of text that moves forward.

use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::Step;
use super::decoding::{self, Decoding};
use crate::diagnostic::Origin;
use crate::files::{self, FileError};
use crate::{Diagnostic, Source, Span};

const CHUNK: usize = 64 << 10;
/// A record is scanned anew after each fill, so beyond this size the window grows by a share of itself.
const LONG_RECORD: usize = 1 << 20;
/// What an excerpt shows after the place of an error.
const SHOWN_AFTER: usize = 160;

pub(crate) struct Stream {
    path: PathBuf,
    reader: Box<dyn Read>,
    chunk: Vec<u8>,
    decoding: Decoding,
    text: String,
    /// What is before this offset of `text` has been read.
    at: usize,
    /// The place in the whole stream of offset `counted`.
    origin: Origin,
    counted: usize,
    counted_a_return: bool,
    ended: bool,
    skips_line: bool,
    /// A line ended in CR at the end of the window, so an LF may follow that is no line of its own.
    skips_feed: bool,
    /// The warning about the first byte that is not in the encoding.
    pub flaw: Option<Diagnostic>,
    pub bytes_read: u64,
}

impl Stream {
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> Result<Self, FileError> {
        Ok(Self::new(path, files::open(path)?, encoding))
    }

    pub fn new(path: &Path, reader: Box<dyn Read>, declared: Option<&'static Encoding>) -> Self {
        Self {
            path: path.to_owned(),
            reader,
            chunk: vec![0; CHUNK],
            decoding: Decoding::new(declared),
            text: String::new(),
            at: 0,
            origin: Origin::default(),
            counted: 0,
            counted_a_return: false,
            ended: false,
            skips_line: false,
            skips_feed: false,
            flaw: None,
            bytes_read: 0,
        }
    }

    /// The window. Offsets into it hold until the next fill.
    #[inline]
    pub fn text(&self) -> &str {
        &self.text
    }

    #[inline]
    pub fn at(&self) -> usize {
        self.at
    }

    #[inline]
    pub fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    /// The offset of [`Stream::rest`] in the whole stream.
    pub fn position(&self) -> usize {
        self.origin.bytes + self.at - self.counted
    }

    #[inline]
    pub fn has_ended(&self) -> bool {
        self.ended
    }

    #[inline]
    pub fn consume(&mut self, length: usize) {
        self.at += length;
    }

    /// What to answer when nothing is left in the window.
    pub fn starved(&self) -> Step {
        if self.ended { Step::End } else { Step::NeedsInput }
    }

    /// The next line without its break, or why there is none.
    #[inline]
    pub fn take_line(&mut self, max_record: usize) -> Result<Span, Step> {
        let rest = self.rest();
        let length = match memchr::memchr2(b'\n', b'\r', rest.as_bytes()) {
            Some(length) if length <= max_record => length,
            _ if rest.len() > max_record => return Err(self.refuse_record(max_record)),
            _ if !self.ended || rest.is_empty() => return Err(self.starved()),
            _ => rest.len(),
        };
        let line = Span::new(self.at, self.at + length);
        self.at = line.end;
        self.consume_break();
        Ok(line)
    }

    #[inline]
    pub fn consume_break(&mut self) {
        let length = match self.rest().as_bytes() {
            [b'\r', b'\n', ..] => 2,
            [b'\r'] => {
                self.skips_feed = true;
                1
            }
            [b'\n' | b'\r', ..] => 1,
            _ => 0,
        };
        self.at += length;
    }

    /// Drops the rest of the line, also what of it is still to come.
    pub fn skip_line(&mut self) {
        let end = memchr::memchr2(b'\n', b'\r', self.rest().as_bytes());
        self.skips_line = end.is_none();
        self.at += end.unwrap_or(self.rest().len());
        self.consume_break();
    }

    pub fn refuse_record(&mut self, max_record: usize) -> Step {
        let error = Diagnostic::error("records::too_large", format!("this record is larger than {max_record} bytes"))
            .at(Span::new(0, 1), "starts here")
            .with_help("raise the limit with `--max-record`")
            .in_source(&self.excerpt(self.at, self.at));
        self.skip_line();
        Step::Broken(error)
    }

    /// The window from `start` to the end of the line that holds `through`. Starts never go back.
    pub fn excerpt(&mut self, start: usize, through: usize) -> Source {
        self.count_to(start);
        self.part(start, through, self.origin)
    }

    fn part(&self, start: usize, through: usize, origin: Origin) -> Source {
        let through = self.text.floor_char_boundary(through);
        let after = &self.text[through..self.text.floor_char_boundary(through + SHOWN_AFTER)];
        let end = through + after.find(['\n', '\r']).unwrap_or(after.len());
        Source::part(files::name_of(&self.path), &self.text[start..end], origin)
    }

    /// The place of [`Stream::rest`].
    pub fn origin(&mut self) -> Origin {
        self.count_to(self.at);
        self.origin
    }

    fn count_to(&mut self, offset: usize) {
        if offset > self.counted {
            self.origin = self.origin_of(offset);
            self.counted_a_return = self.text.as_bytes()[offset - 1] == b'\r';
            self.counted = offset;
        }
    }

    fn origin_of(&self, offset: usize) -> Origin {
        let passed = &self.text[self.counted..offset];
        let bytes = passed.as_bytes();
        let lone_returns = memchr::memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) != Some(&b'\n')).count();
        let split_pair = usize::from(self.counted_a_return && passed.starts_with('\n'));
        Origin {
            lines: self.origin.lines + memchr::memchr_iter(b'\n', bytes).count() + lone_returns - split_pair,
            columns: match memchr::memrchr2(b'\n', b'\r', bytes) {
                Some(last_break) => passed[last_break + 1..].chars().count(),
                None => self.origin.columns + passed.chars().count(),
            },
            bytes: self.origin.bytes + bytes.len(),
        }
    }

    /// Forgets what has been read, and waits for more.
    pub fn fill(&mut self) -> Result<(), FileError> {
        self.count_to(self.at);
        self.text.drain(..self.at);
        (self.at, self.counted) = (0, 0);
        let wanted = self.text.len() + if self.text.len() > LONG_RECORD { self.text.len() / 4 } else { 1 };
        while self.text.len() < wanted && !self.ended {
            match self.reader.read(&mut self.chunk) {
                Ok(length)
                    if self.bytes_read == 0
                        && let Some(cause) = decoding::not_text(&self.chunk[..length]) =>
                {
                    let error =
                        Diagnostic::error("file::encoding", format!("the file cannot be read as text: {cause}"))
                            .at(Span::at(0), "");
                    return Err(FileError::Content(error.in_source(&self.excerpt(0, 0))));
                }
                Ok(length) => self.decode(length),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(FileError::access("read", &self.path, &error)),
            }
        }
        if std::mem::take(&mut self.skips_feed) && self.text.starts_with('\n') {
            self.at = 1;
        }
        if self.skips_line {
            self.skip_line();
        }
        Ok(())
    }

    fn decode(&mut self, length: usize) {
        self.ended = length == 0;
        self.bytes_read += length as u64;
        if let Some((at, encoding)) = self.decoding.push(&self.chunk[..length], &mut self.text) {
            let start =
                self.text[self.at..at].rfind(['\n', '\r']).map_or(self.at, |last_break| self.at + last_break + 1);
            let warning = Diagnostic::warning(
                "records::encoding",
                format!("some bytes are not {}, and are read as U+FFFD", encoding.name()),
            )
            .at(Span::new(at - start, at - start + 1), "the first of them")
            .with_help("name the encoding with `--encoding`, as in `--encoding windows-1252`");
            self.flaw = Some(warning.in_source(&self.part(start, at, self.origin_of(start))));
        }
    }
}
