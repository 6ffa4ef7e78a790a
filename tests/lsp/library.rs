//! The public server, in this process and over pipes, with a user's language.

use std::io::{self, Cursor};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use lsp_server::{Message, Notification, Request};
use parsling::ide::{
    Analyser, Analysis, Cancellation, Change, Document, Files, Highlight, Language, Location,
};
use parsling::server::{Provider, Selector, Server};
use parsling::{Diagnostic, Fix, Span, Spanned, grammar, lex, lust};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::blocks::Blocks;
use crate::client::{Client, PATIENCE, at, range};
use crate::common::Folder;

const NONE: [Value; 0] = [];

fn serving(folder: Folder) -> (Client, Blocks, Receiver<String>) {
    let (blocks, log) = Blocks::new();
    let server = Server::new("blocks").language("*.blocks", blocks.clone());
    (Client::of(server.formatting(true), folder), blocks, log)
}

fn await_line(log: &Receiver<String>, line: &str) {
    while log.recv_timeout(PATIENCE).expect(line) != line {}
}

fn hover(client: &mut Client, name: &str, column: u32) -> Value {
    client.ask("hover", name, json!({"position": at(0, column)}))
}

/// Sends a request for a hover, and does not wait for the answer.
fn begin_hover(client: &mut Client, id: i32, name: &str) {
    let params = json!({"textDocument": {"uri": client.uri(name)}, "position": at(0, 0)});
    client.send([Request::new(id.into(), "textDocument/hover".to_owned(), params).into()]);
}

fn rename(client: &mut Client, name: &str, column: u32, new: &str) -> Value {
    client.ask(
        "rename",
        name,
        json!({"position": at(0, column), "newName": new}),
    )
}

fn edit(start: u32, end: u32, text: &str) -> Value {
    json!({"range": range(0, start, end), "newText": text})
}

#[test]
fn each_version_is_analysed_once_for_all_questions() {
    let (mut client, _, log) = serving(Folder::new());
    client.open("a.blocks", "", "let x y");
    assert_eq!(client.diagnostics("a.blocks")[0]["source"], "blocks");
    for changed in [false, true] {
        if changed {
            client.change("a.blocks", json!({"text": "let x x"}));
        }
        for method in [
            "hover",
            "foldingRange",
            "documentSymbol",
            "semanticTokens/full",
            "definition",
        ] {
            let answer = client.ask(method, "a.blocks", json!({"position": at(0, 4)}));
            assert_eq!(answer.get("code"), None, "{method}");
        }
        let offers = client.ask("completion", "a.blocks", json!({"position": at(0, 6)}));
        assert_eq!(offers[0]["label"], "x");
    }
    client.open("other.blocks", "", "");
    assert_eq!(client.ranges("a.blocks"), NONE);
    assert_eq!(
        log.try_iter().collect::<Vec<_>>(),
        ["let x y", "let x x", ""]
    );
}

#[test]
fn a_rename_keeps_to_its_scope_and_captures_no_other_name() {
    let (mut client, ..) = serving(Folder::new());
    client.open("a.blocks", "", "let x let y { let x x y } x");
    let uri = client.uri("a.blocks");
    assert_eq!(
        client.ask("definition", "a.blocks", json!({"position": at(0, 20)})),
        json!([{"uri": uri, "range": range(0, 18, 19)}])
    );
    assert_eq!(
        rename(&mut client, "a.blocks", 20, "in")["changes"][&uri],
        json!([edit(18, 19, "in"), edit(20, 21, "in")])
    );
    assert_eq!(
        rename(&mut client, "a.blocks", 26, "out")["changes"][&uri],
        json!([edit(4, 5, "out"), edit(26, 27, "out")])
    );
    for (column, new, refusal) in [
        (20, "y", "the name `y` is taken"),
        (20, "let", "the name `let` is taken"),
        (20, "1", "`1` is not a valid name"),
        (12, "z", "there is nothing here that could be renamed"),
    ] {
        assert_eq!(
            rename(&mut client, "a.blocks", column, new)["message"],
            refusal
        );
    }
}

