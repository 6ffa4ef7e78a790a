use std::path::PathBuf;
use std::sync::Arc;

use super::GrammarArguments;
use crate::cli::console::{Console, Outcome};
use crate::grammar::Language;
use crate::ide::Files;
use crate::project::Projects;
use crate::text::paths::normalized;

/// Write a language's colours for editors and sites
#[derive(clap::Args)]
#[command(after_help = "\
If the nearest parsling.toml has a language with this grammar, its `highlight` and its options count.

Examples:
  parsling grammar export lua.ebnf --to textmate -o lua.tmLanguage.json")]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// The format to write
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Target,
    /// The name of the language [default: that of the grammar's file]
    #[arg(long)]
    name: Option<String>,
    /// Write to this file [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// A TextMate grammar in JSON, as VS Code and Shiki take it
    Textmate,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let path = normalized(&arguments.grammar.grammar);
    let project = Projects::default().project_of(&path, &Files::new());
    project
        .iter()
        .try_for_each(|project| project.error().map_or(Ok(()), Err))?;
    let language = match project.and_then(|project| project.language_with(&path)) {
        Some(language) => language,
        None => Arc::new(Language::new(arguments.grammar.load_to_run(console)?)),
    };
    let stem = || {
        path.file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    };
    let text = match arguments.to {
        Target::Textmate => language.to_textmate(&arguments.name.unwrap_or_else(stem))?,
    };
    arguments
        .grammar
        .write(language.grammar(), arguments.output.as_deref(), &text)
}
