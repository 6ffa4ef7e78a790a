//! Runs the commands that the manual shows. Its Rust examples run as doc tests.
#![cfg(all(feature = "cli", unix))]

mod catalogue;
#[path = "../common/mod.rs"]
mod common;
mod page;

use std::path::{Path, PathBuf};

use pretty_assertions::assert_eq;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path.is_dir() {
            found.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}

fn pages() -> Vec<PathBuf> {
    [
        files_under(&root().join("docs"), "md"),
        vec![root().join("README.md")],
    ]
    .concat()
}

/// With `UPDATE_DOCS=name`, the outputs in pages whose path holds that name are rewritten first.
#[test]
fn console_blocks_show_what_the_command_prints() {
    for path in pages() {
        let written = std::fs::read_to_string(&path).unwrap();
        let actual = page::with_actual_output(&written);
        if std::env::var("UPDATE_DOCS").is_ok_and(|name| path.to_string_lossy().contains(&name)) {
            std::fs::write(&path, &actual).unwrap();
        } else {
            assert_eq!(written, actual, "{}", path.display());
        }
    }
}

#[test]
fn links_lead_somewhere() {
    let anchor = |heading: &str| {
        heading
            .trim_start_matches(['#', ' '])
            .to_lowercase()
            .replace(' ', "-")
            .replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text
            .split("```")
            .step_by(2)
            .flat_map(|part| part.split('`').step_by(2))
            .collect();
        for link in prose
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
            .filter(|link| !link.contains("://"))
        {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let has_section = || {
                std::fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == section)
            };
            assert!(
                target.exists() && (section.is_empty() || has_section()),
                "{} links to {link}",
                page.display()
            );
        }
    }
}
