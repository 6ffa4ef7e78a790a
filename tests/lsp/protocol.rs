use lsp_server::{Notification, Request};
use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::client::{Client, at, range};
use crate::common::Folder;

#[test]
fn the_life_cycle() {
    let mut client = Client::spawn(Folder::new());
    assert_eq!(
        client.request("textDocument/hover", json!({}))["code"],
        -32002
    );
    assert_eq!(
        client.request("initialize", json!({"capabilities": {}}))["capabilities"]["positionEncoding"],
        "utf-16"
    );
    assert_eq!(client.request("no/such", json!({}))["code"], -32601);
    assert_eq!(
        client.request("textDocument/hover", json!({"position": 1}))["code"],
        -32602
    );
    assert_eq!(
        client.ask("hover", "closed.lttl", json!({"position": at(0, 0)})),
        Value::Null
    );
    client.notify("no/such", json!({}));
    client.write(b"Content-Length: 2\r\n\r\n{]");
    assert!(client.receive().to_string().contains("-32700"));
    client.write(b"Content-Length: 19\r\n\r\n{\"id\":7,\"method\":1}");
    let refusal = client.receive();
    assert_eq!(
        json!([refusal["id"], refusal["error"]["code"]]),
        json!([7, -32600])
    );
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(
        client.request("textDocument/hover", json!({}))["code"],
        -32600
    );
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(0));

    let mut abrupt = Client::new(Folder::new());
    abrupt.notify("exit", Value::Null);
    assert_eq!(abrupt.exit_status(), Some(1));
}

#[test]
fn positions_count_utf16_unless_utf8_is_offered_and_every_break_ends_a_line() {
    for (encodings, column) in [(json!(["utf-16"]), 5), (json!(["utf-16", "utf-8"]), 7)] {
        let mut client = Client::with(
            Folder::new(),
            json!({"general": {"positionEncodings": encodings}}),
        );
        client.open("a.lttl", "", "a\ra\r\na\n'😀' uper(a)");
        assert_eq!(client.ranges("a.lttl"), [range(3, column, column + 4)]);
        client.change(
            "a.lttl",
            json!({"range": range(3, column + 1, column + 1), "text": "p"}),
        );
        assert_eq!(client.ranges("a.lttl"), [] as [Value; 0]);
    }
}

#[test]
fn a_position_past_the_end_is_the_end() {
    let mut client = Client::new(Folder::new());
    client.open("a.lttl", "lttl", "(a\r\nb");
    client.change("a.lttl", json!({"range": range(0, 99, 99), "text": ")"}));
    client.change("a.lttl", json!({"range": range(99, 0, 0), "text": " @"}));
    assert_eq!(client.ranges("a.lttl"), [range(1, 2, 3)]);
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": client.uri("a.lttl")}}),
    );
    assert_eq!(client.ranges("a.lttl"), [] as [Value; 0]);
}

#[test]
fn encoded_and_unsaved_uris() {
    let mut client =
        Client::new(Folder::new().with("é b/parsling.toml", "[host.variables]\nname = {}"));
    client.open("%C3%A9%20b/a.lttl", "plaintext", "name other");
    client.open("untitled:Untitled-1", "lex", r"\d");
    assert_eq!(
        [
            client.ranges("%C3%A9%20b/a.lttl"),
            client.ranges("untitled:Untitled-1")
        ],
        [[range(0, 5, 10)], [range(0, 0, 2)]]
    );
}

#[test]
fn a_burst_of_edits_is_checked_once_and_a_cancelled_request_is_not_worked_on() {
    let mut client = Client::new(Folder::new());
    // A request about this keeps its worker busy while the rest queues up behind it.
    client.open("slow.lttl", "lttl", &"upper(a) ".repeat(4_000));
    client.open("a.lttl", "lttl", "");
    client.diagnostics("a.lttl");
    client.unasked.clear();

    let busy = json!({"textDocument": {"uri": client.uri("slow.lttl")}});
    let mut messages = vec![
        Request::new(
            901.into(),
            "textDocument/semanticTokens/full".to_owned(),
            busy.clone(),
        )
        .into(),
    ];
    messages.extend((2..=50).map(|version| {
        client.change_of(
            "a.lttl",
            version,
            json!({"range": range(0, 0, 0), "text": "a "}),
        )
    }));
    messages.push(Request::new(902.into(), "textDocument/foldingRange".to_owned(), busy).into());
    messages.push(Notification::new("$/cancelRequest".to_owned(), json!({"id": 902})).into());
    client.send(messages);
    client.diagnostics("a.lttl");
    let versions: Vec<_> = client
        .unasked
        .iter()
        .filter_map(|message| message["params"]["version"].as_u64())
        .collect();
    assert_eq!(versions, [50]);
    assert_eq!(
        client
            .unasked
            .iter()
            .find(|message| message["id"] == 902)
            .unwrap()["error"]["code"],
        -32800
    );
}

