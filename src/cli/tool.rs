//! A command for a user's own language, made of the parts of ours.

use std::fmt::{Debug, Formatter};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use super::console::{Console, Outcome};
use super::selection::Finder;
use super::{Display, check, find, fmt, lsp, print_usage};
use crate::Diagnostic;
use crate::files::{self, MAX_INPUT_BYTES};
use crate::grammar::{Language, Resolved};
use crate::server::{Selector, Server};

const OUTPUT_BUFFER: usize = 8 << 10;

type Evaluate = dyn Fn(&Resolved<'_>, &mut dyn Write) -> Result<(), Diagnostic>;

/// The whole command of a language: `check`, `fmt`, `find` and `lsp` as `parsling` has them, and `run`.
///
/// ```no_run
/// use parsling::Tool;
/// use parsling::grammar::{self, Language};
///
/// fn main() -> Result<std::process::ExitCode, parsling::Error> {
///     let words = grammar::compile("File ::= WORD*  WORD ::= [a-z]+  @pass [#x20#xA]", &Default::default())?;
///     let tool = Tool::new("words", "txt", Language::new(words)).with_evaluator(|file, out| {
///         writeln!(out, "{}", file.tree().root().children().count()).map_err(parsling::eval::output_failed)
///     });
///     Ok(tool.main())
/// }
/// ```
#[must_use = "a tool does nothing until its `main` is called"]
pub struct Tool {
    name: &'static str,
    extension: &'static str,
    version: Option<&'static str>,
    language: Language,
    evaluate: Option<Box<Evaluate>>,
}

#[derive(Parser)]
#[command(max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    display: Display,
}

#[derive(Subcommand)]
enum Command {
    /// Check a program, and run it
    Run {
        /// The program, or `-` for standard input
        file: PathBuf,
    },
    /// Check files and folders, and apply safe fixes
    Check(check::Arguments),
    /// Format files in place
    Fmt(fmt::Arguments),
    /// Search and rewrite by example
    Find(find::Arguments),
    /// Run the language server, over standard input and output
    #[command(args_override_self = true)]
    Lsp(lsp::EditorFlags),
}

impl Tool {
    /// A command called `name`, for the files that end in a dot and `extension`.
    pub fn new(name: &'static str, extension: &'static str, language: Language) -> Self {
        Self {
            name,
            extension,
            version: None,
            language,
            evaluate: None,
        }
    }

    /// Sets what `--version` prints. By default there is no such flag.
    pub fn with_version(self, version: &'static str) -> Self {
        Self {
            version: Some(version),
            ..self
        }
    }

    /// Sets what `run` does with a file that has no error, and with standard output. An error is shown as those of
    /// `check` are, and the exit status is then 1. Without an evaluator, `run` only checks, and is not in the help.
    pub fn with_evaluator(
        self,
        evaluate: impl Fn(&Resolved<'_>, &mut dyn Write) -> Result<(), Diagnostic> + 'static,
    ) -> Self {
        Self {
            evaluate: Some(Box::new(evaluate)),
            ..self
        }
    }

    /// Runs the command on the arguments of this process.
    pub fn main(self) -> ExitCode {
        let command = Arguments::command()
            .name(self.name)
            .mut_subcommand("run", |run| run.hide(self.evaluate.is_none()));
        let command = self
            .version
            .into_iter()
            .fold(command, clap::Command::version);
        match command
            .try_get_matches()
            .and_then(|matches| Arguments::from_arg_matches(&matches))
        {
            Ok(arguments) => arguments
                .display
                .run(|console| self.dispatch(arguments.command, console)),
            Err(error) => print_usage(&error),
        }
    }

    fn dispatch(self, command: Command, console: &mut Console) -> Outcome {
        let finder = |language| Finder::of_language(language, self.extension);
        match command {
            Command::Run { file } => self.run(&file),
            Command::Check(arguments) => {
                check::run(&arguments, None, finder(self.language), console)
            }
            Command::Fmt(arguments) => fmt::run(&arguments, &finder(self.language), console),
            Command::Find(arguments) => find::run(&arguments, Ok(finder(self.language)), console),
            Command::Lsp(_) => {
                let files = Selector::files(format!("*.{}", self.extension)).or_id(self.name);
                let server = Server::new(self.name)
                    .language(files, self.language)
                    .formatting(true)
                    .hints(true)
                    .completion_triggers(".");
                lsp::serve(
                    self.version.into_iter().fold(server, Server::version),
                    console,
                )
            }
        }
    }

    fn run(&self, path: &Path) -> Outcome {
        let document = Finder::default().document(path, &files::read(path, MAX_INPUT_BYTES)?);
        let capacity = if io::stdout().is_terminal() {
            0
        } else {
            OUTPUT_BUFFER
        };
        let mut out = BufWriter::with_capacity(capacity, io::stdout().lock());
        let result = self.language.run(&document, |file| {
            self.evaluate
                .iter()
                .try_for_each(|evaluate| evaluate(file, &mut out))
        });
        // What was printed comes before the error, and a closed pipe is none.
        out.flush()?;
        Ok(result?)
    }
}

impl Debug for Tool {
    fn fmt(&self, f: &mut Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tool")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}
