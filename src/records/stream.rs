//! Bytes in any encoding, as a window of text that moves forward.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Step;
use super::fence::Fence;
use super::input::{Input, StringInput};
use super::rewind::{Bookmark, Replay};
use crate::diagnostic::Origin;
use crate::files::{self, Declared, FileError};
use crate::text::encoding::{CHUNK_BYTES, Chunk, Flaw, TextReader};
use crate::{Diagnostic, Source, Span};

/// An incomplete record is scanned again after each fill. Beyond this size, each fill therefore
/// grows the window by a quarter, which avoids quadratic time.
const LONG_RECORD: usize = 1 << 20;
/// What an excerpt shows after the place of an error.
const SHOWN_AFTER: usize = 160;

pub(crate) struct Stream {
    path: PathBuf,
    input: Box<dyn Input>,
    declared: Declared,
    /// Where bytes did not decode, by ascending offset in the whole stream.
    flaws: VecDeque<Flaw>,
    /// The length of all the text that `input` has given and the window has taken in.
    taken_in: usize,
    /// What [`Stream::read_ahead`] has read, and the window has not yet taken in.
    ahead: VecDeque<Chunk>,
    /// The window offset of the newest chunk, if that chunk came from `ahead`.
    early_start: Option<usize>,
    text: String,
    /// The read position in `text`.
    at: usize,
    /// The line, column and byte offset in the whole stream of the window offset `counted`.
    origin: Origin,
    counted: usize,
    counted_a_return: bool,
    /// Whether the window holds all that is left.
    ended: bool,
    /// Whether `input` has nothing more that is wanted.
    is_drained: bool,
    fence: Option<Fence>,
    bookmark: Option<Bookmark>,
    /// Whether the next fill goes back to the bookmark.
    rewinds: bool,
    /// Text to read again before `input` is asked for more.
    replay: Option<Replay>,
    skips_line: bool,
    /// A line ended in CR at the end of the window, so an LF may follow that is not a line of its own.
    skips_feed: bool,
    /// Pending warnings about the file as a whole. The caller removes them as it reports them.
    pub warnings: Vec<Diagnostic>,
    pub bytes_read: u64,
}

impl Stream {
    pub fn open(path: &Path, declared: Declared) -> Result<Self, FileError> {
        Ok(Self::new(path, files::open(path)?, declared))
    }

    pub fn new(path: &Path, reader: Box<dyn Read>, declared: Declared) -> Self {
        let input = TextReader::new(reader, declared.encoding());
        Self::of_input(path, Box::new(input), declared)
    }

    pub fn of_text(path: &Path, text: &str) -> Self {
        Self::of_input(path, Box::new(StringInput::new(text)), Declared::Source)
    }

    fn of_input(path: &Path, input: Box<dyn Input>, declared: Declared) -> Self {
        Self {
            path: path.to_owned(),
            input,
            declared,
            flaws: VecDeque::new(),
            taken_in: 0,
            ahead: VecDeque::new(),
            early_start: None,
            text: String::new(),
            at: 0,
            origin: Origin::default(),
            counted: 0,
            counted_a_return: false,
            ended: false,
            is_drained: false,
            fence: None,
            bookmark: None,
            rewinds: false,
            replay: None,
            skips_line: false,
            skips_feed: false,
            warnings: Vec::new(),
            bytes_read: 0,
        }
    }

