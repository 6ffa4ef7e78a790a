//! The server's state, and which message goes where.

use std::collections::{BTreeMap, HashMap};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use gen_lsp_types::{DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Uri};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::client::Client;
use super::document::Document;
use super::positions::Positions;
use super::uri;
use crate::ide::Language;
use crate::project::{Folder, Kind, Project, Workspace};

/// For so long, a folder of templates is taken to have the same files without a look at the disk.
const FOLDER_TRUSTED: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    New,
    Running,
    ShutDown,
}

#[derive(Default)]
pub(super) struct Server {
    pub outbox: Vec<Message>,
    pub client: Client,
    pub workspace: Workspace,
    /// By URI, as the client spells it.
    pub documents: BTreeMap<String, Document>,
    /// The projects whose configuration has had its diagnostics published.
    pub projects: Vec<Arc<Project>>,
    pub folders: HashMap<PathBuf, (Instant, Arc<Folder>)>,
    pub requests_sent: i32,
    phase: Phase,
}

/// An open text with its language.
pub(super) struct View {
    pub uri: Uri,
    pub path: Option<PathBuf>,
    pub language: Arc<dyn Language>,
    pub positions: Positions,
    /// For a template.
    pub folder: Option<Arc<Folder>>,
}

pub(super) type Refusal = (ErrorCode, String);
type Answer = Result<Value, Refusal>;

