use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use crate::common::{Folder, seeded, soup};
use crate::server::{Server, codes, work};

#[test]
fn places_count_utf16_units_in_both_directions() {
    let (server, work) = (
        Server::start(&[]),
        work("lttl", "\"😀é\" nme", "name,age\nAda,36"),
    );
    let place = json!({"field": 0, "from": 6, "to": 9});
    assert_eq!(
        server.run(&work)["problems"]["shown"][0]["fixes"][0]["place"],
        place
    );
    assert_eq!(
        server.ask(&work, json!({"ask": "complete", "field": 0, "at": 9}))[0]["place"],
        place
    );
}

#[test]
fn the_paths_of_json_records_are_offered() {
    let work = work("lttl", "us", r#"{"user": {"name": "Ada"}}"#);
    let offers = Server::start(&[]).ask(&work, json!({"ask": "complete", "field": 0, "at": 2}));
    let texts: Vec<_> = offers
        .as_array()
        .unwrap()
        .iter()
        .map(|offer| offer["text"].as_str().unwrap())
        .collect();
    assert!(
        texts.contains(&"[user.name]") && !texts.contains(&"us"),
        "{texts:?}"
    );
}

#[test]
fn a_broken_record_far_into_the_input_has_its_own_place() {
    let good = format!("{{\"a\": \"{}\"}}\n", "😀".repeat(100)).repeat(500);
    let answer = Server::start(&["--max-time", "600"]).run(&work(
        "lttl",
        "a",
        &format!("{good}{{\"a\": !}}"),
    ));
    let from = good.encode_utf16().count() + 6;
    assert_eq!(
        answer["problems"]["shown"][0]["labels"][0]["place"],
        json!({"field": null, "from": from, "to": from + 1})
    );
}

#[test]
fn a_value_that_is_no_number_is_warned_of_as_in_the_command() {
    let answer = Server::start(&[]).run(&work("lttl", "a > 1 ? a", "a\n2\nn/a\n"));
    assert_eq!(answer["problems"]["shown"][0]["code"], "lttl::not_a_number");
    assert_eq!(answer["verdict"], "2 records");
}

#[test]
fn a_variable_hides_a_field_and_its_escapes_are_read() {
    let mut work = work("brace", "{a}|{b}", "A,b\n1,2");
    work["variables"] =
        json!([{"names": "first, a", "kind": "text", "members": "", "value": r"\t\\n\q"}]);
    assert_eq!(
        Server::start(&[]).run(&work)["output"]["rows"][0]["text"],
        "\t\\n\\q|2"
    );
}

#[test]
fn mistakes_in_the_data_and_in_a_template_are_told_together() {
    assert_eq!(
        codes(&Server::start(&[]).run(&work("lust", "@nothing", "{"))),
        ["data::invalid", "lust::unknown_template"]
    );
}

#[test]
fn a_start_rule_that_is_gone_is_not_chosen() {
    let mut work = work("grammar", "New ::= 'a'", "a");
    work["options"] = json!({"start": "Old"});
    assert_eq!(Server::start(&[]).run(&work)["verdict"], "matches `New`");
}

#[test]
fn a_search_counts_bytes_as_the_command_does() {
    let answer = Server::start(&[]).run(&work("lex", "?", "aé"));
    assert_eq!(answer["verdict"], "3 matches");
    assert_eq!(
        answer["output"]["rows"][1]["note"],
        "splits a character · line 1"
    );
}

#[test]
fn the_guessed_format_is_told() {
    let server = Server::start(&[]);
    for (input, guess) in [
        ("a,b\n1,2", "a table"),
        (r#"{"a": 1}"#, "JSON"),
        ("some words", "lines"),
    ] {
        assert_eq!(server.run(&work("lttl", "\"x\"", input))["guess"], guess);
    }
}

#[test]
fn a_template_needs_a_name_of_its_own() {
    let server = Server::start(&[]);
    for (name, message) in [
        ("main", "the name `main` is taken"),
        (" ", "this template has no name"),
    ] {
        let work = json!({"language": "lust", "sources": [{"name": "main", "text": "a"}, {"name": name, "text": "b"}]});
        assert_eq!(
            server.run(&work)["problems"]["shown"][0]["message"],
            message
        );
    }
}

#[test]
fn a_chosen_start_rule_brings_no_warning_of_unused_ones() {
    let mut work = work("grammar", "A ::= B B  B ::= 'y'", "y");
    work["options"] = json!({"start": "B"});
    assert_eq!(codes(&Server::start(&[]).run(&work)), [""; 0]);
}

#[test]
fn a_space_that_nothing_skips_gets_advice() {
    let server = Server::start(&[]);
    let help = |grammar| {
        server.run(&work("grammar", grammar, "y\ty"))["problems"]["shown"][0]["help"].to_string()
    };
    assert!(help("List ::= 'y'+").contains("@pass"));
    assert!(!help("List ::= 'y'+ @pass ' '").contains("nothing is skipped"));
}

/// Each object that is a place.
fn places(value: &Value) -> Vec<&Value> {
    match value {
        Value::Object(fields) if fields.contains_key("from") => vec![value],
        Value::Object(fields) => fields.values().flat_map(places).collect(),
        Value::Array(items) => items.iter().flat_map(places).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn any_texts_get_an_answer_whose_places_lie_within_them() {
    const PIECES: &[&str] = &[
        "a", "line", "😀", "é", " ", "\n", "\r\n", "\u{FEFF}", "\"", "'a'", ",", "{", "}", "(",
        "@", "$", "?", "#+", "S ::= ", "s = ",
    ];
    let server = Server::start(&[]);
    let languages = prop::sample::select(&["lttl", "brace", "lust", "lex", "xml-name", "grammar"]);
    let cases = (languages, soup(PIECES, 6), soup(PIECES, 8), 0..30_u32);
    let outcome = TestRunner::new(seeded(300)).run(&cases, |(language, source, input, at)| {
        for question in [
            json!({"ask": "run", "open": 0}),
            json!({"ask": "complete", "field": 0, "at": at}),
            json!({"ask": "complete", "field": null, "at": at}),
            json!({"ask": "hover", "field": 0, "at": at}),
            json!({"ask": "definition", "field": 0, "at": at}),
            json!({"ask": "study"}),
            json!({"ask": "sentence", "seed": at}),
        ] {
            for place in places(&server.ask(&work(language, &source, &input), question)) {
                let units: Vec<_> = if place["field"].is_null() {
                    &input
                } else {
                    &source
                }
                .encode_utf16()
                .collect();
                let [from, to] = ["from", "to"].map(|end| place[end].as_u64().unwrap() as usize);
                prop_assert!(
                    units
                        .get(from..to)
                        .is_some_and(|units| String::from_utf16(units).is_ok()),
                    "{place}"
                );
            }
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn a_downloaded_grammar_is_read_by_the_command_as_the_page_read_it() {
    let server = Server::start(&[]);
    let published = |name| {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/grammar/published");
        std::fs::read_to_string(format!("{folder}/{name}")).unwrap()
    };
    for (grammar, extension, input) in [
        ("a = \"::=\"".to_owned(), "abnf", "::="),
        ("grammar G; a: 'x';".to_owned(), "g4", "x"),
        (published("rfc9991.txt"), "rfc.txt", "a=1"),
        (published("number.isoebnf"), "isoebnf", "10.01"),
        (published("list.wirth"), "ebnf", "a,b"),
        (published("list.bnf"), "bnf", "a,a"),
        (published("items.gbnf"), "gbnf", "\"b,c"),
    ] {
        let answer = server.run(&work("grammar", &grammar, input));
        assert_eq!(answer["extension"], extension);
        assert_eq!(answer["problems"]["errors"], 0, "{answer}");
        let name = format!("saved.{extension}");
        let folder = Folder::new().with(&name, grammar);
        let run = folder.run(&["grammar", "parse", &name, "--text", input]);
        assert_eq!(run.status, 0, "{}", run.err);
    }
}

#[test]
fn a_long_input_is_not_cut_within_a_character() {
    // Each length puts the end of the reader's first 64 KiB at another byte of an emoji.
    let server = Server::start(&[]);
    for start in ["", "a", "ab", "abc"] {
        let value = format!("{start}{}", "😀".repeat(17_000));
        let answer = server.run(&work("brace", "{v}", &format!("v,w\n{value},1\n")));
        assert!(answer["output"]["rows"][0]["text"] == value, "{start}");
    }
}

#[test]
fn pasted_data_is_read_in_the_format_that_it_has() {
    let server = Server::start(&[]);
    for (data, format) in [
        ("{\"a\":\ntrue, \"b\": \"=\"}", "JSON"),
        ("[\n-1, \"a=b\"]", "JSON"),
        ("-1", "JSON"),
        ("# a note\nurl: a=b", "YAML"),
        ("- a = b", "YAML"),
        ("[server]\nurl = 'a:b'", "TOML"),
    ] {
        let answer = server.run(&work("lust", "x", data));
        assert_eq!(
            (&answer["guess"], codes(&answer)),
            (&json!(format), vec![]),
            "{data}"
        );
    }
}

#[test]
fn format_says_which_error_the_configuration_has() {
    let mut work = work("grammar", "S ::= 'a'", "a");
    let sources = work["sources"].as_array_mut().unwrap();
    sources.push(json!({"name": "parsling.toml", "text": "# nothing yet"}));
    assert_eq!(
        Server::start(&[]).ask(&work, json!({"ask": "format"})),
        json!({"refusal": "in `parsling.toml`, expected a table `[[language]]`"})
    );
}

#[test]
fn an_error_in_a_pattern_or_its_template_says_where_it_is() {
    let server = Server::start(&[]);
    let place = |options: Value| {
        let mut work = work("grammar", "S ::= '(' S ')' | 'a'", "(a)");
        work["options"] = options;
        let answer = server.run(&work);
        let message = answer["problems"]["shown"][0]["message"].as_str().unwrap();
        message.split(',').next().unwrap().to_owned()
    };
    assert_eq!(place(json!({"find": "((b))"})), "in “Find” at 1:3");
    assert_eq!(
        place(json!({"find": "($X)", "rewrite": "($Y)"})),
        "in “Replace with” at 1:2"
    );
}
