//! The names of a user's language: where each is defined, and what each use stands for.
//!
//! The model is a scope graph (Néron, Tolmach, Visser and Wachsmuth, "A Theory of Name Resolution", 2015). Scopes
//! hold definitions. Edges lead from a scope to the one around it, from a file to those that it imports, and from
//! a definition to the scope of its members. A use means the first definition that the edges reach.
//!
//! | File | Job |
//! |---|---|
//! | `declaration`, `modules`, `naming` | What the language's author declares, and its places in the grammar |
//! | `collect`, `spelling`, `imports`, `bind` | From a tree to the `index` of one file, which knows of no other |
//! | `peers`, `locate` | The indexes of the other files, and the file that an import names |
//! | `graph`, `listing` | The lookup of one name, and of all that could stand at a place |
//! | `resolution` | The meaning of each name in a document |
//! | The others | What `check` and the editor make of that |

mod bind;
mod collect;
mod complete;
mod declaration;
mod diagnose;
mod graph;
mod hover;
mod import_advice;
mod imports;
mod index;
mod listing;
mod locate;
mod modules;
mod naming;
mod navigate;
mod peers;
mod rename;
mod resolution;
mod spelling;

#[cfg(feature = "settings")]
pub(crate) use declaration::Role as NameRole;
pub use declaration::{Names, Repeated};
pub(super) use graph::Meaning;
pub(super) use index::Index;
#[cfg(feature = "settings")]
pub(crate) use modules::Piece as ImportPiece;
pub use modules::{Binds, Modules};
pub(super) use naming::Naming;
pub(super) use peers::Peers;
#[cfg(feature = "config")]
pub(crate) use peers::Project;
pub(super) use resolution::{Name, Resolution};