impl Server {
    pub fn has_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn respond(&mut self, Request { id, method, params }: Request) {
        let answer = catch_unwind(AssertUnwindSafe(|| self.answer(&method, params)));
        self.outbox.push(Message::Response(
            match answer.unwrap_or_else(|_| Err((ErrorCode::InternalError, format!("{method} failed")))) {
                Ok(result) => Response::new_ok(id, result),
                Err((code, message)) => Response::new_err(id, code as i32, message),
            },
        ));
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (self.phase, method) {
            (Phase::New, "initialize") => {
                (self.client, self.phase) = (Client::new(&params["capabilities"]), Phase::Running);
                Ok(self.client.greeting())
            }
            (Phase::New, _) => Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".to_owned())),
            (Phase::ShutDown, _) => Err((ErrorCode::InvalidRequest, "the server has shut down".to_owned())),
            (_, "initialize") => Err((ErrorCode::InvalidRequest, "the server is initialized already".to_owned())),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.documents.clear();
                self.projects.clear();
                Ok(Value::Null)
            }
            (_, "workspace/executeCommand") => self.execute(parsed(params)?),
            (_, "textDocument/completion") => self.on(params, |_, view, at| view.completions(&at)),
            (_, "textDocument/hover") => self.on(params, |_, view, at| view.hover(&at)),
            (_, "textDocument/semanticTokens/full") => self.on(params, |_, view, _: Value| view.semantic_tokens()),
            (_, "textDocument/documentSymbol") => self.on(params, |server, view, _: Value| view.symbols(server.client)),
            (_, "textDocument/foldingRange") => self.on(params, |server, view, _: Value| view.folds(server.client)),
            (_, "textDocument/selectionRange") => self.on(params, |_, view, asked| view.selection_ranges(&asked)),
            (_, "textDocument/codeAction") => self.on(params, |server, view, asked| server.quick_fixes(view, &asked)),
            (_, "textDocument/documentHighlight") => self.on(params, |_, view, at| view.same_names(&at)),
            (_, "textDocument/prepareRename") => self.on(params, |_, view, at| view.renamable(&at)),
            (_, "textDocument/definition") => self.on(params, |server, view, at| server.definitions(view, &at)),
            (_, "textDocument/references") => self.on(params, |server, view, asked| server.references(view, &asked)),
            (_, "textDocument/rename") => self.try_on(params, |server, view, asked| server.rename(view, &asked)),
            _ => Err((ErrorCode::MethodNotFound, format!("unknown method {method}"))),
        }
    }

    fn on<P: DeserializeOwned, R: Serialize>(&mut self, params: Value, work: fn(&mut Self, &View, P) -> R) -> Answer {
        self.try_on(params, |server, view, params| Ok(work(server, view, params)))
    }

    /// Answers a request about one document: with null, if that is not open or in no language of ours.
    fn try_on<P: DeserializeOwned, R: Serialize>(
        &mut self,
        params: Value,
        work: impl FnOnce(&mut Self, &View, P) -> Result<R, Refusal>,
    ) -> Answer {
        let (uri, params): (Uri, P) = (parsed(params["textDocument"]["uri"].clone())?, parsed(params)?);
        let result = self.view(&uri.0).map(|view| work(self, &view, params)).transpose()?;
        serde_json::to_value(result).map_err(|error| (ErrorCode::InternalError, error.to_string()))
    }

    pub fn notify(&mut self, Notification { method, params }: Notification) {
        // A notification has no answer, so one that cannot be read is dropped.
        let _ = match method.as_str() {
            _ if self.phase != Phase::Running => Ok(()),
            "textDocument/didOpen" => parsed(params).map(|params| self.open(params)),
            "textDocument/didChange" => parsed(params).map(|params| self.change(params)),
            "textDocument/didClose" => parsed(params).map(|params| self.close(params)),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.forget_folders();
                Ok(())
            }
            _ => Ok(()),
        };
    }

    fn open(&mut self, params: DidOpenTextDocumentParams) {
        let (uri, document) = (params.text_document.uri.0.clone(), Document::new(params.text_document));
        document.path.iter().for_each(|path| self.workspace.texts.set_open(path, Some(document.source.clone())));
        if document.kind == Some(Kind::Lust) {
            self.forget_folders();
        }
        self.documents.insert(uri, document);
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(document) = self.documents.get_mut(&params.text_document.text_document_identifier.uri.0) else {
            return;
        };
        document.version = params.text_document.version;
        params.content_changes.into_iter().for_each(|change| document.change(change, self.client));
        document.path.iter().for_each(|path| self.workspace.texts.set_open(path, Some(document.source.clone())));
    }

    fn close(&mut self, params: DidCloseTextDocumentParams) {
        let Some(document) = self.documents.remove(&params.text_document.uri.0) else { return };
        document.path.iter().for_each(|path| self.workspace.texts.set_open(path, None));
        self.projects.retain(|project| Some(&project.path) != document.path.as_ref());
        self.publish(params.text_document.uri, None, Vec::new());
        self.forget_folders();
    }

    /// Files may have come or gone, and with them the names that templates can use.
    fn forget_folders(&mut self) {
        self.folders.clear();
        self.documents
            .values_mut()
            .filter(|document| document.kind == Some(Kind::Lust))
            .for_each(|document| document.is_checked = false);
    }

    pub fn view(&mut self, uri: &str) -> Option<View> {
        let document = self.documents.get(uri)?;
        let (path, positions) = (document.path.clone(), Positions::new(&document.source, self.client));
        let kind = document.kind.filter(|_| !path.as_ref().is_some_and(|path| self.workspace.knows(path)));
        let folder = path
            .as_deref()
            .filter(|path| Kind::of_path(path) == Some(Kind::Lust))
            .map(|path| self.folder(path, FOLDER_TRUSTED));
        let language = self.workspace.language(path.as_deref(), kind, folder.as_deref())?;
        Some(View { uri: Uri(uri.to_owned()), path, language, positions, folder })
    }

    /// The templates around `path`, as they were at most `age` ago.
    pub fn folder(&mut self, path: &Path, age: Duration) -> Arc<Folder> {
        let root = Folder::root_of(path, None, &self.workspace.texts);
        self.folders.retain(|_, (read, _)| read.elapsed() < age);
        let read = |root: &PathBuf| (Instant::now(), Arc::new(Folder::read(root.clone(), &self.workspace.texts)));
        self.folders.entry(root).or_insert_with_key(read).1.clone()
    }

    /// The client's own spelling, if the file is open.
    pub fn uri_of(&self, path: &Path) -> Uri {
        let open = self.documents.iter().find(|(_, document)| document.path.as_deref() == Some(path));
        open.map_or_else(|| uri::uri_of(path), |(uri, _)| Uri(uri.clone()))
    }
}

pub(super) fn parsed<P: DeserializeOwned>(params: Value) -> Result<P, Refusal> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}
