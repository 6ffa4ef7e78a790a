//! Any pattern is refused or runs, on sound and on broken text. A NUL parts it from the text.
#![no_main]

use parsling::grammar::find::Pattern;
use parsling_fuzz::halves;
use parsling_fuzz::languages::picked;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((grammar, rest)) = picked(text) else {
        return;
    };
    let (example, text) = halves(rest);
    let pattern = match Pattern::new(grammar, example) {
        Ok(pattern) => pattern,
        Err(error) => return drop(parsling::fuzzing::show(error.first())),
    };
    let searched = pattern.parse(text);
    for found in pattern.find(&searched).unwrap_or_default() {
        assert!(pattern.may_match(found.text()), "{found:?}");
        assert!(
            found
                .holes()
                .all(|(_, hole)| text.get(hole.range()).is_some())
        );
    }
});
