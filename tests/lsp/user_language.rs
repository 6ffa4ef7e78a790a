use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::client::{Client, at, range};
use crate::common::Folder;

const GRAMMAR: &str = "File ::= Block*\nBlock ::= 'server' NAME '{' (NAME '=' ('on' | 'off') ';' | Block)* '}'\nNAME ::= [a-z]+\nWS ::= [#x20#xA]+\n";
const CONFIGURATION: &str = "[[language]]\nfiles = ['*.conf']\ngrammar = 'conf.ebnf'\nskip = 'WS'\noutline = ['Block']\nhighlight = { NAME = 'variable' }\n";

fn client() -> Client {
    Client::new(
        Folder::new()
            .with("parsling.toml", CONFIGURATION)
            .with("conf.ebnf", GRAMMAR),
    )
}

#[test]
fn it_gets_errors_completion_highlights_outline_and_folding() {
    let mut client = client();
    client.open(
        "a.conf",
        "plaintext",
        "server a {\n x = ;\n server b {\n  y = on;\n }\n z on;\n}\n",
    );
    assert_eq!(client.ranges("a.conf"), [range(1, 5, 6), range(5, 2, 2)]);
    let related = client.diagnostics("a.conf")[0]["relatedInformation"].to_string();
    assert!(!related.contains(&client.uri("conf.ebnf")), "{related}");

    let offered = client.ask("completion", "a.conf", json!({"position": at(1, 5)}));
    let mut labels: Vec<_> = offered
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item["label"].as_str().unwrap())
        .collect();
    labels.sort_unstable();
    assert_eq!(labels, ["off", "on"]);
    assert_eq!(
        client.ask("semanticTokens/full", "a.conf", json!({}))["data"]
            .as_array()
            .unwrap()[..10],
        [0, 0, 6, 0, 0, 0, 7, 1, 5, 0]
    );
    let outline = client.ask("documentSymbol", "a.conf", json!({}));
    assert_eq!(
        (&outline[0]["name"], &outline[0]["children"][0]["name"]),
        (&json!("a"), &json!("b"))
    );
    assert_eq!(
        client.ask("foldingRange", "a.conf", json!({})),
        json!([{"startLine": 0, "endLine": 6}, {"startLine": 2, "endLine": 4}])
    );
}

#[test]
fn editing_the_grammar_checks_the_open_files_again() {
    let mut client = client();
    client.open("a.conf", "", "server a { x = auto; }");
    client.open("conf.ebnf", "", GRAMMAR);
    assert_eq!(
        (
            client.ranges("a.conf").len(),
            client.ranges("conf.ebnf").len()
        ),
        (1, 0)
    );
    client.change(
        "conf.ebnf",
        json!({"text": GRAMMAR.replace("'off'", "'auto'")}),
    );
    assert_eq!(client.ranges("a.conf"), [] as [Value; 0]);
}

#[test]
fn a_change_on_disk_is_noticed_unasked() {
    let mut client = client();
    client.open("a.conf", "", "server a { x = on; }");
    assert_eq!(client.ranges("a.conf").len(), 0);
    client
        .folder
        .write("conf.ebnf", GRAMMAR.replace("'on' | ", ""));
    while client.receive()["params"]["diagnostics"][0]["range"] != range(0, 15, 17) {}
}

#[test]
fn a_mistake_in_the_configuration_is_shown_there_until_it_is_mended() {
    let mut client = client();
    client.folder.write(
        "parsling.toml",
        CONFIGURATION.replace("['Block']", "['Blok']"),
    );
    client.open("a.conf", "", "");
    assert_eq!(client.ranges("parsling.toml"), [range(4, 12, 16)]);
    client.open("parsling.toml", "toml", CONFIGURATION);
    assert_eq!(client.ranges("parsling.toml"), [] as [Value; 0]);
}

#[test]
fn a_slip_in_the_configuration_does_not_end_the_checking() {
    let mut client = client();
    client.open("a.conf", "", "server { }");
    client.open("parsling.toml", "toml", CONFIGURATION);
    let found = client.ranges("a.conf");
    for slip in [
        CONFIGURATION.replace("NAME =", "Name ="),
        format!("{CONFIGURATION}half = {{"),
    ] {
        client.change("parsling.toml", json!({"text": slip}));
        assert_eq!(
            (
                client.ranges("parsling.toml").len(),
                client.ranges("a.conf")
            ),
            (1, found.clone())
        );
    }
}

#[test]
fn it_is_formatted_whole_or_in_a_range_and_has_its_rules() {
    let rule = "[[language.rules]]\nid = 'off'\nfind = 'off'\nmessage = 'it is off'\nfix = 'on'\n";
    let mut client = Client::new(
        Folder::new()
            .with("parsling.toml", format!("{CONFIGURATION}{rule}"))
            .with("conf.ebnf", GRAMMAR),
    );
    client.open("a.conf", "", "server a{\nx=off;\ny=on;}");
    assert_eq!(client.ranges("a.conf"), [range(1, 2, 5)]);
    let options = json!({"tabSize": 2, "insertSpaces": false});
    let whole = client.ask("formatting", "a.conf", json!({"options": options}));
    assert_eq!(
        whole[0]["newText"],
        "server a {\n    x = off;\n    y = on;\n}\n"
    );
    let part = client.ask(
        "rangeFormatting",
        "a.conf",
        json!({"options": options, "range": range(1, 0, 6)}),
    );
    assert_eq!(part[0]["newText"], "    x = off;\n");
}
