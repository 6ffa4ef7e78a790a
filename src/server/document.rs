//! A document that is open in the editor, and its pending work.
//!
//! Its worker gets one job at a time: first the requests about earlier versions, then the check of
//! the new version, and then the other requests in order.

use std::collections::VecDeque;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use gen_lsp_types::{TextDocumentItem, Uri};
use lsp_server::{ErrorCode, Request, RequestId};

use super::changes::{self, Change};
use super::client::Client;
use super::event::{Outcome, Reports};
use super::outbox::Outbox;
use super::requests::{self, Handler};
use super::uri::Origin;
use super::view::{Editor, Snapshot};
use super::worker::{Job, Task, Worker};
use crate::Source;
use crate::ide::{Document, Files};

/// How long a request may still take after an edit. A client need not cancel what it no longer wants,
/// so without a limit, the requests about a slow document would pile up as the user types.
const MAX_OUTDATED_WORK: Duration = Duration::from_secs(2);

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

struct Pending {
    request: Request,
    handler: Handler,
    /// The version that its positions refer to, if the document has changed since.
    outdated: Option<Rc<Outdated>>,
}

/// An earlier version, which lives as long as there are requests about it.
struct Outdated {
    snapshot: Arc<Snapshot>,
    deadline: Instant,
}

impl Drop for Outdated {
    fn drop(&mut self) {
        self.snapshot.document.cancellation().cancel();
    }
}

enum Activity {
    Free,
    Checking,
    Answering(Pending),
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
    waiting: VecDeque<Pending>,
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
        let text = changes::applied(self.source.text(), changes, client);
        self.source = Source::new(self.source.name(), text);
        self.version = version;
        self.start_over();
    }

    /// Before a change, lets the pending requests keep the text that they ask about. Those for edits
    /// fail, since edits of the old text would damage the new one.
    pub fn keep_version_for_requests(&mut self, files: &Files, outbox: &mut Outbox) {
        let is_for_edits = |pending: &Pending| requests::gives_edits(&pending.request.method);
        self.abandon_requests_if(is_for_edits, outbox);
        if self.pending().all(|pending| pending.outdated.is_some()) {
            return;
        }
        let outdated = Rc::new(Outdated {
            snapshot: (self.snapshot.take()).unwrap_or_else(|| self.new_snapshot(files.afresh())),
            deadline: Instant::now() + MAX_OUTDATED_WORK,
        });
        for pending in self.pending() {
            pending.outdated.get_or_insert_with(|| outdated.clone());
        }
    }

    fn pending(&mut self) -> impl Iterator<Item = &mut Pending> {
        let running = match &mut self.activity {
            Activity::Answering(pending) => Some(pending),
            _ => None,
        };
        running.into_iter().chain(&mut self.waiting)
    }

    /// Drops the analysis of the current version, and cancels the work on it. A request in progress
    /// goes back to the front of the queue.
    fn start_over(&mut self) {
        if let Some(snapshot) = self.snapshot.take() {
            snapshot.document.cancellation().cancel();
        }
        self.needs_check = true;
        self.activity = match std::mem::replace(&mut self.activity, Activity::Free) {
            Activity::Answering(pending) if pending.outdated.is_none() => {
                self.waiting.push_front(pending);
                Activity::Stopping
            }
            Activity::Checking => Activity::Stopping,
            unaffected => unaffected,
        };
    }

    pub fn abandon_requests(&mut self, outbox: &mut Outbox) {
        self.abandon_requests_if(|_| true, outbox);
    }

    pub fn abandon_overdue_requests(&mut self, outbox: &mut Outbox) {
        let now = Instant::now();
        let is_overdue =
            |pending: &Pending| (pending.outdated.as_ref()).is_some_and(|own| own.deadline <= now);
        self.abandon_requests_if(is_overdue, outbox);
    }

    fn abandon_requests_if(
        &mut self,
        is_abandoned: impl Fn(&Pending) -> bool,
        outbox: &mut Outbox,
    ) {
        for id in self.take_requests_if(is_abandoned) {
            let message = "the document has changed".to_owned();
            outbox.answer(id, Err((ErrorCode::ContentModified, message)));
        }
    }

    pub fn enqueue(&mut self, request: Request, handler: Handler) {
        self.waiting.push_back(Pending {
            request,
            handler,
            outdated: None,
        });
    }

    /// Cancels the request `id`, and returns whether it was pending for this document.
    pub fn cancel(&mut self, id: &RequestId) -> bool {
        let cancelled = self.take_requests_if(|pending| pending.request.id == *id);
        !cancelled.is_empty()
    }

    /// Stops all work on some requests. The caller must answer them.
    fn take_requests_if(&mut self, is_taken: impl Fn(&Pending) -> bool) -> Vec<RequestId> {
        let mut ids = Vec::new();
        if let Activity::Answering(running) = &self.activity
            && is_taken(running)
        {
            ids.push(running.request.id.clone());
            // A cancelled analysis may have cached a partial result, so the next request gets a new
            // one. The published diagnostics are still valid. Keeping the same `Files` keeps the
            // record of what they depend on.
            if let Some(cancelled) = self.snapshot.take_if(|_| running.outdated.is_none()) {
                cancelled.document.cancellation().cancel();
                self.snapshot = Some(self.new_snapshot(cancelled.document.files().clone()));
            }
            self.activity = Activity::Stopping;
        }
        self.waiting.retain(|pending| {
            ids.extend(is_taken(pending).then(|| pending.request.id.clone()));
            !is_taken(pending)
        });
        ids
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
        let is_due = |next: &mut Pending| next.outdated.is_some() || !self.needs_check;
        let next = self.waiting.pop_front_if(is_due);
        let snapshot = match next.as_ref().and_then(|next| next.outdated.as_ref()) {
            Some(outdated) => outdated.snapshot.clone(),
            None => {
                let current = self.snapshot.take();
                let current = current.unwrap_or_else(|| self.new_snapshot(files.afresh()));
                self.snapshot.insert(current).clone()
            }
        };
        let task = match &next {
            Some(next) => Task::Answer(next.handler, next.request.params.clone()),
            None => Task::Check,
        };
        self.activity = next.map_or(Activity::Checking, Activity::Answering);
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
                self.needs_check = false;
                self.of_configuration = of_configuration;
                outbox.publish(&self.uri.0, Some(self.version), own);
            }
            (Activity::Checking, Outcome::Panicked(cause)) => {
                self.needs_check = false;
                outbox.log_error(&format!("checking {} failed: {cause}", self.uri.0));
                outbox.publish(&self.uri.0, Some(self.version), Vec::new());
            }
            (Activity::Answering(Pending { request, .. }), Outcome::Answered(answer)) => {
                outbox.answer(request.id, answer);
            }
            (Activity::Answering(Pending { request, .. }), Outcome::Panicked(cause)) => {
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
