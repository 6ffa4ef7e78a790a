//! A fix that is marked safe changes nothing that a grammar says.

use std::collections::BTreeSet;

use parsling::grammar::{self, Options};
use parsling::{Source, apply_fixes};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::common::seeded;

fn fixed(name: &str, text: &str) -> String {
    let found = match grammar::compile(Source::new(name, text), &Options::default()) {
        Ok(grammar) => grammar.warnings().to_vec(),
        Err(error) => error.diagnostics().to_vec(),
    };
    apply_fixes(text, &found).0
}

/// The tree of each short text, if the grammar loads.
fn trees(name: &str, text: &str) -> Option<Vec<Option<String>>> {
    let grammar = grammar::compile(Source::new(name, text), &Options::default()).ok()?;
    let tree = |text| grammar.parse(text).ok().map(|tree| tree.to_string());
    Some(
        ["", "x", "X", "y", "|", "/", "xx", "xy", "yx"]
            .map(tree)
            .to_vec(),
    )
}

fn alternatives(of: &'static [&'static str]) -> impl Strategy<Value = Vec<&'static str>> {
    prop::collection::vec(prop::sample::select(of), 2..6)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn in_ebnf_the_trees_and_the_names_stay(
        parts in alternatives(&["'x'", "\"x\"", "'x' -> One", "'x' -> Two", "a:'x'", "b:'x'", "Ex", "a:Ex 'y'", "b:Ex 'y'", "('y')", "'y'"]),
        frame in prop::sample::select(&["@", "all:(@)", "(@)*"][..]),
    ) {
        let text = format!("Top ::= {}\nEx ::= 'x'", frame.replace('@', &parts.join(" | ")));
        let fixed = fixed("g.ebnf", &text);
        prop_assert_eq!(trees("g.ebnf", &fixed), trees("g.ebnf", &text), "{}", text);
        let words = |text: &str| text.split([' ', '\n', '(', ')']).map(str::to_owned).collect::<BTreeSet<_>>();
        let (before, after) = (words(&text), words(&fixed));
        prop_assert!(before.difference(&after).all(|word| word == "|"), "{}\n{}", text, fixed);
    }

    #[test]
    fn in_antlr_nothing_is_touched(
        parts in alternatives(&["'x'", "'x' {one();}", "{two()}? 'x'", "b[1]", "b[2]", "'y'", "<assoc=right> 'x'"]),
    ) {
        let text = format!("grammar G; a : {} ; b[int n] : 'x' ;", parts.join(" | "));
        prop_assert_eq!(fixed("G.g4", &text), text);
    }

    #[test]
    fn in_abnf_only_a_bar_between_alternatives_becomes_a_slash(
        parts in alternatives(&["\"x\"", "\"X\"", "%s\"x\"", "\"|\"", "'|'", "'x|y'", "<x|y", "%x78|79", "", "\"y\" # x | y"]),
    ) {
        let text = format!("a = {}\n", parts.join(" | "));
        let fixed = fixed("g.abnf", &text);
        if fixed != text {
            let meant = trees("g.abnf", &format!("a = {}\n", parts.join(" / ")));
            prop_assert!(meant.is_some(), "{}{}", text, fixed);
            prop_assert_eq!(trees("g.abnf", &fixed), meant, "{}", text);
        }
    }
}

#[test]
fn what_can_mean_only_one_thing_is_fixed() {
    assert_eq!(fixed("g.ebnf", "A ::= 'x' | 'y' | 'x'"), "A ::= 'x' | 'y'");
    let bars = "a = \"x\" | \"y\" | \"z\"";
    assert_eq!(fixed("g.abnf", bars), bars.replace('|', "/"));
    assert_eq!(fixed("g.bnf", bars), bars);
}
