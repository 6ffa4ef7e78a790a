//! Diagnostics as the command prints them.

use miette::{GraphicalReportHandler, GraphicalTheme, ThemeCharacters, ThemeStyles};

use super::excerpt::Handler;
use super::report::{MAX_SHOWN, Report};
use super::{Diagnostic, Error};

impl Diagnostic {
    /// Draws it as the command does, with its labels, help, notes and trace. `colour` adds a terminal's escape codes.
    pub fn render(&self, colour: bool) -> String {
        let theme = GraphicalTheme {
            characters: ThemeCharacters::unicode(),
            styles: if colour {
                ThemeStyles::ansi()
            } else {
                ThemeStyles::none()
            },
        };
        let handler = GraphicalReportHandler::new_themed(theme)
            .with_links(false)
            .with_wrap_lines(false);
        let mut report = Report::new(self, Handler::Graphical);
        let remarks = report.take_remarks();
        let mut drawing = String::new();
        if handler.render_report(&mut drawing, &report).is_err() {
            drawing = self.to_string();
        }
        let remarks = remarks.iter().flat_map(|line| ["  ", line, "\n"]);
        drawing
            .lines()
            .flat_map(|line| [line.trim_end(), "\n"])
            .chain(remarks)
            .collect()
    }
}

impl Error {
    /// [Draws](Diagnostic::render) each of its first 100 diagnostics.
    pub fn render(&self, colour: bool) -> String {
        let drawings: Vec<_> = self
            .diagnostics()
            .iter()
            .take(MAX_SHOWN)
            .map(|found| found.render(colour))
            .collect();
        drawings.join("\n")
    }
}

/// The value for `--format json`, in which every label has a line and a column.
#[cfg(feature = "cli")]
pub(crate) fn json(diagnostic: &Diagnostic) -> impl serde::Serialize {
    super::serialize::DiagnosticFields::new(diagnostic).without_unplaced_labels()
}
