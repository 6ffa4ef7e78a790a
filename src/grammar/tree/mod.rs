//! The parse tree, and how it is built.

mod build;
mod entry;
mod graft;
mod leaves;
mod nodes;

mod selector;
#[cfg(feature = "serde")]
mod serialize;

pub(super) use build::{Fidelity, TreeBuilder};
pub use entry::NodeKind;
pub use nodes::{Node, Tree};

pub(super) use selector::{SelectorMap, Wanted};
