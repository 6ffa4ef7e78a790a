//! What can be learnt from a grammar, or made of it. Each tool is a function of a `Grammar`.

mod ambiguity;
pub(crate) mod coverage;
#[cfg(feature = "diagram")]
mod diagram;
pub(super) mod generate;
pub(super) mod ll1;

#[cfg(feature = "cli")]
pub(super) mod skeleton;
#[cfg(feature = "cli")]
mod trace;
pub(crate) mod typed;
