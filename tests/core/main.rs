//! What the languages share: drawing, fixes, embedding, and the traps of the libraries below us.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
mod drawing;
mod miette_hosts;
mod nom_errors;
mod traps;
mod xml_names;
