//! The whole command on a million log records: on one thread against mawk and jq, then on two against one.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use parsling_bench::{compare, log};
use wait4::Wait4;

const FORMULA: &str =
    r#"Content ^ "Failed password" ? (Time " " Content."from ";5." port";-5) : EventId"#;
const AWK: &str = r#"NR > 1 { if (index($7, "Failed password")) { s = substr($7, index($7, "from ") + 5); print $4 " " substr(s, 1, index(s, " port") - 1) } else print $8 }"#;
const JQ: &str = r#"if (.Content | contains("Failed password")) then .Time + " " + (.Content | split("from ")[1] | split(" port")[0]) else .EventId end"#;

fn write_log(path: &Path, rows: usize) {
    let (mut file, mut random) = (
        BufWriter::new(File::create(path).unwrap()),
        fastrand::Rng::with_seed(1),
    );
    let separator = path.extension().and_then(|extension| {
        [("csv", ","), ("tsv", "\t")]
            .into_iter()
            .find(|(own, _)| extension == *own)
    });
    if let Some((_, separator)) = separator {
        writeln!(file, "{}", log::COLUMNS.join(separator)).unwrap();
    }
    for row in (0..rows).map(|index| log::row(index, &mut random)) {
        let members = || {
            log::COLUMNS
                .iter()
                .zip(&row)
                .map(|(name, value)| format!("\"{name}\":\"{value}\""))
                .collect::<Vec<_>>()
        };
        writeln!(
            file,
            "{}",
            separator.map_or_else(
                || format!("{{{}}}", members().join(",")),
                |(_, separator)| row.join(separator)
            )
        )
        .unwrap();
    }
}

/// User and system CPU time, and peak memory in bytes.
fn run(program: &str, arguments: &[&str], input: &Path, output: &Path) -> (Duration, u64) {
    let child = Command::new(program)
        .args(arguments)
        .arg(input)
        .stdout(File::create(output).unwrap())
        .spawn();
    let used = child
        .unwrap_or_else(|error| panic!("cannot run {program}: {error}"))
        .wait4()
        .unwrap();
    assert!(used.status.success(), "{program} failed");
    (used.rusage.utime + used.rusage.stime, used.rusage.maxrss)
}

fn main() {
    let parsling = std::env::var("PARSLING").expect("run this through bench/run");
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let ours = |input: &str, output: &str| {
        run(
            &parsling,
            &["lttl", FORMULA, "--jobs", "1"],
            &path(input),
            &path(output),
        )
    };
    ["log.csv", "log.tsv", "log.jsonl"]
        .into_iter()
        .for_each(|name| write_log(&path(name), 1_000_000));
    write_log(&path("short.tsv"), 100_000);

    let (mut best, mut peak) = ([Duration::MAX; 6], [0; 6]);
    for round in 0..7 {
        let runs = [
            ours("log.tsv", "0"),
            ours("log.csv", "1"),
            ours("log.jsonl", "2"),
            run("mawk", &["-F", "\t", AWK], &path("log.tsv"), &path("3")),
            if round < 2 {
                run("jq", &["-r", JQ], &path("log.jsonl"), &path("4"))
            } else {
                (Duration::MAX, 0)
            },
            ours("short.tsv", "5"),
        ];
        for (index, (time, memory)) in runs.into_iter().enumerate() {
            (best[index], peak[index]) = (best[index].min(time), peak[index].max(memory));
        }
    }
    let expected = digest(&path("3"));
    assert!(
        ["0", "1", "2", "4"]
            .iter()
            .all(|output| digest(&path(output)) == expected),
        "the outputs differ"
    );

    compare("1,000,000 records, TSV", best[0], "mawk", best[3]);
    compare("1,000,000 records, CSV", best[1], "mawk on TSV", best[3]);
    compare("1,000,000 records, JSON Lines", best[2], "jq", best[4]);
    let megabytes = |bytes: u64| bytes as f64 / 1e6;
    println!(
        "peak memory {:.1} MB",
        megabytes(peak[..3].iter().copied().max().unwrap())
    );
    println!(
        "a tenth of the TSV: {:.2?} and {:.1} MB",
        best[5],
        megabytes(peak[5])
    );
    for name in ["log.tsv", "log.csv", "log.jsonl"] {
        two_threads_against_one(&parsling, &path(name), &path("6"), expected);
    }
}

/// Only the wall clock shows what a second core gains, so this needs two that are idle. The CPU times
/// show what sharing the work costs, on a busy machine too.
fn two_threads_against_one(parsling: &str, input: &Path, output: &Path, expected: u64) {
    let (mut wall, mut cpu, mut peak) = ([Duration::MAX; 2], [Duration::MAX; 2], 0);
    for _ in 0..7 {
        for (index, jobs) in ["1", "2"].into_iter().enumerate() {
            // Emptying the last output would be timed too.
            _ = fs::remove_file(output);
            let start = Instant::now();
            let (time, memory) = run(parsling, &["lttl", FORMULA, "--jobs", jobs], input, output);
            wall[index] = wall[index].min(start.elapsed());
            (cpu[index], peak) = (cpu[index].min(time), peak.max(memory));
        }
        assert!(digest(output) == expected, "the outputs differ");
    }
    let format = input.extension().unwrap().display();
    let job = |clock| format!("{format}, two threads, {clock}");
    compare(&job("wall clock"), wall[1], "one thread", wall[0]);
    compare(&job("CPU time"), cpu[1], "one thread", cpu[0]);
    println!("peak memory {:.1} MB", peak as f64 / 1e6);
}

/// A child's peak memory starts at its parent's, so no output is ever held whole.
fn digest(path: &Path) -> u64 {
    let mut hasher = DefaultHasher::new();
    for line in BufReader::new(File::open(path).unwrap()).lines() {
        line.unwrap().hash(&mut hasher);
    }
    hasher.finish()
}
