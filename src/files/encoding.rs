//! How a user names a file's encoding, the errors that say so, and writing text in a file's encoding.

use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::{FileError, name_of};
use crate::text::encoding::{Encoding, Flaw, TextReader};
use crate::{Diagnostic, Source, Span};

/// Where the encoding of a file without a BOM can be named, and what was named there.
#[derive(Clone, Copy)]
pub(crate) enum Declared {
    /// Nowhere, as for a source in one of Parsling's own languages, or a file for the playground.
    Source,
    /// With `--encoding`.
    Flag(Option<Encoding>),
    /// With `encoding` in `parsling.toml`.
    Key(Option<Encoding>),
}

impl Declared {
    pub fn encoding(self) -> Option<Encoding> {
        match self {
            Self::Source => None,
            Self::Flag(encoding) | Self::Key(encoding) => encoding,
        }
    }

    /// The error that `subject`, such as "the file", does not decode at `flaw`. The advice is part
    /// of the message, because the short format shows no help.
    pub fn error(self, code: &'static str, subject: &str, flaw: Flaw) -> Diagnostic {
        let advice = match self {
            Self::Source => "save it as UTF-8, since `--encoding` does not apply to it",
            Self::Flag(_) => "name the input's encoding with `--encoding`",
            Self::Key(_) => "name the encoding in parsling.toml, with the key `encoding`",
        };
        let message = format!("{subject} is not {}; {advice}", flaw.encoding.name());
        let length = char::REPLACEMENT_CHARACTER.len_utf8();
        let error = Diagnostic::error(code, message).at(
            Span::new(flaw.offset, flaw.offset + length),
            "these bytes do not decode",
        );
        match self {
            Self::Source => error,
            _ => error.with_help(
                "common ones are windows-1252 (Western), windows-1250 (Central European), windows-1251 (Cyrillic), shift_jis and gbk",
            ),
        }
    }
}

/// The encoding that a label of the WHATWG Encoding Standard stands for.
pub(crate) fn encoding_named(label: &str) -> Result<Encoding, &'static str> {
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected an encoding such as utf-16le, windows-1252 or shift_jis")
}

/// The error for a failure of a [`TextReader`].
pub(crate) fn read_failed(path: &Path, error: &io::Error) -> FileError {
    if error.kind() != ErrorKind::InvalidData {
        return FileError::access("read", path, error);
    }
    let message = format!("the file cannot be read as text: {error}");
    let error = Diagnostic::error("file::encoding", message).at(Span::at(0), "");
    FileError::Content(error.in_source(&Source::new(name_of(path), "")))
}

/// Appends what `reader` has of the file at `path` to `text`, until that is longer than `max_bytes`.
pub(super) fn decode(
    path: &Path,
    reader: impl Read,
    declared: Declared,
    text: &mut String,
    max_bytes: usize,
) -> Result<(), FileError> {
    let read = TextReader::new(reader, declared.encoding()).read_into(text, max_bytes);
    let Some(flaw) = read.map_err(|error| read_failed(path, &error))? else {
        return Ok(());
    };
    let source = Source::new(name_of(path), std::mem::take(text));
    let error = declared.error("file::encoding", "the file", flaw);
    Err(FileError::Content(error.in_source(&source)))
}

/// `text` with the BOM that `old_start` has, and in its encoding. Without one it is in the `named` encoding, or else UTF-8.
#[cfg(feature = "cli")]
pub(crate) fn encode_like(
    old_start: &[u8],
    text: &str,
    named: Option<Encoding>,
) -> io::Result<Vec<u8>> {
    use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

    let (encoding, bom_length) =
        encoding_rs::Encoding::for_bom(old_start).unwrap_or((named.unwrap_or(UTF_8), 0));
    let mut bytes = old_start[..bom_length].to_vec();
    // `encoding_rs` has no encoder for UTF-16.
    if encoding == UTF_16LE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    } else if encoding == UTF_16BE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    } else if let (encoded, _, false) = encoding.encode(text) {
        bytes.extend_from_slice(&encoded);
    } else {
        return Err(io::Error::other(format!(
            "the new text has a character that {} lacks",
            encoding.name()
        )));
    }
    Ok(bytes)
}
