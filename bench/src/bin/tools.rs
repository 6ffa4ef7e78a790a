//! The whole commands `find` and `fmt` on real sources, against ast-grep and StyLua.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use parsling_bench::{compare, fetched, files_under};
use serde_json::Value;
use wait4::Wait4;

const ROUNDS: usize = 5;

/// The last two have no word that would rule a file out before it is parsed.
const PATTERNS: [&str; 4] = [
    "Objects.requireNonNull($X, $M)",
    "$X == null",
    "$A - $B",
    "$A[$I] = $B",
];

struct Run {
    time: Duration,
    megabytes: u64,
    output: String,
}

fn run(command: &mut Command) -> Run {
    let output = tempfile::NamedTempFile::new().unwrap();
    let child = command
        .stdout(File::create(output.path()).unwrap())
        .stderr(Stdio::null())
        .spawn();
    let used = child.unwrap().wait4().unwrap();
    assert!(used.status.success(), "{command:?}");
    Run {
        time: used.rusage.utime + used.rusage.stime,
        megabytes: used.rusage.maxrss / 1_000_000,
        output: std::fs::read_to_string(output.path()).unwrap(),
    }
}

/// The best run of each contender. They take turns.
fn race(contenders: [&dyn Fn() -> Run; 2]) -> [Run; 2] {
    let mut best = contenders.map(|contender| contender());
    for _ in 1..ROUNDS {
        for (best, contender) in best.iter_mut().zip(contenders) {
            let run = contender();
            if run.time < best.time {
                *best = run;
            }
        }
    }
    best
}

fn parsling() -> Command {
    Command::new(std::env::var("PARSLING").expect("run this through bench/run"))
}

/// The file and the text of each match.
fn matches(run: &Run, start: &str) -> BTreeSet<(String, u64, String)> {
    let key = |line: &str| {
        let found: Value = serde_json::from_str(line).unwrap();
        (
            found["file"].to_string(),
            found.pointer(start).and_then(Value::as_u64).unwrap(),
            found["text"].to_string(),
        )
    };
    run.output.lines().map(key).collect()
}

/// `copies` copies of the files with that extension, in one folder.
fn copied(folder: &Path, extension: &str, copies: usize) -> tempfile::TempDir {
    let copy = tempfile::tempdir().unwrap();
    let files: Vec<PathBuf> = files_under(folder)
        .into_iter()
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .collect();
    for (number, file) in files.iter().cycle().take(copies * files.len()).enumerate() {
        std::fs::copy(file, copy.path().join(format!("{number}.{extension}"))).unwrap();
    }
    copy
}

fn find() -> Option<()> {
    let grammar = fetched("grammars-v4/java/java/JavaParser.g4")?;
    let peer = fetched("peers/bin/ast-grep")?;
    let sources = fetched("commons-lang/src")?;
    let ours = |folder: &Path, pattern: &str| {
        run(parsling()
            .args(["find", pattern, "--format=json", "--ext=java", "--grammar"])
            .args([&grammar, folder]))
    };
    let once = copied(&sources, "java", 1);
    for pattern in PATTERNS {
        let theirs = || {
            run(Command::new(&peer)
                .args(["run", "--lang=java", "--json=stream", "--pattern", pattern])
                .arg(once.path()))
        };
        let [own, other] = race([&|| ours(once.path(), pattern), &theirs]);
        compare(pattern, own.time, "ast-grep", other.time);
        let own_matches = matches(&own, "/start");
        let other_matches = matches(&other, "/range/byteOffset/start");
        let differing = own_matches.symmetric_difference(&other_matches).count();
        println!(
            "  {} matches, {differing} differ; {} MB against {} MB",
            own_matches.len(),
            own.megabytes,
            other.megabytes
        );
    }
    let tenfold = copied(&sources, "java", 10);
    let [small, large] = [&once, &tenfold].map(|folder| ours(folder.path(), PATTERNS[2]));
    println!(
        "ten times the files: {:.1} times the time, {} MB for {} MB",
        large.time.div_duration_f64(small.time),
        large.megabytes,
        small.megabytes
    );
    Some(())
}

fn format() -> Option<()> {
    let peer = fetched("peers/bin/stylua")?;
    let sources = fetched("Penlight")?;
    let config = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../examples/languages/lua/parsling.toml"
    );
    // Both may use only the first core.
    let on_one_core = |program: &std::ffi::OsStr, arguments: &[&str]| {
        let folder = copied(&sources, "lua", 1);
        run(Command::new("taskset")
            .args(["-c", "0"])
            .arg(program)
            .args(arguments)
            .current_dir(folder.path()))
    };
    let [ours, theirs] = race([
        &|| on_one_core(parsling().get_program(), &["fmt", "--config", config]),
        &|| {
            on_one_core(
                peer.as_os_str(),
                &["--indent-type=Spaces", "--num-threads=1", "."],
            )
        },
    ]);
    compare("format Penlight", ours.time, "StyLua", theirs.time);
    Some(())
}

fn main() {
    find();
    format();
}
