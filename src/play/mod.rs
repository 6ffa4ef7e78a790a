//! The playground: one page that asks the `ide` layer.
//!
//! [`answer()`] does all the work. The command serves it over HTTP, and `play/wasm` runs it in the
//! browser. This module is public only for that crate, and is not part of the API.
//!
//! The page is built from `play/` into `assets/`. The JSON that the two exchange is internal:
//! `work` and `answer` define it here, and `play/src/protocol.ts` there.

mod answer;
mod api;
#[cfg(feature = "play")]
mod disk;
mod dropped;
#[cfg(feature = "play")]
mod guard;
mod languages;
mod opening;
#[cfg(feature = "play")]
mod server;
mod texts;
mod work;

use std::time::Duration;

pub use api::answer;
#[cfg(feature = "play")]
pub(crate) use {
    disk::{GrammarFlags, open_files},
    server::serve,
};

/// How much one request may cost. The transport holds it to `max_request` and `max_time`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    pub max_request: usize,
    pub max_steps: u64,
    pub max_output: usize,
    pub max_memory: usize,
    pub max_depth: usize,
    pub max_time: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_request: 2 << 20,
            max_steps: 30_000_000,
            max_output: 2 << 20,
            max_memory: 256 << 20,
            max_depth: crate::lust::Limits::default().max_depth,
            max_time: Duration::from_secs(10),
        }
    }
}
