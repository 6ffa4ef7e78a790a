#![no_main]

use parsling::brace::{self, Token};
use parsling_fuzz::{edit, halves, host, host_limits};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (source, value) = halves(text);
    edit(&brace::Ide::new(host()), source);
    let mut buffer = vec![Token::default(); value.len()];
    match (
        brace::token_count(source),
        brace::tokenize(source, &mut buffer),
    ) {
        (Ok(count), Ok(tokens)) => assert_eq!(count, tokens.len()),
        (Ok(needed), Err(error)) => assert_eq!(error, brace::TokenError::BufferTooSmall { needed }),
        (Err(error), tokens) => assert_eq!(tokens, Err(error)),
    }
    if let Ok(template) = brace::compile(source, &host()) {
        assert!(
            template
                .with_limits(host_limits())
                .render(&[value, ""])
                .len()
                <= host_limits().max_output
        );
    }
});
