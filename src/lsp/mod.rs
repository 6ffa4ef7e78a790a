//! The language server: the protocol, and nothing of the languages.
//!
//! One thread reads messages ahead into a queue. The other works through it, and so can see that a
//! request has been cancelled, or that another edit is about to follow.

mod checking;
mod client;
mod document;
mod features;
mod frames;
mod navigation;
mod positions;
mod server;
mod uri;

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, RequestId, Response};
use server::Server;

/// Edits that follow each other within this time are checked together.
const BURST: Duration = Duration::from_millis(3);
/// How often an idle server looks whether a configuration or a grammar has changed on disk.
const IDLE: Duration = Duration::from_millis(500);

/// Serves until `exit` or the end of the input, and tells whether `shutdown` came first.
pub(crate) fn serve() -> io::Result<bool> {
    let (mut inbox, mut server) = (Inbox::new(), Server::default());
    loop {
        match inbox.next(if server.has_unchecked() { BURST } else { IDLE }) {
            Err(RecvTimeoutError::Timeout) => server.check(),
            Err(RecvTimeoutError::Disconnected) => return Ok(server.has_shut_down()),
            Ok(Message::Notification(note)) if note.method == "exit" => return Ok(server.has_shut_down()),
            Ok(Message::Notification(note)) => server.notify(note),
            Ok(Message::Request(request)) if inbox.cancels(&request.id) => {
                server.outbox.push(
                    Response::new_err(request.id, ErrorCode::RequestCanceled as i32, "cancelled".to_owned()).into(),
                );
            }
            Ok(Message::Request(request)) => {
                if server.has_unchecked() && !inbox.has_edits() {
                    server.check();
                }
                server.respond(request);
            }
            Ok(Message::Response(_)) => {}
        }
        server.outbox.drain(..).try_for_each(|message| message.write(&mut io::stdout().lock()))?;
    }
}

struct Inbox {
    incoming: Receiver<Message>,
    queue: VecDeque<Message>,
}

impl Inbox {
    fn new() -> Self {
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            loop {
                match frames::read(&mut io::stdin().lock()).map(|message| message.map(|message| sender.send(message))) {
                    Ok(Some(Ok(()))) => {}
                    Err(error) => return drop(writeln!(io::stderr(), "error: cannot read a message: {error}")),
                    Ok(_) => return,
                }
            }
        });
        Self { incoming, queue: VecDeque::new() }
    }

    fn next(&mut self, patience: Duration) -> Result<Message, RecvTimeoutError> {
        let next = self.queue.pop_front().map_or_else(|| self.incoming.recv_timeout(patience), Ok);
        self.queue.extend(self.incoming.try_iter());
        next
    }

    fn notes(&self, method: &'static str) -> impl Iterator<Item = &serde_json::Value> {
        self.queue.iter().filter_map(move |message| match message {
            Message::Notification(note) if note.method == method => Some(&note.params),
            _ => None,
        })
    }

    fn cancels(&self, id: &RequestId) -> bool {
        self.notes("$/cancelRequest")
            .any(|params| serde_json::from_value::<RequestId>(params["id"].clone()).is_ok_and(|own| own == *id))
    }

    fn has_edits(&self) -> bool {
        self.notes("textDocument/didChange").next().is_some()
    }
}
