use super::console::{Console, Outcome, Stop};

/// Try every language in the browser
#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_: Arguments, _: &mut Console) -> Outcome {
    Err(Stop::Usage("`parsling play` is not implemented".to_owned()))
}