#[test]
fn a_document_follows_the_files_that_it_reads() {
    let (mut client, ..) = serving(Folder::new());
    client.open("a.blocks", "", "use lib.txt é");
    assert_eq!(client.ranges("a.blocks"), [range(0, 12, 13)]);

    client.folder.write("lib.txt", "let 😀 let é");
    while client.receive()["params"]["diagnostics"] != json!([]) {}
    let (own, lib) = (client.uri("a.blocks"), client.uri("lib.txt"));
    assert_eq!(
        rename(&mut client, "a.blocks", 12, "e")["changes"],
        json!({own: [edit(12, 13, "e")], lib: [edit(11, 12, "e")]})
    );

    client.open("lib.txt", "", "let unsaved");
    assert_eq!(client.ranges("a.blocks"), [range(0, 12, 13)]);
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": client.uri("lib.txt")}}),
    );
    assert_eq!(client.ranges("a.blocks"), NONE);
}

#[test]
fn a_search_finds_stored_and_unsaved_files_and_no_hidden_ones() {
    let folder = Folder::new()
        .with("b/deep.txt", "")
        .with(".git/config", "")
        .with("c.txt", "");
    let path = |name: &str| folder.path().join(name);
    let files = Files::new()
        .with_text(path("a.txt"), "")
        .with_text(path("c.txt"), "")
        .with_text(path(".hidden"), "");
    assert_eq!(
        files.within(path("b/..")),
        ["a.txt", "b/deep.txt", "c.txt"].map(path)
    );
    assert!(files.is_file(path("a.txt")) && !files.is_file(path("b")));
    assert!(files.read(path("b")).is_err());
}

#[test]
fn templates_reach_across_their_folder_without_the_command() {
    let folder = Folder::new().with("main.lust", "").with("row.lust", "");
    let [main, row, line] =
        ["main.lust", "row.lust", "line.lust"].map(|name| folder.path().join(name));
    let (ide, document) = (
        lust::Ide::in_folder(),
        Document::new("@row").with_path(&main),
    );
    let change = ide.analyse(&document).rename(0, "line").unwrap();
    let expected = Change::default()
        .with_edit(Location::in_file(main, Span::new(1, 4)), "line")
        .with_move(row, line);
    assert_eq!(change, expected);
}

#[test]
fn formatting_follows_the_options_and_edits_only_what_differs() {
    let (mut client, ..) = serving(Folder::new());
    client.open("a.blocks", "", "{\n let x\n}\n");
    let mut format = |tab_size: u32, insert_spaces: bool| {
        let options = json!({"tabSize": tab_size, "insertSpaces": insert_spaces});
        client.ask("formatting", "a.blocks", json!({"options": options}))
    };
    let line = json!({"start": at(1, 0), "end": at(2, 0)});
    assert_eq!(
        format(3, true),
        json!([{"range": line, "newText": "   let x\n"}])
    );
    assert_eq!(
        format(3, false),
        json!([{"range": line, "newText": "\tlet x\n"}])
    );
    assert_eq!(format(1, true), json!([]));
}

#[test]
fn formatting_keeps_the_line_ends_of_windows() {
    let (mut client, ..) = serving(Folder::new());
    client.open("a.blocks", "", "{\r\n let x\r\n}\r\n");
    let options = json!({"tabSize": 2, "insertSpaces": true});
    assert_eq!(
        client.ask("formatting", "a.blocks", json!({"options": options})),
        json!([{"range": {"start": at(1, 0), "end": at(2, 0)}, "newText": "  let x\r\n"}])
    );
}

/// Passes on an error of the file `used` beside the document, with a fix for that file.
struct Importer;
struct Imported(Diagnostic);

impl Analyser for Importer {
    fn analysis(&self, document: &Document) -> impl Analysis {
        let path = document.path().unwrap().with_file_name("used");
        let span = Span::new(2, 3);
        let error = Diagnostic::error("importer::wrong", "wrong").at(span, "this");
        let error = error.with_fix(Fix::guess("remove it", span, ""));
        Imported(error.in_source(&document.files().read(path).unwrap()))
    }
}

impl Analysis for Imported {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        vec![self.0.clone()]
    }
}

#[test]
fn an_error_in_another_file_leads_there_and_edits_nothing_here() {
    let mut client = Client::of(Server::new("x").language("*.a", Importer), Folder::new());
    client.open("used", "", "\n\n?");
    client.open("main.a", "", "sound");
    let shown = client.diagnostics("main.a");
    assert_eq!(shown[0]["range"], range(0, 0, 0));
    assert_eq!(
        shown[0]["relatedInformation"][0]["location"],
        json!({"uri": client.uri("used"), "range": range(2, 0, 1)})
    );
    let everywhere = json!({"range": range(0, 0, 5), "context": {"diagnostics": []}});
    assert_eq!(client.ask("codeAction", "main.a", everywhere), json!([]));
}

