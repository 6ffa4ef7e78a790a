#![no_main]

use parsling::{Diagnostic, Fix, Source, Span, apply_fixes};

libfuzzer_sys::fuzz_target!(|input: (Vec<(u16, u16, bool)>, &str, &str)| {
    let (spans, message, text) = input;
    let (source, other) = (
        Source::new(message, text),
        Source::new("other", text.repeat(9)),
    );
    let mut found = Diagnostic::error("fuzz::code", message)
        .at(Span::at(text.len()), message)
        .with_help(message);
    for (start, end, is_elsewhere) in spans {
        let span = Span::new(start.into(), end.into());
        found = if is_elsewhere {
            found.with_label_in(&other, span, "there")
        } else {
            found.with_label(span, message)
        };
        found = found.with_fix(Fix::safe("", span, message));
    }
    let shown = parsling::fuzzing::show(&found.clone().in_source(&source));
    assert!(
        shown.contains('╭')
            && !shown.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t')),
        "{shown:?}"
    );
    apply_fixes(text, &[found]);
});
