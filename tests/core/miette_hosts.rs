//! Our errors in a host that uses miette in its own way: with its own text, or with narration.

use miette::{
    GraphicalReportHandler, GraphicalTheme, NamedSource, NarratableReportHandler, Report,
};
use parsling::{Diagnostic, Error, Source, Span, lttl};
use pretty_assertions::assert_eq;

fn drawn_in(error: Error, text: &str) -> String {
    let report = Report::new(error).with_source_code(NamedSource::new("host.txt", text.to_owned()));
    let mut drawing = String::new();
    GraphicalReportHandler::new_themed(GraphicalTheme::unicode_nocolor())
        .render_report(&mut drawing, &*report)
        .unwrap();
    drawing
}

/// The lines of the narration that start a snippet or place a label.
fn narrated(diagnostic: Diagnostic) -> Vec<String> {
    let mut narration = String::new();
    NarratableReportHandler::new()
        .render_report(&mut narration, &Error::from(diagnostic))
        .unwrap();
    let lines = narration.lines().map(str::trim);
    lines
        .filter(|line| line.starts_with("label") || line.starts_with("Begin"))
        .map(str::to_owned)
        .collect()
}

fn error() -> Diagnostic {
    Diagnostic::error("test::code", "message")
}

#[test]
fn diagnostics_without_a_source_are_drawn_in_the_hosts_text() {
    let found = [
        error().at(Span::new(4, 7), "the first"),
        error().at(Span::new(8, 13), "the second"),
    ];
    let drawing = drawn_in(Error::from_diagnostics(&found).unwrap(), "one two\nthree\n");
    for part in ["host.txt:1:5", "the first", "host.txt:2:1", "the second"] {
        assert!(drawing.contains(part), "{part}: {drawing}");
    }
}

#[test]
fn a_parsers_label_at_the_end_of_the_hosts_text_is_drawn() {
    for text in ["a ?", "upper(é"] {
        let found = lttl::parse(text).diagnostics.remove(0);
        let last = found
            .labels()
            .iter()
            .find(|label| label.span == Span::at(text.len()));
        let message = last.unwrap().message.clone();
        let drawing = drawn_in(found.into(), text);
        assert!(drawing.contains(&format!("── {message}")), "{drawing}");
    }
}

#[test]
fn no_label_is_drawn_in_a_text_that_is_not_its_own() {
    let other = Source::new("other.txt", "\n  cause");
    let both =
        error()
            .at(Span::new(0, 3), "here")
            .with_label_in(&other, Span::new(3, 8), "because");
    let drawing = drawn_in(both.into(), "one two three");
    assert!(
        drawing.contains("── here") && !drawing.contains("── because"),
        "{drawing}"
    );
    assert!(drawing.contains("other.txt:2:3: because"), "{drawing}");

    let found = [
        error().at(Span::new(3, 8), "placed").in_source(&other),
        error().at(Span::new(0, 1), "unplaced"),
    ];
    let drawing = drawn_in(Error::from_diagnostics(&found).unwrap(), "one two three");
    assert!(
        drawing.contains("other.txt:2:3") && !drawing.contains("unplaced"),
        "{drawing}"
    );
}

#[test]
fn narration_names_each_label_once_in_its_own_file_and_line() {
    let text = format!("first\n{}é last", "-\n".repeat(10));
    let found = error()
        .at(Span::new(text.len() - 4, text.len()), "here")
        .with_label(Span::at(text.len()), "at the end")
        .with_label(Span::new(0, 5), "far above")
        .with_label_in(
            &Source::new("b.txt", "an other"),
            Span::new(3, 8),
            "elsewhere",
        );
    assert_eq!(
        narrated(found.in_source(&Source::new("a.txt", text))),
        [
            "Begin snippet for a.txt starting at line 1, column 1",
            "label at line 1, columns 1 to 5: far above",
            "Begin snippet for a.txt starting at line 11, column 1",
            "label at line 12, columns 3 to 6: here",
            "label at line 12, column 7: at the end",
            "Begin snippet for b.txt starting at line 1, column 1",
            "label at line 1, columns 4 to 8: elsewhere",
        ]
    );
}

#[test]
fn narration_gives_the_true_column_on_a_long_line() {
    let label_after = |length: usize| {
        let source = Source::new(
            "a.txt",
            format!("{}!{}", "x".repeat(length), "y".repeat(500)),
        );
        narrated(
            error()
                .at(Span::new(length, length + 1), "here")
                .in_source(&source),
        )
        .remove(1)
    };
    assert_eq!(label_after(1000), "label at line 1, column 1001: here");
    let far = label_after(100_000);
    assert!(
        far.ends_with(": here (column 100001 of the whole line)"),
        "{far}"
    );
}
