//! `--grammar`, for the commands whose input a grammar may read.

use std::path::{Path, PathBuf};

use super::{GrammarArguments, bytes};
use crate::cli::console::{Console, Outcome, Stop};
use crate::files;
use crate::grammar::{Grammar, Limits};

/// The flags of `parsling grammar`, with the grammar itself as one more.
#[derive(clap::Args)]
#[command(
    mut_arg("grammar", |grammar| grammar
        .long("grammar")
        .value_name("FILE")
        .required(false)
        .display_order(0)
        .help("Parse the input with this grammar")
        .help_heading("Grammar")),
    mut_group("GrammarArguments", |flags| flags.requires("grammar"))
)]
pub(in crate::cli) struct InputGrammar {
    #[command(flatten)]
    arguments: Option<GrammarArguments>,

    /// The most steps for parsing each MiB with --grammar
    #[arg(long, value_name = "STEPS", default_value_t = Limits::default().max_steps, requires = "grammar", help_heading = "Limits")]
    max_parse_steps: u64,

    /// The most memory for parsing with --grammar; it may end in K, M or G
    #[arg(long, value_name = "BYTES", value_parser = bytes, default_value_t = Limits::default().max_memory, requires = "grammar", help_heading = "Limits")]
    max_parse_memory: usize,
}

impl InputGrammar {
    pub fn path(&self) -> Option<&Path> {
        Some(&self.arguments.as_ref()?.grammar)
    }

    /// Loads the grammar, if `--grammar` was given. Empty `inputs` mean standard input.
    pub fn load(&self, inputs: &[PathBuf], console: &mut Console) -> Outcome<Option<Grammar>> {
        let Some(arguments) = &self.arguments else {
            return Ok(None);
        };
        let reads_stdin = inputs.is_empty() || inputs.iter().any(|path| files::is_stdin(path));
        if reads_stdin && files::is_stdin(&arguments.grammar) {
            return Err(Stop::Usage(
                "the grammar and an input cannot both be standard input".to_owned(),
            ));
        }
        Ok(Some(arguments.load_to_run(console)?.with_limits(Limits {
            max_steps: self.max_parse_steps,
            max_memory: self.max_parse_memory,
        })))
    }
}

impl GrammarArguments {
    /// `text` as the grammar would see it if it came from a file, which loses its BOM.
    pub(super) fn as_if_read<'t>(&self, text: &'t str) -> &'t str {
        let without_bom = text.strip_prefix('\u{FEFF}').filter(|_| !self.octets);
        without_bom.unwrap_or(text)
    }
}
