//! Grammars loaded at run time, against nom and pest. The standards' own grammars are taken from
//! `../shared` when that is beside the checkout.

#[path = "../../grammars/json.rs"]
mod json;

use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

use parsling::grammar::{self, Grammar, Ide, Language, Notation, Options};
use parsling::ide::Language as _;
use parsling_bench::{compare, race, time, verdict};
use pest::Parser;

const MEGABYTE: usize = 1_000_000;

fn shared(path: &str) -> Option<String> {
    std::fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../../shared/grammars")
            .join(path),
    )
    .ok()
}

fn load(text: &str) -> Grammar {
    grammar::compile(text, &Options::default()).unwrap()
}

fn main() {
    if std::env::args().nth(1).as_deref() == Some("memory") {
        return memory();
    }
    println!("JSON grammar: {}", json::grammar().0);
    peers();
    let own = std::process::Command::new(std::env::current_exe().unwrap())
        .arg("memory")
        .status();
    assert!(own.unwrap().success());
    scaling();
    editing();
}

fn peers() {
    let (text, written) = (json::data(5 * MEGABYTE), json::grammar().1);
    let ours = load(&written);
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
    let alike = grammar::compile(&written, &Options::default().with_token("number")).unwrap();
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
            &mut || drop(black_box(load(&written).parse(&text).unwrap())),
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
    compare("recognise", recognize, "nom, a tree", nom_tree, Some(1.0));
    compare(
        "recognise",
        recognize,
        "nom, building nothing",
        nom_nothing,
        Some(1.0),
    );
    for (job, ours) in [("tree", parse), ("tree, --token number", like_peers)] {
        compare(job, ours, "pest_vm", interpreted, Some(10.0));
        compare(job, ours, "pest_derive", derive, Some(2.0));
    }
    compare(
        "load the grammar, then a tree",
        first,
        "pest_derive",
        derive,
        None,
    );
}

/// In a process of its own, whose peak is then that of one parse.
fn memory() {
    let text = json::data(5 * MEGABYTE);
    black_box(load(&json::grammar().1).parse(&text).unwrap());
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
        "peak memory of the process: {:.1} MB, {times:.1} times the input; to spare {:.2}x{}",
        peak * 1024.0 / 1e6,
        10.0 / times,
        verdict(10.0 / times, Some(1.0))
    );
}

fn repeated(bytes: usize, piece: impl Fn(usize) -> String) -> String {
    let mut length = 0;
    (0..)
        .map(piece)
        .take_while(|piece| (length += piece.len(), length < bytes).1)
        .collect()
}

fn turtle(bytes: usize) -> String {
    let statement = |n: usize| {
        let list = "ex:item ".repeat(n % 4);
        format!(
            "ex:thing{n} a ex:Thing ; # number {n}\n  ex:label \"thing {n}\"@en, 'Ding'@de ;\n  ex:size {n}.5 ; ex:in <http://example.org/{}> ;\n  ex:parts [ ex:list ( {list}) ] .\n",
            n % 97
        )
    };
    "@prefix ex: <http://example.org/> .\n".to_owned() + &repeated(bytes, statement)
}

fn toml(bytes: usize) -> String {
    repeated(bytes, |n| {
        let ports = (0..n % 6)
            .map(|port| (8000 + port).to_string())
            .collect::<Vec<_>>()
            .join(", ");
        format!(
            "[servers.host{n}] # number {n}\nname = \"host {n}\"\nports = [{ports}]\nsince = 2020-01-{:02}T10:00:00Z\nload = {{ mean = {n}.25, on = true }}\n\n",
            n % 28 + 1
        )
    })
}

/// Each time with a fresh grammar, so that nothing is remembered from the run before.
fn scaling() {
    let list = |bytes: usize| vec!["x"; bytes / 2].join(",");
    let sums = "Sum ::= Sum '+' Product | Product  Product ::= Product '*' Factor | Factor  Factor ::= [0-9]+ | '(' Sum ')'";
    /// A title, the grammar if it is at hand, a size, and the input of a size.
    type Job<'a> = (&'a str, Option<String>, usize, &'a dyn Fn(usize) -> String);
    let jobs: [Job<'_>; 9] = [
        ("JSON", Some(json::grammar().1), 5 * MEGABYTE, &json::data),
        (
            "Turtle",
            shared("turtle/grammar.ebnf"),
            5 * MEGABYTE,
            &turtle,
        ),
        ("TOML", shared("toml/grammar.abnf"), 5 * MEGABYTE, &toml),
        (
            "left-recursive list",
            Some("List ::= List ',' Item | Item  Item ::= 'x'".to_owned()),
            200_000,
            &list,
        ),
        (
            "right-recursive list",
            Some("List ::= Item ',' List | Item  Item ::= 'x'".to_owned()),
            200_000,
            &list,
        ),
        (
            "left-recursive sums",
            Some(sums.to_owned()),
            200_000,
            &|bytes| repeated(bytes, |n| format!("{n}*(2+{n})+")) + "1",
        ),
        (
            "flat operators",
            Some("E ::= E '+' E | E '*' E | '(' E ')' | [0-9]+".to_owned()),
            200_000,
            &|bytes| repeated(bytes, |n| format!("{n}*(2+{n})+")) + "1",
        ),
        (
            "dangling else",
            Some("St ::= 'if' St ('else' St)? | 'go'\n@pass ' '".to_owned()),
            200_000,
            &|bytes| "if go else ".repeat(bytes / 11) + "go",
        ),
        (
            "nested JSON arrays",
            Some(json::grammar().1),
            40_000,
            &|bytes| "[".repeat(bytes / 2) + &"]".repeat(bytes / 2),
        ),
    ];
    for (name, written, bytes, data) in jobs {
        let Some(written) = written else { continue };
        for text in [data(bytes), data(10 * bytes)] {
            let [recognize, parse] = race(
                2,
                [
                    &mut || load(&written).recognize(&text).unwrap(),
                    &mut || drop(black_box(load(&written).parse(&text).unwrap())),
                ],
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
    let report = |job: &str, took: Duration, most: u64| {
        let ratio = most as f64 / 1000.0 / took.as_secs_f64();
        println!(
            "{job:<46} {took:>9.2?}  within {most} ms {ratio:>6.1}x{}",
            verdict(ratio, Some(1.0))
        );
    };
    if let Some(sparql) = shared("sparql/grammar.ebnf") {
        let ide = Ide::new(Notation::Ebnf)
            .with_options(Options::default().with_skip("SKIP").with_ignore_case(true));
        report(
            "diagnostics of the SPARQL grammar",
            race(10, [&mut || drop(black_box(ide.diagnostics(&sparql)))])[0],
            20,
        );
    }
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
        let language = Language::new(load(&json::grammar().1));
        report(
            &format!("first diagnostics of 1 MB of JSON, {errors} errors"),
            time(|| assert_eq!(language.diagnostics(&broken).len(), errors)),
            100,
        );
    }
}