    /// A stream that is never filled, with `text` as its window.
    pub(super) fn of_window(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            ..Self::of_text(Path::new(""), "")
        }
    }

    /// Goes to any offset of a window that is never filled.
    pub(super) fn move_to(&mut self, offset: usize) {
        self.at = offset;
    }

    /// What diagnostics call it.
    pub fn name(&self) -> String {
        files::name_of(&self.path)
    }

    /// The window: the part of the stream that is in memory. Offsets into it are valid until the
    /// next fill.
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
        if self.ended {
            Step::End
        } else {
            Step::NeedsInput
        }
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

    /// Skips the rest of the line, including any part of it that later fills bring.
    pub fn skip_line(&mut self) {
        let end = memchr::memchr2(b'\n', b'\r', self.rest().as_bytes());
        self.skips_line = end.is_none();
        self.at += end.unwrap_or(self.rest().len());
        self.consume_break();
    }

    /// Skips a line that is too large.
    pub fn refuse_record(&mut self, max_record: usize) -> Step {
        let error = self.too_large(max_record);
        self.skip_line();
        Step::Broken(error)
    }

    /// The error for the record that [`Stream::rest`] starts with.
    pub fn too_large(&mut self, max_record: usize) -> Diagnostic {
        Diagnostic::error(
            "records::too_large",
            format!("this record is larger than {max_record} bytes"),
        )
        .at(Span::new(0, 1), "starts here")
        .with_help("it is skipped; raise the limit with `--max-record`")
        .in_source(&self.excerpt(self.at, self.at))
    }

    /// Whether any bytes that are still to be read may have failed to decode.
    #[inline]
    pub fn has_flaws(&self) -> bool {
        !self.flaws.is_empty()
    }

    /// The first flaw within `length` bytes of the stream offset `start`, with its offset from there.
    fn first_flaw(&self, start: usize, length: usize) -> Option<Flaw> {
        let index = self.flaws.partition_point(|flaw| flaw.offset < start);
        let flaw = *self.flaws.get(index)?;
        let offset = flaw.offset - start;
        (offset < length).then_some(Flaw { offset, ..flaw })
    }

    /// The error for the record between two window offsets, if it has bytes that do not decode.
    pub fn undecodable(&mut self, start: usize, end: usize) -> Option<Diagnostic> {
        let position = self.origin.bytes + start - self.counted;
        let flaw = self.first_flaw(position, end.checked_sub(start)?)?;
        let source = self.excerpt(start, start + flaw.offset);
        Some(self.encoding_error(flaw, &source))
    }

    /// The error for bytes that do not decode, if they come before the end of the place that `error`
    /// points at, and so may have caused it.
    pub fn undecodable_before(&self, error: &Diagnostic) -> Option<Diagnostic> {
        let source = error.source()?;
        let length = error.span().end.min(source.text().len());
        let flaw = self.first_flaw(source.origin().bytes, length)?;
        Some(self.encoding_error(flaw, source))
    }

    fn encoding_error(&self, flaw: Flaw, source: &Source) -> Diagnostic {
        let error = self.declared.error("records::encoding", "this text", flaw);
        error.in_source(source)
    }

    /// Makes the stream end at the line that closes `fence`.
    pub(super) fn end_at(&mut self, fence: Fence) {
        self.fence = Some(fence);
        self.cut_at_fence(self.at);
        self.ended = self.is_drained;
    }

    /// Keeps what is read from here on, so that [`Stream::rewind`] can come back.
    pub fn set_bookmark(&mut self) {
        self.bookmark = Some(Bookmark::new(self.origin(), self.at));
    }

    pub fn drop_bookmark(&mut self) {
        self.bookmark = None;
    }

    /// Makes the next fill go on at the line after the bookmark's. Until then the window is empty.
    pub fn rewind(&mut self) {
        self.at = self.text.len();
        (self.rewinds, self.skips_line, self.ended) = (true, true, false);
    }

    /// The window from `start` to the end of the line that holds `through`, as a source for a
    /// diagnostic. `start` must not decrease from call to call, because lines are counted only
    /// forwards.
    pub fn excerpt(&mut self, start: usize, through: usize) -> Source {
        self.count_to(start);
        let through = self.text.floor_char_boundary(through);
        let after = &self.text[through..self.text.floor_char_boundary(through + SHOWN_AFTER)];
        let end = through + after.find(['\n', '\r']).unwrap_or(after.len());
        Source::part(self.name(), &self.text[start..end], self.origin)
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
        let lone_returns = memchr::memchr_iter(b'\r', bytes)
            .filter(|at| bytes.get(at + 1) != Some(&b'\n'))
            .count();
        let split_pair = usize::from(self.counted_a_return && passed.starts_with('\n'));
        Origin {
            lines: self.origin.lines + memchr::memchr_iter(b'\n', bytes).count() + lone_returns
                - split_pair,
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
        self.serve_bookmark().map_err(temporary_file_failed)?;
        self.text.drain(..self.at);
        (self.at, self.counted, self.early_start) = (0, 0, None);
        if self.bookmark.is_none() {
            let passed = (self.flaws).partition_point(|flaw| flaw.offset < self.origin.bytes);
            self.flaws.drain(..passed);
        }
        let wanted = self.text.len()
            + if self.text.len() > LONG_RECORD {
                self.text.len() / 4
            } else {
                1
            };
        while self.text.len() < wanted && !self.ended {
            if let Some(replay) = &mut self.replay {
                let has_more = replay.read_into(&mut self.text, CHUNK_BYTES);
                if !has_more.map_err(temporary_file_failed)? {
                    (self.replay, self.ended) = (None, self.is_drained);
                }
                continue;
            }
            let early = self.ahead.pop_front();
            let is_early = early.as_ref().is_some_and(|chunk| chunk.bytes > 0);
            self.early_start = is_early.then_some(self.text.len());
            let chunk = early.map_or_else(|| self.input.next_chunk(), Ok);
            self.take_in(chunk.map_err(|error| files::read_failed(&self.path, &error))?);
        }
        if std::mem::take(&mut self.skips_feed) && self.text.starts_with('\n') {
            self.at = 1;
        }
        if self.skips_line {
            self.skip_line();
        }
        Ok(())
    }

    /// Reads a chunk that a later fill will take in, so that a scout can have it meanwhile. This waits
    /// for the input, and so is not for pipes. A read that fails is left for that fill to try again.
    pub fn read_ahead(&mut self) -> Option<Arc<String>> {
        let has_read_all = self.is_drained || self.ahead.back().is_some_and(|last| last.bytes == 0);
        if has_read_all || self.fence.is_some() || self.bytes_read == 0 {
            return None;
        }
        let chunk = self.input.next_chunk().ok()?;
        // A scout could not tell which records are undecodable, so it gets none of such a chunk.
        let text = match chunk.flaws[..] {
            [] => Arc::clone(&chunk.text),
            _ => Arc::default(),
        };
        self.ahead.push_back(chunk);
        Some(text)
    }

    /// How many of the chunks that were read ahead are still to be taken in.
    pub fn chunks_ahead(&self) -> usize {
        self.ahead.len()
    }

    /// The offset of the chunk that the window ends with, if that was read ahead.
    pub fn early_start(&self) -> Option<usize> {
        self.early_start
    }

    /// Saves what is about to leave the window, and goes back if that was asked for.
    fn serve_bookmark(&mut self) -> io::Result<()> {
        if let Some(bookmark) = &mut self.bookmark {
            bookmark.save(&self.text[..self.at])?;
        }
        if let Some(bookmark) = self.bookmark.take_if(|_| std::mem::take(&mut self.rewinds)) {
            (self.origin, self.counted_a_return) = (bookmark.origin, false);
            self.replay = Some(bookmark.into_replay(self.replay.take())?);
        }
        Ok(())
    }

    /// Appends a chunk to the window.
    fn take_in(&mut self, chunk: Chunk) {
        let new = self.text.len();
        self.text.push_str(&chunk.text);
        self.flaws.extend(chunk.flaws.into_iter().map(|flaw| Flaw {
            offset: self.taken_in + flaw.offset,
            ..flaw
        }));
        self.taken_in += chunk.text.len();
        self.bytes_read += chunk.bytes as u64;
        self.is_drained = chunk.bytes == 0;
        self.cut_at_fence(new);
        self.ended = self.is_drained;
    }

    /// Drops whatever lies beyond the closing fence, in the text that was appended at offset `new`.
    fn cut_at_fence(&mut self, new: usize) {
        let Some(fence) = &mut self.fence else {
            return;
        };
        fence.cut(&mut self.text, new, self.is_drained);
        if let Some(Fence { marker, .. }) = self.fence.take_if(|fence| fence.has_text_after) {
            self.is_drained = true;
            let warning = Diagnostic::warning(
                "records::after_fence",
                "the text after this fence is not read",
            )
            .at(Span::new(0, marker.len()), "the records end here")
            .with_help("if more records follow, put each block into a file of its own");
            let line = Source::part(self.name(), marker, self.origin_of(self.text.len()));
            self.warnings.push(warning.in_source(&line));
        }
    }
}

fn temporary_file_failed(error: io::Error) -> FileError {
    FileError::access("keep a large record in", &std::env::temp_dir(), &error)
}
