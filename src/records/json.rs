//! JSON records: the items of an array, values one after the other, or one value a line.
//!
//! A record is checked once, which notes where its members are. Values are decoded on demand.

use std::collections::BTreeSet;

use super::json_path::{self, Member};
use super::{Step, Stream};
use crate::host::Value;
use crate::text::nearest::nearest;
use crate::text::wording::{counted, listed, quoted};
use crate::{Diagnostic, Span};

/// How many records give their field names as suggestions.
const SURVEYED_RECORDS: usize = 100;

pub(super) struct Json {
    one_a_line: bool,
    /// The current record, in the window.
    pub record: Span,
    members: Vec<Member>,
    in_array: bool,
    /// After a broken record: the column it started in. The next one starts a line no further in.
    resumes_at_column: Option<usize>,
    /// How far the latest broken record was read, and how many have been read that far.
    searched: (usize, usize),
    /// The wanted fields that no record has had.
    unseen: Vec<usize>,
    paths: BTreeSet<String>,
    count: usize,
}

impl Json {
    pub fn new(one_a_line: bool, wanted: usize) -> Self {
        Self {
            one_a_line,
            record: Span::default(),
            members: Vec::new(),
            in_array: false,
            resumes_at_column: None,
            searched: (0, 0),
            unseen: (0..wanted).collect(),
            paths: BTreeSet::new(),
            count: 0,
        }
    }

