use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::client::{Client, at, range};
use crate::common::Folder;

fn each(list: &Value, field: &str) -> Vec<Value> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item[field].clone())
        .collect()
}

#[test]
fn diagnostics_have_related_places_and_quick_fixes() {
    let mut client = Client::new(Folder::new());
    client.open("a.lttl", "lttl", "a = b ? (a");
    let found = client.diagnostics("a.lttl");
    assert_eq!(
        (&found[0]["code"], &found[0]["message"]),
        (
            &json!("lttl::foreign_syntax"),
            &json!("LTTL has no `=`\nhelp: write `==`")
        )
    );
    assert_eq!(
        found[1]["relatedInformation"][0]["location"]["range"],
        range(0, 10, 10)
    );

    let actions = client.ask(
        "codeAction",
        "a.lttl",
        json!({"range": range(0, 0, 9), "context": {"diagnostics": []}}),
    );
    assert_eq!(each(&actions, "isPreferred"), [false, false]);
    client.open("safe.lttl", "lttl", "a = b ? a");
    let everywhere = json!({"range": range(0, 0, 9), "context": {"diagnostics": []}});
    let safe = client.ask("codeAction", "safe.lttl", everywhere);
    assert_eq!(each(&safe, "isPreferred"), [true]);
    assert_eq!(
        actions[1]["edit"]["changes"][client.uri("a.lttl")],
        json!([{"range": range(0, 10, 10), "newText": ")"}])
    );
    assert_eq!(
        client.ask(
            "codeAction",
            "a.lttl",
            json!({"range": range(0, 0, 9), "context": {"diagnostics": [], "only": ["refactor"]}})
        ),
        json!([])
    );
}

#[test]
fn a_host_gives_completion_and_results_on_its_sample() {
    let configuration =
        "[host]\nsample = 'a.csv'\n[host.functions]\npad = { arity = 2, doc = 'Pads a text.' }";
    let mut client = Client::new(
        Folder::new()
            .with("parsling.toml", configuration)
            .with("a.csv", "First Name;Age\nAda;36\n"),
    );
    client.open("a.lttl", "lttl", "upper([first name]) pad(ag");
    let offered = client.ask("completion", "a.lttl", json!({"position": at(0, 26)}));
    assert_eq!(
        each(&offered, "textEdit")[1],
        json!({"range": range(0, 24, 26), "newText": "Age"})
    );
    let mut hover = |column| {
        client.ask("hover", "a.lttl", json!({"position": at(0, column)}))["contents"]["value"]
            .clone()
    };
    assert_eq!(
        hover(1),
        "upper: 1 argument\n\nThe text in upper case.\nOn the sample: `ADA`."
    );
    assert_eq!(hover(21), "pad: 2 arguments\n\nPads a text.");
}

#[test]
fn tokens_are_cut_at_line_ends_and_counted_in_utf16() {
    let mut client = Client::new(Folder::new());
    client.open("a.ebnf", "ebnf", "/* 😀\r\n*/ A ::= '😀' A?");
    let data = client.ask("semanticTokens/full", "a.ebnf", json!({}))["data"].clone();
    let tokens: Vec<[u32; 5]> = serde_json::from_value::<Vec<u32>>(data)
        .unwrap()
        .as_chunks()
        .0
        .to_vec();
    assert_eq!(
        tokens[..3],
        [[0, 0, 5, 4, 0], [1, 0, 2, 4, 0], [0, 3, 1, 8, 0]]
    );
    assert!(
        tokens.iter().any(|token| token[2..4] == [4, 2]),
        "{tokens:?}"
    );
}

