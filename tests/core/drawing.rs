use parsling::{Diagnostic, Error, Fix, Source, Span, apply_fixes};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::{drawn, seeded, soup};

fn draw(text: &str, start: usize, end: usize) -> String {
    drawn(
        &Diagnostic::error("test::code", "message")
            .at(Span::new(start, end), "the label")
            .in_source(&Source::new("a.txt", text))
            .into(),
    )
}

#[test]
fn a_label_at_the_end_of_the_text_is_drawn() {
    for text in ["", "ab", "ab\n", "ab\r\n"] {
        assert!(
            draw(text, text.len(), text.len()).contains("the label"),
            "{text:?}"
        );
    }
}

#[test]
fn a_span_past_the_end_is_drawn_at_the_end() {
    assert_eq!(draw("ab", 50, 90), draw("ab", 2, 2));
}

#[test]
fn a_long_line_is_cut_around_the_label_and_keeps_its_column() {
    let drawing = draw(&format!("{}!", "x".repeat(100_000)), 100_000, 100_001);
    assert!(
        drawing.contains("a.txt:1:100001") && drawing.contains("…xxx") && drawing.len() < 600,
        "{drawing}"
    );
}

#[test]
fn columns_count_characters_and_a_lone_return_ends_a_line() {
    assert!(draw("a\ré😀!", 8, 9).contains("a.txt:2:3"));
}

#[test]
fn control_characters_are_shown_and_never_printed() {
    let evil = "\x1b[2J\x07\u{9b}\u{202e}";
    let found = Diagnostic::error("test::code", evil)
        .at(Span::new(0, 1), evil)
        .with_help(evil)
        .in_source(&Source::new(evil, evil));
    let error = Error::from(found);
    for shown in [drawn(&error), error.to_string(), format!("{error:?}")] {
        assert!(
            shown.contains("␛[2J␇") && !shown.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
            "{shown:?}"
        );
    }
}

#[test]
fn labels_far_apart_and_in_other_files_are_drawn_apart() {
    let text = format!("first\n{}last", "-\n".repeat(1000));
    let found = Diagnostic::error("test::code", "message")
        .at(Span::new(text.len() - 4, text.len()), "here")
        .with_label(Span::new(0, 5), "because of this")
        .with_label_in(&Source::new("b.txt", "other"), Span::new(0, 5), "and this");
    insta::assert_snapshot!(drawn(&found.in_source(&Source::new("a.txt", text)).into()));
}

#[test]
fn only_safe_fixes_are_applied_and_never_two_that_touch() {
    let with = |fix| Diagnostic::error("test::code", "").with_fix(fix);
    let found = [
        with(Fix::safe("", Span::new(4, 5), "E")),
        with(Fix::safe("", Span::new(0, 2), "AB")),
        with(Fix::safe("", Span::new(1, 3), "overlaps")),
        with(Fix::guess("", Span::new(3, 4), "guess")),
        with(Fix::safe("", Span::new(9, 10), "outside")),
    ];
    assert_eq!(apply_fixes("abcde", &found), ("ABcdE".to_owned(), 2));
}

#[test]
fn the_error_passes_through_std_and_names_its_place() {
    let compile = || -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        parsling::lttl::compile("\"a\" x y", &parsling::host::Host::named([""; 0]))?;
        Ok(())
    };
    assert_eq!(
        compile().unwrap_err().to_string(),
        "unknown variable `x` (at <input>:1:5), and 1 more error"
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_two_spans_are_drawn(
        text in soup(&["a", "é", "😀", "\t", "\n", "\r", "\r\n", "\x1b", "\u{301}", "a long stretch of text that is repeated to make a line of some length"], 30),
        spans in [(0..400_usize, 0..400_usize), (0..400, 0..400)],
    ) {
        let [first, second] = spans.map(|(start, end)| Span::new(start, end));
        let found = Diagnostic::error("test::code", "").at(first, "one").with_label(second, "two").in_source(&Source::new("f", &text));
        let drawing = drawn(&found.into());
        prop_assert!(drawing.contains(" one") && drawing.contains(" two") && !drawing.contains(['\r', '\x1b']), "{}", drawing);
    }
}
