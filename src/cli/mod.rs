//! The `parsling` command: arguments in, text out, and no language logic.

mod ast;
mod brace;
mod check;
mod console;
mod diff;
mod encoding;
mod explain;
mod find;
mod fmt;
mod grammar;
mod lex;
#[cfg(feature = "lsp")]
mod lsp;
mod lttl;
mod lust;
mod new;
mod output;
#[cfg(feature = "play")]
mod play;
mod progress;
mod selection;
mod source;
#[cfg(feature = "tool")]
pub(crate) mod tool;
mod transform;
mod tree_json;
mod xml_name;

use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};
use console::{Colour, Console, Format, Outcome};
use selection::LanguageFlags;

/// A toolkit for small languages: formulas, templates, patterns and grammars.
#[derive(Parser)]
#[command(name = "parsling", version, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    display: Display,
}

#[derive(clap::Args)]
struct Display {
    /// How diagnostics, trees and verdicts are printed
    #[arg(long, global = true, value_enum, default_value_t, display_order = 900)]
    format: Format,
    /// When to use colour
    #[arg(
        long,
        global = true,
        value_enum,
        default_value_t,
        value_name = "WHEN",
        display_order = 901
    )]
    color: Colour,
}

impl Display {
    /// Runs a command, and says why it has stopped if it has.
    fn run(&self, command: impl FnOnce(&mut Console) -> Outcome) -> ExitCode {
        let mut console = Console::new(self.format, self.color);
        if let Err(stop) = command(&mut console) {
            console.stopped(stop);
        }
        ExitCode::from(console.finish())
    }
}

#[derive(Subcommand)]
enum Command {
    Lttl(lttl::Arguments),
    Brace(brace::Arguments),
    Lust(lust::Arguments),
    Lex(lex::Arguments),
    XmlName(xml_name::Arguments),
    /// Check source files and folders, and apply safe fixes
    #[command(after_help = check::EXAMPLES)]
    Check {
        #[command(flatten)]
        arguments: check::Arguments,
        #[command(flatten)]
        built_in: check::BuiltInFlags,
        #[command(flatten)]
        language: LanguageFlags,
    },
    /// Search and rewrite by example, in any language that has a grammar
    #[command(after_help = find::EXAMPLES)]
    Find {
        #[command(flatten)]
        arguments: find::Arguments,
        #[command(flatten)]
        language: LanguageFlags,
    },
    /// Format files in place, in any language that has a grammar
    #[command(after_help = fmt::EXAMPLES)]
    Fmt {
        #[command(flatten)]
        arguments: fmt::Arguments,
        #[command(flatten)]
        language: LanguageFlags,
    },
    Ast(ast::Arguments),
    Grammar(grammar::Arguments),
    New(new::Arguments),
    #[cfg(feature = "lsp")]
    Lsp(lsp::Arguments),
    #[cfg(feature = "play")]
    Play(play::Arguments),
    Explain(explain::Arguments),
    /// Print completions for a shell
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Runs the command on the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => return print_usage(&with_dash_tip(error)),
    };
    arguments
        .display
        .run(|console| run(arguments.command, console))
}

/// Prints help, the version or a mistake in the arguments. clap's own `exit` would ignore a failed write.
fn print_usage(message: &clap::Error) -> ExitCode {
    let mut console = Console::new(Format::default(), Colour::default());
    console.check_written(message.print());
    if message.use_stderr() {
        console.fail(2);
    }
    ExitCode::from(console.finish())
}

/// clap's own tip names only the first letter of a source that it took for short flags.
fn with_dash_tip(mut error: clap::Error) -> clap::Error {
    let sources = [
        ("lttl", "formula"),
        ("brace", "source"),
        ("lust", "template"),
        ("lex", "pattern"),
    ];
    let source = std::env::args_os().find_map(|argument| {
        sources
            .into_iter()
            .find(|(command, _)| argument == *command)
    });
    if let Some((_, what)) = source.filter(|_| error.kind() == ErrorKind::UnknownArgument) {
        error.insert(
            ContextKind::Suggested,
            ContextValue::StyledStrs(vec![source::dash_tip(what).into()]),
        );
    }
    error
}

fn run(command: Command, console: &mut Console) -> Outcome {
    match command {
        Command::Lttl(arguments) => lttl::run(arguments, console),
        Command::Brace(arguments) => brace::run(arguments, console),
        Command::Lex(arguments) => lex::run(arguments, console),
        Command::XmlName(arguments) => xml_name::run(arguments, console),
        Command::Lust(arguments) => lust::run(arguments, console),
        Command::Check {
            arguments,
            built_in,
            language,
        } => {
            let mut finder = language.finder(&arguments.paths, console)?;
            finder.variables = built_in.variables;
            check::run(&arguments, built_in.lang, finder, console)
        }
        Command::Find {
            arguments,
            language,
        } => find::run(
            &arguments,
            language.finder(&arguments.paths(), console),
            console,
        ),
        Command::Fmt {
            arguments,
            language,
        } => fmt::run(
            &arguments,
            &language.finder(&arguments.paths, console)?,
            console,
        ),
        Command::Ast(arguments) => ast::run(arguments, console),
        #[cfg(feature = "lsp")]
        Command::Lsp(arguments) => lsp::run(&arguments, console),
        #[cfg(feature = "play")]
        Command::Play(arguments) => play::run(arguments, console),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::New(arguments) => new::run(&arguments, console),
        Command::Grammar(arguments) => grammar::run(arguments, console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "parsling", &mut script);
            Ok(std::io::Write::write_all(&mut std::io::stdout(), &script)?)
        }
    }
}
