//! The conversation with one client: its phases, and which message goes where.

use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use gen_lsp_types::{DidChangeWatchedFilesParams, ExecuteCommandParams};
use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

use super::client::{Client, Offer};
use super::event::{Answer, Event, parsed};
use super::registry::Registry;
use super::workspace::Workspace;
use super::{frames, requests};

/// How often the server polls the disk. File watching is not enough: some clients cannot watch
/// files, some report only their own changes, and none looks outside its workspace.
const LOOK_INTERVAL: Duration = Duration::from_millis(500);
/// A language that never returns must not keep the server from ending.
const LONGEST_WAIT: Duration = Duration::from_secs(10);
/// Editors wait only a second or two for `shutdown`, and then kill the server.
const SHUTDOWN_WAIT: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

struct Session {
    phase: Phase,
    workspace: Workspace,
    /// `shutdown` and unknown requests, which are answered once all work is done or at their
    /// deadline.
    deferred: Vec<(Request, Instant)>,
    /// Set once the input has ended: its result, and the deadline for answering pending requests.
    ending: Option<(io::Result<()>, Instant)>,
}

pub(super) fn run(
    offer: Offer,
    registry: Registry,
    reader: impl Read + Send + 'static,
    writer: &mut dyn Write,
) -> io::Result<ExitCode> {
    let (sender, events) = mpsc::channel();
    let mut session = Session {
        phase: Phase::New,
        workspace: Workspace::new(offer, registry, sender.clone()),
        deferred: Vec::new(),
        ending: None,
    };
    std::thread::Builder::new().spawn(move || frames::forward(reader, &sender))?;

    let mut next_look = Instant::now() + LOOK_INTERVAL;
    let mut is_more_coming = false;
    loop {
        let deadlines = session.deferred.iter().map(|&(_, deadline)| deadline);
        let patience = deadlines
            .fold(next_look, Instant::min)
            .saturating_duration_since(Instant::now());
        let first = events.recv_timeout(patience).ok();
        is_more_coming &= first.is_some();
        for event in first.into_iter().chain(events.try_iter()) {
            match event {
                Event::Received {
                    message,
                    is_followed,
                } => {
                    is_more_coming = is_followed;
                    match message {
                        Ok(Message::Request(request)) => session.request(request),
                        // A notification has no answer, so one that cannot be read is dropped.
                        Ok(Message::Notification(note)) => drop(session.notify(note)),
                        Ok(Message::Response(_)) => {}
                        Err(malformed) => frames::refuse(malformed, writer)?,
                    }
                }
                Event::Exit => {
                    is_more_coming = false;
                    session.ending = Some((Ok(()), Instant::now() + SHUTDOWN_WAIT));
                }
                Event::InputEnded(result) => {
                    is_more_coming = false;
                    session.ending = Some((result, Instant::now() + LONGEST_WAIT));
                }
                Event::Finished(worker, outcome) => session.workspace.finish(worker, outcome),
            }
        }
        if Instant::now() >= next_look {
            session.workspace.doubt_the_disk();
            next_look = Instant::now() + LOOK_INTERVAL;
        }
        // Edits that arrive together are checked together.
        if !is_more_coming {
            session.workspace.start_work();
            session.answer_deferred();
        }
        session.workspace.outbox.write(writer)?;
        if let Some(status) = session.status() {
            return status;
        }
    }
}

