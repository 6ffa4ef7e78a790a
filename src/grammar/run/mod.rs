//! Runs a grammar on a text. A text is parsed once, by `strategy`, and all else reads the [`Parse`] that it gives.
//!
//! | File | Job |
//! |---|---|
//! | `grammar`, `subject` | A compiled grammar with its views, and a text to parse |
//! | `parse`, `route` | The result of parsing, and which algorithms it took |
//! | `strategy` | Chooses those algorithms |
//! | `recovery`, `mistake` | Repairs a text that does not match, and notes the facts about each error |
//! | `wrong_forms` | Rejects what `@error` declares wrong |
//! | `diagnostics`, `advice` | Puts mistakes into words |
//! | `parsing`, `selecting`, `captures` | The public ways in, which make trees or captures of a parse |
//! | `hosting` | Lets formulas and templates read those |

pub(super) mod advice;
mod captures;
mod diagnostics;
mod grammar;
#[cfg(feature = "functions")]
mod hosting;
mod ignored_code;
mod mistake;
mod parse;
mod parsing;
mod recovery;
mod route;
mod selecting;
mod strategy;
mod subject;
mod wrong_forms;

pub use captures::{Captures, Extractor};
pub use grammar::Grammar;
pub(crate) use parse::{Outcome, Parse};
#[cfg(any(feature = "cli", feature = "play-answers"))]
pub(crate) use parsing::Nodes;
#[cfg(feature = "play-answers")]
pub(crate) use parsing::Report;
pub(crate) use recovery::Recovery;
pub(crate) use strategy::{Goal, Job};
pub use subject::Subject;
