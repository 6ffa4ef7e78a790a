//! Lust, through the library and the command.
#![cfg(feature = "cli")]

mod command;
#[path = "../common/mod.rs"]
mod common;
mod data;
mod errors;
mod example;
mod files;
mod fixtures;
mod heads;
mod ide;
mod language;
mod library;
mod limits;
mod options;
mod properties;

use parsling::lust::{Program, Templates};

/// A root and the templates that it may apply.
fn program(root: &str, others: &[(&str, &str)]) -> Program {
    others
        .iter()
        .fold(Templates::new().root(root), |all, (name, text)| {
            all.define(*name, *text)
        })
        .compile()
        .unwrap()
}

/// Renders each template with `render`, and compares all results at once.
#[track_caller]
fn assert_all(cases: &[(&str, &str)], render: impl Fn(&str) -> String) {
    let actual: Vec<_> = cases
        .iter()
        .map(|&(template, _)| (template, render(template)))
        .collect();
    let expected: Vec<_> = cases
        .iter()
        .map(|&(template, output)| (template, output.to_owned()))
        .collect();
    pretty_assertions::assert_eq!(expected, actual);
}
