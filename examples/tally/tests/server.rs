//! Drives `tally lsp` as an editor does.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

const URI: &str = "file:///shop/prices.tally";

struct Editor {
    server: Child,
    answers: BufReader<ChildStdout>,
}

impl Editor {
    fn open(text: &str) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_tally"))
            .args(["lsp", "--stdio"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let answers = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self { server, answers };
        editor.ask("initialize", json!({ "capabilities": {} }));
        editor.tell("initialized", json!({}));
        let document = json!({ "uri": URI, "languageId": "tally", "version": 1, "text": text });
        editor.tell("textDocument/didOpen", json!({ "textDocument": document }));
        editor
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params).into());
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| json!(Message::read(&mut self.answers).unwrap().unwrap()))
            .find(is_wanted)
            .unwrap()
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(Request::new(1.into(), method.into(), params).into());
        self.wait_for(|message| message["method"].is_null())
    }

    fn ask_at(&mut self, question: &str, (line, column): (u32, u32), mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": URI });
        params["position"] = json!({ "line": line, "character": column });
        self.ask(&format!("textDocument/{question}"), params)
    }

    fn errors(&mut self) -> Value {
        let published = self.wait_for(|sent| sent["method"] == "textDocument/publishDiagnostics");
        published["params"]["diagnostics"].clone()
    }

    fn close(mut self) {
        self.ask("shutdown", Value::Null);
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

/// The line and column at which each of a list of things starts.
fn starts(things: &Value) -> Vec<(u64, u64)> {
    let start = |thing: &Value| {
        let number = |name| thing["range"]["start"][name].as_u64().unwrap();
        (number("line"), number("character"))
    };
    things.as_array().unwrap().iter().map(start).collect()
}

#[test]
fn errors_come_and_go_with_edits() {
    let mut editor = Editor::open("let total = 1;\nprint totla;");
    let errors = editor.errors();
    assert_eq!(starts(&errors), [(1, 6)]);
    assert_eq!(errors[0]["code"], "tally::undefined");

    let change = json!({
        "textDocument": { "uri": URI, "version": 2 },
        "contentChanges": [{ "text": "let total = 1;\nprint total;" }],
    });
    editor.tell("textDocument/didChange", change);
    assert_eq!(editor.errors(), json!([]));
    editor.close();
}

#[test]
fn completion_offers_what_is_in_scope_in_half_written_text() {
    let mut editor = Editor::open("let a = 1;\nfn f(x) = x;\nfn g(a, y) = a + \nlet z = ;");
    let mut names_at = |place| {
        let answer = editor.ask_at("completion", place, json!({}));
        let offers = answer["result"].get("items").unwrap_or(&answer["result"]);
        let labels = offers
            .as_array()
            .unwrap()
            .iter()
            .map(|one| one["label"].as_str().unwrap());
        let names: Vec<_> = labels
            .filter(|label| tally::parser::is_name(label))
            .collect();
        names.join(" ")
    };
    assert_eq!(names_at((0, 8)), "");
    assert_eq!(names_at((1, 11)), "a f x");
    assert_eq!(names_at((1, 12)), "a f");
    assert_eq!(names_at((2, 17)), "a f g y");
    assert_eq!(names_at((3, 8)), "a f g");
    editor.close();
}

const THREE_TIMES_X: &str = "let x = 1;\nfn f(x) = x * x;\nfn g(x, y) = f(x);\nprint g(x, 2);";

#[test]
fn each_x_has_its_own_definition() {
    let mut editor = Editor::open(THREE_TIMES_X);
    for (used, defined) in [
        ((1, 14), (1, 5)),
        ((2, 15), (2, 5)),
        ((3, 8), (0, 4)),
        ((2, 13), (1, 3)),
    ] {
        let answer = editor.ask_at("definition", used, json!({}));
        assert_eq!(starts(&answer["result"]), [defined]);
    }
    editor.close();
}

#[test]
fn rename_keeps_to_one_scope_and_refuses_clashes() {
    let mut editor = Editor::open(THREE_TIMES_X);
    let mut rename = |place, name| editor.ask_at("rename", place, json!({ "newName": name }));
    assert_eq!(
        starts(&rename((1, 10), "y")["result"]["changes"][URI]),
        [(1, 5), (1, 10), (1, 14)]
    );
    let refusals = [
        ("x", "the name `x` is taken"),
        ("f", "the name `f` is taken"),
        ("if", "`if` is not a valid name"),
    ];
    for (name, refusal) in refusals {
        assert_eq!(rename((2, 8), name)["error"]["message"], refusal);
    }
    editor.close();
}
