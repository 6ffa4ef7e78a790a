//! The messages that are still to be written.

use std::io::{self, Write};

use gen_lsp_types::{Diagnostic, PublishDiagnosticsParams, Uri};
use lsp_server::{Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};

use super::event::Answer;

#[derive(Default)]
pub(super) struct Outbox {
    messages: Vec<Message>,
    requests_sent: i32,
}

impl Outbox {
    pub fn answer(&mut self, id: RequestId, answer: Answer) {
        self.messages.push(Message::Response(match answer {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }));
    }

    /// Sends a request whose answer does not matter.
    pub fn ask(&mut self, method: &str, params: Value) {
        self.requests_sent += 1;
        let request = Request::new(self.requests_sent.into(), method.to_owned(), params);
        self.messages.push(request.into());
    }

    pub fn publish(&mut self, uri: &str, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
        let params = PublishDiagnosticsParams {
            uri: Uri(uri.to_owned()),
            version,
            diagnostics,
        };
        let method = "textDocument/publishDiagnostics".to_owned();
        self.messages.push(Notification::new(method, params).into());
    }

    pub fn log_error(&mut self, message: &str) {
        let params = json!({"type": 1, "message": message});
        self.messages
            .push(Notification::new("window/logMessage".to_owned(), params).into());
    }

    pub fn write(&mut self, mut writer: &mut dyn Write) -> io::Result<()> {
        self.messages
            .drain(..)
            .try_for_each(|message| message.write(&mut writer))
    }
}
