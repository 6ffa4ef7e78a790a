#![no_main]

use parsling::grammar::{self, Limits, Notation, Options};
use parsling_fuzz::{edit, halves};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (source, input) = halves(text);
    let notation = if source.contains("::=") {
        Notation::Ebnf
    } else {
        Notation::Abnf
    };
    edit(&grammar::Ide::new(notation), source);
    let Ok(grammar) = grammar::compile(source, &Options::default().with_notation(notation)) else {
        return;
    };
    let mut limits = Limits::default();
    (limits.max_steps, limits.max_memory) = (200_000, 50 << 20);
    let grammar = grammar.with_limits(limits);
    let is_limit = |error: &parsling::Error| {
        error.first().code().contains("limit") || error.first().code().contains("too_")
    };
    match (grammar.recognize(input), grammar.parse(input)) {
        (Ok(()), Err(error)) | (Err(error), Ok(_)) => assert!(is_limit(&error), "{error:?}"),
        (_, Err(error)) => drop(parsling::fuzzing::show(error.first())),
        _ => {}
    }
    for sentence in grammar.sentences(1).with_max_size(20).take(2) {
        assert!(
            grammar
                .recognize(sentence.as_str())
                .err()
                .is_none_or(|error| is_limit(&error)),
            "{sentence:?}"
        );
    }
    drop((grammar.conflicts(), grammar.diagram_svg()));
    edit(&grammar::Language::new(grammar), input);
});
