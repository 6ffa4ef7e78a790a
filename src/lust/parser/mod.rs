//! The productions of `grammar/lust.ebnf`. Run one in a parser of your own with [`embed`](crate::embed).
//!
//! Whether a mistake is an error or plain text depends on how its insertion began. So the inner
//! productions report what they expected and fail, and [`insertion`] keeps or takes back the report.

mod condition;
mod control;
mod path;
mod recovery;
mod table;
mod template;
mod token;

pub use condition::{and, atom, compare, or, product, sum, unary};
pub use control::{bound, r#if, iter, map};
pub use path::{index, key, path, quoted_index};
pub use table::{entry, list, table, value};
pub use template::{apply, body, comment, inline, insertion, part, template};
pub use token::{integer, literal, name};

pub(super) use control::LOOPS;
pub(super) use token::{is_name, is_word};