#[test]
fn a_client_with_no_capabilities_gets_flat_symbols_and_fixes_as_commands() {
    let mut client = Client::with(Folder::new(), json!({}));
    client.open("a.ebnf", "", "A ::= 'a'");
    assert_eq!(
        client.ask("documentSymbol", "a.ebnf", json!({}))[0]["location"]["range"],
        range(0, 0, 9)
    );

    client.open("a.lttl", "", "a = b ? a");
    let command = client.ask(
        "codeAction",
        "a.lttl",
        json!({"range": range(0, 2, 2), "context": {"diagnostics": []}}),
    )[0]
    .clone();
    client.request("workspace/executeCommand", command);
    let asked = client
        .unasked
        .iter()
        .find(|message| message["method"] == "workspace/applyEdit")
        .unwrap();
    assert_eq!(
        asked["params"]["edit"]["changes"][client.uri("a.lttl")],
        json!([{"range": range(0, 2, 3), "newText": "=="}])
    );
}

#[test]
fn every_request_is_answered_on_every_prefix_of_every_fixture() {
    let mut client = Client::new(Folder::new());
    let folders = ["lttl", "lust", "brace", "lex", "grammar"]
        .into_iter()
        .flat_map(|language| {
            ["ok", "err"]
                .map(|kind| format!("{}/tests/{language}/{kind}", env!("CARGO_MANIFEST_DIR")))
        });
    let mut prefixes = 0;
    for path in folders
        .flat_map(|folder| std::fs::read_dir(folder).into_iter().flatten())
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
    {
        let (name, text) = (
            format!("untitled:{}", path.file_name().unwrap().display()),
            std::fs::read_to_string(&path).unwrap(),
        );
        client.open(&name, "", "");
        let methods = [
            "completion",
            "hover",
            "semanticTokens/full",
            "documentSymbol",
            "foldingRange",
            "selectionRange",
            "codeAction",
            "definition",
            "references",
        ];
        // The library's own tests ask everything of each prefix; here the requests take turns.
        for (end, method) in (0..=text.len())
            .filter(|&end| text.is_char_boundary(end))
            .zip(methods.iter().cycle())
        {
            client.change(&name, json!({"text": &text[..end]}));
            let cursor = at(text[..end].matches('\n').count() as u32, 9999);
            let context = json!({"diagnostics": [], "includeDeclaration": true});
            let answer = client.ask(method, &name, json!({"position": cursor, "positions": [cursor], "range": {"start": at(0, 0), "end": cursor}, "context": context}));
            assert!(
                answer.get("code").is_none(),
                "{method} on {:?}: {answer}",
                &text[..end]
            );
            prefixes += 1;
        }
        client.unasked.clear();
    }
    assert!(prefixes > 2000, "{prefixes}");
}

#[test]
fn half_a_surrogate_pair_keeps_its_width() {
    let mut client = Client::new(Folder::new());
    let body = r#"{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:a","languageId":"lttl","version":1,"text":"'\ud83d\ud83d\ude00' @"}}}"#;
    client.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    assert_eq!(client.ranges("untitled:a"), [range(0, 6, 7)]);
}

#[test]
fn the_flags_that_clients_add_are_accepted() {
    for arguments in [
        &["lsp", "--stdio", "--clientProcessId=4711"][..],
        &["lsp", "--stdio", "--clientProcessId", "4711", "--stdio"],
    ] {
        let mut client = Client::spawn_with(Folder::new(), arguments);
        let greeting = client.request("initialize", json!({"capabilities": {}}));
        assert_eq!(greeting["serverInfo"]["name"], "parsling");
    }
}

