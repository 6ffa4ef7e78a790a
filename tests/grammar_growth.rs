//! How the analyses of a grammar grow with its size. They are measured in allocated bytes, which
//! unlike time are the same on every run. The counter is a global allocator, so this is a program of
//! its own.
#![cfg(feature = "codegen")]

use std::collections::BTreeSet;

use parsling::grammar::{self, Grammar, Options};
use pretty_assertions::assert_eq;

fn load(text: &str) -> Grammar {
    grammar::compile(text, &Options::default()).unwrap()
}

fn joined(count: usize, gap: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(gap)
}

/// Every rule uses a choice of all rules, so each has the same large sets.
fn statements(count: usize) -> String {
    format!(
        "Prog ::= St*\nSt ::= {}\n{}\nID ::= [a-z]+\n@pass ' '",
        joined(count, " | ", |n| format!("s{n}")),
        joined(count, "\n", |n| format!(
            "s{n} ::= 'a{n}' ID ('b{n}' St)? ';'"
        )),
    )
}

/// Each rule starts with all that the next one does, so no two FIRST sets are equal.
fn chain(count: usize) -> String {
    let rules = joined(count, "\n", |n| {
        format!("r{n} ::= 'a{n}' 'b{n}' | r{}", n + 1)
    });
    format!("{rules}\nr{count} ::= 'z'\n@pass ' '")
}

/// Each part can be followed by all the later ones, so no two FOLLOW sets are equal.
fn options(count: usize) -> String {
    let parts = joined(count, " ", |n| format!("('a{n}' 'b{n}')?"));
    format!("Row ::= {parts}\n@pass ' '")
}

/// Four times the size may take six times the bytes, in all. Growth by the square would take sixteen.
fn assert_linear(shape: fn(usize) -> String, analysis: impl Fn(&Grammar)) {
    let [small, large] = [400, 1600].map(|count| {
        let grammar = load(&shape(count));
        allocation_counter::measure(|| analysis(&grammar)).bytes_total
    });
    assert!(large < 6 * small, "{small} bytes became {large}");
}

#[test]
fn the_search_for_conflicts_is_linear() {
    for shape in [statements, chain, options] {
        assert_linear(shape, |grammar| assert_eq!(grammar.conflicts(), []));
    }
}

#[test]
fn writing_code_is_linear() {
    for shape in [statements, chain, options] {
        assert_linear(shape, |grammar| assert!(grammar.to_rust().is_ok()));
    }
}

#[test]
fn covering_sentences_reach_all_of_a_wide_choice() {
    let grammar = load(&statements(600));
    let mut reached = BTreeSet::new();
    let sentences: Vec<_> = grammar.covering_sentences(0).collect();
    for sentence in &sentences {
        let tree = grammar.parse(sentence).unwrap();
        reached.extend(tree.root().descendants().map(|node| node.rule().to_owned()));
    }
    assert_eq!(reached, grammar.rules().map(str::to_owned).collect());
    assert!(sentences.len() < 200, "{} sentences", sentences.len());
}

#[test]
fn covering_recursive_differences_takes_little_work() {
    let grammar = load(
        "Left ::= ((Pair | Many) - 'xxy') ((Left | 'x' | 'z') - [xy]?) ([^x] | Pair | 'x'?)
         Many ::= ((Any - 'x') - 'y'+)*
         Any ::= Left* | 'xy' Any Pair | Left+ 'xx' Left | [xy] Any | [xy]?
         Pair ::= 'x' Pair 'y' | 'xy'",
    );
    let mut sentences = Vec::new();
    let cost = allocation_counter::measure(|| sentences.extend(grammar.covering_sentences(0)));
    assert!(cost.bytes_max < 32 << 20, "{cost:?}");
    assert!(!sentences.is_empty());
    for sentence in &sentences {
        assert_eq!(grammar.recognize(sentence), Ok(()));
    }
    // The grammar has now worked out more steps, which must not change what a seed gives.
    assert_eq!(grammar.covering_sentences(0).collect::<Vec<_>>(), sentences);
}
