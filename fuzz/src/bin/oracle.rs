//! The engine against the brute-force definition of matching and of the first reading.
#![no_main]

#[path = "../../../tests/grammar/reference.rs"]
mod reference;

use std::ops::Range;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use parsling::grammar::{self, Options};
use reference::{EXCLUDED, Expr, RULES, Reference, Rules, texts};

const DEPTH: u32 = 3;

/// An expression that mentions only these rules. What it excludes or looks for is as `Rules` requires.
fn expr(bytes: &mut Unstructured<'_>, rules: Range<usize>, depth: u32) -> Result<Expr> {
    let part = |bytes: &mut Unstructured<'_>| expr(bytes, rules.clone(), depth - 1);
    let parts = |bytes: &mut Unstructured<'_>| {
        let count = bytes.int_in_range(2..=3)?;
        (0..count).map(|_| part(bytes)).collect::<Result<_>>()
    };
    Ok(
        match bytes.int_in_range(0..=if depth == 0 { 3 } else { 9 })? {
            1 => Expr::Class(bytes.choose(&["ab", "abc"])?),
            2 | 3 if !rules.is_empty() => {
                Expr::Rule(rules.start + bytes.choose_index(rules.len())?)
            }
            4 | 5 => Expr::Sequence(parts(bytes)?),
            6 => Expr::Choice(parts(bytes)?),
            7 => {
                let counts = [(0, None), (1, None), (2, None), (0, Some(1)), (1, Some(2))];
                let &(min, max) = bytes.choose(&counts)?;
                Expr::Repeat(Box::new(part(bytes)?), min, max)
            }
            8 if !rules.is_empty() => {
                let excluded = if rules.start < EXCLUDED {
                    EXCLUDED..RULES
                } else {
                    0..0
                };
                Expr::Difference(
                    Box::new(part(bytes)?),
                    Box::new(expr(bytes, excluded, depth - 1)?),
                )
            }
            9 => Expr::Lookahead(Box::new(expr(bytes, 0..0, depth - 1)?), bytes.arbitrary()?),
            _ => Expr::Text(bytes.choose(&["a", "b", "c", "ab", ""])?),
        },
    )
}

fn rules(bytes: &mut Unstructured<'_>) -> Result<Rules> {
    let first_mentioned = |rule| if rule < EXCLUDED { 0 } else { EXCLUDED };
    (0..RULES)
        .map(|rule| expr(bytes, first_mentioned(rule)..RULES, DEPTH))
        .collect::<Result<_>>()
        .map(Rules)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(rules) = rules(&mut Unstructured::new(bytes)) else {
        return;
    };
    let loaded = grammar::compile(format!("{rules:?}"), &Options::default());
    // To explain a mismatch takes long, so each run tries a part of those.
    for (index, text) in texts().iter().enumerate() {
        let mut reference = Reference::new(&rules, text);
        let matches = reference.matches(text.len());
        let Ok(grammar) = &loaded else {
            assert!(!matches, "{rules:?} matches {text:?}, but {loaded:?}");
            continue;
        };
        if !matches && index % 16 != bytes.len() % 16 {
            continue;
        }
        assert_eq!(
            grammar.recognize(text).is_ok(),
            matches,
            "{rules:?}{text:?}"
        );
        let Some(expected) = reference.tree() else {
            continue;
        };
        let tree = grammar.parse_full(text).expect("it matches");
        let nodes = tree.root().descendants().map(|node| {
            let rule = node.rule()[1..].parse().expect("rules are named r0, r1, …");
            (rule, node.span().start, node.span().end)
        });
        assert_eq!(nodes.collect::<Vec<_>>(), expected, "{rules:?}{text:?}");
    }
});
