//! A rewritten text is sound, and is what its edits give. NULs part the pattern, the template and the text.
#![no_main]

use parsling::grammar::find::Pattern;
use parsling_fuzz::grammars::is_limit;
use parsling_fuzz::halves;
use parsling_fuzz::languages::picked;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((grammar, rest)) = picked(text) else {
        return;
    };
    let (example, rest) = halves(rest);
    let (template, text) = halves(rest);
    if grammar.recognize(text).is_err() {
        return;
    }
    let Ok(pattern) = Pattern::new(grammar, example) else {
        return;
    };
    let Ok(template) = pattern.template(template) else {
        return;
    };
    let Ok(rewrite) = pattern.rewrite(&pattern.parse(text), &template) else {
        return;
    };
    assert!(
        grammar
            .recognize(&rewrite.text)
            .err()
            .is_none_or(|error| is_limit(error.first())),
        "{:?}",
        rewrite.text
    );
    let mut edited = text.to_owned();
    for edit in rewrite.edits.iter().rev() {
        edited.replace_range(edit.span.range(), &edit.node);
    }
    assert_eq!(edited, rewrite.text);
});
