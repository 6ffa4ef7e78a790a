//! A page's code blocks, run in order in a fresh folder that also holds `examples` and `grammar`.
//!
//! A block whose first line ends in `file=NAME` is saved under that name. In a `console` block,
//! each line that starts with `$ ` is a command, and the lines after it are all that it prints.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::common::Folder;

pub fn workplace() -> Folder {
    let folder = Folder::new();
    for name in ["examples", "grammar"] {
        std::os::unix::fs::symlink(crate::root().join(name), folder.path().join(name)).unwrap();
    }
    folder
}

/// Whether the script succeeded, and what it printed on both streams.
pub fn shell(folder: &Folder, script: &str) -> (bool, String) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_parsling")).parent().unwrap();
    let output = Command::new("bash")
        .args(["-c", &format!("exec 2>&1\n{script}")])
        .env(
            "PATH",
            format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()),
        )
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .output()
        .unwrap();
    (
        output.status.success(),
        String::from_utf8_lossy(&output.stdout).into_owned(),
    )
}

pub fn with_actual_output(page: &str) -> String {
    let (folder, mut result) = (workplace(), String::new());
    let mut lines = page.split_inclusive('\n');
    while let Some(line) = lines.next() {
        result.push_str(line);
        let Some(kind) = line.strip_prefix("```").map(str::trim_end) else {
            continue;
        };
        let block: String = lines
            .by_ref()
            .take_while(|line| line.trim_end() != "```")
            .collect();
        if let Some((_, name)) = kind.split_once("file=") {
            folder.write(name, &block);
        }
        result += &if kind == "console" {
            session(&folder, &block)
        } else {
            block
        };
        result.push_str("```\n");
    }
    result
}

fn session(folder: &Folder, block: &str) -> String {
    let mut result = String::new();
    for command in block.lines().filter_map(|line| line.strip_prefix("$ ")) {
        result += &format!("$ {command}\n");
        result.extend(
            shell(folder, command)
                .1
                .trim_end()
                .lines()
                .flat_map(|line| [line.trim_end(), "\n"]),
        );
    }
    result
}
