//! JSON records: the items of an array, values one after the other, one value a line, or an
//! RFC 7464 sequence.
//!
//! A record is checked once, which notes where its members are. Values are decoded on demand.

use std::collections::BTreeSet;

use super::json_members::Member;
use super::json_path;
use super::json_stream::{RECORD_SEPARATOR, broken};
use super::json_wrapper::Wrapper;
use super::skip::ValueSkip;
use super::{Step, Stream};
use crate::Span;
use crate::host::Value;
use crate::text::nearest::nearest;
use crate::text::wording::{counted, listed, quoted};

/// How many records give their field names as suggestions.
const SURVEYED_RECORDS: usize = 100;

pub(super) struct Json {
    one_a_line: bool,
    /// The current record, in the window.
    pub record: Span,
    members: Vec<Member>,
    in_array: bool,
    in_sequence: bool,
    wrapper: Option<Wrapper>,
    /// Whether the wrapper has been walked up to a value that is still to be read.
    has_arrived: bool,
    /// The part of a broken or oversized record that is still to be skipped.
    remains: Option<Remains>,
    /// The furthest stream position that parsing a broken record has reached, and how many broken
    /// records in a row started before that position. It keeps recovery from taking quadratic time.
    searched: (usize, usize),
    /// The indices of the wanted fields that no record has had so far.
    unseen: Vec<usize>,
    paths: BTreeSet<String>,
    pub count: usize,
    /// Whether the reader's state has changed in a way that affects later records: it has entered
    /// or left an array or a sequence, or seen a wanted field for the first time. A scout discards
    /// such a record.
    pub has_learnt: bool,
}

/// How to find the end of a record that is skipped.
enum Remains {
    /// The record is oversized but valid so far, so matching its brackets finds the end.
    Value(ValueSkip),
    /// The record is broken and started in this column. The next record is on a line that is
    /// indented no further.
    Lines { column: usize },
    /// It is part of a sequence, and ends at the next record separator.
    Text,
}

impl Json {
    /// `path` leads to records that lie within a wrapper.
    pub fn new(one_a_line: bool, path: Option<&str>, wanted: usize) -> Self {
        Self {
            one_a_line,
            record: Span::default(),
            members: Vec::new(),
            in_array: false,
            in_sequence: false,
            wrapper: path.map(Wrapper::new),
            has_arrived: false,
            remains: None,
            searched: (0, 0),
            unseen: (0..wanted).collect(),
            paths: BTreeSet::new(),
            count: 0,
            has_learnt: false,
        }
    }

    pub fn is_one_a_line(&self) -> bool {
        self.one_a_line
    }

    /// Whether reading from `position` is independent of earlier records, so that a scout can do
    /// it.
    pub fn is_settled(&self, position: usize) -> bool {
        self.remains.is_none()
            && position >= self.searched.0
            && (self.wrapper.is_none() || self.in_array)
            && (self.unseen.is_empty() || self.count >= SURVEYED_RECORDS)
    }

    pub fn is_framed_like(&self, other: &Self) -> bool {
        (self.in_array, self.in_sequence) == (other.in_array, other.in_sequence)
    }

    /// A copy for a scout. It has no wrapper, so its results are valid only until
    /// [`has_learnt`](Self::has_learnt) is set.
    pub fn fork(&self) -> Self {
        Self {
            in_array: self.in_array,
            in_sequence: self.in_sequence,
            unseen: self.unseen.clone(),
            count: self.count,
            ..Self::new(self.one_a_line, None, 0)
        }
    }

    #[inline]
    pub fn advance(&mut self, stream: &mut Stream, max_record: usize, names: &[String]) -> Step {
        let read = if self.one_a_line {
            self.read_line(stream, max_record)
        } else {
            self.read_value(stream, max_record)
        };
        self.record = match read {
            Ok(record) => record,
            Err(step) => return step,
        };
        self.count += 1;
        if !self.unseen.is_empty() {
            let (record, unseen) = (&stream.text()[self.record.range()], self.unseen.len());
            self.unseen
                .retain(|&field| json_path::lookup(record, &self.members, &names[field]).is_none());
            self.has_learnt |= self.unseen.len() < unseen;
            if self.count <= SURVEYED_RECORDS && !self.unseen.is_empty() {
                json_path::collect_paths(record, &mut self.paths);
            }
        }
        Step::Record
    }

