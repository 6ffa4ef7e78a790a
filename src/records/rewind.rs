//! Text that has left the window and may be needed again.
//!
//! A quoted field that outgrows the size limit is either very large or lacks its closing quote, and
//! only its end tells which. If the quote is unclosed, the lines after it are records and must be
//! read again. So they are saved in a temporary file until the end is found.

use std::io::{self, Read, Seek, Write};

use tempfile::SpooledTempFile;

use crate::diagnostic::Origin;

const MAX_IN_MEMORY: usize = 1 << 20;

/// A place in the stream, and the text that has been read since.
pub(super) struct Bookmark {
    pub origin: Origin,
    /// Where in the window the text starts that is not yet in `passed`.
    unsaved_from: usize,
    passed: SpooledTempFile,
}

impl Bookmark {
    pub fn new(origin: Origin, offset: usize) -> Self {
        Self {
            origin,
            unsaved_from: offset,
            passed: SpooledTempFile::new(MAX_IN_MEMORY),
        }
    }

    /// Saves the start of the window, which is about to be dropped.
    pub fn save(&mut self, dropped: &str) -> io::Result<()> {
        let from = std::mem::take(&mut self.unsaved_from);
        self.passed.write_all(&dropped.as_bytes()[from..])
    }

    /// Turns the saved text into a replay, followed by whatever is still unread in an `earlier`
    /// replay.
    pub fn into_replay(mut self, earlier: Option<Replay>) -> io::Result<Replay> {
        if let Some(mut earlier) = earlier {
            self.passed.write_all(&earlier.unread)?;
            io::copy(&mut earlier.saved, &mut self.passed)?;
        }
        self.passed.rewind()?;
        Ok(Replay {
            saved: self.passed,
            unread: Vec::new(),
        })
    }
}

pub(super) struct Replay {
    saved: SpooledTempFile,
    /// The start of a character that the last read cut in two.
    unread: Vec<u8>,
}

impl Replay {
    /// Appends up to about `most` bytes to `text`, and says whether there were any.
    pub fn read_into(&mut self, text: &mut String, most: usize) -> io::Result<bool> {
        let read = (&mut self.saved)
            .take(most as u64)
            .read_to_end(&mut self.unread)?;
        let whole = self.unread.utf8_chunks().next();
        let whole = whole.map_or("", |chunk| chunk.valid());
        text.push_str(whole);
        self.unread.drain(..whole.len());
        Ok(read > 0)
    }
}
