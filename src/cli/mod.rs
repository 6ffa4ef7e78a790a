//! The `parsling` command: arguments in, text out, and no language logic.

mod console;
mod grammar;
mod lust;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use console::{Colour, Console, Format, Outcome};

/// A toolkit for small languages: formulas, templates, patterns and grammars.
#[derive(Parser)]
#[command(name = "parsling", version, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// How diagnostics, trees and verdicts are printed
    #[arg(long, global = true, value_enum, default_value_t, display_order = 900)]
    format: Format,
    /// When to use colour
    #[arg(long, global = true, value_enum, default_value_t, value_name = "WHEN", display_order = 901)]
    color: Colour,
}

#[derive(Subcommand)]
enum Command {
    Lust(lust::Arguments),
    Grammar(grammar::Arguments),
    /// Print completions for a shell
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Runs the command on the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut console = Console::new(arguments.format, arguments.color);
    if let Err(stop) = run(arguments.command, &mut console) {
        console.stopped(stop);
    }
    ExitCode::from(console.finish())
}

fn run(command: Command, console: &mut Console) -> Outcome {
    match command {
        Command::Lust(arguments) => lust::run(arguments, console),
        Command::Grammar(arguments) => grammar::run(arguments, console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "parsling", &mut script);
            Ok(std::io::Write::write_all(&mut std::io::stdout(), &script)?)
        }
    }
}
