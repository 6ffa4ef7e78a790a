use std::path::PathBuf;

use super::GrammarArguments;
use crate::cli::console::{Console, Outcome, Stop};
use crate::text::nearest::nearest;
use crate::text::wording::quoted;

/// Draw a grammar as railroad diagrams
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parsling grammar diagram json.abnf -o json.html
  parsling grammar diagram json.abnf --rule number > number.svg")]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// Write to this file: a page if it ends in .html, else SVG [default: SVG on standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw only this rule; may be given several times
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    rule: Vec<String>,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let grammar = arguments.grammar.load()?;
    let find = |name: &String| {
        grammar.rule_named(name).ok_or_else(|| {
            let advice = nearest(name, grammar.rules())
                .map(|near| format!("; did you mean {}?", quoted(near)));
            Stop::Usage(format!(
                "the grammar has no rule {}{}",
                quoted(name),
                advice.unwrap_or_default()
            ))
        })
    };
    let rules = if arguments.rule.is_empty() {
        grammar.drawn_rules()
    } else {
        arguments.rule.iter().map(find).collect::<Outcome<_>>()?
    };
    let extension = arguments.output.as_ref().and_then(|path| path.extension());
    let is_known =
        |known: &&str| extension.is_none_or(|extension| extension.eq_ignore_ascii_case(known));
    if !["svg", "html", "htm"].iter().any(is_known) {
        console.note("the file will hold SVG, whatever its name says");
    }
    let is_page = extension.is_some_and(|extension| {
        extension.eq_ignore_ascii_case("html") || extension.eq_ignore_ascii_case("htm")
    });
    arguments.grammar.write(
        &grammar,
        arguments.output.as_deref(),
        &if is_page {
            grammar.html_of(&rules)
        } else {
            grammar.svg_of(&rules)
        },
    )
}
