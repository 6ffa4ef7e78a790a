//! Names in a user's language, across the files of a project.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::client::{Client, at, range};
use crate::common::Folder;

const GRAMMAR: &str = "File ::= Let*\nLet ::= 'let' name:NAME '=' Ref ';'\nRef ::= NAME\nNAME ::= [a-z]+\n@pass [#x20#xA]\n";
const CONFIGURATION: &str = "[[language]]\nfiles = ['*.lets']\ngrammar = 'lets.ebnf'\n[[language.names]]\nkind = 'variable'\ndefines = ['Let.name']\nuses = ['Ref.NAME']\nbuiltins = ['pi']\nshared = true\n";

fn client() -> Client {
    let folder = Folder::new()
        .with("parsling.toml", CONFIGURATION)
        .with("lets.ebnf", GRAMMAR)
        .with("lib/b.lets", "\nlet side = pi;\n");
    let mut client = Client::new(folder);
    client.open("a.lets", "plaintext", "let a = side;\n");
    client
}

#[test]
fn definition_and_rename_reach_a_file_that_is_not_open() {
    let mut client = client();
    let (own, other) = (client.uri("a.lets"), client.uri("lib/b.lets"));
    assert_eq!(
        client.ask("definition", "a.lets", json!({"position": at(0, 9)})),
        json!([{"uri": other, "range": range(1, 4, 8)}])
    );
    assert_eq!(
        client.ask(
            "rename",
            "a.lets",
            json!({"position": at(0, 9), "newName": "edge"})
        )["changes"],
        json!({
            own: [{"range": range(0, 8, 12), "newText": "edge"}],
            other: [{"range": range(1, 4, 8), "newText": "edge"}],
        })
    );
}

#[test]
fn unsaved_text_of_another_file_counts() {
    let mut client = client();
    assert_eq!(client.ranges("a.lets").len(), 0);
    client.open("lib/b.lets", "plaintext", "let a = pi;\n");
    assert_eq!(client.ranges("a.lets"), [range(0, 4, 5), range(0, 8, 12)]);
    assert_eq!(
        client.diagnostics("a.lets")[0]["relatedInformation"][0]["location"],
        json!({"uri": client.uri("lib/b.lets"), "range": range(0, 4, 5)})
    );
}

#[test]
fn renaming_a_rule_renames_it_in_the_places() {
    let mut client = client();
    client.open("lets.ebnf", "ebnf", GRAMMAR);
    let change = client.ask(
        "rename",
        "lets.ebnf",
        json!({"position": at(3, 1), "newName": "ID"}),
    );
    assert_eq!(
        change["changes"][client.uri("parsling.toml")],
        json!([{"range": range(6, 13, 17), "newText": "ID"}])
    );
}