impl Session {
    fn request(&mut self, request: Request) {
        let invalid = |message: &str| Err((ErrorCode::InvalidRequest, message.to_owned()));
        let answer = match (self.phase, request.method.as_str()) {
            (Phase::New, "initialize") => {
                let client = Client::new(&request.params["capabilities"]);
                (self.workspace.client, self.phase) = (client, Phase::Running);
                Ok(self.workspace.offer.greeting(client))
            }
            (Phase::New, _) => Err((
                ErrorCode::ServerNotInitialized,
                "`initialize` must come first".to_owned(),
            )),
            (Phase::ShutDown, _) => invalid("the server has shut down"),
            (_, "initialize") => invalid("the server is initialized already"),
            (_, "workspace/executeCommand") => self.execute(request.params),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                return self
                    .deferred
                    .push((request, Instant::now() + SHUTDOWN_WAIT));
            }
            (_, method) => {
                return match requests::handler(method) {
                    Some(handler) => self.workspace.enqueue(request, handler),
                    None => self.deferred.push((request, Instant::now() + LONGEST_WAIT)),
                };
            }
        };
        self.workspace.outbox.answer(request.id, answer);
    }

    fn notify(&mut self, Notification { method, params }: Notification) -> Answer {
        let workspace = &mut self.workspace;
        match method.as_str() {
            "$/cancelRequest" => workspace.cancel(&parsed(params["id"].clone())?),
            _ if self.phase != Phase::Running => {}
            "initialized" if workspace.client.watches_files => {
                if let Some(registration) = workspace.offer.watch_registration() {
                    workspace
                        .outbox
                        .ask("client/registerCapability", registration);
                }
            }
            "textDocument/didOpen" => workspace.open(parsed(params)?),
            "textDocument/didChange" => workspace.change(params)?,
            "textDocument/didClose" => workspace.close(parsed(params)?),
            "textDocument/didSave" => workspace.doubt_the_disk(),
            "workspace/didChangeWatchedFiles" => {
                workspace.doubt_the_disk();
                let DidChangeWatchedFilesParams { changes } = parsed(params)?;
                changes
                    .iter()
                    .for_each(|change| workspace.file_changed(&change.uri));
            }
            _ => {}
        }
        Ok(Value::Null)
    }

    /// Applies a quick fix for a client without code actions. Such a client receives each fix as a
    /// command with the edit as its argument. Running the command sends that edit back as
    /// `workspace/applyEdit`.
    fn execute(&mut self, params: Value) -> Answer {
        let asked: ExecuteCommandParams = parsed(params)?;
        let command = self.workspace.offer.fix_command();
        let edit = asked.arguments.into_iter().flatten().next();
        let edit = edit.filter(|_| asked.command == command).ok_or_else(|| {
            let message = format!("the only command is {command}, with an edit");
            (ErrorCode::InvalidParams, message)
        })?;
        self.workspace
            .outbox
            .ask("workspace/applyEdit", json!({"edit": edit}));
        Ok(Value::Null)
    }

    /// `shutdown` gives the work in progress a moment to end, and then abandons it. An unknown method
    /// waits too, which lets a script or a test learn that all diagnostics have been published.
    fn answer_deferred(&mut self) {
        let is_idle = self.workspace.is_idle();
        let now = Instant::now();
        let is_due = |(_, deadline): &mut (Request, Instant)| is_idle || *deadline <= now;
        for (Request { id, method, .. }, _) in self.deferred.extract_if(.., is_due) {
            let answer = if method == "shutdown" {
                self.workspace.abandon_all();
                Ok(Value::Null)
            } else {
                Err((
                    ErrorCode::MethodNotFound,
                    format!("unknown method {method}"),
                ))
            };
            self.workspace.outbox.answer(id, answer);
        }
        if !is_idle && self.workspace.is_idle() {
            self.answer_deferred();
        }
    }

    /// What `serve` returns, once the input has ended and every request has its answer.
    fn status(&mut self) -> Option<io::Result<ExitCode>> {
        let owes_answers = !self.deferred.is_empty() || self.workspace.has_requests();
        let is_over =
            |(_, deadline): &mut (_, Instant)| !owes_answers || *deadline <= Instant::now();
        let (result, _) = self.ending.take_if(is_over)?;
        Some(result.map(|()| match self.phase {
            Phase::ShutDown => ExitCode::SUCCESS,
            Phase::New | Phase::Running => ExitCode::FAILURE,
        }))
    }
}
