#![doc = include_str!("../../docs/server.md")]

// One thread reads messages, and the thread that called `serve` owns the open documents and writes.
// Each open document has a worker thread, which is the only one to run the language's code for it.

mod builder;
mod changes;
mod checking;
mod client;
mod document;
mod event;
mod features;
mod frames;
mod markdown;
mod moves;
mod navigation;
mod outbox;
mod positions;
mod registry;
mod requests;
mod session;
mod uri;
mod view;
mod worker;
mod workspace;

pub use builder::Server;
pub use registry::{Provider, Selector};
