//! The engine against the reference, on random grammars.

use std::cell::Cell;

use nom_locate::LocatedSpan;
use parsling::grammar::{self, Language, Options, Tree};
use proptest::prelude::*;

use crate::common::{assert_sound, seeded};
use crate::random::rules;
use crate::reference::{Reference, Rules, texts};

fn nodes(tree: &Tree<'_>) -> Vec<(usize, usize, usize)> {
    tree.root()
        .descendants()
        .map(|node| {
            (
                node.rule()[1..].parse().unwrap(),
                node.span().start,
                node.span().end,
            )
        })
        .collect()
}

fn cases(usual: u32) -> ProptestConfig {
    seeded(std::env::var("GRAMMAR_CASES").map_or(usual, |cases| cases.parse().unwrap()))
}

fn loaded(rules: &Rules) -> Option<grammar::Grammar> {
    loaded_text(format!("{rules:?}"))
}

thread_local! {
    /// How many grammars this test has tried to load, and how many of them it had to skip.
    static TRIED_AND_SKIPPED: Cell<(u32, u32)> = const { Cell::new((0, 0)) };
}

/// Only a start rule that never ends may keep these grammars from loading, and only some may have one.
fn loaded_text(written: String) -> Option<grammar::Grammar> {
    let result = grammar::compile(written, &Options::default());
    let (tried, skipped) = TRIED_AND_SKIPPED.get();
    let (tried, skipped) = (tried + 1, skipped + u32::from(result.is_err()));
    TRIED_AND_SKIPPED.set((tried, skipped));
    assert!(
        tried < 30 || 2 * skipped < tried,
        "{skipped} of {tried} grammars were skipped"
    );
    result
        .inspect_err(|error| assert_eq!(error.first().code(), "grammar::endless_rule"))
        .ok()
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn verdicts_prefixes_and_trees_are_those_of_the_reference(rules in rules()) {
        let grammar = loaded(&rules);
        for text in texts() {
            let mut reference = Reference::new(&rules, &text);
            let Some(grammar) = &grammar else {
                prop_assert!(!reference.matches(text.len()));
                continue;
            };
            prop_assert_eq!(grammar.recognize(&text).is_ok(), reference.matches(text.len()), "{:?}", text);
            let prefix = grammar.parser::<_, parsling::Diagnostic>("r0").unwrap()(LocatedSpan::new(&text));
            let longest = (0..=text.len()).rfind(|&end| reference.matches(end));
            prop_assert_eq!(prefix.ok().map(|(rest, _)| rest.location_offset()), longest, "{:?}", text);
            let Some(full) = reference.tree() else { continue };
            prop_assert_eq!(&nodes(&grammar.parse_full(&text).unwrap()), &full, "{:?}", text);
            // The usual tree is the same reading, with some nodes left out.
            let mut remaining = full.iter();
            let compact = nodes(&grammar.parse(&text).unwrap());
            prop_assert!(compact.iter().all(|node| remaining.any(|known| known == node)), "{:?}: {:?}", text, compact);
        }
    }
}

proptest! {
    #![proptest_config(cases(60))]

    /// With one-letter tokens and spaces between them, a grammar matches what it does without.
    #[test]
    fn tokens_change_nothing_but_the_spaces(rules in rules()) {
        let written = format!("{rules:?}").replace("'ab'", "('a' 'b')").replace("[abc]", "ANY").replace("[ab]", "TWO");
        let written = format!("{written} unused ::= ANY ANY ::= [abc] TWO ::= [ab] @pass ' '");
        let Some(grammar) = loaded_text(written) else { return Ok(()) };
        for text in texts() {
            let spaced: String = text.chars().flat_map(|c| [' ', c]).collect();
            prop_assert_eq!(grammar.parse(&spaced).is_ok(), Reference::new(&rules, &text).matches(text.len()), "{:?}", text);
        }
    }

    #[test]
    fn an_ll1_grammar_has_one_reading_and_an_editor_agrees_on_errors(rules in rules()) {
        let Some(grammar) = loaded(&rules) else { return Ok(()) };
        let is_ll1 = grammar.conflicts().is_empty();
        let language = Language::new(grammar.clone()).with_highlight("r1", parsling::ide::Highlight::Type).unwrap();
        for text in texts().iter().step_by(5) {
            let ambiguities = grammar.ambiguities(text);
            let first = parsling::ide::Language::diagnostics(&language, text).first().map(parsling::Diagnostic::span);
            prop_assert_eq!(first, ambiguities.as_ref().err().map(|error| error.first().span()));
            prop_assert!(!is_ll1 || ambiguities.unwrap_or_default().is_empty(), "{:?}", text);
            assert_sound(&language, text);
        }
    }
}

proptest! {
    #![proptest_config(cases(20))]

    /// One extractor reads all texts, so later ones meet the steps of earlier ones.
    #[test]
    fn what_is_selected_is_what_the_full_tree_has(rules in rules()) {
        let Some(grammar) = loaded(&rules) else { return Ok(()) };
        // To explain a mismatch takes long, so few of those are tried.
        let texts: Vec<_> = texts().into_iter().filter(|text| text.len() < 2 || grammar.recognize(text).is_ok()).collect();
        for rule in grammar.rules() {
            let selector = grammar.selector(rule).unwrap();
            let (showing, mut extractor) = (grammar.showing([&selector]), grammar.extractor([&selector]));
            for text in &texts {
                let spans = |tree: Tree<'_>| tree.root().find_all(rule).map(|node| node.span()).collect::<Vec<_>>();
                let all = grammar.parse_full(text).ok().map(spans);
                prop_assert_eq!(&showing.parse(text).ok().map(spans), &all, "{} in {:?}", rule, text);
                let place = |found: &str| (found.as_ptr().addr() - text.as_ptr().addr(), found.len());
                let extracted = extractor.parse(text).ok().map(|found| found.get(&selector).map(place));
                let first = all.map(|all| all.first().map(|span| (span.start, span.end - span.start)));
                prop_assert_eq!(extracted, first, "{} in {:?}", rule, text);
            }
        }
    }
}

#[test]
fn a_difference_that_excludes_nothing_leaves_the_tree_of_a_cyclic_rule_as_it_is() {
    let tree_with = |item: &str| {
        let written = format!("r0 ::= {item}{{2,}}  r1 ::= ''");
        let grammar = grammar::compile(written, &Options::default()).unwrap();
        nodes(&grammar.parse_full("abab").unwrap())
    };
    let plain = tree_with("(r1 | r0 | 'ab')");
    assert!(plain.contains(&(0, 0, 2)), "{plain:?}");
    pretty_assertions::assert_eq!(tree_with("((r1 | r0 | 'ab') - 'a')"), plain);
}

#[test]
fn an_extractor_reads_texts_whose_steps_never_repeat() {
    let nested = "List ::= '(' (List | Word) ')'  Word ::= [a-zé]+";
    let nested = grammar::compile(nested, &Options::default()).unwrap();
    let word = nested.selector("Word").unwrap();
    let mut extractor = nested.extractor([&word]);
    for depth in [1, 20_000, 2, 40_000, 3] {
        let text = format!("{}aaéa{}", "(".repeat(depth), ")".repeat(depth));
        pretty_assertions::assert_eq!(extractor.parse(&text).unwrap().get(&word), Some("aaéa"));
    }
}
