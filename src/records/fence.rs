//! The Markdown fence around records that were copied from a chat or a README.

use super::Format;

/// How many lines of prose may come before the fence.
const MAX_LINES_BEFORE: usize = 10;
/// A longer line cannot close the fence. This bounds how much of an incomplete line is held back.
const LONGEST_FENCE: usize = 200;

pub(super) struct Fence {
    /// The backticks or tildes that opened it.
    pub marker: String,
    /// The start of a line that may yet turn out to close it.
    undecided: String,
    is_at_line_start: bool,
    is_closed: bool,
    /// Whether more than white space came after it was closed.
    pub has_text_after: bool,
}

pub(super) struct Opening {
    pub fence: Fence,
    /// The offset of the line that opens it.
    pub start: usize,
    /// The format that the info string names, such as `csv`.
    pub format: Option<Format>,
}

/// Whether all of `text` may be the introduction of a fence that is still to come.
pub(super) fn may_follow(text: &str) -> bool {
    let whole_lines = &text[..text.rfind(['\n', '\r']).map_or(0, |end| end + 1)];
    !text.contains('"')
        && whole_lines.lines().nth(MAX_LINES_BEFORE).is_none()
        && opening(whole_lines).is_none()
}

/// The fence that `text` starts with, perhaps after a few lines that introduce it.
pub(super) fn opening(text: &str) -> Option<Opening> {
    let line_break = if text.contains('\n') { '\n' } else { '\r' };
    let (lines, mut start) = (text.split_inclusive(line_break), 0);
    for line in lines.take(MAX_LINES_BEFORE + 1) {
        let written = line.trim();
        let info = written.trim_start_matches(if written.starts_with('~') { '~' } else { '`' });
        let marker = &written[..written.len() - info.len()];
        if marker.len() >= 3 && !info.contains(['`', '~', ',', ';', '\t', '|']) {
            let format = info.split_whitespace().next().and_then(Format::named);
            let before = text[..start].trim_end();
            let is_introduced = before.is_empty() || before.ends_with(':') || format.is_some();
            return is_introduced.then(|| Opening {
                fence: Fence::new(marker),
                start,
                format,
            });
        }
        // After a quote, backticks may be the text of a field.
        if line.contains('"') {
            return None;
        }
        start += line.len();
    }
    None
}

impl Fence {
    fn new(marker: &str) -> Self {
        Self {
            marker: marker.to_owned(),
            undecided: String::new(),
            is_at_line_start: true,
            is_closed: false,
            has_text_after: false,
        }
    }

    /// Filters the text that was appended at `from`, keeping only what lies within the fence. An
    /// incomplete line that might close the fence is held back until the next call.
    pub fn cut(&mut self, text: &mut String, from: usize, is_last: bool) {
        let new = std::mem::take(&mut self.undecided) + &text.split_off(from);
        for line in new.split_inclusive(['\n', '\r']) {
            let (written, has_break) = (line.trim(), line.ends_with(['\n', '\r']));
            let may_close = self.is_at_line_start
                && line.len() <= LONGEST_FENCE
                && written.chars().all(|c| self.marker.starts_with(c));
            if self.is_closed {
                self.has_text_after |= !written.is_empty();
            } else if may_close && !has_break && !is_last {
                self.undecided = line.to_owned();
            } else if may_close && written.len() >= self.marker.len() {
                self.is_closed = true;
            } else {
                text.push_str(line);
                self.is_at_line_start = has_break;
            }
        }
    }
}
