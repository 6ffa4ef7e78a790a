//! A document that is open in the editor, and its pending work.
//!
//! Its worker gets one job at a time: first the check of a new version, then the requests in order.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};
use lsp_server::{ErrorCode, Request, RequestId};

use super::client::Client;
use super::event::{Outcome, Reports};
use super::outbox::Outbox;
use super::positions::Positions;
use super::requests::Handler;
use super::uri::Origin;
use super::view::{Editor, Snapshot};
use super::worker::{Job, Task, Worker};
use crate::Source;
use crate::ide::{Document, Files};

/// A reason to check whether the other files that an analysis has read have changed. A later
/// variant overrides an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    None,
    /// The disk may have changed. The check waits until the worker is free, since a file that keeps
    /// changing would otherwise restart the job forever.
    Disk,
    /// The user has opened, edited or closed a file.
    Editor,
}

enum Activity {
    Free,
    Checking,
    Answering(Request, Handler),
    /// The worker is still running a cancelled job, whose outcome will be discarded.
    Stopping,
}

pub(super) struct OpenDocument {
    uri: Uri,
    pub origin: Origin,
    language_id: String,
    pub version: i32,
    pub source: Source,
    pub worker: Worker,
    /// What the latest check found in the files that configure this one.
    pub of_configuration: Reports,
    /// Whether the semantic tokens may have changed because of another file. The client cannot know
    /// that, so it must be asked to refresh them.
    pub has_stale_colours: bool,
    /// What the worker analyses. There is none between a change and the next job.
    snapshot: Option<Arc<Snapshot>>,
    doubt: Doubt,
    needs_check: bool,
    activity: Activity,
    waiting: VecDeque<(Request, Handler)>,
}

impl OpenDocument {
    pub fn new(item: TextDocumentItem, worker: Worker) -> Self {
        let origin = Origin::of(&item.uri);
        Self {
            uri: item.uri,
            language_id: item.language_id.to_string(),
            version: item.version,
            source: Source::new(origin.name().display().to_string(), item.text),
            origin,
            worker,
            of_configuration: Reports::new(),
            has_stale_colours: false,
            snapshot: None,
            doubt: Doubt::None,
            needs_check: true,
            activity: Activity::Free,
            waiting: VecDeque::new(),
        }
    }

