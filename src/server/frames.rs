//! Reading messages. This replaces the reader of `lsp-server`, which ends the session at the first
//! message that it cannot decode. A JavaScript client sends such a message whenever a text contains
//! half of a surrogate pair.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::Sender;

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use super::event::{Event, Malformed};

/// Forwards each message as an event, up to `exit` or the end of the input.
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
        if matches!(&message, Ok(Message::Notification(note)) if note.method == "exit") {
            return drop(events.send(Event::Exit));
        }
        let is_followed = !input.buffer().is_empty();
        if events
            .send(Event::Received {
                message,
                is_followed,
            })
            .is_err()
        {
            return;
        }
    };
    drop(events.send(Event::InputEnded(end)));
}

fn decoded(mut body: Vec<u8>) -> Result<Message, Malformed> {
    let json = serde_json::from_slice::<Value>(&body).or_else(|_| {
        replace_lone_surrogates(&mut body);
        serde_json::from_slice(&body)
    });
    let json = json.map_err(|_| Malformed::NotJson)?;
    let id = json["id"].clone();
    let is_request = !id.is_null() && json.get("method").is_some();
    match serde_json::from_value(json) {
        // A request with a flaw could pass for another kind of message, and get no answer.
        Ok(message) if is_request == matches!(message, Message::Request(_)) => Ok(message),
        _ => Err(Malformed::NotAMessage { id }),
    }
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
pub(super) fn refuse(malformed: Malformed, out: &mut dyn Write) -> io::Result<()> {
    let (id, code) = match malformed {
        Malformed::NotJson => (Value::Null, ErrorCode::ParseError),
        Malformed::NotAMessage { id } => (id, ErrorCode::InvalidRequest),
    };
    let error = json!({"code": code as i32, "message": "this is not a JSON-RPC message"});
    let body = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    out.flush()
}
