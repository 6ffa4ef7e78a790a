//! Diagnostics as the command prints them.

use miette::{GraphicalReportHandler, GraphicalTheme, ThemeCharacters, ThemeStyles};
use serde::Serialize;

pub(crate) use super::report::MOST_SHOWN;
use super::report::Report;
use super::{Diagnostic, Source};

/// The labeled drawing.
pub(crate) fn human(diagnostic: &Diagnostic, colour: bool) -> String {
    let styles = if colour { ThemeStyles::ansi() } else { ThemeStyles::none() };
    let theme = GraphicalTheme { characters: ThemeCharacters::unicode(), styles };
    let handler = GraphicalReportHandler::new_themed(theme).with_links(false).with_wrap_lines(false);
    let mut drawing = String::new();
    match handler.render_report(&mut drawing, &Report::new(diagnostic)) {
        Ok(()) => drawing.lines().flat_map(|line| [line.trim_end(), "\n"]).collect(),
        Err(_) => format!("{diagnostic}\n"),
    }
}

/// The fields of `--format json`. They are public API.
#[derive(Serialize)]
pub(crate) struct Json<'a> {
    file: &'a str,
    severity: String,
    code: &'a str,
    message: &'a str,
    help: Option<&'a str>,
    labels: Vec<JsonLabel<'a>>,
    fixes: Vec<JsonFix<'a>>,
}

#[derive(Serialize)]
struct JsonLabel<'a> {
    start: usize,
    end: usize,
    line: usize,
    column: usize,
    message: &'a str,
    primary: bool,
    /// Only for a label in another file.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
}

#[derive(Serialize)]
struct JsonFix<'a> {
    message: &'a str,
    start: usize,
    end: usize,
    text: &'a str,
    safe: bool,
}

pub(crate) fn json(diagnostic: &Diagnostic) -> Json<'_> {
    let labels = diagnostic.labels().iter().filter_map(|label| {
        let source = label.source.as_ref().or(diagnostic.source())?;
        let (span, before) = (label.span.widened(source.text()), source.origin().bytes);
        let position = source.position(span.start);
        Some(JsonLabel {
            start: before + span.start,
            end: before + span.end,
            line: position.line,
            column: position.column,
            message: &label.message,
            primary: label.primary,
            file: label.source.as_ref().map(Source::name),
        })
    });
    let before = diagnostic.source().map_or(0, |source| source.origin().bytes);
    let fixes = diagnostic.fixes().iter().map(|fix| JsonFix {
        message: &fix.message,
        start: before + fix.span.start,
        end: before + fix.span.end,
        text: &fix.text,
        safe: fix.safe,
    });
    Json {
        file: diagnostic.source().map_or("", Source::name),
        severity: diagnostic.severity().to_string(),
        code: diagnostic.code(),
        message: diagnostic.message(),
        help: diagnostic.help(),
        labels: labels.collect(),
        fixes: fixes.collect(),
    }
}
