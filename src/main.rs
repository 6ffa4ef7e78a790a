//! The `parsling` command.

fn main() -> std::process::ExitCode {
    parsling::cli::main()
}
