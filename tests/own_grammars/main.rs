//! The files in `grammar/` against the hand-written parsers, so that neither can drift.
#![cfg(feature = "cli")]

use std::path::{Path, PathBuf};

use parsling::grammar::{self, Grammar, Notation, Options};
use parsling::xml_name::{self, Edition};
use parsling::{Diagnostic, Source};
use pretty_assertions::assert_eq;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files() -> impl Iterator<Item = PathBuf> {
    std::fs::read_dir(root().join("grammar"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

fn load(name: &str) -> Grammar {
    let text = std::fs::read_to_string(root().join("grammar").join(name)).unwrap();
    grammar::compile(Source::new(name, text), &Options::default()).unwrap()
}

fn first_error(diagnostics: Vec<Diagnostic>) -> Option<Diagnostic> {
    diagnostics.into_iter().find(Diagnostic::is_error)
}

/// Sentences must parse and near misses must not, unless `is_stated` finds the cause among the rules
/// that the grammar's first comment states in words. It is given the text and the parser's error.
fn compare(
    grammar: &Grammar,
    parse: impl Fn(&str) -> Option<Diagnostic>,
    is_stated: impl Fn(&str, Option<&Diagnostic>) -> bool,
) {
    let count = std::env::var("GRAMMAR_CASES").map_or(600, |count| count.parse().unwrap());
    let sentences = grammar
        .covering_sentences(1)
        .chain(grammar.sentences(1).with_max_size(40).take(count));
    let misses = grammar.near_misses(1).with_max_size(30).take(count);
    let (mut agreed, mut differences) = (0, Vec::new());
    for (text, matches) in sentences
        .map(|text| (text, true))
        .chain(misses.map(|text| (text, false)))
    {
        match parse(&text) {
            error if error.is_none() == matches => agreed += 1,
            error if is_stated(&text, error.as_ref()) => {}
            error => differences.push((
                text,
                error.map(|error| {
                    format!("{} {:?} {}", error.code(), error.span(), error.message())
                }),
            )),
        }
    }
    differences.sort_by_key(|(text, _)| text.len());
    let shown: String = differences
        .iter()
        .take(25)
        .map(|(text, error)| format!("{text:?}: {}\n", error.as_deref().unwrap_or("accepted")))
        .collect();
    assert!(
        differences.is_empty(),
        "{} differences, such as:\n{shown}",
        differences.len()
    );
    assert!(
        agreed > count * 3 / 4,
        "the stated rules excuse too much: only {agreed} texts were compared"
    );
}

/// With `UPDATE_GENERATED=1`, the diagrams are drawn anew.
#[test]
fn each_checks_clean_and_the_manual_has_its_diagram() {
    let page = std::fs::read_to_string(root().join("docs/grammars-own.md")).unwrap();
    for path in files() {
        let (grammar, image) = (
            load(&path.file_name().unwrap().to_string_lossy()),
            format!("diagrams/{}.svg", path.file_stem().unwrap().display()),
        );
        assert_eq!(grammar.warnings(), []);
        if std::env::var_os("UPDATE_GENERATED").is_some() {
            std::fs::write(root().join("docs").join(&image), grammar.diagram_svg()).unwrap();
        }
        assert!(
            std::fs::read_to_string(root().join("docs").join(&image)).unwrap()
                == grammar.diagram_svg(),
            "{image} is out of date"
        );
        assert!(page.contains(&image));
    }
}

#[test]
fn the_notations_match_every_grammar_written_in_them() {
    for path in files() {
        let notation = match &*path.extension().unwrap().to_string_lossy() {
            "g4" => "antlr.g4".to_owned(),
            extension => format!("{extension}.{extension}"),
        };
        load(&notation)
            .recognize(&std::fs::read_to_string(&path).unwrap())
            .unwrap();
    }
}

fn is_out_of_range(error: Option<&Diagnostic>) -> bool {
    error.is_some_and(|error| error.code() == "grammar::invalid_value")
}

#[test]
fn ebnf() {
    let parse = |text: &str| first_error(grammar::parse(text, Notation::Ebnf).diagnostics);
    compare(&load("ebnf.ebnf"), parse, |text, error| {
        let is_about_a_directive = |error: &Diagnostic| {
            let before = &text[..error.span().end];
            before
                .rsplit_once('@')
                .is_some_and(|(_, rest)| !rest.starts_with("pass") && !rest.contains("::="))
        };
        is_out_of_range(error)
            || error.is_some_and(is_about_a_directive)
            || (error.is_none() && !text.is_ascii())
    });
}

/// These readers are tolerant, so a near miss may be read too.
#[test]
fn the_notations_of_manuals() {
    for notation in [
        Notation::Iso,
        Notation::Wirth,
        Notation::Bnf,
        Notation::Gbnf,
    ] {
        let usual = load(&format!("{}.ebnf", notation.name()));
        let sentences = usual
            .covering_sentences(1)
            .chain(usual.sentences(1).with_max_size(40).take(300));
        let refused: Vec<_> = sentences
            .filter_map(|text| {
                Some((
                    first_error(grammar::parse(&text, notation).diagnostics)?,
                    text,
                ))
            })
            .filter(|(error, _)| !is_out_of_range(Some(error)))
            .map(|(error, text)| format!("{text:?}: {}", error.message()))
            .take(8)
            .collect();
        assert_eq!(refused, [""; 0], "{notation:?}");
    }
}

#[test]
fn any_text_is_an_rfc() {
    for text in load("rfc.abnf").sentences(1).with_max_size(60).take(300) {
        assert_eq!(
            grammar::parse(&text, Notation::Rfc).diagnostics,
            [],
            "{text:?}"
        );
    }
}

#[test]
fn antlr() {
    let parse = |text: &str| first_error(grammar::parse(text, Notation::Antlr).diagnostics);
    // The reader takes more than this grammar describes, so only sentences are compared.
    let own = load("antlr.g4");
    for text in own
        .covering_sentences(1)
        .chain(own.sentences(1).with_max_size(60).take(300))
    {
        let error = parse(&text).filter(|error| !is_out_of_range(Some(error)));
        assert_eq!(
            error.map(|error| error.message().to_owned()),
            None,
            "{text}"
        );
    }
    assert!(
        own.recognize(include_str!("../../grammar/antlr.g4"))
            .is_ok()
    );
}

#[test]
fn abnf() {
    let parse = |text: &str| first_error(grammar::parse(text, Notation::Abnf).diagnostics);
    compare(&load("abnf.abnf"), parse, |_, error| is_out_of_range(error));
}

#[test]
fn brace() {
    compare(
        &load("brace.ebnf"),
        |text| first_error(parsling::brace::parse(text).diagnostics),
        |_, _| false,
    );
}

#[test]
fn lex() {
    compare(
        &load("lex.ebnf"),
        |text| first_error(parsling::lex::parse(text).diagnostics),
        |_, _| false,
    );
}

#[test]
fn lttl() {
    // The second part of a replacement takes what the grammar could read as the start of the next.
    let is_greedy = |text: &str, error: Option<&Diagnostic>| {
        error.is_some_and(|error| {
            error.message() == "a pattern cannot stand for a text"
                && text[..error.span().start].trim_end().ends_with('*')
        })
    };
    compare(
        &load("lttl.ebnf"),
        |text| first_error(parsling::lttl::parse(text).diagnostics),
        is_greedy,
    );
}

#[test]
fn lust() {
    compare(
        &load("lust.ebnf"),
        |text| first_error(parsling::lust::parse(text).diagnostics),
        |_, _| false,
    );
}

/// Nearly every text is a template, so what an insertion is needs a comparison of its own.
#[test]
fn lust_insertions() {
    let parse = |text: &str| {
        let parsed: nom::IResult<_, _, Diagnostic> =
            parsling::embed(parsling::lust::parser::insertion)(nom_locate::LocatedSpan::new(text));
        match parsed {
            Ok((rest, _)) => {
                (!rest.is_empty()).then(|| Diagnostic::error("", format!("it leaves {:?}", *rest)))
            }
            Err(nom::Err::Error(error) | nom::Err::Failure(error)) => Some(error),
            Err(nom::Err::Incomplete(_)) => unreachable!("the input is complete"),
        }
    };
    let lacks_space = |text: &str, error: Option<&Diagnostic>| {
        error.is_none()
            && text.contains("if")
            && ["and", "or", "not", "in"]
                .iter()
                .any(|word| text.contains(word))
    };
    compare(
        &load("lust.ebnf").starting_at("Insertion").unwrap(),
        parse,
        lacks_space,
    );
}

#[test]
fn xml_names() {
    type Test = fn(&str) -> bool;
    let rules: [(&str, Test); 5] = [
        ("Name", |text| xml_name::name(text, Edition::Fourth).is_ok()),
        ("NCName", |text| {
            xml_name::nc_name(text, Edition::Fourth).is_ok()
        }),
        ("QName", |text| {
            xml_name::q_name(text, Edition::Fourth).is_ok()
        }),
        ("Nmtoken", |text| {
            xml_name::nmtoken(text, Edition::Fourth).is_ok()
        }),
        ("Name5", |text| xml_name::name(text, Edition::Fifth).is_ok()),
    ];
    let grammar = load("xml-name.ebnf");
    for (rule, test) in rules {
        compare(
            &grammar.starting_at(rule).unwrap(),
            |text| (!test(text)).then(|| Diagnostic::error("", rule)),
            |_, _| false,
        );
    }
}
