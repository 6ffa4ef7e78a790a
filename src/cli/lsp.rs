//! `parsling lsp`

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::console::{Console, Outcome};
use crate::ide::Files;
use crate::project::{Choice, Projects};
use crate::server::Server;
use crate::text::boundary::CONFIG_FILE;
use crate::text::paths::normalized;

const EXAMPLES: &str = "Examples:
  parsling lsp
  parsling lsp --serves web.conf";

/// Run the language server, over standard input and output
// A client may add a flag that its user has given too, so a repeated flag is not a mistake.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, args_override_self = true)]
pub(super) struct Arguments {
    #[command(flatten)]
    editor: EditorFlags,
    /// Start no server, and tell by the exit status whether it would have anything to say about FILE
    #[arg(long, value_name = "FILE")]
    serves: Option<PathBuf>,
}

#[derive(clap::Args)]
pub(super) struct EditorFlags {
    /// Accepted for editors that pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
    /// Accepted for editors that pass it; the server ends when the editor closes its input
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<u64>,
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    let Some(file) = &arguments.serves else {
        return serve(server(), console);
    };
    console.fail(u8::from(!serves(&normalized(file))));
    Ok(())
}

pub(super) fn serve(server: Server, console: &mut Console) -> Outcome {
    match server.serve_stdio() {
        Ok(status) => console.fail(u8::from(status != ExitCode::SUCCESS)),
        Err(error) if error.kind() == io::ErrorKind::InvalidData => {
            drop(writeln!(io::stderr(), "error: {error}"));
            console.fail(1);
        }
        Err(error) => return Err(error.into()),
    }
    Ok(())
}

fn server() -> Server {
    Server::new("parsling")
        .version(env!("CARGO_PKG_VERSION"))
        .provider(Projects::default())
        .watch([CONFIG_FILE, "*.lust", "*.ebnf", "*.abnf"])
        .formatting(true)
        .completion_triggers("@${[.:")
}

fn serves(path: &Path) -> bool {
    let language = || Projects::default().language_of(path, &Files::new(), Choice::default());
    path.ends_with(CONFIG_FILE) || language().is_some()
}
