//! Hover for a client that takes only Markdown. The user's text must still show as it is written.

use crate::ide::Hover;

pub(super) fn of_hover(hover: &Hover) -> String {
    let mut parts = Vec::new();
    if !hover.code.is_empty() {
        let backticks = hover.code.split(|c| c != '`').map(str::len).max();
        let fence = "`".repeat(backticks.unwrap_or_default().max(2) + 1);
        parts.push(format!("{fence}\n{}\n{fence}", hover.code));
    }
    if !hover.text.is_empty() {
        // An indented line would be code, and two spaces at its end keep a line break.
        let lines: Vec<_> = hover.text.lines().map(str::trim).map(escaped).collect();
        parts.push(lines.join("  \n"));
    }
    parts.join("\n\n")
}

fn escaped(line: &str) -> String {
    let escape = |c: char| {
        c.is_ascii_punctuation()
            .then_some('\\')
            .into_iter()
            .chain([c])
    };
    line.chars().flat_map(escape).collect()
}
