//! Generated sentences, near misses and diagrams.

use std::collections::BTreeSet;

use parsling::grammar::{self, Options};
use pretty_assertions::assert_eq;

use crate::common::{Folder, on_small_stack};
use crate::{JSON, SETTINGS, load};

#[test]
fn sentences_match_differ_fit_and_repeat_by_seed() {
    for grammar in [load(JSON), load(SETTINGS)] {
        let sample = |seed| {
            grammar
                .sentences(seed)
                .with_max_size(40)
                .take(200)
                .collect::<Vec<_>>()
        };
        let sentences = sample(1);
        assert_eq!(sentences.iter().collect::<BTreeSet<_>>().len(), 200);
        assert!(
            sentences
                .iter()
                .all(|text| text.chars().count() <= 40 && grammar.recognize(text).is_ok())
        );
        assert!(sentences == sample(1) && sentences != sample(2));
        assert_eq!(
            grammar
                .near_misses(1)
                .take(100)
                .filter(|text| grammar.recognize(text).is_err())
                .count(),
            100
        );
    }
}

#[test]
fn a_finite_language_is_given_in_full() {
    assert_eq!(
        load("S ::= [0-9] [0-9] [0-9] - '7'").sentences(0).count(),
        900
    );
    assert_eq!(load("s = 1*2( \"a\" / \"-\" )").sentences(0).count(), 12);
    assert_eq!(
        load("S ::= S S | 'x' | ''")
            .sentences(0)
            .with_max_size(2)
            .take(3)
            .count(),
        3
    );
}

#[test]
fn differences_are_honoured_where_they_take_most_away() {
    let grammar = load("S ::= (([a-d]+ - [a-c]+) ' '){12}");
    assert_eq!(grammar.sentences(0).take(5).count(), 5);
}

#[test]
fn few_sentences_cover_every_alternative() {
    for (name, written) in [("json.abnf", JSON), ("settings.ebnf", SETTINGS)] {
        let folder = Folder::new().with(name, written);
        let cases = folder
            .run(&["grammar", "generate", name, "--cover", "--cases"])
            .out;
        assert!(cases.lines().count() <= 12, "{cases}");
        let misses = folder
            .run(&["grammar", "generate", name, "--near-misses", "--cases"])
            .out;
        let run = folder.pipe(
            &["grammar", "test", name, "-", "--format", "json"],
            cases + &misses,
        );
        let summary: serde_json::Value = serde_json::from_str(&run.out).unwrap();
        assert_eq!(
            (run.status, &summary["unreached"]),
            (0, &serde_json::json!([]))
        );
    }
}

#[test]
fn generating_ends_when_there_is_nothing_to_find() {
    let said = |grammar: &str| {
        let run = Folder::new().pipe(
            &[
                "grammar",
                "generate",
                "-",
                "--format",
                "short",
                "--max-steps",
                "3000000",
            ],
            grammar,
        );
        (
            run.status,
            run.err.split("error: ").last().unwrap().trim().to_owned(),
        )
    };
    assert_eq!(
        said("s = 1000\"x\""),
        (1, "the shortest sentence has 1000 characters".to_owned())
    );
    assert_eq!(
        said("S ::= [a-z]+ - [a-z]*"),
        (1, "found no sentence of up to 200 characters".to_owned())
    );
    assert_eq!(
        said("S ::= 'a' | 'b'"),
        (
            0,
            "the grammar has only 2 sentences of up to 200 characters".to_owned()
        )
    );
}

#[test]
fn in_a_diagram_the_text_of_a_grammar_stays_text() {
    let written = "/* <b>&amp; */ A ::= '</svg><script>' B [<&\"] #x1B '\u{202E}' /* --> */\nB ::= 'x' - A2\nA2 ::= 'y'";
    let grammar = grammar::compile(
        parsling::Source::new("<i>.ebnf", written),
        &Options::default(),
    )
    .unwrap();
    for drawn in [grammar.diagram_svg(), grammar.diagram_html()] {
        assert!(
            !drawn.contains(['\x1B', '\u{202E}'])
                && ["<script", "<b>", "<i>"]
                    .iter()
                    .all(|tag| !drawn.contains(tag))
        );
        assert!(
            drawn.contains("&lt;script&gt;")
                && drawn.contains("href=\"#B\"")
                && drawn.contains("id=\"B\"")
        );
    }
    assert!(
        grammar
            .diagram_html()
            .contains("<p>&lt;b&gt;&amp;amp;<br>\n--&gt;</p>")
    );
}

#[test]
fn a_deep_rule_can_be_drawn() {
    let deepest = format!(
        "S ::= {}'x'{}",
        "('a' | 'b' ".repeat(100),
        ")* - 'c'".repeat(100)
    );
    assert!(on_small_stack(|| load(&deepest).diagram_svg()).len() < 100_000);
}

#[test]
fn the_output_never_replaces_the_grammar() {
    let folder = Folder::new().with("json.abnf", JSON);
    assert_eq!(
        folder
            .run(&["grammar", "diagram", "json.abnf", "-o", "./json.abnf"])
            .status,
        2
    );
    assert_eq!(
        folder
            .run(&["grammar", "diagram", "json.abnf", "-o", "JSON.HTML"])
            .status,
        0
    );
    assert!(
        folder.read("json.abnf") == JSON.as_bytes()
            && folder.read("JSON.HTML").starts_with(b"<!DOCTYPE html>")
    );
}

#[test]
fn a_long_list_of_alternatives_is_sampled() {
    let words: String = (0..6000).map(|number| format!(" | 'k{number}'")).collect();
    let grammar =
        parsling::grammar::compile(format!("Word ::= 'x'{words}"), &Default::default()).unwrap();
    assert_eq!(grammar.sentences(1).with_max_size(5).take(5).count(), 5);
}
