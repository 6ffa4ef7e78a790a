//! Timing and printing for the benchmarks. Each program in `bin/` measures one topic.

pub mod log;

use std::hint::black_box;
use std::time::Duration;

use cpu_time::ThreadTime;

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

/// Prints how many times as fast as `peer` we are, against the goal if there is one, and gives that ratio.
pub fn compare(job: &str, ours: Duration, peer: &str, theirs: Duration, goal: Option<f64>) -> f64 {
    let ratio = theirs.as_secs_f64() / ours.as_secs_f64();
    println!(
        "{job:<34} {ours:>10.2?}  {peer:<22} {theirs:>10.2?}  {ratio:>7.2}x{}",
        verdict(ratio, goal)
    );
    ratio
}

/// "(goal 2x: met)", or nothing without a goal.
pub fn verdict(ratio: f64, goal: Option<f64>) -> String {
    goal.map_or(String::new(), |goal| {
        format!(
            "  (goal {goal}x: {})",
            if ratio >= goal { "met" } else { "MISSED" }
        )
    })
}

/// All files below a folder, in order.
pub fn files_under(folder: &std::path::Path) -> Vec<std::path::PathBuf> {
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
