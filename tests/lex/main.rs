//! Linear expressions: both matchers, search and the lints.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
mod lints;
mod matching;
