//! The parse tree, and how it is built.

mod build;
mod entry;
mod graft;
mod leaves;
mod nodes;
mod rows;
pub(super) mod selector;
#[cfg(feature = "serde")]
mod serialize;

pub(super) use build::Fidelity;
pub use entry::NodeKind;
pub use nodes::{Node, Tree};
pub use selector::Selector;
