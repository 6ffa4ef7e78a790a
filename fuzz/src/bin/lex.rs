#![no_main]

use parsling::lex::{self, Interpreter, Limits};
use parsling_fuzz::{edit, halves};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (source, input) = halves(text);
    edit(&lex::Ide::new(), source);
    let mut limits = Limits::default();
    limits.max_steps = 10_000;
    let direct = Interpreter::new(source).with_limits(limits);
    let Ok(pattern) = lex::compile(source).map(|pattern| pattern.with_limits(limits)) else {
        return;
    };
    if let (Ok(left), Ok(right)) = (direct.match_at(input, 0), pattern.match_at(input, 0)) {
        assert_eq!(left, right);
    }
    let ends: Result<Vec<_>, _> = (0..=input.len())
        .map(|start| direct.match_at(input, start).map(lex::Outcome::end))
        .collect();
    if let (Ok(ends), Ok(found)) = (ends, pattern.find(input.as_bytes())) {
        assert_eq!(
            found.map(|found| found.range()),
            ends.iter()
                .enumerate()
                .find_map(|(start, end)| Some(start..(*end)?))
        );
    }
    assert!(
        pattern
            .find_iter(input)
            .flatten()
            .all(|found| input.get(found.range()).is_some())
    );
    drop(pattern.test(input));
});
