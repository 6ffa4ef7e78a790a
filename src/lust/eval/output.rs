//! The one buffer that a rendering writes to, with its indentation.

use std::mem::take;
use std::ops::Range;

use crate::lust::data::Number;

const BLANKS: [char; 2] = [' ', '\t'];

/// The limit on output is reached.
pub(super) struct Full;

/// Text that was rendered to be a value, and may be printed later.
pub(in crate::lust) struct Captured {
    pub text: String,
    /// The ranges of its multi-line *quoted values*, in order. These are results of quoting
    /// functions such as `csv`, whose content would be changed by indentation.
    pub quoted: Vec<Range<usize>>,
}

pub(super) struct Output {
    text: String,
    /// As in [`Captured`].
    quoted: Vec<Range<usize>>,
    /// Repeated after each line feed.
    pub indent: String,
    /// The bytes left under the output limit. Bytes that are later removed or set aside are not
    /// refunded.
    room: usize,
    /// The bytes that were written and then dropped with their line, or set aside.
    discarded: usize,
    tidy: bool,
}

/// A point that [`Output::rewind`] can go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    length: usize,
    progress: usize,
}

/// What was being written before [`Output::set_aside`].
pub(super) struct Aside {
    text: String,
    quoted: Vec<Range<usize>>,
    indent: String,
    progress: usize,
}

impl Output {
    pub fn new(room: usize, tidy: bool) -> Self {
        Self {
            text: String::new(),
            quoted: Vec::new(),
            indent: String::new(),
            room,
            discarded: 0,
            tidy,
        }
    }

    /// A counter that changes whenever something is written and kept. The text's length cannot
    /// serve for that, because `tidy` removes blanks.
    pub fn progress(&self) -> usize {
        self.room + self.discarded
    }

    pub fn room(&self) -> usize {
        self.room
    }

    /// Charges the output limit for a value that was computed without being written.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Full> {
        self.room = self.room.checked_sub(bytes).ok_or(Full)?;
        self.discarded += bytes;
        Ok(())
    }

    /// Writes `text` as it stands, with no indentation after a line feed.
    #[inline(always)]
    pub fn push(&mut self, text: &str) -> Result<(), Full> {
        self.room = self.room.checked_sub(text.len()).ok_or(Full)?;
        match text.as_bytes() {
            // Code is full of lone brackets, and a call to `memcpy` costs more than they do.
            &[byte] if byte.is_ascii() => self.text.push(byte.into()),
            _ => self.text.push_str(text),
        }
        Ok(())
    }

    #[inline]
    pub fn push_number(&mut self, number: Number) -> Result<(), Full> {
        let before = self.text.len();
        number.print(&mut self.text);
        self.room = self
            .room
            .checked_sub(self.text.len() - before)
            .ok_or(Full)?;
        Ok(())
    }

    #[inline]
    pub fn write(&mut self, text: &str) -> Result<(), Full> {
        if self.indent.is_empty() && !self.tidy {
            self.push(text)
        } else {
            self.write_lines(text)
        }
    }

    /// Writes a quoted value. Its line breaks are data, so neither indentation nor `tidy` touches it.
    pub fn write_quoted(&mut self, text: &str) -> Result<(), Full> {
        let start = self.text.len();
        self.push(text)?;
        if text.contains('\n') {
            self.quoted.push(start..self.text.len());
        }
        Ok(())
    }

    /// Writes text that was set aside, and keeps its quoted values whole.
    pub fn write_captured(&mut self, captured: &Captured) -> Result<(), Full> {
        let mut written = 0;
        for range in &captured.quoted {
            self.write(&captured.text[written..range.start])?;
            self.write_quoted(&captured.text[range.clone()])?;
            written = range.end;
        }
        self.write(&captured.text[written..])
    }

    fn write_lines(&mut self, mut text: &str) -> Result<(), Full> {
        while let Some((line, rest)) = text.split_once('\n') {
            self.push(line)?;
            if self.tidy {
                self.clear_blank_line();
            }
            self.push("\n")?;
            if !(self.tidy && (rest.starts_with('\n') || rest.starts_with("\r\n"))) {
                self.room = self.room.checked_sub(self.indent.len()).ok_or(Full)?;
                self.text.push_str(&self.indent);
            }
            text = rest;
        }
        self.push(text)
    }

    /// Empties the last line if it holds only blanks.
    fn clear_blank_line(&mut self) {
        let end = self.text.len() - usize::from(self.text.ends_with('\r'));
        let kept = self.text[..end].trim_end_matches(BLANKS);
        if (kept.is_empty() || kept.ends_with('\n')) && self.is_past_quoted(kept.len()) {
            self.text.drain(kept.len()..end);
        }
    }

    /// Whether the text from `offset` on is free of quoted values, and so may be taken back.
    fn is_past_quoted(&self, offset: usize) -> bool {
        self.quoted.last().is_none_or(|last| last.end <= offset)
    }

    pub fn mark(&self) -> Mark {
        Mark {
            length: self.text.len(),
            progress: self.progress(),
        }
    }

    /// Takes back the blanks that were written since `mark`.
    pub fn rewind(&mut self, mark: Mark) {
        self.text.truncate(mark.length);
        self.discarded = mark.progress - self.room;
    }

    /// Takes back the last line break, with the indentation after it.
    pub fn unbreak(&mut self) {
        if let Some(kept) = self.text.trim_end_matches(BLANKS).strip_suffix('\n')
            && self.is_past_quoted(kept.strip_suffix('\r').unwrap_or(kept).len())
        {
            self.text
                .truncate(kept.strip_suffix('\r').unwrap_or(kept).len());
        }
    }

    /// Sets the current text aside and starts an empty one without indentation, to capture output.
    pub fn set_aside(&mut self) -> Aside {
        Aside {
            text: take(&mut self.text),
            quoted: take(&mut self.quoted),
            indent: take(&mut self.indent),
            progress: self.progress(),
        }
    }

    /// Restores the text that was set aside, and returns what was written in the meantime.
    pub fn resume(&mut self, aside: Aside) -> Captured {
        (self.indent, self.discarded) = (aside.indent, aside.progress - self.room);
        Captured {
            text: std::mem::replace(&mut self.text, aside.text),
            quoted: std::mem::replace(&mut self.quoted, aside.quoted),
        }
    }

    /// Tidies the last line of the output or of a file.
    pub fn end_text(&mut self) {
        if self.tidy {
            self.clear_blank_line();
        }
    }

    pub fn finish(mut self) -> String {
        self.end_text();
        self.text
    }
}