#[test]
fn a_plugin_can_ask_which_files_are_served() {
    let folder = Folder::new()
        .with(
            "parsling.toml",
            "[[language]]\nfiles = ['*.conf']\ngrammar = 'conf.txt'",
        )
        .with("conf.txt", "File ::= 'a'");
    let files = [
        "a.lttl",
        "etc/new.conf",
        "conf.txt",
        "parsling.toml",
        "a.css",
        "run.sh",
    ];
    assert_eq!(
        files.map(|file| folder.run(&["lsp", "--serves", file]).status),
        [0, 0, 0, 0, 1, 1]
    );
}

#[test]
fn a_change_with_a_malformed_range_is_left_out() {
    let mut client = Client::new(Folder::new());
    client.open("a.lttl", "", "a uper(a)");
    let negative = json!({"start": {"line": -1, "character": 0}, "end": at(0, 0)});
    for bad in [negative, json!({"start": at(0, 0)}), json!("all")] {
        client.change("a.lttl", json!({"range": bad, "text": "x"}));
        assert_eq!(client.ranges("a.lttl"), [range(0, 2, 6)]);
    }
    let is_log = |sent: &&Value| sent["method"] == "window/logMessage";
    assert_eq!(client.unasked.iter().filter(is_log).count(), 3);
}

#[test]
fn after_an_edit_a_question_is_answered_for_its_own_version_but_no_edits_are_given() {
    let mut client = Client::new(Folder::new());
    client.open("g.ebnf", "", "A ::= B\nB ::= 'b'");
    let params = json!({"textDocument": {"uri": client.uri("g.ebnf")}, "position": at(0, 6), "newName": "C"});
    let request =
        |id: i32, method| Request::new(id.into(), format!("textDocument/{method}"), &params).into();
    let change = client.change_of("g.ebnf", 2, json!({"range": range(0, 0, 0), "text": "\n"}));
    client.send([request(901, "definition"), request(902, "rename"), change]);
    client.diagnostics("g.ebnf");
    let answer = |id: i32| client.unasked.iter().find(|sent| sent["id"] == id).unwrap();
    assert_eq!(answer(901)["result"][0]["range"], range(1, 0, 1));
    assert_eq!(answer(902)["error"]["code"], -32801);
    assert_eq!(client.unasked.last().unwrap()["params"]["version"], 2);
}

#[test]
fn a_rename_and_a_quick_fix_name_the_version_of_the_text() {
    let capabilities = json!({
        "workspace": {"workspaceEdit": {"documentChanges": true}},
        "textDocument": {"codeAction": {"codeActionLiteralSupport": {}}},
    });
    let mut client = Client::with(Folder::new(), capabilities);
    client.open("g.ebnf", "", "");
    client.change("g.ebnf", json!({"text": "Top ::= Wrod Word\nWord ::= 'a'"}));
    let rename = client.ask(
        "rename",
        "g.ebnf",
        json!({"position": at(1, 0), "newName": "B"}),
    );
    let fixes = client.ask(
        "codeAction",
        "g.ebnf",
        json!({"range": range(0, 8, 8), "context": {"diagnostics": []}}),
    );
    for edit in [&rename, &fixes[0]["edit"]] {
        assert_eq!(
            edit["documentChanges"][0]["textDocument"],
            json!({"uri": client.uri("g.ebnf"), "version": 2})
        );
    }
}

#[test]
fn hover_in_markdown_shows_the_source_as_it_is_written() {
    let capabilities = json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}});
    let mut client = Client::with(Folder::new(), capabilities);
    client.open("g.ebnf", "", "/* <b> [x](y) */\nA ::= '```'");
    assert_eq!(
        client.ask("hover", "g.ebnf", json!({"position": at(1, 0)}))["contents"],
        json!({"kind": "markdown", "value": "````\nA ::= '```'\n````\n\n\\<b\\> \\[x\\]\\(y\\)"})
    );
}

#[test]
fn every_spelling_of_a_uri_is_the_same_file() {
    let configuration = "[host]\nsample = 'none.csv'";
    let mut client = Client::new(Folder::new().with("(a)/parsling.toml", configuration));
    client.open("%28a%29/a.lttl", "", "uper(a)");
    assert_eq!(client.diagnostics("(a)/parsling.toml").len(), 1);
    client.open("%28a%29/parsling.toml", "", configuration);
    assert_eq!(client.diagnostics("%28a%29/parsling.toml").len(), 1);
    assert_eq!(client.diagnostics("(a)/parsling.toml").len(), 1);
    client.change("(a)/a.lttl", json!({"text": "a"}));
    assert_eq!(client.ranges("%28a%29/a.lttl"), [] as [Value; 0]);
}
