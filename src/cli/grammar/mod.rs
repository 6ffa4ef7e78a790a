use super::console::{Console, Outcome, Stop};

/// Check, run, sample, draw and compile EBNF and ABNF grammars
#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_: Arguments, _: &mut Console) -> Outcome {
    Err(Stop::Usage("`parsling grammar` is not implemented".to_owned()))
}
