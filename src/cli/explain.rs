use std::io::{self, Write};

use super::console::{Outcome, Stop};
use crate::text::nearest::nearest;
use crate::text::wording::quoted;

const PAGES: [&str; 11] = [
    include_str!("../../docs/diagnostics/general.md"),
    include_str!("../../docs/diagnostics/records.md"),
    include_str!("../../docs/diagnostics/lttl.md"),
    include_str!("../../docs/diagnostics/brace.md"),
    include_str!("../../docs/diagnostics/lex.md"),
    include_str!("../../docs/diagnostics/lust.md"),
    include_str!("../../docs/diagnostics/data.md"),
    include_str!("../../docs/diagnostics/eval.md"),
    include_str!("../../docs/diagnostics/grammar.md"),
    include_str!("../../docs/diagnostics/names.md"),
    include_str!("../../docs/diagnostics/tools.md"),
];

/// Explain a diagnostic code, with a wrong and a right example
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  parsling explain lttl::test_as_text\n  parsling explain")]
pub(super) struct Arguments {
    /// The code [default: list them all]
    code: Option<String>,
}

/// Each code with its text.
fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    PAGES
        .iter()
        .flat_map(|page| page.split("\n## ").skip(1))
        .filter_map(|entry| entry.split_once('\n'))
        .map(|(code, text)| (code.trim(), text.trim()))
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let mut out = io::stdout().lock();
    let Some(wanted) = &arguments.code else {
        return Ok(entries().try_for_each(|(code, _)| writeln!(out, "{code}"))?);
    };
    let Some((code, text)) = entries().find(|(code, _)| code.eq_ignore_ascii_case(wanted)) else {
        let advice = match nearest(wanted, entries().map(|(code, _)| code)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "`parsling explain` lists them all".to_owned(),
        };
        return Err(Stop::Usage(format!(
            "unknown code {}: {advice}",
            quoted(wanted)
        )));
    };
    writeln!(out, "{code}\n")?;
    let mut in_block = false;
    for line in text.lines() {
        if line.starts_with("```") {
            in_block = !in_block;
        } else {
            writeln!(out, "{}{line}", if in_block { "    " } else { "" })?;
        }
    }
    Ok(())
}
