//! Trees of irregular JSON, against tree-sitter and pest. Our grammar is loaded afresh for each round.

#[path = "../../grammars/json.rs"]
mod json;

use std::fmt::Write;
use std::hint::black_box;

use fastrand::Rng;
use parsling::Source;
use parsling::grammar::{self, Grammar, Options};
use parsling_bench::{compare, race, read_grammar};
use pest::Parser as _;

const ROUNDS: usize = 7;
const MEGABYTE: usize = 1_000_000;

fn main() {
    json_trees(
        "JSON, syntax trees",
        &json_array(|random, out| syntax_tree(random, 0, out)),
    );
    json_trees(
        "JSON, random nesting",
        &json_array(|random, out| random_value(random, 11, out)),
    );
}

fn load(source: &Source) -> Grammar {
    grammar::compile_with(source, &Options::default(), read_grammar).unwrap()
}

fn peer(language: tree_sitter::Language) -> tree_sitter::Parser {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language).unwrap();
    parser
}

fn json_trees(job: &str, text: &str) {
    let (written, mut peer) = (
        Source::from(json::ABNF),
        peer(tree_sitter_json::LANGUAGE.into()),
    );
    assert!(!peer.parse(text, None).unwrap().root_node().has_error());
    let mut ours = || drop(black_box(load(&written).parse(text).unwrap()));
    // The allocator tidies up after tree-sitter in whatever runs next, so pest has a race of its own.
    let mut pest = || {
        drop(black_box(
            json::Pest::parse(json::Rule::json, text).unwrap(),
        ))
    };
    let [took, theirs] = race(ROUNDS, [&mut ours, &mut pest]);
    compare(job, took, "pest_derive", theirs);
    let [took, theirs] = race(
        ROUNDS,
        [&mut ours, &mut || {
            drop(black_box(peer.parse(text, None).unwrap()))
        }],
    );
    compare(job, took, "tree-sitter", theirs);
}

/// A megabyte of values that `write` makes.
fn json_array(write: impl Fn(&mut Rng, &mut String)) -> String {
    let (mut random, mut text) = (Rng::with_seed(1), "[".to_owned());
    while text.len() < MEGABYTE {
        write(&mut random, &mut text);
        text.push_str(",\n");
    }
    text + "null]"
}

/// An expression of a programming language, as a compiler would dump it.
fn syntax_tree(random: &mut Rng, depth: usize, out: &mut String) {
    const LEAVES: [(&str, &str); 3] = [("Name", "id"), ("Constant", "value"), ("Label", "text")];
    const BRANCHES: [(&str, &[&str]); 5] = [
        ("BinOp", &["left", "right"]),
        ("Attribute", &["value"]),
        ("Call", &["func", "args"]),
        ("If", &["test", "body", "orelse"]),
        ("Return", &["value"]),
    ];
    if random.usize(..14) < depth + 2 {
        let (kind, field) = LEAVES[random.usize(..LEAVES.len())];
        let word: String = (0..random.usize(1..12))
            .map(|_| random.lowercase())
            .collect();
        return write!(
            out,
            r#"{{"type": "{kind}", "{field}": "{word}", "line": {}}}"#,
            random.u32(1..3000)
        )
        .unwrap();
    }
    let (kind, fields) = BRANCHES[random.usize(..BRANCHES.len())];
    write!(out, r#"{{"type": "{kind}""#).unwrap();
    for field in fields {
        write!(out, r#", "{field}": "#).unwrap();
        if ["args", "body", "orelse"].contains(field) {
            joined(random, ['[', ']'], out, |random, out| {
                syntax_tree(random, depth + 1, out)
            });
        } else {
            syntax_tree(random, depth + 1, out);
        }
    }
    out.push('}');
}

fn random_value(random: &mut Rng, levels: usize, out: &mut String) {
    match random.u8(..if levels == 0 { 4 } else { 14 }) {
        0 => write!(out, "{}", random.i32(-999..9999)).unwrap(),
        1 => write!(out, "{:.2}", random.f64() * 100.0).unwrap(),
        2 => write!(
            out,
            "\"{}\"",
            random.alphanumeric().to_string().repeat(random.usize(..9))
        )
        .unwrap(),
        3 => out.push_str(["true", "false", "null"][random.usize(..3)]),
        4..9 => joined(random, ['[', ']'], out, |random, out| {
            random_value(random, levels - 1, out)
        }),
        _ => joined(random, ['{', '}'], out, |random, out| {
            write!(out, "\"{}\": ", random.lowercase()).unwrap();
            random_value(random, levels - 1, out);
        }),
    }
}

/// Up to three items between brackets.
fn joined(
    random: &mut Rng,
    [open, close]: [char; 2],
    out: &mut String,
    item: impl Fn(&mut Rng, &mut String),
) {
    out.push(open);
    for index in 0..random.usize(..4) {
        out.push_str(if index > 0 { ", " } else { "" });
        item(random, out);
    }
    out.push(close);
}
