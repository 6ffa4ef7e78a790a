//! Reading messages. `lsp-server` ends the session at the first one that it cannot decode, and a
//! JavaScript client sends one whenever a text holds half a surrogate pair.

use std::io::{self, BufRead, Read, Write};

use lsp_server::Message;

/// The next message that can be decoded; none at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Message>> {
    while let Some(mut body) = read_body(input)? {
        let decoded = serde_json::from_slice(&body).or_else(|_| {
            replace_lone_surrogates(&mut body);
            serde_json::from_slice(&body)
        });
        match decoded {
            Ok(message) => return Ok(Some(message)),
            Err(_) => refuse()?,
        }
    }
    Ok(None)
}

fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    for line in input.by_ref().lines() {
        match line?.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => length = value.trim().parse().ok(),
            Some(_) => {}
            None => {
                let (length, mut body) =
                    (length.ok_or_else(|| io::Error::other("it has no Content-Length"))?, Vec::new());
                input.take(length).read_to_end(&mut body)?;
                return Ok(Some(body));
            }
        }
    }
    Ok(None)
}

/// U+FFFD is one UTF-16 unit too, so positions still fit.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit = |json: &[u8], at: usize| {
        u16::from_str_radix(str::from_utf8(json.get(at..at + 6)?.strip_prefix(b"\\u")?).ok()?, 16).ok()
    };
    let mut at = 0;
    while at < json.len() {
        at += match (unit(json, at), unit(json, at + 6)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 12,
            (Some(0xD800..0xE000), _) => {
                json[at..at + 6].copy_from_slice(b"\\ufffd");
                6
            }
            _ => 1 + usize::from(json[at] == b'\\'),
        };
    }
}

/// `lsp-server` has no response with a null id.
fn refuse() -> io::Result<()> {
    let body = r#"{"jsonrpc":"2.0","id":null,"error":{"code":-32700,"message":"this is no JSON-RPC message"}}"#;
    let mut out = io::stdout().lock();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    out.flush()
}
