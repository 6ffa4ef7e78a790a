//! `parsling play`

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::time::Duration;

use super::console::{Console, Outcome, Stop};
use crate::play::{self, GrammarFlags, Limits};

/// A browser keeps saved work separately for each address, so the port stays the same from run to
/// run.
const USUAL_PORT: u16 = 7275;

const EXAMPLES: &str = "Examples:
  parsling play
  parsling play json.abnf data.json
  parsling play sparql.ebnf good.rq bad.rq --start Query --skip SKIP
  parsling play templates/ schema.yaml
  parsling play --port 0 --no-open";

/// Try every language in the browser
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Sources to open, each followed by its inputs; a folder holds Lust templates. None is ever written
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The port on 127.0.0.1; 0 picks a free one [default: 7275, or a free one if that is taken]
    #[arg(long)]
    port: Option<u16>,
    /// Print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// The rule that a grammar's inputs must match [default: the first]
    #[arg(long, value_name = "RULE", help_heading = "Grammar")]
    start: Option<String>,
    /// The rule for text between tokens, such as spaces and comments
    #[arg(long, value_name = "RULE", help_heading = "Grammar")]
    skip: Option<String>,
    /// A file in which to seek the names that a grammar leaves undefined or in prose
    #[arg(long, value_name = "FILE", help_heading = "Grammar")]
    import: Vec<PathBuf>,
    /// The most bytes in one request, which holds the texts of one tab
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().max_request, help_heading = "Limits")]
    max_request: usize,
    /// The most steps for one result
    #[arg(
        long,
        value_name = "STEPS",
        default_value_t = Limits::default().max_steps,
        help_heading = "Limits"
    )]
    max_steps: u64,
    /// The most bytes in one result
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().max_output, help_heading = "Limits")]
    max_output: usize,
    /// The most bytes in a grammar's tables, and in its tree
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().max_memory, help_heading = "Limits")]
    max_memory: usize,
    /// How deep Lust's applications, and its data, may nest
    #[arg(long, value_name = "LEVELS", default_value_t = Limits::default().max_depth, help_heading = "Limits")]
    max_depth: usize,
    /// How long the page waits for one answer
    #[arg(
        long,
        value_name = "SECONDS",
        default_value_t = Limits::default().max_time.as_secs() as u32,
        help_heading = "Limits"
    )]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    max_time: u32,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let Arguments {
        max_request,
        max_steps,
        max_output,
        max_memory,
        max_depth,
        ..
    } = arguments;
    let max_time = Duration::from_secs(arguments.max_time.into());
    let limits = Limits {
        max_request,
        max_steps,
        max_output,
        max_memory,
        max_depth,
        max_time,
    };
    let flags = GrammarFlags {
        start: arguments.start,
        skip: arguments.skip,
        imports: arguments.import,
    };
    let opened = play::open_files(&arguments.files, &flags, limits)?;

    let listener = listen(arguments.port)?;
    let port = listener.local_addr()?.port();
    let address = format!("http://127.0.0.1:{port}/");
    writeln!(io::stdout(), "{address}")?;
    if arguments.port.is_none() && port != USUAL_PORT {
        console.note(&format!(
            "port {USUAL_PORT} is taken; work that was saved there does not show at this address"
        ));
    }
    console.note("the playground runs until you press Ctrl-C");
    if !arguments.no_open && open::that_detached(&address).is_err() {
        console.note("no browser could be started: open the address yourself");
    }
    play::serve(listener, &opened, limits)
        .map_err(|error| Stop::Usage(format!("the server failed: {error}")))
}

fn listen(port: Option<u16>) -> Outcome<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind)
        .map_err(|error| {
            let port = port.unwrap_or(USUAL_PORT);
            Stop::Usage(format!(
                "cannot listen on port {port}: {}; `--port 0` picks a free one",
                error.kind()
            ))
        })
}
