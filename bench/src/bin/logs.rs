//! A million irregular log lines through a grammar and a formula, against the captures of `regex`.

use parsling::{grammar, lttl};
use parsling_bench::{compare, log, race};
use regex::Regex;

const GRAMMAR: &str = include_str!("../../../examples/access_log/access.ebnf");
const FORMULA: &str =
    r#"client " " clock " " method " " path " " status (status >= 500 ? " failed") " " agent"#;
/// The grammar's language, with a group for each variable of the formula.
const PATTERN: &str = r#"^([^ ]+) [^ ]+ [^ ]+ \[[0-9]+/[A-Z][a-z][a-z]/[0-9]+:([0-9]+:[0-9]+:[0-9]+) [+-][0-9]+\] "(?:([A-Z]+) ([^ ?"]+)(?:\?[^ "]*)? HTTP/[0-9.]+|-)" ([1-5][0-9][0-9]) (?:[0-9]+|-)(?: "(?:[^"\\]|\\[ -~])*" "((?:[^"\\]|\\[ -~])*)")?$"#;

fn by_extractor(log: &str, out: &mut String) {
    let grammar = grammar::compile(GRAMMAR, &Default::default()).unwrap();
    let formula = lttl::compile(FORMULA, &grammar.host()).unwrap();
    let mut extractor = grammar.extractor(formula.variables().map(|used| used.node));
    let mut result = String::new();
    out.clear();
    for line in log.lines() {
        let captures = extractor.parse(line).unwrap();
        formula.render_into(&captures, &mut result).unwrap();
        out.push_str(&result);
        out.push('\n');
    }
}

fn by_trees(log: &str, out: &mut String) {
    let grammar = grammar::compile(GRAMMAR, &Default::default()).unwrap();
    let formula = lttl::compile(FORMULA, &grammar.host()).unwrap();
    let grammar = grammar.showing(formula.variables().map(|used| used.node));
    let mut result = String::new();
    out.clear();
    for line in log.lines() {
        let tree = grammar.parse(line).unwrap();
        formula.render_into(&tree.root(), &mut result).unwrap();
        out.push_str(&result);
        out.push('\n');
    }
}

/// It reuses its capture locations, which is the crate's fastest way.
fn by_regex(log: &str, out: &mut String) {
    let regex = Regex::new(PATTERN).unwrap();
    let mut groups = regex.capture_locations();
    out.clear();
    for line in log.lines() {
        regex.captures_read(&mut groups, line).unwrap();
        let group = |number| {
            groups
                .get(number)
                .map_or("", |(start, end)| &line[start..end])
        };
        for number in 1..=5 {
            out.push_str(group(number));
            out.push(' ');
        }
        if group(5).parse::<u16>().unwrap() >= 500 {
            out.push_str("failed ");
        }
        out.push_str(group(6));
        out.push('\n');
    }
}

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let log: String = (0..1_000_000)
        .map(|_| log::access_line(&mut random) + "\n")
        .collect();
    let [mut extracted, mut from_trees, mut captured] = [const { String::new() }; 3];
    let [extractor, trees, regex] = race(
        3,
        [
            &mut || by_extractor(&log, &mut extracted),
            &mut || by_trees(&log, &mut from_trees),
            &mut || by_regex(&log, &mut captured),
        ],
    );
    assert!(
        extracted == captured && from_trees == captured,
        "the outputs differ"
    );
    println!("{} MB", log.len() / 1_000_000);
    compare("1,000,000 lines, extractor", extractor, "regex", regex);
    compare("1,000,000 lines, a tree of each", trees, "regex", regex);
}
