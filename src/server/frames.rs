//! Reading messages. This replaces the reader of `lsp-server`, which ends the session at the first
//! message that it cannot decode. A JavaScript client sends such a message whenever a text contains
//! half of a surrogate pair.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::Sender;

use lsp_server::Message;

use super::event::Event;

/// Forwards each message before `exit` as an event, and then sends [`Event::InputEnded`].
pub(super) fn forward(reader: impl Read, events: &Sender<Event>) {
    let mut input = BufReader::with_capacity(1 << 16, reader);
    let end = loop {
        let message = match read_body(&mut input) {
            Ok(Some(body)) => decoded(body),
            Ok(None) => break Ok(()),
            Err(error) => {
                let message = format!("cannot read a message: {error}");
                break Err(io::Error::new(io::ErrorKind::InvalidData, message));
            }
        };
        let is_exit =
            matches!(&message, Some(Message::Notification(note)) if note.method == "exit");
        let is_followed = !input.buffer().is_empty();
        if is_exit
            || events
                .send(Event::Received {
                    message,
                    is_followed,
                })
                .is_err()
        {
            break Ok(());
        }
    };
    drop(events.send(Event::InputEnded(end)));
}

fn decoded(mut body: Vec<u8>) -> Option<Message> {
    serde_json::from_slice(&body).ok().or_else(|| {
        replace_lone_surrogates(&mut body);
        serde_json::from_slice(&body).ok()
    })
}

fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    for line in input.by_ref().lines() {
        match line?.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => {
                length = value.trim().parse().ok()
            }
            Some(_) => {}
            None => {
                let (length, mut body) = (
                    length.ok_or_else(|| io::Error::other("it has no Content-Length"))?,
                    Vec::new(),
                );
                input.take(length).read_to_end(&mut body)?;
                return Ok(Some(body));
            }
        }
    }
    Ok(None)
}

/// Replaces each `\u` escape of an unpaired surrogate with that of U+FFFD. Both are one UTF-16
/// unit, so the client's positions stay valid.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit = |json: &[u8], at: usize| {
        u16::from_str_radix(
            str::from_utf8(json.get(at..at + 6)?.strip_prefix(b"\\u")?).ok()?,
            16,
        )
        .ok()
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

/// Answers a message that cannot be decoded. `lsp-server` has no response with a null id.
pub(super) fn refuse(out: &mut dyn Write) -> io::Result<()> {
    let body = r#"{"jsonrpc":"2.0","id":null,"error":{"code":-32700,"message":"this is no JSON-RPC message"}}"#;
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    out.flush()
}
