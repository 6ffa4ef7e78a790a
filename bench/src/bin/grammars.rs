//! Grammars loaded at run time, against nom and pest; and how their time grows with the input.

#[path = "../../grammars/json.rs"]
mod json;

use std::hint::black_box;
use std::time::Duration;

use parsling::grammar::{self, Grammar, Language, Options};
use parsling::ide::Language as _;
use parsling_bench::{compare, race, time};
use pest::Parser;

const MEGABYTE: usize = 1_000_000;

fn load(text: &str) -> Grammar {
    grammar::compile(text, &Options::default()).unwrap()
}

fn main() {
    if std::env::args().nth(1).as_deref() == Some("memory") {
        return memory();
    }
    peers();
    let own = std::process::Command::new(std::env::current_exe().unwrap())
        .arg("memory")
        .status();
    assert!(own.unwrap().success());
    scaling();
    editing();
}

fn peers() {
    let (text, written) = (json::data(5 * MEGABYTE), json::ABNF);
    let ours = load(written);
    let vm = pest_vm::Vm::new(pest_meta::parse_and_optimize(json::PEST).unwrap().1);

    let tree = ours.parse(&text).unwrap();
    let count = tree.root().find_all("value").count() + tree.root().find_all("member").count();
    assert_eq!(count, json::value(text.as_str()).unwrap().1.count());
    assert_eq!(
        count + 1,
        json::Pest::parse(json::Rule::json, &text)
            .unwrap()
            .flatten()
            .count()
    );
    assert_eq!(
        count + 1,
        vm.parse("json", &text).unwrap().flatten().count()
    );
    println!(
        "{} bytes, {count} values and keys, {} nodes in our tree",
        text.len(),
        tree.root().descendants().len()
    );
    drop(tree);

    // The peers' trees have a number as one node.
    let alike = grammar::compile(written, &Options::default().with_token("number")).unwrap();
    let [
        recognize,
        parse,
        like_peers,
        first,
        nom_tree,
        nom_nothing,
        derive,
        interpreted,
    ] = race(
        7,
        [
            &mut || ours.recognize(&text).unwrap(),
            &mut || drop(black_box(ours.parse(&text).unwrap())),
            &mut || drop(black_box(alike.parse(&text).unwrap())),
            &mut || drop(black_box(load(written).parse(&text).unwrap())),
            &mut || drop(black_box(json::value(text.as_str()).unwrap())),
            &mut || _ = black_box(json::skip_value(&text).unwrap()),
            &mut || {
                drop(black_box(
                    json::Pest::parse(json::Rule::json, &text).unwrap(),
                ))
            },
            &mut || drop(black_box(vm.parse("json", &text).unwrap())),
        ],
    );
    compare("recognise", recognize, "nom, a tree", nom_tree);
    compare("recognise", recognize, "nom, building nothing", nom_nothing);
    for (job, ours) in [("tree", parse), ("tree, --token number", like_peers)] {
        compare(job, ours, "pest_vm", interpreted);
        compare(job, ours, "pest_derive", derive);
    }
    compare(
        "load the grammar, then a tree",
        first,
        "pest_derive",
        derive,
    );
}

/// In a process of its own, whose peak is then that of one parse.
fn memory() {
    let text = json::data(5 * MEGABYTE);
    black_box(load(json::ABNF).parse(&text).unwrap());
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let Some(peak) = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?
            .trim()
            .strip_suffix(" kB")?
            .parse::<f64>()
            .ok()
    }) else {
        return;
    };
    let times = peak * 1024.0 / text.len() as f64;
    println!(
        "peak memory of the process: {:.1} MB, {times:.1} times the input",
        peak * 1024.0 / 1e6
    );
}

fn repeated(bytes: usize, piece: impl Fn(usize) -> String) -> String {
    let mut length = 0;
    (0..)
        .map(piece)
        .take_while(|piece| (length += piece.len(), length < bytes).1)
        .collect()
}

/// Each time with a fresh grammar, so that nothing is remembered from the run before.
fn scaling() {
    let list = |bytes: usize| vec!["x"; bytes / 2].join(",");
    let sums = "Sum ::= Sum '+' Product | Product  Product ::= Product '*' Factor | Factor  Factor ::= [0-9]+ | '(' Sum ')'";
    /// A title, the grammar, a size, and the input of a size.
    type Job<'a> = (&'a str, &'a str, usize, &'a dyn Fn(usize) -> String);
    let jobs: [Job<'_>; 7] = [
        ("JSON", json::ABNF, 5 * MEGABYTE, &json::data),
        (
            "left-recursive list",
            "List ::= List ',' Item | Item  Item ::= 'x'",
            200_000,
            &list,
        ),
        (
            "right-recursive list",
            "List ::= Item ',' List | Item  Item ::= 'x'",
            200_000,
            &list,
        ),
        ("left-recursive sums", sums, 200_000, &|bytes| {
            repeated(bytes, |n| format!("{n}*(2+{n})+")) + "1"
        }),
        (
            "flat operators",
            "E ::= E '+' E | E '*' E | '(' E ')' | [0-9]+",
            200_000,
            &|bytes| repeated(bytes, |n| format!("{n}*(2+{n})+")) + "1",
        ),
        (
            "dangling else",
            "St ::= 'if' St ('else' St)? | 'go'\n@pass ' '",
            200_000,
            &|bytes| "if go else ".repeat(bytes / 11) + "go",
        ),
        ("nested JSON arrays", json::ABNF, 40_000, &|bytes| {
            "[".repeat(bytes / 2) + &"]".repeat(bytes / 2)
        }),
    ];
    for (name, written, bytes, data) in jobs {
        for text in [data(bytes), data(10 * bytes)] {
            let [recognize, parse] = race(
                2,
                [&mut || load(written).recognize(&text).unwrap(), &mut || {
                    drop(black_box(load(written).parse(&text).unwrap()))
                }],
            );
            let rate = |time: Duration| text.len() as f64 / 1e6 / time.as_secs_f64();
            println!(
                "{name:<22} {:>9} bytes  recognise {recognize:>9.2?} {:>6.1} MB/s  tree {parse:>9.2?} {:>6.1} MB/s",
                text.len(),
                rate(recognize),
                rate(parse)
            );
        }
    }
}

fn editing() {
    let text = json::data(MEGABYTE);
    for errors in [0, 1, 2, 10, 100] {
        let colons = text
            .match_indices("\": ")
            .map(|(at, _)| at + 1)
            .collect::<Vec<_>>();
        let mut broken = text.clone();
        (0..errors).rev().for_each(|error| {
            _ = broken.remove(colons[(2 * error + 1) * colons.len() / (2 * errors)])
        });
        let language = Language::new(load(json::ABNF));
        let took = time(|| assert_eq!(language.diagnostics(&broken).len(), errors));
        println!("first diagnostics of 1 MB of JSON, {errors:>3} errors {took:>9.2?}");
    }
}
