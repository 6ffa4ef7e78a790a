//! Trees of real source files, sound and with one token dropped from each, against tree-sitter. Our grammar is
//! loaded afresh for each round. The loading is timed apart, and filling its tables counts as parsing.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Duration;

use parsling::Source;
use parsling::grammar::{self, Grammar, NodeKind, Options};
use parsling_bench::{compare, fetched, files_under, read_grammar, time};

const ROUNDS: usize = 7;

struct Subject {
    name: &'static str,
    grammar: PathBuf,
    files: Vec<PathBuf>,
    peer: tree_sitter::Language,
}

fn main() {
    let only = std::env::args().nth(1).unwrap_or_default();
    for subject in subjects() {
        if subject.name.contains(&only) {
            measure(&subject);
        }
    }
}

fn subjects() -> Vec<Subject> {
    let example = |name: &str| {
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join(format!("../examples/languages/{name}/{name}.ebnf"))
    };
    let with_extension = |mut files: Vec<PathBuf>, extension: &str| {
        files.retain(|path| path.extension().is_some_and(|own| own == extension));
        files
    };
    let java = |name, grammar| {
        Some(Subject {
            name,
            grammar: fetched(grammar)?,
            files: with_extension(files_under(&fetched("commons-lang/src/main")?), "java"),
            peer: tree_sitter_java::LANGUAGE.into(),
        })
    };
    let lua = fetched("Penlight").map(|folder| Subject {
        name: "Lua",
        grammar: example("lua"),
        files: with_extension(files_under(&folder), "lua"),
        peer: tree_sitter_lua::LANGUAGE.into(),
    });
    let python = fetched("python/lib/python3.13").map(|folder| Subject {
        name: "Python",
        grammar: example("python"),
        files: with_extension(
            files_under(&folder)
                .into_iter()
                .filter(|path| path.parent() == Some(&folder))
                .collect(),
            "py",
        ),
        peer: tree_sitter_python::LANGUAGE.into(),
    });
    let tuned = java("Java, tuned", "grammars-v4/java/java/JavaParser.g4");
    let specified = java(
        "Java, as specified",
        "grammars-v4/java/java8/Java8Parser.g4",
    );
    [tuned, specified, lua, python]
        .into_iter()
        .flatten()
        .collect()
}

fn load(source: &Source) -> Grammar {
    grammar::compile_with(source, &Options::default(), read_grammar).unwrap()
}

/// The text without a token that is drawn at random, such that it no longer matches.
fn broken(grammar: &Grammar, text: &str, random: &mut fastrand::Rng) -> Option<String> {
    let tree = grammar.clone().with_lossless(true).parse(text).ok()?;
    let leaves = tree
        .root()
        .descendants()
        .filter(|node| node.is_leaf() && node.kind() != NodeKind::Skipped);
    let tokens: Vec<_> = leaves
        .filter(|leaf| !leaf.text().trim().is_empty())
        .map(|leaf| leaf.span())
        .collect();
    let without = |token: &parsling::Span| [&text[..token.start], &text[token.end..]].concat();
    (0..20)
        .filter_map(|_| random.choice(&tokens))
        .map(without)
        .find(|text| grammar.recognize(text).is_err())
}

fn measure(subject: &Subject) {
    let written = read_grammar(&subject.grammar).unwrap();
    let grammar = load(&written);
    // A file that the grammar refuses is left out for both sides.
    let texts = subject
        .files
        .iter()
        .filter_map(|path| std::fs::read_to_string(path).ok());
    let sound: Vec<String> = texts
        .filter(|text| grammar.recognize(text).is_ok())
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let broken: Vec<String> = sound
        .iter()
        .filter_map(|text| broken(&grammar, text, &mut random))
        .collect();
    let bytes: usize = sound.iter().map(String::len).sum();
    let nodes: usize = sound
        .iter()
        .map(|text| grammar.parse(text).unwrap().root().descendants().len())
        .sum();
    println!(
        "{}: {} of {} files, {bytes} bytes, {nodes} nodes",
        subject.name,
        sound.len(),
        subject.files.len()
    );

    let mut peer = tree_sitter::Parser::new();
    peer.set_language(&subject.peer).unwrap();
    let mut best = [Duration::MAX; 7];
    for _ in 0..ROUNDS {
        let ours = |texts: &[String], work: fn(&Grammar, &String)| {
            let fresh = load(&written);
            time(|| texts.iter().for_each(|text| work(&fresh, text)))
        };
        let mut theirs = |texts: &[String]| {
            time(|| {
                texts
                    .iter()
                    .for_each(|text| drop(black_box(peer.parse(text, None))))
            })
        };
        let round = [
            time(|| load(&written)),
            ours(&sound, |grammar, text| drop(black_box(grammar.parse(text)))),
            ours(&sound, |grammar, text| {
                drop(black_box(grammar.recognize(text)))
            }),
            ours(&broken, |grammar, text| {
                drop(black_box(grammar.parse_recovering(text)))
            }),
            theirs(&sound),
            theirs(&broken),
            time(|| {
                sound
                    .iter()
                    .filter(|_| subject.name == "Python")
                    .for_each(|text| drop(black_box(ruff_python_parser::parse_module(text))))
            }),
        ];
        best = std::array::from_fn(|job| best[job].min(round[job]));
    }
    let [
        loading,
        tree,
        verdict,
        repaired,
        their_tree,
        their_repaired,
        ruff,
    ] = best;
    println!("  loading the grammar takes {loading:.2?}");
    compare("  sound", tree, "tree-sitter", their_tree);
    compare("  only a verdict", verdict, "tree-sitter", their_tree);
    compare(
        "  one token dropped",
        repaired,
        "tree-sitter",
        their_repaired,
    );
    if subject.name == "Python" {
        compare("  sound, by Ruff's parser", ruff, "tree-sitter", their_tree);
    }
}