#[test]
fn rules_can_be_followed_and_renamed() {
    let configuration = "[[language]]\nfiles = []\ngrammar = 'a.abnf'\noutline = ['item']";
    let text = "list = item\n       *(\",\" ITEM)\nitem = DIGIT\n";
    let mut client = Client::new(
        Folder::new()
            .with("parsling.toml", configuration)
            .with("a.abnf", text),
    );
    client.open("a.abnf", "abnf", text);
    let here = |more: Value| json!({"position": at(1, 14), "context": {"includeDeclaration": false}, "newName": more});
    assert_eq!(
        each(
            &client.ask("definition", "a.abnf", here(Value::Null)),
            "range"
        ),
        [range(2, 0, 4)]
    );
    assert_eq!(
        each(
            &client.ask("references", "a.abnf", here(Value::Null)),
            "range"
        ),
        [range(0, 7, 11), range(1, 13, 17)]
    );

    let changes = client.ask("rename", "a.abnf", here(json!("entry")))["changes"].clone();
    assert_eq!(
        each(&changes[client.uri("a.abnf")], "range"),
        [range(0, 7, 11), range(1, 13, 17), range(2, 0, 4)]
    );
    assert_eq!(
        each(&changes[client.uri("parsling.toml")], "range"),
        [range(3, 12, 16)]
    );
    for (name, refusal) in [
        ("LIST", "the name `LIST` is taken"),
        ("a b", "`a b` is not a valid name"),
    ] {
        assert_eq!(
            client.ask("rename", "a.abnf", here(json!(name)))["message"],
            refusal
        );
    }

    assert_eq!(
        each(&client.ask("documentSymbol", "a.abnf", json!({})), "name"),
        ["list", "item"]
    );
    assert_eq!(
        client.ask("foldingRange", "a.abnf", json!({})),
        json!([{"startLine": 0, "endLine": 1}])
    );
    let selection = client.ask(
        "selectionRange",
        "a.abnf",
        json!({"positions": [at(1, 14)]}),
    );
    assert!(
        selection[0]["range"] == range(1, 13, 17) && selection[0]["parent"]["parent"].is_object(),
        "{selection}"
    );
}

#[test]
fn templates_can_be_followed_and_renamed_across_their_folder() {
    let folder = Folder::new()
        .with("main.lust", "@item")
        .with("item.lust", "@name")
        .with("item/name.lust", "$.")
        .with("other.lust", "é @item.name");
    let mut client = Client::new(folder);
    client.open("main.lust", "lust", "@item @extra");
    assert_eq!(client.ranges("main.lust"), [range(0, 7, 12)]);
    let here =
        json!({"position": at(0, 2), "context": {"includeDeclaration": false}, "newName": "entry"});
    assert_eq!(
        each(&client.ask("definition", "main.lust", here.clone()), "uri"),
        [client.uri("item.lust")]
    );
    assert_eq!(
        each(
            &client.ask("references", "main.lust", here.clone()),
            "range"
        ),
        [range(0, 1, 5), range(0, 3, 7)]
    );

    let changes = client.ask("rename", "main.lust", here)["documentChanges"].clone();
    assert_eq!(
        each(&changes, "newUri")[2..],
        [client.uri("entry.lust"), client.uri("entry")]
    );
    assert_eq!(
        changes[1],
        json!({"textDocument": {"uri": client.uri("other.lust"), "version": null}, "edits": [{"range": range(0, 3, 7), "newText": "entry"}]})
    );

    client.open("extra.lust", "lust", "not saved yet");
    assert_eq!(client.ranges("main.lust"), [] as [Value; 0]);
}

#[test]
fn a_rename_that_would_change_a_meaning_is_refused() {
    let mut client = Client::new(
        Folder::new()
            .with("main.lust", "@x:upper")
            .with("item/sub.lust", "")
            .with("other.lust", ""),
    );
    client.open("item.lust", "lust", "@sub @other");
    client.open("a.ebnf", "ebnf", "Ab ::= Pair  Pair ::= 'a' 'b'  @pass ' '");
    for (file, column, name) in [
        ("item.lust", 7, "sub"),
        ("item.lust", 2, "other"),
        ("item.lust", 7, "upper"),
        ("a.ebnf", 7, "PAIR"),
    ] {
        assert_eq!(
            client.ask(
                "rename",
                file,
                json!({"position": at(0, column), "newName": name})
            )["code"],
            -32803,
            "{name}"
        );
        assert!(
            client
                .ask(
                    "rename",
                    file,
                    json!({"position": at(0, column), "newName": "free"})
                )
                .get("code")
                .is_none()
        );
    }
}
