//! From bytes to text. A BOM tells the encoding, or else the first bytes that are not ASCII do.

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(super) struct Decoding {
    /// The encoding to take when there is no BOM.
    declared: Option<&'static Encoding>,
    /// None while all has been ASCII.
    decoder: Option<Decoder>,
    /// Bytes that are too few to tell the encoding by.
    pending: Vec<u8>,
    is_at_start: bool,
    has_flaw: bool,
}

impl Decoding {
    pub fn new(declared: Option<&'static Encoding>) -> Self {
        Self { declared, decoder: None, pending: Vec::new(), is_at_start: true, has_flaw: false }
    }

    /// Appends `chunk` to `text`; an empty one ends the stream. Gives the place of the stream's
    /// first byte that is not in its encoding, when that comes.
    pub fn push(&mut self, chunk: &[u8], text: &mut String) -> Option<(usize, &'static Encoding)> {
        let is_last = chunk.is_empty();
        let joined = (!self.pending.is_empty()).then(|| [&std::mem::take(&mut self.pending), chunk].concat());
        let mut bytes = joined.as_deref().unwrap_or(chunk);
        if self.decoder.is_none() {
            bytes = self.choose(bytes, is_last);
        }
        let mut plain = UTF_8.new_decoder_without_bom_handling();
        let (decoder, mut flaw) = (self.decoder.as_mut().unwrap_or(&mut plain), None);
        loop {
            text.reserve(3 * bytes.len() + 16);
            let (result, read) = decoder.decode_to_string_without_replacement(bytes, text, is_last);
            bytes = &bytes[read..];
            match result {
                DecoderResult::InputEmpty => return flaw,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => {
                    if !std::mem::replace(&mut self.has_flaw, true) {
                        flaw = Some((text.len(), decoder.encoding()));
                    }
                    text.push('\u{FFFD}');
                }
            }
        }
    }

    /// Sets the decoder if `bytes` tell it, and gives those that can be decoded now.
    fn choose<'b>(&mut self, bytes: &'b [u8], is_last: bool) -> &'b [u8] {
        if self.is_at_start && !is_last && bytes.len() < 4 && !bytes.ends_with(b"\n") {
            self.pending = bytes.to_vec();
            return &[];
        }
        let is_at_start = std::mem::take(&mut self.is_at_start);
        let (encoding, bom) = match Encoding::for_bom(bytes).filter(|_| is_at_start) {
            Some(marked) => marked,
            None => match self.declared.or_else(|| unmarked_utf16(bytes).filter(|_| is_at_start)) {
                Some(encoding) => (encoding, 0),
                None if bytes.is_ascii() => return bytes,
                // Text in a one-byte encoding hardly ever forms a UTF-8 character by chance.
                None if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => (UTF_8, 0),
                None => match std::str::from_utf8(bytes) {
                    Err(cut) if cut.error_len().is_none() && !is_last => {
                        self.pending = bytes[cut.valid_up_to()..].to_vec();
                        return &bytes[..cut.valid_up_to()];
                    }
                    _ => (WINDOWS_1252, 0),
                },
            },
        };
        self.decoder = Some(encoding.new_decoder_without_bom_handling());
        &bytes[bom..]
    }
}

/// Most of the first characters are ASCII, two bytes wide.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(64);
    let is_high =
        |high: usize| 2 * pairs().filter(|pair| pair[high] == 0 && pair[1 - high] != 0).count() > pairs().len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(high, _)| is_high(high)).map(|(_, encoding)| encoding)
}

/// What a file that starts so is instead.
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
