//! The command, as a user runs it.
#![cfg(feature = "cli")]

mod check;
#[path = "../common/mod.rs"]
mod common;
mod records;
mod search;
mod streaming;
mod usage;
