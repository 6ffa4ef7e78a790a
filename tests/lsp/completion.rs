//! Completion as an editor applies it: narrowed by what is typed, then written over the range.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::client::{Client, at};
use crate::common::Folder;

const CONFIGURATION: &str = "
[[language]]
files = ['*.tokens']
grammar = 'tokens.ebnf'
skip = 'SPACE'

[[language]]
files = ['*.characters']
grammar = 'characters.ebnf'

[host.variables]
city = {}
'Event Time' = {}
'first-name' = {}
first = {}
status = { members = ['sold-out', 'on sale'] }
";

fn client() -> Client {
    let states = "('sold-out' | 'on sale' | 'on' | '@new-in' | 'épuisé-là')";
    let tokens =
        format!("File ::= (NAME ('=' | '=>>') {states} ';')*  NAME ::= [a-z]+  SPACE ::= ' '+");
    Client::new(
        Folder::new()
            .with("parsling.toml", CONFIGURATION)
            .with("tokens.ebnf", tokens)
            .with(
                "characters.ebnf",
                format!("File ::= [a-z]+ ' = ' {states} ';'"),
            ),
    )
}

/// The line that each offer would give at the `¦`, for the offers that a strict editor shows.
fn completed(client: &mut Client, file: &str, marked: &str) -> Vec<String> {
    let (before, after) = marked.split_once('¦').unwrap();
    let text = format!("{before}{after}");
    client.open(file, "", &text);
    let cursor = before.chars().count();
    let offers = client.ask(
        "completion",
        file,
        json!({"position": at(0, cursor as u32)}),
    );
    let part = |from: usize, to: usize| text.chars().take(to).skip(from).collect::<String>();
    let applied = |offer: &Value| {
        let edit = &offer["textEdit"];
        let [start, end] = ["start", "end"]
            .map(|edge| edit["range"][edge]["character"].as_u64().unwrap() as usize);
        let filter = offer["filterText"].as_str().unwrap().to_lowercase();
        let new = edit["newText"].as_str().unwrap();
        filter
            .starts_with(&part(start, cursor).to_lowercase())
            .then(|| format!("{}{new}{}", part(0, start), part(end, usize::MAX)))
    };
    offers
        .as_array()
        .unwrap()
        .iter()
        .filter_map(applied)
        .collect()
}

#[test]
fn a_name_is_offered_however_it_was_begun() {
    let mut client = client();
    for (marked, expected) in [
        ("[ci¦", "city"),
        ("upper([ci¦])", "upper(city)"),
        ("[ci¦ ? 'a' : 'b'", "city ? 'a' : 'b'"),
        ("eve¦", "[Event Time]"),
        ("[event t¦", "[Event Time]"),
        ("event ti¦", "[Event Time]"),
        ("first-na¦", "[first-name]"),
        ("status == \"sold-¦", "status == \"sold-out\""),
        ("status == 'on s¦' ? city", "status == \"on sale\" ? city"),
        ("status == so¦ ? city", "status == \"sold-out\" ? city"),
        ("status == 'so¦ ? city", "status == \"sold-out\" ? city"),
    ] {
        assert_eq!(
            completed(&mut client, "a.lttl", marked),
            [expected],
            "{marked}"
        );
    }
    // A function cannot stand in brackets.
    assert_eq!(completed(&mut client, "a.lttl", "[upp¦"), [""; 0]);
}

#[test]
fn a_half_typed_keyword_is_replaced_from_its_start() {
    let mut client = client();
    for file in ["a.tokens", "a.characters"] {
        for (marked, expected) in [
            ("a = sold¦", "a = sold-out"),
            ("a = sold-¦", "a = sold-out"),
            ("a = sold-o¦", "a = sold-out"),
            ("a = sold¦-out;", "a = sold-out;"),
            ("a = on s¦", "a = on sale"),
            ("a = @new-¦", "a = @new-in"),
            ("a = ÉPUISÉ-¦", "a = épuisé-là"),
        ] {
            assert_eq!(
                completed(&mut client, file, marked),
                [expected],
                "{marked} in {file}"
            );
        }
    }
    assert_eq!(completed(&mut client, "a.tokens", "a =>¦"), ["a =>>"]);
    // Here `on` may be whole, or half of a longer keyword.
    assert_eq!(
        completed(&mut client, "a.tokens", "a = on ¦"),
        ["a = on sale", "a = on ;"]
    );
}

#[test]
fn no_language_repeats_what_is_typed() {
    let mut client = client();
    for (file, marked, expected) in [
        (
            "a.ebnf",
            "A ::= list-¦  list-item ::= 'a'",
            "A ::= list-item  list-item ::= 'a'",
        ),
        (
            "a.abnf",
            "a = list-¦\nlist-item = \"a\"",
            "a = list-item\nlist-item = \"a\"",
        ),
        ("a.brace", "{first¦-name}", "{first-name}"),
        ("a.brace", "{event t¦ and more", "{Event Time and more"),
        ("a.lex", "{0-¦}", "{0-9}"),
    ] {
        let lines = completed(&mut client, file, marked);
        assert!(
            lines.iter().any(|line| line == expected),
            "{marked}: {lines:?}"
        );
    }
}