    pub fn change(&mut self, version: i32, changes: Vec<Change>, client: Client) {
        for change in changes {
            let text = match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    let span = Positions::new(&self.source, client).span(part.range);
                    let old = self.source.text();
                    [&old[..span.start], &part.text, &old[span.end..]].concat()
                }
            };
            self.source = Source::new(self.source.name(), text);
        }
        self.version = version;
        self.start_over();
    }

    /// Drops the analysis and cancels the work on it. A request in progress goes back to the front
    /// of the queue.
    fn start_over(&mut self) {
        if let Some(snapshot) = self.snapshot.take() {
            snapshot.document.cancellation().cancel();
        }
        self.needs_check = true;
        match std::mem::replace(&mut self.activity, Activity::Stopping) {
            Activity::Free => self.activity = Activity::Free,
            Activity::Answering(request, handler) => self.waiting.push_front((request, handler)),
            Activity::Checking | Activity::Stopping => {}
        }
    }

    /// Fails all pending requests with `ContentModified`, since their positions refer to the old
    /// text.
    pub fn abandon_requests(&mut self, outbox: &mut Outbox) {
        self.start_over();
        for (request, _) in self.waiting.drain(..) {
            let failure = (
                ErrorCode::ContentModified,
                "the document has changed".to_owned(),
            );
            outbox.answer(request.id, Err(failure));
        }
    }

    pub fn enqueue(&mut self, request: Request, handler: Handler) {
        self.waiting.push_back((request, handler));
    }

    /// Cancels the request `id`, and returns whether it was pending for this document.
    pub fn cancel(&mut self, id: &RequestId) -> bool {
        if matches!(&self.activity, Activity::Answering(request, _) if request.id == *id) {
            self.activity = Activity::Stopping;
            // A cancelled analysis may have cached a partial result, so the next request gets a new
            // one. The published diagnostics are still valid. Keeping the same `Files` keeps the
            // record of what they depend on.
            if let Some(cancelled) = self.snapshot.take() {
                cancelled.document.cancellation().cancel();
                self.snapshot = Some(self.new_snapshot(cancelled.document.files().clone()));
            }
            return true;
        }
        let position = self
            .waiting
            .iter()
            .position(|(request, _)| request.id == *id);
        position
            .and_then(|index| self.waiting.remove(index))
            .is_some()
    }

    pub fn doubt(&mut self, doubt: Doubt) {
        self.doubt = self.doubt.max(doubt);
    }

    /// If there is a doubt, repeats the analysis's file lookups in `now`, and starts over if any
    /// result differs.
    pub fn settle_doubt(&mut self, now: &Files) {
        if self.doubt == Doubt::Disk && !matches!(self.activity, Activity::Free) {
            return;
        }
        if std::mem::replace(&mut self.doubt, Doubt::None) != Doubt::None {
            self.start_over_if(|files| files.differ_from(now));
        }
    }

    pub fn file_changed(&mut self, path: &Path) {
        let mut file_and_folder = path.ancestors().take(2);
        self.start_over_if(|files| file_and_folder.any(|path| files.have_read_from_disk(path)));
    }

    fn start_over_if(&mut self, are_outdated: impl FnOnce(&Files) -> bool) {
        if self
            .snapshot
            .as_ref()
            .is_some_and(|own| are_outdated(own.document.files()))
        {
            self.start_over();
            self.has_stale_colours = true;
        }
    }

    pub fn has_requests(&self) -> bool {
        !self.waiting.is_empty() || matches!(self.activity, Activity::Answering(..))
    }

    pub fn is_idle(&self) -> bool {
        matches!(self.activity, Activity::Free) && !self.can_start()
    }

    pub fn can_start(&self) -> bool {
        matches!(self.activity, Activity::Free) && (self.needs_check || !self.waiting.is_empty())
    }

    pub fn start_next(&mut self, files: &Files, editor: &Arc<Editor>) {
        if !self.can_start() {
            return;
        }
        let request = if self.needs_check {
            None
        } else {
            self.waiting.pop_front()
        };
        let task;
        (task, self.activity) = match request {
            None => (Task::Check, Activity::Checking),
            Some((request, handler)) => (
                Task::Answer(handler, request.params.clone()),
                Activity::Answering(request, handler),
            ),
        };
        let snapshot = self
            .snapshot
            .take()
            .unwrap_or_else(|| self.new_snapshot(files.afresh()));
        self.snapshot = Some(snapshot.clone());
        self.worker.give(Job {
            snapshot,
            editor: editor.clone(),
            task,
        });
    }

    fn new_snapshot(&self, files: Files) -> Arc<Snapshot> {
        let document = Document::new(&self.source).with_files(files);
        Arc::new(Snapshot {
            uri: self.uri.clone(),
            language_id: self.language_id.clone(),
            is_out_of_reach: matches!(self.origin, Origin::OutOfReach(_)),
            document: self
                .origin
                .file()
                .into_iter()
                .fold(document, Document::with_path),
        })
    }

    /// Sends the outcome of the worker's job, unless that is outdated.
    pub fn finish(&mut self, outcome: Outcome, now: &Files, outbox: &mut Outbox) {
        self.settle_doubt(now);
        match (
            std::mem::replace(&mut self.activity, Activity::Free),
            outcome,
        ) {
            (
                Activity::Checking,
                Outcome::Checked {
                    own,
                    of_configuration,
                },
            ) => {
                (self.needs_check, self.of_configuration) = (false, of_configuration);
                outbox.publish(&self.uri.0, Some(self.version), own);
            }
            (Activity::Checking, Outcome::Panicked(cause)) => {
                self.needs_check = false;
                outbox.log_error(&format!("checking {} failed: {cause}", self.uri.0));
                outbox.publish(&self.uri.0, Some(self.version), Vec::new());
            }
            (Activity::Answering(request, _), Outcome::Answered(answer)) => {
                outbox.answer(request.id, answer);
            }
            (Activity::Answering(request, _), Outcome::Panicked(cause)) => {
                let message = format!("{} failed: {cause}", request.method);
                outbox.answer(request.id, Err((ErrorCode::InternalError, message)));
            }
            _ => {}
        }
    }
}

impl Drop for OpenDocument {
    fn drop(&mut self) {
        self.start_over();
    }
}
