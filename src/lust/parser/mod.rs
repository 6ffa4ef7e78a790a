//! The productions of `grammar/lust.ebnf`. Run one in a parser of your own with [`embed`](crate::embed).
//!
//! Whether a mistake is an error or plain text depends on how its insertion began. So the inner
//! productions report what they expected and give up, and [`insertion`] keeps or takes back the report.
//!
//! In the *head* of a condition or a loop, and after `@<{{…}}`, a mistake is always an error. Only there
//! can the language have quoted keys and calls without taking text for them, so the productions that
//! are named `head_…` read more than their plain namesakes.

mod condition;
mod control;
mod path;
mod recovery;
mod stage;
mod table;
mod template;
mod token;

pub use condition::{and, atom, compare, or, product, staged, sum, unary};
pub use control::{bound, filter, r#if, iter, map};
pub use path::{head_path, index, key, path, quoted_index};
pub use stage::{argument, call, pipe, stage};
pub use table::{entry, head_list, head_table, head_value, list, table, value};
pub use template::{apply, body, comment, head_body, inline, insertion, part, template};
pub use token::{integer, literal, name};

pub(super) use control::LOOPS;
pub(super) use token::{is_name, is_word};
