use super::console::{Console, Outcome, Stop};

/// Render a Lust template with JSON, YAML or TOML data
#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_: Arguments, _: &mut Console) -> Outcome {
    Err(Stop::Usage("`parsling lust` is not implemented".to_owned()))
}
