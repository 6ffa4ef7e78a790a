//! `parsling play` without a browser. The page's own tests are in `play/tests`.
#![cfg(feature = "play")]

#[path = "../common/mod.rs"]
mod common;

mod answers;
mod files;
mod guards;
mod limits;
mod server;
