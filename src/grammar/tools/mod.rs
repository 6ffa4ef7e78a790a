//! What can be learnt from a grammar, or made of it. Each tool is a function of a `Grammar`.

pub(crate) mod coverage;
#[cfg(feature = "diagram")]
mod diagram;
pub(super) mod generate;
pub(super) mod ll1;
mod readings;
#[cfg(feature = "cli")]
pub(super) mod skeleton;
