//! The search against Earley's algorithm, on random grammars.
//!
//! A search that gives up is never wrong, so these tests also count how often it does decide.

use fastrand::Rng;
use pretty_assertions::assert_eq;

use crate::grammar::engine::{Certainty, Choices, Event, Events, View};
use crate::grammar::{self, Grammar, Options};

#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    not_loaded: usize,
    sentences: usize,
    searched: usize,
}

fn rounds(usual: usize) -> usize {
    std::env::var("GRAMMAR_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

/// The events by the search, if it decides, and those by Earley's algorithm, if the text matches.
fn both_parses(grammar: &Grammar, view: &View, text: &str) -> [Option<Vec<(u32, Event)>>; 2] {
    let mut session = view.engine(grammar.start).session(text, grammar.limits);
    let lexed = session.lex().unwrap();
    if !lexed.is_complete {
        return [None, None];
    }
    let searched = session.search(&lexed.tokens).ok();
    let trail = session
        .recognise(&lexed.tokens, Certainty::Unknown, true)
        .unwrap();
    let listed = |events: Events| {
        let mut list = Vec::new();
        events.replay(|at, event| list.push((at, event)));
        list
    };
    [searched, trail.map(|trail| session.derive(trail).unwrap())].map(|events| events.map(listed))
}

impl Tally {
    fn compare(&mut self, written: &str, random: &mut Rng) {
        self.grammars += 1;
        let Ok(grammar) = grammar::compile(written, &Options::default()) else {
            self.not_loaded += 1;
            return;
        };
        let sentences = grammar.sentences(random.u64(..)).with_max_size(14).take(12);
        let near_misses = grammar.near_misses(1).with_max_size(8).take(3);
        for text in sentences.chain(near_misses) {
            let view = match random.u8(..3) {
                0 => grammar.usual_view(),
                1 => grammar.full_view(Choices::None),
                _ => grammar.full_view(Choices::Taken),
            };
            let [searched, oracle] = both_parses(&grammar, view, &text);
            self.sentences += usize::from(oracle.is_some());
            if searched.is_some() {
                self.searched += 1;
                assert_eq!(searched, oracle, "{text:?} in\n{written}");
            }
        }
    }

    /// Asserts that enough was compared: the search has decided at least that share of the sentences.
    fn assert_share(&self, percent: usize) {
        assert!(self.not_loaded * 3 < self.grammars, "{self:?}");
        assert!(
            self.sentences > self.grammars && self.searched * 100 >= self.sentences * percent,
            "{self:?}"
        );
    }
}

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn sequence(random: &mut Rng, depth: usize) -> String {
    let items: Vec<_> = (0..random.usize(1..4))
        .map(|_| item(random, depth))
        .collect();
    items.join(" ")
}

fn item(random: &mut Rng, depth: usize) -> String {
    let primary = if depth > 0 && random.u8(..5) == 0 {
        format!(
            "({} | {})",
            sequence(random, depth - 1),
            sequence(random, depth - 1)
        )
    } else {
        pick(
            random,
            &[
                "'a'", "'b'", "'c'", "'ab'", "'a'", "'b'", "r0", "r1", "r2", "r3",
            ],
        )
        .to_owned()
    };
    let prefix = if random.u8(..6) == 0 {
        pick(
            random,
            &["x:", "y:", "!'a' ", "&('a' 'b') ", "!('b'+ 'c') "],
        )
    } else {
        ""
    };
    prefix.to_owned()
        + &primary
        + pick(
            random,
            &["", "", "", "", "", "", "", "?", "*", "+", "{1,2}"],
        )
}

#[test]
fn any_grammar_gives_the_trees_of_the_oracle() {
    let (mut random, mut tally) = (Rng::with_seed(1), Tally::default());
    for _ in 0..rounds(250) {
        let rule = |number| {
            let mut alternatives: Vec<_> = (0..random.usize(1..4))
                .map(|_| sequence(&mut random, 1))
                .collect();
            alternatives.insert(
                random.usize(..=alternatives.len()),
                pick(&mut random, &["'a'", "'b'", "'c' 'a'"]).to_owned(),
            );
            format!("r{number} ::= {}\n", alternatives.join(" | "))
        };
        let rules: String = (0..4).map(rule).collect();
        tally.compare(
            &(rules
                + pick(
                    &mut random,
                    &["", "", "@pass ' '", "@pass ' '", "@pass ' '  @contextual"],
                )),
            &mut random,
        );
    }
    tally.assert_share(60);
}

#[test]
fn operator_rules_give_the_trees_of_the_oracle() {
    const ALTERNATIVES: [&str; 16] = [
        "e '+' e",
        "e '*' e",
        "e ('-' | '/') e",
        "e op e",
        "e '?' e ':' e",
        "e e",
        "'-' e",
        "'~' 'n'? e",
        "e '!'",
        "e '[' e ']'",
        "'(' e ')'",
        "'x' 'x'",
        "call",
        "'y'+",
        "'f' e 'g'",
        "'f' e",
    ];
    let (mut random, mut tally) = (Rng::with_seed(2), Tally::default());
    for _ in 0..rounds(200) {
        let mut alternatives: Vec<_> = (0..random.usize(2..6))
            .map(|_| pick(&mut random, &ALTERNATIVES))
            .collect();
        alternatives.insert(random.usize(..=alternatives.len()), "'x'");
        // Some callers can go on with an operator, so that the rule has several ends to choose from.
        let start = pick(
            &mut random,
            &["e", "e+", "e ('+' 'x')*", "e '!'? e?", "e (',' e)*"],
        );
        let skip = pick(&mut random, &["", "@pass ' '"]);
        let written = format!(
            "s ::= {start}\ne ::= {}\nop ::= '+' | '<'\ncall ::= call '(' e ')' | 'x' '(' ')'\n{skip}",
            alternatives.join(" | ")
        );
        tally.compare(&written, &mut random);
    }
    tally.assert_share(80);
}

#[test]
fn a_recursive_difference_stops_the_search_only_where_the_text_enters_it() {
    let written = "s ::= v | '!' (v - ('[' v ']'))  v ::= '[' v ']' | 'x'";
    let grammar = grammar::compile(written, &Options::default()).unwrap();
    let is_searched =
        |text| both_parses(&grammar, grammar.usual_view(), text).map(|events| events.is_some());
    assert_eq!(is_searched("[[x]]"), [true, true]);
    assert_eq!(is_searched("!x"), [false, true]);
}
