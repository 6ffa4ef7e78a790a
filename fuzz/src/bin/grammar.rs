//! W3C EBNF with our additions, and ABNF.
#![no_main]

use parsling::grammar::Notation;
use parsling_fuzz::{grammars, halves};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (source, input) = halves(text);
    let notation = if source.contains("::=") {
        Notation::Ebnf
    } else {
        Notation::Abnf
    };
    grammars::read_and_run(source, notation, input);
});
