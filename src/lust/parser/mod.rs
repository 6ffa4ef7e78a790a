//! The productions of `grammar/lust.ebnf`. Run one in a parser of your own with [`embed`](crate::embed).
//!
//! Whether malformed syntax is an error or plain text depends on how its insertion began. So the
//! inner productions always report what they expected and give up, and [`insertion`] decides
//! whether to keep that error or to read the insertion as text.
//!
//! The *head* of a condition or a loop is its part in brackets, as in `@if(…)` and `@map{…}`.
//! There, and after `@<{{…}}`, malformed syntax is always an error. Quoted keys and calls cannot be
//! confused with plain text in those places, so the productions named `head_…` accept them, while
//! their plain namesakes do not.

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
