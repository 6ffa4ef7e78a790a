//! The readers of published grammars, and the guess at which of them a text is for.
#![no_main]

use parsling::grammar::{self, Notation, Options};
use parsling_fuzz::{grammars, halves};

const NOTATIONS: [Notation; 6] = [
    Notation::Rfc,
    Notation::Iso,
    Notation::Wirth,
    Notation::Bnf,
    Notation::Gbnf,
    Notation::Antlr,
];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (source, input) = halves(text);
    let guessed = Notation::of(&source.into());
    grammars::read_and_run(source, guessed, input);
    // A text that is far from sound is seldom guessed right, so each reader also gets its share of all texts.
    let forced = NOTATIONS[source.len() % NOTATIONS.len()];
    if forced != guessed {
        grammars::read_and_run(source, forced, input);
    } else if let Ok(octets) = grammar::compile(source, &Options::default().with_octets(true)) {
        grammars::run(octets, input);
    }
});
