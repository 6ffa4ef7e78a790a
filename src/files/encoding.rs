use std::borrow::Cow;

use crate::{Diagnostic, Source, Span};

/// How a source file is stored, as told by its BOM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    Utf8WithBom,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    pub fn of(start: &[u8]) -> Self {
        match start {
            [0xEF, 0xBB, 0xBF, ..] => Self::Utf8WithBom,
            [0xFF, 0xFE, ..] => Self::Utf16Le,
            [0xFE, 0xFF, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }

    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        let units = || std::iter::once(0xFEFF).chain(text.encode_utf16());
        match self {
            Self::Utf8 => text.as_bytes().into(),
            Self::Utf8WithBom => format!("\u{FEFF}{text}").into_bytes().into(),
            Self::Utf16Le => units().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => units().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

pub(super) fn decode(name: String, mut bytes: Vec<u8>) -> Result<Source, Diagnostic> {
    let encoding = Encoding::of(&bytes);
    let (before, flaw) = match encoding {
        Encoding::Utf8 if looks_like_utf16(&bytes) => (
            String::new(),
            "this looks like UTF-16 without a BOM".to_owned(),
        ),
        Encoding::Utf8 | Encoding::Utf8WithBom => {
            bytes.drain(..if encoding == Encoding::Utf8 { 0 } else { 3 });
            match String::from_utf8(bytes) {
                Ok(text) => return Ok(Source::new(name, text)),
                Err(error) => {
                    let (good, bad) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
                    (
                        String::from_utf8_lossy(good).into_owned(),
                        format!("byte 0x{:02X} is not UTF-8", bad[0]),
                    )
                }
            }
        }
        Encoding::Utf16Le | Encoding::Utf16Be => {
            let (pairs, odd_byte) = bytes[2..].as_chunks();
            let units = pairs.iter().map(|&pair| match encoding {
                Encoding::Utf16Le => u16::from_le_bytes(pair),
                _ => u16::from_be_bytes(pair),
            });
            let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
            if odd_byte.is_empty() && text.encode_utf16().count() == pairs.len() {
                return Ok(Source::new(name, text));
            }
            (text, "half a UTF-16 character".to_owned())
        }
    };
    let span = Span::new(before.len(), before.len() + '\u{FFFD}'.len_utf8());
    Err(Diagnostic::error(
        "file::encoding",
        format!("the file cannot be read as text: {flaw}"),
    )
    .at(span, "")
    .with_help("save it as UTF-8, or as UTF-16 with a BOM")
    .in_source(&Source::new(name, before + "\u{FFFD}")))
}

/// Whether every other byte at the start is NUL, as it is for ASCII text in UTF-16.
fn looks_like_utf16(bytes: &[u8]) -> bool {
    let pairs = || bytes.chunks_exact(2).take(8);
    bytes.len() >= 8
        && [0, 1]
            .iter()
            .any(|&high| pairs().all(|pair| pair[high] == 0 && pair[1 - high] != 0))
}