#[test]
fn a_pattern_chooses_the_language_before_an_id_does() {
    let server = Server::new("two")
        .language(Selector::files("*.blocks").or_id("blocks"), Blocks::new().0)
        .language(
            Selector::id("lex").or_files("patterns/*.txt"),
            lex::Ide::new(),
        );
    let mut client = Client::of(server, Folder::new());
    for (name, id, language) in [
        ("deep/er/A.BLOCKS", "lex", Some("blocks")),
        ("patterns/a.txt", "", Some("lex")),
        ("patterns/deep/a.txt", "", None),
        ("a.txt", "blocks", Some("blocks")),
        ("untitled:1", "lex", Some("lex")),
        ("untitled:2", "", None),
    ] {
        client.open(name, id, r"\d");
        let found = client.diagnostics(name);
        let code = found.first().and_then(|found| found["code"].as_str());
        assert_eq!(
            code.and_then(|code| code.split("::").next()),
            language,
            "{name}"
        );
    }

    let invalid = Server::new("x").language("[", lex::Ide::new());
    let error = invalid.serve(io::empty(), io::sink()).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::InvalidInput);
}

/// Serves Blocks wherever the file `settings` says `on`.
struct Switch;

impl Provider for Switch {
    fn language(&self, document: &Document, _: &str) -> Option<Arc<dyn Language>> {
        let settings = document
            .files()
            .read(document.path()?.with_file_name("settings"))
            .ok()?;
        (settings.text() == "on").then(|| Arc::new(Blocks::new().0) as _)
    }
}

#[test]
fn a_provider_is_asked_again_when_its_files_change() {
    let mut client = Client::of(Server::new("x").provider(Switch), Folder::new());
    client.open("a", "", "x");
    assert_eq!(client.ranges("a"), NONE);
    client.open("settings", "", "on");
    assert_eq!(client.ranges("a"), [range(0, 0, 1)]);
}

#[test]
fn any_reader_and_writer_will_do_and_every_request_is_answered_before_the_end() {
    let item = json!({"uri": "untitled:a.blocks", "languageId": "", "version": 1, "text": "x"});
    let asked = json!({"textDocument": {"uri": "untitled:a.blocks"}, "position": at(0, 0)});
    let messages: [Message; 5] = [
        Request::new(1.into(), "initialize".into(), json!({})).into(),
        Notification::new("textDocument/didOpen".into(), json!({"textDocument": item})).into(),
        Request::new(2.into(), "textDocument/hover".into(), asked).into(),
        Request::new(3.into(), "shutdown".into(), ()).into(),
        Notification::new("exit".into(), ()).into(),
    ];
    let (mut input, mut output) = (Vec::new(), Vec::new());
    messages
        .iter()
        .for_each(|message| message.write(&mut input).unwrap());
    let server = Server::new("blocks")
        .version("2")
        .language("*.blocks", Blocks::new().0);
    assert_eq!(
        server.serve(Cursor::new(input), &mut output).unwrap(),
        ExitCode::SUCCESS
    );

    let mut output = &output[..];
    let sent: Vec<_> =
        std::iter::from_fn(|| Some(json!(Message::read(&mut output).unwrap()?))).collect();
    assert_eq!(
        sent[0]["result"]["serverInfo"],
        json!({"name": "blocks", "version": "2"})
    );
    assert_eq!(
        sent[0]["result"]["capabilities"]["documentFormattingProvider"],
        false
    );
    assert_eq!(
        sent[1]["params"]["diagnostics"][0]["code"],
        "blocks::undefined"
    );
    assert_eq!(sent[2]["result"]["contents"]["value"], "x");
    assert_eq!((sent.len(), &sent[3]["id"]), (4, &json!(3)));

    let error = Server::new("x")
        .serve(&b"nonsense\r\n"[..], io::sink())
        .unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::InvalidData);
}

