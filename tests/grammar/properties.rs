//! The engine against the reference, on random grammars.

use nom_locate::LocatedSpan;
use parsling::grammar::{self, Language, Options, Tree};
use proptest::prelude::*;

use crate::common::{assert_sound, seeded};
use crate::reference::{Reference, Rules, rules, texts};

fn nodes(tree: &Tree<'_>) -> Vec<(usize, usize, usize)> {
    tree.root()
        .descendants()
        .map(|node| (node.rule()[1..].parse().unwrap(), node.span().start, node.span().end))
        .collect()
}

fn cases(usual: u32) -> ProptestConfig {
    seeded(std::env::var("GRAMMAR_CASES").map_or(usual, |cases| cases.parse().unwrap()))
}

/// Only a start rule that never ends may keep these grammars from loading.
fn loaded(rules: &Rules) -> Option<grammar::Grammar> {
    let result = grammar::compile(format!("{rules:?}"), &Options::default());
    result.inspect_err(|error| assert_eq!(error.first().code(), "grammar::endless_rule")).ok()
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
        let Ok(grammar) = grammar::compile(written, &Options::default()) else { return Ok(()) };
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
