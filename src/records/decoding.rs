//! From bytes to text. A BOM or the user tells the encoding, or else the bytes themselves do.

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use super::flaw::{Flaw, FlawKind};
use super::unmarked::{self, Unmarked};

pub(super) trait Decode {
    /// Decodes `chunk` and appends it to `text`. An empty chunk ends the stream. Only the stream's
    /// first flaw is returned.
    fn push(&mut self, chunk: &[u8], text: &mut String) -> Option<Flaw>;
}

/// Decodes bytes that are known to be UTF-8. It only has to join a character that is split between
/// two chunks.
#[derive(Default)]
pub(super) struct AlreadyText {
    pending: Vec<u8>,
}

impl Decode for AlreadyText {
    fn push(&mut self, chunk: &[u8], text: &mut String) -> Option<Flaw> {
        self.pending.extend_from_slice(chunk);
        let whole = self.pending.utf8_chunks().next()?.valid();
        text.push_str(whole);
        self.pending.drain(..whole.len());
        None
    }
}

pub(super) struct Decoding {
    method: Method,
    /// Bytes that cannot be decoded before more have come.
    pending: Vec<u8>,
    has_flaw: bool,
}

enum Method {
    /// The start of the file is still to come. `declared` is the encoding to take if it has no BOM.
    Undecided {
        declared: Option<&'static Encoding>,
    },
    Known(Decoder),
    Guessed(Unmarked),
}

impl Decode for Decoding {
    fn push(&mut self, chunk: &[u8], text: &mut String) -> Option<Flaw> {
        let joined = (!self.pending.is_empty())
            .then(|| [&std::mem::take(&mut self.pending), chunk].concat());
        self.decode(joined.as_deref().unwrap_or(chunk), chunk.is_empty(), text)
            .filter(|_| !std::mem::replace(&mut self.has_flaw, true))
    }
}

impl Decoding {
    pub fn new(declared: Option<&'static Encoding>) -> Self {
        Self {
            method: Method::Undecided { declared },
            pending: Vec::new(),
            has_flaw: false,
        }
    }

    fn decode(&mut self, bytes: &[u8], is_last: bool, text: &mut String) -> Option<Flaw> {
        match &mut self.method {
            Method::Undecided { .. } if !is_last && bytes.len() < 4 && !bytes.ends_with(b"\n") => {
                self.pending = bytes.to_vec();
                None
            }
            Method::Undecided { declared } => {
                let marked = Encoding::for_bom(bytes);
                let encoding = marked.map(|(encoding, _)| encoding).or(*declared);
                self.method = match encoding.or_else(|| unmarked_utf16(bytes)) {
                    Some(encoding) => Method::Known(encoding.new_decoder_without_bom_handling()),
                    None => Method::Guessed(Unmarked::default()),
                };
                self.decode(&bytes[marked.map_or(0, |(_, bom)| bom)..], is_last, text)
            }
            Method::Known(decoder) => decode_known(decoder, bytes, is_last, text),
            Method::Guessed(unmarked) => {
                let cut = if is_last {
                    0
                } else {
                    unmarked::cut_character(bytes)
                };
                let (whole, pending) = bytes.split_at(bytes.len() - cut);
                self.pending = pending.to_vec();
                unmarked.decode(whole, text)
            }
        }
    }
}

fn decode_known(
    decoder: &mut Decoder,
    mut bytes: &[u8],
    is_last: bool,
    text: &mut String,
) -> Option<Flaw> {
    let mut flaw = None;
    loop {
        text.reserve(3 * bytes.len() + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, text, is_last);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return flaw,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                flaw = flaw.or(Some(Flaw {
                    at: text.len(),
                    kind: FlawKind::Replaced(decoder.encoding()),
                }));
                text.push('\u{FFFD}');
            }
        }
    }
}

/// Detects UTF-16 without a BOM: more than half of the first 64 code units have a zero high byte,
/// as ASCII and Latin-1 characters do.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(64);
    let is_high = |high: usize| {
        2 * pairs()
            .filter(|pair| pair[high] == 0 && pair[1 - high] != 0)
            .count()
            > pairs().len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(high, _)| is_high(high))
        .map(|(_, encoding)| encoding)
}

/// If `start` is the magic number of a format that cannot be read as text, says what it is and what
/// to do.
pub(super) fn not_text(start: &[u8]) -> Option<&'static str> {
    Some(match start {
        [0x1F, 0x8B, ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] | [0xFD, b'7', b'z', b'X', b'Z', ..] => {
            "it is compressed; unpack it into a pipe"
        }
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            "it is an archive or a spreadsheet; save the table as CSV"
        }
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "it is UTF-32; save it as UTF-8",
        _ => return None,
    })
}
