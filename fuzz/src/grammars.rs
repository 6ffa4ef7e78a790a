//! What must hold for every grammar that loads, and for every text that it is given.

use nom_locate::LocatedSpan;
use parsling::grammar::{self, Grammar, Limits, Notation, Options, Tree};
use parsling::{Diagnostic, Error, Span};

use crate::edit;

/// Low limits keep each run short.
pub fn limited(grammar: Grammar) -> Grammar {
    let mut limits = Limits::default();
    (limits.max_steps, limits.max_memory) = (200_000, 50 << 20);
    grammar.with_limits(limits)
}

pub fn is_limit(found: &Diagnostic) -> bool {
    found.code().contains("limit") || found.code().contains("too_")
}

/// Edits `source` as a grammar and, if it loads, tries it on `input`.
pub fn read_and_run(source: &str, notation: Notation, input: &str) {
    edit(&grammar::Ide::new(notation), source);
    if let Ok(grammar) = grammar::compile(source, &Options::default().with_notation(notation)) {
        run(grammar, input);
    }
}

pub fn run(grammar: Grammar, input: &str) {
    let grammar = limited(grammar);
    let is_limit = |error: &Error| is_limit(error.first());
    match (grammar.recognize(input), grammar.parse(input)) {
        (Ok(()), Err(error)) | (Err(error), Ok(_)) => assert!(is_limit(&error), "{error:?}"),
        (_, Err(error)) => drop(parsling::fuzzing::show(error.first())),
        (_, Ok(tree)) => assert_earley_agrees(&grammar, input, &tree),
    }
    for sentence in grammar.sentences(1).with_max_size(20).take(2) {
        match grammar.parse(&sentence) {
            Ok(tree) => assert_earley_agrees(&grammar, &sentence, &tree),
            Err(error) => assert!(is_limit(&error), "{sentence:?}"),
        }
    }
    drop((grammar.conflicts(), grammar.diagram_svg()));
    edit(&grammar::Language::new(grammar), input);
}

/// `Grammar::parse` takes the fast search where it can. `Grammar::parser` always takes Earley's algorithm.
pub fn assert_earley_agrees(grammar: &Grammar, text: &str, tree: &Tree<'_>) {
    let parser = grammar.parser::<_, Diagnostic>(grammar.start());
    if let Ok((rest, by_earley)) = parser.expect("the start rule exists")(LocatedSpan::new(text))
        && rest.is_empty()
    {
        assert_eq!(outline(tree), outline(&by_earley), "{text:?}");
    }
}

/// The depth, rule and span of each node.
fn outline<'a>(tree: &'a Tree<'_>) -> Vec<(usize, &'a str, Span)> {
    tree.walk()
        .map(|(depth, node)| (depth, node.rule(), node.span()))
        .collect()
}