#[test]
fn a_slow_document_holds_up_no_other() {
    let (mut client, blocks, log) = serving(Folder::new());
    client.open("slow.blocks", "", "wait x");
    await_line(&log, "wait x");
    client.open("quick.blocks", "", "y");
    assert_eq!(
        hover(&mut client, "quick.blocks", 0)["contents"]["value"],
        "y"
    );
    let published: Vec<_> = client
        .unasked
        .iter()
        .map(|sent| &sent["params"]["uri"])
        .collect();
    assert_eq!(published, [&json!(client.uri("quick.blocks"))]);

    blocks.gate.wait();
    assert_eq!(client.ranges("slow.blocks"), [range(0, 5, 6)]);
}

#[test]
fn an_edit_stops_an_analysis_that_takes_too_long_for_its_request() {
    let (mut client, _, log) = serving(Folder::new());
    client.open("a.blocks", "", "spin x");
    begin_hover(&mut client, 900, "a.blocks");
    await_line(&log, "started");
    client.change("a.blocks", json!({"text": "y"}));
    await_line(&log, "stopped");
    assert_eq!(client.ranges("a.blocks"), [range(0, 0, 1)]);
    let [refused, published] = &client.unasked[..] else {
        panic!("{:?}", client.unasked);
    };
    assert_eq!(refused["error"]["code"], -32801);
    assert_eq!(published["params"]["version"], 2);
}

#[test]
fn shutdown_abandons_work_that_does_not_end() {
    let (mut client, _, log) = serving(Folder::new());
    client.open("a.blocks", "", "spin x");
    begin_hover(&mut client, 900, "a.blocks");
    await_line(&log, "started");
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(client.unasked[0]["error"]["code"], -32801);
    await_line(&log, "stopped");
}

#[test]
fn a_cancellation_stops_the_request_that_has_started() {
    let (mut client, _, log) = serving(Folder::new());
    client.open("a.blocks", "", "stall x");
    begin_hover(&mut client, 900, "a.blocks");
    await_line(&log, "started");
    client.notify("$/cancelRequest", json!({"id": 900}));
    await_line(&log, "stopped");
    assert_eq!(hover(&mut client, "a.blocks", 6)["contents"]["value"], "x");
    let answers = client.unasked.iter().filter(|sent| sent["id"] == 900);
    assert_eq!(
        answers
            .map(|sent| &sent["error"]["code"])
            .collect::<Vec<_>>(),
        [-32800]
    );
}

#[test]
fn a_cancellation_stops_the_grammar_engine() {
    let grammar = grammar::compile("List ::= Item*  Item ::= 'a' ';'", &Default::default());
    let language = grammar::Language::new(grammar.unwrap());
    let cancellation = Cancellation::new();
    let document = Document::new("a;".repeat(5000)).with_cancellation(cancellation.clone());
    let items = || language.analyse(&document).tree().unwrap().children.len();
    assert_eq!(items(), 5000);
    cancellation.cancel();
    assert_eq!(items(), 0);
    assert_eq!(language.diagnostics(document.text()), []);
}

#[test]
fn a_panic_fails_only_what_was_asked() {
    let (mut client, ..) = serving(Folder::new());
    client.open("a.blocks", "", "panic");
    assert_eq!(
        hover(&mut client, "a.blocks", 0),
        json!({"code": -32603, "message": "textDocument/hover failed: as told"})
    );
    assert_eq!(client.unasked[0]["method"], "window/logMessage");
    client.change("a.blocks", json!({"text": "x"}));
    assert_eq!(client.ranges("a.blocks"), [range(0, 0, 1)]);
}

/// Its colours overlap, come out of order, and reach past the end.
struct WrongColours;

impl Analyser for WrongColours {
    fn analysis(&self, _: &Document) -> impl Analysis {
        Self
    }
}

impl Analysis for WrongColours {
    fn diagnostics(&self) -> Vec<Diagnostic> {
        Vec::new()
    }

    fn highlights(&self) -> Vec<Spanned<Highlight>> {
        let spans = [Span::new(2, 99), Span::new(0, 2), Span::new(1, 2)];
        spans
            .map(|span| Spanned::new(Highlight::Keyword, span))
            .to_vec()
    }
}

#[test]
fn colours_that_the_protocol_cannot_express_are_mended() {
    let mut client = Client::of(Server::new("x").language("*", WrongColours), Folder::new());
    client.open("a", "", "aba");
    assert_eq!(
        client.ask("semanticTokens/full", "a", json!({}))["data"],
        json!([0, 0, 2, 0, 0, 0, 2, 1, 0, 0])
    );
}
