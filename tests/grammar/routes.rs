//! Which algorithms a text takes, and that every way in gives it the same errors.

use parsling::grammar::{self, Grammar, Language, Limits, Options};
use parsling::ide::Language as _;
use parsling::{Diagnostic, Source};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{Folder, seeded, words};
use crate::{JSON, SETTINGS, load, random};

const LISTS: &str =
    "s ::= v | '!' (v - ('[' v ']'))  v ::= '[' v* ']' | NAME  NAME ::= [a-z]+  @pass ' '";

fn route(text: &str, flags: &[&str]) -> String {
    let folder = Folder::new().with("g.ebnf", LISTS).with("in", text);
    let run = folder.run(&[&["grammar", "parse", "g.ebnf", "in", "--trace"], flags].concat());
    let line = run
        .err
        .lines()
        .find_map(|line| line.strip_prefix("route: "));
    line.unwrap().to_owned()
}

#[test]
fn a_text_takes_the_fastest_algorithm_that_can_read_it() {
    assert_eq!(route("[a [b]]", &[]), "search: match");
    assert_eq!(route("[a [b]]", &["--quiet"]), "search: match");
    assert_eq!(route("!a", &[]), "search: gave up, Earley: match");
}

#[test]
fn a_broken_text_is_repaired_once() {
    assert_eq!(route("[a [b]", &[]), "search: no match, repair: no match");
    for flags in [&["--recover"][..], &["--recover", "--full", "--lossless"]] {
        assert_eq!(
            route("[a [b]", flags),
            "search: no match, repair: match, search: match"
        );
    }
    assert_eq!(
        route("[a ? b]", &["--recover"]),
        "repair: match, search: match"
    );
}

