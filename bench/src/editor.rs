//! A client of the language server, which times edits by the wall clock.

use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

pub struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    version: usize,
    /// How many errors the text has without the mistake.
    pub standing: usize,
}

impl Editor {
    pub fn open(path: &Path, text: &str) -> Self {
        std::fs::write(path, text).unwrap();
        let parsling = std::env::var("PARSLING").expect("run this through bench/run");
        let mut server = Command::new(parsling)
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self {
            server,
            output,
            uri: format!("file://{}", path.display()),
            version: 0,
            standing: 0,
        };
        editor.send(
            Request::new(
                1.into(),
                "initialize".to_owned(),
                json!({"capabilities": {}}),
            )
            .into(),
        );
        editor.notify(
            "didOpen",
            json!({"textDocument": {"uri": editor.uri, "languageId": "", "version": 0, "text": text}}),
        );
        editor.standing = editor.errors();
        editor
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(format!("textDocument/{method}"), params).into());
    }

    /// Waits for the diagnostics of the current version.
    fn errors(&mut self) -> usize {
        loop {
            if let Message::Notification(note) = Message::read(&mut self.output).unwrap().unwrap()
                && note.params["uri"] == self.uri
                && note.params["version"] == self.version
            {
                return note.params["diagnostics"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .filter(|found| found["severity"] == 1)
                    .count();
            }
        }
    }

    /// Types `mistake` at the start of a line, or takes it away again.
    pub fn edit(&mut self, line: usize, mistake: &str) -> Duration {
        self.version += 1;
        let (text, end) = if self.version % 2 == 1 {
            (mistake, 0)
        } else {
            ("", mistake.len())
        };
        let range = json!({"start": {"line": line, "character": 0}, "end": {"line": line, "character": end}});
        let start = Instant::now();
        self.notify("didChange", json!({"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [{"range": range, "text": text}]}));
        assert_eq!(self.errors() > self.standing, !text.is_empty());
        start.elapsed()
    }

    pub fn resident_kilobytes(&self) -> String {
        let listed = Command::new("ps")
            .args(["-o", "rss=", "-p", &self.server.id().to_string()])
            .output()
            .unwrap();
        String::from_utf8(listed.stdout).unwrap().trim().to_owned()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        self.server.wait().unwrap();
    }
}

pub fn latency_at(job: &str, mut editor: Editor, line: usize, mistake: &str) {
    let times: Vec<Duration> = (0..60).map(|_| editor.edit(line, mistake)).collect();
    let [broken, mended] = [0, 1].map(|first| {
        let mut own: Vec<Duration> = times.iter().copied().skip(first).step_by(2).collect();
        own.sort();
        own[own.len() / 2]
    });
    println!("{job:<34} median {broken:>9.2?} to an error, {mended:>9.2?} to none");
}
