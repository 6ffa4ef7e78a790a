//! Every parser and evaluator at ten times the size, and with ten times the errors, as whole runs of the command.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use wait4::Wait4;

struct Job {
    name: &'static str,
    /// `FILE` stands for the file that grows.
    arguments: &'static [&'static str],
    /// The file: its start, the part that is repeated with `%` as its number, and its end.
    text: [&'static str; 3],
    count: usize,
    status: i32,
}

const fn job(
    name: &'static str,
    arguments: &'static [&'static str],
    text: [&'static str; 3],
    count: usize,
    status: i32,
) -> Job {
    Job {
        name,
        arguments,
        text,
        count,
        status,
    }
}

const LTTL: &[&str] = &["lttl", "--once", "--var", "a=some text", "-f", "FILE"];
const BRACE: &[&str] = &["brace", "--once", "--var", "a=some text", "-f", "FILE"];
const LEX: &[&str] = &["lex", "--test", "-f", "FILE"];
const LUST: &[&str] = &["lust", "-f", "FILE"];
const EBNF: &[&str] = &["check", "--lang", "ebnf", "FILE"];
const ABNF: &[&str] = &["check", "--lang", "abnf", "FILE"];
const LIST: &[&str] = &["grammar", "parse", "list.ebnf", "FILE", "--format", "json"];

const JOBS: &[Job] = &[
    job(
        "LTTL source",
        LTTL,
        ["", "a ^ 'T' ? upper(a.2.`_`*\"x\"*\"y\") : a\n", ""],
        5000,
        0,
    ),
    job("LTTL errors", LTTL, ["", "a = b% ? uper(a)\n", ""], 5000, 1),
    job(
        "LTTL, one long value",
        &["lttl", "len(-line*\"É\"*\"e\")", "FILE"],
        ["", "café % ", ""],
        100_000,
        0,
    ),
    job(
        "brace source",
        BRACE,
        ["", "% {if,{a},{upper,{a}},none}\n", ""],
        10_000,
        0,
    ),
    job("brace errors", BRACE, ["", "{uper,{b%}}\n", ""], 10_000, 1),
    job("pattern source", LEX, ["", "[{a-z}+_#+]", ""], 10_000, 0),
    job("pattern warnings", LEX, ["", "[\\d]", ""], 10_000, 0),
    job(
        "pattern search",
        &["lex", "-o", "#+.#+", "FILE"],
        ["", "line % took 0.% s\n", ""],
        200_000,
        0,
    ),
    job(
        "XML names",
        &["check", "--lang", "xml-name", "FILE"],
        ["", "größe%\n", ""],
        50_000,
        0,
    ),
    job(
        "XML name errors",
        &["check", "--lang", "xml-name", "FILE"],
        ["", "%\n", ""],
        10_000,
        1,
    ),
    job(
        "Lust source",
        LUST,
        ["", "  @iter{\"2\", _=\"\\n\"}:{{$i1 @if(a)<{{%}}>}}\n", ""],
        5000,
        0,
    ),
    job("Lust errors", LUST, ["", "@nope% @if(\n", ""], 5000, 1),
    job(
        "Lust, JSON data",
        &["lust", "@map{.}:{{$a\n}}", "FILE"],
        ["[", "{\"a\": %, \"b\": [true]},", "{}]"],
        30_000,
        0,
    ),
    job(
        "Lust, YAML data",
        &["lust", "@map{.}:{{$a\n}}", "FILE", "--from", "yaml"],
        ["", "- a: %\n  b: [true]\n", ""],
        30_000,
        0,
    ),
    job(
        "Lust, TOML data",
        &["lust", "@map{x}:{{$a\n}}", "FILE", "--from", "toml"],
        ["", "[[x]]\na = %\n", ""],
        30_000,
        0,
    ),
    job(
        "EBNF source",
        EBNF,
        ["S ::= 'a'", " | 'k%' [a-z]+ (',' S)?\n", ""],
        3000,
        0,
    ),
    job("EBNF errors", EBNF, ["", "R% ::= Missing%\n", ""], 3000, 1),
    job(
        "ABNF source",
        ABNF,
        ["s = \"a\"\n", "s =/ \"k%\" 1*ALPHA [\",\" s]\n", ""],
        3000,
        0,
    ),
    job("ABNF errors", ABNF, ["", "r% = )\n", ""], 3000, 1),
    job("grammar input", LIST, ["", "(a,b),", "a"], 30_000, 0),
    job(
        "CSV records",
        &["lttl", "a b", "FILE"],
        ["a,b\n", "%,\"x, y\"\n", ""],
        200_000,
        0,
    ),
    job(
        "CSV errors",
        &["lttl", "a b", "FILE"],
        ["a,b\n", "%,\"x\n", ""],
        20_000,
        1,
    ),
    job(
        "JSON records",
        &["lttl", "[a.b]", "FILE"],
        ["[", "{\"a\": {\"b\": %}},", "{}]"],
        100_000,
        0,
    ),
    job(
        "JSON errors",
        &["lttl", "a", "FILE"],
        ["", "{\"a\": %,}\n", ""],
        20_000,
        1,
    ),
];

/// The best CPU time, and the peak memory in megabytes.
fn measure(job: &Job, count: usize, folder: &Path) -> (Duration, f64) {
    let [start, part, end] = job.text;
    // Written piece by piece, since a child's peak memory starts from its parent's.
    let mut file = std::io::BufWriter::new(std::fs::File::create(folder.join("FILE")).unwrap());
    let pieces = (0..count).map(|number| part.replace('%', &number.to_string()));
    for piece in [start.to_owned()]
        .into_iter()
        .chain(pieces)
        .chain([end.to_owned()])
    {
        std::io::Write::write_all(&mut file, piece.as_bytes()).unwrap();
    }
    file.into_inner().unwrap();

    let run = |_| {
        let mut command =
            Command::new(std::env::var("PARSLING").expect("run this through bench/run"));
        command
            .args(job.arguments)
            .current_dir(folder)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let used = command.spawn().unwrap().wait4().unwrap();
        assert_eq!(used.status.code(), Some(job.status), "{}", job.name);
        (used.rusage.utime + used.rusage.stime, used.rusage.maxrss)
    };
    let (time, memory) = (0..5).map(run).min().unwrap();
    (time, memory as f64 / 1e6)
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("list.ebnf"),
        "List ::= Item ',' List | Item\nItem ::= [a-z] | '(' List ')'",
    )
    .unwrap();
    for job in JOBS {
        let [(time, memory), (long, much)] =
            [job.count, 10 * job.count].map(|count| measure(job, count, folder.path()));
        let growth = long.as_secs_f64() / time.as_secs_f64();
        println!(
            "{:<22} {:>8} parts {time:>9.1?} {memory:>6.1} MB   ten times: {growth:>5.1}x the time, {:>4.1}x the memory",
            job.name,
            job.count,
            much / memory
        );
    }
}
