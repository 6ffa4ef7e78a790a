use std::{env, fs, io, io::Write, path::Path, process::ExitCode};

use miette::{IntoDiagnostic, Result, WrapErr, bail};
use parsling::{Source, server::Server};
use tally::{Program, ide::Tally};

fn main() -> Result<ExitCode> {
    match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [command, file] if command == "run" => run(Path::new(file)),
        // Some editors add flags of their own, such as `--stdio`.
        [command, ..] if command == "lsp" => {
            let server = Server::new("tally").language("*.tally", Tally);
            server.serve_stdio().into_diagnostic()
        }
        _ => bail!("usage: `tally run FILE` or `tally lsp`"),
    }
}

fn run(path: &Path) -> Result<ExitCode> {
    let name = path.display().to_string();
    let text = fs::read_to_string(path).into_diagnostic();
    let text = text.wrap_err(format!("cannot read `{name}`"))?;
    let mut output = String::new();
    let outcome = Program::read(Source::new(name, text)).run(&mut output);
    write!(io::stdout(), "{output}").into_diagnostic()?;
    Ok(outcome.map(|()| ExitCode::SUCCESS)?)
}
