//! A project of 10,000 files with 200 lines each: all of `parsling check`, and the wait after an edit.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use parsling_bench::editor::{Editor, latency_at};
use wait4::Wait4;

const MESSAGES: usize = 20;
const IMPORTS: usize = 5;

fn path_of(file: usize) -> String {
    format!("p{}/f{file}.proto", file / 100)
}

/// Each file imports some earlier ones, and its fields have types of those, of its own, or scalar ones.
fn text_of(file: usize, random: &mut fastrand::Rng) -> String {
    let mut imported: Vec<usize> = (0..IMPORTS.min(file))
        .map(|_| random.usize(..file))
        .collect();
    imported.sort_unstable();
    imported.dedup();
    let mut text = format!("syntax = \"proto3\";\npackage shop.p{};\n", file / 100);
    imported
        .iter()
        .for_each(|&other| writeln!(text, "import \"{}\";", path_of(other)).unwrap());
    for message in 0..MESSAGES {
        writeln!(
            text,
            "// Message {message} of this file.\nmessage M{file}x{message} {{"
        )
        .unwrap();
        for field in 1..=7 {
            let kind = match imported.get((message + field) % IMPORTS) {
                Some(other) if field < 3 => {
                    format!("p{}.M{other}x{}", other / 100, random.usize(..MESSAGES))
                }
                _ if random.bool() => format!("M{file}x{}", random.usize(..MESSAGES)),
                _ => ["string", "int64", "repeated bytes"][random.usize(..3)].to_owned(),
            };
            writeln!(
                text,
                "  {kind} field_{}_{field} = {field};",
                random.usize(..500)
            )
            .unwrap();
        }
        text += "}\n";
    }
    text
}

fn check(folder: &Path, job: &str) {
    let parsling = std::env::var("PARSLING").expect("run this through bench/run");
    let start = Instant::now();
    let used = Command::new(parsling)
        .args(["check", "."])
        .current_dir(folder)
        .spawn()
        .unwrap()
        .wait4()
        .unwrap();
    assert!(used.status.success());
    let time = used.rusage.utime + used.rusage.stime;
    println!(
        "{job:<34} {time:.2?} of CPU time, {:.2?} by the clock, {} MB",
        start.elapsed(),
        used.rusage.maxrss / 1_000_000
    );
}

fn main() {
    let configuration = include_str!("../../../examples/languages/protobuf/parsling.toml");
    let with_shared_names =
        configuration.replace("kind = \"type\"", "kind = \"type\"\nshared = true");
    for count in [1000, 10_000] {
        let folder = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        };
        write(
            "protobuf.ebnf",
            include_str!("../../../examples/languages/protobuf/protobuf.ebnf"),
        );
        let mut random = fastrand::Rng::with_seed(1);
        (0..count).for_each(|file| write(&path_of(file), &text_of(file, &mut random)));
        let edited = folder.path().join(path_of(count / 2));
        let text = std::fs::read_to_string(&edited).unwrap();
        for (sort, configuration) in [
            ("imports", configuration),
            ("shared names", &with_shared_names),
        ] {
            write("parsling.toml", configuration);
            check(folder.path(), &format!("check of {count} files, {sort}"));
            let line = text
                .lines()
                .position(|line| line.starts_with("  "))
                .unwrap();
            latency_at(
                &format!("an edit among {count}, {sort}"),
                Editor::open(&edited, &text),
                line,
                "Nowhere n = 99; ",
            );
        }
    }
}