    #[inline]
    pub fn advance(&mut self, stream: &mut Stream, max_record: usize, names: &[String]) -> Step {
        let read =
            if self.one_a_line { self.read_line(stream, max_record) } else { self.read_value(stream, max_record) };
        self.record = match read {
            Ok(record) => record,
            Err(step) => return step,
        };
        self.count += 1;
        if !self.unseen.is_empty() {
            let record = &stream.text()[self.record.range()];
            self.unseen.retain(|&field| json_path::lookup(record, &self.members, &names[field]).is_none());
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
                Ok(length) if text[length..].trim_start().is_empty() => return Ok(Span::new(start, start + length)),
                Ok(length) => (length, "more follows the record on this line".to_owned()),
                Err(error) => place_of(&error, text),
            };
            return Err(Step::Broken(broken(stream, line.start, start + at, &cause)));
        }
    }

    fn read_value(&mut self, stream: &mut Stream, max_record: usize) -> Result<Span, Step> {
        self.resume(stream, max_record)?;
        loop {
            let rest = stream.rest().trim_start_matches([' ', '\t', '\n', '\r', ',']);
            let first = rest.bytes().next();
            stream.consume(stream.rest().len() - rest.len());
            match (first, self.in_array) {
                (Some(b'['), false) | (Some(b']'), true) => self.in_array = !self.in_array,
                (None, true) if stream.has_ended() => {
                    self.in_array = false;
                    return Err(Step::Broken(broken(
                        stream,
                        stream.at(),
                        stream.at(),
                        "the file ends before the array's `]`",
                    )));
                }
                (None, _) => return Err(stream.starved()),
                _ => break,
            }
            stream.consume(1);
        }

        let (start, mut rest, mut is_whole) = (stream.at(), stream.rest(), stream.has_ended());
        // Records that all run on into the same error would take quadratic time.
        if self.searched.1 > 1
            && stream.position() < self.searched.0
            && let Some(length) = rest.find(['\n', '\r'])
        {
            (rest, is_whole) = (&rest[..length], true);
        }
        let is_cut_number = |read: usize| !is_whole && read >= rest.len() && rest.ends_with(json_path::is_in_number);
        let failure = match json_path::split(rest, &mut self.members) {
            // A number may go on in the next chunk, and serde_json takes one that is cut after its `.` for invalid.
            Ok(length) if is_cut_number(length) => None,
            Err(error) if is_cut_number(place_of(&error, rest).0 + 1) => None,
            Ok(length) if length <= max_record => {
                stream.consume(length);
                return Ok(Span::new(start, start + length));
            }
            Err(error) if is_whole || !error.is_eof() => Some(place_of(&error, rest)),
            Ok(_) | Err(_) => None,
        };
        if failure.is_none() && rest.len() <= max_record {
            return Err(Step::NeedsInput);
        }
        let reached = stream.position() + failure.as_ref().map_or(rest.len(), |(at, _)| *at);
        self.searched = if stream.position() < self.searched.0 {
            (self.searched.0.max(reached), self.searched.1 + 1)
        } else {
            (reached, 1)
        };
        self.resumes_at_column = rest.starts_with(['{', '[']).then(|| stream.origin().columns);
        let Some((at, cause)) = failure else { return Err(stream.refuse_record(max_record)) };
        let error = broken(stream, start, start + at, &cause);
        stream.skip_line();
        Err(Step::Broken(error))
    }

    /// Skips the lines that belong to a broken record.
    fn resume(&mut self, stream: &mut Stream, max_record: usize) -> Result<(), Step> {
        while let Some(column) = self.resumes_at_column {
            let line = stream.rest().trim_start_matches([' ', '\t']);
            let indent = stream.rest().len() - line.len();
            let is_closed = || {
                line.split(['\n', '\r'])
                    .next()
                    .is_some_and(|line| line.trim_end().trim_end_matches(',').ends_with(['}', ']']))
            };
            let is_within = stream.position() + indent < self.searched.0;
            let is_cut = || !line.contains(['\n', '\r']) && !stream.has_ended() && line.len() <= max_record;
            match line.bytes().next() {
                Some(b'{' | b'[') if indent <= column && is_within && is_cut() => return Err(Step::NeedsInput),
                // Within what was read of it, only a whole line can be a record of its own.
                Some(b'{' | b'[') if indent <= column && (!is_within || is_closed()) => self.resumes_at_column = None,
                Some(b']') if indent < column => self.resumes_at_column = None,
                None if indent <= column => return Err(stream.starved()),
                _ => stream.skip_line(),
            }
        }
        Ok(())
    }

    #[inline]
    pub fn field<'t>(&self, window: &'t str, name: &str) -> Value<'t> {
        json_path::lookup(&window[self.record.range()], &self.members, name).map(json_path::value).into()
    }

    pub fn reading(&self) -> String {
        let fields = self.paths.iter().filter(|path| !path.contains('.')).take(12).map(|path| quoted(path));
        format!("as JSON, with {} that had the fields {}", counted(self.count, "record"), listed(fields, "and"))
    }

    pub fn never_seen(&self, names: &[String]) -> Vec<(usize, Option<&str>)> {
        let unseen = self.unseen.iter().filter(|_| self.count > 0);
        unseen.map(|&field| (field, nearest(&names[field], self.paths.iter().map(String::as_str)))).collect()
    }
}

/// The offset in `text` at which serde_json stopped, and why.
fn place_of(error: &serde_json::Error, text: &str) -> (usize, String) {
    if error.is_eof() {
        return (text.trim_end().len(), "it ends before the record does".to_owned());
    }
    let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let at = (line_start + error.column()).saturating_sub(1);
    let (before, rest) = text.split_at(text.floor_char_boundary(at));
    match before.trim_end().strip_suffix(',').filter(|_| rest.starts_with(['}', ']'])) {
        Some(before_comma) => (before_comma.len(), "trailing comma".to_owned()),
        None if cause.starts_with("control character") => {
            (at, "a string holds a line break or another control character".to_owned())
        }
        None => (at, cause.to_owned()),
    }
}

fn broken(stream: &mut Stream, start: usize, at: usize, cause: &str) -> Diagnostic {
    let excerpt = stream.excerpt(start, at);
    let error = Diagnostic::error("records::invalid_json", format!("invalid JSON: {cause}"))
        .at(Span::new(at - start, at - start + 1), "here")
        .with_help("the record is skipped, and reading resumes on a later line");
    let is_on_later_line = excerpt.position(at - start).line > excerpt.position(0).line;
    if is_on_later_line { error.with_label(Span::new(0, 1), "in this record") } else { error }.in_source(&excerpt)
}
