//! Where a stream gets its text from.

use std::io::{self, Read};
use std::sync::Arc;

use crate::text::encoding::{CHUNK_BYTES, Chunk, TextReader};

/// It is a trait so that a program that only reads strings, as the playground's WebAssembly does,
/// links no encoding tables.
pub(super) trait Input {
    fn next_chunk(&mut self) -> io::Result<Chunk>;
}

impl<R: Read> Input for TextReader<R> {
    fn next_chunk(&mut self) -> io::Result<Chunk> {
        TextReader::next_chunk(self)
    }
}

/// A string, in chunks of the size that a file would give.
pub(super) struct StringInput {
    text: String,
    at: usize,
}

impl StringInput {
    pub fn new(text: &str) -> Self {
        Self {
            text: text.strip_prefix('\u{FEFF}').unwrap_or(text).to_owned(),
            at: 0,
        }
    }
}

impl Input for StringInput {
    fn next_chunk(&mut self) -> io::Result<Chunk> {
        let end = self.text.floor_char_boundary(self.at + CHUNK_BYTES);
        let text = self.text[self.at..end].to_owned();
        self.at = end;
        Ok(Chunk {
            bytes: text.len(),
            text: Arc::new(text),
            flaws: Vec::new(),
        })
    }
}
