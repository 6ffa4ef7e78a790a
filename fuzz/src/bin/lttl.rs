#![no_main]

use parsling::lttl;
use parsling_fuzz::{edit, halves, host, host_limits};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (formula, value) = halves(text);
    edit(&lttl::Ide::new(host()), formula);
    if let Ok(formula) = lttl::compile(formula, &host()) {
        assert!(
            formula
                .with_limits(host_limits())
                .render(&[value, "é\u{212A} 1"])
                .len()
                <= host_limits().max_output
        );
    }
});