    #[inline]
    fn read_line(&mut self, stream: &mut Stream, max_record: usize) -> Result<Span, Step> {
        loop {
            let line = stream.take_line(max_record)?;
            let text = stream.text()[line.range()].trim_start();
            let start = line.end - text.len();
            let (at, cause) = match json_path::split(text, &mut self.members) {
                _ if text.is_empty() => continue,
                Ok(length) if text[length..].trim_start().is_empty() => {
                    return Ok(Span::new(start, start + length));
                }
                Ok(length) => (length, "more follows the record on this line".to_owned()),
                Err(error) => place_of(&error, text),
            };
            return Err(Step::Broken(broken(stream, line.start, start + at, &cause)));
        }
    }

    /// Moves `stream` to the start of the next record.
    fn find_record(&mut self, stream: &mut Stream, max_record: usize) -> Result<(), Step> {
        self.skip_remains(stream, max_record)?;
        loop {
            if let Some(wrapper) = &mut self.wrapper
                && !self.in_array
                && !self.has_arrived
            {
                wrapper.seek(stream, max_record)?;
                self.has_arrived = true;
            }
            let rest = stream
                .rest()
                .trim_start_matches([' ', '\t', '\n', '\r', ',']);
            let first = rest.chars().next();
            stream.consume(stream.rest().len() - rest.len());
            let frame = (self.in_array, self.in_sequence);
            match (first, self.in_array) {
                (Some(RECORD_SEPARATOR), false) => self.in_sequence = true,
                // In a sequence, an array is one record.
                (Some('['), false) if !self.in_sequence => {
                    (self.in_array, self.has_arrived) = (true, false);
                }
                (Some(']'), true) => self.in_array = false,
                (None, true) if stream.has_ended() => {
                    self.leave_containers();
                    return Err(Step::Broken(broken(
                        stream,
                        stream.at(),
                        stream.at(),
                        "the file ends before the array's `]`",
                    )));
                }
                (None, _) => return Err(stream.starved()),
                _ => return Ok(()),
            }
            self.has_learnt |= frame != (self.in_array, self.in_sequence);
            stream.consume(1);
        }
    }

    fn leave_containers(&mut self) {
        self.in_array = false;
        self.wrapper.iter_mut().for_each(Wrapper::start_over);
    }

    fn read_value(&mut self, stream: &mut Stream, max_record: usize) -> Result<Span, Step> {
        self.find_record(stream, max_record)?;
        let (start, mut rest, mut is_whole) = (stream.at(), stream.rest(), stream.has_ended());
        // If many records in a row each ran on to the same distant error, that would take quadratic
        // time. So after two of them, records are confined to one line until that point is passed.
        if self.searched.1 > 1
            && stream.position() < self.searched.0
            && let Some(length) = rest.find(['\n', '\r'])
        {
            (rest, is_whole) = (&rest[..length], true);
        }
        let is_cut_number = |read: usize| {
            !is_whole && read >= rest.len() && rest.ends_with(json_path::is_in_number)
        };
        let failure = match json_path::split(rest, &mut self.members) {
            // A number may go on in the next chunk, and serde_json takes one that is cut after its `.` for invalid.
            Ok(length) if is_cut_number(length) => None,
            Err(error) if is_cut_number(place_of(&error, rest).0 + 1) => None,
            Ok(length) if self.in_sequence && is_unfinished_number(rest, length) => {
                Some((length, "this number may have been cut short".to_owned()))
            }
            Ok(length) if length <= max_record => {
                self.has_arrived = false;
                stream.consume(length);
                return Ok(Span::new(start, start + length));
            }
            Err(error) if is_whole || !error.is_eof() => Some(place_of(&error, rest)),
            Ok(_) | Err(_) => None,
        };
        if failure.is_none() && rest.len() <= max_record {
            return Err(Step::NeedsInput);
        }
        self.has_arrived = false;
        let Some((at, cause)) = failure else {
            self.remains = Some(match self.in_sequence {
                true => Remains::Text,
                false => Remains::Value(ValueSkip::default()),
            });
            return Err(Step::Broken(stream.too_large(max_record)));
        };
        if self.in_sequence {
            self.remains = Some(Remains::Text);
            return Err(Step::Broken(broken(stream, start, start + at, &cause)));
        }
        let reached = stream.position() + at;
        self.searched = if stream.position() < self.searched.0 {
            (self.searched.0.max(reached), self.searched.1 + 1)
        } else {
            (reached, 1)
        };
        self.remains = rest.starts_with(['{', '[']).then(|| Remains::Lines {
            column: stream.origin().columns,
        });
        let error = broken(stream, start, start + at, &cause);
        stream.skip_line();
        Err(Step::Broken(error))
    }

