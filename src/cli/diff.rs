//! Unified diffs of what a command would change.

use std::io::{self, IsTerminal};
use std::time::Duration;

use similar::TextDiff;

use super::console::Console;
use crate::text::wording::stand_in;

/// After this time the search for the shortest diff ends, and a longer one is shown.
const DIFF_TIME: Duration = Duration::from_secs(1);

/// How text for standard output is to be written.
#[derive(Clone, Copy)]
pub(super) struct Screen {
    pub has_colour: bool,
    is_terminal: bool,
}

impl Screen {
    pub fn of(console: &Console) -> Self {
        Self {
            has_colour: console.colours(&io::stdout()),
            is_terminal: io::stdout().is_terminal(),
        }
    }

    /// `text` without control characters, in the colour of an ANSI code.
    pub fn painted(self, text: &str, code: &str) -> String {
        let shown = text
            .chars()
            .map(|c| stand_in(c).filter(|_| c != '\t').unwrap_or(c))
            .collect();
        if self.has_colour && !code.is_empty() && !text.is_empty() {
            format!("\x1b[{code}m{shown}\x1b[0m")
        } else {
            shown
        }
    }

    /// In a pipe it is exact, so that `patch -p0` can apply it.
    pub fn diff(self, name: &str, old: &str, new: &str) -> String {
        let lines = TextDiff::configure()
            .timeout(DIFF_TIME)
            .diff_lines(old, new);
        let name = crate::text::wording::visible(name);
        let diff = lines.unified_diff().header(&name, &name).to_string();
        if !self.is_terminal && !self.has_colour {
            return diff;
        }
        let painted = |(index, line): (usize, &str)| {
            let code = match line.chars().next() {
                _ if index < 2 => "1",
                Some('+') => "32",
                Some('-') => "31",
                Some('@') => "36",
                _ => "",
            };
            self.painted(line, code) + "\n"
        };
        diff.lines().enumerate().map(painted).collect()
    }
}
