//! Grammars of ANTLR 4, against ANTLR itself. It needs a JDK, and ANTLR's complete jar in `ANTLR_JAR`.
//!
//! It times the trees of Java files against ANTLR's generated parser, and then compares verdicts and
//! trees on all of antlr/grammars-v4. That takes long, so the argument `speed` or `agreement` picks one.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use parsling::Error;
use parsling::grammar::{self, Grammar, NodeKind, Options, Tree};
use parsling_bench::{compare, fetched, files_under, race, read_grammar, time};
use serde_json::Value;

/// ANTLR's parser for this grammar needs about a minute for this many bytes.
const MAX_JAVA_BYTES: usize = 1_000_000;

fn main() {
    if std::env::var_os("ANTLR_JAR").is_none() {
        return println!("left out: this needs the path of ANTLR's complete jar in ANTLR_JAR");
    }
    let is_wanted = |part| std::env::args().nth(1).is_none_or(|named| named == part);
    let Some(grammars) = fetched("grammars-v4") else {
        return;
    };
    if is_wanted("speed")
        && let Some(sources) = fetched("commons-lang/src/main")
    {
        speed(&grammars, &sources);
    }
    if is_wanted("agreement") {
        agreement(&grammars);
    }
}

fn load(path: &Path, start: &str) -> Result<Grammar, Error> {
    let options = Options::default().with_start(start);
    grammar::compile_with(read_grammar(path).unwrap(), &options, read_grammar)
}

fn output(command: &mut Command) -> String {
    let output = command.stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success(), "{command:?} has failed");
    String::from_utf8(output.stdout).unwrap()
}

fn jar() -> String {
    std::env::var("ANTLR_JAR").expect("ANTLR_JAR names the complete jar of ANTLR 4")
}

fn own_source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("antlr")
        .join(name)
}

/// ANTLR's view of a tree: the parser rules that read something, outer ones first.
fn rule_nodes(tree: &Tree<'_>) -> String {
    let rules = tree.root().descendants().filter(|node| {
        node.kind() == NodeKind::Rule
            && node.rule().starts_with(char::is_lowercase)
            && !node.span().is_empty()
    });
    rules
        .map(|node| format!("{} {} {}", node.rule(), node.span().start, node.span().end))
        .collect::<Vec<_>>()
        .join(",")
}

#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    grammars_that_agree: usize,
    verdicts: usize,
    equal_verdicts: usize,
    trees: usize,
    equal_trees: usize,
}

fn agreement(grammars: &Path) {
    let judged = output(
        Command::new("java")
            .args(["-Xss256m", "-cp", &jar()])
            .arg(own_source("Judge.java"))
            .arg(grammars),
    );
    let cases: Vec<Value> = judged
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let (mut tally, mut loads) = (Tally::default(), Vec::new());
    for cases in cases.chunk_by(|a, b| a["grammar"] == b["grammar"]) {
        let [path, start] = ["grammar", "start"].map(|key| cases[0][key].as_str().unwrap());
        let mut loaded = None;
        loads.push((time(|| loaded = Some(load(Path::new(path), start))), path));
        let equal_before = tally.equal_verdicts;
        match loaded.unwrap() {
            Ok(grammar) => cases
                .iter()
                .for_each(|case| judge(&grammar, case, &mut tally)),
            Err(error) => println!("does not load: {}", error.first()),
        }
        tally.grammars += 1;
        tally.grammars_that_agree +=
            usize::from(tally.equal_verdicts - equal_before == cases.len());
        tally.verdicts += cases.len();
        tally.trees += cases.iter().filter(|case| case["tree"].is_string()).count();
    }
    loads.sort_unstable();
    loads
        .iter()
        .rev()
        .take(3)
        .for_each(|(took, path)| println!("loading takes {took:.2?} for {path}"));
    println!("{tally:#?}");
}

fn judge(grammar: &Grammar, case: &Value, tally: &mut Tally) {
    let name = &case["name"];
    match (
        grammar.parse_full(case["input"].as_str().unwrap()),
        case["tree"].as_str(),
    ) {
        (Ok(tree), Some(expected)) => {
            let ours = rule_nodes(&tree);
            tally.equal_verdicts += 1;
            tally.equal_trees += usize::from(ours == expected);
            if let Some((ours, theirs)) = ours
                .split(',')
                .chain([""])
                .zip(expected.split(',').chain([""]))
                .find(|(a, b)| a != b)
            {
                println!("{name}: we have `{ours}` where ANTLR has `{theirs}`");
            }
        }
        (Err(error), None) if error.first().code() != "grammar::limit" => tally.equal_verdicts += 1,
        (Err(error), _) => println!("{name}: {}", error.first()),
        (Ok(_), None) => println!("{name}: only ANTLR refuses it"),
    }
}

fn speed(grammars: &Path, sources: &Path) {
    let (folder, start) = (grammars.join("java/java8"), "compilationUnit");
    let fresh = || load(&folder.join("Java8Parser.g4"), start).unwrap();
    let (loaded, mut bytes) = (fresh(), 0);
    let mut paths = files_under(sources);
    fastrand::Rng::with_seed(1).shuffle(&mut paths);
    let (paths, texts): (Vec<PathBuf>, Vec<String>) = (paths.into_iter())
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "java")
        })
        .filter_map(|path| Some((path.clone(), std::fs::read_to_string(path).ok()?)))
        .filter(|(_, text)| loaded.recognize(text).is_ok())
        .take_while(|(_, text)| (bytes += text.len(), bytes <= MAX_JAVA_BYTES).1)
        .unzip();
    println!(
        "{} files, {} bytes",
        texts.len(),
        texts.iter().map(String::len).sum::<usize>()
    );

    let classes = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/antlr");
    let class_path = format!("{}:{}", jar(), classes.display());
    output(
        Command::new("java")
            .current_dir(&folder)
            .args(["-jar", &jar(), "Java8Lexer.g4", "Java8Parser.g4", "-o"])
            .arg(&classes),
    );
    let mut generated = files_under(&classes);
    generated.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "java")
    });
    output(
        Command::new("javac")
            .args(["-cp", &class_path, "-d"])
            .arg(&classes)
            .args(generated)
            .arg(own_source("Timer.java")),
    );
    let timed = output(
        Command::new("java")
            .args([
                "-Xss64m",
                "-cp",
                &class_path,
                "Timer",
                "Java8Lexer",
                "Java8Parser",
                start,
            ])
            .args(paths),
    );
    let theirs: Vec<Duration> = timed
        .lines()
        .map(|nanos| Duration::from_nanos(nanos.parse().unwrap()))
        .collect();

    let parse_all = |grammar: &Grammar| {
        texts
            .iter()
            .for_each(|text| drop(black_box(grammar.parse_full(text).unwrap())))
    };
    let [first, again] = race(5, [&mut || parse_all(&fresh()), &mut || parse_all(&loaded)]);
    compare(
        "Java, grammar loaded afresh",
        first,
        "ANTLR, first round",
        theirs[0],
    );
    compare(
        "Java, grammar used before",
        again,
        "ANTLR, second round",
        theirs[1],
    );
}