/// Returns the errors.
fn assert_all_ways_agree(grammar: &Grammar, text: &str) -> Vec<Diagnostic> {
    let all_words = |found: &[Diagnostic]| Vec::from_iter(found.iter().map(words));
    let errors = grammar.parse_recovering(text).diagnostics;
    let rule = grammar.rules().last().unwrap();
    let selector = grammar.selector(rule).unwrap();
    let showing = grammar.showing([&selector]);
    let outlined =
        Language::new(grammar.clone()).with_outline(rule, parsling::ide::Highlight::Keyword);
    for (way, found) in [
        ("full", grammar.parse_full_recovering(text).diagnostics),
        (
            "lossless",
            grammar
                .clone()
                .with_lossless(true)
                .parse_recovering(text)
                .diagnostics,
        ),
        ("showing", showing.parse_recovering(text).diagnostics),
        ("editor", Language::new(grammar.clone()).diagnostics(text)),
        (
            "editor with a tree",
            outlined
                .unwrap()
                .with_check(|_| Vec::new())
                .diagnostics(text),
        ),
    ] {
        assert_eq!(all_words(&found), all_words(&errors), "{way} on {text:?}");
    }

    let first = grammar
        .recognize(text)
        .err()
        .map(|error| words(error.first()));
    assert_eq!(first.is_some(), !errors.is_empty(), "{text:?}");
    assert!(
        first.iter().all(|first| all_words(&errors).contains(first)),
        "{text:?}: {first:?} in {errors:?}"
    );
    for (way, error) in [
        ("parse", grammar.parse(text).err()),
        ("full", grammar.parse_full(text).err()),
        ("showing", showing.parse(text).err()),
        ("ambiguities", grammar.ambiguities(text).err()),
        (
            "extractor",
            grammar.extractor([&selector]).parse(text).err(),
        ),
    ] {
        assert_eq!(
            error.map(|error| words(error.first())),
            first,
            "{way} on {text:?}"
        );
    }
    errors
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn random_grammars_have_the_same_errors_every_way(
        rules in random::rules(),
        has_tokens: bool,
        texts in prop::collection::vec("[abc ]{0,7}", 6),
    ) {
        let written = format!("{rules:?}{}", if has_tokens { "\n@pass ' '" } else { "" });
        if let Ok(grammar) = grammar::compile(written.as_str(), &Options::default()) {
            texts.iter().for_each(|text| drop(assert_all_ways_agree(&grammar, text)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn captures_are_the_first_nodes_of_the_tree(rules in random::rules()) {
        if let Ok(grammar) = grammar::compile(format!("{rules:?}"), &Options::default()) {
            let selector = grammar.selector(grammar.rules().last().unwrap()).unwrap();
            let showing = grammar.showing([&selector]);
            let mut extractor = grammar.extractor([&selector]);
            for text in grammar.sentences(1).with_max_size(8).take(5) {
                let tree = showing.parse(&text).unwrap();
                let first = tree.root().select(&selector).next().map(|node| node.text());
                prop_assert_eq!(extractor.parse(&text).unwrap().get(&selector), first, "{:?}", text);
            }
        }
    }
}

#[test]
fn slips_in_real_grammars_have_the_same_errors_every_way() {
    let script = include_str!("../../examples/grammars/script.ebnf");
    for written in [JSON, SETTINGS, script] {
        let grammar = load(written);
        let slips: Vec<String> = grammar.near_misses(1).with_max_size(30).take(16).collect();
        for pair in slips.windows(2) {
            assert!(!assert_all_ways_agree(&grammar, &pair[0]).is_empty());
            assert_all_ways_agree(&grammar, &pair.concat());
        }
    }
}

#[test]
fn hints_reach_every_way_in() {
    let prose = load("msg = \"a\" \"(\" body \")\"\nbody = <any text>\n");
    let errors = assert_all_ways_agree(&prose, "a(b)");
    assert_eq!(
        Vec::from_iter(
            errors
                .iter()
                .map(|error| (error.span().start, error.message()))
        ),
        [(
            2,
            "the text may go on with `body` here, but the grammar describes that in prose"
        )]
    );

    let unused = load("Item ::= [a-z]  List ::= Item (',' Item)*");
    assert_eq!(
        assert_all_ways_agree(&unused, "a,b")[0].help(),
        Some("the text matches `List`: make that the start rule, as `--start List` does")
    );
}

#[test]
fn a_repair_keeps_the_modes_in_step() {
    let lexer =
        "lexer grammar L;  ID : [a-z]+ ;  NL : '\\n' ;  LP : '(' -> pushMode(In) ;  RP : ')' ;
        mode In;  I_RP : ')' -> popMode, type(RP) ;  I_LP : '(' -> pushMode(In), type(LP) ;
        I_ID : [a-z]+ -> type(ID) ;  I_NL : '\\n' -> skip ;";
    let parser = "parser grammar P; options { tokenVocab = L; }  file : (ID LP ID RP NL)* EOF ;";
    let read = |_: &std::path::Path| Ok(Source::new("L.g4", lexer));
    let calls =
        grammar::compile_with(Source::new("P.g4", parser), &Options::default(), read).unwrap();
    for slip in ["f(a\n", "f((a)\n", "f(a)(\n"] {
        let text = format!("{slip}{}", "g(b)\n".repeat(20));
        let read = calls.clone().with_lossless(true).parse_recovering(&text);
        assert_eq!(
            read.diagnostics.len(),
            1,
            "{slip:?}: {:?}",
            read.diagnostics
        );
        assert_eq!(read.ast.root().find_all("NL").count(), 21, "{slip:?}");
    }
}

#[test]
fn the_work_for_an_error_does_not_grow_with_the_brackets_around_it() {
    let lets = "file ::= let*  let ::= 'let' NAME '=' value ';'  value ::= '(' value ')' | '{' let* value '}' | NAME
        NAME ::= [a-z]+  @pass [#x20#xA]  @reserve NAME";
    let mut limits = Limits::default();
    limits.max_steps = 5_000_000;
    let text = "let a = (\n".repeat(1000);
    let read = load(lets).with_limits(limits).parse_recovering(&text);
    assert!(
        read.diagnostics
            .iter()
            .all(|error| error.code() == "grammar::mismatch")
    );
    assert_eq!(read.ast.root().find_all("let").count(), 1000);
}
