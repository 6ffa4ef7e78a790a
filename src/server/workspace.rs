//! All open documents: what a change to one means for the others, and what is published for each.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use gen_lsp_types::{
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, Uri, VersionedTextDocumentIdentifier,
};
use lsp_server::{ErrorCode, Request, RequestId};
use serde_json::Value;

use super::changes::Change;
use super::client::{Client, Offer};
use super::document::{Doubt, OpenDocument};
use super::event::{Event, Failure, Outcome, Reports, parsed};
use super::outbox::Outbox;
use super::registry::Registry;
use super::requests::{Handler, WORKSPACE_SYMBOLS};
use super::uri::{self, Origin};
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
    /// The URI of the document that was last opened or changed.
    latest: String,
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
            latest: String::new(),
        }
    }

    pub fn open(&mut self, params: DidOpenTextDocumentParams) {
        let uri = params.text_document.uri.0.clone();
        self.remove(&self.key_of(&params.text_document.uri));
        self.workers_started += 1;
        match Worker::start(
            self.workers_started,
            self.registry.clone(),
            self.events.clone(),
        ) {
            Ok(worker) => {
                let document = OpenDocument::new(params.text_document, worker);
                self.shown_for_closed.remove(document.origin.name());
                self.documents.insert(uri.clone(), document);
                self.share_text(&uri);
            }
            Err(error) => self
                .outbox
                .log_error(&format!("cannot start a thread for {uri}: {error}")),
        }
    }

    /// A change that cannot be read is left out, and the others still apply.
    pub fn change(&mut self, mut params: Value) -> Result<(), Failure> {
        let changed: VersionedTextDocumentIdentifier = parsed(params["textDocument"].clone())?;
        let uri = self.key_of(&changed.text_document_identifier.uri);
        let mut changes = Vec::new();
        for change in parsed::<Vec<Value>>(params["contentChanges"].take())? {
            match Change::read(change) {
                Ok(change) => changes.push(change),
                Err(error) => {
                    let message =
                        format!("a change to {uri} is malformed, and was left out: {error}");
                    self.outbox.log_error(&message);
                }
            }
        }
        if let Some(document) = self.documents.get_mut(&uri) {
            document.keep_version_for_requests(&self.files, &mut self.outbox);
            document.change(changed.version, changes, self.client);
            self.share_text(&uri);
        }
        Ok(())
    }

    /// The URI that the document was opened with. A client may spell it in another way later.
    fn key_of(&self, uri: &Uri) -> String {
        if !self.documents.contains_key(&uri.0)
            && let Origin::File(path) = Origin::of(uri)
            && let Some(key) = self.uri_of_open(&path)
        {
            return key.clone();
        }
        uri.0.clone()
    }

    fn uri_of_open(&self, path: &Path) -> Option<&String> {
        let mut documents = self.documents.iter();
        let (uri, _) = documents.find(|(_, document)| document.origin.file() == Some(path))?;
        Some(uri)
    }

    pub fn close(&mut self, params: DidCloseTextDocumentParams) {
        let uri = self.key_of(&params.text_document.uri);
        if self.remove(&uri) {
            self.outbox.publish(&uri, None, Vec::new());
            self.publish_for_closed();
        }
    }

    /// Lets the other documents see the text of this one.
    fn share_text(&mut self, uri: &str) {
        uri.clone_into(&mut self.latest);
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
        let key = match &*request.method {
            WORKSPACE_SYMBOLS if self.documents.contains_key(&self.latest) => {
                Ok(self.latest.clone())
            }
            WORKSPACE_SYMBOLS => Ok(self.documents.keys().next().cloned().unwrap_or_default()),
            _ => uri.map(|uri| self.key_of(&uri)),
        };
        match key.map(|key| self.documents.get_mut(&key)) {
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
        let now = self.files.afresh();
        let mut needs_colours = false;
        for document in self.documents.values_mut() {
            document.abandon_overdue_requests(&mut self.outbox);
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
        for (path, found) in reports.filter(|(path, _)| self.uri_of_open(path).is_none()) {
            let all = wanted.entry(path.clone()).or_default();
            let new: Vec<_> = found
                .iter()
                .filter(|one| !all.contains(one))
                .cloned()
                .collect();
            all.extend(new);
        }
        let uri_of = |path: &Path| uri::uri_of(path, self.documents.keys()).0;
        for path in self.shown_for_closed.keys() {
            if !wanted.contains_key(path) {
                self.outbox.publish(&uri_of(path), None, Vec::new());
            }
        }
        for (path, found) in &wanted {
            if self.shown_for_closed.get(path) != Some(found) {
                self.outbox.publish(&uri_of(path), None, found.clone());
            }
        }
        self.shown_for_closed = wanted;
    }
}
