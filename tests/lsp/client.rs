use std::io::{BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use parsling::server::Server;
use serde_json::{Value, json};

use crate::common::Folder;

/// Only a test that is about to fail waits so long.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub struct Client {
    pub folder: Folder,
    /// None for a server in this process.
    child: Option<Child>,
    input: Box<dyn Write>,
    incoming: Receiver<Value>,
    /// What the server has sent unasked.
    pub unasked: Vec<Value>,
    requests: i32,
}

pub fn at(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": at(line, start), "end": at(line, end)})
}

impl Client {
    pub fn spawn(folder: Folder) -> Self {
        Self::spawn_with(folder, &["lsp"])
    }

    pub fn spawn_with(folder: Folder, arguments: &[&str]) -> Self {
        let mut child = folder.command(arguments).spawn().unwrap();
        let (input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        Self::connect(folder, Some(child), input, output)
    }

    /// An initialized client of a server that runs on a thread.
    pub fn of(server: Server, folder: Folder) -> Self {
        let (reader, input) = std::io::pipe().unwrap();
        let (output, writer) = std::io::pipe().unwrap();
        std::thread::spawn(move || server.serve(reader, writer));
        Self::connect(folder, None, input, output).initialized(json!({}))
    }

    fn connect(
        folder: Folder,
        child: Option<Child>,
        input: impl Write + 'static,
        output: impl Read + Send + 'static,
    ) -> Self {
        let (mut output, (sender, incoming)) = (BufReader::new(output), mpsc::channel());
        std::thread::spawn(move || {
            loop {
                match Message::read(&mut output) {
                    Ok(Some(message)) => drop(sender.send(json!(message))),
                    Ok(None) => return,
                    Err(error) => drop(sender.send(json!({"unreadable": error.to_string()}))),
                }
            }
        });
        Self {
            folder,
            child,
            input: Box::new(input),
            incoming,
            unasked: Vec::new(),
            requests: 0,
        }
    }

    pub fn with(folder: Folder, capabilities: Value) -> Self {
        Self::spawn(folder).initialized(capabilities)
    }

    fn initialized(mut self, capabilities: Value) -> Self {
        assert!(
            self.request("initialize", json!({"capabilities": capabilities}))["capabilities"]
                .is_object()
        );
        self.notify("initialized", json!({}));
        self
    }

    /// A client that can do all we make use of, and counts in UTF-16.
    pub fn new(folder: Folder) -> Self {
        let document = json!({
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        });
        Self::with(
            folder,
            json!({"textDocument": document, "workspace": {"workspaceEdit": {"resourceOperations": ["rename"]}}}),
        )
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            name.to_owned()
        } else {
            format!("file://{}/{name}", self.folder.path().display())
        }
    }

    /// Sends them in one write.
    pub fn send(&mut self, messages: impl IntoIterator<Item = Message>) {
        let mut bytes = Vec::new();
        messages
            .into_iter()
            .for_each(|message| message.write(&mut bytes).unwrap());
        self.write(&bytes);
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        self.child.as_mut()?.wait().unwrap().code()
    }

    pub fn receive(&mut self) -> Value {
        self.incoming
            .recv_timeout(PATIENCE)
            .expect("the server answers")
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send([Notification::new(method.to_owned(), params).into()]);
    }

    /// The result, or else the error.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        self.send([Request::new(self.requests.into(), method.to_owned(), params).into()]);
        loop {
            let message = self.receive();
            if message["id"] == self.requests && message["method"].is_null() {
                return message.get("error").unwrap_or(&message["result"]).clone();
            }
            self.unasked.push(message);
        }
    }

    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn open(&mut self, name: &str, language: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": self.uri(name), "languageId": language, "version": 1, "text": text}}),
        );
    }

    pub fn change_of(&self, name: &str, version: usize, change: Value) -> Message {
        let params = json!({"textDocument": {"uri": self.uri(name), "version": version}, "contentChanges": [change]});
        Notification::new("textDocument/didChange".to_owned(), params).into()
    }

    pub fn change(&mut self, name: &str, change: Value) {
        self.send([self.change_of(name, 2, change)]);
    }

    /// The latest diagnostics of a file, once all that was sent has been worked through.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.request("test/barrier", json!({}));
        let latest = self
            .unasked
            .iter()
            .rfind(|message| message["params"]["uri"] == self.uri(name));
        latest.unwrap_or_else(|| panic!("nothing was published for {name}"))["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    pub fn ranges(&mut self, name: &str) -> Vec<Value> {
        self.diagnostics(name)
            .iter()
            .map(|found| found["range"].clone())
            .collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.input = Box::new(std::io::sink());
        drop(self.child.as_mut().map(Child::wait));
    }
}
