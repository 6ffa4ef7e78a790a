//! A sound text is formatted whole and stable, or refused.
#![no_main]

use parsling::Span;
use parsling::grammar::format::Formatter;
use parsling_fuzz::languages::{content, picked};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((grammar, text)) = picked(text) else {
        return;
    };
    let Some(before) = content(grammar, text) else {
        return;
    };
    let formatter = Formatter::new(grammar).with_width(1 + text.len() % 40);
    let Ok(formatted) = formatter.format(text) else {
        return;
    };
    assert_eq!(
        content(grammar, &formatted).as_ref(),
        Some(&before),
        "{formatted:?}"
    );
    assert_eq!(formatter.format(&formatted).as_ref(), Ok(&formatted));
    let partly = formatter.format_range(text, Span::new(text.len() / 3, text.len() / 2));
    assert_eq!(
        content(grammar, &partly.expect("the whole was formatted")),
        Some(before)
    );
});
