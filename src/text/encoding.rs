//! From bytes to text: in the encoding that a BOM says, else the one that the user named, else UTF-8.

use std::io::{self, ErrorKind, Read};
use std::sync::Arc;

use encoding_rs::{Decoder, DecoderResult, UTF_8};

pub(crate) type Encoding = &'static encoding_rs::Encoding;

pub(crate) const CHUNK_BYTES: usize = 64 << 10;

/// What one read gave.
pub(crate) struct Chunk {
    pub text: Arc<String>,
    /// How many bytes were read. It is 0 at the end of the input.
    pub bytes: usize,
    /// The places where bytes did not decode. `text` has U+FFFD at each of them, so that it can be
    /// shown in an error.
    pub flaws: Vec<Flaw>,
}

#[derive(Clone, Copy)]
pub(crate) struct Flaw {
    pub offset: usize,
    /// The encoding that the bytes are not in.
    pub encoding: Encoding,
}

/// Reads bytes as text, chunk by chunk. The BOM is dropped.
pub(crate) struct TextReader<R> {
    reader: R,
    buffer: Vec<u8>,
    decoder: Decoder,
    is_named: bool,
    is_at_start: bool,
}

impl<R: Read> TextReader<R> {
    pub fn new(reader: R, named: Option<Encoding>) -> Self {
        Self {
            reader,
            buffer: vec![0; CHUNK_BYTES],
            decoder: named.unwrap_or(UTF_8).new_decoder(),
            is_named: named.is_some(),
            is_at_start: true,
        }
    }

    /// Waits for the next chunk. An input that is not text at all fails with
    /// [`ErrorKind::InvalidData`], and a message that says what it is.
    pub fn next_chunk(&mut self) -> io::Result<Chunk> {
        let length = loop {
            match self.reader.read(&mut self.buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                read => break read?,
            }
        };
        let mut bytes = &self.buffer[..length];
        if std::mem::take(&mut self.is_at_start)
            && let Some(cause) = why_unreadable(bytes, self.is_named)
        {
            return Err(io::Error::new(ErrorKind::InvalidData, cause));
        }
        let mut text = String::new();
        let mut flaws = Vec::new();
        loop {
            // The decoder needs room for one whole character to make progress.
            text.reserve(bytes.len() + 4);
            let (result, read) =
                (self.decoder).decode_to_string_without_replacement(bytes, &mut text, length == 0);
            bytes = &bytes[read..];
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => {
                    flaws.push(Flaw {
                        offset: text.len(),
                        encoding: self.decoder.encoding(),
                    });
                    text.push(char::REPLACEMENT_CHARACTER);
                }
            }
        }
        Ok(Chunk {
            text: Arc::new(text),
            bytes: length,
            flaws,
        })
    }

    /// Appends the rest of the input to `text`. It stops after the first flaw, and once `text` is
    /// longer than `max_bytes`.
    pub fn read_into(mut self, text: &mut String, max_bytes: usize) -> io::Result<Option<Flaw>> {
        while text.len() <= max_bytes {
            let chunk = self.next_chunk()?;
            if let Some(&flaw) = chunk.flaws.first() {
                let offset = text.len() + flaw.offset;
                text.push_str(&chunk.text[..flaw.offset]);
                text.push(char::REPLACEMENT_CHARACTER);
                return Ok(Some(Flaw { offset, ..flaw }));
            }
            text.push_str(&chunk.text);
            if chunk.bytes == 0 {
                break;
            }
        }
        Ok(None)
    }
}

/// Some inputs decode without an error and still give nonsense. If `start` is of that kind, says
/// what it is and what to do.
fn why_unreadable(start: &[u8], is_named: bool) -> Option<&'static str> {
    Some(match start {
        [0x1F, 0x8B, ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] | [0xFD, b'7', b'z', b'X', b'Z', ..] => {
            "it is compressed; unpack it into a pipe"
        }
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            "it is an archive or a spreadsheet; save the table as CSV"
        }
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "it is UTF-32; save it as UTF-8",
        [a, 0, b, 0, c, 0, ..] | [0, a, 0, b, 0, c, ..]
            if !is_named && ![a, b, c].contains(&&0) =>
        {
            "it looks like UTF-16 without a BOM; save it as UTF-8, or for an input pass `--encoding utf-16le` or `utf-16be`"
        }
        _ => return None,
    })
}