    fn skip_remains(&mut self, stream: &mut Stream, max_record: usize) -> Result<(), Step> {
        let end = match &mut self.remains {
            None => return Ok(()),
            Some(Remains::Value(skip)) => skip.feed(stream.rest()),
            Some(Remains::Text) => stream.rest().find(RECORD_SEPARATOR),
            Some(Remains::Lines { column }) => {
                let column = *column;
                self.skip_lines(stream, column, max_record)?;
                Some(0)
            }
        };
        stream.consume(end.unwrap_or(stream.rest().len()));
        if end.is_none() {
            return Err(stream.starved());
        }
        self.remains = None;
        Ok(())
    }

    /// Skips the lines that belong to a broken record, which started in `column`.
    fn skip_lines(
        &mut self,
        stream: &mut Stream,
        column: usize,
        max_record: usize,
    ) -> Result<(), Step> {
        loop {
            let line = stream.rest().trim_start_matches([' ', '\t']);
            let indent = stream.rest().len() - line.len();
            let is_closed = || {
                line.split(['\n', '\r'])
                    .next()
                    .is_some_and(|line| line.trim_end().trim_end_matches(',').ends_with(['}', ']']))
            };
            let is_within = stream.position() + indent < self.searched.0;
            let is_cut =
                || !line.contains(['\n', '\r']) && !stream.has_ended() && line.len() <= max_record;
            match line.bytes().next() {
                Some(b'{' | b'[') if indent <= column && is_within && is_cut() => {
                    return Err(Step::NeedsInput);
                }
                // A line that the broken record had already consumed may be one of its nested
                // values. It counts as a new record only if it also ends in a closing bracket.
                Some(b'{' | b'[') if indent <= column && (!is_within || is_closed()) => {
                    // The broken record was inside a wrapper, and this line is not indented. So the
                    // input has one wrapper on each line, and this is the next.
                    if self.wrapper.is_some() && indent == 0 && column > 0 {
                        self.leave_containers();
                    }
                    return Ok(());
                }
                Some(b']') if indent < column => return Ok(()),
                None if indent <= column => return Err(stream.starved()),
                _ => stream.skip_line(),
            }
        }
    }

    #[inline]
    pub fn field<'t>(&self, window: &'t str, name: &str) -> Value<'t> {
        json_path::lookup(&window[self.record.range()], &self.members, name)
            .map(json_path::value)
            .into()
    }

    pub fn reading(&self) -> String {
        let fields = self
            .paths
            .iter()
            .filter(|path| !path.contains('.'))
            .take(12)
            .map(|path| quoted(path));
        format!(
            "as JSON, with {} that had the fields {}",
            counted(self.count, "record"),
            listed(fields, "and")
        )
    }

    /// The path of an array whose items have the field `name`.
    pub fn array_with(&self, name: &str) -> Option<&str> {
        let in_first_item = format!(".1.{name}");
        let paths = self.paths.iter().filter(|_| self.wrapper.is_none());
        paths
            .filter_map(|path| path.strip_suffix(&in_first_item))
            .min_by_key(|path| path.len())
    }

    pub fn never_seen(&self, names: &[String]) -> Vec<(usize, Option<&str>)> {
        let unseen = self.unseen.iter().filter(|_| self.count > 0);
        unseen
            .map(|&field| {
                (
                    field,
                    nearest(&names[field], self.paths.iter().map(String::as_str)),
                )
            })
            .collect()
    }
}

/// RFC 7464 puts a line feed after each record, so a number with no white space after it is not known to be whole.
fn is_unfinished_number(text: &str, length: usize) -> bool {
    text[..length].ends_with(|c: char| c.is_ascii_digit())
        && !text[length..].starts_with(char::is_whitespace)
}

/// The offset in `text` at which serde_json stopped, and why.
fn place_of(error: &serde_json::Error, text: &str) -> (usize, String) {
    if error.is_eof() {
        return (
            text.trim_end().len(),
            "it ends before the record does".to_owned(),
        );
    }
    let line_start: usize = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1))
        .map(str::len)
        .sum();
    let message = error.to_string();
    let cause = message
        .rsplit_once(" at line ")
        .map_or(&*message, |(cause, _)| cause);
    let at = (line_start + error.column()).saturating_sub(1);
    let (before, rest) = text.split_at(text.floor_char_boundary(at));
    match before
        .trim_end()
        .strip_suffix(',')
        .filter(|_| rest.starts_with(['}', ']']))
    {
        Some(before_comma) => (before_comma.len(), "trailing comma".to_owned()),
        None if cause.starts_with("control character") => (
            at,
            "a string holds a line break or another control character".to_owned(),
        ),
        None => (at, cause.to_owned()),
    }
}
