//! The command, as a user runs it.
#![cfg(feature = "cli")]

mod check;
#[path = "../common/mod.rs"]
mod common;
mod encodings;
mod grammar_tests;
mod imports;
mod jobs;
mod languages;
mod layouts;
mod projects;
mod reading;
mod records;
mod released;
mod search;
mod slow_pipes;
mod streaming;
mod tools;
mod trees;
mod usage;
mod writing;
