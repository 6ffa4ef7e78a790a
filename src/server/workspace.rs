//! All open documents: what a change to one means for the others, and what is published for each.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Uri,
};
use lsp_server::{ErrorCode, Request, RequestId};
use serde_json::Value;

use super::client::{Client, Offer};
use super::document::{Doubt, OpenDocument};
use super::event::{Event, Outcome, Reports, parsed};
use super::outbox::Outbox;
use super::registry::Registry;
use super::requests::Handler;
use super::uri::Origin;
use super::view::{Editor, OpenFile};
use super::worker::Worker;
use crate::ide::Files;

pub(super) struct Workspace {
    pub offer: Arc<Offer>,
    pub client: Client,
    pub outbox: Outbox,
    registry: Arc<Registry>,
    events: Sender<Event>,
    /// Holds the text of the open files. Lookups go through copies made by `afresh`, so that this
    /// one never caches a result.
    files: Files,
    /// By URI, as the client spells it.
    documents: BTreeMap<String, OpenDocument>,
    /// What is published for configuration files that are not open.
    shown_for_closed: Reports,
    workers_started: u64,
}

impl Workspace {
    pub fn new(offer: Offer, registry: Registry, events: Sender<Event>) -> Self {
        Self {
            offer: Arc::new(offer),
            client: Client::default(),
            outbox: Outbox::default(),
            registry: Arc::new(registry),
            events,
            files: Files::new(),
            documents: BTreeMap::new(),
            shown_for_closed: Reports::new(),
            workers_started: 0,
        }
    }

    pub fn open(&mut self, params: DidOpenTextDocumentParams) {
        let uri = params.text_document.uri.0.clone();
        self.remove(&uri);
        self.workers_started += 1;
        match Worker::start(
            self.workers_started,
            self.registry.clone(),
            self.events.clone(),
        ) {
            Ok(worker) => {
                self.shown_for_closed.remove(&uri);
                self.documents
                    .insert(uri.clone(), OpenDocument::new(params.text_document, worker));
                self.share_text(&uri);
            }
            Err(error) => self
                .outbox
                .log_error(&format!("cannot start a thread for {uri}: {error}")),
        }
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let uri = params.text_document.text_document_identifier.uri.0;
        if let Some(document) = self.documents.get_mut(&uri) {
            document.abandon_requests(&mut self.outbox);
            document.change(
                params.text_document.version,
                params.content_changes,
                self.client,
            );
            self.share_text(&uri);
        }
    }

    pub fn close(&mut self, params: DidCloseTextDocumentParams) {
        let uri = params.text_document.uri.0;
        if self.remove(&uri) {
            self.outbox.publish(&uri, None, Vec::new());
            self.publish_for_closed();
        }
    }

    /// Lets the other documents see the text of this one.
    fn share_text(&mut self, uri: &str) {
        let document = &self.documents[uri];
        if let Some(path) = document.origin.file() {
            self.files.set_open(path, Some(document.source.clone()));
            self.doubt(Doubt::Editor);
        }
    }

    /// Forgets the document, and returns whether it was open.
    fn remove(&mut self, uri: &str) -> bool {
        let Some(mut document) = self.documents.remove(uri) else {
            return false;
        };
        document.abandon_requests(&mut self.outbox);
        if let Some(path) = document.origin.file() {
            self.files.set_open(path, None);
            self.doubt(Doubt::Editor);
        }
        true
    }

    pub fn abandon_all(&mut self) {
        for mut document in std::mem::take(&mut self.documents).into_values() {
            document.abandon_requests(&mut self.outbox);
        }
    }

    fn doubt(&mut self, doubt: Doubt) {
        self.documents
            .values_mut()
            .for_each(|document| document.doubt(doubt));
    }

    pub fn doubt_the_disk(&mut self) {
        self.doubt(Doubt::Disk);
    }

    /// Handles the client's report of a changed file. The report is trusted even if the file's size
    /// and modification time look unchanged.
    pub fn file_changed(&mut self, uri: &Uri) {
        if let Origin::File(path) = Origin::of(uri) {
            self.documents
                .values_mut()
                .for_each(|document| document.file_changed(&path));
        }
    }

    /// A request about a document that is not open is answered with null.
    pub fn enqueue(&mut self, request: Request, handler: Handler) {
        let uri = parsed::<Uri>(request.params["textDocument"]["uri"].clone());
        match uri.map(|uri| self.documents.get_mut(&uri.0)) {
            Ok(Some(document)) => {
                document.enqueue(request, handler);
                self.doubt_the_disk();
            }
            Ok(None) => self.outbox.answer(request.id, Ok(Value::Null)),
            Err(failure) => self.outbox.answer(request.id, Err(failure)),
        }
    }

    pub fn cancel(&mut self, id: &RequestId) {
        if self
            .documents
            .values_mut()
            .any(|document| document.cancel(id))
        {
            let failure = (ErrorCode::RequestCanceled, "cancelled".to_owned());
            self.outbox.answer(id.clone(), Err(failure));
        }
    }

    pub fn is_idle(&self) -> bool {
        self.documents.values().all(OpenDocument::is_idle)
    }

    pub fn has_requests(&self) -> bool {
        self.documents.values().any(OpenDocument::has_requests)
    }

    /// Finds the documents whose other files have changed, and gives each free worker its next job.
    pub fn start_work(&mut self) {
        // One `Files` for all, so that each file is looked at once.
        let (now, mut needs_colours) = (self.files.afresh(), false);
        for document in self.documents.values_mut() {
            document.settle_doubt(&now);
            needs_colours |= std::mem::take(&mut document.has_stale_colours);
        }
        if needs_colours && self.client.refreshes_tokens {
            self.outbox
                .ask("workspace/semanticTokens/refresh", Value::Null);
        }
        if self.documents.values().any(OpenDocument::can_start) {
            let editor = Arc::new(self.editor());
            for document in self.documents.values_mut() {
                document.start_next(&self.files, &editor);
            }
        }
    }

    fn editor(&self) -> Editor {
        let file = |(uri, document): (&String, &OpenDocument)| OpenFile {
            uri: uri.clone(),
            path: document.origin.file().map(ToOwned::to_owned),
            version: document.version,
        };
        Editor {
            offer: self.offer.clone(),
            client: self.client,
            open: self.documents.iter().map(file).collect(),
        }
    }

    pub fn finish(&mut self, worker: u64, outcome: Outcome) {
        let mut documents = self.documents.values_mut();
        if let Some(document) = documents.find(|document| document.worker.number == worker) {
            document.finish(outcome, &self.files.afresh(), &mut self.outbox);
            self.publish_for_closed();
        }
    }

    /// A configuration's mistakes are shown while any document that it governs is open.
    fn publish_for_closed(&mut self) {
        let mut wanted = Reports::new();
        let reports = self
            .documents
            .values()
            .flat_map(|document| &document.of_configuration);
        for (uri, found) in reports.filter(|(uri, _)| !self.documents.contains_key(*uri)) {
            let all = wanted.entry(uri.clone()).or_default();
            let new: Vec<_> = found
                .iter()
                .filter(|one| !all.contains(one))
                .cloned()
                .collect();
            all.extend(new);
        }
        for uri in self
            .shown_for_closed
            .keys()
            .filter(|uri| !wanted.contains_key(*uri))
        {
            self.outbox.publish(uri, None, Vec::new());
        }
        for (uri, found) in &wanted {
            if self.shown_for_closed.get(uri) != Some(found) {
                self.outbox.publish(uri, None, found.clone());
            }
        }
        self.shown_for_closed = wanted;
    }
}
