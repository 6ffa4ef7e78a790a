//! Diagnostics as the command prints them.

use miette::{GraphicalReportHandler, GraphicalTheme, ThemeCharacters, ThemeStyles};

use super::Diagnostic;
use super::excerpt::Handler;
use super::report::Report;
use super::serialize::DiagnosticFields;

/// The labeled drawing.
pub(crate) fn human(diagnostic: &Diagnostic, colour: bool) -> String {
    let styles = if colour {
        ThemeStyles::ansi()
    } else {
        ThemeStyles::none()
    };
    let theme = GraphicalTheme {
        characters: ThemeCharacters::unicode(),
        styles,
    };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_links(false)
        .with_wrap_lines(false);
    let mut drawing = String::new();
    match handler.render_report(&mut drawing, &Report::new(diagnostic, Handler::Graphical)) {
        Ok(()) => drawing
            .lines()
            .flat_map(|line| [line.trim_end(), "\n"])
            .collect(),
        Err(_) => format!("{diagnostic}\n"),
    }
}

/// The value for `--format json`, in which every label has a line and a column.
pub(crate) fn json(diagnostic: &Diagnostic) -> DiagnosticFields<'_> {
    DiagnosticFields::new(diagnostic).without_unplaced_labels()
}
