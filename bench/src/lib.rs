//! Timing and printing for the benchmarks. Each program in `bin/` measures one topic.

pub mod editor;
pub mod log;

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cpu_time::ThreadTime;
use parsling::Source;

/// The CPU time of one call of `work`.
pub fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let start = ThreadTime::now();
    drop(black_box(work()));
    start.elapsed()
}

/// The best time of each contender. They take turns, so that a busy moment hits them alike.
pub fn race<const N: usize>(rounds: usize, mut contenders: [&mut dyn FnMut(); N]) -> [Duration; N] {
    let mut best = [Duration::MAX; N];
    for _ in 0..rounds {
        for (best, contender) in best.iter_mut().zip(&mut contenders) {
            *best = time(contender).min(*best);
        }
    }
    best
}

/// Prints how many times as fast as `peer` we are, and gives that ratio.
pub fn compare(job: &str, ours: Duration, peer: &str, theirs: Duration) -> f64 {
    let ratio = theirs.as_secs_f64() / ours.as_secs_f64();
    println!("{job:<34} {ours:>10.2?}  {peer:<22} {theirs:>10.2?}  {ratio:>7.2}x");
    ratio
}

/// A path within the public repositories that `bench/fetch` brings. If it is not there, that is printed.
pub fn fetched(path: &str) -> Option<PathBuf> {
    let whole = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("target/inputs")
        .join(path);
    if !whole.exists() {
        println!("left out: what needs {path}; run bench/fetch first");
    }
    whole.exists().then_some(whole)
}

/// ANTLR's grammar for Java 8, and real sources in that language.
pub fn java_inputs() -> Option<(PathBuf, PathBuf)> {
    let grammar = fetched("grammars-v4/java/java8/Java8Parser.g4")?;
    Some((grammar, fetched("commons-lang/src/main")?))
}

/// A file of a grammar. Published ones are not always clean UTF-8.
pub fn read_grammar(path: &Path) -> std::io::Result<Source> {
    let text = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
    Ok(Source::new(
        path.to_string_lossy(),
        text.trim_start_matches('\u{FEFF}'),
    ))
}

/// All files below a folder, in order.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
        .into_iter()
        .flat_map(|path| {
            if path.is_dir() {
                files_under(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}
