//! The playground: one page, served from the binary, that asks the `ide` layer.
//!
//! The page is built from `play/` into `assets/`. The JSON that the two exchange is internal:
//! [`work`] and [`answer`] define it here, and `play/src/protocol.ts` there.

mod answer;
mod api;
mod guard;
mod languages;
mod opened;
mod server;
mod texts;
mod work;

use std::time::Duration;

pub(crate) use opened::open_files;
pub(crate) use server::serve;

/// How much one request may cost.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub max_request: usize,
    pub max_steps: u64,
    pub max_output: usize,
    pub max_memory: usize,
    pub max_depth: usize,
    pub max_time: Duration,
}
